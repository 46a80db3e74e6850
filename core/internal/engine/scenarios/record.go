package scenarios

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// column has a value for each path of a block.
type column = [simulate.BlockSize]float32

// block is what happens to a block of paths in each period.
type block []period

type period struct {
	// precision is one over the variance that the strategy expects at the period's start, or nil if it has no model.
	precision *column
	// equity and defensive are gross returns, and payment is the contribution as a multiple of the one that is expected.
	equity, defensive, payment *column
	// These are at the period's end, and nil without an economy.
	rateGap, inflationGap, priceLevel *column
}

// record draws a run's paths in the order that simulate does.
func record(ctx context.Context, run simulate.Run) ([]block, error) {
	blocks := make([]block, (run.Paths+simulate.BlockSize-1)/simulate.BlockSize)
	return blocks, parallel.Each(ctx, len(blocks), nil, func(_, number int) error {
		blocks[number] = recordBlock(run, number)
		return nil
	})
}

func recordBlock(run simulate.Run, number int) block {
	paths, entry, recorded := run.Market.Open(simulate.BlockSize), run.Strategies[0], make(block, run.Ledger.Periods())
	var variances, defensive []float64
	if entry.Model != nil {
		variances = paths.Variances(*entry.Model)
	}
	if !holdsLadder(run) {
		defensive = paths.Defensive(entry.Holding)
	}
	paths.Reset(run.Seed, number)
	var before period
	for k := range recorded {
		now := &recorded[k]
		if variances != nil {
			now.precision = keep(before.precision, func(i int) float64 { return 1 / variances[i] })
		}
		paths.Draw(k)
		now.equity = keep(nil, func(i int) float64 { return 1 + paths.Returns[i] })
		if defensive != nil {
			now.defensive = keep(before.defensive, func(i int) float64 { return 1 + defensive[i] })
		}
		if economy := run.Market.Economy; economy != nil {
			now.recordEconomy(paths, economy.LevelGrowth(k), run.Nominal)
		} else {
			now.payment = keep(before.payment, func(i int) float64 { return paths.Salary[i] })
		}
		paths.Advance(k)
		before = *now
	}
	return recorded
}

func (p *period) recordEconomy(paths *market.Paths, expectedGrowth float64, needsPrices bool) {
	state := &paths.Economy
	p.payment = keep(nil, func(i int) float64 { return paths.Salary[i] * expectedGrowth / paths.LevelGrowth[i] })
	p.rateGap = keep(nil, func(i int) float64 { return state.RateGap[i] })
	p.inflationGap = keep(nil, func(i int) float64 { return state.InflationGap[i] })
	if needsPrices {
		p.priceLevel = keep(nil, func(i int) float64 { return state.PriceLevel[i] })
	}
}

// keep stores a column. If it equals the one before, it shares that, which saves both memory and the time to read it.
func keep(before *column, value func(path int) float64) *column {
	var values column
	for i := range values {
		values[i] = float32(value(i))
	}
	if before != nil && *before == values {
		return before
	}
	return new(values)
}
