package drawdown

import (
	"fmt"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// stressTests runs the flexible plan and the fixed budget through changes that neither foresaw. The first has no change.
func (p *Plan) stressTests() ([]variant, error) {
	tests := []variant{{label: "As planned", strategies: p.Strategies}}
	add := func(label string, stress core.LifetimeStress) {
		request := p.with(p.in.flexible(), p.in.fixed())
		request.Stress = &stress
		tests = append(tests, variant{label: label, request: request})
	}
	market := func(label string, stress core.Stress) { add(label, core.LifetimeStress{Stress: stress}) }
	const fall, yearsToEarlyDeath = 0.35, 2
	start := p.SpendingStarts
	market("35% crash now", core.Stress{Crash: &core.Crash{Period: 0, Fall: fall}})
	if start > 0 {
		market("35% crash as spending starts", core.Stress{Crash: &core.Crash{Period: start, Fall: fall}})
	}
	market("Returns 2 points lower", core.Stress{ReturnShift: -0.02})
	market("Inflation jumps 6 points", core.Stress{Inflation: &core.Jump{Period: start, Change: 0.06}})
	market("Interest rates fall 2 points", core.Stress{RealRate: &core.Jump{Period: max(start-1, 0), Change: -0.02}})
	for i, person := range p.in.People() {
		if p.in.IsCouple() {
			livesTo := make([]*int, 2)
			livesTo[i] = p.deathAt(i, person.Age+yearsToEarlyDeath)
			add(fmt.Sprintf("The %s dies at %d", strings.ToLower(person.Name), *livesTo[i]), core.LifetimeStress{LivesTo: livesTo})
		}
	}
	add(fmt.Sprintf("%s to %d", kit.Either(p.in.IsCouple(), "You each live", "You live"), p.longestAge()), *p.withLongLives().Stress)
	return p.simulateVariants(tests)
}

// StressPanel shows the stress tests.
func (p *Plan) StressPanel() ([]view.Block, error) {
	history, err := p.testOnHistory()
	if err != nil {
		return nil, err
	}
	tests, err := p.stressTests()
	if err != nil {
		return nil, err
	}
	return []view.Block{p.stressTable(tests, history)}, nil
}

func (p *Plan) stressTable(tests []variant, history *historyTest) view.Table {
	table := view.Table{
		Title: "Stress tests of a fixed budget and of the flexible plan",
		Columns: []string{
			"What happens", "A fixed budget lasts", "Ever under 80% of the goal", "Leanest year, middle", leanestHeading, "Average estate",
		},
		Note: "The last four columns are the flexible plan's. Neither is told of the change beforehand. The leanest year is a share of " +
			"the goal, in a middle life and in a poor one, 1 in 20. Inflation jumps, and rates fall, about when spending starts, and " +
			"both then fade. Equity is taken to keep up with inflation, which in the 1970s it did not.",
	}
	if p.in.IsCouple() {
		table.Note += " A survivor needs " + p.format.Rate(*p.in.survivorSpending) + " of the goal, and no life insurance is counted."
	}
	for i, test := range tests {
		flexible, middle := test.strategies[0], format.Undefined
		if lowest := flexible.Simulated.LowestShare; lowest != nil {
			middle = p.percent(lowest.P50)
		}
		table.Rows = append(table.Rows, view.Row{Label: test.label, Strong: i == 0, Cells: view.Cells(
			p.chance(test.strategies[1].Simulated.GoalChance), p.chance(flexible.Simulated.CutChance), middle, p.leanestText(flexible),
			p.roughMoney(flexible.Simulated.Estate.Mean),
		)})
	}
	if history.problem == "" {
		worst := p.worstStart(history.fixed())
		table.Note += fmt.Sprintf(" The worst start in history was %s. %s, and the flexible plan's leanest year is %s of the goal.",
			present.YearOf(worst.Start), p.lastsText(worst), p.percent(p.leanestShare(history.flexible().Starts[worst.Period])))
	}
	return table
}
