// Package scheme is the study that runs a strategy, or compares a few, for every member of a pension scheme.
package scheme

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/scenarios"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/studies/project"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxCompared = 3
	// maxGroup is the number of members that go through the scenarios together, to save reading them from memory for each.
	maxGroup = 16
)

// Run gives each member of a scheme a weight, a chance and an income. Bad rows are listed, and the rest run.
func Run(ctx context.Context, request study.SchemeRequest, env study.Env) (*study.SchemeResult, error) {
	list, err := ReadMembers(ctx, request.Members, env)
	if err != nil {
		return nil, err
	}
	if count := len(request.Project.Strategies); request.Compare && count > maxCompared {
		return nil, invalid.OutOfRange("project.strategies", "has %d strategies; a scheme compares at most %d", count, maxCompared)
	}
	s, err := newScheme(ctx, request, list.Members, env)
	if err != nil {
		return nil, invalid.Under("project", err)
	}
	// Members with the same years to go share their solves, which the cache keeps only for a while. The longest plans go first, so
	// that the scenarios are drawn only once.
	members := list.Members
	slices.SortStableFunc(members, func(a, b study.Member) int { return cmp.Compare(s.yearsToGo(b), s.yearsToGo(a)) })
	outcomes, refusals := make([][]study.MemberResult, s.strategyCount), make([]error, len(members))
	for i := range outcomes {
		progress := func(done, total int) {
			if env.Progress != nil {
				env.Progress(i*total+done, len(outcomes)*total)
			}
		}
		if outcomes[i], err = s.runStrategy(ctx, i, members, refusals, progress); err != nil {
			return nil, err
		}
	}
	// A member whom any strategy refuses is left out of all, so that they are compared on the same members.
	kept := make([]study.SchemeAlternative, len(outcomes))
	for m, refusal := range refusals {
		if refusal != nil {
			reject(list, members[m], refusal)
			continue
		}
		for i := range kept {
			kept[i].Members = append(kept[i].Members, outcomes[i][m])
		}
	}
	return Merge(&study.SchemeResult{
		Members:      kept[0].Members,
		Alternatives: kept[1:],
		Rejected:     list.Rejected,
		Currency:     list.Currency,
		Warnings:     slices.Concat(list.Warnings, s.warnings),
	}), nil
}

// runStrategy runs the members who have not been refused, and adds to the refusals.
func (s *scheme) runStrategy(ctx context.Context, i int, members []study.Member, refusals []error,
	progress func(done, total int)) ([]study.MemberResult, error) {
	trials, paths, outcomes := new(scenarios.Set), new(scenarios.Set), make([]study.MemberResult, len(members))
	// A short list has smaller groups, so that every core gets several.
	size := min(1+len(members)/(8*runtime.GOMAXPROCS(0)), maxGroup)
	countMembers := func(groups, _ int) { progress(min(groups*size, len(members)), len(members)) }
	return outcomes, parallel.Each(ctx, (len(members)+size-1)/size, countMembers, func(_, group int) (failure error) {
		parallel.Lockstep(min(size, len(members)-group*size), func(index int, reach func(int)) {
			m, run := group*size+index, strategyRun{scheme: s, strategy: i, trials: trials, paths: paths, reach: reach}
			var err error
			if refusals[m] == nil {
				outcomes[m], err = run.member(ctx, members[m])
			}
			if refusal, refused := errors.AsType[*invalid.Error](err); refused {
				refusals[m], err = refusal, nil
			}
			failure = cmp.Or(failure, err)
		})
		return failure
	})
}

// scheme is a projection whose market has been fitted once, for every member's plan.
type scheme struct {
	*project.Projection
	template                 study.Plan
	onTrackChance            float64
	warnings                 []string
	strategyCount            int
	bySex, findContributions bool
}

// newScheme checks what all members share, using an invented member. A fault in the plan is then refused once, and
// not blamed on every row.
func newScheme(ctx context.Context, whole study.SchemeRequest, members []study.Member, env study.Env) (*scheme, error) {
	request := whole.Project
	s := &scheme{
		template: request.Plan, onTrackChance: *cmp.Or(request.RequiredChance, new(0.5)),
		strategyCount: 1, bySex: whole.BySex, findContributions: whole.FindContributions,
	}
	example := study.Member{Age: 40, Balance: invalid.MaxMoney / 2, Salary: 1, RetirementAge: new(65)}
	switch plan := request.Plan; {
	case request.SolveOnly:
		return nil, invalid.Field("solve_only", "leaves no chance or income to report; leave it out")
	case whole.FindContributions && plan.Goal == nil:
		return nil, invalid.Missing("plan.goal", "is missing; find_contributions needs a goal for members to be on track for")
	case plan.RetirementAge != nil:
		example.RetirementAge = plan.RetirementAge
	case plan.Years != 0:
		example.RetirementAge = nil
	case len(members) > 0 && !slices.ContainsFunc(members, func(m study.Member) bool { return m.RetirementAge != nil }):
		return nil, invalid.Missing("plan.retirement_age", "is missing, and no member has one; give it")
	}
	// The invented member must be young enough for the plan's lump sums and any stress.
	years := 1
	for _, lump := range request.Plan.LumpSums {
		years = max(years, lump.Year)
	}
	years = max(years, markets.LastStressedPeriod(request.Stress)/max(cmp.Or(request.Plan.PeriodsPerYear, 4), 1)+1)
	example.Age = max(*cmp.Or(example.RetirementAge, new(65))-max(min(years, limits.MaxYears), request.Plan.Years), 0)
	request.Plan = s.planOf(example)
	request.Probes, request.HistogramYears = nil, nil
	var err error
	if s.Projection, err = project.New(ctx, request, env); err != nil {
		return nil, err
	}
	if s.warnings = s.Warnings(); whole.Compare {
		s.strategyCount = len(request.Strategies)
	}
	for i := range s.strategyCount {
		s.warnings = append(s.warnings, s.Notes(i)...)
	}
	if len(request.Strategies) > s.strategyCount {
		s.warnings = append(s.warnings, "Only the first strategy is run.")
	}
	return s, nil
}

func (s *scheme) planOf(m study.Member) study.Plan {
	plan := s.template
	plan.Age, plan.Balance, plan.Salary = &m.Age, m.Balance, m.Salary
	if plan.RetirementAge = cmp.Or(m.RetirementAge, plan.RetirementAge); plan.RetirementAge != nil {
		plan.Years = 0
	}
	if m.ContributionRate != nil {
		plan.Contribution, plan.ContributionRate = 0, *m.ContributionRate
	}
	if m.Salary == 0 { // a deferred member pays nothing in
		plan.Contribution, plan.ContributionRate = 0, 0
	}
	if annuity := plan.Annuity; s.bySex && m.Sex != "" && annuity != nil && annuity.Mortality != nil && annuity.Mortality.Column != "" {
		own, mortality := *annuity, *annuity.Mortality
		mortality.Column, own.Mortality, plan.Annuity = m.Sex, &mortality, &own
	}
	return plan
}

func (s *scheme) yearsToGo(m study.Member) int {
	if retirement := cmp.Or(m.RetirementAge, s.template.RetirementAge); retirement != nil {
		return *retirement - m.Age
	}
	return s.template.Years
}
