package studies

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// Salary is the page on investing when contributions come from a risky salary (Nkeki and Nwozo 2012).
func Salary() page.Page {
	type in = salaryInputs
	return &page.Spec[in]{
		Path: "/salary", Title: "Salary", Intro: "How to invest when future contributions are a risky asset too.",
		Form: (*in).form, Summary: (*in).summary,
		Tabs: []page.Tab[in]{
			{Name: "weights", Label: "Weights", View: (*in).weights},
			{Name: "wealth", Label: "Wealth", View: (*in).wealth},
			{Name: "limited", Label: "Without borrowing", View: (*in).withoutBorrowing},
			{Name: "surface", Label: "The rule", View: (*in).rule},
		},
		Study: func(in *in) (string, any) { return "salary", in.request },
	}
}

type salaryInputs struct {
	request core.SalaryRequest
	result  *core.SalaryResult
}

func salaryPaper() forms.Preset {
	return forms.Preset{Label: "The paper's example", Texts: forms.Texts{
		"years": "20", "balance": "100", "salary": "50,000", "share": "7.5", "drift": "5", "slope": "0.01%", "swing": "23",
		"cash": "4", "return": "10", "volatility": "25", "aversion": "0.5",
	}}
}

func (in *salaryInputs) form(page.Site) forms.Form {
	r := &in.request
	return forms.Form{Presets: []forms.Preset{{Label: "Mid-career"}, salaryPaper()}, Groups: []forms.Group{
		{Title: "Member", Fields: []forms.Field{
			yearsField(&r.Years, "years", "25"), balanceField(&r.Balance, "balance", "60,000"),
			{Name: "salary", Label: "Yearly salary", Default: "60,000", Value: forms.Money(&r.Salary)},
			{Name: "share", Label: "Share paid in", Default: "10", Value: forms.Percent(&r.ContributionRate), Usual: forms.Range{0.01, 0.4}, Paths: paths("contribution_rate")},
			aversionField(&r.RiskAversion, "risk_aversion", "3"),
		}},
		{Title: "Salary", Fields: []forms.Field{
			{Name: "drift", Label: "Yearly growth", Default: "3", Value: forms.Percent(&r.SalaryDrift), Usual: forms.Range{0, 0.1}, Paths: paths("salary_drift")},
			{Name: "slope", Label: "Growth rises by", Default: "0", Value: forms.Percent(&r.SalaryDriftSlope), Paths: paths("salary_drift_slope"),
				Hint: "What each year adds to the growth rate. Below zero, a career flattens out."},
			{Name: "swing", Label: "Salary volatility", Default: "3", Value: forms.Percent(&r.SalaryVolatility), Usual: forms.Range{0, 0.25}, Paths: paths("salary_volatility"),
				Hint: "In this model the salary moves one for one with equity's shocks."},
		}},
		{Title: "Market", Fields: append(equityFields(&r.ExpectedReturn, &r.Volatility), cashField(&r.RiskFree, "risk_free", "3"))},
		simulationGroup(&r.Paths, &r.Seed, "10,000"),
	}}
}

func (in *salaryInputs) summary(run *page.Run) (blocks []view.Block, err error) {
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
				f.Percent(limited.Solved.InitialWeight, 0), percentileCell(f, limited.Simulated.P50, limited.Simulated.P50SE).Text)
		}
		blocks = append(blocks, notice)
	}
	return append(blocks, warnings(r.Warnings...)...), nil
}

func (in *salaryInputs) series(name string, color view.Color, style charts.Style, pick func(core.SalaryYear) float64) charts.Series {
	return charts.Series{Name: name, Color: color, Style: style,
		X: charts.Column(in.result.Years, func(y core.SalaryYear) float64 { return float64(y.Year) }), Y: charts.Column(in.result.Years, pick)}
}

func (in *salaryInputs) ruleWeights(name string) charts.Series {
	return in.series(name, charts.ColorOf("salary"), charts.Line, func(y core.SalaryYear) float64 { return format.Value(y.Weight) })
}

// readable leaves out an opening weight so large that it would flatten the rest, and says so.
func (in *salaryInputs) readable(f format.Style, chart charts.Lines) view.Chart {
	first, second := format.Value(in.result.Years[0].Weight), format.Value(in.result.Years[1].Weight)
	if first/second > 5 && len(in.result.Years) > 2 {
		chart.Note += fmt.Sprintf(" Today's %s is left out, since the fund is almost empty.", f.Percent(first, 0))
		for i := range chart.Series {
			chart.Series[i].X, chart.Series[i].Y = chart.Series[i].X[1:], chart.Series[i].Y[1:]
		}
	}
	return chart.Chart()
}

func (in *salaryInputs) weights(run *page.Run) ([]view.Block, error) {
	type year = core.SalaryYear
	f, r := run.Format, in.result
	split := charts.Lines{Title: "The weights, along the expected fund", X: yearsAxis(), Y: shareAxis(),
		Note: "Equity is the sum of two parts. The Merton part is a fixed share of the fund and future contributions together. " +
			"The salary hedge takes off the equity risk in those contributions. Cash below zero is borrowing.",
		Series: []charts.Series{
			in.ruleWeights("Equity"),
			in.series("Merton part", charts.ColorOf("merton"), charts.Dashed, func(y year) float64 { return format.Value(y.MertonWeight) }),
			in.series("Salary hedge", view.Amber, charts.Dashed, func(y year) float64 { return format.Value(y.HedgeWeight) }),
			in.series("Cash", view.Grey, charts.Line, func(y year) float64 { return format.Value(y.CashWeight) }),
		}}
	capital := charts.Lines{Title: "The value of the contributions still to come", X: yearsAxis(), Y: charts.Axis{Label: "Value, future money", Unit: charts.Money},
		Note:   "At the expected salary.",
		Series: []charts.Series{in.series("Future contributions", view.Green, charts.Area, func(y year) float64 { return y.FutureContributions })}}
	blocks := []view.Block{
		view.Columns{in.readable(f, split), capital.Chart()},
		checkTable(f, "The simulation follows the rule step by step on "+f.Count(r.Simulated.Paths)+" paths.",
			check{"Expected fund", r.ExpectedFund, r.Simulated.Mean, r.Simulated.MeanSE, 0}),
	}
	if run.Form.Matches(salaryPaper(), "paths", "seed") {
		blocks = append(blocks, paperTable(
			[4]string{"Future contributions", f.Money(r.FutureContributions), f.Money(49890), "The paper integrates exp(αs + βs²), where the salary's drift gives βs²/2."},
			[4]string{"Equity at retirement", f.Percent(r.FinalWeight, 0), f.Percent(1.92, 0), "They agree."},
			[4]string{"Expected fund", f.Money(r.ExpectedFund), f.Money(6078720), "Its equations 20 to 22 have a stray σ, and do not follow from its own rule."},
		))
	}
	return blocks, nil
}

func (in *salaryInputs) fan() []charts.Series {
	var funds []core.Spread
	for _, year := range in.result.Years {
		funds = append(funds, year.Fund)
	}
	return charts.Fan(charts.ColorOf("salary"), charts.Steps(0, float64(in.request.Years), len(funds)), funds)
}

func (in *salaryInputs) wealth(run *page.Run) ([]view.Block, error) {
	expected := in.series("Expected", view.Ink, charts.Dashed, func(y core.SalaryYear) float64 { return y.Fund.Mean })
	fan := charts.Lines{Title: "The fund under the rule", X: yearsAxis(), Y: fundAxis(), Series: append(in.fan(), expected)}
	expected.Name, expected.Color, expected.Style = "With contributions", charts.ColorOf("salary"), charts.Line
	unpaid := in.series("With none", charts.ColorOf("merton"), charts.Line, func(y core.SalaryYear) float64 { return y.WithoutContributions })
	compared := charts.Lines{Title: "The expected fund, with contributions and without", X: yearsAxis(), Y: fundAxis(), Series: []charts.Series{expected, unpaid},
		Note: fmt.Sprintf("With none, the rule is Merton's: %s in equity throughout, for an expected %s.",
			run.Format.Percent(in.result.FinalWeight, 0), run.Format.Money(unpaid.Y[len(unpaid.Y)-1]))}
	return []view.Block{view.Columns{fan.Chart(), compared.Chart()}}, nil
}

func (in *salaryInputs) withoutBorrowing(run *page.Run) ([]view.Block, error) {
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
			{Label: held, Color: color, Cells: append(slices.Delete(outcomeCells(f, *limited), 1, 2),
				estimateCell(f, format.Value(s.CertaintyEquivalent), format.Value(s.CertaintyEquivalentSE)))},
		}}
	years, funds, spreads := fanOf(limited.Fan)
	weights := charts.Lines{Title: "The share in equity", X: yearsAxis(), Y: weightAxis(), Note: "The rule along its expected fund, and the limited strategy on average.",
		Series: []charts.Series{in.ruleWeights(free), {Name: held, Color: color, X: years[:len(spreads)], Y: means(spreads)}}}
	median := in.series("The rule's median", charts.ColorOf("salary"), charts.Dashed, func(y core.SalaryYear) float64 { return y.Fund.P50 })
	fan := charts.Lines{Title: "The fund without borrowing", X: yearsAxis(), Y: fundAxis(), Series: append(charts.Fan(color, years, funds), median)}
	return []view.Block{table, view.Columns{in.readable(f, weights), fan.Chart()}}, nil
}

func (in *salaryInputs) rule(*page.Run) ([]view.Block, error) {
	return []view.Block{surfaceOf(in.result.Surface, charts.Surface{
		Title: "The rule's share in equity, by year and fund", X: yearsAxis(), Y: fundAxis(), Z: weightAxis(), Note: "At the expected salary. Above 100%, the rule borrows.",
	})}, nil
}
