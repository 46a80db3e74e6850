// Package simulate runs strategies through a plan on the same random paths. It streams: blocks of paths
// are stepped together and leave only counts and sums behind.
package simulate

import (
	"context"
	"errors"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// Run describes a simulation.
type Run struct {
	Ledger     *ledger.Ledger
	Market     *market.Market
	Strategies []Entry
	Paths      int
	Seed       int64
	// Goal is a final fund whose chance is wanted. In an economy it is the cost on the central path, and each path has
	// its own. Edges are rising final funds to count paths between.
	Goal  float64
	Edges []float64
	// Nominal is for a market with an economy, which works in trend money. It converts the distributions of funds and
	// incomes, and their means, at each path's own prices.
	Nominal bool
	// FundsOnly saves the work of pricing incomes.
	FundsOnly bool
	// KeepPaths asks for each path's final fund, which suits the few paths of a history.
	KeepPaths bool
	// Yearly asks for the distributions at the start of every year.
	Yearly   bool
	Progress func(done, total int)
	// Screen lets a Simulator save time. It is shown the outcomes of the first paths, each time that their number has doubled,
	// and unmarks the strategies that are not worth the rest. Simulate itself runs every strategy on every path.
	Screen func(rough []Outcome, paths int, worthwhile []bool)

	// keptPaths is indexed by strategy and then path.
	keptPaths []PathResult
}

// Entry is a strategy to simulate, with the measures that are wanted of it.
type Entry struct {
	Strategy strategy.Strategy
	// Holding is what holds the rest of the fund. It matters only in a market with an economy.
	Holding economy.Holding
	// Model is how the strategy tracks variance; nil if it ignores variance.
	Model *market.Model
	// Target and RiskAversion ask for an RMS shortfall and a certainty equivalent, unless they are zero.
	Target, RiskAversion float64
}

// Result is the outcome of each strategy.
type Result struct {
	Outcomes []Outcome
	// CappedEquity and CappedRate count the steps at which a variance met market.VarianceCap.
	CappedEquity, CappedRate int
}

// BlockSize is the number of paths stepped together: enough to hide each loop's overhead, and few enough
// for the processor's first cache.
const BlockSize = 512

// Chunks divides a run into the tasks that cores share. The division depends on the number of paths alone,
// and sums are kept for each chunk and added in order, so the result is the same on any number of cores.
type Chunks struct{ Paths int }

func (c Chunks) blocks() int { return (c.Paths + BlockSize - 1) / BlockSize }

// Count is the number of chunks.
func (c Chunks) Count() int { return min(c.blocks(), 64) }

// EachBlock gives visit the number and the size of each block in a chunk.
func (c Chunks) EachBlock(ctx context.Context, chunk int, visit func(block, paths int)) error {
	for block := chunk * c.blocks() / c.Count(); block < (chunk+1)*c.blocks()/c.Count(); block++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		visit(block, min(BlockSize, c.Paths-block*BlockSize))
	}
	return nil
}

// ErrRunaway means that leverage or returns were so extreme that no figure would mean anything.
var ErrRunaway = errors.New("some simulated funds pass 10^14 times what cash would give")

// Simulator is Simulate, or a quicker stand-in for it.
type Simulator func(context.Context, Run) (*Result, error)

// Simulate fails when the context ends, or with ErrRunaway.
func Simulate(ctx context.Context, run Run) (*Result, error) {
	chunks, typicalFunds := Chunks{Paths: run.Paths}, run.typicalFunds()
	if run.KeepPaths {
		run.keptPaths = make([]PathResult, run.Paths*len(run.Strategies))
	}
	workers := make([]*worker, parallel.Workers(chunks.Count()))
	totals := make([][]sums, chunks.Count())
	err := parallel.Each(ctx, chunks.Count(), run.Progress, func(w, chunk int) error {
		if workers[w] == nil {
			workers[w] = newWorker(&run, typicalFunds)
		}
		totals[chunk] = run.newSums()
		return chunks.EachBlock(ctx, chunk, func(block, paths int) { workers[w].runBlock(block, paths, totals[chunk]) })
	})
	if err != nil {
		return nil, err
	}
	result, total := &Result{Outcomes: run.newOutcomes(typicalFunds)}, run.newSums()
	for _, w := range workers {
		if w == nil {
			continue
		}
		result.CappedEquity += w.cappedEquity
		result.CappedRate += w.cappedRate
		for p := range result.Outcomes {
			result.Outcomes[p].merge(&w.outcomes[p])
		}
	}
	for p := range result.Outcomes {
		if slices.ContainsFunc(result.Outcomes[p].Funds, func(d Distribution) bool { return d.runaway }) {
			return nil, ErrRunaway
		}
		for _, chunk := range totals {
			total[p].merge(&chunk[p])
		}
		if run.KeepPaths {
			result.Outcomes[p].Paths = run.keptPaths[p*run.Paths:][:run.Paths]
		}
		result.Outcomes[p].finish(&total[p], run.Strategies[p], typicalFunds[len(typicalFunds)-1])
	}
	return result, nil
}

// typicalFunds gives a typical fund for each year, which sets the histograms' scale.
func (run *Run) typicalFunds() []float64 {
	plan := run.Ledger
	cash, paid := plan.CashFunds(run.Market.CashReturn), plan.Balance
	typicalFunds := make([]float64, plan.Years()+1)
	for period, fund := range cash {
		if period > 0 {
			paid += max(plan.Payment(period-1), 0)
		}
		if period%plan.PerYear == 0 {
			typicalFunds[period/plan.PerYear] = max(fund, paid/100, 1e-9*plan.Deposits())
		}
	}
	return typicalFunds
}
