package datareview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const (
	dayLayout     = "2 Jan 2006"
	anyColumnHint = "If each column is an asset, choose any one. The Portfolio page can then use them all, with the same kind and unit."
)

func (r *Review) saveNotice(run *page.Run) view.Notice {
	return view.Notice{
		Level: view.Info,
		Text:  "If this is right, save it, and every page will offer it.",
		Links: view.Links{
			{Label: "Save", Href: page.Join(r.Path+"/save", run.Form.Query(nil)), Post: true, Primary: true},
			r.cancelLink(),
		},
	}
}

func (r *Review) cancelLink() view.Link {
	return view.Link{Label: "Cancel", Href: r.Path + "/discard", Post: true}
}

// askForPart offers a file's sheets or columns, if that choice is all that stops it from being read. Otherwise it is nil.
func (r *Review) askForPart(run *page.Run, err error) []view.Block {
	const mostButtons = 16
	refusal, refused := errors.AsType[*core.InputError](err)
	if !refused {
		return nil
	}
	inspection, _ := r.inspect(run.Context, r.Dataset) // Its error is the one that was passed in.
	question, otherwise := view.Notice{Level: view.Info, Text: "The file has several " + refusal.Field + "s."}, view.Links{}
	var parts []string
	switch {
	case refusal.Field == "sheet" && r.Dataset.Sheet == "":
		parts = inspection.Sheets
	case refusal.Field == "column" && r.Dataset.Column == "":
		parts = inspection.Columns
		question.Text += " " + anyColumnHint
		otherwise = view.Links{
			{Label: "Read it as a member list", Href: run.Address(forms.Texts{"holds": core.HoldsMembers})},
			{Label: "Read it as a life table", Href: run.Address(forms.Texts{"holds": core.HoldsLifeTable})},
		}
	}
	if len(parts) == 0 {
		return nil
	}
	if len(parts) > mostButtons {
		question.Text += fmt.Sprintf(" These are the first %d, and the menu has all %s.", mostButtons, run.Format.Count(len(parts)))
	}
	for _, part := range parts[:min(len(parts), mostButtons)] {
		question.Links = append(question.Links, view.Link{Label: part, Href: run.Address(forms.Texts{refusal.Field: part})})
	}
	return []view.Block{view.Answer{Text: "Choose a " + refusal.Field + ".", Detail: r.Label}, question, append(otherwise, r.cancelLink())}
}

func (r *Review) summary(run *page.Run) ([]view.Block, error) {
	resolved, err := r.Resolve(run.Context)
	if question := r.askForPart(run, err); question != nil {
		return question, nil
	}
	if resolved.Members != nil {
		return r.membersSummary(run, resolved, err)
	}
	d, inspection := resolved.Dataset, resolved.Inspection
	if inspection == nil {
		return nil, err
	}
	f, nextStep := run.Format, r.saveNotice(run)
	// The preview is shown even if a field is still needed, since it helps the user to fill that field in.
	if refusal, ok := errors.AsType[*core.InputError](err); ok {
		nextStep = r.askForField(run, refusal)
	} else if err != nil {
		return nil, err
	}
	if d.Holds == core.HoldsSeries {
		answer, preview := seriesPreview(f, d.Kind, inspection)
		return slices.Concat(
			[]view.Block{view.Answer{Text: answer, Detail: r.Label}, nextStep},
			excessReturnWarning(inspection.Column),
			kit.Warnings(inspection.Warnings...),
			preview,
		), nil
	}
	answer := fmt.Sprintf("Read %s rows under %s headings.", f.Count(inspection.Count), f.Count(len(inspection.Columns)))
	return slices.Concat(
		[]view.Block{view.Answer{Text: answer, Detail: r.Label}, nextStep},
		kit.Warnings(inspection.Warnings...),
		[]view.Block{r.rawPreview(run.Context)},
	), nil
}

// rawPreview shows the cells of a table as they stand in the file.
func (r *Review) rawPreview(ctx context.Context) view.Table {
	inspection, _ := r.inspect(ctx, r.Dataset) // A file that cannot be read has no rows to show.
	return previewTable(len(inspection.Records), inspection.Columns, func(i int) (int, []string) {
		// A row may have more or fewer cells than there are headings.
		cells := make([]string, len(inspection.Columns))
		copy(cells, inspection.Records[i])
		return inspection.Rows[i], cells
	})
}

// seriesPreview returns a sentence on what was read, and a chart and a table of it.
func seriesPreview(f format.Style, kind string, inspection *core.Inspection) (answer string, blocks []view.Block) {
	noun, count := cmp.Or(kind, "value")+"s", inspection.Count
	answer = fmt.Sprintf("Read %s %s from “%s”, without dates.", f.Count(count), noun, inspection.Column)
	axis, x := charts.Axis{Label: "Observation"}, charts.Steps(1, float64(count), count)
	dateText := func(int) string { return "none" }
	if inspection.Dates != nil {
		dateText = func(i int) string { return inspection.Dates[i].Format(dayLayout) }
		answer = fmt.Sprintf("Read %s %s %s from “%s”, %s to %s.",
			f.Count(count), *inspection.Frequency, noun, inspection.Column, dateText(0), dateText(count-1))
		axis = charts.Axis{Label: "Date", Unit: charts.Date}
		x = charts.Column(inspection.Dates, func(t time.Time) float64 { return float64(t.UnixMilli()) })
	}
	chart := charts.Downsampled(charts.Lines{
		Title:  "The series as it was read",
		X:      axis,
		Y:      charts.Axis{Label: "In the file's own unit", FitToData: true},
		Series: []charts.Series{{Name: inspection.Column, Color: view.Blue, Style: charts.Thin, X: x, Y: inspection.Values}},
	})
	table := previewTable(count, []string{"Date", inspection.Column}, func(i int) (int, []string) {
		value := inspection.Values[i]
		if math.Abs(value) < 1e-3 {
			return inspection.Rows[i], []string{dateText(i), f.Significant(value, 4)}
		}
		return inspection.Rows[i], []string{dateText(i), f.Short(value)}
	})
	return answer, []view.Block{chart, table}
}

// excessReturnWarning warns about a column, such as Mkt-RF in a factor file, that could be mistaken for equity's whole
// return.
func excessReturnWarning(heading string) []view.Block {
	if lower := strings.ToLower(heading); !strings.HasSuffix(lower, "-rf") && !strings.Contains(lower, "excess") {
		return nil
	}
	return kit.Warnings("“" + heading + "” looks like a return in excess of cash. It suits the Volatility page, " +
		"but a backtest needs the whole return: add the cash rate to it first.")
}

// askForField says which field to set, with a button for each choice. A series that can be previewed lacks only its kind or
// its unit.
func (r *Review) askForField(run *page.Run, refusal *core.InputError) view.Notice {
	notice := view.Notice{Level: view.Warning, Text: "It cannot be saved yet. "}
	if r.Dataset.Holds == core.HoldsSeries {
		name, label, chosen, options := "kind", "The numbers are", r.Dataset.Kind, kindOptions()
		if refusal.Field == "unit" {
			name, label, chosen, options = "unit", "Unit", r.Dataset.Unit, unitOptions()
		}
		notice.Text += "Set “" + label + "”. "
		for _, option := range options {
			if option.Value != chosen {
				notice.Links = append(notice.Links, view.Link{Label: option.Label, Href: run.Address(forms.Texts{name: option.Value})})
			}
		}
	}
	notice.Text += refusal.Sentence()
	notice.Links = append(notice.Links, r.cancelLink())
	return notice
}

// previewTable shows the first and last of count rows. The function row gives a row's number in the file, and its cells.
func previewTable(count int, columns []string, row func(i int) (number int, cells []string)) view.Table {
	const rowsAtEachEnd, maxColumns = 5, 12
	shown := min(len(columns), maxColumns)
	table := view.Table{Title: "The first and last rows", Columns: append([]string{"Row"}, columns[:shown]...)}
	for i := 0; i < count; i++ {
		if i == rowsAtEachEnd && count > 2*rowsAtEachEnd {
			table.Rows = append(table.Rows, view.Row{Label: "…", Cells: view.Cells(slices.Repeat([]string{"…"}, shown)...)})
			i = count - rowsAtEachEnd
		}
		number, cells := row(i)
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(number), Cells: view.Cells(cells[:shown]...)})
	}
	return table
}
