package web

import (
	"context"
	"errors"
	"io"
	"net/http"
	"reflect"
	"slices"
	"sync"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/openapi"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const apiPath = "/api/v1"

// endpoint is a route of the API together with its description, so that the two cannot differ.
type endpoint struct {
	least   store.Role
	handler echo.HandlerFunc
	openapi.Operation
}

func (s *server) apiRoutes() {
	var operations []openapi.Operation
	document := sync.OnceValue(func() *openapi.Document { return openapi.Describe(operations, reflect.TypeFor[problem]()) })
	endpoints := []endpoint{{
		least:   store.Viewer,
		handler: func(c echo.Context) error { return respond.JSON(c, http.StatusOK, document()) },
		Operation: openapi.Operation{
			ID:      "describe",
			Method:  http.MethodGet,
			Path:    "/openapi.json",
			Summary: "This document",
			Result:  reflect.TypeFor[any](),
		},
	}}
	for _, study := range core.Studies() {
		endpoints = append(endpoints, endpoint{
			least:   store.Viewer,
			handler: s.runStudy(study),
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
	for _, stored := range slices.Concat(s.studyEndpoints(), s.schemeEndpoints()) {
		stored.handler = s.requireStore(stored.handler)
		endpoints = append(endpoints, stored)
	}
	for _, e := range endpoints {
		e.Path, e.Role = apiPath+e.Path, string(e.least)
		s.handle(e.least, e.Method, e.Path, e.handler)
		operations = append(operations, e.Operation)
	}
}

func (s *server) runStudy(study core.Study) echo.HandlerFunc {
	return func(c echo.Context) error {
		return s.answer(c, http.StatusOK, func(ctx context.Context, body []byte) (any, error) { return study.Run(ctx, body, s.env(nil)) })
	}
}

// answer reads the body, does the work in the queue, and sends its result.
func (s *server) answer(c echo.Context, status int, work func(ctx context.Context, body []byte) (any, error)) error {
	var body []byte
	var result any
	err := s.queue.Run(c, func() (err error) {
		body, err = io.ReadAll(c.Request().Body)
		return unreadable(err)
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
func (s *server) answerAtOnce(c echo.Context, status int, work func(ctx context.Context, body []byte) (any, error)) error {
	if length := c.Request().ContentLength; length < 0 || length > smallBody {
		return s.answer(c, status, work)
	}
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return unreadable(err)
	}
	result, err := work(c.Request().Context(), body)
	if err != nil {
		return err
	}
	return respond.JSON(c, status, result)
}

// unreadable blames the client for a body that broke off or is malformed.
func unreadable(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err == nil || tooLarge {
		return err
	}
	return echo.NewHTTPError(http.StatusBadRequest, "The request could not be read: "+err.Error())
}
