package drawdown

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// Plan is a household with its simulated lives. The page, the report and the workbook are all written from it.
type Plan struct {
	*core.LifetimeResult
	in      *Inputs
	run     *page.Run
	format  format.Style
	request core.LifetimeRequest
	// flexible and fixed are the best policy and the fixed budget, over lives of random length.
	flexible, fixed core.LifetimeStrategyResult
	// long is the best policy when everyone lives to planningAge. Ranges by age come from it, because over random lives a
	// survivor's smaller budget would look like a poor market.
	long core.LifetimeStrategyResult
	// keepsFans asks every study for its ranges by age, which take time.
	keepsFans bool
}

// planningAge is the age to which the charts and tables by age run.
const planningAge = 100

// Solve finds the best policy and simulates it. It keeps the result, since the summary and the tab both need it.
func (in *Inputs) Solve(run *page.Run) (*Plan, error) {
	if in.solved != nil {
		return in.solved, nil
	}
	if err := in.Check(); err != nil {
		return nil, err
	}
	p := &Plan{in: in, run: run, format: run.Format, request: in.Request(), keepsFans: true}
	results, err := p.simulate(p.with(in.flexible(), in.fixed()))
	if err != nil {
		return nil, err
	}
	p.LifetimeResult, p.flexible, p.fixed = results[0], results[0].Strategies[0], results[0].Strategies[1]
	if p.fixed.Simulated.GoalChance == nil {
		return nil, household.FieldError(household.RetirementField, "nobody lives this long in the simulated lives; use an earlier age")
	}
	if results, err = p.simulate(p.withLongLives(in.flexible())); err != nil {
		return nil, err
	}
	p.long, p.keepsFans, in.solved = results[0].Strategies[0], false, p
	return p, nil
}

// with returns the plan's request for the given strategies. Each strategy meets the same lives in every request.
func (p *Plan) with(strategies ...core.LifetimeStrategy) core.LifetimeRequest {
	request := p.request
	request.Strategies, request.NoFans = strategies, !p.keepsFans
	return request
}

// withLongLives is like with, for lives that all reach planningAge. It always asks for the ranges by age.
func (p *Plan) withLongLives(strategies ...core.LifetimeStrategy) core.LifetimeRequest {
	request := p.with(strategies...)
	request.Stress, request.NoFans = &core.LifetimeStress{}, false
	for i, person := range p.in.People() {
		request.Stress.LivesTo = append(request.Stress.LivesTo, p.deathAt(i, max(planningAge, person.Age+p.SpendingStarts+5)))
	}
	return request
}

// deathAt returns an age at death for a stress, or the last that the person's life table allows.
func (p *Plan) deathAt(person, age int) *int {
	oldest := p.in.People()[person].Age
	for _, flow := range p.fixed.CashFlows {
		if flow.Alive[person] {
			oldest++
		}
	}
	return new(min(age, oldest))
}

func (p *Plan) simulate(requests ...core.LifetimeRequest) ([]*core.LifetimeResult, error) {
	results := make([]*core.LifetimeResult, len(requests))
	return results, p.run.Together(len(requests), func(i int, env core.Env) (err error) {
		results[i], err = core.Lifetime(p.run.Context, requests[i], env)
		return err
	})
}

// age returns the client's age in a year of the plan.
func (p *Plan) age(year int) int { return p.in.Client().Age + year }

func (p *Plan) ageText(year int) string { return strconv.Itoa(p.age(year)) }

// ageHeading heads a column of ages.
func (p *Plan) ageHeading() string { return kit.Either(p.in.IsCouple(), "Client's age", "Age") }

func (p *Plan) ageAxis() charts.Axis { return charts.Axis{Label: p.ageHeading(), Unit: charts.Year} }

// lastYear is the last year in which anyone is alive, if everyone lives to planningAge.
func (p *Plan) lastYear() int { return len(p.long.Fan) - 1 }

// spendsNow reports whether spending has started.
func (p *Plan) spendsNow() bool { return p.SpendingStarts == 0 }

// sampleYear is the year whose spending the answer quotes: a round age, far enough into retirement for markets to have told.
func (p *Plan) sampleYear() int {
	age := p.age(p.SpendingStarts) + 10
	if age > 90 {
		age -= 7
	}
	year := (age+4)/5*5 - p.age(0)
	for year > p.SpendingStarts && (year > p.lastYear() || slices.Contains(p.long.CashFlows[year].Alive, false)) {
		year--
	}
	return year
}

// tableYears returns the years that a table by age shows: the first, the start of spending, and every fifth age.
func (p *Plan) tableYears(first int) (years []int) {
	for year := first; year <= p.lastYear(); year++ {
		if year == first || year == p.SpendingStarts || p.age(year)%5 == 0 {
			years = append(years, year)
		}
	}
	return years
}

// aliveChance is the chance that anyone is alive in a year.
func (p *Plan) aliveChance(year int) float64 {
	if year >= len(p.flexible.Fan) {
		return 0
	}
	return p.flexible.Fan[year].Alive
}

// money writes a simulated or a calculated amount to three digits.
func (p *Plan) money(amount float64) string { return present.Money(p.format, amount, 0.5) }

// roughMoney writes an amount that varies widely between lives, such as a fund, to two digits.
func (p *Plan) roughMoney(amount float64) string {
	return present.Money(p.format, amount, max(amount/20, 0.5))
}

func (p *Plan) percent(share float64) string { return p.format.Percent(share, 0) }

func (p *Plan) chance(share *float64) string {
	if share == nil {
		return format.Undefined
	}
	return present.Chance(p.format, *share)
}

// steadySpending returns a strategy's steady spending, or NaN where only its rank means anything.
func steadySpending(s core.LifetimeStrategyResult) float64 {
	if format.Value(s.Simulated.FloorChance) > 0.01 {
		return math.NaN()
	}
	return format.Value(s.Simulated.SteadySpending)
}

func (p *Plan) steadyText(s core.LifetimeStrategyResult) string {
	if steady := steadySpending(s); !math.IsNaN(steady) {
		return p.money(steady)
	}
	return format.Undefined
}

// explainSteady adds to a table's note what its steady spending means, and why any is missing.
func (p *Plan) explainSteady(table view.Table) view.Table {
	wantsEstate := p.in.legacyValue > 0
	table.Note += " Steady spending is the certain yearly amount that you would value as much, given your dislike of cuts" +
		kit.Either(wantsEstate, " and your wish to leave an estate.", ".")
	column := slices.Index(table.Columns, "Steady spending") - 1
	if slices.ContainsFunc(table.Rows, func(row view.Row) bool { return row.Cells[column].Text == format.Undefined }) {
		table.Note += " A dash means that no amount can fairly be given, because " +
			kit.Either(wantsEstate, "the estate is worth more to you than any spending, or ", "") +
			"some lives are left with almost nothing."
	}
	return table
}

// firstYearText writes the first year's spending in middle markets. long must come from withLongLives.
func (p *Plan) firstYearText(long core.LifetimeStrategyResult) string {
	return p.money(long.Fan[p.SpendingStarts].Spending.P50)
}

// leanestText writes the leanest year of a poor life, 1 in 20, as a share of the goal.
func (p *Plan) leanestText(s core.LifetimeStrategyResult) string {
	if s.Simulated.LowestShare == nil {
		return format.Undefined
	}
	return p.percent(s.Simulated.LowestShare.P5)
}

const leanestHeading = "Leanest year, if poor"

const leanestNote = "The leanest year is a share of the goal: 1 life in 20 has a leaner one."

func color(s core.LifetimeStrategyResult) view.Color {
	colors := map[string]view.Color{
		flexibleName: view.Blue, fixedName: view.Pink, percentName: view.Brown, amortizedName: view.Green, guardrailsName: view.Orange,
	}
	return cmp.Or(colors[s.Name], kit.StrategyColor(s.Type))
}

// Version returns the figures by which two versions of a plan are compared.
func (p *Plan) Version() present.Version {
	spending := p.long.Fan[p.sampleYear()].Spending
	version := present.Version{Color: color(p.flexible), Figures: []view.Figure{
		{Label: "Goal", Value: p.format.Money(p.in.spending) + " a year"},
		{Label: "The rest is in", Value: kit.HoldingName(p.in.Holding)},
		{Label: "Equity today", Value: p.percent(p.flexible.Today.Weight)},
		{Label: "Spending starts at", Value: p.ageText(p.SpendingStarts)},
		{Label: "First year's spending", Value: p.firstYearText(p.long)},
		{Label: "Later spending, at age", Value: p.ageText(p.sampleYear())},
		{Label: "In good markets", Value: p.money(spending.P95)},
		{Label: "In middle markets", Value: p.money(spending.P50)},
		{Label: "In poor markets", Value: p.money(spending.P5)},
		{Label: "Steady spending", Value: p.steadyText(p.flexible)},
		{Label: "A fixed budget lasts", Value: p.chance(p.fixed.Simulated.GoalChance)},
		{Label: "Middle estate", Value: p.roughMoney(p.flexible.Simulated.Estate.P50)},
		{Label: "Average tax in retirement", Value: p.roughMoney(p.flexible.Simulated.TaxPaid)},
	}}
	for _, year := range p.long.Fan {
		version.Ages, version.Funds = append(version.Ages, float64(p.age(year.Year))), append(version.Funds, year.Fund)
	}
	return version
}
