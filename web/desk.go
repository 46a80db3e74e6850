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
)

// The parts that the pages of accounts and saved studies share.

// outcome is what came of a form, to be shown at the top of its page. The zero value shows nothing.
type outcome struct {
	status int
	block  view.Block
}

func succeeded(text string, links ...view.Link) outcome {
	return outcome{block: view.Notice{Level: view.Success, Text: text, Links: links}}
}

func revealed(label, secret string) outcome {
	return outcome{block: custom(templates.Secret(label, secret))}
}

// refused puts a user's mistake on the form's own page. It returns any other error.
func refused(c echo.Context, err error) (outcome, error) {
	p := problemOf(err)
	if p.Status >= http.StatusInternalServerError || p.Status == http.StatusNotFound {
		return outcome{}, err
	}
	if input, ok := errors.AsType[*core.InputError](err); ok && input.Field != "" {
		p.Detail = "The " + input.Field + " " + input.Message + "."
	}
	adviseRetry(c, err)
	return outcome{p.Status, view.Notice{Level: view.Failure, Text: p.Detail}}, nil
}

// showAgain shows a form's page again with the reason why it was refused.
func showAgain(c echo.Context, err error, show func(echo.Context, outcome) error) error {
	mistake, err := refused(c, err)
	if err != nil {
		return err
	}
	return show(c, mistake)
}

// plainly makes a handler of a page that has no outcome to show.
func plainly(show func(echo.Context, outcome) error) echo.HandlerFunc {
	return func(c echo.Context) error { return show(c, outcome{}) }
}

func (s *server) showDesk(c echo.Context, title, intro string, result outcome, blocks ...view.Block) error {
	if result.block != nil {
		blocks = append([]view.Block{result.block}, blocks...)
	}
	return render(c, cmp.Or(result.status, http.StatusOK), templates.Page(s.frame(c, title, intro), templates.Desk(blocks)))
}

func custom(component templ.Component) view.Block { return view.Custom{Component: component} }

func action(a view.Action) view.Block { return custom(templates.Action(a)) }

func hidden(name, value string) view.Entry {
	return view.Entry{Name: name, Type: "hidden", Value: value}
}

func button(label, href string) view.Cell {
	return view.Cell{Link: &view.Link{Label: label, Href: href, Post: true}}
}

// posted is a field of a form that smallForm has read.
func posted(c echo.Context, name string) string { return c.Request().Form.Get(name) }

func when(seconds int64) string { return time.Unix(seconds, 0).UTC().Format("2 Jan 2006, 15:04 UTC") }

func who(email string) string { return cmp.Or(email, "This computer") }
