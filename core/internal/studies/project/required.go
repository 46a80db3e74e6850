package project

import (
	"cmp"
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/search"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/study"
)

// maxSearchPaths bounds a search, which simulates a dozen plans or more.
const maxSearchPaths = 100_000

// required finds, for one strategy, each change that would reach the goal with the required chance.
func (p *Projection) required(ctx context.Context, i int) (*study.Required, error) {
	gaps, found := &gapSearch{Projection: p, strategy: i}, &study.Required{}
	levers := p.RequiredLevers
	if levers == nil || slices.Contains(levers, "contribution") {
		gaps.contribution(ctx, found)
	}
	if slices.Contains(levers, "retirement_age") {
		gaps.retirement(ctx, found)
	}
	if slices.Contains(levers, "goal") {
		gaps.goal(ctx, found)
	}
	return found, gaps.err
}

// gapSearch tries changed plans, each solved afresh and simulated on the request's own paths. After an
// error it stops working: every later plan counts as missing the goal, and err keeps the cause.
type gapSearch struct {
	*Projection
	strategy int
	err      error
}

// reaches reports whether a plan has the required chance. A plan that is refused does not.
func (s *gapSearch) reaches(ctx context.Context, changed study.Plan) bool {
	if s.err != nil {
		return false
	}
	plan, err := s.NewPlan(ctx, changed)
	if invalid.IsRefusal(err) {
		return false
	}
	if s.err = err; err != nil {
		return false
	}
	if *plan.GoalFund == 0 || plan.CheckFunded() != nil {
		return *plan.GoalFund == 0
	}
	built, err := s.Build(ctx, plan, s.strategy)
	if s.err = err; err != nil {
		return false
	}
	run, err := s.NewRun(plan, []simulate.Entry{s.Entry(built, s.strategy)})
	if err != nil {
		return false // the plan is longer than the history
	}
	run.Paths = min(run.Paths, maxSearchPaths)
	result, err := simulate.Simulate(ctx, run)
	if s.err = err; err != nil {
		return false
	}
	return result.Outcomes[0].GoalChance.Value >= *s.RequiredChance
}

// tolerance is the relative precision of a search. Beyond three digits a solved strategy's answer is simulation noise, while
// a rule may have no noise at all.
func (s *gapSearch) tolerance() float64 {
	if s.Types[s.strategy].Solves {
		return 2e-3
	}
	return 1e-6
}

func (s *gapSearch) contribution(ctx context.Context, found *study.Required) {
	changed := s.Plan
	lever, answer, most := &changed.Contribution, &found.Contribution, invalid.MaxMoney
	guess := s.Checked.SolverGoal() / float64(s.Checked.Ledger.Periods())
	if changed.Salary > 0 && changed.Contribution == 0 {
		lever, answer, most = &changed.ContributionRate, &found.ContributionRate, 1
		guess *= float64(s.Checked.PeriodsPerYear) / changed.Salary
	}
	reaches := func(value float64) bool {
		*lever = value
		return s.reaches(ctx, changed)
	}
	*answer = search.Least(guess, most, s.tolerance(), reaches)
}

func (s *gapSearch) retirement(ctx context.Context, found *study.Required) {
	changed, first, last := s.Plan, 1, limits.MaxYears
	if changed.Age != nil {
		last = min(last, max(limits.LatestRetirement-*changed.Age, s.Checked.Years))
	}
	// A shorter plan would lose its later lump sums and any stress.
	for _, lump := range changed.LumpSums {
		first = max(first, lump.Year)
	}
	first = max(first, markets.LastStressedPeriod(s.Stress)/s.Checked.PeriodsPerYear+1)
	changed.RetirementAge = nil
	reaches := func(years int) bool {
		changed.Years = years
		return s.reaches(ctx, changed)
	}
	years, ok := search.Nearest(s.Checked.Years, first, last, reaches)
	if !ok {
		return
	}
	found.Years = &years
	if changed.Age != nil {
		found.RetirementAge = new(*changed.Age + years)
	}
}

func (s *gapSearch) goal(ctx context.Context, found *study.Required) {
	changed, asked := s.Plan, *s.Plan.Goal
	goalOf := func(size float64) *study.Goal {
		switch {
		case asked.Fund != nil:
			return &study.Goal{Fund: &size}
		case asked.Income != nil:
			return &study.Goal{Income: &size}
		}
		return &study.Goal{Replacement: &size}
	}
	reaches := func(size float64) bool {
		changed.Goal = goalOf(size)
		return s.reaches(ctx, changed)
	}
	if size := search.Greatest(*cmp.Or(asked.Fund, asked.Income, asked.Replacement), s.tolerance(), reaches); size != nil {
		found.Goal = goalOf(*size)
	}
}
