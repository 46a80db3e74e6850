package datareview

import (
	"cmp"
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
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (r *Review) summary(run *page.Run) ([]view.Block, error) {
	d, inspection, err := r.ResolvedDataset(run.Context)
	if inspection == nil {
		return nil, err
	}
	f := run.Format
	query := run.Form.Query(nil)
	nextStep := view.Notice{
		Level: view.Info,
		Text:  "If this is right, save it, and every page will offer it.",
		Links: view.Links{
			{Label: "Save", Href: page.Join(r.Path+"/save", query), Post: true, Primary: true},
			{Label: "Cancel", Href: run.AddressOf("/data", nil)},
		},
	}
	// The preview is shown even if a field is still needed, since it helps the user to fill that field in.
	if refusal, ok := errors.AsType[*core.InputError](err); ok {
		nextStep = view.Notice{Level: view.Warning, Text: "It cannot be saved yet. " + askForField(refusal)}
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
	preview := previewTable(inspection, inspection.Columns, func(i int) []string {
		// A row may have more or fewer cells than there are headings.
		cells := make([]string, len(inspection.Columns))
		copy(cells, inspection.Records[i])
		return cells
	})
	return slices.Concat(
		[]view.Block{view.Answer{Text: answer, Detail: r.Label}, nextStep},
		kit.Warnings(inspection.Warnings...),
		[]view.Block{preview},
	), nil
}

// seriesPreview returns a sentence on what was read, and a chart and a table of it.
func seriesPreview(f format.Style, kind string, inspection *core.Inspection) (answer string, blocks []view.Block) {
	noun, count := cmp.Or(kind, "value")+"s", inspection.Count
	answer = fmt.Sprintf("Read %s %s from “%s”, without dates.", f.Count(count), noun, inspection.Column)
	axis, x := charts.Axis{Label: "Observation"}, charts.Steps(1, float64(count), count)
	dateText := func(int) string { return "none" }
	if inspection.Dates != nil {
		dateText = func(i int) string { return inspection.Dates[i].Format("2 Jan 2006") }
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
	table := previewTable(inspection, []string{"Date", inspection.Column}, func(i int) []string {
		value := inspection.Values[i]
		if math.Abs(value) < 1e-3 {
			return []string{dateText(i), f.Significant(value, 4)}
		}
		return []string{dateText(i), f.Short(value)}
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

// askForField tells the user which field to set. A file that can be previewed lacks only its kind or its unit.
func askForField(refusal *core.InputError) string {
	label := "The numbers are"
	if refusal.Field == "unit" {
		label = "Unit"
	}
	return "Set “" + label + "”. " + refusal.Sentence()
}

// previewTable shows the first and last rows that were read.
func previewTable(inspection *core.Inspection, columns []string, cells func(i int) []string) view.Table {
	const rowsAtEachEnd, maxColumns = 5, 12
	shown := min(len(columns), maxColumns)
	table := view.Table{Title: "The first and last rows", Columns: append([]string{"Row in the file"}, columns[:shown]...)}
	for i := 0; i < inspection.Count; i++ {
		if i == rowsAtEachEnd && inspection.Count > 2*rowsAtEachEnd {
			table.Rows = append(table.Rows, view.Row{Label: "…", Cells: view.Cells(slices.Repeat([]string{"…"}, shown)...)})
			i = inspection.Count - rowsAtEachEnd
		}
		table.Rows = append(table.Rows, view.Row{
			Label: strconv.Itoa(inspection.Rows[i]),
			Cells: view.Cells(cells(i)[:shown]...),
		})
	}
	return table
}
