package household

import (
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// yearDraws is what the market does in one year, with an entry for each path of a block.
type yearDraws struct {
	// These are at the year's start. The price level is a multiple of the long-run trend.
	rateGap, priceLevel []float64
	// These are real returns. defensive has a column for each of the run's Holdings.
	equity    []float64
	defensive [][]float64
}

// Draws keeps the paths of a market, so that later runs need not draw them again. The runs that share one must have the same
// market, seed, years and Holdings. Its zero value is ready, and it is safe for concurrent use.
type Draws struct{ blocks sync.Map }

func (d *Draws) block(number int, draw func() []yearDraws) []yearDraws {
	stored, _ := d.blocks.LoadOrStore(number, sync.OnceValue(draw))
	once, _ := stored.(func() []yearDraws)
	return once()
}

// marketHolding is the holding whose returns a strategy takes from the market. A matched strategy uses them only when it has
// no ladder.
func (s *Strategy) marketHolding() economy.Holding {
	if s.Holding == economy.Matched {
		return economy.Linked
	}
	return s.Holding
}

// Holdings lists, in order, the holdings whose returns a run takes from the market.
func (run *Run) Holdings() (holdings []economy.Holding) {
	for i := range run.Strategies {
		holdings = append(holdings, run.Strategies[i].marketHolding())
	}
	slices.Sort(holdings)
	return slices.Compact(holdings)
}

// newDraws has an entry for each year, and one more for the rates at the end of the last.
func (run *Run) newDraws(paths int) []yearDraws {
	years, columns := make([]yearDraws, run.Household.Years()+1), 3+len(run.Holdings())
	all := slices.Collect(slices.Chunk(make([]float64, len(years)*columns*paths), paths))
	for year := range years {
		own := all[year*columns:][:columns]
		years[year] = yearDraws{rateGap: own[0], priceLevel: own[1], equity: own[2], defensive: own[3:]}
	}
	return years
}

// draw fills in a block. The market's returns are in trend money, so they are converted to today's.
func (run *Run) draw(paths *market.Paths, block int, years []yearDraws) []yearDraws {
	var defensive [][]float64
	for _, holding := range run.Holdings() {
		defensive = append(defensive, paths.Defensive(holding))
	}
	deflator := 1 / run.Household.Forecast.TrendGrowth()
	deflate := func(into, returns []float64) {
		for i, nominal := range returns {
			into[i] = (1+nominal)*deflator - 1
		}
	}
	paths.Reset(run.Seed, block)
	for year, into := range years {
		copy(into.rateGap, paths.Economy.RateGap)
		copy(into.priceLevel, paths.Economy.PriceLevel)
		if year == len(years)-1 {
			break
		}
		paths.Draw(year)
		deflate(into.equity, paths.Returns)
		for i, returns := range defensive {
			deflate(into.defensive[i], returns)
		}
		paths.Advance(year)
	}
	return years
}
