package market

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Economy makes interest rates and inflation move. A market that has one gives every return in trend money (see
// package economy).
type Economy struct {
	*economy.Forecast
	// Goal prices the matched holding. It may be nil if no strategy holds that.
	Goal *economy.Goal
	// RateJump and InflationJump are shocks that every path suffers and no strategy foresees.
	RateJump, InflationJump *Jump
}

// Jump changes a rate at the end of a period. It then reverts as usual.
type Jump struct {
	Period int
	Change float64
}

func (j *Jump) in(period int) float64 {
	if j == nil || j.Period != period {
		return 0
	}
	return j.Change
}

// economyPaths is an Economy on a block of paths.
type economyPaths struct {
	*Economy
	stream random.Stream
	// The gaps at the start of the period that was last drawn.
	lastRateGap, lastInflationGap []float64
	// surprise is the unexpected inflation of that period, in standard deviations.
	surprise, scratch []float64
}

func (p *Paths) openEconomy() {
	p.economy = &economyPaths{
		Economy: p.market.Economy, lastRateGap: p.column(), lastInflationGap: p.column(), surprise: p.column(), scratch: p.column(),
	}
	p.Economy = economy.State{RateGap: p.column(), InflationGap: p.column(), PriceLevel: p.column(), LadderPrices: p.column()}
	p.LevelGrowth = p.column()
}

func (p *Paths) resetEconomy(stream random.Stream) {
	p.economy.stream, p.Economy.Ladder = stream, nil
	clear(p.Economy.RateGap)
	clear(p.Economy.InflationGap)
	Fill(p.Economy.PriceLevel, 1)
}

// readCashReturn sets the nominal return that cash will earn in a period.
func (p *Paths) readCashReturn(period int) {
	e := p.economy
	grow(vector.Growth{
		Scale: e.Growth(economy.Cash, period) * e.LevelGrowth(period), Offset: -1,
		X: e.RealRate.Sensitivity(e.Step), Y: e.Inflation.Sensitivity(e.Step),
	}, p.Economy.RateGap, p.Economy.InflationGap, p.CashReturn)
}

// drawEconomy moves the rates and prices through a period, and works out each holding's return.
func (p *Paths) drawEconomy(period int) {
	e, now := p.economy, &p.Economy
	e.moveGaps(e.RealRate, e.RateJump.in(period), now.RateGap, e.lastRateGap)
	e.moveGaps(e.Inflation, e.InflationJump.in(period), now.InflationGap, e.lastInflationGap)
	e.stream.AntitheticNormals(e.surprise)
	grow(vector.Growth{Scale: e.LevelGrowth(period), X: e.Inflation.Sensitivity(e.Step), Y: e.surpriseSize()},
		e.lastInflationGap, e.surprise, p.LevelGrowth)
	// Equity keeps up with the inflation that was expected, but not with the surprise.
	grow(vector.Growth{Scale: 1, X: -e.surpriseSize()}, e.surprise, e.surprise, e.scratch)
	levels, growths, equity := now.PriceLevel[:len(e.scratch)], p.LevelGrowth[:len(e.scratch)], p.Returns[:len(e.scratch)]
	for i, kept := range e.scratch {
		levels[i] *= growths[i]
		equity[i] = (1+equity[i])*kept - 1
	}
	for holding, returns := range p.holdings {
		if holding == economy.Matched {
			p.ladderReturns(e.Goal.Ladder(period), e.Goal.Ladder(period+1), returns)
		} else {
			p.zeroReturns(holding, period, returns)
		}
	}
}

// surpriseSize is the standard deviation of a period's unexpected inflation, as a logarithm.
func (e *economyPaths) surpriseSize() float64 { return e.Surprise * math.Sqrt(e.Step) }

func (e *economyPaths) moveGaps(process economy.Process, jump float64, gaps, last []float64) {
	copy(last, gaps)
	e.stream.AntitheticNormals(gaps)
	combine(vector.Combination{X: process.Remaining(e.Step), Y: process.Deviation(e.Step), Constant: jump}, last, gaps, gaps)
}

// zeroReturns is the return on zeros of one maturity, which are bought at the period's start and sold at its end.
func (p *Paths) zeroReturns(holding economy.Holding, period int, returns []float64) {
	e, now, maturity := p.economy, &p.Economy, p.economy.Maturity(holding)
	before, after := e.RealRate.Sensitivity(maturity), e.RealRate.Sensitivity(maturity-e.Step)
	combine(vector.Combination{X: before, Y: -after}, e.lastRateGap, now.RateGap, returns)
	growth, inflationNews := vector.Growth{Scale: e.Growth(holding, period), Offset: -1, X: 1}, e.scratch
	if holding != economy.Linked {
		// A nominal bond's yield allowed for the inflation that was expected, so only the news costs it.
		combine(vector.Combination{X: 1, Y: -e.Inflation.Remaining(e.Step)}, now.InflationGap, e.lastInflationGap, inflationNews)
		combine(vector.Combination{X: e.Inflation.Sensitivity(maturity - e.Step), Y: e.surpriseSize()},
			inflationNews, e.surprise, inflationNews)
		growth.Y = -1
	}
	grow(growth, returns, inflationNews, returns)
}

// ladderReturns fills in the return over the period just drawn on a ladder of real zeros, given its price at the
// period's start and at its end. It leaves the second in the economy's state, where the next period starts from it.
func (p *Paths) ladderReturns(before, after *economy.Curve, returns []float64) {
	now, growth := &p.Economy, p.economy.TrendGrowth()
	if now.Ladder != before {
		before.Fill(p.economy.lastRateGap, now.LadderPrices)
	}
	after.Fill(now.RateGap, returns)
	prices := now.LadderPrices[:len(returns)]
	for i, price := range returns {
		returns[i], prices[i] = growth*price/prices[i]-1, price
	}
	now.Ladder = after
}
