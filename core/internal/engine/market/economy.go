package market

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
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
	// surprise is the unexpected inflation of that period, as a logarithm.
	surprise []float64
	// ladderPrices is room for LadderReturns to work in.
	ladderPrices []float64
}

func (p *Paths) openEconomy() {
	p.economy = &economyPaths{
		Economy: p.market.Economy, lastRateGap: p.column(), lastInflationGap: p.column(), surprise: p.column(), ladderPrices: p.column(),
	}
	p.Economy = economy.State{RateGap: p.column(), InflationGap: p.column(), PriceLevel: p.column()}
	p.LevelGrowth = p.column()
}

func (p *Paths) resetEconomy(stream random.Stream) {
	p.economy.stream = stream
	clear(p.Economy.RateGap)
	clear(p.Economy.InflationGap)
	Fill(p.Economy.PriceLevel, 1)
}

// readCashReturn sets the nominal return that cash will earn in a period.
func (p *Paths) readCashReturn(period int) {
	e, powers := p.economy, powersOfTwo()
	central := e.Growth(economy.Cash, period) * e.LevelGrowth(period)
	toRate, toInflation := e.RealRate.Sensitivity(e.Step), e.Inflation.Sensitivity(e.Step)
	for i := range p.CashReturn {
		p.CashReturn[i] = central*powers.exp(toRate*p.Economy.RateGap[i]+toInflation*p.Economy.InflationGap[i]) - 1
	}
}

// drawEconomy moves the rates and prices through a period, and works out each holding's return.
func (p *Paths) drawEconomy(period int) {
	e, now, powers := p.economy, &p.Economy, powersOfTwo()
	e.moveGaps(e.RealRate, e.RateJump.in(period), now.RateGap, e.lastRateGap)
	e.moveGaps(e.Inflation, e.InflationJump.in(period), now.InflationGap, e.lastInflationGap)
	e.stream.AntitheticNormals(e.surprise)
	size, central, toInflation := e.Surprise*math.Sqrt(e.Step), e.LevelGrowth(period), e.Inflation.Sensitivity(e.Step)
	for i := range e.surprise {
		e.surprise[i] *= size
		p.LevelGrowth[i] = central * powers.exp(toInflation*e.lastInflationGap[i]+e.surprise[i])
		now.PriceLevel[i] *= p.LevelGrowth[i]
		// Equity keeps up with the inflation that was expected, but not with the surprise.
		p.Returns[i] = (1+p.Returns[i])*powers.exp(-e.surprise[i]) - 1
	}
	for holding, returns := range p.holdings {
		if holding == economy.Matched {
			p.LadderReturns(e.Goal.Ladder(period), e.Goal.Ladder(period+1), returns)
		} else {
			p.zeroReturns(holding, period, returns)
		}
	}
}

func (e *economyPaths) moveGaps(process economy.Process, jump float64, gaps, last []float64) {
	copy(last, gaps)
	e.stream.AntitheticNormals(gaps)
	remaining, deviation := process.Remaining(e.Step), process.Deviation(e.Step)
	for i, shock := range gaps {
		gaps[i] = last[i]*remaining + deviation*shock + jump
	}
}

// zeroReturns is the return on zeros of one maturity, which are bought at the period's start and sold at its end.
func (p *Paths) zeroReturns(holding economy.Holding, period int, returns []float64) {
	e, now, powers := p.economy, &p.Economy, powersOfTwo()
	central, maturity := e.Growth(holding, period), e.Maturity(holding)
	rateBefore, rateAfter := e.RealRate.Sensitivity(maturity), e.RealRate.Sensitivity(maturity-e.Step)
	inflationAfter, remaining, nominal := e.Inflation.Sensitivity(maturity-e.Step), e.Inflation.Remaining(e.Step), 1.0
	if holding == economy.Linked {
		nominal = 0
	}
	for i := range returns {
		// A nominal bond's yield allowed for the inflation that was expected, so only the news costs it.
		inflationNews := inflationAfter*(now.InflationGap[i]-remaining*e.lastInflationGap[i]) + e.surprise[i]
		returns[i] = central*powers.exp(rateBefore*e.lastRateGap[i]-rateAfter*now.RateGap[i]-nominal*inflationNews) - 1
	}
}

// LadderReturns fills in the return over the period just drawn on a ladder of real zeros, given its price at the
// period's start and at its end.
func (p *Paths) LadderReturns(before, after *economy.Curve, returns []float64) {
	before.Fill(p.economy.lastRateGap, 1, p.economy.ladderPrices)
	after.Fill(p.Economy.RateGap, p.economy.TrendGrowth(), returns)
	for i, price := range p.economy.ladderPrices {
		returns[i] = returns[i]/price - 1
	}
}
