package backtest

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

func (in *inputs) comparison(f format.Style) tearsheet.Comparison {
	c := tearsheet.Comparison{Dates: []string{in.result.Start}, PerYear: in.result.PeriodsPerYear, Format: f}
	for _, period := range in.result.Periods {
		c.Dates = append(c.Dates, period.End)
	}
	for _, r := range in.strategyResults() {
		c.Funds = append(c.Funds, tearsheet.Fund{Name: r.Name, Color: r.color, TrackRecord: r.TrackRecord()})
	}
	return c
}

// fundLevels is the fund at the plan's start, and then at the end of each period.
func (r strategyResult) fundLevels() []float64 {
	return append(r.ledgerColumn(func(row core.LedgerRow) float64 { return row.Opening }), r.FinalFund)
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
	axis, times := in.comparison(run.Format).Timeline()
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
		funds.Series = append(funds.Series, r.series(charts.Line, times, r.fundLevels()))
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
	c := in.comparison(run.Format)
	chart := c.Drawdowns()
	if in.result.FinestFrequency != "" {
		chart.Note += " Falls in between can be deeper: the tear sheet also has the worst on " + in.result.FinestFrequency + " values."
	}
	return []view.Block{chart.Chart(), c.DrawdownTables()}, nil
}

func (in *inputs) yearsTab(run *page.Run) ([]view.Block, error) {
	c := in.comparison(run.Format)
	return slices.Concat(
		[]view.Block{c.YearBars()},
		c.CrisisTables(),
		c.MonthTables(c.Funds[in.featured()]),
		[]view.Block{c.YearTable()},
	), nil
}

func (in *inputs) rollingTab(run *page.Run) ([]view.Block, error) {
	return in.comparison(run.Format).RollingBlocks(), nil
}
