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
	lastPeriod := p.Years*p.PeriodsPerYear - 1
	tests := []stressTest{
		{name: "As planned", strategies: p.compared},
		{name: "35% crash now", stress: &core.Stress{Crash: &core.Crash{Period: 0, Fall: fall}}},
		{
			name:   "35% crash just before retiring",
			stress: &core.Stress{Crash: &core.Crash{Period: lastPeriod, Fall: fall}},
		},
		{name: "Returns 2 points lower", stress: &core.Stress{ReturnShift: -0.02}},
		{name: "Inflation jumps 6 points", stress: &core.Stress{Inflation: &core.Jump{Period: 0, Change: 0.06}}},
		{name: "Rates fall 2 points before retiring", stress: &core.Stress{RealRate: &core.Jump{Period: lastPeriod, Change: -0.02}}},
		{name: "History, reshuffled", stress: &core.Stress{Equity: &core.Equity{Model: "history"}}},
	}
	return tests, p.run.Together(len(tests)-1, func(i int, env core.Env) error {
		test, request := &tests[i+1], p.requestFor(p.compared...)
		request.Stress, request.NoFans = test.stress, true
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
	history, err := p.testOnHistory()
	if err != nil {
		return nil, err
	}
	table := view.Table{
		Title:   stressTitle,
		Columns: []string{"Market"},
		Note: "Under each chance is the " + kit.Either(p.aimsAtFund(), "fund", "yearly income") +
			" of a poor outcome, in " + p.moneyName() + ". No strategy is told of the change: each keeps its rule. " +
			"Inflation jumps after the first " + kit.ReviewInterval(p.PeriodsPerYear) + " and then fades; pay keeps up with it. " +
			"Reshuffled history is equity's returns from " + format.Month(p.Equity.Fit.FirstDate) + " to " +
			format.Month(p.Equity.Fit.LastDate) + ", drawn in runs of about five years and moved to the plan's average return.",
	}
	for _, s := range p.compared {
		table.Columns = append(table.Columns, p.label(s))
	}
	for i, test := range tests {
		row := view.Row{Label: test.name, Strong: i == 0}
		for _, stressed := range test.strategies {
			row.Cells = append(row.Cells, view.Cell{Text: p.chanceText(stressed), Note: p.poorText(stressed)})
		}
		table.Rows = append(table.Rows, row)
	}
	if history.problem != "" {
		return append([]view.Block{table}, kit.Warnings(history.problem)...), nil
	}
	worst := view.Row{Label: "The worst start in history"}
	for _, s := range history.asItWas.Strategies {
		worst.Cells = append(worst.Cells, view.Cell{Text: "From " + p.startName(*s.WorstStart), Note: p.startOutcomeText(*s.WorstStart)})
	}
	table.Rows = append(table.Rows, worst)
	table.Note += " Under each worst start is what it ended with, in today's money."
	return []view.Block{table}, nil
}
