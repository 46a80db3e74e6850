package backtest

import (
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// dates returns the plan's start and then the end of each period, so period k runs from dates[k] to dates[k+1].
func (in *inputs) dates() []string {
	dates := []string{in.result.Start}
	for _, period := range in.result.Periods {
		dates = append(dates, period.End)
	}
	return dates
}

// timeline returns the time axis and the position of each of the dates on it. A history without dates counts years
// instead.
func (in *inputs) timeline() (charts.Axis, []float64) {
	if periods := len(in.result.Periods); in.result.Start == "" {
		years := charts.Steps(0, float64(periods/in.result.PeriodsPerYear), periods+1)
		return charts.Axis{Label: "Year of the plan", Unit: charts.Year}, years
	}
	return charts.Axis{Label: "Date", Unit: charts.Date}, charts.Dates(in.dates()...)
}

// dateLabel writes the date with the given index in dates.
func (in *inputs) dateLabel(index int) string {
	if in.result.Start == "" {
		return "period " + strconv.Itoa(index)
	}
	return format.Month(in.dates()[index])
}

func (r strategyResult) ledgerColumn(pick func(core.LedgerRow) float64) []float64 {
	return charts.Column(r.Ledger, pick)
}

func (in *inputs) equitySeries(ends []float64) charts.Series {
	return charts.Series{
		Name:  "Equity's return",
		Color: view.Ink,
		Style: charts.Thin,
		X:     ends,
		Y:     charts.Column(in.result.Periods, func(p core.BacktestPeriod) float64 { return p.Equity }),
	}
}

func (in *inputs) historyTab(run *page.Run) ([]view.Block, error) {
	axis, times := in.timeline()
	starts := times[:len(times)-1]
	returns := charts.Panel{
		Y:      charts.Axis{Label: "Equity's return in each period", Unit: charts.Percent},
		Series: []charts.Series{in.equitySeries(times[1:])},
	}
	volatility := charts.Panel{Y: charts.Axis{Label: "Forecast volatility, yearly", Unit: charts.Percent}}
	weights := charts.Panel{Y: kit.WeightAxis()}
	funds := charts.Panel{Y: charts.Axis{Label: "Fund, in the money of the day", Unit: charts.Money}, Tall: true}
	for _, r := range in.strategyResults() {
		if r.ValueAtRisk != nil {
			forecasts := r.ledgerColumn(func(row core.LedgerRow) float64 { return format.Value(row.ForecastVolatility) })
			volatility.Series = append(volatility.Series, r.series(charts.Step, starts, forecasts))
		}
		weights.Series = append(weights.Series, r.series(charts.Step, starts, r.Weights))
		openings := r.ledgerColumn(func(row core.LedgerRow) float64 { return row.Opening })
		funds.Series = append(funds.Series, r.series(charts.Line, times, append(openings, r.FinalFund)))
	}
	note := "Drag the ends of the bar to zoom."
	// Every strategy that has a target has the same one.
	if at := slices.IndexFunc(in.strategyResults(), func(r strategyResult) bool { return r.Target != nil }); at >= 0 {
		r := in.strategyResults()[at]
		funds.Marks = []charts.Mark{{Label: "Target", At: *r.Target, Horizontal: true}}
		funds.Series = append(funds.Series, charts.Series{
			Name:  "Threshold",
			Color: view.Ink,
			Style: charts.Dashed,
			X:     times,
			Y:     append(r.ledgerColumn(func(row core.LedgerRow) float64 { return format.Value(row.Threshold) }), *r.Target),
		})
		note = "From the threshold, " + in.defensive + " alone would reach the target, if the rate at the last refit lasted. " + note
	}
	panels := slices.DeleteFunc([]charts.Panel{funds, weights, volatility, returns}, func(p charts.Panel) bool {
		return p.Series == nil
	})
	return []view.Block{
		charts.Linked{Title: "The fund, the weights and the market", Note: note, X: axis, Panels: panels}.Chart(),
	}, nil
}

func (in *inputs) drawdownsTab(run *page.Run) ([]view.Block, error) {
	f := run.Format
	axis, times := in.timeline()
	chart := charts.Lines{
		Title: "The fall from the last peak",
		X:     axis,
		Y:     charts.Axis{Label: "Drawdown", Unit: charts.Percent},
		Note:  "Measured on returns alone, so contributions do not hide a fall.",
	}
	var tables view.Columns
	for _, r := range in.strategyResults() {
		falls := r.ledgerColumn(func(row core.LedgerRow) float64 { return -row.Drawdown })
		chart.Series = append(chart.Series, r.series(charts.Line, times, append([]float64{0}, falls...)))
		table := view.Table{Title: "The worst falls: " + r.Name, Columns: []string{"Peak", "Trough", "Recovered", "Depth"}}
		for _, fall := range r.Drawdowns {
			recovery := "Not yet"
			if fall.Recovery != nil {
				recovery = in.dateLabel(*fall.Recovery)
			}
			table.Rows = append(table.Rows, view.Row{
				Label: in.dateLabel(fall.Peak),
				Cells: view.Cells(in.dateLabel(fall.Trough), recovery, f.Percent(fall.Depth, 1)),
			})
		}
		if table.Rows == nil {
			table.Note = "It never fell."
		}
		tables = append(tables, table)
	}
	return []view.Block{chart.Chart(), tables}, nil
}

func (in *inputs) yearsTab(run *page.Run) ([]view.Block, error) {
	results := in.strategyResults()
	chart := charts.Bars{
		Title: "The return in each year",
		X:     charts.Axis{Label: "Year"},
		Y:     charts.Axis{Label: "Return", Unit: charts.Percent},
	}
	table := view.Table{
		Title:   "Returns by year",
		Columns: []string{"Year"},
		Note:    "Net of fees and costs. The best of each year is marked.",
	}
	for _, r := range results {
		table.Columns = append(table.Columns, r.Name)
		returns := charts.Column(r.ByYear, func(y core.YearReturn) float64 { return y.Return })
		chart.Series = append(chart.Series, r.series(charts.Bar, nil, returns))
	}
	for i, year := range results[0].ByYear {
		row := view.Row{Label: strconv.Itoa(year.Year)}
		if year.Partial {
			row.Label += " (part)"
		}
		returns := charts.Column(results, func(r strategyResult) float64 { return r.ByYear[i].Return })
		for _, value := range returns {
			row.Cells = append(row.Cells, view.Cell{
				Text:   run.Format.Percent(value, 1),
				Marked: value >= slices.Max(returns)-1e-9,
			})
		}
		table.Rows, chart.Categories = append(table.Rows, row), append(chart.Categories, row.Label)
	}
	return []view.Block{chart.Chart(), table}, nil
}
