package strategy

import (
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// strategyGroup is a series of the frontier's charts, with the strategies that are its points.
type strategyGroup struct {
	charts.Series
	members []core.StrategyResult
}

func singlePoint(strategy core.StrategyResult, color view.Color) strategyGroup {
	return strategyGroup{
		Series:  charts.Series{Name: strategy.Name, Color: color, Style: charts.Points},
		members: []core.StrategyResult{strategy},
	}
}

func (in *inputs) frontierTab(run *page.Run) ([]view.Block, error) {
	f, cash := run.Format, in.base.Market.RiskFree
	if in.risks.inEconomy {
		cash = in.economy.CashRate()
	}
	// Ten target returns run from the cash rate to about equity's expected return, in steps of whole half points.
	step := max(math.Ceil((in.result.Equity.ExpectedReturn-cash)/9/0.005), 1) * 0.005
	var targets, mixes []core.Strategy
	for _, rate := range charts.Steps(cash, min(cash+step*9, 1), 10) {
		rate = math.Round(rate*1000) / 1000
		targets = append(targets, core.Strategy{Type: "target", Name: "Target of " + f.Rate(rate), TargetReturn: &rate})
	}
	for _, weight := range charts.Steps(in.base.Plan.MinWeight, *in.base.Plan.MaxWeight, 6) {
		mixes = append(mixes, core.Strategy{Type: "mix", Name: f.Percent(weight, 0) + " in equity", Weight: &weight})
	}
	utility := core.Strategy{Type: "utility", Name: kit.StrategyLabel("utility"), RiskAversion: &in.riskAversion}
	// Core limits the number of strategies in a request, so there are two runs. The same seed gives them the same paths.
	batches := [][]core.Strategy{targets, append(mixes, core.TargetDatePath(), utility)}
	results := make([][]core.StrategyResult, len(batches))
	err := run.Each(len(batches), func(i int, env core.Env) error {
		request := in.request(in.mainModel)
		request.Strategies = batches[i]
		for j, strategy := range request.Strategies {
			if in.risks.inEconomy {
				isRuleOfThumb := strategy.Type == "mix" || strategy.Type == "glide"
				request.Strategies[j].Defensive = kit.Either(isRuleOfThumb, kit.Bonds, in.target.Defensive)
			}
		}
		result, err := in.project(run, request, env)
		if err == nil {
			results[i] = result.Strategies
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	usersTarget := in.result.Strategies[0]
	usersTarget.Name = "Your target"
	groups := []strategyGroup{
		{
			Series:  charts.Series{Name: "Steering to a target", Color: kit.ModelColor(in.mainModel), Style: charts.Joined},
			members: results[0],
		},
		{
			Series:  charts.Series{Name: "Fixed mixes", Color: kit.StrategyColor("mix"), Style: charts.Joined},
			members: results[1][:len(mixes)],
		},
	}
	for _, single := range results[1][len(mixes):] {
		groups = append(groups, singlePoint(single, kit.StrategyColor(single.Type)))
	}
	groups = append(groups, singlePoint(usersTarget, view.Ink))
	money := func(label string) charts.Axis {
		return charts.Axis{Label: label + ", future money", Unit: charts.Money}
	}
	meanAgainstSD := charts.Scatter{
		Title: "The efficient frontier of the final fund",
		X:     money("Standard deviation"),
		Y:     money("Mean"),
		Note:  "Higher and further left is better.",
	}
	medianAgainstPoor := charts.Scatter{
		Title: "The middle outcome against a poor one",
		X:     money("5th percentile"),
		Y:     money("Median"),
		Note:  "Higher and further right is better.",
	}
	table := view.Table{
		Title:   "The final fund under each strategy",
		Columns: kit.OutcomeColumns("Strategy"),
		Note:    "All on the same paths, in future money; ± is a standard error. " + kit.TargetDateDescription(f) + ".",
	}
	if in.risks.inEconomy {
		table.Note += " It and the fixed mixes hold ordinary bonds."
	}
	for _, group := range groups {
		meanSeries, medianSeries := group.Series, group.Series
		for _, member := range group.members {
			s := member.Simulated
			meanSeries.X, meanSeries.Y = append(meanSeries.X, s.SD), append(meanSeries.Y, s.Mean)
			medianSeries.X, medianSeries.Y = append(medianSeries.X, s.P5), append(medianSeries.Y, s.P50)
			meanSeries.Labels = append(meanSeries.Labels, member.Name)
			medianSeries.Labels = meanSeries.Labels
			table.Rows = append(table.Rows, view.Row{
				Label:  member.Name,
				Color:  group.Color,
				Strong: member.Name == usersTarget.Name,
				Cells:  kit.OutcomeCells(f, member),
			})
		}
		meanAgainstSD.Series = append(meanAgainstSD.Series, meanSeries)
		medianAgainstPoor.Series = append(medianAgainstPoor.Series, medianSeries)
	}
	return []view.Block{view.Columns{meanAgainstSD.Chart(), medianAgainstPoor.Chart()}, table}, nil
}
