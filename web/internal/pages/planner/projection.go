package planner

import (
	"math"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// projection is a client's plan with its simulated results. The page, the report and the workbook are all written from
// it.
type projection struct {
	*core.ProjectResult
	in      *inputs
	run     *page.Run
	format  format.Style
	request core.ProjectRequest
	// goalStatus is secured, outOfReach, or core's word for a goal that is reachable.
	goalStatus string
	// compared holds the strategies that the page compares, with the recommended one first.
	compared []core.StrategyResult
	// fromLatestVolatility is true if the history is recent enough for the plan to start from its latest volatility.
	fromLatestVolatility bool
}

const (
	// The statuses of a goal that change the page's answer, as core reports them.
	secured    = "secured"
	outOfReach = "out_of_reach"
)

// project projects the plan. It keeps the result, since the summary and the tab both need it.
func (in *inputs) project(run *page.Run) (*projection, error) {
	if in.projected != nil {
		return in.projected, nil
	}
	if err := in.check(); err != nil {
		return nil, err
	}
	request, err := in.requestWithLatestVariance(run.Context, run.Env)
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
	request.HistogramYears = []int{in.retirementAge - in.age()}
	if p.ProjectResult, err = core.Project(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	p.goalStatus, p.compared = *strategyNamed(p.Strategies, goalName).Solved.Status, p.Strategies
	if p.goalStatus == outOfReach {
		// The goal strategy then follows the target-date path, so listing both would repeat a row.
		p.compared = slices.DeleteFunc(slices.Clone(p.compared), func(s core.StrategyResult) bool { return s.Name == goalName })
	}
	in.projected = p
	return p, nil
}

func strategyNamed(strategies []core.StrategyResult, name string) core.StrategyResult {
	return strategies[slices.IndexFunc(strategies, func(s core.StrategyResult) bool { return s.Name == name })]
}

// recommended returns the strategy that the page recommends.
func (p *projection) recommended() core.StrategyResult { return p.compared[0] }

// requestFor returns the plan's request with only the given strategies.
func (p *projection) requestFor(strategies ...core.StrategyResult) core.ProjectRequest {
	request := p.request
	request.Strategies = slices.DeleteFunc(slices.Clone(request.Strategies), func(asked core.Strategy) bool {
		return !slices.ContainsFunc(strategies, func(s core.StrategyResult) bool { return s.Name == asked.Name })
	})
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

func (p *projection) moneyName() string {
	if p.Money == "today" {
		return "today's money"
	}
	return "future money"
}

// otherIncome returns the state pension and other income at retirement, in the money that the page shows.
func (p *projection) otherIncome() float64 {
	return p.request.Plan.OtherIncome * p.displayScale(p.Years)
}

// income returns the income in the first year of retirement, from a final fund and all other sources.
func (p *projection) income(fund float64) float64 { return fund / *p.AnnuityFactor + p.otherIncome() }

func (p *projection) aimsAtFund() bool { return p.in.aim == "fund" }

// outcome measures a final fund in the same way as the goal: as a fund or as a yearly income.
func (p *projection) outcome(fund float64) float64 {
	if p.aimsAtFund() {
		return fund
	}
	return p.income(fund)
}

// outcomeDifference converts a difference between two funds, such as a standard error, to a difference in outcome.
func (p *projection) outcomeDifference(funds float64) float64 { return p.outcome(funds) - p.outcome(0) }

func (p *projection) outcomeName() string {
	if p.aimsAtFund() {
		return "Fund at " + strconv.Itoa(p.in.retirementAge) + ", " + p.moneyName()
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
		return *p.GoalFund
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
	age := strconv.Itoa(p.in.retirementAge)
	if p.aimsAtFund() {
		return "a fund of " + p.goalAmount() + " at " + age
	}
	return p.goalAmount() + " a year from age " + age
}

// roundedMoney writes an amount to three digits, or to fewer if its standard error supports no more.
func (p *projection) roundedMoney(amount, standardError float64) string {
	return p.format.MoneyWithin(amount, max(standardError, math.Abs(amount)/200))
}

func (p *projection) outcomeText(fund, standardError float64) string {
	return p.roundedMoney(p.outcome(fund), p.outcomeDifference(standardError))
}

// worstText writes a strategy's outcome at the 1st percentile.
func (p *projection) worstText(s core.StrategyResult) string {
	return p.outcomeText(s.Simulated.P1, s.Simulated.P1SE)
}

// poorText writes a strategy's outcome at the 5th percentile.
func (p *projection) poorText(s core.StrategyResult) string {
	return p.outcomeText(s.Simulated.P5, s.Simulated.P5SE)
}

// middleText writes a strategy's median outcome.
func (p *projection) middleText(s core.StrategyResult) string {
	return p.outcomeText(s.Simulated.P50, s.Simulated.P50SE)
}

// goodText writes a strategy's outcome at the 95th percentile.
func (p *projection) goodText(s core.StrategyResult) string {
	return p.outcomeText(s.Simulated.P95, s.Simulated.P95SE)
}

// shortfallText writes the average shortfall in the futures that miss the goal.
func (p *projection) shortfallText(s core.StrategyResult) string {
	miss := p.outcomeDifference(format.Value(s.Simulated.MeanMiss))
	// Shortfalls have a standard deviation about equal to their mean, and only the paths that miss the goal count.
	standardError := miss / math.Sqrt(max((1-*s.Simulated.GoalChance)*float64(p.Paths), 1))
	return p.roundedMoney(miss, max(standardError, p.goalOutcome()/200))
}

// chanceText writes the chance of the goal in whole points. It writes 100% only for a secured goal.
func (p *projection) chanceText(s core.StrategyResult) string {
	chance := *s.Simulated.GoalChance
	certain := *p.GoalFund == 0 || s.Solved.Status != nil && *s.Solved.Status == secured
	switch {
	case chance < 0.01:
		return "<" + p.format.Percent(0.01, 0)
	case chance > 0.99 && (chance < 1 || !certain):
		return ">" + p.format.Percent(0.99, 0)
	}
	return p.format.Percent(chance, 0)
}

func (p *projection) weightTodayText(s core.StrategyResult) string {
	return p.format.Percent(s.Solved.InitialWeight, 0)
}
