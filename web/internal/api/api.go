// Package api is the JSON API: a route for each study, and routes for saved studies, data sets and schemes. The server
// checks the caller's role before a handler runs, and turns its error into a response.
package api

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// Path is where the API is served.
const Path = "/api/v1"

// smallBody is the size up to which a body may be read outside the queue of studies.
const smallBody = 1 << 20

// Call is what the server gives a handler for one request. Store and Jobs are nil if the server has no storage.
type Call struct {
	User  store.User
	Store *store.Store
	Jobs  *jobs.Queue
	Queue *queue.Queue
}

// Endpoint is a route together with its description, so that the two cannot differ.
type Endpoint struct {
	// Least is the lowest role that may use the route.
	Least      store.Role
	Handler    func(Call, echo.Context) error
	NeedsStore bool
	openapi.Operation
}

// Endpoints lists every route. problem is the type of the server's error responses.
func Endpoints(problem reflect.Type) []Endpoint {
	var operations []openapi.Operation
	document := sync.OnceValue(func() *openapi.Document { return openapi.Describe(operations, problem) })
	endpoints := []Endpoint{{
		Least:   store.Viewer,
		Handler: func(_ Call, c echo.Context) error { return respond.JSON(c, http.StatusOK, document()) },
		Operation: openapi.Operation{
			ID:      "describe",
			Method:  http.MethodGet,
			Path:    "/openapi.json",
			Summary: "This document",
			Result:  reflect.TypeFor[any](),
		},
	}}
	for _, study := range core.Studies() {
		endpoints = append(endpoints, Endpoint{
			Least:   store.Viewer,
			Handler: runStudy(study),
			Operation: openapi.Operation{
				ID:      study.Kind,
				Method:  http.MethodPost,
				Path:    "/" + study.Kind,
				Summary: study.Summary,
				Request: study.Request,
				Result:  study.Result,
			},
		})
	}
	for _, stored := range slices.Concat(studyEndpoints(), schemeEndpoints(), datasetEndpoints()) {
		stored.NeedsStore = true
		endpoints = append(endpoints, stored)
	}
	for i := range endpoints {
		e := &endpoints[i]
		e.Path, e.Role = Path+e.Path, string(e.Least)
		operations = append(operations, e.Operation)
	}
	return endpoints
}

func runStudy(study core.Study) func(Call, echo.Context) error {
	return func(a Call, c echo.Context) error {
		return a.answer(c, http.StatusOK, func(ctx context.Context, body []byte) (any, error) {
			return study.Run(ctx, body, a.Store.Env(a.User, nil))
		})
	}
}

// answer reads the body, does the work in the queue, and sends its result.
func (a Call) answer(c echo.Context, status int, work func(ctx context.Context, body []byte) (any, error)) error {
	var body []byte
	var result any
	err := a.Queue.Run(c, func() (err error) {
		body, err = readBody(c)
		return err
	}, func(ctx context.Context) (err error) {
		result, err = work(ctx, body)
		return err
	})
	if err != nil {
		return err
	}
	return respond.JSON(c, status, result)
}

// answerAtOnce is answer for light work, which need not wait behind studies unless its body may be large.
func (a Call) answerAtOnce(c echo.Context, status int, work func(ctx context.Context, body []byte) (any, error)) error {
	if length := c.Request().ContentLength; length < 0 || length > smallBody {
		return a.answer(c, status, work)
	}
	body, err := readBody(c)
	if err != nil {
		return err
	}
	result, err := work(c.Request().Context(), body)
	if err != nil {
		return err
	}
	return respond.JSON(c, status, result)
}

func readBody(c echo.Context) ([]byte, error) {
	body, err := io.ReadAll(c.Request().Body)
	return body, respond.Unreadable(err)
}

// boolOption reads true or false from a query, or returns nil if it is absent.
func boolOption(query url.Values, name string) (*bool, error) {
	switch text := query.Get(name); text {
	case "":
		return nil, nil
	case "true", "false":
		return new(text == "true"), nil
	default:
		return nil, &core.InputError{Field: name, Message: fmt.Sprintf("%.20q is not allowed; use true or false", text)}
	}
}
