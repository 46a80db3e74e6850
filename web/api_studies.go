package web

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
	ID      string          `json:"id,omitempty" readonly:"true"`
	Version int             `json:"version"`
	Name    *string         `json:"name"`
	Client  *string         `json:"client"`
	Shared  *bool           `json:"shared"`
	Kind    string          `json:"kind"`
	Request json.RawMessage `json:"request,omitempty"`
	Data    []string        `json:"data,omitempty" readonly:"true"`
	Owner   string          `json:"owner" readonly:"true"`
	Author  string          `json:"author" readonly:"true"`
	SavedAt string          `json:"saved_at" readonly:"true"`
}

type studyReceipt struct {
	ID      string `json:"id"`
	Version int    `json:"version"`
}

type studyList struct {
	Studies []savedStudy `json:"studies"`
	// Next is the value of skip that fetches the next page, or null on the last page.
	Next *int `json:"next"`
}

type studyHistory struct {
	Versions []studyVersion `json:"versions"`
}

type studyVersion struct {
	Version int    `json:"version"`
	Author  string `json:"author"`
	SavedAt string `json:"saved_at"`
}

func (s *server) studyEndpoints() []endpoint {
	type op = openapi.Operation
	saved, receipt := reflect.TypeFor[savedStudy](), reflect.TypeFor[studyReceipt]()
	version := []openapi.Query{{Name: "version", Type: "integer", Description: "The latest by default"}}
	return []endpoint{
		{least: store.Viewer, handler: s.listStudies, Operation: op{
			ID: "listStudies", Method: http.MethodGet, Path: "/studies",
			Summary: "Search the saved studies, 50 at a time",
			Result:  reflect.TypeFor[studyList](),
			Query: []openapi.Query{
				{Name: "q", Type: "string", Description: "Words of the name or the client"},
				{Name: "deleted", Type: "boolean", Description: "List the deleted studies instead"},
				{Name: "skip", Type: "integer", Description: "How many studies to skip"}},
		}},
		{least: store.Editor, handler: s.postStudy, Operation: op{
			ID: "saveStudy", Method: http.MethodPost, Path: "/studies",
			Summary: "Save a study: its name, kind and request",
			Status:  http.StatusCreated,
			Request: saved,
			Result:  receipt,
		}},
		{least: store.Viewer, handler: s.getStudy, Operation: op{
			ID: "readStudy", Method: http.MethodGet, Path: "/studies/:id",
			Summary: "Read a saved study",
			Result:  saved,
			Query:   version,
		}},
		{least: store.Editor, handler: s.putStudy, Operation: op{
			ID: "updateStudy", Method: http.MethodPut, Path: "/studies/:id",
			Summary: "Save a new version; 409 unless version is the latest",
			Request: saved,
			Result:  receipt,
		}},
		{least: store.Editor, handler: s.setDeletedByAPI(true), Operation: op{
			ID: "deleteStudy", Method: http.MethodDelete, Path: "/studies/:id",
			Summary: "Delete a study",
			Status:  http.StatusNoContent,
		}},
		{least: store.Editor, handler: s.setDeletedByAPI(false), Operation: op{
			ID: "restoreStudy", Method: http.MethodPost, Path: "/studies/:id/restore",
			Summary: "Undo a deletion",
			Status:  http.StatusNoContent,
		}},
		{least: store.Viewer, handler: s.getHistory, Operation: op{
			ID: "listVersions", Method: http.MethodGet, Path: "/studies/:id/versions",
			Summary: "List a study's versions",
			Result:  reflect.TypeFor[studyHistory](),
		}},
		{least: store.Viewer, handler: s.getStudyResult, Operation: op{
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

func (s *server) listStudies(c echo.Context) error {
	if text := c.QueryParam("deleted"); text != "" && text != "true" && text != "false" {
		return &core.InputError{Field: "deleted", Message: fmt.Sprintf("%.20q is not allowed; use true or false", text)}
	}
	if _, err := intQueryParam(c, "skip", 0); err != nil {
		return err
	}
	studies, search, err := s.searchStudies(c)
	if err != nil {
		return err
	}
	list := studyList{Studies: []savedStudy{}}
	if len(studies) > rowsPerPage {
		studies, list.Next = studies[:rowsPerPage], new(search.Skip+rowsPerPage)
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
func (s *server) requestedStudy(c echo.Context) (store.Study, error) {
	version, err := intQueryParam(c, "version", 1)
	if err != nil {
		return store.Study{}, err
	}
	latest, err := s.undeletedStudy(c, c.Param("id"), 0)
	switch {
	case err != nil || version == 0:
		return latest, err
	case version > latest.Version:
		return store.Study{}, echo.NewHTTPError(http.StatusNotFound,
			fmt.Sprintf("This study has no version %d. Its latest is %d.", version, latest.Version))
	}
	return s.undeletedStudy(c, latest.ID, version)
}

func (s *server) getStudy(c echo.Context) error {
	study, err := s.requestedStudy(c)
	if err != nil {
		return err
	}
	return respond.JSON(c, http.StatusOK, savedStudyOf(study))
}

func (s *server) getStudyResult(c echo.Context) error {
	study, err := s.requestedStudy(c)
	if err != nil {
		return err
	}
	return s.runSaved(c, study)
}

func (s *server) runSaved(c echo.Context, saved store.Study) error {
	study, err := core.FindStudy(saved.Kind)
	if err != nil {
		return err
	}
	return s.answer(c, http.StatusOK, func(ctx context.Context, _ []byte) (any, error) {
		return study.Run(ctx, []byte(saved.Request), s.env(saved.Data))
	})
}

func (s *server) getHistory(c echo.Context) error {
	revisions, err := s.store.History(c.Request().Context(), currentUser(c), c.Param("id"))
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

func (s *server) postStudy(c echo.Context) error {
	return s.answerAtOnce(c, http.StatusCreated, func(ctx context.Context, body []byte) (any, error) {
		sent, err := core.Decode[savedStudy](body)
		if err != nil {
			return nil, err
		}
		var study store.Study
		if err := s.applyChanges(ctx, sent, &study); err != nil {
			return nil, err
		}
		id, err := s.store.AddStudy(ctx, currentUser(c), study)
		if err == nil {
			c.Response().Header().Set("Location", apiPath+"/studies/"+id)
		}
		return studyReceipt{ID: id, Version: 1}, err
	})
}

func (s *server) putStudy(c echo.Context) error {
	return s.answerAtOnce(c, http.StatusOK, func(ctx context.Context, body []byte) (any, error) {
		study, err := s.undeletedStudy(c, c.Param("id"), 0)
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
		if err := s.applyChanges(ctx, sent, &study); err != nil {
			return nil, err
		}
		return studyReceipt{ID: study.ID, Version: study.Version + 1}, s.store.UpdateStudy(ctx, currentUser(c), study, sent.Shared)
	})
}

// applyChanges copies the fields that the client sent into the study. A new request is checked, and pinned to the
// current versions of its data sets.
func (s *server) applyChanges(ctx context.Context, sent savedStudy, study *store.Study) error {
	study.Name, study.Client, study.Shared = *cmp.Or(sent.Name, &study.Name), *cmp.Or(sent.Client, &study.Client),
		*cmp.Or(sent.Shared, &study.Shared)
	if err := trimAndCheckNames(study); err != nil {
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
		return &core.InputError{Field: "request", Message: "is missing; give what POST " + apiPath + "/" + kind.Kind + " takes"}
	}
	// A study checks its request before it computes. Running it with a cancelled context therefore only validates it.
	stopped, stop := context.WithCancel(ctx)
	stop()
	_, err = kind.Run(stopped, request.Bytes(), s.env(nil))
	if input, refused := errors.AsType[*core.InputError](err); refused {
		return &core.InputError{Field: strings.TrimSuffix("request."+input.Field, "."), Message: input.Message}
	}
	if kind.Kind != study.Kind || request.String() != study.Request {
		study.Page, study.Query = "", "" // The page's inputs no longer match the request.
	}
	deleted, err := s.pinsOfDeletedData(ctx, study.Data)
	if err != nil {
		return err
	}
	study.Kind, study.Request = kind.Kind, request.String()
	study.Data, err = s.store.Pin(ctx, deleted, request.Bytes())
	return err
}

func (s *server) setDeletedByAPI(deleted bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		if err := s.store.DeleteStudy(c.Request().Context(), currentUser(c), c.Param("id"), deleted); err != nil {
			return err
		}
		return c.NoContent(http.StatusNoContent)
	}
}
