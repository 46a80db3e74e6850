// Package rates is the Rates page, on investing while the interest rate moves (Goral and Talawar 2025).
package rates

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const investorsTab = "grid"

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/rates",
		Title:   "Rates",
		Group:   page.Papers,
		Manual:  "papers#goral-and-talawar-the-rates-page",
		Intro:   "How to invest a fund while the interest rate moves.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "outlook", Label: "Outlook", View: (*inputs).outlookTab},
			{Name: investorsTab, Label: "Other investors", View: (*inputs).investorsTab},
			{Name: "surface", Label: "The rule", View: (*inputs).ruleTab},
		},
		Study: func(in *inputs) (string, any) { return "rates", in.request() },
	}
}

type inputs struct {
	base core.RatesRequest
	// history is used to estimate whatever the user leaves empty about the rate, and to fit its shocks. Its data set
	// may be kit.NoDataset.
	history core.Series
	// model is "vasicek", or the volatility model of the fitted shocks.
	model, shocks string
	order, arma   [2]int
	// markets has rows of an expected return and a volatility. Each row is run with each of the risk aversions.
	markets       [][]float64
	riskAversions []float64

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
		for _, aversion := range in.riskAversions {
			request.Variants = append(request.Variants, core.Investor{
				ExpectedReturn: market[0],
				Volatility:     market[1],
				RiskAversion:   aversion,
			})
		}
	}
	return request
}

// fitsShocks reports whether the rate's shocks come from a model fitted to its history.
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
		Text: fmt.Sprintf("Hold %s in equity while the rate is %s: %s.",
			f.Percent(r.InitialWeight, 0), f.Percent(r.Rate.Start, 2), response),
		Detail: fmt.Sprintf(
			"The rate returns to %s with a half-life of %s years, and has %s. "+
				"Nothing is paid in, and amounts are in future money.",
			f.Percent(r.Rate.LongRun, 2), f.Significant(r.Rate.HalfLife, 2), shocks,
		),
	}
	if r.InitialWeight > 1 {
		answer.Detail += " Above 100%, the rule borrows."
	} else if r.InitialWeight < 0 {
		answer.Detail += " Cash pays more than equity is expected to, so the rule sells equity short."
	}
	return append([]view.Block{answer, view.Figures{
		{Label: "Equity today", Value: f.Percent(r.InitialWeight, 1), Note: kit.RestOfFund(r.InitialWeight, kit.Cash)},
		{
			Label: "Expected fund",
			Value: f.MoneyWithin(format.Value(r.ExpectedFund), r.ExpectedFundSE),
			Note:  "In " + kit.YearsText(in.base.Years),
		},
		{
			Label: "Certainty equivalent",
			Value: f.MoneyWithin(format.Value(r.CertaintyEquivalent), r.CertaintyEquivalentSE),
			Note:  "The certain amount that is as good",
		},
		{
			Label: "Cost of ignoring the rate",
			Value: f.Percent(format.Value(r.IgnoringCost), 1),
			Note:  "Lost by keeping today's weight",
		},
	}}, kit.Warnings(kit.SeriousWarnings(r.Warnings, r.Rate.Fit)...)...), nil
}
