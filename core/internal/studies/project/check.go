package project

import (
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxProbes = 20_000
	maxBands  = 100
)

// CheckSteps refuses a plan whose simulation would take too many steps.
func (p *Projection) CheckSteps(plan *plans.Plan) error {
	if p.SolveOnly {
		return nil
	}
	rateSteps := 0
	if p.market != nil {
		rateSteps = p.market.Rate.StepsPerYear()
	}
	return limits.CheckSteps(p.pathCount, plan.Ledger.Periods()*len(p.Strategies)+plan.Years*rateSteps,
		"paths × periods × strategies, and any fitted rate's steps")
}

// check covers what is left once the plan and the strategies have passed, and needs no data.
func (p *Projection) check() error {
	if p.NoFans && len(p.HistogramYears) > 0 {
		return invalid.Conflict("histogram_years", "needs the fans; leave out no_fans")
	}
	return invalid.First(
		limits.CheckPaths(p.pathCount), p.CheckSteps(p.Checked),
		invalid.OptionalOneOf("money", p.Money, "nominal", "today"),
		invalid.Each("probes", p.Probes, maxProbes, p.checkProbe),
		invalid.Each("bands", p.Bands, maxBands, func(i int, edge float64) error {
			if i > 0 && edge <= p.Bands[i-1] {
				return invalid.Field("", "%s is not above the edge before it; list the edges in rising order", invalid.Number(edge))
			}
			return invalid.YearlyRate("", edge)
		}),
		invalid.Each(
			"histogram_years",
			p.HistogramYears,
			limits.MaxYears+1,
			func(_, year int) error { return invalid.Range("", year, 0, p.Checked.Years) },
		),
		p.checkRequired(),
	)
}

func (p *Projection) checkProbe(_ int, probe study.Probe) error {
	if probe.Salary != nil && p.Checked.Salary == 0 {
		return invalid.Conflict("salary", "applies only to a plan that has a salary")
	}
	return invalid.First(
		invalid.Range("period", probe.Period, 0, p.Checked.Ledger.Periods()-1), invalid.Range("fund", probe.Fund, 0, 1e30),
		invalid.Optional(probe.Variance, func(variance float64) error { return invalid.Range("variance", variance, 1e-20, 100) }),
		invalid.Optional(probe.Salary, func(salary float64) error { return invalid.Range("salary", salary, limits.MinMoney, 1e30) }),
	)
}

func (p *Projection) checkRequired() error {
	switch {
	case p.RequiredChance == nil && p.RequiredLevers != nil:
		return invalid.Missing("required_chance", "is missing; required_levers needs the chance to reach")
	case p.RequiredChance == nil:
		return nil
	case p.Checked.Goal == nil:
		return invalid.Field("required_chance", "needs plan.goal; give the plan a fund, an income or a replacement to aim at")
	case p.SolveOnly:
		return invalid.Field("required_chance", "needs a simulation; leave out solve_only")
	}
	return invalid.First(
		invalid.Share("required_chance", *p.RequiredChance, 0.001, 1),
		invalid.Each("required_levers", p.RequiredLevers, 3, func(_ int, lever string) error {
			return invalid.OneOf("", lever, "contribution", "retirement_age", "goal")
		}),
	)
}
