package project

import (
	"cmp"
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/search"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/study"
)

// maxSearchPaths bounds a search, which simulates a dozen plans or more.
const maxSearchPaths = 100_000

// required finds, for one strategy, each change that would take its chance of the goal from the present one to that required.
func (p *Projection) required(ctx context.Context, i int, now float64) (*study.Required, error) {
	found, levers := &study.Required{}, slices.Compact(slices.Sorted(slices.Values(p.RequiredLevers)))
	if p.RequiredLevers == nil {
		levers = []string{"contribution"}
	}
	return found, parallel.Each(ctx, len(levers), nil, func(_, lever int) error {
		s := &gapSearch{Projection: p, strategy: i}
		if p.market.Economy != nil {
			s.interpolation = &search.Chance{Now: now, Wanted: *p.RequiredChance, Tolerance: s.tolerance()}
		}
		switch levers[lever] {
		case "contribution":
			s.contribution(ctx, found)
		case "retirement_age":
			s.retirement(ctx, found)
		default:
			s.goal(ctx, found)
		}
		return s.err
	})
}

// gapSearch tries changed plans, each solved afresh and simulated on the request's own paths. After an
// error it stops working: every later plan counts as missing the goal, and err keeps the cause.
type gapSearch struct {
	*Projection
	strategy int
	// interpolation is nil without an economy. Such a request bisects, and so keeps the results of the first release.
	interpolation *search.Chance
	err           error
}

// try gives a plan's chance, which is 0 if the plan is refused.
func (s *gapSearch) try(ctx context.Context, changed study.Plan) float64 {
	if s.err != nil {
		return 0
	}
	plan, err := s.NewPlan(ctx, changed)
	if invalid.IsRefusal(err) {
		return 0
	}
	switch s.err = err; {
	case err != nil:
		return 0
	case *plan.GoalFund == 0:
		return 1
	case plan.CheckFunded() != nil:
		return 0
	}
	built, err := s.Build(ctx, plan, s.strategy)
	if s.err = err; err != nil {
		return 0
	}
	run, err := s.NewRun(plan, []simulate.Entry{s.Entry(built, s.strategy)})
	if err != nil {
		return 0 // the plan is longer than the history
	}
	run.Paths = min(run.Paths, maxSearchPaths)
	result, err := simulate.Simulate(ctx, run)
	if s.err = err; err != nil {
		return 0
	}
	return result.Outcomes[0].GoalChance.Value
}

// reaching turns a chance into the test that bisection takes.
func reaching[T any](required float64, chance func(T) float64) func(T) bool {
	return func(value T) bool { return chance(value) >= required }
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
	chance := func(value float64) float64 {
		*lever = value
		return s.try(ctx, changed)
	}
	if s.interpolation != nil {
		*answer = s.interpolation.Least(*lever, max(guess/10, 1e-9), max(min(most, 1e4*guess), *lever), chance)
	} else {
		*answer = search.Least(guess, most, s.tolerance(), reaching(*s.RequiredChance, chance))
	}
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
	chance := func(years int) float64 {
		changed.Years = years
		return s.try(ctx, changed)
	}
	var years int
	var ok bool
	if s.interpolation != nil {
		years, ok = s.interpolation.Earliest(s.Checked.Years, first, last, chance)
	} else {
		years, ok = search.Nearest(s.Checked.Years, first, last, reaching(*s.RequiredChance, chance))
	}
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
	chance := func(size float64) float64 {
		changed.Goal = goalOf(size)
		return s.try(ctx, changed)
	}
	size := cmp.Or(asked.Fund, asked.Income, asked.Replacement)
	if s.interpolation != nil {
		size = s.interpolation.Greatest(*size, chance)
	} else {
		size = search.Greatest(*size, s.tolerance(), reaching(*s.RequiredChance, chance))
	}
	if size != nil {
		found.Goal = goalOf(*size)
	}
}
