package strategy

import (
	"cmp"
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// crossSections holds two charts of policies: against the fund at one volatility, and against volatility at one fund.
type crossSections struct {
	probes               []core.Probe
	byFund, byVolatility charts.Lines
	funds, volatilities  []float64
}

func (in *inputs) newCrossSections(f format.Style) *crossSections {
	fund := *cmp.Or(in.fund, new(max(0.75*in.threshold(), 0)))
	volatility := *cmp.Or(in.volatility, &in.result.Equity.Volatility)
	c := &crossSections{funds: in.fundGrid(121), volatilities: in.volatilityGrid(41)}
	c.probes = append(in.probes([]float64{fund}, c.volatilities), in.probes(c.funds, []float64{volatility})...)
	c.byFund = charts.Lines{
		Title: fmt.Sprintf("Equity by fund in year %d, at %s volatility", in.year, f.Percent(volatility, 1)),
		Note:  "Beyond the threshold, " + in.reachesTarget(),
		X:     kit.FundAxis(),
		Y:     kit.WeightAxis(),
		Marks: []charts.Mark{{Label: "Threshold", At: in.threshold()}},
	}
	c.byVolatility = charts.Lines{
		Title: fmt.Sprintf("Equity by volatility in year %d, at %s", in.year, f.Money(fund)),
		X:     volatilityAxis(),
		Y:     kit.WeightAxis(),
		Marks: []charts.Mark{{Label: "Long run", At: in.result.Equity.Volatility}},
	}
	return c
}

// add draws one policy on both charts, from its weights at the probes.
func (c *crossSections) add(series charts.Series, weights []float64) {
	series.X, series.Y = c.volatilities, weights[:len(c.volatilities)]
	c.byVolatility.Series = append(c.byVolatility.Series, series)
	series.X, series.Y = c.funds, weights[len(c.volatilities):]
	c.byFund.Series = append(c.byFund.Series, series)
}

func (in *inputs) crossSectionsTab(run *page.Run) ([]view.Block, error) {
	sections := in.newCrossSections(run.Format)
	results, err := in.projectEachModel(run, func(request *core.ProjectRequest) {
		request.SolveOnly, request.Probes = true, sections.probes
	})
	if err != nil {
		return nil, err
	}
	news := newsImpactChart()
	for _, result := range results {
		series := modelSeries(result.Equity.Model)
		sections.add(series, result.Strategies[0].Solved.Weights)
		news.Series = append(news.Series, in.newsImpactSeries(series, result.Equity))
	}
	return []view.Block{view.Columns{sections.byFund.Chart(), sections.byVolatility.Chart()}, news.Chart()}, nil
}

func newsImpactChart() charts.Lines {
	y := volatilityAxis()
	y.Label, y.FitToData = "Next period's yearly volatility", true
	return charts.Lines{
		Title: "News impact: volatility after a surprise",
		Note:  "Each curve starts from its model's long-run variance.",
		X:     charts.Axis{Label: "Return above or below the mean", Unit: charts.Percent},
		Y:     y,
	}
}

func (in *inputs) newsImpactSeries(series charts.Series, model core.EquityModel) charts.Series {
	series.X = charts.Column(model.NewsImpact, func(n core.NewsImpact) float64 { return n.Surprise })
	series.Y = charts.Column(model.NewsImpact, func(n core.NewsImpact) float64 {
		return math.Sqrt(n.Variance * float64(in.result.PeriodsPerYear))
	})
	return series
}
