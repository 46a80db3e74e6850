package planner

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

const (
	historyTitle = "The same rule from every start in history"
	// notableDifference is the gap between the model's chance and centred history's that the page has to explain.
	notableDifference = 0.1
)

// historyTest holds the compared strategies' results from every start in history, in today's money.
type historyTest struct {
	// Centred history has had its average returns and inflation moved to the model's.
	asItWas, centred *core.ProjectResult
	// problem says why there are no results, if the chosen history cannot be used. The rest of the plan still stands.
	problem string
}

func (p *projection) testOnHistory() (*historyTest, error) {
	if p.historyTest != nil {
		return p.historyTest, nil
	}
	test := &historyTest{}
	err := p.run.Together(2, func(i int, env core.Env) (err error) {
		request, history := p.requestFor(p.compared...), p.in.HistoryRequest(p.run.Site, p.PeriodsPerYear)
		history.Centre = i == 1
		request.Market.History, request.Money, request.NoFans = &history, "today", true
		*[]**core.ProjectResult{&test.asItWas, &test.centred}[i], err = core.Project(p.run.Context, request, env)
		return err
	})
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		test.problem, err = household.HistoryProblem(refusal), nil
	}
	if err == nil {
		p.historyTest = test
	}
	return test, err
}

// withHistory returns the blocks that show makes of the test on history, or a warning if there can be no such test.
func (p *projection) withHistory(show func(*historyTest) []view.Block) ([]view.Block, error) {
	test, err := p.testOnHistory()
	switch {
	case err != nil:
		return nil, err
	case test.problem != "":
		return kit.Warnings(test.problem), nil
	}
	return show(test), nil
}

// historyPanel shows the recommended strategy's record, to stand beside the model's chance.
func (p *projection) historyPanel() ([]view.Block, error) {
	return p.withHistory(func(test *historyTest) []view.Block {
		past, centred := test.asItWas.Strategies[0], test.centred.Strategies[0]
		return append([]view.Block{view.Figures{
			{Label: "In history, " + test.span(), Value: p.shareOfStarts(past), Note: p.startsText(past) + " starts reached the goal"},
			{Label: "In centred history", Value: p.shareOfStarts(centred), Note: "With this plan's average returns"},
			{Label: "Worst start", Value: p.startName(*past.WorstStart), Note: p.startOutcomeText(*past.WorstStart) + p.perYear() +
				kit.Either(p.Money == "today", "", " in today's money")},
		}}, p.differenceNotices(test, 0)...)
	})
}

func (p *projection) historyTab() ([]view.Block, error) {
	return p.withHistory(func(test *historyTest) []view.Block {
		newWarnings := slices.DeleteFunc(slices.Clone(test.asItWas.Warnings), func(w string) bool { return slices.Contains(p.Warnings, w) })
		return slices.Concat(
			[]view.Block{p.historyTable(test)}, p.differenceNotices(test, 0, p.indexOf(targetDateName)),
			kit.Warnings(newWarnings...), []view.Block{p.startsChart(test).Chart()},
		)
	})
}

func (t *historyTest) span() string {
	return present.YearOf(t.asItWas.History.From) + "–" + present.YearOf(t.asItWas.History.To)
}

// separateSpans is how many times the plan fits into the history without overlapping.
func (t *historyTest) separateSpans() int {
	return 1 + (*t.asItWas.History.Starts-1)/(t.asItWas.Years*t.asItWas.PeriodsPerYear)
}

func (p *projection) startName(start core.HistoryStart) string {
	return kit.Either(p.PeriodsPerYear == 1, present.YearOf(start.Start), format.Month(start.Start))
}

// startOutcome measures a start in the same way as the goal, in today's money.
func (p *projection) startOutcome(start core.HistoryStart) float64 {
	if p.aimsAtFund() {
		return start.Fund
	}
	return *start.Income + p.request.Plan.OtherIncome
}

// startOutcomeText never rounds a miss up to the goal.
func (p *projection) startOutcomeText(start core.HistoryStart) string {
	outcome, goal := p.startOutcome(start), p.goalOutcome()/p.displayScale(p.Years)
	text := p.roundedMoney(outcome, 0)
	if outcome < goal && text == p.roundedMoney(goal, 0) {
		return "Just under " + p.format.Money(goal)
	}
	return text
}

// shareOfStarts writes the share of starts that reached the goal. It avoids "100%", which would read as a certainty.
func (p *projection) shareOfStarts(s core.StrategyResult) string {
	switch share := *s.Simulated.GoalChance; share {
	case 0:
		return "No start"
	case 1:
		return "Every start"
	default:
		return p.format.Percent(min(max(share, 0.01), 0.99), 0)
	}
}

func (p *projection) startsText(s core.StrategyResult) string {
	reached := int(math.Round(*s.Simulated.GoalChance * float64(len(s.Starts))))
	return p.format.Count(reached) + " of " + p.format.Count(len(s.Starts))
}

func (p *projection) historyTable(test *historyTest) view.Table {
	table := view.Table{
		Title:   "How often each strategy reached the goal, " + test.span(),
		Columns: []string{"Strategy", "In the model", "History as it was", "Centred history", "Worst start", "Its outcome"},
		Note: fmt.Sprintf("Centred history keeps the order of events, but has this plan's average returns and inflation. It is the "+
			"fairer test, since American history is among the best on record. The %s starts overlap, and hold only %s. "+
			"Index-linked bonds and annuities are priced at the model's expected real rates, for want of a long record. "+
			"A mark shows where centred history is over ten points from the model, for those reasons or because history's "+
			"markets rebounded, fell together and lagged inflation as the model's do not. Outcomes are in today's money.",
			p.format.Count(*test.asItWas.History.Starts), test.separateSpansText()),
	}
	for i, s := range p.compared {
		past := test.asItWas.Strategies[i]
		table.Rows = append(table.Rows, view.Row{Label: p.label(s), Color: strategyColor(s), Strong: i == 0, Cells: view.Cells(
			p.chanceText(s), p.shareOfStarts(past), p.shareOfStarts(test.centred.Strategies[i]),
			p.startName(*past.WorstStart), p.startOutcomeText(*past.WorstStart)+p.perYear(),
		)})
		table.Rows[i].Cells[2].Marked = math.Abs(p.centredDifference(test, i)) > notableDifference
	}
	return table
}

func (t *historyTest) separateSpansText() string {
	spans := t.separateSpans()
	return fmt.Sprintf("%d separate %s of %s", spans, kit.Either(spans == 1, "span", "spans"), kit.YearsText(t.asItWas.Years))
}

// centredDifference is centred history's chance less the model's, for the compared strategy at an index.
func (p *projection) centredDifference(test *historyTest, index int) float64 {
	return *test.centred.Strategies[index].Simulated.GoalChance - *p.compared[index].Simulated.GoalChance
}

// differenceNotices explains, for the compared strategies at the given indexes, any notable difference between the model's
// chance and centred history's. An index may be negative, for a strategy that is not among them.
func (p *projection) differenceNotices(test *historyTest, indexes ...int) []view.Block {
	var notices []view.Block
	for _, i := range indexes {
		if i < 0 {
			continue
		}
		s, difference := p.compared[i], p.centredDifference(test, i)
		if math.Abs(difference) <= notableDifference {
			continue
		}
		level, why := view.Info, "History's falls were often followed by recoveries, which the model does not count on, "+
			"and the model also doubts the average return."
		switch {
		case difference < 0:
			level, why = view.Warning, "The model may be too kind: in history equity and bonds have fallen together, "+
				"equity has lagged high inflation, and ordinary bonds have lost to it for decades."
		case *s.Simulated.GoalChance < 0.5:
			why = "History had long booms, and a plan that is behind succeeds only in those."
		}
		if s.Defensive == kit.Matched || s.Defensive == kit.Linked || !p.aimsAtFund() {
			why += " History here has no risk in real rates, on which annuities and index-linked bonds depend."
		}
		notices = append(notices, view.Notice{Level: level, Text: fmt.Sprintf(
			"For %s, centred history is %s points %s the model's %s. %s Its starts overlap, so that the middle years count most, and "+
				"hold only %s. That is weak evidence: plan on the lower figure.",
			p.inSentence(s), p.format.Number(100*math.Abs(difference), 0), kit.Either(difference > 0, "above", "below"),
			p.chanceText(s), why, test.separateSpansText())})
	}
	return notices
}

func (p *projection) startsChart(test *historyTest) charts.Lines {
	chart := charts.Lines{
		Title: "The outcome from each start, in history as it was",
		X:     charts.Axis{Label: "Year in which the plan starts", Unit: charts.Year},
		Y:     charts.Axis{Label: kit.Either(p.aimsAtFund(), "Fund", "Yearly income") + ", today's money", Unit: charts.Money},
		Marks: []charts.Mark{{Label: "Goal", At: p.goalOutcome() / p.displayScale(p.Years), Horizontal: true}},
	}
	for i, s := range p.compared[:2] {
		starts := test.asItWas.Strategies[i].Starts
		chart.Series = append(chart.Series, charts.Series{
			Name: p.label(s), Color: strategyColor(s), X: charts.Column(starts, startYear), Y: charts.Column(starts, p.startOutcome),
		})
	}
	return chart
}

// startYear returns the date of a start as a year and its fraction.
func startYear(start core.HistoryStart) float64 {
	day, _ := time.Parse(time.DateOnly, start.Start) // core wrote it
	return float64(day.Year()) + float64(day.Month()-1)/12
}
