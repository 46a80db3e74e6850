// Package page runs every study page. A page declares its form, and views that turn the form's inputs into blocks of
// results. It knows nothing of HTTP or HTML.
package page

import (
	"context"
	"io"
	"net/url"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// Spec declares a page. In is the struct that the page's form is read into. Each request gets a new In, so a view may
// store a result there for the views that run after it. The functions take In first so that they can be its methods.
type Spec[In any] struct {
	Path, Title, Intro string
	// Group is where the navigation lists the page.
	Group Group
	// Manual is the page's part of the manual: the name of a file in docs, and perhaps an anchor, such as "papers#tawichsri".
	Manual string
	// Form declares the page's fields, and binds each to a variable in the inputs.
	Form func(in *In, site Site) forms.Form
	// Summary computes the answer and the large figures above the tabs. It runs before the tab's view.
	Summary View[In]
	// Tabs are the parts of the results under the summary. Only the selected one is computed. The first is the default.
	Tabs []Tab[In]
	// Panels are slow views that the browser loads separately. Each fills the place of the view.Panel that has its
	// name.
	Panels map[string]View[In]
	// Downloads are the page's files, by name. A view offers one with Run.Download.
	Downloads map[string]Download[In]
	// Study returns the kind of study and the core request that the inputs stand for, which a saved study stores.
	Study func(in *In) (kind string, request any)
}

// View computes blocks of results from the inputs. If it returns a core.InputError, the message is shown beside the
// field whose RequestPaths or Name matches the error's Field.
type View[In any] func(in *In, run *Run) ([]view.Block, error)

// Tab is one part of a page's results. Name identifies it in the address.
type Tab[In any] struct {
	Name, Label string
	View        View[In]
	// When, if set, offers the tab only for inputs for which it returns true. The first tab must not have one.
	When func(in *In) bool
}

// Download writes a file from the inputs.
type Download[In any] struct {
	FileName, ContentType string
	Write                 func(in *In, run *Run, w io.Writer) error
	// NameFor, if set, names the file from the inputs, in place of FileName.
	NameFor func(in *In) string
}

// Site is what the server provides to a page.
type Site struct {
	// Datasets lists the data sets that the user can choose from, built in and saved.
	Datasets []core.Dataset
	Env      core.Env
	Now      time.Time
	// RequestContext is the Run's Context, for a form whose fields depend on data. Open sets it.
	RequestContext context.Context
	// columns caches the names of data sets' columns for one request.
	columns map[datasetColumn]core.Inspection
	// Scheme returns the result of a scheme that was run in the background. While there is no result, it returns blocks
	// that start the run or show its progress. It is nil on a server without storage.
	Scheme func(run *Run, request core.SchemeRequest) (*core.SchemeResult, []view.Block, error)
}

// Page is a Spec without its type parameter, so that pages with different inputs can share a list.
type Page interface {
	// About returns the page's path, title and introduction.
	About() (path, title, intro string)
	// NavigationGroup returns the heading under which the navigation lists the page.
	NavigationGroup() Group
	// ManualPart returns the page's part of the manual.
	ManualPart() string
	// Open reads a query into the page's form. Nothing is computed yet.
	Open(ctx context.Context, site Site, query url.Values) *Run
}

// About implements Page.
func (s *Spec[In]) About() (path, title, intro string) { return s.Path, s.Title, s.Intro }

// NavigationGroup implements Page.
func (s *Spec[In]) NavigationGroup() Group { return s.Group }

// ManualPart implements Page.
func (s *Spec[In]) ManualPart() string { return s.Manual }

// Open implements Page.
func (s *Spec[In]) Open(ctx context.Context, site Site, query url.Values) *Run {
	in := new(In)
	site.RequestContext, site.columns = ctx, map[datasetColumn]core.Inspection{}
	site.Env.RiskFreeGiven = true // A form shows its cash rate, and never leaves it out.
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
	selected := query.Get(TabKey)
	if len(s.Tabs) > 0 && !slices.ContainsFunc(s.Tabs, func(tab Tab[In]) bool { return tab.Name == selected }) {
		selected = s.Tabs[0].Name
	}
	run.Form = forms.Read(s.Form(in, site), query, selected)
	run.Format = run.Form.Style
	for i, tab := range s.Tabs {
		if tab.When != nil && !tab.When(in) {
			continue
		}
		run.tabs = append(run.tabs, forms.Option{Value: tab.Name, Label: tab.Label})
		if i == 0 || tab.Name == selected {
			run.Tab, run.detail = tab.Name, bind(tab.View)
		}
	}
	for name, panel := range s.Panels {
		run.panels[name] = bind(panel)
	}
	for name, download := range s.Downloads {
		if download.NameFor != nil {
			download.FileName = download.NameFor(in)
		}
		run.downloads[name] = File{
			Name:        download.FileName,
			ContentType: download.ContentType,
			Write:       func(w io.Writer) error { return download.Write(in, run, w) },
		}
	}
	if s.Study != nil {
		run.study = func() (string, any) { return s.Study(in) }
	}
	return run
}
