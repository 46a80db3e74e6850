package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Project solves each strategy and simulates all of them on the same random paths.
func Project(ctx context.Context, request ProjectRequest, env Env) (*ProjectResult, error) {
	p, err := newProjection(ctx, request, env)
	if err != nil {
		return nil, err
	}
	return p.run(ctx, env.Progress)
}

func (p *projection) run(ctx context.Context, progress func(done, total int)) (*ProjectResult, error) {
	strategies := make([]built, len(p.Strategies))
	err := parallel.Each(ctx, len(strategies), nil, func(_, i int) (err error) {
		strategies[i], err = p.build(ctx, p.plan, i)
		return err
	})
	if err != nil {
		return nil, runaway(err)
	}
	result := p.report(strategies)
	if p.SolveOnly {
		return result, nil
	}
	run := p.newRun(p.plan, p.players(strategies))
	run.Yearly, run.Progress = true, progress
	for _, edge := range p.Bands {
		run.Edges = append(run.Edges, p.plan.ledger.GrownAt(edge))
	}
	simulated, err := simulate.Simulate(ctx, run)
	if err != nil {
		return nil, runaway(err)
	}
	p.reportSimulation(result, run, simulated)
	if p.RequiredChance != nil {
		for i := range result.Strategies {
			if result.Strategies[i].Required, err = p.required(ctx, i); err != nil {
				return nil, runaway(err)
			}
		}
	}
	return result, nil
}

func runaway(err error) error {
	if errors.Is(err, simulate.ErrRunaway) || errors.Is(err, bellman.ErrOverflow) {
		return invalid.Field("plan.max_weight", "%v; lower the weight limits or the expected return", err)
	}
	return err
}

// projection is a request that has been checked, with its models fitted. It can run any plan of the same frequency.
type projection struct {
	ProjectRequest
	plan   *terms
	tables *lifeTables
	types  []strategyType
	paths  int
	// equity is the market's model, assumed each strategy's, and simulated the market's after any stress.
	equity, simulated *equityMarket
	assumed           []*equityMarket
	rate              *rateMarket
	world             *market.Market
	// sharesSolves is set when many plans are to be run, and each may borrow a neighbour's policy.
	sharesSolves bool
}

func newProjection(ctx context.Context, request ProjectRequest, env Env) (*projection, error) {
	p := &projection{ProjectRequest: request, tables: &lifeTables{env: env}, paths: *cmp.Or(request.Paths, new(defaultPaths))}
	var err error
	if p.plan, err = newTerms(ctx, request.Plan, p.tables); err == nil {
		err = p.plan.checkFunded()
	}
	if err != nil {
		return nil, invalid.Under("plan", err)
	}
	if p.types, err = checkStrategies(request.Strategies, p.plan); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	if err := p.resolveModels(ctx, env); err != nil {
		return nil, err
	}
	if request.Market.Rate != nil {
		if p.rate, err = newRateMarket(ctx, *request.Market.Rate, env); err != nil {
			return nil, invalid.Under("market.rate", err)
		}
	}
	if err := invalid.First(p.checkSteps(p.plan), invalid.Under("stress", p.stress(ctx, env))); err != nil {
		return nil, err
	}
	p.world = &market.Market{PerYear: p.plan.PeriodsPerYear, Equity: p.simulated.source(), Safe: p.safe()}
	if p.rate != nil {
		p.world.Rate = p.rate.Rate
	}
	if p.Stress != nil && p.Stress.Crash != nil {
		p.world.Crash = &market.Crash{Period: p.Stress.Crash.Period, Return: -p.Stress.Crash.Fall}
	}
	return p, nil
}

func (p *projection) safe() float64 {
	return ledger.PerPeriod(p.Market.RiskFree, p.plan.PeriodsPerYear)
}

func (p *projection) resolveModels(ctx context.Context, env Env) (err error) {
	if p.equity, err = newEquityMarket(ctx, p.Market.Equity, p.plan.PeriodsPerYear, env); err != nil {
		return invalid.Under("market.equity", err)
	}
	p.assumed = slices.Repeat([]*equityMarket{p.equity}, len(p.Strategies))
	for i, s := range p.Strategies {
		if s.Assumes == nil || !p.types[i].needsModel() {
			continue
		}
		if p.assumed[i], err = newEquityMarket(ctx, p.completed(*s.Assumes), p.plan.PeriodsPerYear, env); err != nil {
			return invalid.Under(strategyField(i)+".assumes", err)
		}
	}
	return nil
}

// completed lets a model that has only a name borrow the market's history, or a constant one its moments.
func (p *projection) completed(e Equity) Equity {
	switch own := p.Market.Equity; {
	case e.typed() || e.Fit != nil:
	case own.Fit != nil:
		e.Fit, e.ExpectedReturn = own.Fit, cmp.Or(e.ExpectedReturn, own.ExpectedReturn)
	case e.Model == string(market.Constant):
		e.Mu, e.Omega = p.equity.model.Mu, p.equity.model.LongRun()
	}
	return e
}

func (p *projection) stress(ctx context.Context, env Env) (err error) {
	p.simulated = p.equity
	stress := p.Stress
	if stress == nil {
		return nil
	}
	if stress.Equity != nil {
		if p.simulated, err = newEquityMarket(ctx, p.completed(*stress.Equity), p.plan.PeriodsPerYear, env); err != nil {
			return invalid.Under("equity", err)
		}
	}
	if stress.ReturnShift != 0 {
		yearly := yearlyRate(p.simulated.model.Mu, p.plan.PeriodsPerYear)
		if err := invalid.Share("return_shift", stress.ReturnShift, -0.5-yearly, 1-yearly); err != nil {
			return err
		}
		p.simulated = p.simulated.withYearlyReturn(yearly + stress.ReturnShift)
	}
	return optional(stress.Crash, func(crash Crash) error {
		return invalid.First(invalid.Range("crash.period", crash.Period, 0, p.plan.ledger.Periods()-1), invalid.Share("crash.fall", crash.Fall, 0, 1))
	})
}

func (p *projection) setting(plan *terms, i int) strategy.Setting {
	return strategy.Setting{Ledger: plan.ledger, Safe: p.safe(), Model: p.assumed[i].model, Salary: plan.salaryRisk, Borrows: p.sharesSolves}
}

func (p *projection) build(ctx context.Context, plan *terms, i int) (built, error) {
	return p.types[i].build(ctx, p.Strategies[i], plan, p.setting(plan, i))
}

func (p *projection) player(s built, i int) simulate.Player {
	player := simulate.Player{Strategy: s.Strategy}
	if p.types[i].needsModel() {
		player.Model = &p.assumed[i].model
	}
	return player
}

// players measures a strategy that has no target or utility of its own by those of the request's first that has.
func (p *projection) players(strategies []built) []simulate.Player {
	players := make([]simulate.Player, len(strategies))
	target, riskAversion := p.plan.aim(), 0.0
	for i, s := range strategies {
		players[i] = p.player(s, i)
		players[i].RiskAversion = s.riskAversion
		if s.target != nil {
			players[i].Target = s.target.Fund
		}
		target, riskAversion = cmp.Or(target, players[i].Target), cmp.Or(riskAversion, s.riskAversion)
	}
	for i := range players {
		players[i].Target, players[i].RiskAversion = cmp.Or(players[i].Target, target), cmp.Or(players[i].RiskAversion, riskAversion)
	}
	return players
}

func (p *projection) newRun(plan *terms, players []simulate.Player) simulate.Run {
	world := *p.world
	world.Salary = plan.salaryRisk
	return simulate.Run{Ledger: plan.ledger, Market: &world, Players: players, Paths: p.paths, Seed: seedOf(p.Seed), Goal: plan.aim()}
}

// notes name each risk that a strategy meets without having been made for it.
func (p *projection) notes(i int) []string {
	notes, ignores, plan := []string{}, p.types[i].ignores, p.plan
	add := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	riskySalary := plan.SalaryVolatility > 0
	add(ignores.salary && riskySalary, "Solved without salary risk, and only simulated with it.")
	add(ignores.rate && p.rate != nil, "Solved for a constant cash rate of %s%%, and only simulated with the moving rate.", invalid.Number(100*p.Market.RiskFree))
	add(ignores.pooling && plan.Pooling != nil, "Solved without pooling, and only simulated with it.")
	add(p.types[i].needsModel() && p.assumed[i].history != nil, "Solved for constant variance, with the history's mean and variance.")
	add(p.types[i].name == "utility" && riskySalary && (len(plan.LumpSums) > 0 || plan.ledger.RefundPremiums),
		"Solved as if lump sums and refunds moved with the salary, and simulated with them as they are.")
	return notes
}
