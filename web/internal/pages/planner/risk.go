package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

func (p *projection) riskTab() ([]view.Block, error) {
	paths := charts.Lines{Title: "What each strategy holds in equity, on average", X: present.AgeAxis(), Y: present.EquityAxis()}
	for _, s := range p.compared {
		ages, _, weights := p.fanByAge(s)
		paths.Series = append(paths.Series, charts.Series{
			Name:  p.label(s),
			Color: strategyColor(s),
			X:     ages[:len(weights)],
			Y:     kit.Means(weights),
		})
	}
	limit := view.Panel{Name: "limit", Title: "What the limit on equity costs"}
	return []view.Block{view.Panel{Name: "frontier", Title: frontierTitle}, limit, paths.Chart()}, nil
}

// limitPanel compares the plan with one that may hold any share in equity. It is empty if the plan has no limit.
func (p *projection) limitPanel() ([]view.Block, error) {
	if p.in.MaxWeight == 1 {
		return nil, nil
	}
	free, err := p.variant(p.run.Env, forms.Texts{household.MaxWeightField: "100", targetField: ""})
	if err != nil {
		return nil, err
	}
	limited, unlimited := p.recommended(), free.recommended()
	return []view.Block{view.Notice{Level: view.Info, Text: fmt.Sprintf(
		"Without the limit of %s in equity, the chance of the goal would be %s against %s now, "+
			"a poor outcome %s against %s, and a middle one %s against %s.",
		p.format.Rate(p.in.MaxWeight), free.chanceText(unlimited), p.chanceText(limited),
		free.poorText(unlimited), p.poorText(limited), free.middleText(unlimited), p.middleText(limited),
	)}}, nil
}

const frontierTitle = "Risk and reward: each strategy against the frontier"

// frontierPanel plots each strategy against the efficient frontier. It traces the frontier by steering to a range of
// targets, from what cash gives to the strategies' good outcomes. Risk is shown by the poor outcome, since a
// fund that moves with the price of its annuity has a wide spread but pays a steady income.
func (p *projection) frontierPanel() ([]view.Block, error) {
	request := p.request
	request.Strategies, request.NoFans = nil, true
	best := slices.Max(charts.Column(p.compared, func(s core.StrategyResult) float64 { return s.Simulated.P95 }))
	span := max(best-p.CashFund, 0.1*p.PaidIn, 0.1*best)
	for _, share := range []float64{0.03, 0.08, 0.13, 0.18, 0.24, 0.3, 0.45, 0.65, 1} {
		request.Strategies = append(request.Strategies, core.Strategy{
			Type:      "target",
			Defensive: p.in.Holding,
			Target:    new(p.toFutureMoney(p.CashFund+share*span, p.Years)),
		})
	}
	swept, err := core.Project(p.run.Context, request, p.run.Env)
	if err != nil {
		return nil, err
	}
	frontier := charts.Series{Name: "Frontier", Color: view.Grey, Style: charts.Joined}
	for _, s := range swept.Strategies {
		if len(frontier.Y) > 0 && p.outcomes(s).middle.amount < slices.Max(frontier.Y) {
			break // a target so high that even the middle outcome falls is not efficient
		}
		frontier.X = append(frontier.X, p.outcomes(s).poor.amount)
		frontier.Y = append(frontier.Y, p.outcomes(s).middle.amount)
	}
	scatter := charts.Scatter{
		Title:  frontierTitle,
		Series: []charts.Series{frontier},
		Marks:  []charts.Mark{{Label: "Goal", At: p.goalOutcome(), Horizontal: true}},
		X:      charts.Axis{Label: "Poor outcome: 1 future in 20 is worse", Unit: charts.Money},
		Y:      charts.Axis{Label: "Middle " + strings.ToLower(p.outcomeName()), Unit: charts.Money},
		Note: "Higher and further right is better. The frontier is what steering to ever higher targets gives, " +
			"with the rest in " + kit.HoldingName(p.in.Holding) + ".",
	}
	for _, s := range p.compared {
		scatter.Series = append(scatter.Series, charts.Series{
			Name:  p.label(s),
			Color: strategyColor(s),
			Style: charts.Points,
			X:     []float64{p.outcomes(s).poor.amount},
			Y:     []float64{p.outcomes(s).middle.amount},
		})
	}
	return []view.Block{scatter.Chart()}, nil
}
