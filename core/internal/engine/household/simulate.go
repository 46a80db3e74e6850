package household

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// Shares of the goal that the statistics count spending against.
const (
	// A life meets its goal if spending never falls below MetShare of it, and suffers a cut if it falls below CutShare.
	MetShare = 0.985
	CutShare = 0.8
	// FloorShare is the least that a year is scored at. Without it, one year with nothing would decide the mean score.
	FloorShare = 0.1
)

// Run describes a simulation of a household's lives.
type Run struct {
	Household   *Household
	Preferences Preferences
	// Market must have an economy, with one period a year.
	Market     *market.Market
	Strategies []Strategy
	Paths      int
	Seed       int64
	// Lifespans may fix, for each person, the number of years that they live. Zero leaves it to chance.
	Lifespans [2]int
	// Draws may be nil.
	Draws *Draws
	// Yearly asks for each year's distributions.
	Yearly bool
	// Starts asks for the chance of meeting the goal on each of so many starts in history.
	Starts   int
	Progress func(done, total int)
}

// Result is the outcome of each strategy.
type Result struct {
	Outcomes []Outcome
	// Alive is the share of paths with anyone alive at the start of each year.
	Alive []float64
}

// Simulate fails when the context ends, or with simulate.ErrRunaway.
func Simulate(ctx context.Context, run Run) (*Result, error) {
	chunks := simulate.Chunks{Paths: run.Paths}
	workers := make([]*worker, parallel.Workers(chunks.Count()))
	totals := make([][]sums, chunks.Count())
	err := parallel.Each(ctx, chunks.Count(), run.Progress, func(w, chunk int) error {
		if workers[w] == nil {
			workers[w] = newWorker(&run, simulate.BlockSize)
		}
		totals[chunk] = run.newSums()
		return chunks.EachBlock(ctx, chunk, func(block, paths int) {
			workers[w].runBlock(block, paths, func(year int) { workers[w].recordYear(year, totals[chunk]) })
			workers[w].recordLives(block*simulate.BlockSize, totals[chunk])
		})
	})
	if err != nil {
		return nil, err
	}
	result, total := &Result{Outcomes: run.newOutcomes(), Alive: make([]float64, run.Household.Years())}, run.newSums()
	for s := range result.Outcomes {
		for _, w := range workers {
			if w != nil {
				result.Outcomes[s].merge(&w.outcomes[s])
			}
		}
		for _, chunk := range totals {
			total[s].merge(&chunk[s])
		}
		if !result.Outcomes[s].finish(&total[s], &run) {
			return nil, simulate.ErrRunaway
		}
	}
	for year, count := range total[0].alive {
		result.Alive[year] = count / float64(run.Paths)
	}
	return result, nil
}

// Record is one year of one life.
type Record struct {
	Decision
	Alive Alive
	// Fund is at the year's start. Grown is the savings after the year's return and fee, and Closing adds the payments.
	Fund, Grown, Closing float64
	// Incomes has each income's amount before tax.
	Incomes       []float64
	Annuity, Goal float64
}

// Trace follows a run's paths in full. Its result is indexed by strategy, path and year, and ends with each last death.
func Trace(ctx context.Context, run Run) ([][][]Record, error) {
	run.Yearly, run.Draws = false, nil
	w, h := newWorker(&run, run.Paths+run.Paths%2), run.Household
	traces := make([][][]Record, len(run.Strategies))
	for s := range traces {
		traces[s] = make([][]Record, run.Paths)
	}
	w.runBlock(0, run.Paths, func(year int) {
		for _, i := range w.living {
			alive := w.aliveAt(year, i)
			incomes := make([]float64, len(h.Incomes))
			for j, income := range h.Incomes {
				if incomes[j] = h.IncomeAtTrend(j, year, alive); income.Level {
					incomes[j] *= w.levelFactor(j, year, i)
				}
			}
			for s := range traces {
				life := &w.lives[s][i]
				traces[s][i] = append(traces[s][i], Record{
					Decision: life.decision,
					Alive:    alive,
					Fund:     life.openingFund,
					Grown:    life.grown,
					Closing:  life.fund,
					Incomes:  incomes,
					Annuity:  life.annuityShare * h.annuityIncome(year, alive), Goal: h.Goal(year, alive),
				})
			}
		}
	})
	return traces, ctx.Err()
}
