package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/jobs"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/datareview"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// problem is an error response in the format of RFC 9457, with the JSON path of the field that caused it.
type problem struct {
	// The name of the HTTP status.
	Title string `json:"title"`
	// The HTTP status.
	Status int `json:"status"`
	// What is wrong, and what would do.
	Detail string `json:"detail"`
	// The JSON path of the field, or the name of the option, that caused it.
	Field string `json:"field,omitempty"`
	// The kind of mistake in that field, such as "missing".
	Code string `json:"code,omitempty"`
}

// statusClientClosedRequest is nginx's status for a client that disconnected. It appears only in the log and the
// metrics.
const statusClientClosedRequest = 499

// problemOf chooses the status and the message for an error. An unexpected error gets a general message that reveals
// nothing.
func problemOf(err error) problem {
	describe := func(status int, detail string) problem {
		return problem{Title: http.StatusText(status), Status: status, Detail: detail}
	}
	if input, ok := errors.AsType[*core.InputError](err); ok {
		p := describe(http.StatusUnprocessableEntity, input.Error())
		p.Field, p.Code = input.Field, cmp.Or(input.Code, core.CodeInvalid)
		return p
	}
	if refusal, ok := errors.AsType[*page.Refusal](err); ok {
		return describe(http.StatusUnprocessableEntity, refusal.Text)
	}
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return describe(http.StatusRequestEntityTooLarge, fmt.Sprintf("The request's body is too large; send %d MB at most.",
			large.Limit>>20))
	}
	if throttled, ok := errors.AsType[*auth.Throttled](err); ok {
		return describe(http.StatusTooManyRequests, throttled.Error())
	}
	switch {
	case errors.Is(err, auth.ErrWrongCredentials):
		return describe(http.StatusUnauthorized, "The email address or the password is wrong.")
	case errors.Is(err, store.ErrNotOwner):
		return describe(http.StatusForbidden, "Only its owner or an admin may do this.")
	case errors.Is(err, store.ErrConflict):
		return describe(http.StatusConflict, "Someone has saved a newer version. Read the study again, and send its new version number.")
	case errors.Is(err, store.ErrDeleted):
		return describe(http.StatusNotFound, "This study has been deleted. Its owner can restore it.")
	case errors.Is(err, datareview.ErrBuiltInName):
		return describe(http.StatusConflict, "A built-in data set has this name. Choose another.")
	case errors.Is(err, store.ErrLastAdmin):
		return describe(http.StatusConflict, "This is the only admin. Make another account an admin first.")
	case errors.Is(err, store.ErrStillActive):
		return describe(http.StatusConflict, "An account's work can be taken over only once the account is disabled.")
	case errors.Is(err, store.ErrCannotOwn):
		return describe(http.StatusConflict, "The new owner must be another account that is an editor or an admin, and not disabled.")
	case errors.Is(err, jobs.ErrBusy):
		return describe(http.StatusTooManyRequests, "Too many schemes are under way. Try again when one has finished, or cancel one.")
	case errors.Is(err, store.ErrNotFound), errors.Is(err, page.ErrNotFound), errors.Is(err, echo.ErrNotFound):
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

// heading titles a page about the problem. It is the status's name, unless that name would mean little to a reader.
func (p problem) heading() string {
	switch p.Status {
	case http.StatusUnprocessableEntity, http.StatusConflict:
		return "That cannot be done"
	case http.StatusRequestEntityTooLarge:
		return "That is too large"
	}
	return p.Title
}

func setRetryAfter(c echo.Context, err error) {
	wait := 2 * time.Second
	if throttled, ok := errors.AsType[*auth.Throttled](err); ok {
		wait = throttled.Wait + time.Second
	}
	if status := problemOf(err).Status; status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable {
		c.Response().Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())))
	}
}

// wantsJSON reports whether the request comes from a program or a page's script, and not from a person's browser
// directly.
func wantsJSON(c echo.Context) bool {
	return strings.HasPrefix(c.Request().URL.Path, "/api/") || c.Path() == "/metrics" || respond.IsHTMX(c)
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
	if p.Status == http.StatusMethodNotAllowed {
		allowed := strings.TrimPrefix(c.Response().Header().Get(echo.HeaderAllow), http.MethodOptions+", ")
		p.Detail = fmt.Sprintf("This address does not take %.20s; use %s.", c.Request().Method, allowed)
	}
	setRetryAfter(c, err)
	if wantsJSON(c) {
		err = respond.JSON(c, p.Status, p)
	} else {
		notice := view.Notice{Level: view.Failure, Text: p.Detail, Links: view.Links{{Label: "Go to the first page", Href: "/"}}}
		err = respond.Component(c, p.Status, templates.Page(s.frame(c, p.heading(), ""), templates.PlainPage([]view.Block{notice})))
	}
	if err != nil {
		s.log.Debug("the error could not be sent", "error", err)
	}
	if c.Request().Context().Err() != nil {
		c.Response().Status = statusClientClosedRequest
	}
}
