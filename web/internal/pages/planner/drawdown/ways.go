package drawdown

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// WaysTab ranks the flexible plan and the usual rules for spending.
func (p *Plan) WaysTab() ([]view.Block, error) {
	ranked, err := p.rankWays()
	if err != nil {
		return nil, err
	}
	results, err := p.simulate(p.withLongLives(p.request.Strategies[1:5]...))
	if err != nil {
		return nil, err
	}
	long := append([]core.LifetimeStrategyResult{p.long}, results[0].Strategies...)
	return []view.Block{p.waysTable(ranked), view.Columns{
		p.waysChart("Spending in poor markets", long, func(s core.Spread) float64 { return s.P5 }),
		p.waysChart("Spending in middle markets", long, func(s core.Spread) float64 { return s.P50 }),
	}, p.waysExplained()}, nil
}

// rankWays returns every strategy, with the best score first.
func (p *Plan) rankWays() ([]core.LifetimeStrategyResult, error) {
	results, err := p.simulate(p.with(p.request.Strategies[len(p.Strategies):]...))
	if err != nil {
		return nil, err
	}
	ranked := slices.Concat(p.Strategies, results[0].Strategies)
	slices.SortStableFunc(ranked, func(a, b core.LifetimeStrategyResult) int { return cmp.Compare(b.Simulated.Score, a.Simulated.Score) })
	return ranked, nil
}

func (p *Plan) waysTable(ranked []core.LifetimeStrategyResult) view.Table {
	table := view.Table{
		Title: "Ways to spend, with the best first",
		Columns: []string{
			"Way", "Steady spending", "First year", "Ever under 80% of the goal", leanestHeading, "Middle estate", "Average estate",
		},
		Note: p.steadyNote() + " " + leanestNote + "The flexible plan trims early so as to avoid deep cuts, so a trim is not a failure. " +
			"All are run on the same " + p.format.Count(p.Paths) + " lives.",
	}
	for _, s := range ranked {
		estate := s.Simulated.Estate
		table.Rows = append(table.Rows, view.Row{Label: s.Name, Color: color(s), Strong: s.Name == flexibleName, Cells: view.Cells(
			p.steadyText(s), p.money(s.CashFlows[p.SpendingStarts].Spending), p.chance(s.Simulated.CutChance), p.leanestText(s),
			p.roughMoney(estate.P50), p.roughMoney(estate.Mean),
		)})
	}
	return table
}

func (p *Plan) waysChart(title string, long []core.LifetimeStrategyResult, pick func(core.Spread) float64) view.Chart {
	goal := p.goalSeries()
	chart := charts.Lines{Title: title, X: p.ageAxis(), Y: spendingAxis(), Note: "This is " + p.longLifeText() + "."}
	for _, s := range long {
		chart.Series = append(chart.Series, charts.Series{
			Name: s.Name, Color: color(s), X: goal.X,
			Y: charts.Column(s.Fan[p.SpendingStarts:], func(y core.LifetimeYear) float64 { return pick(y.Spending) }),
		})
	}
	return chart.Chart()
}

func (p *Plan) waysExplained() view.Section {
	return view.Section{Text: fmt.Sprintf("A fixed budget spends the goal until the fund is empty. "+
		"“%s” takes that share each year, on top of the incomes. "+
		"“%s” shares the fund and later incomes over the years left, counting on %s a year above inflation. "+
		"Guardrails start at the goal, and move by a tenth when that sharing would pay a fifth more or less. %s, within your limit, "+
		"and these four follow it with %s. “%s” holds that mix of equity and ordinary bonds.",
		percentName, amortizedName, p.format.Rate(plannedReturn), kit.TargetDateDescription(p.format), kit.HoldingName(p.in.Holding),
		p.request.Strategies[len(p.request.Strategies)-1].Name)}
}
