package strategy

import (
	"cmp"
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

func volatilityAxis() charts.Axis {
	return charts.Axis{Label: "Volatility, yearly", Unit: charts.Percent}
}

func (in *inputs) threshold() float64 {
	return in.result.Strategies[0].Solved.Thresholds[in.year]
}

// funds runs from nothing to a little beyond the year's threshold.
func (in *inputs) funds(count int) []float64 {
	return charts.Steps(0, kit.RoundUp(max(1.05*in.threshold(), in.result.PaidIn/10)), count)
}

// volatilities runs from a calm market to a stormy one.
func (in *inputs) volatilities(count int) []float64 {
	top := kit.RoundUp(2.2 * in.result.Equity.Volatility)
	return charts.Steps(top/3, top, count)
}

// probes has every pair in the chosen year, with the fund varying fastest.
func (in *inputs) probes(funds, volatilities []float64) []core.Probe {
	var probes []core.Probe
	for _, volatility := range volatilities {
		for _, fund := range funds {
			probes = append(probes, core.Probe{Period: in.year * in.result.PeriodsPerYear, Fund: fund, Variance: in.variance(volatility)})
		}
	}
	return probes
}

func (in *inputs) policy(run *page.Run) ([]view.Block, error) {
	funds, volatilities := in.funds(31), in.volatilities(21)
	results, err := in.eachModel(run, func(request *core.ProjectRequest) {
		request.SolveOnly = true
		if request.Market.Equity.Model == in.lead {
			request.Probes = in.probes(funds, volatilities)
		}
	})
	if err != nil {
		return nil, err
	}
	solved := results[slices.Index(in.compared(), in.lead)].Strategies[0].Solved
	height := kit.WeightAxis()
	height.Min, height.Max = &in.base.Plan.MinWeight, new(max(*in.base.Plan.MaxWeight, in.base.Plan.MinWeight+0.01))
	weight := charts.Surface{
		Title: fmt.Sprintf("Best share in equity in year %d", in.year), X: kit.FundAxis(), Y: volatilityAxis(), Z: height,
		Note: fmt.Sprintf("From a fund of %s, cash alone reaches the target.", run.Format.Money(max(in.threshold(), 0))),
		Xs:   funds, Ys: volatilities, Values: solved.Weights,
	}
	value := charts.Surface{
		Title: fmt.Sprintf("Shortfall to expect from year %d", in.year), X: kit.FundAxis(), Y: volatilityAxis(),
		Z:    charts.Axis{Label: "RMS shortfall", Unit: charts.Money},
		Note: "The root mean square of the final miss, when the policy is followed.",
		Xs:   funds, Ys: volatilities, Values: solved.Values,
	}
	return append([]view.Block{view.Columns{weight.Chart(), value.Chart()}, in.modelTable(run.Format, results)}, in.otherWarnings(results)...), nil
}

func (in *inputs) modelTable(f format.Style, results []*core.ProjectResult) view.Table {
	table := view.Table{
		Title:   "The models, and the policy for each",
		Columns: slices.Concat([]string{"Model"}, kit.ParameterColumns(), []string{"Persistence", "Yearly volatility", "Equity today", "RMS shortfall"}),
		Note:    kit.ParameterNote + " Persistence is the share of a rise in variance that lasts a period.",
	}
	for _, result := range results {
		m, solved := result.Equity, result.Strategies[0].Solved
		table.Rows = append(table.Rows, view.Row{
			Label: kit.ModelLabel(m.Model), Color: charts.ColorOf(m.Model), Strong: m.Model == in.lead,
			Cells: append(kit.ParameterCells(f, m), view.Cells(f.Number(m.Persistence, 2), f.Percent(m.Volatility, 1),
				f.Percent(solved.InitialWeight, 0), solvedMoney(f, format.Value(solved.RMSShortfall)))...),
		})
	}
	return table
}

// cuts are two cross-sections of policies: along the fund at one volatility, and along volatility at one fund.
type cuts struct {
	probes               []core.Probe
	byFund, byVolatility charts.Lines
	funds, volatilities  []float64
}

func (in *inputs) newCuts(f format.Style) *cuts {
	fund := *cmp.Or(in.fund, new(max(0.75*in.threshold(), 0)))
	volatility := *cmp.Or(in.volatility, &in.result.Equity.Volatility)
	c := &cuts{funds: in.funds(121), volatilities: in.volatilities(41)}
	c.probes = append(in.probes([]float64{fund}, c.volatilities), in.probes(c.funds, []float64{volatility})...)
	c.byFund = charts.Lines{
		Title: fmt.Sprintf("Equity by fund in year %d, at %s volatility", in.year, f.Percent(volatility, 1)),
		Note:  "Beyond the threshold, cash alone reaches the target.",
		X:     kit.FundAxis(), Y: kit.WeightAxis(), Marks: []charts.Mark{{Label: "Threshold", At: in.threshold()}},
	}
	c.byVolatility = charts.Lines{
		Title: fmt.Sprintf("Equity by volatility in year %d, at %s", in.year, f.Money(fund)),
		X:     volatilityAxis(), Y: kit.WeightAxis(), Marks: []charts.Mark{{Label: "Long run", At: in.result.Equity.Volatility}},
	}
	return c
}

// add takes a policy's weights at the probes.
func (c *cuts) add(series charts.Series, weights []float64) {
	series.X, series.Y = c.volatilities, weights[:len(c.volatilities)]
	c.byVolatility.Series = append(c.byVolatility.Series, series)
	series.X, series.Y = c.funds, weights[len(c.volatilities):]
	c.byFund.Series = append(c.byFund.Series, series)
}

// modelSeries is a model's line, without points. The benchmark's is dashed.
func modelSeries(model string) charts.Series {
	series := charts.Series{Name: kit.ModelLabel(model), Color: charts.ColorOf(model)}
	if model == "constant" {
		series.Style = charts.Dashed
	}
	return series
}

func (in *inputs) sections(run *page.Run) ([]view.Block, error) {
	cuts := in.newCuts(run.Format)
	results, err := in.eachModel(run, func(request *core.ProjectRequest) { request.SolveOnly, request.Probes = true, cuts.probes })
	if err != nil {
		return nil, err
	}
	news := newsChart()
	for _, result := range results {
		series := modelSeries(result.Equity.Model)
		cuts.add(series, result.Strategies[0].Solved.Weights)
		news.Series = append(news.Series, in.newsSeries(series, result.Equity))
	}
	return []view.Block{view.Columns{cuts.byFund.Chart(), cuts.byVolatility.Chart()}, news.Chart()}, nil
}

func newsChart() charts.Lines {
	y := volatilityAxis()
	y.Label, y.Tight = "Next period's yearly volatility", true
	return charts.Lines{
		Title: "News impact: volatility after a surprise", Note: "Each curve starts from its model's long-run variance.",
		X: charts.Axis{Label: "Return above or below the mean", Unit: charts.Percent}, Y: y,
	}
}

func (in *inputs) newsSeries(series charts.Series, model core.EquityModel) charts.Series {
	series.X = charts.Column(model.NewsImpact, func(n core.NewsImpact) float64 { return n.Surprise })
	series.Y = charts.Column(model.NewsImpact, func(n core.NewsImpact) float64 { return math.Sqrt(n.Variance * float64(in.result.PeriodsPerYear)) })
	return series
}
