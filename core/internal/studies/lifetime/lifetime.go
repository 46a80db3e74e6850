// Package lifetime is the study of one household from today until the last death: what it can spend, and how to invest.
package lifetime

import (
	"cmp"
	"context"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/memo"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

const maxProbes = 20_000

// maxKeptYears bounds the paths × years that are kept for later runs, at about 32 bytes each.
const maxKeptYears = 1_000_000

// lifetime is a request that has been checked, with its market prepared.
type lifetime struct {
	study.LifetimeRequest
	tables      *data.LifeTables
	market      *markets.Market
	preferences household.Preferences
	household   *household.Household
	warnings    []string
	memo        *sync.Map
	// lifespans holds the years that a stress lets each person live, or zero.
	lifespans [2]int
}

// Run solves each strategy and simulates all of them on the same lives.
func Run(ctx context.Context, request study.LifetimeRequest, env study.Env) (*study.LifetimeResult, error) {
	l, err := newLifetime(ctx, request, env)
	if err != nil {
		return nil, err
	}
	built := make([]household.Strategy, len(l.Strategies))
	err = parallel.Each(ctx, len(built), nil, func(_, i int) (err error) {
		built[i], err = l.build(ctx, l.Plan, l.household, i)
		return err
	})
	if err != nil {
		return nil, err
	}
	result, err := l.report(ctx, built)
	if err != nil || l.SolveOnly {
		return result, limits.RefuseOverflow(err)
	}
	run, err := l.newRun(l.household, built)
	if err != nil {
		return nil, err
	}
	run.Yearly, run.Progress = !l.NoFans, env.Progress
	simulated, err := household.Simulate(ctx, run)
	if err == nil {
		err = l.reportSimulation(ctx, result, run, simulated)
	}
	for i := 0; err == nil && l.RequiredChance != nil && i < len(built); i++ {
		result.Strategies[i].Required, err = l.required(ctx, i, simulated.Outcomes[i].GoalChance)
	}
	if err != nil {
		return nil, limits.RefuseOverflow(err)
	}
	return result, nil
}

func newLifetime(ctx context.Context, request study.LifetimeRequest, env study.Env) (l *lifetime, err error) {
	l = &lifetime{LifetimeRequest: request, tables: &data.LifeTables{Env: env}, memo: env.Memo}
	if l.memo == nil && request.RequiredChance != nil {
		l.memo = new(sync.Map)
	}
	if request.Market.Economy == nil {
		return nil, invalid.Missing("market.economy", "is missing; a lifetime needs the real interest rate and inflation")
	}
	if l.preferences, err = newPreferences(request.Preferences); err != nil {
		return nil, invalid.Under("preferences", err)
	}
	plan, err := newPlan(ctx, request.Plan, l.tables)
	if err != nil {
		return nil, invalid.Under("plan", err)
	}
	if err := l.check(plan); err != nil {
		return nil, err
	}
	if l.market, err = markets.New(ctx, request.Market, 1, env); err != nil {
		return nil, invalid.Under("market", err)
	}
	for i, s := range request.Strategies {
		if err := l.market.CheckHolding(strategies.Field(i)+".defensive", markets.Holding(s.Defensive)); err != nil {
			return nil, err
		}
	}
	prepare := func() (*household.Household, error) { return household.New(plan, *l.market.Economy), nil }
	l.household, _ = memo.Get(l.memo, prepare, request.Plan, request.Market.Economy)
	l.warnings = planWarnings(request.Plan, plan)
	return l, invalid.Under("stress", l.applyStress(ctx))
}

func newPreferences(request study.Preferences) (household.Preferences, error) {
	p := household.Preferences{
		RiskAversion: *cmp.Or(request.RiskAversion, new(4.0)),
		SurplusValue: *cmp.Or(request.SurplusValue, new(0.25)),
		LegacyValue:  request.LegacyValue,
	}
	return p, invalid.First(
		invalid.Range("risk_aversion", p.RiskAversion, 0.5, 20),
		invalid.Range("surplus_value", p.SurplusValue, 0, 1),
		invalid.Range("legacy_value", p.LegacyValue, 0, 100),
	)
}

// check covers the rest of the request, apart from the market.
func (l *lifetime) check(plan household.Plan) error {
	years, paths := plan.Ledger.Periods(), limits.Paths(l.Paths)
	switch {
	case l.RequiredChance == nil && l.RequiredLevers != nil:
		return invalid.Missing("required_chance", "is missing; required_levers needs the chance to reach")
	case l.RequiredChance != nil && l.SolveOnly:
		return invalid.Conflict("required_chance", "needs a simulation; leave out solve_only")
	}
	if err := invalid.First(checkStrategies(l.Strategies, plan.Ledger), limits.CheckPaths(paths)); err != nil {
		return err
	}
	return invalid.First(
		limits.CheckSteps(paths, years*len(l.Strategies), "paths × years × strategies"),
		invalid.Each("probes", l.Probes, maxProbes, func(_ int, probe study.LifetimeProbe) error {
			return invalid.First(invalid.Range("year", probe.Year, 0, years-1), invalid.Money("fund", probe.Fund))
		}),
		invalid.Optional(l.RequiredChance, func(chance float64) error { return invalid.Share("required_chance", chance, 0.001, 1) }),
		invalid.Each("required_levers", l.RequiredLevers, len(levers), func(_ int, lever string) error {
			return invalid.OneOf("", lever, levers...)
		}),
	)
}

func (l *lifetime) applyStress(ctx context.Context) error {
	if l.Stress == nil {
		return nil
	}
	people := l.household.People
	err := invalid.Each("lives_to", l.Stress.LivesTo, len(people), func(i int, age *int) error {
		if age == nil {
			return nil
		}
		l.lifespans[i] = *age - people[i].Age
		return invalid.Range("", *age, people[i].Age+1, people[i].Age+len(people[i].Survival))
	})
	return invalid.First(err, l.market.ApplyStress(ctx, &l.Stress.Stress, l.household.Years()))
}

// newRun describes a simulation. Deaths are random even on history, so each start there is lived many times.
func (l *lifetime) newRun(h *household.Household, built []household.Strategy) (household.Run, error) {
	run := household.Run{
		Household: h, Preferences: l.preferences, Market: l.market.Source(h.Forecast, nil), Strategies: built,
		Paths: limits.Paths(l.Paths), Seed: limits.Seed(l.Seed), Lifespans: l.lifespans,
	}
	// The paths of a history or of a stressed market are seldom used twice.
	isPlain := l.market.History == nil && (l.Stress == nil || l.Stress.Stress == study.Stress{})
	if l.memo != nil && isPlain && run.Paths*h.Years() <= maxKeptYears {
		run.Draws = memo.Shared[household.Draws](l.memo, l.Market, run.Seed, h.Years(), run.Holdings())
	}
	if !l.market.History.HasStarts() {
		return run, nil
	}
	starts, err := l.market.Paths(run.Paths, h.Years())
	if err != nil {
		return run, err
	}
	history := *run.Market.History
	history.Starts = starts
	run.Market.History, run.Starts, run.Paths = &history, starts, (run.Paths+starts-1)/starts*starts
	return run, nil
}
