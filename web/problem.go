package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// problem is an error as RFC 9457 describes it, with the JSON path of the field at fault.
type problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`
	Field  string `json:"field,omitempty"`
}

// statusClientLeft is only ever seen in the log.
const statusClientLeft = 499

func problemOf(err error) problem {
	describe := func(status int, detail string) problem {
		return problem{Title: http.StatusText(status), Status: status, Detail: detail}
	}
	if input, ok := errors.AsType[*core.InputError](err); ok {
		p := describe(http.StatusUnprocessableEntity, input.Error())
		p.Field = input.Field
		return p
	}
	if refusal, ok := errors.AsType[*page.Refusal](err); ok {
		return describe(http.StatusUnprocessableEntity, refusal.Text)
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return describe(http.StatusRequestEntityTooLarge, fmt.Sprintf("The request's body is too large; send %d MB at most.", large.Limit>>20))
	}
	switch {
	case errors.Is(err, page.ErrNotFound), errors.Is(err, echo.ErrNotFound):
		return describe(http.StatusNotFound, "There is nothing at this address.")
	case errors.Is(err, context.DeadlineExceeded):
		return describe(http.StatusServiceUnavailable, "The study took too long and was stopped. Try fewer paths, periods or strategies.")
	case errors.Is(err, context.Canceled):
		return describe(http.StatusServiceUnavailable, "The server is shutting down. Try again shortly.")
	}
	if known, ok := errors.AsType[*echo.HTTPError](err); ok {
		return describe(known.Code, fmt.Sprint(known.Message))
	}
	return describe(http.StatusInternalServerError, "Something went wrong in the server. Its log has the cause.")
}

// handleError answers programs and scripts with problem+json, and people with a page.
func (s *server) handleError(err error, c echo.Context) {
	p := problemOf(err)
	if p.Status == http.StatusInternalServerError {
		s.log.Error("request failed", "route", c.Path(), "error", err)
	}
	if c.Response().Committed {
		return
	}
	if p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable {
		c.Response().Header().Set("Retry-After", "2")
	}
	if strings.HasPrefix(c.Request().URL.Path, "/api/") || fromHTMX(c) {
		err = sendJSON(c, p.Status, "application/problem+json", p)
	} else {
		notice := view.Notice{Level: view.Failure, Text: p.Detail, Links: view.Links{{Label: "Go to the first page", Href: "/"}}}
		err = render(c, p.Status, templates.Page(s.frame(c, p.Title, ""), templates.Sheet([]view.Block{notice})))
	}
	if err != nil {
		s.log.Debug("the error could not be sent", "error", err)
	}
	if c.Request().Context().Err() != nil {
		c.Response().Status = statusClientLeft
	}
}
