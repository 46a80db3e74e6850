package planner

import (
	"math"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// projection is a client's plan with its simulated results. The page, the report and the workbook are all written from
// it.
type projection struct {
	*core.ProjectResult
	in      *inputs
	run     *page.Run
	format  format.Style
	request core.ProjectRequest
	// target is what the goal strategy steers to, whether it was kept or has just been chosen.
	target target
	// secured is true if the defensive holding alone reaches the goal in 999 futures out of 1,000.
	secured bool
	// historyTest is nil until testOnHistory has run.
	historyTest *historyTest
	// compared holds the strategies that the page compares, with the recommended one first.
	compared []core.StrategyResult
	// fromLatestVolatility is true if the history is recent enough for the plan to start from its latest volatility.
	fromLatestVolatility bool
}

// project projects the plan. It keeps the result, since the summary and the tab both need it.
func (in *inputs) project(run *page.Run) (*projection, error) {
	var err error
	if in.projected == nil {
		in.projected, err = in.projectWith(run, run.Env, func(request *core.ProjectRequest) {
			request.HistogramYears = []int{in.Client().RetirementAge - in.Client().Age}
		})
	}
	return in.projected, err
}

// projectWith projects the plan's request after adjusting what it asks for.
func (in *inputs) projectWith(run *page.Run, env core.Env, adjust func(*core.ProjectRequest)) (*projection, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	request, err := in.requestWithLatestVariance(run.Context, env)
	if err != nil {
		return nil, err
	}
	p := &projection{
		in:                   in,
		run:                  run,
		format:               run.Format,
		request:              request,
		fromLatestVolatility: request.Market.Equity.Variance != nil,
	}
	adjust(&request)
	if p.ProjectResult, err = core.Project(run.Context, request, env); err != nil {
		return nil, err
	}
	solved := strategyNamed(p.Strategies, goalName).Solved
	p.target = target{margin: solved.Margin, followsPath: solved.Margin == nil}
	p.secured, p.compared = solved.Status != nil && *solved.Status == "secured", p.Strategies
	if p.target.followsPath && in.Holding == kit.Bonds {
		// The goal strategy is then the same as the rule of thumb, so listing both would repeat a row.
		p.compared = slices.DeleteFunc(slices.Clone(p.compared), func(s core.StrategyResult) bool { return s.Name == targetDateName })
	}
	return p, nil
}

// variant projects the plan with some of its inputs changed. It leaves out the fans and the rules of thumb.
func (p *projection) variant(env core.Env, changes forms.Texts) (*projection, error) {
	in := new(inputs)
	if message := forms.Read(in.form(p.run.Site), p.run.Form.Query(changes), "").FirstError(); message != "" {
		return nil, &page.Refusal{Text: message}
	}
	return in.projectWith(p.run, env, func(request *core.ProjectRequest) {
		goal := slices.IndexFunc(request.Strategies, func(s core.Strategy) bool { return s.Name == goalName })
		request.Strategies, request.NoFans = request.Strategies[:goal+1], true
	})
}

// indexOf returns a strategy's place among those compared, or -1.
func (p *projection) indexOf(name string) int {
	return slices.IndexFunc(p.compared, func(s core.StrategyResult) bool { return s.Name == name })
}

// isAgeRule reports whether a strategy is the goal strategy following the target-date path.
func (p *projection) isAgeRule(s core.StrategyResult) bool {
	return s.Name == goalName && p.target.followsPath
}

// label returns a strategy's name in tables and charts.
func (p *projection) label(s core.StrategyResult) string {
	if p.isAgeRule(s) {
		return "Target-date, " + kit.HoldingName(s.Defensive)
	}
	return s.Name
}

func strategyNamed(strategies []core.StrategyResult, name string) core.StrategyResult {
	return strategies[slices.IndexFunc(strategies, func(s core.StrategyResult) bool { return s.Name == name })]
}

// recommended returns the strategy that the page recommends.
func (p *projection) recommended() core.StrategyResult { return p.compared[0] }

// requestFor returns the plan's request with only the given strategies. The goal strategy keeps its target, which
// saves choosing it again.
func (p *projection) requestFor(strategies ...core.StrategyResult) core.ProjectRequest {
	request := p.request
	request.Strategies = slices.DeleteFunc(slices.Clone(request.Strategies), func(asked core.Strategy) bool {
		return !slices.ContainsFunc(strategies, func(s core.StrategyResult) bool { return s.Name == asked.Name })
	})
	for i, asked := range request.Strategies {
		if asked.Name == goalName {
			request.Strategies[i] = p.target.strategy(p.in.Holding)
		}
	}
	return request
}

// strategyColor returns the colour of a strategy's type, except that the page's extra glide paths need their own.
func strategyColor(s core.StrategyResult) view.Color {
	switch s.Name {
	case lifestylingName:
		return view.Orange
	case ageRuleName:
		return view.Sky
	case ownPathName:
		return view.Brown
	}
	return kit.StrategyColor(s.Type)
}

// displayScale converts today's money to the money that the page shows, for an amount in the given year.
func (p *projection) displayScale(year int) float64 {
	if p.Money == "today" {
		return 1
	}
	return p.in.priceLevel(year)
}

// toFutureMoney converts an amount from the money that the page shows to the money of the given year.
func (p *projection) toFutureMoney(amount float64, year int) float64 {
	return amount * p.in.priceLevel(year) / p.displayScale(year)
}

func (p *projection) moneyName() string { return p.in.moneyName() }

// otherIncome returns the state pension and other income at retirement, in the money that the page shows.
func (p *projection) otherIncome() float64 {
	return p.request.Plan.OtherIncome * p.displayScale(p.Years)
}

// percentile is a simulated amount with its standard error.
type percentile struct{ amount, standardError float64 }

// percentiles are the worst 1%, and the poor, middle and good outcomes.
type percentiles struct{ worst, poor, middle, good percentile }

func funds(s core.StrategyResult) percentiles {
	f := s.Simulated
	return percentiles{
		worst: percentile{amount: f.P1, standardError: f.P1SE}, poor: percentile{amount: f.P5, standardError: f.P5SE},
		middle: percentile{amount: f.P50, standardError: f.P50SE}, good: percentile{amount: f.P95, standardError: f.P95SE},
	}
}

// incomes returns the income in the first year of retirement from all sources. Each future has its own annuity price, so
// it cannot be worked out from the funds.
func (p *projection) incomes(s core.StrategyResult) percentiles {
	total := func(annuity float64, standardError *float64) percentile {
		return percentile{amount: annuity + p.otherIncome(), standardError: *standardError}
	}
	a := s.Simulated.Income
	return percentiles{worst: total(a.P1, a.P1SE), poor: total(a.P5, a.P5SE), middle: total(a.P50, a.P50SE), good: total(a.P95, a.P95SE)}
}

// bridgeYears is the time from retirement until the state pension starts, during which the fund pays it instead.
func (p *projection) bridgeYears() int {
	if p.BridgeCost == 0 {
		return 0
	}
	return *p.request.Plan.OtherIncomeAge - p.in.Client().RetirementAge
}

func (p *projection) aimsAtFund() bool { return p.in.aim == "fund" }

// outcomes measures a strategy in the same way as the goal: as a fund or as a yearly income.
func (p *projection) outcomes(s core.StrategyResult) percentiles {
	if p.aimsAtFund() {
		return funds(s)
	}
	return p.incomes(s)
}

func (p *projection) outcomeName() string {
	if p.aimsAtFund() {
		return "Fund at " + strconv.Itoa(p.in.Client().RetirementAge) + ", " + p.moneyName()
	}
	return "Yearly income, " + p.moneyName()
}

// perYear returns the words that follow an outcome in a sentence: " a year" for an income, and nothing for a fund.
func (p *projection) perYear() string {
	if p.aimsAtFund() {
		return ""
	}
	return " a year"
}

// goalOutcome returns the goal as a fund or a yearly income, in the money that the page shows.
func (p *projection) goalOutcome() float64 {
	switch plan := p.request.Plan; {
	case p.aimsAtFund():
		return *plan.Goal.Fund * p.displayScale(p.Years)
	case plan.Goal.Income != nil:
		return *plan.Goal.Income * p.displayScale(p.Years)
	default:
		finalSalary := plan.Salary * math.Pow(1+plan.SalaryGrowth, float64(p.Years))
		return *plan.Goal.Replacement * finalSalary / p.in.priceLevel(p.Years) * p.displayScale(p.Years)
	}
}

// goalAmount writes the goal: exactly if the user typed that amount, and rounded if it was calculated.
func (p *projection) goalAmount() string {
	if p.Money == "today" && p.in.aim != "share" {
		return p.format.Money(p.goalOutcome())
	}
	return p.roundedMoney(p.goalOutcome(), 0)
}

// goalText writes the goal with its age, as in "$44,000 a year from age 67".
func (p *projection) goalText() string {
	age := strconv.Itoa(p.in.Client().RetirementAge)
	if p.aimsAtFund() {
		return "a fund of " + p.goalAmount() + " at " + age
	}
	return p.goalAmount() + " a year from age " + age
}

// roundedMoney writes an amount to three digits, or to fewer if its standard error supports no more.
func (p *projection) roundedMoney(amount, standardError float64) string {
	return present.Money(p.format, amount, standardError)
}

func (p *projection) outcomeText(o percentile) string {
	return p.roundedMoney(o.amount, o.standardError)
}

// worstText writes a strategy's outcome at the 1st percentile.
func (p *projection) worstText(s core.StrategyResult) string {
	return p.outcomeText(p.outcomes(s).worst)
}

// poorText writes a strategy's outcome at the 5th percentile.
func (p *projection) poorText(s core.StrategyResult) string {
	return p.outcomeText(p.outcomes(s).poor)
}

// middleText writes a strategy's median outcome.
func (p *projection) middleText(s core.StrategyResult) string {
	return p.outcomeText(p.outcomes(s).middle)
}

// goodText writes a strategy's outcome at the 95th percentile.
func (p *projection) goodText(s core.StrategyResult) string {
	return p.outcomeText(p.outcomes(s).good)
}

// shortfallText writes the fund's average shortfall in the futures that miss the goal.
func (p *projection) shortfallText(s core.StrategyResult) string {
	miss := format.Value(s.Simulated.MeanMiss)
	// Shortfalls have a standard deviation about equal to their mean, and only the paths that miss the goal count.
	standardError := miss / math.Sqrt(max((1-*s.Simulated.GoalChance)*float64(p.Paths), 1))
	return p.roundedMoney(miss, max(standardError, *p.GoalFund/200))
}

// chanceText writes the chance of the goal in whole points. It writes 100% only for a goal that needs nothing from the
// fund, since no investment is certain.
func (p *projection) chanceText(s core.StrategyResult) string {
	if *p.GoalFund == 0 {
		return p.format.Percent(*s.Simulated.GoalChance, 0)
	}
	return present.Chance(p.format, *s.Simulated.GoalChance)
}

func (p *projection) weightTodayText(s core.StrategyResult) string {
	return p.format.Percent(s.Solved.InitialWeight, 0)
}

// durationText writes the duration of a strategy's bonds in a year of the plan.
func (*projection) durationText(s core.StrategyResult, year int) string {
	if len(s.Solved.Durations) == 0 {
		return format.Undefined
	}
	return kit.YearsText(max(int(math.Round(s.Solved.Durations[year])), 1))
}
