// Package strategy is the Strategy page, on steering a fund to a target when volatility clusters (Tawichsri 2016).
package strategy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/strategy",
		Title:   "Strategy",
		Group:   page.Research,
		Manual:  "strategy",
		Intro:   "How much to hold in equity, to steer a fund to its target.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "policy", Label: "Policy", View: (*inputs).policyTab},
			{Name: "sections", Label: "Cross-sections", View: (*inputs).crossSectionsTab},
			{Name: "parameters", Label: "Sensitivity", View: (*inputs).sensitivityTab},
			{Name: "outcomes", Label: "Outcomes", View: (*inputs).outcomesTab},
			{Name: "frontier", Label: "Frontier", View: (*inputs).frontierTab},
			{Name: "clustering", Label: "Worth of clustering", View: (*inputs).clusteringTab},
		},
		Study: func(in *inputs) (string, any) { return "project", in.request(in.mainModel) },
	}
}

type inputs struct {
	// base holds the plan, the cash rate and the simulation, but no equity model or strategy.
	base   core.ProjectRequest
	target core.Strategy
	// source is "history" or "typed", and aim is "return" or "amount".
	source, aim string
	history     core.Series
	fitted      core.Equity
	typed       map[string]*core.Equity
	// models are the volatility models to compare, and mainModel is the one that the answer uses.
	models          []string
	mainModel       string
	volatilityToday *float64
	risks           otherRisks
	economy         kit.Economy

	// These are set by the fields under the tabs.
	year                  int
	fund, volatility      *float64
	sweep                 sweepInputs
	histogramYears, bands []float64
	riskAversion          float64

	// result is the main model's result. The summary sets it.
	result *core.ProjectResult
}

func (in *inputs) request(model string) core.ProjectRequest {
	request, equity := in.base, in.fitted
	equity.Fit = &in.history
	if in.source == "typed" {
		equity = *in.typed[model]
	}
	equity.Model = model
	if in.volatilityToday != nil && model != "constant" {
		equity.Variance = in.periodVariance(*in.volatilityToday)
	}
	request.Market.Equity, request.Strategies = equity, []core.Strategy{in.target}
	request.Strategies[0].Type = "target"
	in.risks.addTo(&request)
	if in.risks.inEconomy {
		in.economy.AddTo(&request.Market)
	}
	return request
}

// reachesTarget says what a fund at the threshold can do, as the end of a sentence.
func (in *inputs) reachesTarget() string {
	if in.risks.inEconomy {
		return kit.HoldingName(in.target.Defensive) + " alone would reach the target in a middling future."
	}
	return "cash alone reaches the target."
}

// periodVariance converts a yearly volatility to the variance of one period.
func (in *inputs) periodVariance(volatility float64) *float64 {
	return new(volatility * volatility / float64(in.base.Plan.PeriodsPerYear))
}

// project runs core.Project. If core refuses a typed parameter, it redirects the error to that model's field.
func (in *inputs) project(run *page.Run, request core.ProjectRequest, env core.Env) (*core.ProjectResult, error) {
	result, err := core.Project(run.Context, request, env)
	if refusal, ok := errors.AsType[*core.InputError](err); ok && in.source == "typed" {
		if parameter, found := strings.CutPrefix(refusal.Field, "market.equity."); found && parameter != "variance" {
			err = kit.AtField(refusal, request.Market.Equity.Model+"_"+parameter)
		}
	}
	return result, err
}

// comparedModels returns the chosen models, followed by constant variance as the benchmark.
func (in *inputs) comparedModels() []string { return append(slices.Clip(in.models), "constant") }

// projectEachModel runs each compared model in its own market. It calls adjust on each request first.
func (in *inputs) projectEachModel(run *page.Run, adjust func(*core.ProjectRequest)) ([]*core.ProjectResult, error) {
	models := in.comparedModels()
	results := make([]*core.ProjectResult, len(models))
	return results, run.Each(len(models), func(i int, env core.Env) (err error) {
		request := in.request(models[i])
		adjust(&request)
		results[i], err = in.project(run, request, env)
		return err
	})
}

// otherWarnings returns the results' warnings that the summary has not already shown.
func (in *inputs) otherWarnings(results []*core.ProjectResult) []view.Block {
	var texts []string
	for _, result := range results {
		for _, text := range kit.SeriousWarnings(result.Warnings, result.Equity.Fit) {
			if !slices.Contains(in.result.Warnings, text) {
				texts = append(texts, kit.ModelLabel(result.Equity.Model)+": "+text)
			}
		}
	}
	return kit.Warnings(texts...)
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	if in.result, err = in.project(run, in.request(in.mainModel), run.Env); err != nil {
		return nil, err
	}
	f, market := run.Format, in.result.Equity
	solved, simulated := in.result.Strategies[0].Solved, in.result.Strategies[0].Simulated
	target := format.Value(solved.Target)
	origin := "as typed"
	if fit := market.Fit; fit != nil {
		origin = fmt.Sprintf("fitted to %s returns from %s to %s",
			f.Count(fit.N), format.Month(fit.FirstDate), format.Month(fit.LastDate))
	}
	expected := "is expected"
	if in.fitted.ExpectedReturn != nil {
		expected = "is assumed"
	}
	answer := view.Answer{
		Text: fmt.Sprintf("Start with %s in equity, to steer to %s in %s.",
			f.Percent(solved.InitialWeight, 0), f.Money(target), kit.YearsText(in.result.Years)),
		Detail: fmt.Sprintf(
			"%s, %s: equity has a volatility of %s, and %s to return %s a year. Cash alone would reach %s. "+
				"Amounts are in future money.",
			kit.ModelLabel(in.mainModel), origin, f.Percent(market.Volatility, 1), expected,
			f.Percent(market.ExpectedReturn, 1), f.Money(in.result.CashFund),
		),
	}
	if in.risks.inEconomy {
		answer.Text += " Hold the rest in " + kit.HoldingToday(in.result.Strategies[0]) + "."
		answer.Detail += " The target is at long-run inflation, and moves with each path's own prices. Cash's figure is a median."
	} else if in.result.CashFund >= target {
		answer.Text += " Cash alone gets there, so no risk is needed."
	}
	notes := slices.Concat(kit.SeriousWarnings(in.result.Warnings, market.Fit), in.result.Strategies[0].Notes)
	shortfall := solvedMoney(f, format.Value(solved.RMSShortfall))
	if len(in.result.Strategies[0].Notes) > 0 {
		// The notes name risks that the solver ignored. Its own figure leaves them out, so the simulated one is shown.
		shortfall = f.MoneyWithin(format.Value(simulated.RMSShortfall), format.Value(simulated.RMSShortfallSE))
	}
	return append([]view.Block{answer, view.Figures{
		{Label: "Equity today", Value: f.Percent(solved.InitialWeight, 0), Note: kit.RestOfFund(solved.InitialWeight, in.target.Defensive)},
		{
			Label: "Middle outcome",
			Value: kit.PercentileCell(f, simulated.P50, simulated.P50SE).Text,
			Note:  "Half of the paths end higher",
		},
		{
			Label: "Poor outcome",
			Value: kit.PercentileCell(f, simulated.P5, simulated.P5SE).Text,
			Note:  "1 path in 20 ends lower",
		},
		{Label: "RMS shortfall", Value: shortfall, Note: "Root mean square of the miss"},
	}}, kit.Warnings(notes...)...), nil
}

// solvedMoney rounds an amount from the solver, which is accurate to 0.2%.
func solvedMoney(f format.Style, amount float64) string {
	return f.MoneyWithin(amount, math.Abs(amount)/1000)
}
