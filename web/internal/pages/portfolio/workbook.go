package portfolio

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (in *inputs) writeWorkbook(run *page.Run, w io.Writer) error {
	if err := in.runStudy(run, true); err != nil {
		return err
	}
	sheets := []report.Sheet{in.inputSheet(run), in.returnSheet(), in.assetSheet(), in.weightSheet()}
	if in.result.Resampled != nil {
		sheets = append(sheets, in.resampledSheet())
	}
	if in.walks {
		c := in.comparison(run)
		sheets = append(sheets, c.WorkbookSheet(measuresOf(c)))
		for _, s := range in.result.Strategies {
			sheets = append(sheets, in.walkSheet(s))
		}
	}
	return report.WriteWorkbook(w, sheets)
}

func (in *inputs) inputSheet(run *page.Run) report.Sheet {
	sheet := report.Sheet{Name: "Inputs", Headings: []string{"Input", "Value", "Unit"}, Rows: kit.InputRows(run)}
	add := func(label string, cell report.Cell) {
		sheet.Rows = append(sheet.Rows, []report.Cell{report.Text(label), cell})
	}
	add("Periods a year, P", report.Number(float64(in.result.PeriodsPerYear)))
	add("Cash a year, P × AVERAGE(Cash return)", report.Percent(in.result.CashReturn))
	if in.result.Shrinkage != nil {
		add("Shrinkage", report.Percent(*in.result.Shrinkage))
	}
	for _, definition := range [][2]string{
		{"An asset's expected return", "P × AVERAGE of its returns, unless one is typed"},
		{"An asset's volatility", "√P × STDEV.S of its returns with the sample covariance, unless one is typed"},
		{"Covariance", "Correlation × the two volatilities, from the sheet Assets"},
		{"A portfolio's expected return", "SUMPRODUCT(weights, expected returns)"},
		{"A portfolio's volatility", "√(weights′ × covariance × weights)"},
		{"A portfolio's Sharpe ratio", "(Expected return − Cash a year) / Volatility"},
		{"Risk share", "Weight × (covariance × weights) / Volatility²"},
		{"CVaR", "The mean loss of SUMPRODUCT(weights, returns) in the worst 5% of periods; the period on the edge counts in part"},
		{"Weights in a walk", "Those in the row, at a rebalancing. Otherwise the last period's × (1 + asset's return) / (1 + Gross)"},
		{"Gross", "SUMPRODUCT(weights, the period's row of the sheet Returns)"},
		{"Traded", "SUM(ABS(new weights − drifted weights)), and 0 in the first period"},
		{"Return", "(1 − Trading cost × Traded) × (1 + Gross) − 1"},
		{"Risk share in a walk", "As above, with the covariance of the window before the last rebalancing"},
		{"Returns with hindsight", "The same walk, with the strategy's weights from the sheet Weights at every rebalancing"},
	} {
		add(definition[0], report.Text(definition[1]))
	}
	for _, name := range slices.Compact(in.datasets()) {
		if dataset := run.Dataset(name); dataset.Source != "" {
			add("Source of "+dataset.Title, report.Text(dataset.Source))
		}
	}
	for _, warning := range in.result.Warnings {
		add("Warning", report.Text(warning))
	}
	for _, s := range in.result.Strategies {
		for _, note := range s.Notes {
			add("Note on "+s.Name, report.Text(note))
		}
	}
	return sheet
}

// withAssetNames returns some headings, and then one for each asset.
func (in *inputs) withAssetNames(headings ...string) []string {
	for _, asset := range in.result.Assets {
		headings = append(headings, asset.Name)
	}
	return headings
}

func appendCells(row []report.Cell, cellOf func(float64) report.Cell, values ...float64) []report.Cell {
	for _, value := range values {
		row = append(row, cellOf(value))
	}
	return row
}

func periodCells(period core.PortfolioPeriod) []report.Cell {
	return []report.Cell{report.Date(period.Start), report.Date(period.End), report.Percent(period.Cash)}
}

func (in *inputs) returnSheet() report.Sheet {
	sheet := report.Sheet{Name: "Returns", Headings: in.withAssetNames("Start", "End", "Cash return")}
	for k, period := range in.result.Periods {
		row := periodCells(period)
		for _, asset := range in.result.Assets {
			row = append(row, report.Percent(asset.Returns[k]))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

func (in *inputs) assetSheet() report.Sheet {
	sheet := report.Sheet{Name: "Assets", Headings: []string{"Asset", "Expected return", "Volatility", "Least", "Most"}}
	for i, a := range in.result.Assets {
		row := appendCells([]report.Cell{report.Text(a.Name)}, report.Percent, a.ExpectedReturn, a.Volatility, a.MinWeight, a.MaxWeight)
		sheet.Headings = append(sheet.Headings, "Correlation with "+a.Name)
		sheet.Rows = append(sheet.Rows, appendCells(row, report.Number, in.result.Correlation[i]...))
	}
	return sheet
}

func (in *inputs) weightSheet() report.Sheet {
	sheet := report.Sheet{
		Name:     "Weights",
		Headings: in.withAssetNames("Portfolio", "Expected return", "Volatility", "Sharpe ratio", "CVaR"),
	}
	add := func(name string, mean, volatility float64, sharpe, cvar *float64, weights []float64) {
		sheet.Rows = append(sheet.Rows, appendCells([]report.Cell{
			report.Text(name), report.Percent(mean), report.Percent(volatility), report.Number(format.Value(sharpe)),
			report.Percent(format.Value(cvar)),
		}, report.Percent, weights...))
	}
	for _, s := range in.result.Strategies {
		add(s.Name, s.ExpectedReturn, s.Volatility, s.Sharpe, s.CVaR, s.Weights)
	}
	for _, point := range in.result.Frontier {
		add("Frontier", point.ExpectedReturn, point.Volatility, nil, nil, point.Weights)
	}
	return sheet
}

func (in *inputs) resampledSheet() report.Sheet {
	sheet := report.Sheet{Name: "Resampled frontiers", Headings: []string{"Resample", "Expected return", "Volatility"}}
	for i, frontier := range in.result.Resampled {
		for k, mean := range frontier.ExpectedReturns {
			row := []report.Cell{report.Number(float64(i + 1))}
			sheet.Rows = append(sheet.Rows, appendCells(row, report.Percent, mean, frontier.Volatilities[k]))
		}
	}
	return sheet
}

// walkSheet has a row for each period, with weights in the rows that begin with a rebalancing.
func (in *inputs) walkSheet(s core.PortfolioStrategyResult) report.Sheet {
	sheet := report.Sheet{Name: s.Name, Headings: in.withAssetNames("Start", "End", "Cash return", "Return", "Traded")}
	for k, period := range in.walkedPeriods() {
		sheet.Rows = append(sheet.Rows, appendCells(periodCells(period), report.Percent, s.Backtest.Returns[k], 0))
	}
	for _, r := range s.Backtest.Rebalancings {
		row := sheet.Rows[r.Period]
		sheet.Rows[r.Period] = appendCells(append(row[:len(row)-1], report.Percent(r.Traded)), report.Percent, r.Weights...)
	}
	return sheet
}
