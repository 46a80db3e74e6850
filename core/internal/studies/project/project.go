// Package project is the study that solves strategies for a plan and simulates them on the same random paths.
package project

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run solves each strategy and simulates all of them on the same random paths.
func Run(ctx context.Context, request study.ProjectRequest, env study.Env) (*study.ProjectResult, error) {
	p, err := New(ctx, request, env)
	if err != nil {
		return nil, err
	}
	return p.Run(ctx, env.Progress)
}

func (p *Projection) Run(ctx context.Context, progress func(done, total int)) (*study.ProjectResult, error) {
	built := make([]strategies.Built, len(p.Strategies))
	err := parallel.Each(ctx, len(built), nil, func(_, i int) (err error) {
		built[i], err = p.Build(ctx, p.Checked, i)
		return err
	})
	if err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	result := p.report(built)
	if p.SolveOnly {
		return result, nil
	}
	run := p.NewRun(p.Checked, p.entries(built))
	run.Yearly, run.Progress = true, progress
	for _, edge := range p.Bands {
		run.Edges = append(run.Edges, p.Checked.Ledger.GrownAt(edge))
	}
	simulated, err := simulate.Simulate(ctx, run)
	if err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	p.reportSimulation(result, run, simulated)
	if p.RequiredChance != nil {
		for i := range result.Strategies {
			if result.Strategies[i].Required, err = p.required(ctx, i); err != nil {
				return nil, limits.RefuseOverflow(err)
			}
		}
	}
	return result, nil
}

// Projection is a request that has been checked, with its models fitted. It can run any plan of the same frequency.
type Projection struct {
	study.ProjectRequest
	Checked   *plans.Plan
	Tables    *data.LifeTables
	Types     []strategies.Type
	pathCount int
	// equity is the market's model, assumed each strategy's, and simulated the market's after any stress.
	equity, simulated *markets.Equity
	assumed           []*markets.Equity
	rate              *markets.Rate
	simulatedMarket   *market.Market
	// ReusePolicies allows a cached policy for a nearby target. It is set when many plans are to be run.
	ReusePolicies bool
}

func New(ctx context.Context, request study.ProjectRequest, env study.Env) (*Projection, error) {
	p := &Projection{ProjectRequest: request, Tables: &data.LifeTables{Env: env}, pathCount: limits.Paths(request.Paths)}
	var err error
	if p.Checked, err = plans.New(ctx, request.Plan, p.Tables); err == nil {
		err = p.Checked.CheckFunded()
	}
	if err != nil {
		return nil, invalid.Under("plan", err)
	}
	if p.Types, err = strategies.Check(request.Strategies, p.Checked); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if err := p.resolveModels(ctx, env); err != nil {
		return nil, err
	}
	if request.Market.Rate != nil {
		if p.rate, err = markets.NewRate(ctx, *request.Market.Rate, env); err != nil {
			return nil, invalid.Under("market.rate", err)
		}
	}
	if err := invalid.First(p.CheckSteps(p.Checked), invalid.Under("stress", p.applyStress(ctx, env))); err != nil {
		return nil, err
	}
	p.simulatedMarket = &market.Market{PerYear: p.Checked.PeriodsPerYear, Equity: p.simulated.Source(), CashReturn: p.cashReturn()}
	if p.rate != nil {
		p.simulatedMarket.Rate = p.rate.Rate
	}
	if p.Stress != nil && p.Stress.Crash != nil {
		p.simulatedMarket.Crash = &market.Crash{Period: p.Stress.Crash.Period, Return: -p.Stress.Crash.Fall}
	}
	return p, nil
}

func (p *Projection) cashReturn() float64 {
	return ledger.PerPeriod(p.Market.RiskFree, p.Checked.PeriodsPerYear)
}

func (p *Projection) resolveModels(ctx context.Context, env study.Env) (err error) {
	if p.equity, err = markets.NewEquity(ctx, p.Market.Equity, p.Checked.PeriodsPerYear, env); err != nil {
		return invalid.Under("market.equity", err)
	}
	p.assumed = slices.Repeat([]*markets.Equity{p.equity}, len(p.Strategies))
	for i, s := range p.Strategies {
		if s.Assumes == nil || !p.Types[i].NeedsModel {
			continue
		}
		if p.assumed[i], err = markets.NewEquity(ctx, p.completeModel(*s.Assumes), p.Checked.PeriodsPerYear, env); err != nil {
			return invalid.Under(strategies.Field(i)+".assumes", err)
		}
	}
	return nil
}

// completeModel fills in a model that has only a name. It is fitted to the market's series if there is one. Otherwise
// a constant model takes the market's mean and variance.
func (p *Projection) completeModel(e study.Equity) study.Equity {
	switch own := p.Market.Equity; {
	case markets.HasParameters(e) || e.Fit != nil:
	case own.Fit != nil:
		e.Fit, e.ExpectedReturn = own.Fit, cmp.Or(e.ExpectedReturn, own.ExpectedReturn)
	case e.Model == string(market.Constant):
		e.Mu, e.Omega = p.equity.Model.Mu, p.equity.Model.LongRun()
	}
	return e
}

func (p *Projection) applyStress(ctx context.Context, env study.Env) (err error) {
	p.simulated = p.equity
	stress := p.Stress
	if stress == nil {
		return nil
	}
	if stress.Equity != nil {
		if p.simulated, err = markets.NewEquity(ctx, p.completeModel(*stress.Equity), p.Checked.PeriodsPerYear, env); err != nil {
			return invalid.Under("equity", err)
		}
	}
	if stress.ReturnShift != 0 {
		yearly := markets.YearlyRate(p.simulated.Model.Mu, p.Checked.PeriodsPerYear)
		if err := invalid.Share("return_shift", stress.ReturnShift, -0.5-yearly, 1-yearly); err != nil {
			return err
		}
		p.simulated = p.simulated.WithYearlyReturn(yearly + stress.ReturnShift)
	}
	return invalid.Optional(stress.Crash, func(crash study.Crash) error {
		return invalid.First(
			invalid.Range("crash.period", crash.Period, 0, p.Checked.Ledger.Periods()-1), invalid.Share("crash.fall", crash.Fall, 0, 1),
		)
	})
}

func (p *Projection) setting(plan *plans.Plan, i int) strategy.Setting {
	return strategy.Setting{
		Ledger:      plan.Ledger,
		CashReturn:  p.cashReturn(),
		Model:       p.assumed[i].Model,
		Salary:      plan.SalaryRisk,
		ReusePolicy: p.ReusePolicies,
	}
}

func (p *Projection) Build(ctx context.Context, plan *plans.Plan, i int) (strategies.Built, error) {
	return p.Types[i].Build(ctx, strategies.Inputs{Setting: p.setting(plan, i), Request: p.Strategies[i], Plan: plan})
}

func (p *Projection) Entry(s strategies.Built, i int) simulate.Entry {
	entry := simulate.Entry{Strategy: s.Strategy}
	if p.Types[i].NeedsModel {
		entry.Model = &p.assumed[i].Model
	}
	return entry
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

func (p *Projection) NewRun(plan *plans.Plan, entries []simulate.Entry) simulate.Run {
	planMarket := *p.simulatedMarket
	planMarket.Salary = plan.SalaryRisk
	return simulate.Run{
		Ledger:     plan.Ledger,
		Market:     &planMarket,
		Strategies: entries,
		Paths:      p.pathCount,
		Seed:       limits.Seed(p.Seed),
		Goal:       plan.SolverGoal(),
	}
}

// Notes name each risk that a strategy meets without having been made for it.
func (p *Projection) Notes(i int) []string {
	notes, ignores, plan := []string{}, p.Types[i].Ignores, p.Checked
	add := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	riskySalary := plan.SalaryVolatility > 0
	add(ignores.Salary && riskySalary, "Solved without salary risk, and only simulated with it.")
	add(ignores.Rate && p.rate != nil, "Solved for a constant cash rate of %s%%, and only simulated with the moving rate.",
		invalid.Number(100*p.Market.RiskFree))
	add(ignores.Pooling && plan.Pooling != nil, "Solved without pooling, and only simulated with it.")
	add(p.Types[i].NeedsModel && p.assumed[i].History != nil, "Solved for constant variance, with the history's mean and variance.")
	add(p.Types[i].Name == "utility" && riskySalary && (len(plan.LumpSums) > 0 || plan.Ledger.RefundPremiums),
		"Solved as if lump sums and refunds moved with the salary, and simulated with them as they are.")
	return notes
}
