// Package page is the one mechanism behind every study's page. A page declares its form, and views
// that turn the form's inputs into blocks; it knows nothing of HTTP or HTML.
package page

import (
	"context"
	"io"
	"net/url"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// Spec declares a page whose form is read into an In. Each request gets a new In, so a view may keep
// a result there for the views after it. Views take In first so that they can be its methods.
type Spec[In any] struct {
	Path, Title, Intro string
	// Group is where the navigation lists the page.
	Group Group
	// Form binds each field to a part of in.
	Form func(in *In, site Site) forms.Form
	// Summary gives the answer and the large figures. It runs before the tab's view.
	Summary View[In]
	// Tabs are computed only while on show. The first is the default.
	Tabs []Tab[In]
	// Panels are slower views, which fill in where another view returns a view.Panel of that name.
	Panels map[string]View[In]
	// Downloads are offered with Run.Download.
	Downloads map[string]Download[In]
	// Study gives the kind and the core request that the form stands for.
	Study func(in *In) (kind string, request any)
}

// View computes blocks from the inputs. A core.InputError that it returns marks the field which has
// that path, or that name.
type View[In any] func(in *In, run *Run) ([]view.Block, error)

// Tab is one part of a page's results. Name is its key in the address.
type Tab[In any] struct {
	Name, Label string
	View        View[In]
}

// Download writes a file from the inputs.
type Download[In any] struct {
	FileName, ContentType string
	Write                 func(in *In, run *Run, w io.Writer) error
}

// Site is what a page may know of the server.
type Site struct {
	// Datasets lists the data sets on offer, built in and saved.
	Datasets []core.Dataset
	Env      core.Env
	Now      time.Time
	// Scheme gives the result of a scheme that was run in the background. Until there is one, its blocks
	// start the run or follow it. It is nil on a server that keeps nothing.
	Scheme func(run *Run, request core.SchemeRequest) (*core.SchemeResult, []view.Block, error)
}

// Page is a Spec with the type of its inputs hidden.
type Page interface {
	// About gives the page's path, title and introduction.
	About() (path, title, intro string)
	// NavigationGroup returns the heading under which the navigation lists the page.
	NavigationGroup() Group
	// Open reads a query into the page's form. Nothing is computed yet.
	Open(ctx context.Context, site Site, query url.Values) *Run
}

// About implements Page.
func (s *Spec[In]) About() (path, title, intro string) { return s.Path, s.Title, s.Intro }

// NavigationGroup implements Page.
func (s *Spec[In]) NavigationGroup() Group { return s.Group }

// Open implements Page.
func (s *Spec[In]) Open(ctx context.Context, site Site, query url.Values) *Run {
	in := new(In)
	run := &Run{Context: ctx, Site: site, path: s.Path, panels: map[string]boundView{}, downloads: map[string]File{}}
	bind := func(compute View[In]) boundView {
		return func() ([]view.Block, error) {
			if compute == nil {
				return nil, nil
			}
			return compute(in, run)
		}
	}
	run.summary, run.detail = bind(s.Summary), bind(nil)
	for i, tab := range s.Tabs {
		run.tabs = append(run.tabs, forms.Option{Value: tab.Name, Label: tab.Label})
		if i == 0 || tab.Name == query.Get(tabKey) {
			run.Tab, run.detail = tab.Name, bind(tab.View)
		}
	}
	for name, panel := range s.Panels {
		run.panels[name] = bind(panel)
	}
	for name, download := range s.Downloads {
		run.downloads[name] = File{Name: download.FileName, ContentType: download.ContentType, Write: func(w io.Writer) error { return download.Write(in, run, w) }}
	}
	if s.Study != nil {
		run.study = func() (string, any) { return s.Study(in) }
	}
	run.Form = forms.Read(s.Form(in, site), query, run.Tab)
	run.Format = run.Form.Style
	return run
}
