package backtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/internal/engine/replay"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/fitting"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/study"
)

// walk is one strategy's run from one start.
type walk struct {
	rows   []replay.Row
	record performance.Record
	// defensive has each period's return on the rest of the fund.
	defensive []float64
	// inForce has the strategy that applied in each period.
	inForce []*solvedStrategy
	refits  []study.Refit
}

// solvedStrategy is a strategy as it was solved at one refit. Its equity is nil if it needs no model.
type solvedStrategy struct {
	strategies.Built
	equity *markets.Equity
	// failure is why the window gave no model, or none that converged.
	failure error
}

// walker runs one strategy. Cohorts that start a whole number of refits apart meet the same windows, so it
// remembers the solved strategies that a later start could use. It is not safe for concurrent use.
type walker struct {
	*backtester
	index          int
	solvedByWindow map[windowSpan]*solvedStrategy
}

// windowSpan is the periods that a model is fitted on, up to but not including to.
type windowSpan struct{ from, to int }

func (b *backtester) newWalker(i int) *walker {
	return &walker{backtester: b, index: i, solvedByWindow: map[windowSpan]*solvedStrategy{}}
}

func (w *walker) walk(ctx context.Context, start int) (*walk, error) {
	for span := range w.solvedByWindow {
		if span.to < start || w.Window == "growing" {
			delete(w.solvedByWindow, span)
		}
	}
	result, cash := &walk{refits: []study.Refit{}}, make([]float64, w.periods)
	expectedCash := make([]float64, w.periods)
	for k := range cash {
		cash[k], expectedCash[k] = w.history.cashReturn(start+k), w.history.expectedCash(start+k)
	}
	defensive := cash
	if w.holding(w.index) == economy.Bonds {
		defensive = w.history.bonds.Returns.Between(start, start+w.periods)
	}
	var current *solvedStrategy
	review := func(period int, variance float64) (decision *replay.Decision, err error) {
		defer func() { result.inForce = append(result.inForce, current) }()
		w.progress.add(1)
		if period > 0 && (period%w.refitEvery != 0 || !w.types[w.index].NeedsModel) {
			return nil, nil
		}
		var refit *study.Refit
		if current, refit, err = w.review(ctx, start, period, current, variance); err != nil {
			return nil, err
		}
		if refit != nil {
			result.refits = append(result.refits, *refit)
		}
		decision = &replay.Decision{Strategy: current.Strategy}
		if current.equity != nil {
			decision.Model = &current.equity.Model
		}
		return decision, ctx.Err()
	}
	var err error
	result.rows, err = replay.Walk{
		Ledger:       w.plan.Ledger,
		Equity:       w.history.Equity.Between(start, start+w.periods),
		Defensive:    defensive,
		ExpectedCash: expectedCash,
		TradingCost:  w.TradingCost,
		Review:       review,
	}.Run()
	result.defensive = defensive
	result.record = performance.Record{Cash: cash, PerYear: float64(w.history.PerYear)}
	for _, row := range result.rows {
		result.record.Returns = append(result.record.Returns, row.Return)
	}
	return result, err
}

// review solves the whole plan again, for the cash rate of the day and a new fit if there is one.
func (w *walker) review(
	ctx context.Context, start, period int, previous *solvedStrategy, variance float64,
) (next *solvedStrategy, refit *study.Refit, err error) {
	now, equity := start+period, w.typedModels[w.index]
	if w.isFitted(w.index) {
		span := windowSpan{from: now - w.window, to: now}
		if w.Window == "growing" {
			span.from = start - w.window
		}
		if next, err = w.refit(ctx, span); err != nil {
			return nil, nil, err
		}
		refit = &study.Refit{Period: period, Date: w.history.Start(now)}
		switch {
		case next.equity != nil && (next.failure == nil || previous == nil):
			refit.Fit = next.equity.Fit
			return next, refit, nil
		case previous == nil:
			return nil, nil, invalid.Field("series", "the first window (%s) %v", w.history.describeSpan(span.from, span.to), next.failure)
		}
		refit.Failure = fmt.Sprintf("The window %v. The previous model was kept.", next.failure)
	}
	if previous != nil {
		kept := *previous.equity
		kept.Model.Start, equity = variance, &kept
	}
	next, err = w.solve(ctx, equity, now)
	return next, refit, err
}

func (w *walker) refit(ctx context.Context, span windowSpan) (*solvedStrategy, error) {
	if known, found := w.solvedByWindow[span]; found {
		return known, nil
	}
	assumes, equity := *w.Strategies[w.index].Assumes, &markets.Equity{PerYear: w.plan.PeriodsPerYear}
	err := equity.Estimate(ctx, assumes, w.history.Equity.Between(span.from, span.to))
	if refusal, refused := errors.AsType[*invalid.Error](err); refused {
		return &solvedStrategy{failure: errors.New(refusal.Message)}, nil
	}
	if err = cmp.Or(err, equity.ApplyOverrides(assumes)); err != nil {
		return nil, err
	}
	fit := equity.Fit
	equity.Model.Start = fit.NextVariance
	fit.FirstDate, fit.LastDate = w.history.Start(span.from), w.history.End(span.to-1)
	fitting.AddWarnings(fit, equity.Warnings...)
	next, err := w.solve(ctx, equity, span.to)
	if err != nil {
		return nil, err
	}
	if !fit.Converged {
		next.failure = errors.New("gives a fit that did not converge")
	}
	if w.Cohorts {
		w.solvedByWindow[span] = next
	}
	return next, nil
}

func (w *walker) solve(ctx context.Context, equity *markets.Equity, now int) (*solvedStrategy, error) {
	in := strategy.Setting{Ledger: w.plan.Ledger, CashReturn: w.history.expectedCash(now), Salary: w.plan.SalaryRisk}
	if w.holding(w.index) == economy.Bonds {
		in.Defensive = slices.Repeat([]economy.Return{w.history.expectedBonds(now)}, w.periods)
	}
	if equity != nil {
		in.Model = equity.Model
	}
	built, err := w.types[w.index].Build(ctx, strategies.Inputs{Setting: in, Request: w.Strategies[w.index], Plan: w.plan})
	return &solvedStrategy{Built: built, equity: equity}, err
}
