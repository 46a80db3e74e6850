package web

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

// This file has the layout and helpers shared by the pages that are not studies: login, account, admin and saved
// studies.

// formResult is the message shown at the top of a page after its form is submitted, with the response's status. The
// zero value shows nothing.
type formResult struct {
	status int
	block  view.Block
}

func successResult(text string, links ...view.Link) formResult {
	return formResult{block: view.Notice{Level: view.Success, Text: text, Links: links}}
}

// secretResult shows a password, token or link that cannot be shown again.
func secretResult(label, secret string) formResult {
	return formResult{block: customBlock(templates.Secret(label, secret))}
}

// refusalResult turns an error caused by the user into a message for the form's page. Any other error is returned
// unchanged.
func refusalResult(c echo.Context, err error) (formResult, error) {
	p := problemOf(err)
	if p.Status >= http.StatusInternalServerError || p.Status == http.StatusNotFound {
		return formResult{}, err
	}
	if input, ok := errors.AsType[*core.InputError](err); ok && input.Field != "" {
		p.Detail = "The " + input.Field + " " + input.Message + "."
	}
	setRetryAfter(c, err)
	return formResult{status: p.Status, block: view.Notice{Level: view.Failure, Text: p.Detail}}, nil
}

// showFormWithError shows a form's page again, with the reason why it was refused.
func showFormWithError(c echo.Context, err error, show func(echo.Context, formResult) error) error {
	mistake, err := refusalResult(c, err)
	if err != nil {
		return err
	}
	return show(c, mistake)
}

// withoutNotice adapts a page that can show a formResult into a handler that shows none.
func withoutNotice(show func(echo.Context, formResult) error) echo.HandlerFunc {
	return func(c echo.Context) error { return show(c, formResult{}) }
}

// renderAccountPage renders a page of blocks, with the form's result at the top.
func (s *server) renderAccountPage(c echo.Context, title, intro string, result formResult, blocks ...view.Block) error {
	if result.block != nil {
		blocks = append([]view.Block{result.block}, blocks...)
	}
	return respond.Component(
		c, cmp.Or(result.status, http.StatusOK), templates.Page(s.frame(c, title, intro), templates.PlainPageWithButtons(blocks)),
	)
}

func customBlock(component templ.Component) view.Block { return view.Custom{Component: component} }

func actionBlock(a view.Action) view.Block { return customBlock(templates.Action(a)) }

func hiddenField(name, value string) view.Entry {
	return view.Entry{Name: name, Type: "hidden", Value: value}
}

func buttonCell(label, href string) view.Cell {
	return view.Cell{Link: &view.Link{Label: label, Href: href, Post: true}}
}

// formValue returns a field of a form that parseSmallForm has read.
func formValue(c echo.Context, name string) string { return c.Request().Form.Get(name) }

func formatTime(seconds int64) string {
	return time.Unix(seconds, 0).UTC().Format("2 Jan 2006, 15:04 UTC")
}

// authorName names the author of a change. Changes made without an account have no email address.
func authorName(email string) string { return cmp.Or(email, "This computer") }
