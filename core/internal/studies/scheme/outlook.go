package scheme

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/scenarios"
	"github.com/glidepath-dc/glidepath/core/internal/engine/search"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/internal/studies/project"
	"github.com/glidepath-dc/glidepath/core/study"
)

// strategyRun takes members through one of the scheme's strategies.
type strategyRun struct {
	*scheme
	strategy int
	// trials has the paths on which a strategy tries its candidates, and paths has the request's own.
	trials, paths *scenarios.Set
	// reach keeps a member in step with the others of its group. Positions in the paths come after those in the trials.
	reach func(position int)
}

func (r *strategyRun) simulateTrials(ctx context.Context, run simulate.Run) (*simulate.Result, error) {
	return r.trials.SimulateInStep(ctx, run, r.reach)
}

// projected is one member's plan, the strategy built for it, and what came of it.
type projected struct {
	plan    *plans.Plan
	built   strategies.Built
	outcome *simulate.Outcome
}

func (p projected) chance() float64 { return project.GoalChance(p.plan, p.outcome).Value }

func (r *strategyRun) member(ctx context.Context, m study.Member) (study.MemberResult, error) {
	p, err := r.project(ctx, m)
	if err != nil {
		return study.MemberResult{}, err
	}
	plan := p.plan
	result := study.MemberResult{
		Row: m.Row, ID: m.ID, Age: m.Age, Years: plan.Years, Balance: m.Balance, Salary: m.Salary,
		Weight:     strategy.Reader(p.built.Strategy, plan.Ledger)(r.StartingState(plan, r.strategy)).Weight,
		MedianFund: p.outcome.Final().Quantile(0.5) * r.FinalMoneyScale(plan),
	}
	if p.built.Status != "" {
		result.Status = new(string(p.built.Status))
	}
	if plan.GoalFund != nil {
		result.GoalChance, result.OffTrack = new(p.chance()), p.chance() < r.onTrackChance
	}
	if plan.AnnuityFactor != nil {
		incomes := r.IncomePercentiles(plan, p.outcome)
		result.MedianIncome, result.PoorIncome = new(incomes.P50), new(incomes.P5)
	}
	if m.Salary > 0 {
		result.ContributionRate = new(plan.ContributionRate + plan.Contribution*float64(plan.PeriodsPerYear)/m.Salary)
		if r.findContributions && result.OffTrack {
			result.RequiredRate, err = r.requiredRate(ctx, m, *result.ContributionRate, p.chance())
		}
	}
	return result, err
}

func (r *strategyRun) project(ctx context.Context, m study.Member) (p projected, err error) {
	if m.RetirementAge == nil && r.yearsToGo(m) == 0 && r.template.RetirementAge == nil {
		return p, invalid.Field("retirement_age", "is empty, and the plan has none; give one")
	}
	if p.plan, err = r.NewPlan(ctx, r.planOf(m)); err != nil {
		return p, err
	}
	kind := r.Types[r.strategy]
	if err := invalid.First(p.plan.CheckFunded(), kind.Check(r.Strategies[r.strategy], p.plan), r.CheckSteps(p.plan)); err != nil {
		return p, err
	}
	inputs := r.Inputs(p.plan, r.strategy)
	inputs.ReusePolicy, inputs.Simulator = true, r.simulateTrials
	if p.built, err = kind.Build(ctx, inputs); err != nil {
		return p, err
	}
	run, err := r.NewRun(p.plan, []simulate.Entry{r.Entry(p.built, r.strategy)})
	if err != nil {
		return p, err
	}
	simulated, err := r.paths.SimulateInStep(ctx, run, func(block int) { r.reach(math.MaxInt32/2 + block) })
	if err != nil {
		return p, limits.RefuseOverflow(err)
	}
	p.outcome = &simulated.Outcomes[0]
	return p, nil
}

// requiredRate finds the least whole percent of the salary that puts a member on track, or nil if none does. The strategy is
// chosen afresh for each rate that it tries.
func (r *strategyRun) requiredRate(ctx context.Context, m study.Member, rate, chanceNow float64) (*float64, error) {
	var failure error
	chance := func(percent int) float64 {
		m.ContributionRate = new(float64(percent) / 100)
		p, err := r.project(ctx, m)
		if err != nil {
			failure = err
			return 1
		}
		return p.chance()
	}
	now := int(math.Floor(100*rate + 1e-9))
	percent, found := search.Chance{Now: chanceNow, Wanted: r.onTrackChance}.Earliest(now, now, 100, chance)
	if !found || failure != nil {
		return nil, failure
	}
	return new(float64(percent) / 100), nil
}
