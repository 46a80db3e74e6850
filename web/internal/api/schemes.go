package api

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// schemeStatus is the API's report of a scheme's progress. Done and Total count rows of the member list, including
// invalid ones.
type schemeStatus struct {
	// The run's ID.
	ID string `json:"id"`
	// The stage that the run has reached.
	State store.State `json:"state" enum:"queued,running,done,cancelled,failed"`
	// The rows that are finished.
	Done int `json:"done"`
	// The rows of the member list.
	Total int `json:"total"`
	// Why the run failed, if it did.
	Problem string `json:"problem,omitempty"`
}

func statusOf(s store.Scheme) schemeStatus {
	return schemeStatus{ID: s.ID, State: s.State, Done: s.Done, Total: s.Total, Problem: s.Problem}
}

func schemeEndpoints() []Endpoint {
	type op = openapi.Operation
	status := reflect.TypeFor[schemeStatus]()
	return []Endpoint{
		{Least: store.Editor, Handler: Call.postScheme, Operation: op{
			ID: "startScheme", Method: http.MethodPost, Path: "/schemes",
			Summary: "Start a scheme in the background",
			Status:  http.StatusAccepted,
			Request: reflect.TypeFor[core.SchemeRequest](),
			Result:  status,
		}},
		{Least: store.Viewer, Handler: Call.getScheme, Operation: op{
			ID: "followScheme", Method: http.MethodGet, Path: "/schemes/:id",
			Summary: "Read a scheme's progress",
			Result:  status,
		}},
		{Least: store.Viewer, Handler: Call.getSchemeResult, Operation: op{
			ID: "readScheme", Method: http.MethodGet, Path: "/schemes/:id/result",
			Summary: "Read a scheme's result; 409 unless it is done",
			Result:  reflect.TypeFor[core.SchemeResult](),
		}},
		{Least: store.Editor, Handler: Call.postCancel, Operation: op{
			ID: "cancelScheme", Method: http.MethodPost, Path: "/schemes/:id/cancel",
			Summary: "Stop a scheme",
			Result:  status,
		}},
		{Least: store.Editor, Handler: Call.deleteScheme, Operation: op{
			ID: "deleteScheme", Method: http.MethodDelete, Path: "/schemes/:id",
			Summary: "Stop a scheme, and remove its members and results",
			Status:  http.StatusNoContent,
		}},
	}
}

// managedScheme returns the scheme named in the path, or store.ErrNotFound if the user does not manage it.
func (a Call) managedScheme(c echo.Context) (store.Scheme, error) {
	scheme, err := a.Store.Scheme(c.Request().Context(), c.Param("id"))
	if err == nil && !scheme.ManagedBy(a.User) {
		return store.Scheme{}, store.ErrNotFound
	}
	return scheme, err
}

func (a Call) postScheme(c echo.Context) error {
	return a.answer(c, http.StatusAccepted, func(ctx context.Context, body []byte) (any, error) {
		request, err := core.Decode[core.SchemeRequest](body)
		if err != nil {
			return nil, err
		}
		scheme, err := a.Jobs.Submit(ctx, a.User, request, nil)
		if err == nil {
			c.Response().Header().Set("Location", Path+"/schemes/"+scheme.ID)
		}
		return statusOf(scheme), err
	})
}

func (a Call) getScheme(c echo.Context) error {
	scheme, err := a.managedScheme(c)
	if err != nil {
		return err
	}
	return respond.JSON(c, http.StatusOK, statusOf(scheme))
}

func (a Call) getSchemeResult(c echo.Context) error {
	scheme, err := a.managedScheme(c)
	if err != nil {
		return err
	}
	if scheme.State != store.Done {
		return echo.NewHTTPError(http.StatusConflict, fmt.Sprintf("There is no result: the scheme's state is %s, with %d of %d rows done.",
			scheme.State, scheme.Done, scheme.Total))
	}
	return a.answer(c, http.StatusOK, func(ctx context.Context, _ []byte) (any, error) {
		user := a.User
		versions, err := a.Store.SchemeData(ctx, scheme.ID)
		if err != nil {
			return nil, err
		}
		// An admin may stop another account's run, but may not read a private list through it.
		if scheme.Owner != user.Email && slices.ContainsFunc(versions, func(v store.Version) bool { return !v.ReadableBy(user) }) {
			return nil, echo.NewHTTPError(http.StatusForbidden, "This run used another account's private data.")
		}
		return a.Jobs.ResultFor(ctx, user, store.ExportedMembers, scheme.ID)
	})
}

// CancelScheme stops the run named in the path, and sends no answer.
func (a Call) CancelScheme(c echo.Context) error {
	scheme, err := a.managedScheme(c)
	if err != nil {
		return err
	}
	return a.Store.StopScheme(c.Request().Context(), a.User.Email, scheme.ID, store.Cancelled, "")
}

func (a Call) postCancel(c echo.Context) error {
	if err := a.CancelScheme(c); err != nil {
		return err
	}
	return a.getScheme(c)
}

func (a Call) deleteScheme(c echo.Context) error {
	scheme, err := a.managedScheme(c)
	if err != nil {
		return err
	}
	if err := a.Store.DeleteScheme(c.Request().Context(), a.User.Email, scheme.ID); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
