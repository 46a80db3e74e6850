// Package salary is the Salary page, on investing when contributions come from a risky salary (Nkeki and Nwozo 2012).
package salary

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path: "/salary", Title: "Salary", Group: page.Papers, Intro: "How to invest when future contributions are a risky asset too.",
		Form: (*inputs).form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "weights", Label: "Weights", View: (*inputs).weights},
			{Name: "wealth", Label: "Wealth", View: (*inputs).wealth},
			{Name: "limited", Label: "Without borrowing", View: (*inputs).withoutBorrowing},
			{Name: "surface", Label: "The rule", View: (*inputs).rule},
		},
		Study: func(in *inputs) (string, any) { return "salary", in.request },
	}
}

type inputs struct {
	request core.SalaryRequest
	result  *core.SalaryResult
}

func salaryPaper() forms.Preset {
	return forms.Preset{Label: "The paper's example", Texts: forms.Texts{
		"years": "20", "balance": "100", "salary": "50,000", "share": "7.5", "drift": "5", "slope": "0.01%", "swing": "23",
		"cash": "4", "return": "10", "volatility": "25", "aversion": "0.5",
	}}
}

func (in *inputs) form(page.Site) forms.Form {
	r := &in.request
	return forms.Form{Presets: []forms.Preset{{Label: "Mid-career"}, salaryPaper()}, Groups: []forms.Group{
		{Title: "Member", Fields: []forms.Field{
			kit.YearsField(&r.Years, "years", "25"), kit.BalanceField(&r.Balance, "balance", "60,000"),
			{Name: "salary", Label: "Yearly salary", Default: "60,000", Value: forms.Money(&r.Salary)},
			{Name: "share", Label: "Share paid in", Default: "10", Value: forms.Percent(&r.ContributionRate), Usual: forms.Range{0.01, 0.4}, Paths: []string{"contribution_rate"}},
			kit.RiskAversionField(&r.RiskAversion, "risk_aversion", "3"),
		}},
		{Title: "Salary", Fields: []forms.Field{
			{Name: "drift", Label: "Yearly growth", Default: "3", Value: forms.Percent(&r.SalaryDrift), Usual: forms.Range{0, 0.1}, Paths: []string{"salary_drift"}},
			{Name: "slope", Label: "Growth rises by", Default: "0", Value: forms.Percent(&r.SalaryDriftSlope), Paths: []string{"salary_drift_slope"},
				Hint: "What each year adds to the growth rate. Below zero, a career flattens out."},
			{Name: "swing", Label: "Salary volatility", Default: "3", Value: forms.Percent(&r.SalaryVolatility), Usual: forms.Range{0, 0.25}, Paths: []string{"salary_volatility"},
				Hint: "In this model the salary moves one for one with equity's shocks."},
		}},
		{Title: "Market", Fields: append(kit.EquityFields(&r.ExpectedReturn, &r.Volatility), kit.CashField(&r.RiskFree, "risk_free", "3"))},
		kit.SimulationGroup(&r.Paths, &r.Seed, "10,000"),
	}}
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	if in.result, err = core.Salary(run.Context, in.request, run.Env); err != nil {
		return nil, err
	}
	f, r := run.Format, in.result
	today := f.Money(r.InitialEquity)
	equity := view.Figure{Label: "Equity today", Value: today, Note: "From an empty fund"}
	if r.InitialWeight != nil {
		equity.Value, equity.Note = f.Percent(*r.InitialWeight, 0), today+" of "+f.Money(in.request.Balance)
		today = equity.Value + " of the fund"
	}
	blocks = []view.Block{
		view.Answer{
			Text:   fmt.Sprintf("The rule holds %s in equity today, and %s at retirement.", today, f.Percent(r.FinalWeight, 0)),
			Detail: "It counts future contributions as wealth, and takes off the equity risk that the salary already carries.",
		},
		view.Figures{
			{Label: "Future contributions", Value: f.Money(r.FutureContributions), Note: "Their value today"},
			equity,
			{Label: "Expected fund", Value: f.Money(r.ExpectedFund), Note: "In future money"},
			{Label: "Median fund", Value: f.Money(r.MedianFund), Note: "Half of all outcomes are higher"},
		},
	}
	if r.Borrows || r.SellsShort {
		text := "This rule borrows to buy equity, which few pension plans allow, and the fund can fall below zero on the way."
		if !r.Borrows {
			text = "This rule sells equity short to hedge the salary, which few pension plans allow."
		}
		notice := view.Notice{Level: view.Warning, Text: text}
		if limited := r.NoBorrowing; limited != nil {
			notice.Text += fmt.Sprintf(" Held between 0 and 100%%, the best strategy starts at %s and has a median fund of %s.",
				f.Percent(limited.Solved.InitialWeight, 0), kit.PercentileCell(f, limited.Simulated.P50, limited.Simulated.P50SE).Text)
		}
		blocks = append(blocks, notice)
	}
	return append(blocks, kit.Warnings(r.Warnings...)...), nil
}

func (in *inputs) series(name string, color view.Color, style charts.Style, pick func(core.SalaryYear) float64) charts.Series {
	return charts.Series{Name: name, Color: color, Style: style,
		X: charts.Column(in.result.Years, func(y core.SalaryYear) float64 { return float64(y.Year) }), Y: charts.Column(in.result.Years, pick)}
}

func (in *inputs) ruleWeights(name string) charts.Series {
	return in.series(name, charts.ColorOf("salary"), charts.Line, func(y core.SalaryYear) float64 { return format.Value(y.Weight) })
}

// readable leaves out an opening weight so large that it would flatten the rest, and says so.
func (in *inputs) readable(f format.Style, chart charts.Lines) view.Chart {
	first, second := format.Value(in.result.Years[0].Weight), format.Value(in.result.Years[1].Weight)
	if first/second > 5 && len(in.result.Years) > 2 {
		chart.Note += fmt.Sprintf(" Today's %s is left out, since the fund is almost empty.", f.Percent(first, 0))
		for i := range chart.Series {
			chart.Series[i].X, chart.Series[i].Y = chart.Series[i].X[1:], chart.Series[i].Y[1:]
		}
	}
	return chart.Chart()
}

func (in *inputs) weights(run *page.Run) ([]view.Block, error) {
	type year = core.SalaryYear
	f, r := run.Format, in.result
	split := charts.Lines{Title: "The weights, along the expected fund", X: kit.YearsAxis(), Y: kit.ShareOfFundAxis(),
		Note: "Equity is the sum of two parts. The Merton part is a fixed share of the fund and future contributions together. " +
			"The salary hedge takes off the equity risk in those contributions. Cash below zero is borrowing.",
		Series: []charts.Series{
			in.ruleWeights("Equity"),
			in.series("Merton part", charts.ColorOf("merton"), charts.Dashed, func(y year) float64 { return format.Value(y.MertonWeight) }),
			in.series("Salary hedge", view.Amber, charts.Dashed, func(y year) float64 { return format.Value(y.HedgeWeight) }),
			in.series("Cash", view.Grey, charts.Line, func(y year) float64 { return format.Value(y.CashWeight) }),
		}}
	capital := charts.Lines{Title: "The value of the contributions still to come", X: kit.YearsAxis(), Y: charts.Axis{Label: "Value, future money", Unit: charts.Money},
		Note:   "At the expected salary.",
		Series: []charts.Series{in.series("Future contributions", view.Green, charts.Area, func(y year) float64 { return y.FutureContributions })}}
	blocks := []view.Block{
		view.Columns{in.readable(f, split), capital.Chart()},
		kit.SimulationCheckTable(f, "The simulation follows the rule step by step on "+f.Count(r.Simulated.Paths)+" paths.",
			kit.SimulationCheck{Label: "Expected fund", Formula: r.ExpectedFund, Simulated: r.Simulated.Mean, SimulatedError: r.Simulated.MeanSE}),
	}
	if run.Form.Matches(salaryPaper(), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			[4]string{"Future contributions", f.Money(r.FutureContributions), f.Money(49890), "The paper integrates exp(αs + βs²), where the salary's drift gives βs²/2."},
			[4]string{"Equity at retirement", f.Percent(r.FinalWeight, 0), f.Percent(1.92, 0), "They agree."},
			[4]string{"Expected fund", f.Money(r.ExpectedFund), f.Money(6078720), "Its equations 20 to 22 have a stray σ, and do not follow from its own rule."},
		))
	}
	return blocks, nil
}

func (in *inputs) fan() []charts.Series {
	var funds []core.Spread
	for _, year := range in.result.Years {
		funds = append(funds, year.Fund)
	}
	return charts.Fan(charts.ColorOf("salary"), charts.Steps(0, float64(in.request.Years), len(funds)), funds)
}

func (in *inputs) wealth(run *page.Run) ([]view.Block, error) {
	expected := in.series("Expected", view.Ink, charts.Dashed, func(y core.SalaryYear) float64 { return y.Fund.Mean })
	fan := charts.Lines{Title: "The fund under the rule", X: kit.YearsAxis(), Y: kit.FundAxis(), Series: append(in.fan(), expected)}
	expected.Name, expected.Color, expected.Style = "With contributions", charts.ColorOf("salary"), charts.Line
	unpaid := in.series("With none", charts.ColorOf("merton"), charts.Line, func(y core.SalaryYear) float64 { return y.WithoutContributions })
	compared := charts.Lines{Title: "The expected fund, with contributions and without", X: kit.YearsAxis(), Y: kit.FundAxis(), Series: []charts.Series{expected, unpaid},
		Note: fmt.Sprintf("With none, the rule is Merton's: %s in equity throughout, for an expected %s.",
			run.Format.Percent(in.result.FinalWeight, 0), run.Format.Money(unpaid.Y[len(unpaid.Y)-1]))}
	return []view.Block{view.Columns{fan.Chart(), compared.Chart()}}, nil
}

func (in *inputs) withoutBorrowing(run *page.Run) ([]view.Block, error) {
	f, r, limited := run.Format, in.result, in.result.NoBorrowing
	if limited == nil {
		return []view.Block{view.Notice{Level: view.Info, Text: "These figures are too extreme to solve without borrowing."}}, nil
	}
	const free, held = "The rule", "Held to 0–100%"
	color, s, last := charts.ColorOf("utility"), limited.Simulated, r.Years[len(r.Years)-1].Fund
	table := view.Table{Title: "The final fund, with borrowing and without", Columns: []string{"Strategy", "Equity today", "Poor (5%)", "Median", "Mean", "Good (95%)", "Certainty equivalent"},
		Note: "The limited strategy is solved for the same risk aversion, and rebalances quarterly. The certainty equivalent is the sure sum that is as good.",
		Rows: []view.Row{
			{Label: free, Color: charts.ColorOf("salary"), Cells: view.Cells(f.Percent(format.Value(r.InitialWeight), 0),
				f.Money(last.P5), f.Money(last.P50), f.Money(last.Mean), f.Money(last.P95), f.Money(r.CertaintyEquivalent))},
			{Label: held, Color: color, Cells: append(slices.Delete(kit.OutcomeCells(f, *limited), 1, 2),
				kit.EstimateCell(f, format.Value(s.CertaintyEquivalent), format.Value(s.CertaintyEquivalentSE)))},
		}}
	years, funds, spreads := kit.SplitFan(limited.Fan)
	weights := charts.Lines{Title: "The share in equity", X: kit.YearsAxis(), Y: kit.WeightAxis(), Note: "The rule along its expected fund, and the limited strategy on average.",
		Series: []charts.Series{in.ruleWeights(free), {Name: held, Color: color, X: years[:len(spreads)], Y: kit.Means(spreads)}}}
	median := in.series("The rule's median", charts.ColorOf("salary"), charts.Dashed, func(y core.SalaryYear) float64 { return y.Fund.P50 })
	fan := charts.Lines{Title: "The fund without borrowing", X: kit.YearsAxis(), Y: kit.FundAxis(), Series: append(charts.Fan(color, years, funds), median)}
	return []view.Block{table, view.Columns{in.readable(f, weights), fan.Chart()}}, nil
}

func (in *inputs) rule(*page.Run) ([]view.Block, error) {
	return []view.Block{kit.SurfaceChart(in.result.Surface, charts.Surface{
		Title: "The rule's share in equity, by year and fund", X: kit.YearsAxis(), Y: kit.FundAxis(), Z: kit.WeightAxis(), Note: "At the expected salary. Above 100%, the rule borrows.",
	})}, nil
}
