package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// The Scheme page looks up a run by its inputs. Its address therefore needs no run ID, and it can be saved like any
// other page.

const schemesPath = "/schemes"

func (s *server) schemeRoutes() {
	s.post(store.Editor, schemesPath, s.startScheme, s.requireStore)
	s.get(store.Viewer, schemesPath+"/:id/progress", s.showSchemeProgress, s.requireStore)
	s.post(store.Editor, schemesPath+"/:id/cancel", func(c echo.Context) error {
		if err := s.apiCall(c).CancelScheme(c); err != nil {
			return err
		}
		return respond.SeeOther(c, localAddress(c.QueryParam("address")))
	}, s.requireStore)
}

// schemeResultOrStatus implements page.Site.Scheme. It returns the result of a finished run with these inputs, and a
// line that names the run. If there is none, it returns blocks that show the run's progress or offer to start one.
func (s *server) schemeResultOrStatus(user store.User, use store.Use, run *page.Run, request core.SchemeRequest,
	pins store.Pins) (*core.SchemeResult, []view.Block, error) {
	scheme, err := s.jobs.Find(run.Context, user, request, pins)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, nil, err
	}
	if scheme.State == store.Done {
		result, err := s.jobs.ResultFor(run.Context, user, use, scheme.ID)
		return result, []view.Block{view.Section{Text: "Run " + scheme.ID + ", started on " + formatTime(scheme.CreatedAt) + "."}}, err
	}
	back := url.Values{"address": {run.Address(nil)}}
	notice := view.Notice{Level: view.Info, Text: "The scheme has not been run with these inputs."}
	switch {
	case scheme.State.Active() && user.Role.Covers(store.Viewer):
		progress := progressOf(scheme, run.Format, forms.Display(run.Form.Query(nil)))
		if scheme.ManagedBy(user) {
			progress.Cancel = page.Join(schemesPath+"/"+scheme.ID+"/cancel", back)
		}
		return nil, []view.Block{customBlock(templates.SchemeProgress(progress))}, nil
	case scheme.State.Active():
		return nil, []view.Block{view.Notice{Level: view.Info, Text: "The scheme is being run. Come back shortly."}}, nil
	case scheme.State == store.Cancelled:
		notice = view.Notice{Level: view.Warning, Text: "The last run with these inputs was cancelled."}
	case scheme.State == store.Failed:
		notice = view.Notice{Level: view.Failure, Text: "The last run with these inputs failed. " + scheme.Problem}
	}
	if user.Role.Covers(store.Editor) {
		notice.Links = view.Links{{Label: "Run the scheme", Href: page.Join(schemesPath, back), Post: true, Primary: true}}
	} else {
		notice.Text += " An editor can start a run."
	}
	return nil, []view.Block{notice}, nil
}

func progressOf(scheme store.Scheme, f format.Style, display url.Values) view.SchemeProgress {
	text := fmt.Sprintf("%s of %s rows done. You can leave this page and come back.", f.Count(scheme.Done), f.Count(scheme.Total))
	if scheme.State == store.Queued {
		text = fmt.Sprintf("Waiting for a worker to start on %s rows.", f.Count(scheme.Total))
	}
	return view.SchemeProgress{
		Text:  text,
		Done:  scheme.Done,
		Total: scheme.Total,
		Href:  page.Join(schemesPath+"/"+scheme.ID+"/progress", display),
	}
}

func (s *server) showSchemeProgress(c echo.Context) error {
	scheme, err := s.store.Scheme(c.Request().Context(), c.Param("id"))
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	if !scheme.State.Active() {
		// Have the form request its results again. Unlike a reload, this keeps whatever the user is typing.
		c.Response().Header().Set("HX-Trigger", `{"refresh": {"target": "#study"}}`)
		return c.HTML(http.StatusOK, "<p>Fetching the results…</p>")
	}
	return respond.Component(c, http.StatusOK, templates.SchemeProgressBar(progressOf(scheme, format.New(c.QueryParam("locale"), ""),
		forms.Display(c.QueryParams()))))
}

func (s *server) startScheme(c echo.Context) error {
	p, query, err := s.locateAddress(c, c.QueryParam("address"))
	if err != nil {
		return err
	}
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		run, err := s.openPage(ctx, c, p, query)
		if err != nil {
			return nil, err
		}
		back := func() error { return respond.SeeOther(c, run.Address(nil)) }
		_, study, _ := run.Study()
		request, isScheme := study.(core.SchemeRequest)
		if !isScheme {
			return back, nil // The inputs are invalid, and the page will mark the mistake.
		}
		// If a run with these inputs is active or done, use it instead of starting another.
		scheme, err := s.jobs.Find(ctx, currentUser(c), request, p.pins)
		if errors.Is(err, store.ErrNotFound) || err == nil && !scheme.State.Active() && scheme.State != store.Done {
			_, err = s.jobs.Submit(ctx, currentUser(c), request, p.pins)
		}
		return back, err
	})
}
