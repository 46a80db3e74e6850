package lifetime

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/search"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

var levers = []string{"spending", "contribution", "retirement_age"}

const (
	// maxSearchPaths bounds a search, which simulates several plans for each lever.
	maxSearchPaths = 20_000
	// searchTolerance is the relative precision of a search. More digits would be simulation noise.
	searchTolerance = 1e-3
)

// gapSearch tries changed plans for one strategy, each solved afresh and simulated on the request's own lives. After an error
// it stops working: every later plan counts as missing the goal, and err keeps the cause.
type gapSearch struct {
	*lifetime
	search.Chance
	strategy int
	err      error
}

// required finds each change that would give a strategy the required chance, from its present one.
func (l *lifetime) required(ctx context.Context, i int, now *simulate.Estimate) (*study.LifetimeRequired, error) {
	aim := search.Chance{Now: cmp.Or(now, &simulate.Estimate{}).Value, Wanted: *l.RequiredChance, Tolerance: searchTolerance}
	found := &study.LifetimeRequired{}
	var workers []int
	for i, person := range l.household.People {
		if person.RetiresIn > 0 {
			workers = append(workers, i)
		}
	}
	return found, parallel.Each(ctx, len(levers), nil, func(_, index int) error {
		s := &gapSearch{lifetime: l, Chance: aim, strategy: i}
		switch lever := levers[index]; {
		case l.RequiredLevers != nil && !slices.Contains(l.RequiredLevers, lever):
		case lever == "spending":
			s.spending(ctx, found)
		case workers == nil:
		case lever == "contribution":
			s.contribution(ctx, workers, found)
		default:
			s.retirement(ctx, workers, found)
		}
		return s.err
	})
}

// try gives a plan's chance, which is 0 if the plan is refused.
func (s *gapSearch) try(ctx context.Context, changed study.Household) float64 {
	if s.err != nil {
		return 0
	}
	chance, err := s.chanceOf(ctx, changed)
	if !invalid.IsRefusal(err) {
		s.err = err
	}
	return cmp.Or(chance, &simulate.Estimate{}).Value
}

func (s *gapSearch) spending(ctx context.Context, found *study.LifetimeRequired) {
	found.Spending = s.Greatest(s.Plan.Spending, func(spending float64) float64 {
		changed := s.Plan
		changed.Spending = spending
		return s.try(ctx, changed)
	})
}

func (s *gapSearch) chanceOf(ctx context.Context, changed study.Household) (*simulate.Estimate, error) {
	plan, err := newPlan(ctx, changed, s.tables)
	if err != nil {
		return nil, err
	}
	h := household.New(plan, *s.market.Economy)
	built, err := s.build(ctx, changed, h, s.strategy)
	if err != nil {
		return nil, err
	}
	run, err := s.newRun(h, []household.Strategy{built})
	if err != nil {
		return nil, err
	}
	if step := max(run.Starts, 1); run.Paths > maxSearchPaths+step {
		run.Paths = (maxSearchPaths + step - 1) / step * step
	}
	result, err := household.Simulate(ctx, run)
	if err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	return result.Outcomes[0].GoalChance, nil
}

func (s *gapSearch) contribution(ctx context.Context, workers []int, found *study.LifetimeRequired) {
	now := s.household.Contributions(0, s.household.Everyone)
	withTotal := func(total float64) study.Household {
		changed := s.Plan
		changed.People = slices.Clone(changed.People)
		for _, i := range workers {
			if changed.People[i].Contribution = total / float64(len(workers)); now > 0 {
				changed.People[i].Contribution = total * s.Plan.People[i].Contribution / now
			}
		}
		changed.Incomes = s.payAfter(changed.People)
		return changed
	}
	// Far more than the spending goal could not be saved from any pay that the goal is in proportion to.
	most := max(20*s.Plan.Spending, now)
	found.Contribution = s.Least(now, s.Plan.Spending/20, most, func(total float64) float64 { return s.try(ctx, withTotal(total)) })
	if found.Contribution != nil {
		found.Contributions = make([]float64, len(s.Plan.People))
		for _, i := range workers {
			found.Contributions[i] = withTotal(*found.Contribution).People[i].Contribution
		}
	}
}

// payAfter returns the incomes with any rise in a contribution taken off that person's pay. Pay is level, so the rise is
// measured in the middle of its years.
func (s *gapSearch) payAfter(people []study.Person) []study.Income {
	incomes := slices.Clone(s.Plan.Incomes)
	for i, income := range incomes {
		if person, span := people[income.Person], s.household.Incomes[i]; income.Pay {
			rise := person.Contribution - s.Plan.People[income.Person].Contribution
			incomes[i].Amount = max(income.Amount-rise*math.Pow(1+person.ContributionGrowth, float64(span.From+span.To-1)/2), 0)
		}
	}
	return incomes
}

func (s *gapSearch) retirement(ctx context.Context, workers []int, found *study.LifetimeRequired) {
	earliest, latest := math.MinInt, math.MaxInt
	for _, i := range workers {
		earliest = max(earliest, -s.household.People[i].RetiresIn)
		latest = min(latest, max(limits.LatestRetirement-*s.Plan.People[i].RetirementAge, 0))
	}
	shifted := func(years int) study.Household {
		changed := s.Plan
		changed.People = slices.Clone(changed.People)
		for _, i := range workers {
			changed.People[i].RetirementAge = new(*s.Plan.People[i].RetirementAge + years)
		}
		return changed
	}
	years, ok := s.Earliest(0, earliest, latest, func(years int) float64 { return s.try(ctx, shifted(years)) })
	if !ok {
		return
	}
	for _, person := range shifted(years).People {
		found.RetirementAges = append(found.RetirementAges, person.RetirementAge)
	}
	found.RetirementAge = found.RetirementAges[workers[0]]
}
