package backtest

import (
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

// measures adds those of the plan's money to the ones that a portfolio has too.
func (in *inputs) measures(c tearsheet.Comparison) []tearsheet.Measure {
	measure := func(label string, unit charts.Unit, pick func(strategyResult) *float64, definition string) tearsheet.Measure {
		values := charts.Column(in.strategyResults(), func(r strategyResult) float64 { return format.Value(pick(r)) })
		return tearsheet.Measure{Label: label, Unit: unit, Best: tearsheet.Highest, Values: values, Definition: definition}
	}
	nominal := []tearsheet.Measure{
		measure("Final fund", charts.Money, func(r strategyResult) *float64 { return &r.FinalFund }, "The last Closing"),
		measure("Money-weighted return", charts.Percent, func(r strategyResult) *float64 { return r.MoneyWeightedReturn },
			"The yearly rate at which the first Opening and the Payments grow to the final fund"),
	}
	var finest, afterInflation []tearsheet.Measure
	if frequency := in.result.FinestFrequency; frequency != "" {
		finest = append(finest, measure("Maximum drawdown, on "+frequency+" values", charts.Percent,
			func(r strategyResult) *float64 { return r.FinestMaxDrawdown },
			"The same at every date of equity's file. Within a period equity drifts, and the rest and the fee accrue evenly"))
		finest[0].Best = tearsheet.Lowest
	}
	if in.pricesDataset != kit.NoDataset {
		afterInflation = []tearsheet.Measure{
			measure("Final fund after inflation", charts.Money, func(r strategyResult) *float64 { return r.RealFinalFund },
				"The last Closing / the last Price index"),
			measure("Return after inflation", charts.Percent, func(r strategyResult) *float64 { return r.RealReturn },
				"The money-weighted return, with each amount divided by its Price index"),
		}
	}
	return slices.Concat(nominal, c.OwnMeasures(finest...), afterInflation, c.BenchmarkMeasures())
}

func (in *inputs) tearSheet(c tearsheet.Comparison) view.Table {
	return c.Sheet(in.measures(c), "The money-weighted return allows for when each payment came, and the time-weighted one does not. "+
		"Turnover is the equity traded, as a share of the fund.")
}

func (in *inputs) tearSheetTab(run *page.Run) ([]view.Block, error) {
	c := in.comparison(run.Format)
	blocks := append([]view.Block{in.tearSheet(c)}, c.SharpeTables()...)
	if in.isThesis(run) {
		blocks = append(blocks, in.thesisTable(run.Format))
	}
	return blocks, nil
}

// thesisTable compares the returns with those that the thesis printed for the same run.
func (in *inputs) thesisTable(f format.Style) view.Table {
	printed := map[string]float64{"garch": 0.0331, "gjr": 0.0326, "egarch": 0.0327, "constant": 0.0314, "buy_and_hold": 0.0386}
	table := view.Table{
		Title:   "The money-weighted return beside the thesis's Table 3",
		Columns: []string{"Strategy", "Here", "As printed"},
		Note: "The thesis compounds log returns as if they were simple ones, and leaves out dividends. " +
			"Both lower its figures.",
	}
	for i, r := range in.strategyResults() {
		if printedReturn, found := printed[in.chosen()[i].key]; found {
			cells := view.Cells(f.Percent(format.Value(r.MoneyWeightedReturn), 2), f.Percent(printedReturn, 2))
			table.Rows = append(table.Rows, r.row(cells...))
		}
	}
	return table
}
