// Package scheme is the study that runs one strategy for every member of a pension scheme.
package scheme

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/studies/project"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run gives each member of a scheme a weight, a chance and an income. Bad rows are listed, and the rest run.
func Run(ctx context.Context, request study.SchemeRequest, env study.Env) (*study.SchemeResult, error) {
	list, err := ReadMembers(ctx, request.Members, env)
	if err != nil {
		return nil, err
	}
	s, err := newScheme(ctx, request.Project, list.Members, env)
	if err != nil {
		return nil, invalid.Under("project", err)
	}
	s.bySex = request.BySex
	// Members with the same years to go share their solves, which the cache keeps only for a while.
	slices.SortStableFunc(list.Members, func(a, b study.Member) int { return cmp.Compare(s.yearsToGo(a), s.yearsToGo(b)) })
	outcomes, refusals := make([]study.MemberResult, len(list.Members)), make([]error, len(list.Members))
	err = parallel.Each(ctx, len(outcomes), env.Progress, func(_, i int) (err error) {
		outcomes[i], err = s.runMember(ctx, list.Members[i])
		if refusal, refused := errors.AsType[*invalid.Error](err); refused {
			refusals[i], err = refusal, nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var members []study.MemberResult
	for i, refusal := range refusals {
		if refusal != nil {
			reject(list, list.Members[i], refusal)
		} else {
			members = append(members, outcomes[i])
		}
	}
	return Merge(&study.SchemeResult{
		Members:  members,
		Rejected: list.Rejected,
		Currency: list.Currency,
		Warnings: slices.Concat(list.Warnings, s.warnings),
	}), nil
}

// scheme is a projection whose market has been fitted once, for every member's plan.
type scheme struct {
	*project.Projection
	template      study.Plan
	onTrackChance float64
	warnings      []string
	bySex         bool
}

// newScheme checks what all members share, using an invented member. A fault in the plan is then refused once, and
// not blamed on every row.
func newScheme(ctx context.Context, request study.ProjectRequest, members []study.Member, env study.Env) (*scheme, error) {
	s := &scheme{template: request.Plan, onTrackChance: *cmp.Or(request.RequiredChance, new(0.5))}
	example := study.Member{Age: 40, Balance: invalid.MaxMoney / 2, Salary: 1, RetirementAge: new(65)}
	switch plan := request.Plan; {
	case request.SolveOnly:
		return nil, invalid.Field("solve_only", "leaves no chance or income to report; leave it out")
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
	s.ReusePolicies, s.warnings = true, slices.Concat(s.Projection.Warnings(), s.Notes(0))
	if len(request.Strategies) > 1 {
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

func (s *scheme) runMember(ctx context.Context, m study.Member) (study.MemberResult, error) {
	plan, err := s.checkedPlanOf(ctx, m)
	if err != nil {
		return study.MemberResult{}, err
	}
	built, err := s.Build(ctx, plan, 0)
	if err != nil {
		return study.MemberResult{}, limits.RefuseOverflow(err)
	}
	run, err := s.NewRun(plan, []simulate.Entry{s.Entry(built, 0)})
	if err != nil {
		return study.MemberResult{}, err
	}
	simulated, err := simulate.Simulate(ctx, run)
	if err != nil {
		return study.MemberResult{}, limits.RefuseOverflow(err)
	}
	outcome := &simulated.Outcomes[0]
	result := study.MemberResult{
		Row: m.Row, ID: m.ID, Age: m.Age, Years: plan.Years, Balance: m.Balance, Salary: m.Salary,
		Weight:     strategy.Reader(built.Strategy, plan.Ledger)(s.StartingState(plan, 0)).Weight,
		MedianFund: outcome.Final().Quantile(0.5) * s.FinalMoneyScale(plan),
	}
	if built.Status != "" {
		result.Status = new(string(built.Status))
	}
	if plan.GoalFund != nil {
		result.GoalChance = new(project.GoalChance(plan, outcome).Value)
		result.OffTrack = *result.GoalChance < s.onTrackChance
	}
	if plan.AnnuityFactor != nil {
		result.MedianIncome = &s.IncomePercentiles(plan, outcome).P50
	}
	return result, nil
}

func (s *scheme) checkedPlanOf(ctx context.Context, m study.Member) (*plans.Plan, error) {
	if m.RetirementAge == nil && s.yearsToGo(m) == 0 && s.template.RetirementAge == nil {
		return nil, invalid.Field("retirement_age", "is empty, and the plan has none; give one")
	}
	plan, err := s.NewPlan(ctx, s.planOf(m))
	if err != nil {
		return nil, err
	}
	return plan, invalid.First(plan.CheckFunded(), s.Types[0].Check(s.Strategies[0], plan), s.CheckSteps(plan))
}
