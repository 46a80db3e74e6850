package web

import (
	"context"
	"fmt"
	"net/http"
	"reflect"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// schemeStatus is the API's report of a scheme's progress. Done and Total count rows of the member list, including
// invalid ones.
type schemeStatus struct {
	ID      string      `json:"id"`
	State   store.State `json:"state" enum:"queued,running,done,cancelled,failed"`
	Done    int         `json:"done"`
	Total   int         `json:"total"`
	Problem string      `json:"problem,omitempty"`
}

func statusOf(s store.Scheme) schemeStatus {
	return schemeStatus{ID: s.ID, State: s.State, Done: s.Done, Total: s.Total, Problem: s.Problem}
}

func (s *server) schemeEndpoints() []endpoint {
	type op = openapi.Operation
	status := reflect.TypeFor[schemeStatus]()
	return []endpoint{
		{least: store.Editor, handler: s.postScheme, Operation: op{
			ID: "startScheme", Method: http.MethodPost, Path: "/schemes",
			Summary: "Start a scheme in the background",
			Status:  http.StatusAccepted,
			Request: reflect.TypeFor[core.SchemeRequest](),
			Result:  status,
		}},
		{least: store.Viewer, handler: s.getScheme, Operation: op{
			ID: "followScheme", Method: http.MethodGet, Path: "/schemes/:id",
			Summary: "Read a scheme's progress",
			Result:  status,
		}},
		{least: store.Viewer, handler: s.getSchemeResult, Operation: op{
			ID: "readScheme", Method: http.MethodGet, Path: "/schemes/:id/result",
			Summary: "Read a scheme's result; 409 unless it is done",
			Result:  reflect.TypeFor[core.SchemeResult](),
		}},
		{least: store.Editor, handler: s.postCancel, Operation: op{
			ID: "cancelScheme", Method: http.MethodPost, Path: "/schemes/:id/cancel",
			Summary: "Stop a scheme",
			Result:  status,
		}},
		{least: store.Editor, handler: s.deleteScheme, Operation: op{
			ID: "deleteScheme", Method: http.MethodDelete, Path: "/schemes/:id",
			Summary: "Stop a scheme, and remove its members and results",
			Status:  http.StatusNoContent,
		}},
	}
}

// managesScheme reports whether the user started the scheme or is an admin.
func managesScheme(user store.User, scheme store.Scheme) bool {
	return scheme.Owner == user.Email || user.Role == store.Admin
}

// managedScheme returns the scheme named in the path, or store.ErrNotFound if the user does not manage it.
func (s *server) managedScheme(c echo.Context) (store.Scheme, error) {
	scheme, err := s.store.Scheme(c.Request().Context(), c.Param("id"))
	if err == nil && !managesScheme(currentUser(c), scheme) {
		return store.Scheme{}, store.ErrNotFound
	}
	return scheme, err
}

func (s *server) postScheme(c echo.Context) error {
	return s.answer(c, http.StatusAccepted, func(ctx context.Context, body []byte) (any, error) {
		request, err := core.Decode[core.SchemeRequest](body)
		if err != nil {
			return nil, err
		}
		scheme, err := s.jobs.Submit(ctx, currentUser(c).Email, request, nil)
		if err == nil {
			c.Response().Header().Set("Location", apiPath+"/schemes/"+scheme.ID)
		}
		return statusOf(scheme), err
	})
}

func (s *server) getScheme(c echo.Context) error {
	scheme, err := s.managedScheme(c)
	if err != nil {
		return err
	}
	return respond.JSON(c, http.StatusOK, statusOf(scheme))
}

func (s *server) getSchemeResult(c echo.Context) error {
	scheme, err := s.managedScheme(c)
	if err != nil {
		return err
	}
	if scheme.State != store.Done {
		return echo.NewHTTPError(http.StatusConflict, fmt.Sprintf("There is no result: the scheme's state is %s, with %d of %d rows done.",
			scheme.State, scheme.Done, scheme.Total))
	}
	return s.answer(c, http.StatusOK, func(ctx context.Context, _ []byte) (any, error) { return s.jobs.Result(ctx, scheme.ID) })
}

func (s *server) cancelScheme(c echo.Context) error {
	scheme, err := s.managedScheme(c)
	if err != nil {
		return err
	}
	return s.store.StopScheme(c.Request().Context(), currentUser(c).Email, scheme.ID, store.Cancelled, "")
}

func (s *server) postCancel(c echo.Context) error {
	if err := s.cancelScheme(c); err != nil {
		return err
	}
	return s.getScheme(c)
}

func (s *server) deleteScheme(c echo.Context) error {
	scheme, err := s.managedScheme(c)
	if err != nil {
		return err
	}
	if err := s.store.DeleteScheme(c.Request().Context(), currentUser(c).Email, scheme.ID); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
