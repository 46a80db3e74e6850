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

// Results computes the summary and the selected tab. With inlinePanels it also computes the panels, instead of leaving
// them for the browser to load. Like Panel, File and CSV, it reports bad input as a *Refusal.
func (r *Run) Results(inlinePanels bool) (*view.Results, error) {
	var results view.Results
	if awaited := r.Form.Awaited(); awaited != nil {
		results.Summary = []view.Block{view.Answer{Text: "Fill in the marked fields to see the answer.",
			Detail: "Still needed: " + strings.Join(awaited, "; ") + ". Type 0 where there is none."}}
		return &results, nil
	}
	err := r.ifValid(func() (err error) {
		completer := blockCompleter{run: r, inlinePanels: inlinePanels}
		if results.Summary, err = completer.compute(r.summary); err != nil {
			return err
		}
		results.Detail, err = completer.compute(r.detail)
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

// Panel computes one of the page's panels.
func (r *Run) Panel(name string) (blocks []view.Block, err error) {
	err = r.ifValid(func() (err error) {
		blocks, err = (&blockCompleter{run: r}).panel(name)
		return err
	})
	return blocks, err
}

// File returns the named download. Nothing is computed until it is written.
func (r *Run) File(name string) (File, error) {
	file, found := r.downloads[name]
	if !found {
		return File{}, ErrNotFound
	}
	write := file.Write
	file.Write = func(w io.Writer) error { return r.ifValid(func() error { return write(w) }) }
	return file, nil
}

// CSV returns the data of a chart. Charts are numbered from 1 within the named panel or, if the name is empty, within
// the results. Studies are repeatable, so computing the chart again gives the figures that the user saw.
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
	position, err := strconv.Atoi(number)
	if err != nil || position < 1 || position > len(all) {
		return File{}, ErrNotFound
	}
	chart := all[position-1]
	return File{
		Name:        fileNameFor(chart.Title) + ".csv",
		ContentType: "text/csv; charset=utf-8",
		Write:       func(w io.Writer) error { return charts.WriteCSV(w, chart.Records()) },
	}, nil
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

// fileNameFor turns the first words of a title into a file name of letters, digits and hyphens.
func fileNameFor(title string) string {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9')
	})
	return strings.Join(append([]string{"glidepath"}, words[:min(len(words), 10)]...), "-")
}

// View returns the page without its results: the form as it was typed, and the tabs.
func (r *Run) View() view.Study {
	study := view.Study{
		Path: r.path,
		Tab:  r.Tab,
		Form: r.Form.View(func(query url.Values) string { return r.address(query, r.Tab) }),
	}
	for _, tab := range r.tabs {
		study.Tabs = append(study.Tabs, view.Link{
			Label:   tab.Label,
			Href:    r.Address(forms.Texts{TabKey: tab.Value}),
			Current: tab.Value == r.Tab,
		})
	}
	return study
}

// blockCompleter adds to blocks what views leave to the server: addresses, and the user's number format.
type blockCompleter struct {
	run *Run
	// inlinePanels computes panels now instead of leaving them to the browser.
	inlinePanels bool
	// panelName names the panel being completed, if any.
	panelName string
	// chartCount counts the charts so far, which numbers their CSV files.
	chartCount int
}

func (c *blockCompleter) compute(source boundView) ([]view.Block, error) {
	blocks, err := source()
	if err != nil {
		return nil, err
	}
	return c.complete(blocks)
}

func (c *blockCompleter) panel(name string) ([]view.Block, error) {
	source, found := c.run.panels[name]
	if !found {
		return nil, ErrNotFound
	}
	return (&blockCompleter{run: c.run, inlinePanels: c.inlinePanels, panelName: name}).compute(source)
}

func (c *blockCompleter) complete(blocks []view.Block) ([]view.Block, error) {
	var completed []view.Block
	for _, block := range blocks {
		switch block := block.(type) {
		case view.Chart:
			c.chartCount++
			block.CSVHref = c.run.addressWith(PanelKey, c.panelName, CSVKey, strconv.Itoa(c.chartCount))
			block.Spec.Locale, block.Spec.Money = c.run.Format.Locale.Tag, c.run.Format.MoneyPattern()
			completed = append(completed, block)
		case view.Columns:
			inner, err := c.complete(block)
			if err != nil {
				return nil, err
			}
			completed = append(completed, view.Columns(inner))
		case view.Panel:
			block.Href = c.run.addressWith(PanelKey, block.Name)
			block.Fallback = c.run.addressWith(AllKey, "yes")
			inner := []view.Block{block}
			if c.inlinePanels {
				var err error
				if inner, err = c.panel(block.Name); err != nil {
					return nil, err
				}
			}
			completed = append(completed, inner...)
		default:
			completed = append(completed, block)
		}
	}
	return completed, nil
}
