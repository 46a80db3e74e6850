package core

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Scheme gives each member of a scheme a weight, a chance and an income. Bad rows are listed, and the rest run.
func Scheme(ctx context.Context, request SchemeRequest, env Env) (*SchemeResult, error) {
	list, err := ReadMembers(ctx, request.Members, env)
	if err != nil {
		return nil, err
	}
	s, err := newScheme(ctx, request.Project, list.Members, env)
	if err != nil {
		return nil, invalid.Under("project", err)
	}
	// Members with the same years to go share their solves, which the cache keeps only for a while.
	slices.SortStableFunc(list.Members, func(a, b Member) int { return cmp.Compare(s.yearsToGo(a), s.yearsToGo(b)) })
	results, refusals := make([]MemberResult, len(list.Members)), make([]error, len(list.Members))
	err = parallel.Each(ctx, len(results), env.Progress, func(_, i int) (err error) {
		results[i], err = s.member(ctx, list.Members[i])
		if refusal, refused := errors.AsType[*InputError](err); refused {
			refusals[i], err = refusal, nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var members []MemberResult
	for i, refusal := range refusals {
		if refusal != nil {
			list.reject(list.Members[i], refusal)
		} else {
			members = append(members, results[i])
		}
	}
	return MergeSchemes(&SchemeResult{Members: members, Rejected: list.Rejected, Warnings: slices.Concat(list.Warnings, s.warnings)}), nil
}

// scheme is a projection whose market has been fitted once, for every member's plan.
type scheme struct {
	*projection
	template   Plan
	leastHoped float64
	warnings   []string
}

// newScheme checks what all members share, on a stand-in, so that a fault in the plan is refused once and
// not blamed on every row.
func newScheme(ctx context.Context, request ProjectRequest, members []Member, env Env) (*scheme, error) {
	s := &scheme{template: request.Plan, leastHoped: *cmp.Or(request.RequiredChance, new(0.5))}
	standIn := Member{Age: 40, Balance: invalid.MaxMoney / 2, Salary: 1, RetirementAge: new(65)}
	switch plan := request.Plan; {
	case request.SolveOnly:
		return nil, invalid.Field("solve_only", "leaves no chance or income to report; leave it out")
	case plan.RetirementAge != nil:
		standIn.RetirementAge = plan.RetirementAge
	case plan.Years != 0:
		standIn.RetirementAge = nil
	case len(members) > 0 && !slices.ContainsFunc(members, func(m Member) bool { return m.RetirementAge != nil }):
		return nil, invalid.Field("plan.retirement_age", "is missing, and no member has one; give it")
	}
	// It needs the years for the plan's lump sums and any crash.
	years := 1
	for _, lump := range request.Plan.LumpSums {
		years = max(years, lump.Year)
	}
	if request.Stress != nil && request.Stress.Crash != nil {
		years = max(years, request.Stress.Crash.Period/max(cmp.Or(request.Plan.PeriodsPerYear, 4), 1)+1)
	}
	standIn.Age = max(*cmp.Or(standIn.RetirementAge, new(65))-max(min(years, maxYears), request.Plan.Years), 0)
	request.Plan, request.Strategies = s.planOf(standIn), request.Strategies[:min(len(request.Strategies), 1)]
	request.Probes, request.HistogramYears = nil, nil
	var err error
	if s.projection, err = newProjection(ctx, request, env); err != nil {
		return nil, err
	}
	s.sharesSolves, s.warnings = true, slices.Concat(s.projection.warnings(), s.notes(0))
	return s, nil
}

func (s *scheme) planOf(m Member) Plan {
	plan := s.template
	plan.Age, plan.Balance, plan.Salary = &m.Age, m.Balance, m.Salary
	if plan.RetirementAge = cmp.Or(m.RetirementAge, plan.RetirementAge); plan.RetirementAge != nil {
		plan.Years = 0
	}
	if m.ContributionRate != nil {
		plan.Contribution, plan.ContributionRate = 0, *m.ContributionRate
	}
	if m.Salary == 0 { // a deferred member pays nothing in
		plan.ContributionRate = 0
	}
	return plan
}

func (s *scheme) yearsToGo(m Member) int {
	if retirement := cmp.Or(m.RetirementAge, s.template.RetirementAge); retirement != nil {
		return *retirement - m.Age
	}
	return s.template.Years
}

func (s *scheme) member(ctx context.Context, m Member) (MemberResult, error) {
	plan, err := s.termsOf(ctx, m)
	if err != nil {
		return MemberResult{}, err
	}
	ready, err := s.build(ctx, plan, 0)
	if err != nil {
		return MemberResult{}, runaway(err)
	}
	simulated, err := simulate.Simulate(ctx, s.newRun(plan, []simulate.Player{s.player(ready, 0)}))
	if err != nil {
		return MemberResult{}, runaway(err)
	}
	outcome := &simulated.Outcomes[0]
	result := MemberResult{
		Row: m.Row, ID: m.ID, Age: m.Age, Years: plan.Years, Balance: m.Balance, Salary: m.Salary,
		Weight: strategy.Reader(ready.Strategy, plan.ledger)(s.today(plan, 0)).Weight, MedianFund: outcome.Final().Quantile(0.5) * s.finalWorth(plan),
	}
	if ready.status != "" {
		result.Status = new(string(ready.status))
	}
	if plan.goalFund != nil {
		result.GoalChance = new(goalChance(plan, outcome).Value)
		result.OffTrack = *result.GoalChance < s.leastHoped
	}
	if plan.annuityFactor != nil {
		result.MedianIncome = new(result.MedianFund / *plan.annuityFactor)
	}
	return result, nil
}

func (s *scheme) termsOf(ctx context.Context, m Member) (*terms, error) {
	if m.RetirementAge == nil && s.yearsToGo(m) == 0 && s.template.RetirementAge == nil {
		return nil, invalid.Field("retirement_age", "is empty, and the plan has none; give one")
	}
	plan, err := newTerms(ctx, s.planOf(m), s.tables)
	if err != nil {
		return nil, err
	}
	return plan, invalid.First(plan.checkFunded(), s.types[0].check(s.Strategies[0], plan), s.checkSteps(plan))
}
