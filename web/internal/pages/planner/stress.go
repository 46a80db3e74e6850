package planner

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

const stressTitle = "Stress tests: the chance of the goal, and a poor outcome"

// stressTest is the strategies on show, as they were solved, in a market that they did not expect.
type stressTest struct {
	name       string
	stress     *core.Stress
	strategies []core.StrategyResult
}

// stressTests starts with the plan as it was projected.
func (o *outlook) stressTests() ([]stressTest, error) {
	const fall = 0.35
	tests := []stressTest{
		{name: "As planned", strategies: o.shown},
		{name: "35% crash now", stress: &core.Stress{Crash: &core.Crash{Period: 0, Fall: fall}}},
		{name: "35% crash just before retiring", stress: &core.Stress{Crash: &core.Crash{Period: o.Years*quarters - 1, Fall: fall}}},
		{name: "Returns 2 points lower", stress: &core.Stress{ReturnShift: -0.02}},
		{name: "History, reshuffled", stress: &core.Stress{Equity: &core.Equity{Model: "history"}}},
	}
	return tests, o.run.Each(len(tests)-1, func(i int, env core.Env) error {
		test, request := &tests[i+1], o.only(o.shown...)
		request.Stress = test.stress
		result, err := core.Project(o.run.Context, request, env)
		if err == nil {
			test.strategies = result.Strategies
		}
		return err
	})
}

func (o *outlook) stress() ([]view.Block, error) {
	tests, err := o.stressTests()
	if err != nil {
		return nil, err
	}
	table := view.Table{Title: stressTitle, Columns: []string{"Strategy"},
		Note: "Under each chance is the " + kit.Either(o.aimsAtFund(), "fund", "yearly income") + " of a poor outcome, in " + o.moneyName() + ". No strategy is told of the change: each keeps its rule. " +
			"History is the quarters from " + format.Month(o.Equity.Fit.FirstDate) + " to " + format.Month(o.Equity.Fit.LastDate) +
			", drawn in runs of about five years and moved to the plan's average return.",
	}
	for _, test := range tests {
		table.Columns = append(table.Columns, test.name)
	}
	for i, s := range o.shown {
		row := view.Row{Label: s.Name, Color: strategyColor(s), Strong: i == 0}
		for _, test := range tests {
			stressed := test.strategies[i]
			row.Cells = append(row.Cells, view.Cell{Text: o.chance(stressed), Note: o.poor(stressed)})
		}
		table.Rows = append(table.Rows, row)
	}
	return []view.Block{table}, nil
}
