// Package project is the study that solves strategies for a plan and simulates them on the same random paths.
package project

import (
	"cmp"
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run solves each strategy and simulates all of them.
func Run(ctx context.Context, request study.ProjectRequest, env study.Env) (*study.ProjectResult, error) {
	p, err := New(ctx, request, env)
	if err != nil {
		return nil, err
	}
	return p.Run(ctx, env.Progress)
}

// Run runs the request's own plan. Progress may be nil.
func (p *Projection) Run(ctx context.Context, progress func(done, total int)) (*study.ProjectResult, error) {
	built := make([]strategies.Built, len(p.Strategies))
	err := parallel.Each(ctx, len(built), nil, func(_, i int) (err error) {
		built[i], err = p.Build(ctx, p.Checked, i)
		return err
	})
	if err != nil {
		return nil, err
	}
	result := p.report(built)
	if p.SolveOnly {
		return result, nil
	}
	run, err := p.NewRun(p.Checked, p.entries(built))
	if err != nil {
		return nil, err
	}
	run.Yearly, run.Progress, run.KeepPaths = !p.NoFans, progress, p.market.History.HasStarts()
	for _, edge := range p.Bands {
		run.Edges = append(run.Edges, p.Checked.Ledger.GrownAt(edge))
	}
	simulated, err := simulate.Simulate(ctx, run)
	if err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	p.reportSimulation(result, run, simulated)
	if err := p.reportEconomy(ctx, result, run); err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	if p.RequiredChance != nil {
		for i := range result.Strategies {
			if result.Strategies[i].Required, err = p.required(ctx, i, GoalChance(p.Checked, &simulated.Outcomes[i]).Value); err != nil {
				return nil, limits.RefuseOverflow(err)
			}
		}
	}
	return result, nil
}

// entries prepares the strategies for simulation. One with no target or risk aversion of its own is measured by
// the first in the request that has one.
func (p *Projection) entries(built []strategies.Built) []simulate.Entry {
	entries := make([]simulate.Entry, len(built))
	target, riskAversion := p.Checked.SolverGoal(), 0.0
	for i, s := range built {
		entries[i] = p.Entry(s, i)
		entries[i].RiskAversion = s.RiskAversion
		if s.Target != nil {
			entries[i].Target = s.Target.Fund
		}
		target, riskAversion = cmp.Or(target, entries[i].Target), cmp.Or(riskAversion, s.RiskAversion)
	}
	for i := range entries {
		entries[i].Target, entries[i].RiskAversion = cmp.Or(entries[i].Target, target), cmp.Or(entries[i].RiskAversion, riskAversion)
	}
	return entries
}
