package strategy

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

func volatilityAxis() charts.Axis {
	return charts.Axis{Label: "Volatility, yearly", Unit: charts.Percent}
}

// threshold returns the fund from which the defensive holding alone reaches the target, in the chosen year.
func (in *inputs) threshold() float64 {
	return in.result.Strategies[0].Solved.Thresholds[in.year]
}

// fundGrid returns count funds from zero to a little beyond the threshold.
func (in *inputs) fundGrid(count int) []float64 {
	return charts.Steps(0, kit.RoundUp(max(1.05*in.threshold(), in.result.PaidIn/10)), count)
}

// volatilityGrid returns count volatilities from a calm market to a stormy one.
func (in *inputs) volatilityGrid(count int) []float64 {
	top := kit.RoundUp(2.2 * in.result.Equity.Volatility)
	return charts.Steps(top/3, top, count)
}

// probes asks for the policy at every pair of a fund and a volatility in the chosen year, with the fund varying
// fastest.
func (in *inputs) probes(funds, volatilities []float64) []core.Probe {
	var probes []core.Probe
	for _, volatility := range volatilities {
		for _, fund := range funds {
			probes = append(probes, core.Probe{
				Period:   in.year * in.result.PeriodsPerYear,
				Fund:     fund,
				Variance: in.periodVariance(volatility),
			})
		}
	}
	return probes
}

func (in *inputs) policyTab(run *page.Run) ([]view.Block, error) {
	funds, volatilities := in.fundGrid(31), in.volatilityGrid(21)
	results, err := in.projectEachModel(run, func(request *core.ProjectRequest) {
		request.SolveOnly = true
		if request.Market.Equity.Model == in.mainModel {
			request.Probes = in.probes(funds, volatilities)
		}
	})
	if err != nil {
		return nil, err
	}
	solved := results[slices.Index(in.comparedModels(), in.mainModel)].Strategies[0].Solved
	height := kit.WeightAxis()
	height.Min = &in.base.Plan.MinWeight
	height.Max = new(max(*in.base.Plan.MaxWeight, in.base.Plan.MinWeight+0.01))
	weight := charts.Surface{
		Title:  fmt.Sprintf("Best share in equity in year %d", in.year),
		X:      kit.FundAxis(),
		Y:      volatilityAxis(),
		Z:      height,
		Note:   fmt.Sprintf("From a fund of %s, %s", run.Format.Money(max(in.threshold(), 0)), in.reachesTarget()),
		Xs:     funds,
		Ys:     volatilities,
		Values: solved.Weights,
	}
	value := charts.Surface{
		Title:  fmt.Sprintf("Shortfall to expect from year %d", in.year),
		X:      kit.FundAxis(),
		Y:      volatilityAxis(),
		Z:      charts.Axis{Label: "RMS shortfall", Unit: charts.Money},
		Note:   "The root mean square of the final miss, when the policy is followed.",
		Xs:     funds,
		Ys:     volatilities,
		Values: solved.Values,
	}
	blocks := []view.Block{view.Columns{weight.Chart(), value.Chart()}, in.modelTable(run.Format, results)}
	return append(blocks, in.otherWarnings(results)...), nil
}

func (in *inputs) modelTable(f format.Style, results []*core.ProjectResult) view.Table {
	table := view.Table{
		Title: "The models, and the policy for each",
		Columns: slices.Concat([]string{"Model"}, kit.ParameterColumns(), []string{
			"Persistence", "Yearly volatility", "Equity today", "RMS shortfall",
		}),
		Note: kit.ParameterNote + " Persistence is the share of a rise in variance that lasts a period.",
	}
	for _, result := range results {
		m, solved := result.Equity, result.Strategies[0].Solved
		table.Rows = append(table.Rows, view.Row{
			Label:  kit.ModelLabel(m.Model),
			Color:  kit.ModelColor(m.Model),
			Strong: m.Model == in.mainModel,
			Cells: append(kit.ParameterCells(f, m), view.Cells(f.Number(m.Persistence, 2), f.Percent(m.Volatility, 1),
				f.Percent(solved.InitialWeight, 0), solvedMoney(f, format.Value(solved.RMSShortfall)))...),
		})
	}
	return table
}

// modelSeries returns a model's series, without any points yet. The benchmark's line is dashed.
func modelSeries(model string) charts.Series {
	series := charts.Series{Name: kit.ModelLabel(model), Color: kit.ModelColor(model)}
	if model == "constant" {
		series.Style = charts.Dashed
	}
	return series
}
