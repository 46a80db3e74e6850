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

// way is one way to spend, over lives of random length.
type way struct {
	core.LifetimeStrategyResult
	// long is the same strategy when everyone lives to planningAge.
	long core.LifetimeStrategyResult
}

// WaysTab ranks the flexible plan and the usual rules for spending.
func (p *Plan) WaysTab() ([]view.Block, error) {
	ranked, err := p.rankWays()
	if err != nil {
		return nil, err
	}
	// The mix is left out of the charts, where it would hide the other fixed budget.
	drawn := slices.DeleteFunc(slices.Clone(ranked), func(w way) bool { return w.Type == "mix" })
	return []view.Block{p.waysTable(ranked), view.Columns{
		p.waysChart("Spending in poor markets", drawn, func(s core.Spread) float64 { return s.P5 }),
		p.waysChart("Spending in middle markets", drawn, func(s core.Spread) float64 { return s.P50 }),
	}, p.waysExplained()}, nil
}

// rankWays returns every strategy, with the best score first.
func (p *Plan) rankWays() ([]way, error) {
	results, err := p.simulate(p.with(p.request.Strategies[len(p.Strategies):]...), p.withLongLives(p.request.Strategies[1:]...))
	if err != nil {
		return nil, err
	}
	long := append([]core.LifetimeStrategyResult{p.long}, results[1].Strategies...)
	var ranked []way
	for i, s := range slices.Concat(p.Strategies, results[0].Strategies) {
		ranked = append(ranked, way{LifetimeStrategyResult: s, long: long[i]})
	}
	slices.SortStableFunc(ranked, func(a, b way) int { return cmp.Compare(b.Simulated.Score, a.Simulated.Score) })
	return ranked, nil
}

func (p *Plan) waysTable(ranked []way) view.Table {
	table := view.Table{
		Title: "Ways to spend, with the best first",
		Columns: []string{
			"Way", "Steady spending", "First year", "Ever under 80% of the goal", leanestHeading, "Middle estate", "Average estate",
		},
		Note: leanestNote + " The flexible plan trims early so as to avoid deep cuts, so a trim is not a failure. " +
			"All are run on the same " + p.format.Count(p.Paths) + " lives.",
	}
	for _, w := range ranked {
		s, estate := w.LifetimeStrategyResult, w.Simulated.Estate
		table.Rows = append(table.Rows, view.Row{Label: s.Name, Color: color(s), Strong: s.Name == flexibleName, Cells: view.Cells(
			p.steadyText(s), p.firstYearText(w.long), p.chance(s.Simulated.CutChance), p.leanestText(s),
			p.roughMoney(estate.P50), p.roughMoney(estate.Mean),
		)})
	}
	return p.explainSteady(table)
}

func (p *Plan) waysChart(title string, ways []way, pick func(core.Spread) float64) view.Chart {
	goal := p.goalSeries()
	chart := charts.Lines{Title: title, X: p.ageAxis(), Y: spendingAxis(), Note: p.longLifeNote()}
	for _, w := range ways {
		s := w.long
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
