package kit

import (
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// EstimateCell shows a simulated amount, with its standard error below it.
func EstimateCell(f format.Style, amount, standardError float64) view.Cell {
	cell := view.Cell{Text: f.MoneyWithin(amount, standardError)}
	if standardError > 1e-9*math.Abs(amount) {
		cell.Note = "± " + f.Significant(standardError, 2)
	}
	return cell
}

// PercentileCell is EstimateCell for a percentile. Percentiles are read from a histogram that is accurate to 0.1%,
// which puts a floor under their standard error.
func PercentileCell(f format.Style, amount, standardError float64) view.Cell {
	if standardError > 0 {
		standardError = max(standardError, math.Abs(amount)/2000)
	}
	return EstimateCell(f, amount, standardError)
}

// OutcomeColumns returns the headings for OutcomeCells, after the heading of the rows' labels.
func OutcomeColumns(label string) []string {
	return []string{label, "Equity today", "Worst 1%", "Poor (5%)", "Median", "Mean", "Good (95%)"}
}

// OutcomeCells returns a strategy's share in equity today, and the spread of its final fund.
func OutcomeCells(f format.Style, strategy core.StrategyResult) []view.Cell {
	s := strategy.Simulated
	return []view.Cell{
		{Text: f.Percent(strategy.Solved.InitialWeight, 0)}, PercentileCell(f, s.P1, s.P1SE), PercentileCell(f, s.P5, s.P5SE),
		PercentileCell(f, s.P50, s.P50SE), EstimateCell(f, s.Mean, s.MeanSE), PercentileCell(f, s.P95, s.P95SE),
	}
}
