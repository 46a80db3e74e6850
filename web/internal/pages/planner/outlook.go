package planner

import (
	"math"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// outlook is a client's plan, projected. The page, the report and the workbook all write from it.
type outlook struct {
	*core.ProjectResult
	in      *inputs
	run     *page.Run
	f       format.Style
	request core.ProjectRequest
	// status is the goal's, and shown the strategies to compare, with the recommended one first.
	status string
	shown  []core.StrategyResult
	// current says that the history is recent enough to tell today's volatility.
	current bool
}

const (
	secured    = "secured"
	outOfReach = "out_of_reach"
)

// outlook projects the plan, once a request.
func (in *inputs) outlook(run *page.Run) (*outlook, error) {
	if in.projected != nil {
		return in.projected, nil
	}
	if err := in.check(); err != nil {
		return nil, err
	}
	request, err := in.requestFromToday(run.Context, run.Env)
	if err != nil {
		return nil, err
	}
	o := &outlook{in: in, run: run, f: run.Format, request: request, current: request.Market.Equity.Variance != nil}
	request.HistogramYears = []int{in.retirementAge - in.age()}
	if o.ProjectResult, err = core.Project(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	o.status, o.shown = *named(o.Strategies, goalName).Solved.Status, o.Strategies
	if o.status == outOfReach {
		// The goal strategy then is the target-date path.
		o.shown = slices.DeleteFunc(slices.Clone(o.shown), func(s core.StrategyResult) bool { return s.Name == goalName })
	}
	in.projected = o
	return o, nil
}

func named(strategies []core.StrategyResult, name string) core.StrategyResult {
	return strategies[slices.IndexFunc(strategies, func(s core.StrategyResult) bool { return s.Name == name })]
}

// lead is the recommended strategy.
func (o *outlook) lead() core.StrategyResult { return o.shown[0] }

// only is the request for some of its strategies.
func (o *outlook) only(strategies ...core.StrategyResult) core.ProjectRequest {
	request := o.request
	request.Strategies = slices.DeleteFunc(slices.Clone(request.Strategies), func(asked core.Strategy) bool {
		return !slices.ContainsFunc(strategies, func(s core.StrategyResult) bool { return s.Name == asked.Name })
	})
	return request
}

func strategyColor(s core.StrategyResult) view.Color {
	switch s.Name {
	case targetDateName:
		return charts.ColorOf("target_date")
	case lifestylingName:
		return charts.ColorOf("lifestyling")
	case ageRuleName:
		return charts.ColorOf("age_rule")
	case ownPathName:
		return charts.ColorOf("own")
	}
	return charts.ColorOf(s.Type)
}

// worth is what a unit of today's money comes to after some years, in the money on show.
func (o *outlook) worth(year int) float64 {
	if o.Money == "today" {
		return 1
	}
	return o.in.prices(year)
}

// nominal turns an amount on show into the money of its year.
func (o *outlook) nominal(amount float64, year int) float64 {
	return amount * o.in.prices(year) / o.worth(year)
}

func (o *outlook) moneyName() string {
	if o.Money == "today" {
		return "today's money"
	}
	return "future money"
}

func (o *outlook) otherIncome() float64 { return o.request.Plan.OtherIncome * o.worth(o.Years) }

// income is the first year's, from a final fund and all other sources.
func (o *outlook) income(fund float64) float64 { return fund / *o.AnnuityFactor + o.otherIncome() }

func (o *outlook) aimsAtFund() bool { return o.in.aim == "fund" }

// outcome measures a final fund as the goal is measured: as a fund or as an income.
func (o *outlook) outcome(fund float64) float64 {
	if o.aimsAtFund() {
		return fund
	}
	return o.income(fund)
}

// difference is outcome for a gap between two funds.
func (o *outlook) difference(funds float64) float64 { return o.outcome(funds) - o.outcome(0) }

func (o *outlook) outcomeName() string {
	if o.aimsAtFund() {
		return "Fund at " + strconv.Itoa(o.in.retirementAge) + ", " + o.moneyName()
	}
	return "Yearly income, " + o.moneyName()
}

// perYear follows an outcome in a sentence.
func (o *outlook) perYear() string {
	if o.aimsAtFund() {
		return ""
	}
	return " a year"
}

func (o *outlook) goalOutcome() float64 {
	switch plan := o.request.Plan; {
	case o.aimsAtFund():
		return *o.GoalFund
	case plan.Goal.Income != nil:
		return *plan.Goal.Income * o.worth(o.Years)
	default:
		finalSalary := plan.Salary * math.Pow(1+plan.SalaryGrowth, float64(o.Years))
		return *plan.Goal.Replacement * finalSalary / o.in.prices(o.Years) * o.worth(o.Years)
	}
}

// goalAmount is exact if it was typed, and rounded if it was worked out.
func (o *outlook) goalAmount() string {
	if o.Money == "today" && o.in.aim != "share" {
		return o.f.Money(o.goalOutcome())
	}
	return o.rounded(o.goalOutcome(), 0)
}

func (o *outlook) goalText() string {
	age := strconv.Itoa(o.in.retirementAge)
	if o.aimsAtFund() {
		return "a fund of " + o.goalAmount() + " at " + age
	}
	return o.goalAmount() + " a year from age " + age
}

// rounded writes an amount to three digits, or fewer if its standard error supports no more.
func (o *outlook) rounded(amount, standardError float64) string {
	return o.f.MoneyWithin(amount, max(standardError, math.Abs(amount)/200))
}

func (o *outlook) outcomeText(fund, standardError float64) string {
	return o.rounded(o.outcome(fund), o.difference(standardError))
}

func (o *outlook) worst(s core.StrategyResult) string {
	return o.outcomeText(s.Simulated.P1, s.Simulated.P1SE)
}

func (o *outlook) poor(s core.StrategyResult) string {
	return o.outcomeText(s.Simulated.P5, s.Simulated.P5SE)
}

func (o *outlook) middle(s core.StrategyResult) string {
	return o.outcomeText(s.Simulated.P50, s.Simulated.P50SE)
}

func (o *outlook) good(s core.StrategyResult) string {
	return o.outcomeText(s.Simulated.P95, s.Simulated.P95SE)
}

// shortfall is the average over the futures that miss the goal.
func (o *outlook) shortfall(s core.StrategyResult) string {
	miss := o.difference(format.Value(s.Simulated.MeanMiss))
	// Shortfalls spread about as widely as their mean, and few paths may have one.
	noise := miss / math.Sqrt(max((1-*s.Simulated.GoalChance)*float64(o.Paths), 1))
	return o.rounded(miss, max(noise, o.goalOutcome()/200))
}

// chance is in whole points. Only a secured goal is ever called certain.
func (o *outlook) chance(s core.StrategyResult) string {
	chance := *s.Simulated.GoalChance
	certain := *o.GoalFund == 0 || s.Solved.Status != nil && *s.Solved.Status == secured
	switch {
	case chance < 0.01:
		return "<" + o.f.Percent(0.01, 0)
	case chance > 0.99 && (chance < 1 || !certain):
		return ">" + o.f.Percent(0.99, 0)
	}
	return o.f.Percent(chance, 0)
}

func (o *outlook) weightToday(s core.StrategyResult) string {
	return o.f.Percent(s.Solved.InitialWeight, 0)
}
