package backtest

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// measure is a line of the tear sheet, on the page and in the workbook.
type measure struct {
	label string
	unit  charts.Unit
	// lowIsBest picks the figure to mark.
	lowIsBest bool
	of        func(record) float64
	// definition is in the terms of the workbook's ledger.
	definition string
}

func (in *inputs) measures() []measure {
	value := format.Value
	measures := []measure{
		{label: "Final fund", unit: charts.Money, lowIsBest: false, of: func(r record) float64 { return r.FinalFund }, definition: "The last Closing"},
		{label: "Money-weighted return", unit: charts.Percent, lowIsBest: false, of: func(r record) float64 { return value(r.MoneyWeightedReturn) },
			definition: "The yearly rate at which the first Opening and the Payments grow to the final fund"},
		{label: "Time-weighted return", unit: charts.Percent, lowIsBest: false, of: func(r record) float64 { return r.TimeWeightedReturn },
			definition: "PRODUCT(1 + Return) ^ (P / n) − 1, with n periods and P of them a year"},
		{label: "Volatility", unit: charts.Percent, lowIsBest: true, of: func(r record) float64 { return value(r.Volatility) }, definition: "STDEV.S(Return) × √P"},
		{label: "Sharpe ratio", unit: charts.Number, lowIsBest: false, of: func(r record) float64 { return value(r.Sharpe) }, definition: "AVERAGE(x) / STDEV.S(x) × √P, with x = Return − Cash return"},
		{label: "Sortino ratio", unit: charts.Number, lowIsBest: false, of: func(r record) float64 { return value(r.Sortino) }, definition: "AVERAGE(x) / √AVERAGE(MIN(x, 0)²) × √P"},
		{label: "Maximum drawdown", unit: charts.Percent, lowIsBest: true, of: func(r record) float64 { return r.MaxDrawdown }, definition: "The largest fall of the running PRODUCT(1 + Return), which opens at 1"},
		{label: "Calmar ratio", unit: charts.Number, lowIsBest: false, of: func(r record) float64 { return value(r.Calmar) }, definition: "Time-weighted return / maximum drawdown"},
		{label: "Turnover a year", unit: charts.Percent, lowIsBest: true, of: func(r record) float64 { return r.Turnover }, definition: "SUM(Traded) / years"},
	}
	if in.prices == kit.NoDataset {
		return measures
	}
	return append(measures,
		measure{label: "Final fund after inflation", unit: charts.Money, lowIsBest: false, of: func(r record) float64 { return value(r.RealFinalFund) }, definition: "The last Closing / the last Price index"},
		measure{label: "Return after inflation", unit: charts.Percent, lowIsBest: false, of: func(r record) float64 { return value(r.RealReturn) },
			definition: "The money-weighted return, with each amount divided by its Price index"},
	)
}

func (m measure) write(f format.Style, value float64) string {
	switch m.unit {
	case charts.Money:
		return f.Money(value)
	case charts.Percent:
		return f.Percent(value, 2)
	}
	return f.Number(value, 2)
}

func (in *inputs) tearSheet(run *page.Run) ([]view.Block, error) {
	f, records := run.Format, in.records()
	sheet := view.Table{Title: "Tear sheet", Columns: []string{"Measure"},
		Note: "Returns are yearly and net of fees and costs. The money-weighted one counts when each payment came, and the time-weighted one does not. " +
			"Sharpe's ratio is the return above cash for each unit of volatility, and Sortino's counts only the swings below cash. " +
			"A drawdown is a fall from a peak, and Calmar's ratio is the return divided by the worst. Turnover is the share of the fund traded. " +
			"The best of each line is marked, and the workbook has the formulas."}
	for _, r := range records {
		sheet.Columns = append(sheet.Columns, r.Name)
	}
	for _, m := range in.measures() {
		row, values := view.Row{Label: m.label}, charts.Column(records, m.of)
		for _, value := range values {
			beaten := slices.ContainsFunc(values, func(other float64) bool {
				return (other < value && m.lowIsBest || other > value && !m.lowIsBest) && m.write(f, other) != m.write(f, value)
			})
			row.Cells = append(row.Cells, view.Cell{Text: m.write(f, value), Marked: !beaten && !math.IsNaN(value)})
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	blocks := []view.Block{sheet}
	if len(records) > 1 {
		blocks = append(blocks, sharpeTable(f, records))
	}
	if in.isThesis(run) {
		blocks = append(blocks, in.thesisTable(f))
	}
	return blocks, nil
}

func sharpeTable(f format.Style, records []record) view.Table {
	table := view.Table{Title: fmt.Sprintf("Is the Sharpe ratio really different from that of “%s”?", records[len(records)-1].Name),
		Columns: []string{"Strategy", "Difference", "95% interval", "Verdict"}, Note: "From a block bootstrap of the two strategies' returns together."}
	for _, r := range records[:len(records)-1] {
		cells := view.Cells(format.Undefined, format.Undefined, "Cannot be told")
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

func (in *inputs) thesisTable(f format.Style) view.Table {
	printed := map[string]float64{"garch": 0.0331, "gjr": 0.0326, "egarch": 0.0327, "constant": 0.0314, "buy_and_hold": 0.0386}
	table := view.Table{Title: "The money-weighted return beside the thesis's Table 3", Columns: []string{"Strategy", "Here", "As printed"},
		Note: "The thesis compounds log returns as if they were simple ones, and leaves out dividends. Both lower its figures."}
	for i, r := range in.records() {
		if theirs, found := printed[in.keys()[i]]; found {
			table.Rows = append(table.Rows, r.row(view.Cells(f.Percent(format.Value(r.MoneyWeightedReturn), 2), f.Percent(theirs, 2))...))
		}
	}
	return table
}

func (in *inputs) cohorts(run *page.Run) ([]view.Block, error) {
	f, records := run.Format, in.records()
	all := records[0].Cohorts
	money, x := "in the money of the day", charts.Axis{Label: "Start year", Unit: charts.Year}
	if all.Real {
		money = "after inflation"
	}
	fund := func(c core.Cohort) float64 {
		if all.Real {
			return format.Value(c.RealFinalFund)
		}
		return c.FinalFund
	}
	startYear := func(c core.Cohort) float64 {
		year := c.Period / in.result.PeriodsPerYear // for a history without dates
		_, _ = fmt.Sscanf(c.Start, "%d-", &year)
		return float64(year)
	}
	starts := charts.Column(all.Cohorts, startYear)
	funds := charts.Lines{Title: "The final fund from each start year", X: x, Y: charts.Axis{Label: "Final fund, " + money, Unit: charts.Money}}
	falls := charts.Lines{Title: "The worst fall from each start year", X: x, Y: charts.Axis{Label: "Maximum drawdown", Unit: charts.Percent}}
	table := view.Table{Title: "The final fund over all start years, " + money,
		Columns: []string{"Strategy", "Worst", "Poor (5%)", "Lower quarter", "Median", "Upper quarter", "Good (95%)", "Beats the benchmark"}}
	if all.Real {
		table.Note = "Each cohort's fund is in the money of its own start."
	}
	for _, r := range records {
		c := r.Cohorts
		funds.Series = append(funds.Series, r.series(charts.Line, starts, charts.Column(c.Cohorts, fund)))
		falls.Series = append(falls.Series, r.series(charts.Line, starts, charts.Column(c.Cohorts, func(c core.Cohort) float64 { return c.MaxDrawdown })))
		worst := view.Cell{Text: f.Money(fund(c.Worst)), Note: fmt.Sprintf("from %.0f", startYear(c.Worst))}
		table.Rows = append(table.Rows, r.row(append([]view.Cell{worst}, view.Cells(f.Money(c.Fund.P5), f.Money(c.Fund.P25), f.Money(c.Fund.P50),
			f.Money(c.Fund.P75), f.Money(c.Fund.P95), f.Percent(format.Value(c.BeatsBenchmark), 0))...)...))
	}
	if slices.ContainsFunc(records, func(r record) bool { return r.Target != nil }) {
		table.Note += " A steered strategy gives up what lies beyond its target, which is in the money of the day:" +
			" in years when cash paid more than the target return, it held no equity."
	}
	years := in.base.Plan.Years
	overlap := view.Notice{Level: view.Info, Text: fmt.Sprintf(
		"The plan is run from each start year, %.0f to %.0f. Cohorts overlap, so they are not independent trials: of the %d, only %d would fit end to end.",
		starts[0], starts[len(starts)-1], len(starts), (int(starts[len(starts)-1]-starts[0])+years)/years)}
	return []view.Block{overlap, table, view.Columns{funds.Chart(), falls.Chart()}}, nil
}
