package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// savedStudy is a saved study in the API. Requests and responses share it, so that a client can change the result of a
// GET and PUT it back. A field that a PUT leaves out keeps its value.
type savedStudy struct {
	// The study's ID.
	ID string `json:"id,omitempty" readonly:"true"`
	// The number of this version. A PUT must send the latest.
	Version int `json:"version"`
	// The study's name.
	Name *string `json:"name"`
	// The client's name, if any.
	Client *string `json:"client"`
	// Whether every account may read it, and the data that it uses.
	Shared *bool `json:"shared"`
	// The kind of study, which is the last part of its route, such as "project".
	Kind string `json:"kind"`
	// What that route takes.
	Request json.RawMessage `json:"request,omitempty"`
	// The exact versions of the saved data sets that it uses, as NAME@HASH.
	Data []string `json:"data,omitempty" readonly:"true"`
	// The account that owns it.
	Owner string `json:"owner" readonly:"true"`
	// The account that saved this version.
	Author string `json:"author" readonly:"true"`
	// When this version was saved, in the format of RFC 3339.
	SavedAt string `json:"saved_at" readonly:"true"`
}

type studyReceipt struct {
	// The study's ID.
	ID string `json:"id"`
	// The number of the version that was saved.
	Version int `json:"version"`
}

type studyList struct {
	// The latest version of each study, the last saved first.
	Studies []savedStudy `json:"studies"`
	// Next is the value of skip that fetches the next page, or null on the last page.
	Next *int `json:"next"`
}

type studyHistory struct {
	// The versions, newest first.
	Versions []studyVersion `json:"versions"`
}

type studyVersion struct {
	// The number of the version.
	Version int `json:"version"`
	// The account that saved it.
	Author string `json:"author"`
	// When it was saved, in the format of RFC 3339.
	SavedAt string `json:"saved_at"`
}

func studyEndpoints() []Endpoint {
	type op = openapi.Operation
	saved, receipt := reflect.TypeFor[savedStudy](), reflect.TypeFor[studyReceipt]()
	version := []openapi.Query{{Name: "version", Type: "integer", Description: "The latest by default"}}
	return []Endpoint{
		{Least: store.Viewer, Handler: Call.listStudies, Operation: op{
			ID: "listStudies", Method: http.MethodGet, Path: "/studies",
			Summary: "Search the saved studies, 50 at a time",
			Result:  reflect.TypeFor[studyList](),
			Query: []openapi.Query{
				{Name: "q", Type: "string", Description: "Words of the name or the client"},
				{Name: "deleted", Type: "boolean", Description: "List the deleted studies instead"},
				{Name: "skip", Type: "integer", Description: "How many studies to skip"}},
		}},
		{Least: store.Editor, Handler: Call.postStudy, Operation: op{
			ID: "saveStudy", Method: http.MethodPost, Path: "/studies",
			Summary: "Save a study: its name, kind and request",
			Status:  http.StatusCreated,
			Request: saved,
			Result:  receipt,
		}},
		{Least: store.Viewer, Handler: Call.getStudy, Operation: op{
			ID: "readStudy", Method: http.MethodGet, Path: "/studies/:id",
			Summary: "Read a saved study",
			Result:  saved,
			Query:   version,
		}},
		{Least: store.Editor, Handler: Call.putStudy, Operation: op{
			ID: "updateStudy", Method: http.MethodPut, Path: "/studies/:id",
			Summary: "Save a new version; 409 unless version is the latest",
			Request: saved,
			Result:  receipt,
		}},
		{Least: store.Editor, Handler: setDeleted(true), Operation: op{
			ID: "deleteStudy", Method: http.MethodDelete, Path: "/studies/:id",
			Summary: "Delete a study",
			Status:  http.StatusNoContent,
		}},
		{Least: store.Editor, Handler: setDeleted(false), Operation: op{
			ID: "restoreStudy", Method: http.MethodPost, Path: "/studies/:id/restore",
			Summary: "Undo a deletion",
			Status:  http.StatusNoContent,
		}},
		{Least: store.Viewer, Handler: Call.getHistory, Operation: op{
			ID: "listVersions", Method: http.MethodGet, Path: "/studies/:id/versions",
			Summary: "List a study's versions",
			Result:  reflect.TypeFor[studyHistory](),
		}},
		{Least: store.Viewer, Handler: Call.getStudyResult, Operation: op{
			ID: "runStudy", Method: http.MethodGet, Path: "/studies/:id/result",
			Summary: "Run a saved study on the data that it was saved with",
			Result:  reflect.TypeFor[any](),
			Query:   version,
		}},
	}
}

func timestamp(seconds int64) string { return time.Unix(seconds, 0).UTC().Format(time.RFC3339) }

func savedStudyOf(study store.Study) savedStudy {
	return savedStudy{
		ID:      study.ID,
		Version: study.Version,
		Name:    &study.Name,
		Client:  &study.Client,
		Shared:  &study.Shared,
		Kind:    study.Kind,
		Request: json.RawMessage(study.Request),
		Data:    study.Data,
		Owner:   study.Owner,
		Author:  study.Author,
		SavedAt: timestamp(study.SavedAt),
	}
}

func (a Call) listStudies(c echo.Context) error {
	const pageSize = 50
	deleted, err := boolOption(c.QueryParams(), "deleted")
	if err != nil {
		return err
	}
	skip, err := intQueryParam(c, "skip", 0)
	if err != nil {
		return err
	}
	// One study more than a page shows whether there is another page.
	search := store.Search{Words: c.QueryParam("q"), Deleted: deleted != nil && *deleted, Skip: min(skip, 1<<30), Count: pageSize + 1}
	studies, err := a.Store.Studies(c.Request().Context(), a.User, search)
	if err != nil {
		return err
	}
	list := studyList{Studies: []savedStudy{}}
	if len(studies) > pageSize {
		studies, list.Next = studies[:pageSize], new(search.Skip+pageSize)
	}
	for _, study := range studies {
		list.Studies = append(list.Studies, savedStudyOf(study))
	}
	return respond.JSON(c, http.StatusOK, list)
}

// intQueryParam reads a whole number from the query, or returns 0 if it is absent.
func intQueryParam(c echo.Context, name string, least int) (int, error) {
	text := c.QueryParam(name)
	number, err := strconv.Atoi(text)
	if text != "" && (err != nil || number < least) {
		return 0, &core.InputError{Field: name, Message: fmt.Sprintf("%.20q is not allowed; use a whole number, %d or more", text, least)}
	}
	return number, nil
}

// requestedStudy returns the study named in the path, at the version named in the query or else the latest.
func (a Call) requestedStudy(c echo.Context) (store.Study, error) {
	version, err := intQueryParam(c, "version", 1)
	if err != nil {
		return store.Study{}, err
	}
	latest, err := a.Store.UndeletedStudy(c.Request().Context(), a.User, c.Param("id"), 0)
	switch {
	case err != nil || version == 0:
		return latest, err
	case version > latest.Version:
		return store.Study{}, echo.NewHTTPError(http.StatusNotFound,
			fmt.Sprintf("This study has no version %d. Its latest is %d.", version, latest.Version))
	}
	return a.Store.UndeletedStudy(c.Request().Context(), a.User, latest.ID, version)
}

func (a Call) getStudy(c echo.Context) error {
	study, err := a.requestedStudy(c)
	if err != nil {
		return err
	}
	return respond.JSON(c, http.StatusOK, savedStudyOf(study))
}

func (a Call) getStudyResult(c echo.Context) error {
	study, err := a.requestedStudy(c)
	if err != nil {
		return err
	}
	return a.RunSaved(c, study)
}

// RunSaved answers with the result of a saved study, on the data that it was saved with.
func (a Call) RunSaved(c echo.Context, saved store.Study) error {
	study, err := core.FindStudy(saved.Kind)
	if err != nil {
		return err
	}
	return a.answer(c, http.StatusOK, func(ctx context.Context, _ []byte) (any, error) {
		return study.Run(ctx, []byte(saved.Request), a.Store.Env(a.User, saved.Data))
	})
}

func (a Call) getHistory(c echo.Context) error {
	revisions, err := a.Store.History(c.Request().Context(), a.User, c.Param("id"))
	if err != nil {
		return err
	}
	var history studyHistory
	for _, revision := range revisions {
		history.Versions = append(history.Versions, studyVersion{
			Version: revision.Version, Author: revision.Author, SavedAt: timestamp(revision.SavedAt),
		})
	}
	return respond.JSON(c, http.StatusOK, history)
}

func (a Call) postStudy(c echo.Context) error {
	return a.answerAtOnce(c, http.StatusCreated, func(ctx context.Context, body []byte) (any, error) {
		sent, err := core.Decode[savedStudy](body)
		if err != nil {
			return nil, err
		}
		var study store.Study
		if err := a.applyChanges(ctx, a.User, sent, &study); err != nil {
			return nil, err
		}
		id, err := a.Store.AddStudy(ctx, a.User, study)
		if err == nil {
			c.Response().Header().Set("Location", Path+"/studies/"+id)
		}
		return studyReceipt{ID: id, Version: 1}, err
	})
}

func (a Call) putStudy(c echo.Context) error {
	return a.answerAtOnce(c, http.StatusOK, func(ctx context.Context, body []byte) (any, error) {
		study, err := a.Store.UndeletedStudy(c.Request().Context(), a.User, c.Param("id"), 0)
		if err != nil {
			return nil, err
		}
		sent, err := core.Decode[savedStudy](body)
		switch {
		case err != nil:
			return nil, err
		case sent.Version == 0:
			return nil, &core.InputError{
				Field:   "version",
				Message: "is missing; send the version that you read, so that nobody's work is overwritten",
			}
		case sent.Version != study.Version:
			return nil, echo.NewHTTPError(http.StatusConflict, fmt.Sprintf("version: %d is not the latest; read "+
				"version %d, and make your change to that", sent.Version, study.Version))
		}
		if err := a.applyChanges(ctx, a.User, sent, &study); err != nil {
			return nil, err
		}
		return studyReceipt{ID: study.ID, Version: study.Version + 1}, a.Store.UpdateStudy(ctx, a.User, study, sent.Shared)
	})
}

// applyChanges copies the fields that the client sent into the study. A new request is checked, and pinned to the
// current versions of its data sets.
func (a Call) applyChanges(ctx context.Context, u store.User, sent savedStudy, study *store.Study) error {
	study.Name, study.Client, study.Shared = *cmp.Or(sent.Name, &study.Name), *cmp.Or(sent.Client, &study.Client),
		*cmp.Or(sent.Shared, &study.Shared)
	if err := study.TrimAndCheckNames(); err != nil {
		return err
	}
	if study.ID != "" && sent.Request == nil && (sent.Kind == "" || sent.Kind == study.Kind) {
		return nil
	}
	kind, err := core.FindStudy(cmp.Or(sent.Kind, study.Kind))
	if err != nil {
		return err
	}
	var request bytes.Buffer
	if json.Compact(&request, sent.Request) != nil || request.String() == "null" {
		return &core.InputError{Field: "request", Message: "is missing; give what POST " + Path + "/" + kind.Kind + " takes"}
	}
	_, deleted, err := a.Store.Outdated(ctx, u, study.Data)
	if err != nil {
		return err
	}
	// A study checks its request before it computes. Running it with a cancelled context therefore only validates it.
	stopped, stop := context.WithCancel(ctx)
	stop()
	_, err = kind.Run(stopped, request.Bytes(), a.Store.Env(u, deleted))
	if input, refused := errors.AsType[*core.InputError](err); refused {
		return &core.InputError{Field: strings.TrimSuffix("request."+input.Field, "."), Message: input.Message}
	}
	if kind.Kind != study.Kind || request.String() != study.Request {
		study.Page, study.Query = "", "" // The page's inputs no longer match the request.
	}
	study.Kind, study.Request = kind.Kind, request.String()
	study.Data, err = a.Store.Pin(ctx, u, deleted, request.Bytes())
	return err
}

func setDeleted(deleted bool) func(Call, echo.Context) error {
	return func(a Call, c echo.Context) error {
		if err := a.Store.DeleteStudy(c.Request().Context(), a.User, c.Param("id"), deleted); err != nil {
			return err
		}
		return c.NoContent(http.StatusNoContent)
	}
}
