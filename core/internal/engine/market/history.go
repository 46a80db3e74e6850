package market

import (
	"cmp"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
)

// History supplies a market's paths from the past. It needs an Economy, whose real rate and expected inflation then
// stay on their central path. Index-linked bonds have no long record, so they earn history's inflation and the central
// path's real return.
type History struct {
	// Each of these has a nominal return, or the rise in prices, for every period. Cash and Bonds may be nil.
	Equity, Inflation, Cash, Bonds []float64
	// KnownCash is the cash return that could be expected at each period's start. It is nil if Cash is.
	KnownCash []float64
	// MeanBlock is the mean length in periods of a stationary bootstrap's blocks. If it is zero, path i starts in period i
	// and runs forward, wrapping around at the end.
	MeanBlock float64
	// Starts makes the paths cycle through only so many starts. Zero means every period.
	Starts int
}

// historyPaths is a History on a block of paths.
type historyPaths struct {
	*History
	scores []float64
	// positions holds the period of history that each path meets next.
	positions []int
}

func (p *Paths) resetHistory(block int) {
	h := p.history
	for i := range h.positions {
		if h.MeanBlock > 0 {
			h.positions[i] = NextInBlock(&p.equityStream, -1, len(h.Equity), h.MeanBlock)
		} else {
			h.positions[i] = (block*len(h.positions) + i) % cmp.Or(h.Starts, len(h.Equity))
		}
	}
}

func (p *Paths) advanceHistory() {
	h := p.history
	for i, position := range h.positions {
		if h.MeanBlock > 0 {
			h.positions[i] = NextInBlock(&p.equityStream, position, len(h.Equity), h.MeanBlock)
		} else {
			h.positions[i] = (position + 1) % len(h.Equity)
		}
	}
}

func (h *historyPaths) read(series, into []float64) {
	for i, position := range h.positions {
		into[i] = series[position]
	}
}

// drawHistory moves prices through a period, and converts the period's returns to trend money.
func (p *Paths) drawHistory(period int) {
	h, e := p.history, p.economy
	trend := e.TrendGrowth()
	for i, position := range h.positions {
		p.LevelGrowth[i] = (1 + h.Inflation[position]) / trend
		p.Economy.PriceLevel[i] *= p.LevelGrowth[i]
	}
	p.deflate(p.Returns)
	for holding, returns := range p.holdings {
		switch holding {
		case economy.Cash:
			h.read(h.Cash, returns)
			p.deflate(returns)
		case economy.Bonds:
			h.read(h.Bonds, returns)
			p.deflate(returns)
		case economy.Linked:
			Fill(returns, e.Growth(holding, period)-1)
		case economy.Matched:
			Fill(returns, e.Goal.Growth(holding, period)-1)
		}
	}
}

func (p *Paths) deflate(returns []float64) {
	for i, growth := range p.LevelGrowth {
		returns[i] = (1+returns[i])/growth - 1
	}
}
