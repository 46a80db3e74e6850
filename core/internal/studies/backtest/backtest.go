// Package backtest is the study that runs strategies through history, refitting their models as it goes.
//
// A walk is one strategy's run from one start, and a cohort is the same plan run from another start year.
package backtest

import (
	"cmp"
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run runs strategies through history, after Tawichsri (2016), section 5.3.
func Run(ctx context.Context, request study.BacktestRequest, env study.Env) (*study.BacktestResult, error) {
	b, err := newBacktester(ctx, request, env)
	if err != nil {
		return nil, err
	}
	var start int
	if endsByDate(request) {
		start, err = b.fitPlanToHistory(ctx)
	} else {
		start, err = b.history.firstPeriod(request.Start, b.window, b.periods)
	}
	if err != nil {
		return nil, err
	}
	var cohortStarts []int
	if request.Cohorts {
		if cohortStarts, err = b.cohortStarts(start); err != nil {
			return nil, err
		}
	}
	b.progress = &progressCounter{total: (1 + len(cohortStarts)) * len(b.types) * b.periods, report: env.Progress}
	walks := make([]*walk, len(b.types))
	err = parallel.Each(ctx, len(walks), nil, func(_, i int) (err error) {
		walks[i], err = b.newWalker(i).walk(ctx, start)
		return err
	})
	if err != nil {
		return nil, err
	}
	result, err := b.report(ctx, start, walks)
	if err != nil {
		return nil, err
	}
	if !request.Cohorts {
		b.addSeriesWarnings(result, start, start+b.periods)
		return result, nil
	}
	b.addSeriesWarnings(result, cohortStarts[0], cohortStarts[len(cohortStarts)-1]+b.periods)
	return result, b.addCohorts(ctx, result, cohortStarts)
}

// backtester is a request that has been checked, with its history loaded. Lengths of time are in periods.
type backtester struct {
	study.BacktestRequest
	plan    *plans.Plan
	types   []strategies.Type
	history *history
	tables  *data.LifeTables
	// typedModels has the model of each strategy whose parameters were typed, and nil for the others.
	typedModels                 []*markets.Equity
	periods, window, refitEvery int
	progress                    *progressCounter
}

func newBacktester(ctx context.Context, request study.BacktestRequest, env study.Env) (b *backtester, err error) {
	if endsByDate(request) {
		if request, err = withProvisionalYears(request); err != nil {
			return nil, err
		}
	}
	b = &backtester{BacktestRequest: request, tables: &data.LifeTables{Env: env}}
	if err := b.makePlan(ctx); err != nil {
		return nil, err
	}
	b.periods = b.plan.Ledger.Periods()
	if b.types, err = strategies.Check(request.Strategies, b.plan); err != nil {
		return nil, err
	}
	b.typedModels = make([]*markets.Equity, len(b.types))
	for i, s := range request.Strategies {
		if err := b.checkHolding(i); err != nil {
			return nil, err
		}
		if b.types[i].NeedsModel {
			if b.typedModels[i], err = b.checkAssumes(ctx, s.Assumes); err != nil {
				return nil, invalid.Under(strategies.Field(i)+".assumes", err)
			}
		}
	}
	if err := b.check(); err != nil {
		return nil, err
	}
	if b.history, err = loadHistory(ctx, request, b.plan.PeriodsPerYear, env); err != nil {
		return nil, err
	}
	b.history.Warnings = append(b.history.Warnings, b.tables.Warnings()...)
	if request.RiskFree.History == nil {
		b.history.Warnings = append(b.history.Warnings, results.ZeroCashWarning(request.RiskFree.Constant, env)...)
	}
	return b, nil
}

func (b *backtester) makePlan(ctx context.Context) (err error) {
	assumed := plans.Assumptions{Tables: b.tables, CashRate: b.RiskFree.Constant}
	if b.RiskFree.History != nil {
		assumed.CashRate = b.Plan.Inflation // the rate at retirement is not known in advance, so assume no real return
	}
	if err := invalid.YearlyRate("risk_free", b.RiskFree.Constant); err != nil {
		return err
	}
	if b.plan, err = plans.New(ctx, b.Plan, assumed); err == nil {
		err = b.plan.CheckFunded()
	}
	return invalid.Under("plan", err)
}

func (b *backtester) holding(i int) economy.Holding {
	return markets.Holding(b.Strategies[i].Defensive)
}

func (b *backtester) checkHolding(i int) error {
	switch holding, field := b.holding(i), strategies.Field(i)+".defensive"; {
	case holding == economy.Bonds && b.Bonds == nil:
		return invalid.Missing("bonds", "is missing, but %s is bonds; give their returns or 10-year yields", field)
	case holding != economy.Bonds && holding != economy.Cash:
		return invalid.Conflict(field, `%q has no long history to test on; use "cash" or "bonds"`, holding)
	}
	return nil
}

func (b *backtester) checkAssumes(ctx context.Context, e *study.Equity) (*markets.Equity, error) {
	switch {
	case e == nil:
		return nil, invalid.Missing("", `is missing; name the model to fit on each window, such as {"model": "gjr"}`)
	case e.Fit != nil:
		return nil, invalid.Field("fit", "could let the strategy see ahead; leave it out, and the model is fitted on each window of series")
	case markets.HasParameters(*e):
		return markets.NewEquity(ctx, *e, b.plan.PeriodsPerYear, study.Env{})
	case e.Variance != nil:
		return nil, invalid.Field("variance", "comes from each window's fit in a backtest; leave it out")
	}
	return nil, nil
}

// isFitted says that a strategy's model is fitted on each window.
func (b *backtester) isFitted(i int) bool { return b.types[i].NeedsModel && b.typedModels[i] == nil }

func (b *backtester) check() (err error) {
	refitYears := *cmp.Or(b.RefitYears, new(5.0))
	err = invalid.First(
		invalid.Share("trading_cost", b.TradingCost, 0, 0.5),
		invalid.OptionalOneOf("window", b.Window, "rolling", "growing"), invalid.Range("window_years", b.WindowYears, 0, 1000),
		invalid.Positive("refit_years", refitYears, 1000),
	)
	if err != nil {
		return err
	}
	if b.refitEvery, err = b.wholePeriods("refit_years", refitYears); err != nil {
		return err
	}
	for i := range b.types {
		if !b.isFitted(i) {
			continue
		}
		if b.window, err = b.wholePeriods("window_years", b.WindowYears); err == nil && b.window < data.MinFitObservations {
			err = invalid.Field("window_years", "%s gives %d observations, and a fit needs %d; use at least %s years",
				invalid.Number(b.WindowYears), b.window, data.MinFitObservations,
				invalid.Number(float64(data.MinFitObservations)/float64(b.plan.PeriodsPerYear)))
		}
	}
	return err
}

func (b *backtester) wholePeriods(field string, years float64) (int, error) {
	periods := years * float64(b.plan.PeriodsPerYear)
	if whole := math.Round(periods); math.Abs(periods-whole) > 0.01*min(whole, 1) {
		return 0, invalid.Field(field, "%s is not a whole number of the plan's periods; use a multiple of 1/%d",
			invalid.Number(years), b.plan.PeriodsPerYear)
	}
	return int(math.Round(periods)), nil
}
