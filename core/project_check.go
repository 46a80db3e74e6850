package core

import (
	"cmp"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const (
	defaultPaths = 20_000
	// minPaths is two antithetic pairs, the fewest that have a standard error.
	minPaths  = 4
	maxPaths  = 2_000_000
	maxSteps  = 2e9
	maxProbes = 20_000
	maxBands  = 100
)

func seedOf(seed *int64) int64 { return *cmp.Or(seed, new(int64(1))) }

func checkPaths(paths int) error { return invalid.Range("paths", paths, minPaths, maxPaths) }

// checkWork refuses a simulation of too many steps.
func checkWork(paths, stepsPerPath int, counted string) error {
	if steps := float64(paths) * float64(stepsPerPath); steps > maxSteps {
		return invalid.Field("paths", "%d makes %.3g simulated steps (%s), above the limit of 2 × 10^9; use at most %d paths", paths, steps, counted, int(maxSteps)/stepsPerPath)
	}
	return nil
}

func (p *projection) checkSteps(plan *terms) error {
	if p.SolveOnly {
		return nil
	}
	return checkWork(p.paths, plan.ledger.Periods()*len(p.Strategies)+plan.Years*p.rate.stepsPerYear(), "paths × periods × strategies, and any fitted rate's steps")
}

// check covers what is left once the plan and the strategies have passed, and needs no data.
func (p *projection) check() error {
	return invalid.First(
		checkPaths(p.paths), p.checkSteps(p.plan), invalid.YearlyRate("market.risk_free", p.Market.RiskFree),
		optionalOneOf("money", p.Money, "nominal", "today"),
		checkEach("probes", p.Probes, maxProbes, p.checkProbe),
		checkEach("bands", p.Bands, maxBands, func(i int, edge float64) error {
			if i > 0 && edge <= p.Bands[i-1] {
				return invalid.Field("", "%s is not above the edge before it; list the edges in rising order", invalid.Number(edge))
			}
			return invalid.YearlyRate("", edge)
		}),
		checkEach("histogram_years", p.HistogramYears, maxYears+1, func(_, year int) error { return invalid.Range("", year, 0, p.plan.Years) }),
		p.checkRequired(),
	)
}

func (p *projection) checkProbe(_ int, probe Probe) error {
	if probe.Salary != nil && p.plan.Salary == 0 {
		return invalid.Field("salary", "applies only to a plan that has a salary")
	}
	return invalid.First(
		invalid.Range("period", probe.Period, 0, p.plan.ledger.Periods()-1), invalid.Range("fund", probe.Fund, 0, 1e30),
		optional(probe.Variance, func(variance float64) error { return invalid.Range("variance", variance, 1e-20, 100) }),
		optional(probe.Salary, func(salary float64) error { return invalid.Range("salary", salary, leastMoney, 1e30) }),
	)
}

func (p *projection) checkRequired() error {
	switch {
	case p.RequiredChance == nil && p.RequiredLevers != nil:
		return invalid.Field("required_chance", "is missing; required_levers needs the chance to reach")
	case p.RequiredChance == nil:
		return nil
	case p.plan.Goal == nil:
		return invalid.Field("required_chance", "needs plan.goal; give the plan a fund, an income or a replacement to aim at")
	case p.SolveOnly:
		return invalid.Field("required_chance", "needs a simulation; leave out solve_only")
	}
	return invalid.First(
		invalid.Share("required_chance", *p.RequiredChance, 0.001, 1),
		checkEach("required_levers", p.RequiredLevers, 3, func(_ int, lever string) error {
			return invalid.OneOf("", lever, "contribution", "retirement_age", "goal")
		}),
	)
}
