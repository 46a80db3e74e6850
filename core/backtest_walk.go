package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/backtest"
	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// walk is one strategy's run from one start.
type walk struct {
	rows   []backtest.Row
	record performance.Record
	// stages has the one in force in each period.
	stages []*stage
	refits []Refit
}

// stage is a strategy as it was solved at one refit. A rule has no equity.
type stage struct {
	built
	equity *equityMarket
	// failure is why the window gave no model, or none that converged.
	failure error
}

// walker runs one strategy. Cohorts that start a whole number of refits apart meet the same windows, so it
// remembers the stages that a later start could use. It is not safe for concurrent use.
type walker struct {
	*backtester
	index  int
	stages map[windowSpan]*stage
}

// windowSpan is the periods that a model is fitted on, up to but not including to.
type windowSpan struct{ from, to int }

func (b *backtester) newWalker(i int) *walker { return &walker{b, i, map[windowSpan]*stage{}} }

func (w *walker) walk(ctx context.Context, start int) (*walk, error) {
	for span := range w.stages {
		if span.to < start || w.Window == "growing" {
			delete(w.stages, span)
		}
	}
	result, cash := &walk{refits: []Refit{}}, make([]float64, w.periods)
	for k := range cash {
		cash[k] = w.history.cash(start + k)
	}
	var current *stage
	review := func(period int, variance float64) (regime *backtest.Regime, err error) {
		defer func() { result.stages = append(result.stages, current) }()
		w.tally.add(1)
		if period > 0 && (period%w.refits != 0 || !w.types[w.index].needsModel()) {
			return nil, nil
		}
		var refit *Refit
		if current, refit, err = w.review(ctx, start, period, current, variance); err != nil {
			return nil, err
		}
		if refit != nil {
			result.refits = append(result.refits, *refit)
		}
		regime = &backtest.Regime{Strategy: current.Strategy}
		if current.equity != nil {
			regime.Model = &current.equity.model
		}
		return regime, ctx.Err()
	}
	var err error
	result.rows, err = backtest.Walk{
		Ledger: w.plan.ledger, Equity: w.history.equity.between(start, start+w.periods), Cash: cash, TradingCost: w.TradingCost, Review: review,
	}.Run()
	result.record = performance.Record{Cash: cash, PerYear: float64(w.history.perYear)}
	for _, row := range result.rows {
		result.record.Returns = append(result.record.Returns, row.Return)
	}
	return result, err
}

// review solves the whole plan again, for the cash rate of the day and a new fit if there is one.
func (w *walker) review(ctx context.Context, start, period int, previous *stage, variance float64) (next *stage, refit *Refit, err error) {
	now, equity := start+period, w.typed[w.index]
	if w.fitted(w.index) {
		span := windowSpan{now - w.window, now}
		if w.Window == "growing" {
			span.from = start - w.window
		}
		if next, err = w.refit(ctx, span); err != nil {
			return nil, nil, err
		}
		refit = &Refit{Period: period, Date: w.history.start(now)}
		switch {
		case next.equity != nil && (next.failure == nil || previous == nil):
			refit.Fit = next.equity.fit
			return next, refit, nil
		case previous == nil:
			return nil, nil, invalid.Field("series", "the first window (%s) %v", w.history.needs(span.from, span.to), next.failure)
		}
		refit.Failure = fmt.Sprintf("The window %v. The previous model was kept.", next.failure)
	}
	if previous != nil {
		kept := *previous.equity
		kept.model.Start, equity = variance, &kept
	}
	next, err = w.solve(ctx, equity, now)
	return next, refit, err
}

func (w *walker) refit(ctx context.Context, span windowSpan) (*stage, error) {
	if known, found := w.stages[span]; found {
		return known, nil
	}
	assumes, equity := *w.Strategies[w.index].Assumes, &equityMarket{perYear: w.plan.PeriodsPerYear}
	err := equity.estimate(ctx, assumes, w.history.equity.between(span.from, span.to))
	if refusal, refused := errors.AsType[*InputError](err); refused {
		return &stage{failure: errors.New(refusal.Message)}, nil
	}
	if err = cmp.Or(err, equity.adjust(assumes)); err != nil {
		return nil, err
	}
	fit := equity.fit
	equity.model.Start = fit.NextVariance
	fit.FirstDate, fit.LastDate, fit.Warnings = w.history.start(span.from), w.history.end(span.to-1), distinct(slices.Concat(fit.Warnings, equity.warnings))
	next, err := w.solve(ctx, equity, span.to)
	if err != nil {
		return nil, err
	}
	if !fit.Converged {
		next.failure = errors.New("gives a fit that did not converge")
	}
	if w.Cohorts {
		w.stages[span] = next
	}
	return next, nil
}

func (w *walker) solve(ctx context.Context, equity *equityMarket, now int) (*stage, error) {
	in := strategy.Setting{Ledger: w.plan.ledger, Safe: w.history.cash(now), Salary: w.plan.salaryRisk}
	if equity != nil {
		in.Model = equity.model
	}
	ready, err := w.types[w.index].build(ctx, w.Strategies[w.index], w.plan, in)
	return &stage{built: ready, equity: equity}, runaway(err)
}
