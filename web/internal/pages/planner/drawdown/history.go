package drawdown

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// historyTest holds the flexible plan and the fixed budget from every start in history.
type historyTest struct {
	// Centred history has had its average returns and inflation moved to the model's.
	asItWas, centred *core.LifetimeResult
	// repeats is true if the history is shorter than the plan, and so starts again when it ends.
	repeats bool
	// problem says why there are no results, if the chosen history cannot be used. The rest of the plan still stands.
	problem string
}

func (t *historyTest) flexible() core.LifetimeStrategyResult { return t.asItWas.Strategies[0] }

func (t *historyTest) fixed() core.LifetimeStrategyResult { return t.asItWas.Strategies[1] }

func (t *historyTest) span() string {
	return present.YearOf(t.asItWas.History.From) + "–" + present.YearOf(t.asItWas.History.To)
}

func (p *Plan) testOnHistory() (*historyTest, error) {
	test := &historyTest{}
	run := func() error {
		asItWas, centred := p.with(p.in.flexible(), p.in.fixed()), p.with(p.in.flexible(), p.in.fixed())
		history := p.in.HistoryRequest(p.run.Site, 1)
		history.Wrap = test.repeats
		asItWas.Market.History, centred.Market.History = new(history), new(history)
		centred.Market.History.Centre = true
		results, err := p.simulate(asItWas, centred)
		test.asItWas, test.centred = results[0], results[1]
		return err
	}
	err := run()
	if _, refused := errors.AsType[*core.InputError](err); refused || err == nil && len(test.fixed().Starts) < leastStarts {
		test.repeats = true
		err = run()
	}
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		test.problem, err = household.HistoryProblem(refusal), nil
	}
	return test, err
}

// leastStarts is the fewest starts that are worth showing without repeating the history.
const leastStarts = 20

// leanestShare is the least share of the goal that a start pays in any year to planningAge.
func (p *Plan) leanestShare(start core.LifetimeStart) float64 {
	leanest := math.Inf(1)
	for year := p.SpendingStarts; year <= p.lastYear(); year++ {
		leanest = min(leanest, start.Spending[year]/start.Goals[year])
	}
	return leanest
}

// metShare is the least share of the goal that counts as meeting it, as in core.
const metShare = 0.985

// firstShortYear is the first year in which a start does not pay the goal. It is after lastYear if there is none.
func (p *Plan) firstShortYear(start core.LifetimeStart) int {
	year := p.SpendingStarts
	for year <= p.lastYear() && start.Spending[year] >= metShare*start.Goals[year] {
		year++
	}
	return year
}

// worstStart is the start that falls short soonest or, of those that never do, leaves the least.
func (p *Plan) worstStart(s core.LifetimeStrategyResult) core.LifetimeStart {
	return slices.MinFunc(s.Starts, func(a, b core.LifetimeStart) int {
		year := min(p.firstShortYear(a), p.lastYear())
		return cmp.Or(cmp.Compare(p.firstShortYear(a), p.firstShortYear(b)), cmp.Compare(a.Funds[year], b.Funds[year]))
	})
}

func (p *Plan) lastsText(start core.LifetimeStart) string {
	if year := p.firstShortYear(start); year <= p.lastYear() {
		return "The fixed budget runs short at " + p.ageText(year)
	}
	return "The fixed budget still lasts " + p.longLifeText()
}

// differenceNotices explains a difference of over ten points between the fixed budget's chance in the model and in centred history.
func (p *Plan) differenceNotices(test *historyTest) []view.Block {
	difference := format.Value(test.centred.Strategies[1].Simulated.GoalChance) - *p.fixed.Simulated.GoalChance
	if !(math.Abs(difference) > 0.1) {
		return nil
	}
	level, why := view.Info, "History's falls were often followed by recoveries, which the model does not count on, "+
		"and the model also doubts the average return."
	if difference < 0 {
		level, why = view.Warning, "History had long lean spells, in which equity lagged high inflation."
	}
	return []view.Block{view.Notice{Level: level, Text: fmt.Sprintf(
		"At this plan's average returns, history gives the fixed budget %s points %s than the model. %s Its starts overlap, "+
			"so that is weak evidence: plan on the lower figure.",
		p.format.Number(100*math.Abs(difference), 0), kit.Either(difference > 0, "more", "less"), why)}}
}

// HistoryTab maps every start in history.
func (p *Plan) HistoryTab() ([]view.Block, error) {
	test, err := p.testOnHistory()
	if err != nil || test.problem != "" {
		return kit.Warnings(test.problem), err
	}
	newWarnings := slices.DeleteFunc(slices.Clone(test.asItWas.Warnings), func(w string) bool { return slices.Contains(p.Warnings, w) })
	return slices.Concat(p.historyBlocks(test), p.differenceNotices(test), kit.Warnings(newWarnings...),
		[]view.Block{p.startsChart(test).Chart()}), nil
}

func (p *Plan) historyBlocks(test *historyTest) []view.Block {
	lasts := p.startMap("How long a fixed budget lasts, from each start", test.fixed(), func(start core.LifetimeStart) view.Cell {
		year := p.firstShortYear(start)
		if year > p.lastYear() {
			return view.Cell{Text: "Lasts"}
		}
		return view.Cell{Text: p.ageText(year), Shade: 1 - 0.9*float64(year-p.SpendingStarts)/float64(p.lastYear()+1-p.SpendingStarts)}
	})
	lasts.Note = "Each cell is the year in which the plan starts, at age " + p.ageText(0) + ", and gives the " +
		strings.ToLower(p.ageHeading()) + " at which the budget first runs short, " + p.longLifeText() + ". Darker is sooner."
	leanest := p.startMap("The flexible plan's leanest year, from each start", test.flexible(), func(start core.LifetimeStart) view.Cell {
		share := p.leanestShare(start)
		return view.Cell{Text: p.percent(share), Shade: max(min(2*(metShare-share), 1), 0)}
	})
	leanest.Note = "It is a share of the goal, " + p.longLifeText() + ", and usually comes late. Darker is leaner."
	return []view.Block{p.historyTable(test), lasts, leanest}
}

func (p *Plan) historyTable(test *historyTest) view.Table {
	table := view.Table{
		Title:   "The model beside history, " + test.span(),
		Columns: []string{"Markets", "A fixed budget lasts", "Flexible: ever under 80% of the goal", "Flexible: leanest year, if poor"},
		Note: "Centred history keeps the order of events, but has this plan's average returns and inflation. It is the fairer test, " +
			"since American history is among the best on record. The " + p.format.Count(len(test.fixed().Starts)) + " starts overlap. " +
			"Index-linked bonds earn the model's expected real rates, for want of a long record. " +
			kit.Either(test.repeats, "The history is short beside a whole life, so it starts again when it ends.",
				"Later starts are left out, because a whole life from them has not yet passed."),
	}
	for i, result := range []*core.LifetimeResult{p.LifetimeResult, test.asItWas, test.centred} {
		flexible, fixed := result.Strategies[0], result.Strategies[1]
		table.Rows = append(table.Rows, view.Row{
			Label: []string{"The model", "History as it was", "Centred history"}[i],
			Cells: view.Cells(p.chance(fixed.Simulated.GoalChance), p.chance(flexible.Simulated.CutChance), p.leanestText(flexible)),
		})
	}
	return table
}

// startMap lays the starts out with a row for each decade.
func (*Plan) startMap(title string, s core.LifetimeStrategyResult, cell func(core.LifetimeStart) view.Cell) view.Table {
	table := view.Table{Title: title, Columns: []string{"Decade"}}
	for digit := range 10 {
		table.Columns = append(table.Columns, "…"+strconv.Itoa(digit))
	}
	for _, start := range s.Starts {
		year, err := strconv.Atoi(present.YearOf(start.Start))
		if err != nil {
			year = start.Period // the series have no dates
		}
		if table.Rows == nil || year%10 == 0 {
			table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(year/10*10) + "s", Cells: make([]view.Cell, 10)})
		}
		table.Rows[len(table.Rows)-1].Cells[year%10] = cell(start)
	}
	return table
}

func (p *Plan) startsChart(test *historyTest) charts.Lines {
	goal, worst := p.goalSeries(), test.flexible().Starts[p.worstStart(test.fixed()).Period]
	chart := charts.Lines{Title: "What the flexible plan would have spent, from each start", X: p.ageAxis(), Y: spendingAxis()}
	spending := func(start core.LifetimeStart) []float64 { return start.Spending[p.SpendingStarts : p.lastYear()+1] }
	for _, start := range test.flexible().Starts {
		chart.Series = append(chart.Series, charts.Series{
			Name: "Each start", Color: view.Grey, Style: charts.Faint, X: goal.X, Y: spending(start),
		})
	}
	goal.Y = worst.Goals[p.SpendingStarts : p.lastYear()+1]
	chart.Series = append(chart.Series,
		charts.Series{Name: "From " + present.YearOf(worst.Start), Color: color(p.flexible), X: goal.X, Y: spending(worst)}, goal)
	return chart
}
