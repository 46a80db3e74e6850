package project

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/scenarios"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/memo"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Projection is a request that has been checked, with its models fitted. It can run any plan of the same frequency.
type Projection struct {
	study.ProjectRequest
	// Checked is the request's own plan, and Types has the type of each of its strategies.
	Checked *plans.Plan
	Types   []strategies.Type

	assumptions plans.Assumptions
	pathCount   int
	memo        *sync.Map
	market      *markets.Market
	// assumed has the equity model that each strategy is solved for.
	assumed []*markets.Equity
}

// New checks a request, fits its models and loads its history. The checks that need no data come first.
func New(ctx context.Context, request study.ProjectRequest, env study.Env) (*Projection, error) {
	p := &Projection{ProjectRequest: request, pathCount: limits.Paths(request.Paths), memo: cmp.Or(env.Memo, new(sync.Map))}
	perYear, err := plans.PeriodsPerYear(request.Plan)
	if err != nil {
		return nil, invalid.Under("plan", err)
	}
	p.assumptions = plans.Assumptions{Tables: &data.LifeTables{Env: env}, CashRate: request.Market.RiskFree}
	if p.assumptions.Economy, err = markets.CheckEconomy(request.Market, perYear); err != nil {
		return nil, invalid.Under("market", err)
	}
	if p.Checked, err = p.NewPlan(ctx, request.Plan); err == nil {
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
	if p.market, err = markets.New(ctx, request.Market, perYear, env); err != nil {
		return nil, invalid.Under("market", err)
	}
	if err := invalid.First(p.prepareStrategies(ctx), p.CheckSteps(p.Checked)); err != nil {
		return nil, err
	}
	return p, invalid.Under("stress", p.market.ApplyStress(ctx, request.Stress, p.Checked.Ledger.Periods()))
}

// NewPlan checks a plan and prices it in the request's market.
func (p *Projection) NewPlan(ctx context.Context, plan study.Plan) (*plans.Plan, error) {
	return plans.New(ctx, plan, p.assumptions)
}

// prepareStrategies checks that the market has each strategy's holding, and fits the models that strategies bring.
func (p *Projection) prepareStrategies(ctx context.Context) (err error) {
	p.assumed = slices.Repeat([]*markets.Equity{p.market.Equity}, len(p.Strategies))
	for i, s := range p.Strategies {
		if err := p.market.CheckHolding(strategies.Field(i)+".defensive", p.holding(i)); err != nil {
			return err
		}
		if s.Assumes == nil || !p.Types[i].NeedsModel {
			continue
		}
		if p.assumed[i], err = p.market.OtherEquity(ctx, *s.Assumes); err != nil {
			return invalid.Under(strategies.Field(i)+".assumes", err)
		}
	}
	return nil
}

func (p *Projection) holding(i int) economy.Holding {
	return markets.Holding(p.Strategies[i].Defensive)
}

// Build makes one of the request's strategies for a plan.
func (p *Projection) Build(ctx context.Context, plan *plans.Plan, i int) (strategies.Built, error) {
	in := p.Inputs(plan, i)
	if in.Economy != nil {
		// Candidates are tried on the same paths whatever the plan, so one scenario set serves all of a search.
		in.Simulator = memo.Shared[scenarios.Set](
			p.memo, in.Model, in.Salary, in.ReturnUncertainty, p.Market.Economy, in.Economy.Holding, plan.PeriodsPerYear).Simulate
	}
	return p.Types[i].Build(ctx, in)
}

// Inputs gives what one of the request's strategies is built from.
func (p *Projection) Inputs(plan *plans.Plan, i int) strategies.Inputs {
	setting := strategy.Setting{
		Ledger:            plan.Ledger,
		CashReturn:        p.market.CashReturn,
		Model:             p.assumed[i].Model,
		Salary:            plan.SalaryRisk,
		ReturnUncertainty: p.market.ReturnUncertainty,
	}
	if plan.Priced != nil && p.Types[i].Solves {
		funding := plan.Funding(p.holding(i))
		setting.Defensive = funding.Returns
		setting.Economy = &strategy.Economy{
			Economy: &market.Economy{Forecast: plan.Forecast, Goal: plan.Priced}, Holding: p.holding(i), Funding: funding,
		}
	}
	return strategies.Inputs{Setting: setting, Request: p.Strategies[i], Plan: plan}
}

// Entry prepares a built strategy for simulation.
func (p *Projection) Entry(s strategies.Built, i int) simulate.Entry {
	entry := simulate.Entry{Strategy: s.Strategy, Holding: p.holding(i)}
	if p.Types[i].NeedsModel {
		entry.Model = &p.assumed[i].Model
	}
	return entry
}

// NewRun describes a simulation of a plan. It refuses a plan that is longer than the market's history.
func (p *Projection) NewRun(plan *plans.Plan, entries []simulate.Entry) (simulate.Run, error) {
	source := p.market.Source(plan.Forecast, plan.Priced)
	source.Salary = plan.SalaryRisk
	paths, err := p.market.Paths(p.pathCount, plan.Ledger.Periods())
	return simulate.Run{
		Ledger:     plan.Ledger,
		Market:     source,
		Strategies: entries,
		Paths:      paths,
		Seed:       limits.Seed(p.Seed),
		Goal:       plan.SolverGoal(),
		Nominal:    p.Money != "today",
	}, err
}

// Notes name each risk that a strategy meets without having been made for it.
func (p *Projection) Notes(i int) []string {
	notes, kind, plan := []string{}, p.Types[i], p.Checked
	add := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	riskySalary, holding := plan.SalaryVolatility > 0, p.holding(i)
	add(kind.Ignores.Salary && riskySalary, "Solved without salary risk, and only simulated with it.")
	add(kind.Ignores.Rate && p.market.Rate != nil, "Solved for a constant cash rate of %s%%, and only simulated with the moving rate.",
		invalid.Number(100*p.Market.RiskFree))
	add(kind.Ignores.Pooling && plan.Pooling != nil, "Solved without pooling, and only simulated with it.")
	add(kind.NeedsModel && p.assumed[i].History != nil, "Solved for constant variance, with the history's mean and variance.")
	add(kind.Name == "utility" && riskySalary && (len(plan.LumpSums) > 0 || plan.Ledger.RefundPremiums),
		"Solved as if lump sums and refunds moved with the salary, and simulated with them as they are.")
	add(kind.NeedsModel && !kind.Solves && holding != economy.Cash,
		"Its formula uses the cash rate, although the rest is not held in cash.")
	add(p.market.History != nil && (holding == economy.Linked || holding == economy.Matched), markets.LinkedNote)
	return notes
}
