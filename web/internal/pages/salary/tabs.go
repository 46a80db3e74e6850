package salary

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) yearlySeries(name string, color view.Color, style charts.Style, pick func(core.SalaryYear) float64) charts.Series {
	return charts.Series{
		Name:  name,
		Color: color,
		Style: style,
		X:     charts.Column(in.result.Years, func(y core.SalaryYear) float64 { return float64(y.Year) }),
		Y:     charts.Column(in.result.Years, pick),
	}
}

func (in *inputs) ruleWeights(name string) charts.Series {
	return in.yearlySeries(name, kit.StrategyColor("salary"), charts.Line, func(y core.SalaryYear) float64 {
		return format.Value(y.Weight)
	})
}

// withoutExtremeStart draws a chart of weights. If the first year's weight is so large that it would flatten the rest,
// it leaves that year out and says so.
func (in *inputs) withoutExtremeStart(f format.Style, chart charts.Lines) view.Chart {
	first, second := format.Value(in.result.Years[0].Weight), format.Value(in.result.Years[1].Weight)
	if first/second > 5 && len(in.result.Years) > 2 {
		chart.Note += fmt.Sprintf(" Today's %s is left out, since the fund is almost empty.", f.Percent(first, 0))
		for i := range chart.Series {
			chart.Series[i].X, chart.Series[i].Y = chart.Series[i].X[1:], chart.Series[i].Y[1:]
		}
	}
	return chart.Chart()
}

func (in *inputs) weightsTab(run *page.Run) ([]view.Block, error) {
	type year = core.SalaryYear
	f, r := run.Format, in.result
	weightParts := charts.Lines{
		Title: "The weights, along the expected fund",
		X:     kit.YearsAxis(),
		Y:     kit.ShareOfFundAxis(),
		Note: "Equity is the sum of two parts. The Merton part is a fixed share of the fund and future " +
			"contributions together. " +
			"The salary hedge takes off the equity risk in those contributions. Cash below zero is borrowing.",
		Series: []charts.Series{
			in.ruleWeights("Equity"),
			in.yearlySeries("Merton part", kit.StrategyColor("merton"), charts.Dashed, func(y year) float64 {
				return format.Value(y.MertonWeight)
			}),
			in.yearlySeries("Salary hedge", view.Amber, charts.Dashed, func(y year) float64 {
				return format.Value(y.HedgeWeight)
			}),
			in.yearlySeries("Cash", view.Grey, charts.Line, func(y year) float64 { return format.Value(y.CashWeight) }),
		},
	}
	contributions := charts.Lines{
		Title: "The value of the contributions still to come",
		X:     kit.YearsAxis(),
		Y:     charts.Axis{Label: "Value, future money", Unit: charts.Money},
		Note:  "At the expected salary.",
		Series: []charts.Series{
			in.yearlySeries("Future contributions", view.Green, charts.Area, func(y year) float64 {
				return y.FutureContributions
			}),
		},
	}
	blocks := []view.Block{
		view.Columns{in.withoutExtremeStart(f, weightParts), contributions.Chart()},
		kit.SimulationCheckTable(f, "The simulation follows the rule step by step on "+f.Count(r.Simulated.Paths)+" paths.",
			kit.SimulationCheck{
				Label:          "Expected fund",
				Formula:        r.ExpectedFund,
				Simulated:      r.Simulated.Mean,
				SimulatedError: r.Simulated.MeanSE,
			}),
	}
	if run.Form.Matches(paperPreset(), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			kit.PaperRow{
				Figure:  "Future contributions",
				Here:    f.Money(r.FutureContributions),
				Printed: f.Money(49890),
				Why:     "The paper integrates exp(αs + βs²), where the salary's drift gives βs²/2.",
			},
			kit.PaperRow{
				Figure:  "Equity at retirement",
				Here:    f.Percent(r.FinalWeight, 0),
				Printed: f.Percent(1.92, 0),
				Why:     "They agree.",
			},
			kit.PaperRow{
				Figure:  "Expected fund",
				Here:    f.Money(r.ExpectedFund),
				Printed: f.Money(6078720),
				Why:     "Its equations 20 to 22 have a stray σ, and do not follow from its own rule.",
			},
		))
	}
	return blocks, nil
}

func (in *inputs) fundFan() []charts.Series {
	var funds []core.Spread
	for _, year := range in.result.Years {
		funds = append(funds, year.Fund)
	}
	return charts.Fan(kit.StrategyColor("salary"), charts.Steps(0, float64(in.request.Years), len(funds)), funds)
}

func (in *inputs) wealthTab(run *page.Run) ([]view.Block, error) {
	expected := in.yearlySeries("Expected", view.Ink, charts.Dashed, func(y core.SalaryYear) float64 { return y.Fund.Mean })
	fan := charts.Lines{
		Title:  "The fund under the rule",
		X:      kit.YearsAxis(),
		Y:      kit.FundAxis(),
		Series: append(in.fundFan(), expected),
	}
	expected.Name = "With contributions"
	expected.Color = kit.StrategyColor("salary")
	expected.Style = charts.Line
	withoutContributions := in.yearlySeries(
		"With none",
		kit.StrategyColor("merton"),
		charts.Line,
		func(y core.SalaryYear) float64 { return y.WithoutContributions },
	)
	compared := charts.Lines{
		Title:  "The expected fund, with contributions and without",
		X:      kit.YearsAxis(),
		Y:      kit.FundAxis(),
		Series: []charts.Series{expected, withoutContributions},
		Note: fmt.Sprintf(
			"With none, the rule is Merton's: %s in equity throughout, for an expected %s.",
			run.Format.Percent(in.result.FinalWeight, 0),
			run.Format.Money(withoutContributions.Y[len(withoutContributions.Y)-1]),
		),
	}
	return []view.Block{view.Columns{fan.Chart(), compared.Chart()}}, nil
}

func (in *inputs) withoutBorrowingTab(run *page.Run) ([]view.Block, error) {
	f, r, limited := run.Format, in.result, in.result.NoBorrowing
	if limited == nil {
		return []view.Block{
			view.Notice{Level: view.Info, Text: "These figures are too extreme to solve without borrowing."},
		}, nil
	}
	const ruleName, limitedName = "The rule", "Held to 0–100%"
	color, s, last := kit.StrategyColor("utility"), limited.Simulated, r.Years[len(r.Years)-1].Fund
	table := view.Table{
		Title:   "The final fund, with borrowing and without",
		Columns: []string{"Strategy", "Equity today", "Poor (5%)", "Median", "Mean", "Good (95%)", "Certainty equivalent"},
		Note: "The limited strategy is solved for the same risk aversion, and rebalances quarterly. " +
			"The certainty equivalent is the certain amount that is as good.",
		Rows: []view.Row{
			{Label: ruleName, Color: kit.StrategyColor("salary"), Cells: view.Cells(f.Percent(format.Value(r.InitialWeight), 0),
				f.Money(last.P5), f.Money(last.P50), f.Money(last.Mean), f.Money(last.P95), f.Money(r.CertaintyEquivalent))},
			{Label: limitedName, Color: color, Cells: append(slices.Delete(kit.OutcomeCells(f, *limited), 1, 2),
				kit.EstimateCell(f, format.Value(s.CertaintyEquivalent), format.Value(s.CertaintyEquivalentSE)))},
		},
	}
	years, funds, spreads := kit.SplitFan(limited.Fan)
	weights := charts.Lines{
		Title: "The share in equity",
		X:     kit.YearsAxis(),
		Y:     kit.WeightAxis(),
		Note:  "The rule along its expected fund, and the limited strategy on average.",
		Series: []charts.Series{
			in.ruleWeights(ruleName),
			{Name: limitedName, Color: color, X: years[:len(spreads)], Y: kit.Means(spreads)},
		},
	}
	median := in.yearlySeries(
		"The rule's median",
		kit.StrategyColor("salary"),
		charts.Dashed,
		func(y core.SalaryYear) float64 { return y.Fund.P50 },
	)
	fan := charts.Lines{
		Title:  "The fund without borrowing",
		X:      kit.YearsAxis(),
		Y:      kit.FundAxis(),
		Series: append(charts.Fan(color, years, funds), median),
	}
	return []view.Block{table, view.Columns{in.withoutExtremeStart(f, weights), fan.Chart()}}, nil
}

func (in *inputs) ruleTab(*page.Run) ([]view.Block, error) {
	return []view.Block{kit.SurfaceChart(in.result.Surface, charts.Surface{
		Title: "The rule's share in equity, by year and fund",
		X:     kit.YearsAxis(),
		Y:     kit.FundAxis(),
		Z:     kit.WeightAxis(),
		Note:  "At the expected salary. Above 100%, the rule borrows.",
	})}, nil
}
