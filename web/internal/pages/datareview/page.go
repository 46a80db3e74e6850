// Package datareview is the page on which a user checks how an uploaded file was read, before saving it as a data set.
package datareview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Review shows what the reader makes of a file, and lets the user correct it before it is saved.
// One Review serves one request.
type Review struct {
	// Path is the page's address, and Path + "/save" takes its form.
	Path string
	// Label says where the file came from.
	Label string
	// Dataset starts with only its Data, and the form fills in the rest.
	Dataset core.Dataset
	// Replace allows the name to be one that is in use.
	Replace bool

	dividends string
	// readings spares a large file from being read again for each field that offers its sheets or columns.
	readings map[[7]string]reading
}

type reading struct {
	seen *core.Inspection
	err  error
}

// Page declares the review. Its form lists the file's own sheets and columns, so it needs the request's context.
func (r *Review) Page(ctx context.Context) page.Page {
	r.readings = map[[7]string]reading{}
	return &page.Spec[struct{}]{
		Path: r.Path, Title: "Check the data", Intro: "Correct anything that was misread, then save it for the other pages.",
		Form:    func(*struct{}, page.Site) forms.Form { return r.form(ctx) },
		Summary: func(_ *struct{}, run *page.Run) ([]view.Block, error) { return r.summary(run) },
	}
}

func (r *Review) read(ctx context.Context, d core.Dataset) (*core.Inspection, error) {
	key := [7]string{d.Holds, d.Column, d.Sheet, d.DateOrder, d.Decimal, d.Kind, d.Unit}
	found, ok := r.readings[key]
	if !ok {
		found.seen, found.err = core.Inspect(ctx, d)
		r.readings[key] = found
	}
	return found.seen, found.err
}

// Settled is the data set with nothing left for the reader to work out, or the reason why it cannot be saved yet.
func (r *Review) Settled(ctx context.Context) (core.Dataset, *core.Inspection, error) {
	d := r.Dataset
	seen, err := r.read(ctx, d)
	if seen.Values == nil && seen.Records == nil {
		return d, nil, err
	}
	if err != nil {
		return d, seen, err
	}
	d.Title, d.Source = cmp.Or(d.Title, r.suggestedTitle()), cmp.Or(d.Source, r.Label)
	d.Column, d.Sheet, d.Kind, d.Unit = seen.Column, seen.Sheet, seen.Kind, seen.Unit
	if d.Holds != core.HoldsSeries {
		return d, seen, nil
	}
	if d.Kind == "" {
		return d, seen, &core.InputError{Field: "kind", Message: "the file does not say what these numbers are, so choose one"}
	}
	if d.Kind == "price" {
		d.Unit = ""
	}
	if d.Kind != "rate" && r.dividends != "" {
		d.Dividends = new(r.dividends == "yes")
	}
	if r.Dataset.Kind == "" {
		// The kind came from a heading, and has not been held against the values yet.
		_, err = r.read(ctx, d)
	}
	return d, seen, err
}

func (r *Review) suggestedTitle() string {
	title, _, _ := strings.Cut(r.Label, ", from ")
	if extension := path.Ext(title); len(extension) <= 5 {
		title = strings.TrimSuffix(title, extension)
	}
	return fmt.Sprintf("%.60s", cmp.Or(title, "My data"))
}

// TextsFor are the inputs that read a file as a data set reads it.
func TextsFor(d core.Dataset) forms.Texts {
	texts := forms.Texts{"holds": d.Holds, "sheet": d.Sheet, "column": d.Column, "date_order": d.DateOrder, "decimal": d.Decimal, "kind": d.Kind, "unit": d.Unit}
	if d.Dividends != nil {
		texts["dividends"] = "no"
		if *d.Dividends {
			texts["dividends"] = "yes"
		}
	}
	return texts
}

func (r *Review) form(ctx context.Context) forms.Form {
	d := &r.Dataset
	*d, r.dividends = core.Dataset{Data: d.Data}, ""
	automatic := kit.Option("", "As the file shows")
	among := func(names []string) []forms.Option {
		options := []forms.Option{automatic}
		for _, name := range names {
			options = append(options, kit.Option(name, name))
		}
		return options
	}
	// A refusal still comes with the sheets and columns that were found, and the summary reports it.
	found := func(options core.Dataset) *core.Inspection {
		options.Data, options.Holds = d.Data, d.Holds
		seen, _ := r.read(ctx, options)
		return seen
	}
	series := func() bool { return d.Holds == core.HoldsSeries }
	kindIs := func(kinds ...string) func() bool {
		return func() bool {
			return series() && slices.Contains(kinds, cmp.Or(d.Kind, found(core.Dataset{Sheet: d.Sheet, Column: d.Column, DateOrder: d.DateOrder, Decimal: d.Decimal}).Kind))
		}
	}
	return forms.Form{Groups: []forms.Group{
		{Title: "How to read it", Fields: []forms.Field{
			{Name: "holds", Label: "The file holds", Default: core.HoldsSeries, Wide: true, Value: forms.Choice(&d.Holds,
				kit.Option(core.HoldsSeries, "Prices, returns or rates"), kit.Option(core.HoldsLifeTable, "A life table"), kit.Option(core.HoldsMembers, "A list of members"))},
			{Name: "sheet", Label: "Sheet", Wide: true, When: func() bool { return len(found(core.Dataset{}).Sheets) > 0 },
				Value: forms.ChoiceOf(&d.Sheet, func() []forms.Option { return among(found(core.Dataset{}).Sheets) })},
			{Name: "decimal", Label: "Decimal mark", Wide: true, Value: forms.Choice(&d.Decimal, automatic, kit.Option(".", "Point, as in 1,234.5"), kit.Option(",", "Comma, as in 1.234,5"))},
			{Name: "date_order", Label: "Dates", Wide: true, When: series,
				Value: forms.Choice(&d.DateOrder, automatic, kit.Option("dmy", "Day first (dmy), as in 31/01/2024"), kit.Option("mdy", "Month first (mdy), as in 01/31/2024"))},
			{Name: "column", Label: "Column", Wide: true, When: series,
				Value: forms.ChoiceOf(&d.Column, func() []forms.Option { return among(found(core.Dataset{Sheet: d.Sheet, Decimal: d.Decimal}).Columns) })},
			{Name: "kind", Label: "The numbers are", Wide: true, When: series, Value: forms.Choice(&d.Kind, automatic,
				kit.Option("price", "Prices or index levels"), kit.Option("return", "Returns over each period"), kit.Option("rate", "Yearly interest rates"))},
			{Name: "unit", Label: "Unit", Wide: true, When: kindIs("return", "rate"),
				Value: forms.Choice(&d.Unit, automatic, kit.Option("percent", "Percent: 4 means 4%"), kit.Option("decimal", "Decimal: 0.04 means 4%"))},
			{Name: "dividends", Label: "Dividends", Wide: true, When: kindIs("price", "return"),
				Hint:  "Index levels and plain closes leave dividends out, which understates equity's return by some 2% to 4% a year. Adjusted closes and total returns include them.",
				Value: forms.Choice(&r.dividends, kit.Option("", "Not known"), kit.Option("yes", "Included"), kit.Option("no", "Left out"))},
		}},
		{Title: "Save as", Fields: []forms.Field{
			{Name: "name", Label: "Name", Blank: r.suggestedTitle(), Wide: true, Private: true, Value: forms.Text(&d.Title, 60)},
			{Name: "origin", Label: "Source", Blank: r.Label, Wide: true, Private: true, Value: forms.Text(&d.Source, 300)},
			{Name: "replace", Label: "Replace a data set of this name", Default: "no", Wide: true, Value: forms.Switch(&r.Replace)},
		}},
	}}
}

func (r *Review) summary(run *page.Run) ([]view.Block, error) {
	d, seen, err := r.Settled(run.Context)
	if seen == nil {
		return nil, err
	}
	f := run.Format
	query := run.Form.Query(nil)
	next := view.Notice{Level: view.Info, Text: "If this is right, save it, and every page will offer it.", Links: view.Links{
		{Label: "Save", Href: page.Join(r.Path+"/save", query), Post: true, Primary: true}, {Label: "Cancel", Href: run.AddressOf("/data", nil)},
	}}
	// The preview is what lets a user answer the question, so it is shown with it.
	if refusal, ok := errors.AsType[*core.InputError](err); ok {
		next = view.Notice{Level: view.Warning, Text: "It cannot be saved yet. " + question(refusal)}
	} else if err != nil {
		return nil, err
	}
	if d.Holds != core.HoldsSeries {
		answer := view.Answer{Text: fmt.Sprintf("Read %s rows under %s headings.", f.Count(seen.Count), f.Count(len(seen.Columns))), Detail: r.Label}
		return slices.Concat([]view.Block{answer, next}, kit.Warnings(seen.Warnings...),
			[]view.Block{preview(seen, seen.Columns, func(i int) []string {
				return append(slices.Clip(seen.Records[i]), make([]string, len(seen.Columns))...)[:len(seen.Columns)]
			})}), nil
	}

	noun := cmp.Or(d.Kind, "value") + "s"
	text := fmt.Sprintf("Read %s %s from “%s”, without dates.", f.Count(seen.Count), noun, seen.Column)
	axis, x := charts.Axis{Label: "Observation"}, charts.Steps(1, float64(seen.Count), seen.Count)
	date := func(int) string { return "none" }
	if seen.Dates != nil {
		date = func(i int) string { return seen.Dates[i].Format("2 Jan 2006") }
		text = fmt.Sprintf("Read %s %s %s from “%s”, %s to %s.", f.Count(seen.Count), *seen.Frequency, noun, seen.Column, date(0), date(seen.Count-1))
		axis, x = charts.Axis{Label: "Date", Unit: charts.Date}, charts.Column(seen.Dates, func(t time.Time) float64 { return float64(t.UnixMilli()) })
	}
	value := func(v float64) string {
		if math.Abs(v) < 1e-3 {
			return f.Significant(v, 4)
		}
		return f.Short(v)
	}
	return slices.Concat([]view.Block{view.Answer{Text: text, Detail: r.Label}, next}, excessReturns(seen.Column), kit.Warnings(seen.Warnings...), []view.Block{
		charts.Long(charts.Lines{Title: "The series as it was read", X: axis, Y: charts.Axis{Label: "In the file's own unit", Tight: true},
			Series: []charts.Series{{Name: seen.Column, Color: view.Blue, Style: charts.Thin, X: x, Y: seen.Values}}}),
		preview(seen, []string{"Date", seen.Column}, func(i int) []string { return []string{date(i), value(seen.Values[i])} }),
	}), nil
}

// excessReturns warns of a column, such as a factor file's Mkt-RF, that would pass for equity's whole return.
func excessReturns(heading string) []view.Block {
	if lower := strings.ToLower(heading); !strings.HasSuffix(lower, "-rf") && !strings.Contains(lower, "excess") {
		return nil
	}
	return kit.Warnings("“" + heading + "” looks like a return in excess of cash. It suits the Volatility page, but a backtest needs the whole return: add the cash rate to it first.")
}

func question(refusal *core.InputError) string {
	label := "The numbers are"
	if refusal.Field == "unit" {
		label = "Unit"
	}
	if rest, found := strings.CutPrefix(refusal.Message, "is "); found {
		return "Set “" + label + "”: it is " + rest + "."
	}
	return "Set “" + label + "”: " + refusal.Message + "."
}

// preview shows both ends of what was read.
func preview(seen *core.Inspection, columns []string, cells func(i int) []string) view.Table {
	const ends, widest = 5, 12
	shown := min(len(columns), widest)
	table := view.Table{Title: "The first and last rows", Columns: append([]string{"Row in the file"}, columns[:shown]...)}
	for i := 0; i < seen.Count; i++ {
		if i == ends && seen.Count > 2*ends {
			table.Rows = append(table.Rows, view.Row{Label: "…", Cells: view.Cells(slices.Repeat([]string{"…"}, shown)...)})
			i = seen.Count - ends
		}
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(seen.Rows[i]), Cells: view.Cells(cells(i)[:shown]...)})
	}
	return table
}
