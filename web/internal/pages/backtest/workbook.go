package backtest

import (
	"io"

	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (in *inputs) writeWorkbook(run *page.Run, w io.Writer) error {
	if err := in.runBacktest(run, in.request()); err != nil {
		return err
	}
	c := in.comparison(run.Format)
	sheets := []report.Sheet{in.inputSheet(run), c.WorkbookSheet(in.measures(c))}
	for _, r := range in.strategyResults() {
		sheets = append(sheets, in.ledgerSheet(r))
	}
	return report.WriteWorkbook(w, sheets)
}

func (in *inputs) inputSheet(run *page.Run) report.Sheet {
	sheet := report.Sheet{Name: "Inputs", Headings: []string{"Input", "Value", "Unit"}}
	add := func(label string, cells ...report.Cell) {
		sheet.Rows = append(sheet.Rows, append([]report.Cell{report.Text(label)}, cells...))
	}
	sheet.Rows = kit.InputRows(run)
	add("Periods a year, P", report.Number(float64(in.result.PeriodsPerYear)))
	add("First day", report.Date(in.result.Start))
	add("Last day", report.Date(in.result.End))
	add("Source of the history", report.Text(run.Dataset(in.base.Series.Dataset).Source))
	add("Each ledger", report.Text("Closing = Opening − Trading cost + Growth − Fee + Payment"))
	rest := kit.Either(in.holdsBonds(), "Bond return", "Cash return")
	add("Growth", report.Text("(Opening − Trading cost) × ("+rest+" + Weight × (Equity return − "+rest+"))"))
	for _, warning := range in.result.Warnings {
		add("Warning", report.Text(warning))
	}
	return sheet
}

func (in *inputs) ledgerSheet(r strategyResult) report.Sheet {
	sheet := report.Sheet{Name: r.Name, Headings: []string{
		"Start", "End", "Equity return", "Cash return", "Opening", "Weight", "Traded", "Trading cost", "Growth",
		"Fee", "Payment", "Closing",
		"Return", "Drawdown", "Price index", "Forecast volatility", "Return at risk", "Threshold", "Bond return",
	}}
	money, percent, value := report.Money, report.Percent, format.Value
	for k, row := range r.Ledger {
		p := in.result.Periods[k]
		sheet.Rows = append(sheet.Rows, []report.Cell{
			report.Date(p.Start),
			report.Date(p.End),
			percent(p.Equity),
			percent(p.Cash),
			money(row.Opening),
			percent(row.Weight),
			percent(row.Traded),
			money(row.Cost),
			money(row.Growth),
			money(row.Fee),
			money(row.Payment),
			money(row.Closing),
			percent(row.Return),
			percent(row.Drawdown),
			report.Number(value(p.PriceIndex)),
			percent(value(row.ForecastVolatility)),
			percent(value(row.ReturnAtRisk)),
			money(value(row.Threshold)),
			percent(value(p.Bonds)),
		})
	}
	return sheet
}
