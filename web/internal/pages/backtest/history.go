package backtest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// dates are the plan's start and then each period's end, so period k runs from dates[k] to dates[k+1].
func (in *inputs) dates() []string {
	dates := []string{in.result.Start}
	for _, period := range in.result.Periods {
		dates = append(dates, period.End)
	}
	return dates
}

// timeline places dates on an axis. A history without dates counts years instead.
func (in *inputs) timeline() (charts.Axis, []float64) {
	if periods := len(in.result.Periods); in.result.Start == "" {
		return charts.Axis{Label: "Year of the plan", Unit: charts.Year}, charts.Steps(0, float64(periods/in.result.PeriodsPerYear), periods+1)
	}
	return charts.Axis{Label: "Date", Unit: charts.Date}, charts.Dates(in.dates()...)
}

// when names one of the dates.
func (in *inputs) when(at int) string {
	if in.result.Start == "" {
		return "period " + strconv.Itoa(at)
	}
	return format.Month(in.dates()[at])
}

func (r record) column(pick func(core.LedgerRow) float64) []float64 {
	return charts.Column(r.Ledger, pick)
}

func (in *inputs) equitySeries(ends []float64) charts.Series {
	return charts.Series{Name: "Equity's return", Color: view.Ink, Style: charts.Thin, X: ends,
		Y: charts.Column(in.result.Periods, func(p core.BacktestPeriod) float64 { return p.Equity })}
}

func (in *inputs) throughTime(run *page.Run) ([]view.Block, error) {
	axis, times := in.timeline()
	starts := times[:len(times)-1]
	returns := charts.Panel{Y: charts.Axis{Label: "Equity's return in each period", Unit: charts.Percent}, Series: []charts.Series{in.equitySeries(times[1:])}}
	volatility := charts.Panel{Y: charts.Axis{Label: "Forecast volatility, yearly", Unit: charts.Percent}}
	weights := charts.Panel{Y: kit.WeightAxis()}
	funds := charts.Panel{Y: charts.Axis{Label: "Fund, in the money of the day", Unit: charts.Money}, Tall: true}
	for _, r := range in.records() {
		if r.ValueAtRisk != nil {
			volatility.Series = append(volatility.Series, r.series(charts.Step, starts, r.column(func(row core.LedgerRow) float64 { return format.Value(row.ForecastVolatility) })))
		}
		weights.Series = append(weights.Series, r.series(charts.Step, starts, r.Weights))
		funds.Series = append(funds.Series, r.series(charts.Line, times, append(r.column(func(row core.LedgerRow) float64 { return row.Opening }), r.FinalFund)))
	}
	note := "Drag the ends of the bar to zoom."
	// Every strategy that has a target has the same one.
	if at := slices.IndexFunc(in.records(), func(r record) bool { return r.Target != nil }); at >= 0 {
		r := in.records()[at]
		funds.Marks = []charts.Mark{{Label: "Target", At: *r.Target, Level: true}}
		funds.Series = append(funds.Series, charts.Series{Name: "Threshold", Color: view.Ink, Style: charts.Dashed, X: times,
			Y: append(r.column(func(row core.LedgerRow) float64 { return format.Value(row.Threshold) }), *r.Target)})
		note = "From the threshold, cash alone would reach the target, if the cash rate at the last refit lasted. " + note
	}
	panels := slices.DeleteFunc([]charts.Panel{funds, weights, volatility, returns}, func(p charts.Panel) bool { return p.Series == nil })
	return []view.Block{charts.Linked{Title: "The fund, the weights and the market", Note: note, X: axis, Panels: panels}.Chart()}, nil
}

func (in *inputs) drawdowns(run *page.Run) ([]view.Block, error) {
	f := run.Format
	axis, times := in.timeline()
	chart := charts.Lines{Title: "The fall from the last peak", X: axis, Y: charts.Axis{Label: "Drawdown", Unit: charts.Percent},
		Note: "Measured on returns alone, so contributions do not hide a fall."}
	var tables view.Columns
	for _, r := range in.records() {
		chart.Series = append(chart.Series, r.series(charts.Line, times, append([]float64{0}, r.column(func(row core.LedgerRow) float64 { return -row.Drawdown })...)))
		table := view.Table{Title: "The worst falls: " + r.Name, Columns: []string{"Peak", "Trough", "Recovered", "Depth"}}
		for _, fall := range r.Drawdowns {
			recovery := "Not yet"
			if fall.Recovery != nil {
				recovery = in.when(*fall.Recovery)
			}
			table.Rows = append(table.Rows, view.Row{Label: in.when(fall.Peak), Cells: view.Cells(in.when(fall.Trough), recovery, f.Percent(fall.Depth, 1))})
		}
		if table.Rows == nil {
			table.Note = "It never fell."
		}
		tables = append(tables, table)
	}
	return []view.Block{chart.Chart(), tables}, nil
}

func (in *inputs) byYear(run *page.Run) ([]view.Block, error) {
	records := in.records()
	chart := charts.Bars{Title: "The return in each year", X: charts.Axis{Label: "Year"}, Y: charts.Axis{Label: "Return", Unit: charts.Percent}}
	table := view.Table{Title: "Returns by year", Columns: []string{"Year"}, Note: "Net of fees and costs. The best of each year is marked."}
	for _, r := range records {
		table.Columns = append(table.Columns, r.Name)
		chart.Series = append(chart.Series, r.series(charts.Bar, nil, charts.Column(r.ByYear, func(y core.YearReturn) float64 { return y.Return })))
	}
	for i, year := range records[0].ByYear {
		row := view.Row{Label: strconv.Itoa(year.Year)}
		if year.Partial {
			row.Label += " (part)"
		}
		returns := charts.Column(records, func(r record) float64 { return r.ByYear[i].Return })
		for _, value := range returns {
			row.Cells = append(row.Cells, view.Cell{Text: run.Format.Percent(value, 1), Marked: value >= slices.Max(returns)-1e-9})
		}
		table.Rows, chart.Categories = append(table.Rows, row), append(chart.Categories, row.Label)
	}
	return []view.Block{chart.Chart(), table}, nil
}

func noModels() []view.Block {
	return []view.Block{view.Notice{Level: view.Info, Text: "None of these strategies has a model of volatility. Add one, such as GJR."}}
}

func (in *inputs) refits(run *page.Run) (blocks []view.Block, _ error) {
	f := run.Format
	for _, r := range in.records() {
		if len(r.Refits) == 0 {
			continue
		}
		table := view.Table{Title: "The parameters at each refit: " + r.Name, Note: kit.ParameterNote,
			Columns: slices.Concat([]string{"Used from", "Fitted on"}, kit.ParameterColumns(), []string{"Persistence"})}
		for _, refit := range r.Refits {
			row := view.Row{Label: format.Month(refit.Date)}
			if refit.Date == "" {
				row.Label = in.when(refit.Period)
			}
			if fit := refit.Fit; fit != nil {
				first := func(lags []float64) float64 { return append(slices.Clip(lags), 0)[0] }
				p := fit.Params
				model := core.EquityModel{Model: fit.Model, Mu: p.Mu, Omega: p.Omega, Alpha: first(p.Alpha), Gamma: first(p.Gamma), Beta: first(p.Beta), Fit: fit}
				window := view.Cell{Text: f.Count(fit.N) + " returns"}
				if fit.FirstDate != "" {
					window.Note = format.Month(fit.FirstDate) + " to " + format.Month(fit.LastDate)
				}
				row.Cells = slices.Concat([]view.Cell{window}, kit.ParameterCells(f, model), view.Cells(f.Number(fit.Persistence, 2)))
				for _, warning := range kit.SeriousWarnings(fit.Warnings) {
					if lacks := func(other core.Refit) bool { return other.Fit != nil && !slices.Contains(other.Fit.Warnings, warning) }; slices.ContainsFunc(r.Refits, lacks) {
						table.Note += fmt.Sprintf(" %s: %s", row.Label, warning)
					} else if !strings.Contains(table.Note, warning) {
						table.Note += " " + warning
					}
				}
			} else {
				row.Cells = view.Cells(append([]string{"Failed"}, slices.Repeat([]string{format.Undefined}, len(table.Columns)-2)...)...)
				table.Note += fmt.Sprintf(" %s: %s", row.Label, refit.Failure)
			}
			table.Rows = append(table.Rows, row)
		}
		blocks = append(blocks, table)
	}
	if blocks == nil {
		return noModels(), nil
	}
	return blocks, nil
}

func (in *inputs) valueAtRisk(run *page.Run) ([]view.Block, error) {
	f := run.Format
	axis, times := in.timeline()
	ends, equity := times[1:], in.equitySeries(times[1:])
	chart := charts.Lines{Title: "Equity's return against each model's 5% value at risk", X: axis, Y: charts.Axis{Label: "Return in a period", Unit: charts.Percent},
		Note: "A dot marks a return below some model's line.", Series: []charts.Series{equity}}
	breaches := charts.Series{Name: "Breach", Color: view.Ink, Style: charts.Points}
	table := view.Table{Title: "Did the models know their risk?", Columns: []string{"Model", "Breaches", "Expected", "Their number (Kupiec)", "Their clustering (Christoffersen)", "Both"},
		Note: "Each test gives its p value over its statistic. One below 0.05, which is marked, speaks against the model. With so few breaches the tests are weak."}
	test := func(statistic, p float64) view.Cell {
		cell := view.Cell{Text: f.Number(p, 3), Note: f.Number(statistic, 2), Marked: p < 0.05}
		if p < 0.001 {
			cell.Text = "<" + f.Number(0.001, 3)
		}
		return cell
	}
	for _, r := range in.records() {
		v := r.ValueAtRisk
		if v == nil {
			continue
		}
		table.Rows = append(table.Rows, r.row(view.Cell{Text: f.Count(v.Breaches)}, view.Cell{Text: f.Number(v.Expected, 1)},
			test(v.Kupiec, v.KupiecP), test(v.Independence, v.IndependenceP), test(v.Coverage, v.CoverageP)))
		chart.Series = append(chart.Series, r.series(charts.Line, ends, r.column(func(row core.LedgerRow) float64 { return math.Max(format.Value(row.ReturnAtRisk), -1) })))
		for k, row := range r.Ledger {
			if row.Breach && !slices.Contains(breaches.X, ends[k]) {
				breaches.X, breaches.Y = append(breaches.X, ends[k]), append(breaches.Y, equity.Y[k])
			}
		}
	}
	if table.Rows == nil {
		return noModels(), nil
	}
	chart.Series = append(chart.Series, breaches)
	return []view.Block{table, chart.Chart()}, nil
}
