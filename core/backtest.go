package core

import (
	"cmp"
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Backtest runs strategies through history, after Tawichsri (2016), section 5.3.
func Backtest(ctx context.Context, request BacktestRequest, env Env) (*BacktestResult, error) {
	b, err := newBacktester(ctx, request, env)
	if err != nil {
		return nil, err
	}
	start, err := b.history.firstPeriod(request.Start, b.window, b.periods)
	if err != nil {
		return nil, err
	}
	var cohortStarts []int
	if request.Cohorts {
		if cohortStarts, err = b.cohortStarts(start); err != nil {
			return nil, err
		}
	}
	b.tally = &tally{total: (1 + len(cohortStarts)) * len(b.types) * b.periods, report: env.Progress}
	walks := make([]*walk, len(b.types))
	err = parallel.Each(ctx, len(walks), nil, func(_, i int) (err error) {
		walks[i], err = b.newWalker(i).walk(ctx, start)
		return err
	})
	if err != nil {
		return nil, err
	}
	result, err := b.report(ctx, start, walks)
	if err != nil || !request.Cohorts {
		return result, err
	}
	return result, b.addCohorts(ctx, result, cohortStarts)
}

// backtester is a request that has been checked, with its history loaded. Its spans are in periods.
type backtester struct {
	BacktestRequest
	plan    *terms
	types   []strategyType
	history *history
	// typed has the model of each strategy that brings its own parameters.
	typed                   []*equityMarket
	periods, window, refits int
	tally                   *tally
}

func newBacktester(ctx context.Context, request BacktestRequest, env Env) (b *backtester, err error) {
	b = &backtester{BacktestRequest: request}
	if b.plan, err = newTerms(ctx, request.Plan, &lifeTables{env: env}); err == nil {
		err = b.plan.checkFunded()
	}
	if err != nil {
		return nil, invalid.Under("plan", err)
	}
	b.periods = b.plan.ledger.Periods()
	if b.types, err = checkStrategies(request.Strategies, b.plan); err != nil {
		return nil, err
	}
	b.typed = make([]*equityMarket, len(b.types))
	for i, s := range request.Strategies {
		if b.types[i].needsModel() {
			if b.typed[i], err = b.checkAssumes(ctx, s.Assumes); err != nil {
				return nil, invalid.Under(strategyField(i)+".assumes", err)
			}
		}
	}
	if err := b.check(); err != nil {
		return nil, err
	}
	b.history, err = loadHistory(ctx, request, b.plan.PeriodsPerYear, env)
	return b, err
}

func (b *backtester) checkAssumes(ctx context.Context, e *Equity) (*equityMarket, error) {
	switch {
	case e == nil:
		return nil, invalid.Field("", `is missing; name the model to fit on each window, such as {"model": "gjr"}`)
	case e.Fit != nil:
		return nil, invalid.Field("fit", "could let the strategy see ahead; leave it out, and the model is fitted on each window of series")
	case e.typed():
		return newEquityMarket(ctx, *e, b.plan.PeriodsPerYear, Env{})
	case e.Variance != nil:
		return nil, invalid.Field("variance", "comes from each window's fit in a backtest; leave it out")
	}
	return nil, nil
}

// fitted says that a strategy's model is fitted on each window.
func (b *backtester) fitted(i int) bool { return b.types[i].needsModel() && b.typed[i] == nil }

func (b *backtester) check() (err error) {
	refitYears := *cmp.Or(b.RefitYears, new(5.0))
	err = invalid.First(
		invalid.YearlyRate("risk_free", b.RiskFree.Constant), invalid.Share("trading_cost", b.TradingCost, 0, 0.5),
		optionalOneOf("window", b.Window, "rolling", "growing"), invalid.Range("window_years", b.WindowYears, 0, 1000),
		invalid.Positive("refit_years", refitYears, 1000),
	)
	if err != nil {
		return err
	}
	if b.refits, err = b.wholePeriods("refit_years", refitYears); err != nil {
		return err
	}
	for i := range b.types {
		if !b.fitted(i) {
			continue
		}
		if b.window, err = b.wholePeriods("window_years", b.WindowYears); err == nil && b.window < minFitObservations {
			err = invalid.Field("window_years", "%s gives %d observations, and a fit needs %d; use at least %s years",
				invalid.Number(b.WindowYears), b.window, minFitObservations, invalid.Number(float64(minFitObservations)/float64(b.plan.PeriodsPerYear)))
		}
	}
	return err
}

func (b *backtester) wholePeriods(field string, years float64) (int, error) {
	periods := years * float64(b.plan.PeriodsPerYear)
	if whole := math.Round(periods); math.Abs(periods-whole) > 0.01*min(whole, 1) {
		return 0, invalid.Field(field, "%s is not a whole number of the plan's periods; use a multiple of 1/%d", invalid.Number(years), b.plan.PeriodsPerYear)
	}
	return int(math.Round(periods)), nil
}
