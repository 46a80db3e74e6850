package planner

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const stressTitle = "Stress tests: the chance of the goal, and a poor outcome"

// stressTest holds the results of the compared strategies in a market that they were not solved for.
type stressTest struct {
	name       string
	stress     *core.Stress
	strategies []core.StrategyResult
}

// stressTests runs the stress tests. The first entry is the plan without any stress.
func (p *projection) stressTests() ([]stressTest, error) {
	const fall = 0.35
	tests := []stressTest{
		{name: "As planned", strategies: p.compared},
		{name: "35% crash now", stress: &core.Stress{Crash: &core.Crash{Period: 0, Fall: fall}}},
		{
			name:   "35% crash just before retiring",
			stress: &core.Stress{Crash: &core.Crash{Period: p.Years*periodsPerYear - 1, Fall: fall}},
		},
		{name: "Returns 2 points lower", stress: &core.Stress{ReturnShift: -0.02}},
		{name: "History, reshuffled", stress: &core.Stress{Equity: &core.Equity{Model: "history"}}},
	}
	return tests, p.run.Each(len(tests)-1, func(i int, env core.Env) error {
		test, request := &tests[i+1], p.requestFor(p.compared...)
		request.Stress = test.stress
		result, err := core.Project(p.run.Context, request, env)
		if err == nil {
			test.strategies = result.Strategies
		}
		return err
	})
}

func (p *projection) stressPanel() ([]view.Block, error) {
	tests, err := p.stressTests()
	if err != nil {
		return nil, err
	}
	table := view.Table{
		Title:   stressTitle,
		Columns: []string{"Strategy"},
		Note: "Under each chance is the " + kit.Either(p.aimsAtFund(), "fund", "yearly income") +
			" of a poor outcome, in " + p.moneyName() + ". No strategy is told of the change: each keeps its rule. " +
			"History is the quarters from " + format.Month(p.Equity.Fit.FirstDate) + " to " +
			format.Month(p.Equity.Fit.LastDate) +
			", drawn in runs of about five years and moved to the plan's average return.",
	}
	for _, test := range tests {
		table.Columns = append(table.Columns, test.name)
	}
	for i, s := range p.compared {
		row := view.Row{Label: s.Name, Color: strategyColor(s), Strong: i == 0}
		for _, test := range tests {
			stressed := test.strategies[i]
			row.Cells = append(row.Cells, view.Cell{Text: p.chanceText(stressed), Note: p.poorText(stressed)})
		}
		table.Rows = append(table.Rows, row)
	}
	return []view.Block{table}, nil
}
