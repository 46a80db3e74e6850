package backtest

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// measure is a row of the tear sheet, on the page and in the workbook.
type measure struct {
	label string
	unit  charts.Unit
	// lowIsBest says that the lowest value is highlighted instead of the highest.
	lowIsBest bool
	value     func(strategyResult) float64
	// definition explains the measure in terms of the columns of the workbook's ledger.
	definition string
}

func (in *inputs) measures() []measure {
	value := format.Value
	measures := []measure{
		{
			label:      "Final fund",
			unit:       charts.Money,
			value:      func(r strategyResult) float64 { return r.FinalFund },
			definition: "The last Closing",
		},
		{
			label:      "Money-weighted return",
			unit:       charts.Percent,
			value:      func(r strategyResult) float64 { return value(r.MoneyWeightedReturn) },
			definition: "The yearly rate at which the first Opening and the Payments grow to the final fund",
		},
		{
			label:      "Time-weighted return",
			unit:       charts.Percent,
			value:      func(r strategyResult) float64 { return r.TimeWeightedReturn },
			definition: "PRODUCT(1 + Return) ^ (P / n) − 1, with n periods and P of them a year",
		},
		{
			label:      "Volatility",
			unit:       charts.Percent,
			lowIsBest:  true,
			value:      func(r strategyResult) float64 { return value(r.Volatility) },
			definition: "STDEV.S(Return) × √P",
		},
		{
			label:      "Sharpe ratio",
			unit:       charts.Number,
			value:      func(r strategyResult) float64 { return value(r.Sharpe) },
			definition: "AVERAGE(x) / STDEV.S(x) × √P, with x = Return − Cash return",
		},
		{
			label:      "Sortino ratio",
			unit:       charts.Number,
			value:      func(r strategyResult) float64 { return value(r.Sortino) },
			definition: "AVERAGE(x) / √AVERAGE(MIN(x, 0)²) × √P",
		},
		{
			label:      "Maximum drawdown",
			unit:       charts.Percent,
			lowIsBest:  true,
			value:      func(r strategyResult) float64 { return r.MaxDrawdown },
			definition: "The largest fall of the running PRODUCT(1 + Return), which opens at 1",
		},
		{
			label:      "Calmar ratio",
			unit:       charts.Number,
			value:      func(r strategyResult) float64 { return value(r.Calmar) },
			definition: "Time-weighted return / maximum drawdown",
		},
		{
			label:      "Turnover a year",
			unit:       charts.Percent,
			lowIsBest:  true,
			value:      func(r strategyResult) float64 { return r.Turnover },
			definition: "SUM(Traded) / years",
		},
	}
	if in.pricesDataset == kit.NoDataset {
		return measures
	}
	return append(measures,
		measure{
			label:      "Final fund after inflation",
			unit:       charts.Money,
			value:      func(r strategyResult) float64 { return value(r.RealFinalFund) },
			definition: "The last Closing / the last Price index",
		},
		measure{
			label:      "Return after inflation",
			unit:       charts.Percent,
			value:      func(r strategyResult) float64 { return value(r.RealReturn) },
			definition: "The money-weighted return, with each amount divided by its Price index",
		},
	)
}

func (m measure) format(f format.Style, value float64) string {
	switch m.unit {
	case charts.Money:
		return f.Money(value)
	case charts.Percent:
		return f.Percent(value, 2)
	}
	return f.Number(value, 2)
}

func (in *inputs) tearSheetTab(run *page.Run) ([]view.Block, error) {
	f, results := run.Format, in.strategyResults()
	sheet := view.Table{
		Title:   "Tear sheet",
		Columns: []string{"Measure"},
		Note: "Returns are yearly and net of fees and costs. " +
			"The money-weighted return allows for when each payment came, and the time-weighted one does not. " +
			"The Sharpe ratio is the return above cash for each unit of volatility. " +
			"The Sortino ratio counts only the swings below cash. " +
			"A drawdown is a fall from a peak, and the Calmar ratio is the return divided by the worst one. " +
			"Turnover is the share of the fund traded. The best of each line is marked, and the workbook has the formulas.",
	}
	for _, r := range results {
		sheet.Columns = append(sheet.Columns, r.Name)
	}
	for _, m := range in.measures() {
		row, values := view.Row{Label: m.label}, charts.Column(results, m.value)
		for _, value := range values {
			beaten := slices.ContainsFunc(values, func(other float64) bool {
				// Values that are written the same count as a tie.
				isBetter := other < value && m.lowIsBest || other > value && !m.lowIsBest
				return isBetter && m.format(f, other) != m.format(f, value)
			})
			row.Cells = append(row.Cells, view.Cell{Text: m.format(f, value), Marked: !beaten && !math.IsNaN(value)})
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	blocks := []view.Block{sheet}
	if len(results) > 1 {
		blocks = append(blocks, sharpeTable(f, results))
	}
	if in.isThesis(run) {
		blocks = append(blocks, in.thesisTable(f))
	}
	return blocks, nil
}

func sharpeTable(f format.Style, results []strategyResult) view.Table {
	table := view.Table{
		Title:   fmt.Sprintf("Is the Sharpe ratio really different from that of “%s”?", results[len(results)-1].Name),
		Columns: []string{"Strategy", "Difference", "95% interval", "Verdict"},
		Note:    "From a block bootstrap of the two strategies' returns together.",
	}
	for _, r := range results[:len(results)-1] {
		cells := view.Cells(format.Undefined, format.Undefined, "Cannot be tested")
		if d := r.SharpeDifference; d != nil {
			verdict := "Could be chance"
			switch {
			case max(-d.Low, d.High) < 0.005:
				verdict = "The same"
			case d.Low > 0:
				verdict = "Higher"
			case d.High < 0:
				verdict = "Lower"
			}
			cells = view.Cells(f.Number(d.Estimate, 2), f.Number(d.Low, 2)+" to "+f.Number(d.High, 2), verdict)
		}
		table.Rows = append(table.Rows, r.row(cells...))
	}
	return table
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
