package web

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/manual"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
)

// lastGoodKey is sent by a browser without JavaScript, and holds the address of the results that it is showing.
const lastGoodKey = "last"

// showPage serves everything at a study page's address: the page, an update of it, a panel or a file.
func (s *server) showPage(c echo.Context, p pageLocation) error {
	return s.runFormInQueue(c, func(ctx context.Context) (func() error, error) {
		query := c.Request().Form
		if p.study != nil {
			forms.AssumeFirstVersion(query)
			if !query.Has("client") {
				query.Set("client", p.study.Client) // the Planner shows it in its private field
			}
		}
		run, err := s.openPage(ctx, c, p, query)
		if err != nil {
			return nil, err
		}
		report, end := s.progress.Follow(c)
		defer end()
		run.Env.Progress = report
		switch {
		case query.Has(page.DownloadKey), query.Has(page.CSVKey):
			return pageFile(c, run, query)
		case query.Has(page.PanelKey):
			return pagePanel(c, run, query.Get(page.PanelKey))
		}
		return s.pageResults(c, p, run, query)
	})
}

// pageResults computes a page's results, and returns a function that renders the whole page or, for htmx, an update.
func (s *server) pageResults(c echo.Context, p pageLocation, run *page.Run, query url.Values) (func() error, error) {
	results, err := run.Results(query.Has(page.AllKey))
	refusal, refused := errors.AsType[*page.Refusal](err)
	if err != nil && !refused {
		return nil, err
	}
	address := run.Address(nil)
	study, status := run.View(), http.StatusOK
	study.Results, study.LastGood = results, address
	if refused {
		study.Problem = &view.Notice{Level: view.Failure, Text: refusal.Text}
		study.LastGood = query.Get(lastGoodKey)
		study.Results, status = lastGoodResults(p, run, study.LastGood), http.StatusUnprocessableEntity
		if study.Results != nil || respond.IsHTMX(c) {
			study.Problem.Text += " The results have not been updated."
		}
	}
	_, title, intro := p.About()
	frame := s.frame(c, title, intro)
	if frame.Navigation != nil { // Someone who follows a share link cannot open the manual.
		frame.Help = manual.Address(p.ManualPart())
	}
	if !respond.IsHTMX(c) {
		if frame.Save, err = s.saveControl(c, p); err != nil {
			return nil, err
		}
		return func() error { return respond.Component(c, status, templates.Page(frame, templates.Study(study))) }, nil
	}
	if !refused && !strings.HasSuffix(c.Request().Header.Get("HX-Current-URL"), address) {
		c.Response().Header().Set("HX-Push-Url", address)
	}
	// Invalid input gets status 200 too, because htmx would discard the update on an error status.
	return func() error { return respond.Component(c, http.StatusOK, templates.StudyUpdate(frame, study)) }, nil
}

// lastGoodResults recomputes the results that a browser without JavaScript was showing. It returns nil if it cannot.
func lastGoodResults(p pageLocation, run *page.Run, lastGood string) *view.Results {
	address, err := url.Parse(lastGood)
	if err != nil || lastGood == "" {
		return nil
	}
	results, _ := p.Open(run.Context, run.Site, address.Query()).At(p.path).Results(false) // nil if these fail too
	return results
}

func pagePanel(c echo.Context, run *page.Run, name string) (func() error, error) {
	blocks, err := run.Panel(name)
	if refusal, refused := errors.AsType[*page.Refusal](err); refused {
		blocks, err = []view.Block{view.Notice{Level: view.Warning, Text: refusal.Text}}, nil
	}
	return func() error { return respond.Component(c, http.StatusOK, templates.Blocks(blocks)) }, err
}

func pageFile(c echo.Context, run *page.Run, query url.Values) (func() error, error) {
	file, err := run.File(query.Get(page.DownloadKey))
	if query.Has(page.CSVKey) {
		file, err = run.CSV(query.Get(page.PanelKey), query.Get(page.CSVKey))
	}
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	err = file.Write(&body)
	return func() error { return respond.File(c, file.Name, file.ContentType, body.Bytes()) }, err
}

// runFormInQueue parses a form and calls work in the queue. The function that work returns sends the response after
// leaving the queue, so that a slow client does not block other studies.
func (s *server) runFormInQueue(c echo.Context, work func(context.Context) (reply func() error, err error)) error {
	var reply func() error
	readForm := func() error { return respond.Unreadable(c.Request().ParseForm()) }
	err := s.queueFor(c.Request()).Run(c, readForm, func(ctx context.Context) (err error) {
		reply, err = work(ctx)
		return err
	})
	if err != nil {
		return err
	}
	return reply()
}

// queueFor returns the queue in which a request waits. Only a GET, which has no body to keep, may join the panels' long one.
func (s *server) queueFor(request *http.Request) *queue.Queue {
	query := request.URL.Query()
	if request.Method == http.MethodGet && query.Has(page.PanelKey) && !query.Has(page.CSVKey) && !query.Has(page.DownloadKey) {
		return s.panels
	}
	return s.queue
}
