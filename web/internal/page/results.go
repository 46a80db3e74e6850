package page

import (
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// Results computes the summary and the tab on show, with their panels in place if all is set.
// Like every method here, it returns bad input as a *Refusal.
func (r *Run) Results(all bool) (*view.Results, error) {
	var results view.Results
	err := r.guard(func() (err error) {
		f := finisher{run: r, inline: all}
		if results.Summary, err = f.compute(r.summary); err != nil {
			return err
		}
		results.Detail, err = f.compute(r.detail)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, input := range r.Form.Inputs() {
		results.Inputs = append(results.Inputs, view.Figure{Label: input.Label, Value: input.Text})
	}
	return &results, nil
}

// Panel computes one of the slower panels.
func (r *Run) Panel(name string) (blocks []view.Block, err error) {
	err = r.guard(func() (err error) {
		blocks, err = (&finisher{run: r}).panel(name)
		return err
	})
	return blocks, err
}

// File is the named download.
func (r *Run) File(name string) (File, error) {
	file, found := r.downloads[name]
	if !found {
		return File{}, ErrNotFound
	}
	write := file.Write
	file.Write = func(w io.Writer) error { return r.guard(func() error { return write(w) }) }
	return file, nil
}

// CSV is the data of a chart, by its number in the named panel or, with no name, in the results.
// Studies are repeatable, so computing it again gives the figures that were on show.
func (r *Run) CSV(panel, number string) (File, error) {
	var blocks []view.Block
	if panel == "" {
		results, err := r.Results(false)
		if err != nil {
			return File{}, err
		}
		blocks = slices.Concat(results.Summary, results.Detail)
	} else {
		var err error
		if blocks, err = r.Panel(panel); err != nil {
			return File{}, err
		}
	}
	all := chartsIn(blocks)
	at, err := strconv.Atoi(number)
	if err != nil || at < 1 || at > len(all) {
		return File{}, ErrNotFound
	}
	chart := all[at-1]
	return File{Name: slug(chart.Title) + ".csv", ContentType: "text/csv; charset=utf-8", Write: func(w io.Writer) error { return charts.WriteCSV(w, chart.Records()) }}, nil
}

func chartsIn(blocks []view.Block) []view.Chart {
	var found []view.Chart
	for _, block := range blocks {
		switch block := block.(type) {
		case view.Chart:
			found = append(found, block)
		case view.Columns:
			found = append(found, chartsIn(block)...)
		}
	}
	return found
}

func slug(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	return strings.Join(append([]string{"glidepath"}, words[:min(len(words), 10)]...), "-")
}

// View is the page around its results: the form as it was typed, and the tabs.
func (r *Run) View() view.Study {
	study := view.Study{Path: r.path, Tab: r.Tab, Form: r.Form.View(func(query url.Values) string { return r.address(query, r.Tab) })}
	for _, tab := range r.tabs {
		study.Tabs = append(study.Tabs, view.Link{Label: tab.Label, Href: r.Address(forms.Texts{tabKey: tab.Value}), Current: tab.Value == r.Tab})
	}
	return study
}

// finisher fills in what views leave to the server: addresses, and the user's number format.
type finisher struct {
	run *Run
	// inline computes panels now instead of leaving them to the browser.
	inline bool
	// within names the panel being finished, and charts counts the charts seen in it.
	within string
	charts int
}

func (f *finisher) compute(source boundView) ([]view.Block, error) {
	blocks, err := source()
	if err != nil {
		return nil, err
	}
	return f.finish(blocks)
}

func (f *finisher) panel(name string) ([]view.Block, error) {
	source, found := f.run.panels[name]
	if !found {
		return nil, ErrNotFound
	}
	return (&finisher{run: f.run, inline: f.inline, within: name}).compute(source)
}

func (f *finisher) finish(blocks []view.Block) ([]view.Block, error) {
	var finished []view.Block
	for _, block := range blocks {
		switch block := block.(type) {
		case view.Chart:
			f.charts++
			block.CSVHref = f.run.addressWith(PanelKey, f.within, CSVKey, strconv.Itoa(f.charts))
			block.Spec.Locale, block.Spec.Money = f.run.Format.Locale.Tag, f.run.Format.MoneyPattern()
			finished = append(finished, block)
		case view.Columns:
			inner, err := f.finish(block)
			if err != nil {
				return nil, err
			}
			finished = append(finished, view.Columns(inner))
		case view.Panel:
			block.Href, block.Fallback = f.run.addressWith(PanelKey, block.Name), f.run.addressWith(AllKey, "yes")
			inner := []view.Block{block}
			if f.inline {
				var err error
				if inner, err = f.panel(block.Name); err != nil {
					return nil, err
				}
			}
			finished = append(finished, inner...)
		default:
			finished = append(finished, block)
		}
	}
	return finished, nil
}
