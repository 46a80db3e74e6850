package planner

import (
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (p *projection) riskTab() ([]view.Block, error) {
	paths := charts.Lines{Title: "What each strategy holds in equity, on average", X: ageAxis(), Y: equityAxis()}
	for _, s := range p.compared {
		ages, _, weights := p.fanByAge(s)
		paths.Series = append(paths.Series, charts.Series{
			Name:  s.Name,
			Color: strategyColor(s),
			X:     ages[:len(weights)],
			Y:     kit.Means(weights),
		})
	}
	return []view.Block{view.Panel{Name: "frontier", Title: frontierTitle}, paths.Chart()}, nil
}

const frontierTitle = "Risk and reward: each strategy against the frontier"

// frontierPanel plots each strategy against the efficient frontier. It traces the frontier by steering to a range of
// targets, from what cash gives to well beyond the strategies' good outcomes.
func (p *projection) frontierPanel() ([]view.Block, error) {
	request := p.request
	request.Strategies = nil
	best := slices.Max(charts.Column(p.compared, func(s core.StrategyResult) float64 { return s.Simulated.P95 }))
	span := max(best-p.CashFund, 0.1*p.PaidIn, 0.1*best)
	for _, share := range []float64{0.08, 0.18, 0.3, 0.45, 0.65, 0.95, 1.5, 3} {
		request.Strategies = append(request.Strategies, core.Strategy{
			Type:   "target",
			Target: new(p.toFutureMoney(p.CashFund+share*span, p.Years)),
		})
	}
	swept, err := core.Project(p.run.Context, request, p.run.Env)
	if err != nil {
		return nil, err
	}
	frontier := charts.Series{Name: "Frontier", Color: view.Grey, X: []float64{0}, Y: []float64{p.outcome(p.CashFund)}}
	for _, s := range swept.Strategies {
		frontier.X = append(frontier.X, p.outcomeDifference(s.Simulated.SD))
		frontier.Y = append(frontier.Y, p.outcome(s.Simulated.Mean))
	}
	scatter := charts.Scatter{
		Title:  frontierTitle,
		Series: []charts.Series{frontier},
		Marks:  []charts.Mark{{Label: "Goal", At: p.goalOutcome(), Horizontal: true}},
		X:      charts.Axis{Label: "Risk: how far outcomes spread (standard deviation)", Unit: charts.Money},
		Y:      charts.Axis{Label: "Average " + strings.ToLower(p.outcomeName()), Unit: charts.Money},
		Note: "Higher and further left is better. The frontier is the best average that steering to a target gets " +
			"for each level of risk, starting from all cash.",
	}
	for _, s := range p.compared {
		scatter.Series = append(scatter.Series, charts.Series{
			Name:  s.Name,
			Color: strategyColor(s),
			Style: charts.Points,
			X:     []float64{p.outcomeDifference(s.Simulated.SD)},
			Y:     []float64{p.outcome(s.Simulated.Mean)},
		})
	}
	return []view.Block{scatter.Chart()}, nil
}
