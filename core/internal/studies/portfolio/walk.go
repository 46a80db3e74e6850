package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/internal/engine/rebalance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/records"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// rebalancingsPerTask is how many rebalancings in a row one core takes, each starting from the last one's solution. It is fixed, so
// that results do not depend on the number of cores.
const rebalancingsPerTask = 24

// step is one strategy's choice at a rebalancing, and what came of it until the next.
type step struct {
	choice
	stretch  rebalance.Stretch
	holdings []study.Holdings
}

// walker takes every strategy through the schedule.
type walker struct {
	*portfolio
	whole *estimate
	// reported lists the periods whose holdings are reported.
	reported []int
	// steps is by strategy, and then by rebalancing.
	steps [][]step
	// unconverged marks the rebalancings at which a GJR fit did not converge.
	unconverged []bool
}

func (p *portfolio) addWalk(
	ctx context.Context, result *study.PortfolioResult, whole *estimate, inSample []choice, progress func(done, total int),
) error {
	s, h := p.schedule, p.history
	w := &walker{portfolio: p, whole: whole, unconverged: make([]bool, len(s.rebalancings))}
	for range p.strategies {
		w.steps = append(w.steps, make([]step, len(s.rebalancings)))
	}
	if p.Details {
		w.reported = h.every(1, s.first, s.end)
	}
	tasks := (len(s.rebalancings) + rebalancingsPerTask - 1) / rebalancingsPerTask
	if err := parallel.Each(ctx, tasks, progress, func(_, task int) error { return w.runTask(ctx, task) }); err != nil {
		return err
	}
	if first := slices.Index(w.unconverged, true); first >= 0 {
		p.warn(
			"Some GJR fits in the walk did not converge, first before %s. They were used as they were.",
			h.describe(s.rebalancings[first]),
		)
	}
	result.Walk = &study.WalkSpan{Start: h.start(s.first), End: h.end(s.end - 1), First: s.first, Count: s.end - s.first}
	last := len(p.strategies) - 1
	comparison := records.Comparison{Seed: limits.Seed(p.Seed)}
	comparison.Benchmark, _ = w.join(w.steps[last])
	if h.Starts != nil {
		comparison.Starts, comparison.Ends = h.Starts[s.first:s.end], h.Ends[s.first:s.end]
	}
	return parallel.Each(ctx, len(p.strategies), nil, func(_, i int) error {
		record, traded := w.join(w.steps[i])
		if !(record.Total() < 1e100) || math.IsInf(record.TimeWeighted(), 0) {
			return invalid.Field(strategyField(i), "compounds to more than 10^100; check the histories' kinds and units, and the limits")
		}
		backtest := &study.PortfolioBacktest{
			TrackRecord: comparison.Measure(record, traded, i == last), InSample: w.withHindsight(inSample[i].weights),
		}
		for r, taken := range w.steps[i] {
			period := s.rebalancings[r] - s.first
			backtest.Holdings = append(backtest.Holdings, taken.holdings...)
			backtest.Rebalancings = append(backtest.Rebalancings, study.Rebalancing{
				Period: period, Weights: inRequestOrder(p.assets, taken.weights), Traded: traded[period],
			})
		}
		result.Strategies[i].Backtest, result.Strategies[i].Notes = backtest, append(result.Strategies[i].Notes, w.notes(i)...)
		return nil
	})
}

func (w *walker) runTask(ctx context.Context, task int) (err error) {
	s := w.schedule
	needsEstimate := s.window > 0 && (w.Details || slices.ContainsFunc(w.strategies, func(s strategy) bool { return s.method.Estimates }))
	previous := slices.Repeat([][]float64{w.feasible}, len(w.strategies))
	for r := task * rebalancingsPerTask; r < min((task+1)*rebalancingsPerTask, len(s.rebalancings)); r++ {
		// Without a window no strategy reads the estimate, and it serves only to report risk shares.
		now, e := s.rebalancings[r], w.whole
		if needsEstimate {
			if e, err = w.estimateWindow(ctx, s.windowStart(now), now); err != nil {
				return err
			}
			w.unconverged[r] = e.unconverged != nil
		}
		for i := range w.strategies {
			if w.steps[i][r], err = w.takeStep(ctx, i, r, e, previous[i]); err != nil {
				return err
			}
			previous[i] = w.steps[i][r].weights
		}
	}
	return ctx.Err()
}

func (w *walker) takeStep(ctx context.Context, i, rebalancing int, e *estimate, previous []float64) (taken step, err error) {
	from, to := w.schedule.stretch(rebalancing)
	if taken.choice, err = w.choose(ctx, i, e, previous); err != nil {
		if refusal, refused := errors.AsType[*invalid.Error](err); refused {
			refusal.Message = fmt.Sprintf("in the window before %s, %s", w.history.describe(from), refusal.Message)
		}
		return taken, err
	}
	taken.stretch, err = rebalance.Hold(w.history.Returns, taken.weights, from, to, func(period int, weights []float64) {
		if _, isReported := slices.BinarySearch(w.reported, period); isReported {
			taken.holdings = append(taken.holdings, study.Holdings{
				Period:     period - w.schedule.first,
				Weights:    inRequestOrder(w.assets, weights),
				RiskShares: inRequestOrder(w.assets, e.riskShares(weights)),
			})
		}
	})
	if ruin, ruined := errors.AsType[*rebalance.RuinError](err); ruined {
		err = invalid.Field(strategyField(i), "“%s” loses the whole fund in the period from %s; allow smaller short sales, "+
			"or end the walk sooner", w.strategies[i].method.Label, w.history.describe(ruin.Period))
	}
	return taken, err
}

func (w *walker) join(steps []step) (record performance.Record, traded []float64) {
	stretches := make([]rebalance.Stretch, len(steps))
	for r, taken := range steps {
		stretches[r] = taken.stretch
	}
	record = performance.Record{Cash: w.history.cash[w.schedule.first:w.schedule.end], PerYear: float64(w.history.PerYear)}
	record.Returns, traded = rebalance.Join(stretches, w.Walk.TradingCost)
	return record, traded
}

// withHindsight returns to the same weights at every rebalancing. It is nil if they lose the whole fund.
func (w *walker) withHindsight(weights []float64) *study.InSampleRecord {
	steps := make([]step, len(w.schedule.rebalancings))
	for r := range steps {
		from, to := w.schedule.stretch(r)
		stretch, err := rebalance.Hold(w.history.Returns, weights, from, to, nil)
		if err != nil {
			return nil
		}
		steps[r].stretch = stretch
	}
	record, _ := w.join(steps)
	if results.FiniteOrNil(record.TimeWeighted()) == nil {
		return nil
	}
	return &study.InSampleRecord{
		TimeWeightedReturn: record.TimeWeighted(),
		Volatility:         results.FiniteOrNil(record.Volatility()),
		Sharpe:             results.FiniteOrNil(record.Sharpe()),
	}
}

// notes says how often a strategy could not hold what its method asked for.
func (w *walker) notes(i int) (notes []string) {
	var moved, unattainable []int
	for r, taken := range w.steps[i] {
		if taken.movedToLimits {
			moved = append(moved, r)
		}
		if taken.unattainable != nil {
			unattainable = append(unattainable, r)
		}
	}
	total := len(w.steps[i])
	if moved != nil {
		notes = append(notes, fmt.Sprintf("In the walk, the limits changed its weights at %d of %d rebalancings.", len(moved), total))
	}
	if unattainable != nil {
		cause := "nothing beat cash"
		if w.strategies[i].Volatility != nil {
			cause = "its volatility could not be had"
		}
		notes = append(notes, fmt.Sprintf("At %d of %d rebalancings, first at %s, %s in the window, so it held the least variance.",
			len(unattainable), total, w.history.describe(w.schedule.rebalancings[unattainable[0]]), cause))
	}
	return notes
}
