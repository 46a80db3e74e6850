package backtest

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func (in *inputs) cohortsTab(run *page.Run) ([]view.Block, error) {
	f, results := run.Format, in.strategyResults()
	firstStrategy := results[0].Cohorts
	money, x := "in the money of the day", charts.Axis{Label: "Start year", Unit: charts.Year}
	if firstStrategy.Real {
		money = "after inflation"
	}
	fund := func(c core.Cohort) float64 {
		if firstStrategy.Real {
			return format.Value(c.RealFinalFund)
		}
		return c.FinalFund
	}
	startYear := func(c core.Cohort) float64 {
		year := c.Period / in.result.PeriodsPerYear // for a history without dates
		_, _ = fmt.Sscanf(c.Start, "%d-", &year)
		return float64(year)
	}
	starts := charts.Column(firstStrategy.Cohorts, startYear)
	funds := charts.Lines{
		Title: "The final fund from each start year",
		X:     x,
		Y:     charts.Axis{Label: "Final fund, " + money, Unit: charts.Money},
	}
	falls := charts.Lines{
		Title: "The worst fall from each start year",
		X:     x,
		Y:     charts.Axis{Label: "Maximum drawdown", Unit: charts.Percent},
	}
	table := view.Table{
		Title: "The final fund over all start years, " + money,
		Columns: []string{
			"Strategy", "Worst", "Poor (5%)", "Lower quarter", "Median", "Upper quarter", "Good (95%)",
			"Beats the benchmark",
		},
	}
	if firstStrategy.Real {
		table.Note = "Each cohort's fund is in the money of its own start."
	}
	for _, r := range results {
		c := r.Cohorts
		funds.Series = append(funds.Series, r.series(charts.Line, starts, charts.Column(c.Cohorts, fund)))
		drawdowns := charts.Column(c.Cohorts, func(c core.Cohort) float64 { return c.MaxDrawdown })
		falls.Series = append(falls.Series, r.series(charts.Line, starts, drawdowns))
		worst := view.Cell{Text: f.Money(fund(c.Worst)), Note: fmt.Sprintf("from %.0f", startYear(c.Worst))}
		cells := []view.Cell{worst}
		for _, percentile := range []float64{c.Fund.P5, c.Fund.P25, c.Fund.P50, c.Fund.P75, c.Fund.P95} {
			cells = append(cells, view.Cell{Text: f.Money(percentile)})
		}
		cells = append(cells, view.Cell{Text: f.Percent(format.Value(c.BeatsBenchmark), 0)})
		table.Rows = append(table.Rows, r.row(cells...))
	}
	if slices.ContainsFunc(results, func(r strategyResult) bool { return r.Target != nil }) {
		table.Note += " A strategy that steers to a target gives up any gain beyond it, " +
			"and the target does not rise with prices." +
			" In years when cash paid more than the target return, it held no equity."
	}
	years := in.base.Plan.Years
	overlap := view.Notice{Level: view.Info, Text: fmt.Sprintf(
		"The plan is run from each start year, %.0f to %.0f. Cohorts overlap, so they are not independent trials: "+
			"of the %d, only %d would fit one after another without overlap.",
		starts[0], starts[len(starts)-1], len(starts), (int(starts[len(starts)-1]-starts[0])+years)/years)}
	return []view.Block{overlap, table, view.Columns{funds.Chart(), falls.Chart()}}, nil
}
