// Package rates is the Rates page, on investing while the interest rate moves (Goral and Talawar 2025).
package rates

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const gridTab = "grid"

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path: "/rates", Title: "Rates", Group: page.Papers, Intro: "How to invest a fund while the interest rate moves.",
		Form: (*inputs).form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "outlook", Label: "Outlook", View: (*inputs).outlook},
			{Name: gridTab, Label: "Other investors", View: (*inputs).grid},
			{Name: "surface", Label: "The rule", View: (*inputs).rule},
		},
		Study: func(in *inputs) (string, any) { return "rates", in.request() },
	}
}

type inputs struct {
	base core.RatesRequest
	// history supplies what is not typed of the rate, and fitted shocks. Its data set may be none.
	history core.Series
	// model is "vasicek", or that of the fitted shocks.
	model, shocks string
	order, arma   [2]int
	// markets are rows of an expected return and a volatility, each tried at every one of aversions.
	markets   [][]float64
	aversions []float64

	result *core.RatesResult
}

func (in *inputs) request() core.RatesRequest {
	request := in.base
	if in.history.Dataset != kit.NoDataset {
		request.Rate.EstimateFrom = &in.history
	}
	if in.fitsShocks() {
		request.Rate.Shocks = &core.FitRequest{Series: in.history, Model: in.model, ARMA: in.arma[:], Shocks: in.shocks}
		if in.model != "constant" {
			request.Rate.Shocks.Order = in.order[:]
		}
	}
	for _, market := range in.markets {
		for _, aversion := range in.aversions {
			request.Variants = append(request.Variants, core.Investor{ExpectedReturn: market[0], Volatility: market[1], RiskAversion: aversion})
		}
	}
	return request
}

func (in *inputs) fitsShocks() bool {
	return in.history.Dataset != kit.NoDataset && in.model != "vasicek"
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	if in.result, err = core.Rates(run.Context, in.request(), run.Env); err != nil {
		return nil, err
	}
	f, r := run.Format, in.result
	shocks := "shocks of " + f.Percent(format.Value(r.Rate.Volatility), 2) + " a year"
	if fit := r.Rate.Fit; fit != nil {
		shocks = fmt.Sprintf("shocks fitted to %s %s changes (%s)", f.Count(fit.N), fit.Frequency, kit.ModelLabel(fit.Model))
	}
	response := "less when it rises, and more when it falls"
	if low, high := in.base.MinWeight, in.base.MaxWeight; high != nil && r.InitialWeight >= *high {
		response = "the most that the limits allow"
	} else if low != nil && r.InitialWeight <= *low {
		response = "the least that the limits allow"
	}
	answer := view.Answer{
		Text: fmt.Sprintf("Hold %s in equity while the rate is %s: %s.", f.Percent(r.InitialWeight, 0), f.Percent(r.Rate.Start, 2), response),
		Detail: fmt.Sprintf("The rate returns to %s with a half-life of %s years, and has %s. Nothing is paid in, and amounts are in future money.",
			f.Percent(r.Rate.LongRun, 2), f.Significant(r.Rate.HalfLife, 2), shocks),
	}
	if r.InitialWeight > 1 {
		answer.Detail += " Above 100%, the rule borrows."
	} else if r.InitialWeight < 0 {
		answer.Detail += " Cash pays more than equity is expected to, so the rule sells equity short."
	}
	return append([]view.Block{answer, view.Figures{
		{Label: "Equity today", Value: f.Percent(r.InitialWeight, 1), Note: kit.RestOfFund(r.InitialWeight)},
		{Label: "Expected fund", Value: f.MoneyWithin(format.Value(r.ExpectedFund), r.ExpectedFundSE), Note: "In " + kit.YearsText(in.base.Years)},
		{Label: "Certainty equivalent", Value: f.MoneyWithin(format.Value(r.CertaintyEquivalent), r.CertaintyEquivalentSE), Note: "The sure sum that is as good"},
		{Label: "Cost of ignoring the rate", Value: f.Percent(format.Value(r.IgnoringCost), 1), Note: "Lost by keeping today's weight"},
	}}, kit.Warnings(kit.SeriousWarnings(r.Warnings)...)...), nil
}

func rateAxis() charts.Axis { return charts.Axis{Label: "Interest rate", Unit: charts.Percent} }

func (in *inputs) years() []float64 {
	return charts.Steps(0, float64(in.base.Years), in.base.Years+1)
}

func (in *inputs) outlook(run *page.Run) ([]view.Block, error) {
	f, r, years := run.Format, in.result, in.years()
	var rates, weights, funds []core.Spread
	for _, year := range r.Fan {
		rates, weights, funds = append(rates, year.Rate), append(weights, year.Weight), append(funds, year.Fund)
	}
	expected := charts.Series{Name: "Mean", Color: view.Ink, Style: charts.Dashed, X: years, Y: r.MeanFunds}
	blocks := []view.Block{
		view.Columns{
			charts.Lines{Title: "The interest rate", X: kit.YearsAxis(), Y: rateAxis(), Series: charts.Fan(view.Green, years, rates),
				Marks: []charts.Mark{{Label: "Long run", At: r.Rate.LongRun, Level: true}}}.Chart(),
			charts.Lines{Title: "The best share in equity", X: kit.YearsAxis(), Y: kit.WeightAxis(), Series: charts.Fan(view.Blue, years, weights)}.Chart(),
		},
		charts.Lines{Title: "The fund", X: kit.YearsAxis(), Y: kit.FundAxis(), Series: append(charts.Fan(view.Blue, years, funds), expected)}.Chart(),
		view.Table{Title: "What ignoring the rate's movement costs", Columns: []string{"Strategy", "Expected fund", "Certainty equivalent"},
			Note: "Cash earns the moving rate in both.",
			Rows: []view.Row{{Label: "Follow the rate", Cells: outlookCells(f, r.RatesOutlook)}, {Label: "Keep today's weight", Cells: outlookCells(f, r.Frozen)}}},
	}
	method := "The formula is a closed form. The simulation draws the rate and equity month by month."
	if !r.Exact {
		method = "Limits and fitted shocks have no closed form, so the formula is averaged over simulated rates. The simulation draws equity's shocks too."
	}
	blocks = append(blocks, kit.SimulationCheckTable(f, method,
		kit.SimulationCheck{Label: "Expected fund", Formula: format.Value(r.ExpectedFund), Simulated: r.Simulated.ExpectedFund, SimulatedError: r.Simulated.ExpectedFundSE, FormulaError: r.ExpectedFundSE},
		kit.SimulationCheck{Label: "Certainty equivalent", Formula: format.Value(r.CertaintyEquivalent), Simulated: r.Simulated.CertaintyEquivalent, SimulatedError: r.Simulated.CertaintyEquivalentSE, FormulaError: r.CertaintyEquivalentSE}))
	if run.Form.Matches(ratesPaper(run.Site), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			[4]string{"Equity today", f.Percent(r.InitialWeight, 1), "Not printed", "The paper gives the rule, and plots funds for nine investors. They are under “Other investors”."},
			[4]string{"The data", fmt.Sprintf("%s %s changes", f.Count(r.Rate.Fit.N), r.Rate.Fit.Frequency), "227 daily, in 2022",
				"This example takes the paper's year and its EGARCH(2, 2) once a data set named DGS10 is saved."},
			[4]string{"The rate's shocks", "First differences", "Second differences", "Differencing twice leaves both of its fits with a moving-average root at 1."},
			[4]string{"The rate's level", "Reverts", "None given", "Twenty years of changes with no pull to a level can end anywhere."},
		))
	}
	return blocks, nil
}

func outlookCells(f format.Style, o core.RatesOutlook) []view.Cell {
	return []view.Cell{kit.EstimateCell(f, format.Value(o.ExpectedFund), o.ExpectedFundSE), kit.EstimateCell(f, format.Value(o.CertaintyEquivalent), o.CertaintyEquivalentSE)}
}

func (in *inputs) grid(run *page.Run) ([]view.Block, error) {
	f := run.Format
	table := view.Table{Title: "Each investor, on the same rates", Columns: []string{"Equity", "Risk aversion", "Equity today", "Expected fund", "Certainty equivalent"}}
	var plots view.Columns
	for m, market := range in.markets {
		name := fmt.Sprintf("%s return, %s volatility", f.Rate(market[0]), f.Rate(market[1]))
		plot := charts.Lines{Title: "The mean fund at " + name, X: kit.YearsAxis(), Y: kit.FundAxis()}
		for a, aversion := range in.aversions {
			o := in.result.Variants[m*len(in.aversions)+a]
			plot.Series = append(plot.Series, charts.Series{Name: "Risk aversion " + f.Short(aversion), Color: charts.NthColor(a), X: in.years(), Y: o.MeanFunds})
			table.Rows = append(table.Rows, view.Row{Label: name, Color: charts.NthColor(a),
				Cells: append(view.Cells(f.Short(aversion), f.Percent(o.InitialWeight, 0)), outlookCells(f, o)...)})
			if o.ExpectedFund == nil || o.InitialWeight > 2 {
				plot.Note = "A rule that borrows heavily owes most of its mean to rare paths, which a simulation seldom meets."
				table.Note = "A dash is a mean that unlimited borrowing leaves with no finite value."
			}
		}
		plots = append(plots, plot.Chart())
	}
	return []view.Block{table, plots}, nil
}

func (in *inputs) rule(run *page.Run) ([]view.Block, error) {
	blocks := []view.Block{kit.SurfaceChart(in.result.Surface, charts.Surface{
		Title: "The best share in equity, by rate and risk aversion", X: rateAxis(), Y: charts.Axis{Label: "Risk aversion"}, Z: kit.WeightAxis(),
		Note: "The share is (expected return − rate) ÷ (risk aversion × volatility²), within the limits.",
	})}
	if fit := in.result.Rate.Fit; fit != nil {
		blocks = append(blocks, fitTable(run.Format, fit))
	}
	return blocks, nil
}

func fitTable(f format.Style, fit *core.FitResult) view.Table {
	table := view.Table{Title: "The model of the rate's changes: " + kit.ModelLabel(fit.Model), Columns: []string{"Parameter", "Estimate"},
		Note: fmt.Sprintf("%s The log-likelihood, for changes as decimals, is %s. The mean is removed before simulating.", kit.ParameterNote, f.Number(fit.LogLik, 2))}
	add := func(name string, values []float64, errors []*float64) {
		for lag, value := range values {
			row := view.Row{Label: name, Cells: []view.Cell{kit.ParameterCell(f, value, errors[lag])}}
			if len(values) > 1 {
				row.Label += fmt.Sprintf(", lag %d", lag+1)
			}
			table.Rows = append(table.Rows, row)
		}
	}
	p, e, names := fit.Params, fit.StdErrors, kit.ParameterColumns()
	add(names[0], []float64{p.Mu}, []*float64{e.Mu})
	add("AR", p.AR, e.AR)
	add("MA", p.MA, e.MA)
	add(names[1], []float64{p.Omega}, []*float64{e.Omega})
	add(names[2], p.Alpha, e.Alpha)
	add(names[3], p.Gamma, e.Gamma)
	add(names[4], p.Beta, e.Beta)
	if p.Nu != nil {
		add("ν, degrees of freedom", []float64{*p.Nu}, []*float64{e.Nu})
	}
	return table
}
