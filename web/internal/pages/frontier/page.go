// Package frontier is the Frontier page, on mean against variance in a fund that survivors share (Akpanibah et al. 2019).
package frontier

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path: "/frontier", Title: "Frontier", Group: page.Papers, Intro: "Return against risk, in a fund that survivors share.",
		Form: (*inputs).form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "frontier", Label: "Efficient frontier", View: (*inputs).frontier},
			{Name: "weights", Label: "Weights", View: (*inputs).weights},
			{Name: "sensitivity", Label: "Sensitivity", View: (*inputs).sensitivity},
			{Name: "fund", Label: "Fund and refunds", View: (*inputs).fund},
		},
		Study: func(in *inputs) (string, any) { return "frontier", in.request() },
	}
}

type inputs struct {
	base core.FrontierRequest
	// table names a life table, or is none for de Moivre's law.
	table string
	// names and assets, which are rows of a premium and a volatility, go together.
	names               []string
	assets, correlation [][]float64
	// shown is the asset whose sensitivity is drawn, or -1 for all together.
	shown int

	result *core.FrontierResult
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	if in.result, err = core.Frontier(run.Context, in.request(), run.Env); err != nil {
		return nil, err
	}
	f, r := run.Format, in.result
	risky := floats.Sum(r.InitialAmounts)
	today, refund := f.Money(risky), "What refunds would cost"
	if r.InitialWeights != nil {
		today = f.Percent(floats.Sum(r.InitialWeights), 0) + " of the fund"
	}
	if in.base.RefundPremiums {
		refund = "What refunds cost"
	}
	blocks = []view.Block{
		view.Answer{
			Text: fmt.Sprintf("Hold %s in risky assets today, for an expected %s at %d.", today, f.Money(r.Mean), in.base.Age+in.base.Years),
			Detail: fmt.Sprintf("That is in future money, for the %s of members who live so long. They share what the others leave.",
				f.Percent(r.Survival, 0)),
		},
		view.Figures{
			{Label: "Expected fund", Value: f.Money(r.Mean), Note: "For a survivor"},
			{Label: "Standard deviation", Value: f.Money(r.SD), Note: "2 in 3 end this close to it"},
			{Label: "With no risk", Value: f.Money(r.RisklessFund), Note: "All in cash"},
			{Label: refund, Value: f.Money(r.RefundCost), Note: "From a survivor's fund"},
		},
	}
	// A risk aversion of 3, as other pages take it, leaves next to no risk here.
	if r.SD > 0 && r.SD < r.Mean/1000 {
		blocks = append(blocks, kit.Warnings(fmt.Sprintf("Almost nothing is at risk, because risk aversion on this page is per unit of money. For a fund of this size, try about %s.",
			f.Significant(7/r.Mean, 2)))...)
	}
	var borrows, short bool
	for _, year := range r.Years {
		borrows, short = borrows || floats.Sum(year.Amounts) > year.ExpectedFund, short || floats.Min(year.Amounts) < 0
	}
	if borrows {
		blocks = append(blocks, kit.Warnings("This rule borrows, which few pension plans allow. A higher risk aversion borrows less.")...)
	}
	if short {
		blocks = append(blocks, kit.Warnings("This rule sells an asset short, which few pension plans allow.")...)
	}
	return append(blocks, kit.Warnings(r.Warnings...)...), nil
}

func (in *inputs) frontier(run *page.Run) ([]view.Block, error) {
	type point = core.FrontierPoint
	f, r := run.Format, in.result
	plot := func(title, note string, x charts.Axis, own float64, risk func(point) float64) view.Chart {
		return charts.Scatter{Title: title, Note: note, X: x, Y: charts.Axis{Label: "Expected fund, future money", Unit: charts.Money}, Series: []charts.Series{
			{Name: "Efficient frontier", Color: view.Blue, X: charts.Column(r.Frontier, risk), Y: charts.Column(r.Frontier, func(p point) float64 { return p.Mean })},
			{Name: "Your choice", Color: view.Ink, Style: charts.Points, X: []float64{own}, Y: []float64{r.Mean}},
		}}.Chart()
	}
	blocks := []view.Block{
		view.Columns{
			plot("Against the standard deviation", "A straight line: each unit of risk buys the same return.",
				charts.Axis{Label: "Standard deviation", Unit: charts.Money}, r.SD, func(p point) float64 { return p.SD }),
			plot("Against the variance", "The same frontier is a square root here.",
				charts.Axis{Label: "Variance, money squared"}, r.Variance, func(p point) float64 { return p.Variance }),
		},
		kit.SimulationCheckTable(f, "The simulation follows the pool month by month on "+f.Count(r.Simulated.Paths)+" paths.",
			kit.SimulationCheck{Label: "Expected fund", Formula: r.Mean, Simulated: r.Simulated.Mean, SimulatedError: r.Simulated.MeanSE}, kit.SimulationCheck{Label: "Standard deviation", Formula: r.SD, Simulated: r.Simulated.SD, SimulatedError: r.Simulated.SDSE}),
	}
	if run.Form.Matches(frontierPaper(), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			[4]string{"The frontier", "Straight in the standard deviation", "Straight in the variance", "Its equation 41 lacks a square root."},
			[4]string{"The refund", "Costs survivors " + f.Money(r.RefundCost), "The opposite sign", "Its equation 5 has the wrong sign on the refund."},
			[4]string{"Equity today", f.Percent(r.InitialWeights[0], 1), "Only plotted", "Its equations 36 and 37 need the factor e^(r(t − T))."},
		))
	}
	return blocks, nil
}

func (in *inputs) ageAxis() (charts.Axis, []float64) {
	return charts.Axis{Label: "Age", Unit: charts.Year}, charts.Steps(float64(in.base.Age), float64(in.base.Age+in.base.Years), in.base.Years+1)
}

// weightOf is one asset's weight, or with -1 all of theirs. It is NaN for an empty fund.
func weightOf(weights []float64, asset int) float64 {
	switch {
	case weights == nil:
		return math.NaN()
	case asset < 0:
		return floats.Sum(weights)
	}
	return weights[asset]
}

func (in *inputs) weights(run *page.Run) ([]view.Block, error) {
	type year = core.FrontierYear
	f, r := run.Format, in.result
	axis, ages := in.ageAxis()
	plot := func(title, note string, pick func(year) []float64) view.Chart {
		chart := charts.Lines{Title: title, Note: note, X: axis, Y: kit.ShareOfFundAxis()}
		for i, name := range in.names {
			chart.Series = append(chart.Series, charts.Series{Name: name, Color: charts.NthColor(i), X: ages, Y: charts.Column(r.Years, func(y year) float64 { return weightOf(pick(y), i) })})
		}
		chart.Series = append(chart.Series, charts.Series{Name: "Cash", Color: view.Grey, Style: charts.Dashed, X: ages,
			Y: charts.Column(r.Years, func(y year) float64 { return 1 - weightOf(pick(y), -1) })})
		return chart.Chart()
	}
	plots := view.Columns{plot("The weights along the expected fund", "What a member can expect to hold.", func(y year) []float64 { return y.Weights })}
	if r.InitialWeights != nil {
		plots = append(plots, plot("The weights if the fund stayed as it starts", "The rule sets amounts, which grow toward retirement whatever the fund does.",
			func(y year) []float64 { return y.WeightsAtBalance }))
	}
	table := view.Table{Title: "What to hold today", Columns: []string{"Asset", "Premium", "Volatility", "Amount", "Share of the fund"}}
	for i, name := range in.names {
		table.Rows = append(table.Rows, view.Row{Label: name, Color: charts.NthColor(i), Cells: view.Cells(
			f.Percent(in.assets[i][0], 1), f.Percent(in.assets[i][1], 1), f.Money(r.InitialAmounts[i]), f.Percent(weightOf(r.InitialWeights, i), 1))})
	}
	table.Rows = append(table.Rows, view.Row{Label: "Cash", Color: view.Grey, Cells: view.Cells(format.Undefined, format.Undefined,
		f.Money(in.base.Balance-floats.Sum(r.InitialAmounts)), f.Percent(1-weightOf(r.InitialWeights, -1), 1))})
	return []view.Block{plots, table}, nil
}

func (in *inputs) sensitivity(run *page.Run) ([]view.Block, error) {
	f, subject := run.Format, "Risky assets"
	if in.shown >= 0 {
		subject = in.names[in.shown]
	}
	axis, ages := in.ageAxis()
	plot := func(input string, variants []core.FrontierVariant, write func(float64) string) view.Chart {
		chart := charts.Lines{Title: subject + " at another " + input, X: axis, Y: kit.ShareOfFundAxis(), Note: "Each along its own expected fund."}
		for i, variant := range variants {
			chart.Series = append(chart.Series, charts.Series{Name: write(variant.Value), Color: charts.NthColor(i), X: ages,
				Y: charts.Column(variant.Years, func(y core.FrontierYear) float64 { return weightOf(y.Weights, in.shown) })})
		}
		return chart.Chart()
	}
	return []view.Block{view.Columns{
		plot("risk aversion", in.result.ByRiskAversion, func(value float64) string { return f.Significant(value, 2) }),
		plot("cash rate", in.result.ByRiskFree, f.Rate),
	}}, nil
}

func (in *inputs) fund(*page.Run) ([]view.Block, error) {
	axis, ages := in.ageAxis()
	column := func(pick func(core.FrontierYear) float64) []float64 { return charts.Column(in.result.Years, pick) }
	deviations := func(count float64) []float64 {
		return column(func(y core.FrontierYear) float64 { return y.ExpectedFund + count*y.SD })
	}
	const normal95 = 1.6448536269514722
	fund := charts.Lines{Title: "A survivor's fund", X: axis, Y: kit.FundAxis(), Series: []charts.Series{
		{Name: "9 outcomes in 10", Color: view.Blue, Style: charts.Band, X: ages, Low: deviations(-normal95), Y: deviations(normal95)},
		{Name: "Expected", Color: view.Blue, X: ages, Y: deviations(0)},
		{Name: "All in cash", Color: view.Grey, Style: charts.Dashed, X: ages, Y: column(func(y core.FrontierYear) float64 { return y.RisklessFund })},
	}}
	cost := charts.Lines{Title: "What refunding premiums takes from a survivor", X: axis, Y: charts.Axis{Label: "Cost so far, future money", Unit: charts.Money},
		Note:   "It is the same for every strategy.",
		Series: []charts.Series{{Name: "Cost", Color: view.Orange, Style: charts.Area, X: ages, Y: column(func(y core.FrontierYear) float64 { return y.RefundCost })}}}
	return []view.Block{view.Columns{fund.Chart(), cost.Chart()}}, nil
}
