package market

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

// Market describes everything random that can happen to a plan.
type Market struct {
	PerYear int
	Equity  Equity
	// CashReturn is a period's return on cash, unless there is a Rate.
	CashReturn float64
	Rate       *Rate
	Salary     Salary
	Crash      *Crash
	// ReturnUncertainty is the standard error of equity's expected yearly return. Each path draws its own error once.
	ReturnUncertainty float64
	// Economy replaces CashReturn and Rate, and History then replaces Equity. Both may be nil.
	Economy *Economy
	History *History
}

// Salary is the risk in a salary, which is multiplied each period by exp(s·u − s²/2) on top of its expected growth.
type Salary struct {
	// Volatility is s, for one period. Correlation is that of u with equity's shock.
	Volatility, Correlation float64
}

// Growth is the salary's unexpected growth, given equity's normal score and an independent one.
func (s Salary) Growth(equityScore, ownScore float64) float64 {
	shock := s.Correlation*equityScore + math.Sqrt(1-s.Correlation*s.Correlation)*ownScore
	return math.Exp(s.Volatility * (shock - s.Volatility/2))
}

// Crash forces equity's return in one period.
type Crash struct {
	Period int
	Return float64
}

// Paths is a block of paths that moves one period at a time. In each period, read what is known at its start, Draw the
// returns, and then Advance to the next period.
type Paths struct {
	// CashReturn is the nominal return that cash will earn in the period, and Salary is a multiple of the expected salary.
	CashReturn, Salary []float64
	// Returns is equity's, once drawn.
	Returns []float64
	// Economy is the state of the economy, if the market has one. Draw moves it to the period's end, and sets LevelGrowth to
	// the growth of its price level.
	Economy     economy.State
	LevelGrowth []float64

	market  *Market
	equity  equityPaths
	rate    *RatePaths
	economy *economyPaths
	history *historyPaths
	// holdings has the returns of each defensive holding that was asked for.
	holdings map[economy.Holding][]float64
	// ownTracker follows the variance of the market's own model, and observers those of the strategies' models.
	ownTracker *Tracker
	observers  []*Tracker
	// A score is the standard normal value that has the same rank as a shock.
	scores, salaryScores []float64
	// returnErrors holds each path's error in equity's expected return for one period.
	returnErrors               []float64
	equityStream, salaryStream random.Stream
}

// Each risk has a random stream of its own, so adding one leaves the others' paths as they were.
const (
	equityStream = iota
	salaryStream
	rateStream
	economyStream
	returnErrorStream
	// FreeStream is the first label that a study may use for a risk of its own.
	FreeStream
)

// Open makes a block with an even number of paths.
func (m *Market) Open(paths int) *Paths {
	p := &Paths{market: m, Returns: make([]float64, paths), holdings: map[economy.Holding][]float64{}}
	p.CashReturn, p.Salary, p.scores, p.salaryScores = p.column(), p.column(), p.column(), p.column()
	if m.History != nil {
		p.history = &historyPaths{History: m.History, scores: normalScores(m.History.Equity), positions: make([]int, paths)}
	} else {
		p.equity = m.Equity.open(paths)
	}
	if modelled, ok := p.equity.(*modelledPaths); ok {
		p.ownTracker = modelled.tracker
	}
	if m.Rate != nil {
		p.rate = m.Rate.Open(paths)
	}
	if m.Economy != nil {
		p.openEconomy()
	}
	if m.ReturnUncertainty > 0 && m.History == nil {
		p.returnErrors = p.column()
	}
	return p
}

func (p *Paths) column() []float64 { return make([]float64, len(p.Returns)) }

// Defensive gives a holding's returns, which each Draw fills in from then on. Without an economy there is only cash.
func (p *Paths) Defensive(holding economy.Holding) []float64 {
	if p.economy == nil {
		return p.CashReturn
	}
	if p.holdings[holding] == nil {
		p.holdings[holding] = p.column()
	}
	return p.holdings[holding]
}

// Variances gives the coming period's variance as a model sees it. The slice is kept current from then on.
func (p *Paths) Variances(model Model) []float64 {
	if p.ownTracker != nil && p.ownTracker.model == model {
		return p.ownTracker.Variance
	}
	for _, observer := range p.observers {
		if observer.model == model {
			return observer.Variance
		}
	}
	observer := NewTracker(model, len(p.Returns))
	p.observers = append(p.observers, observer)
	return observer.Variance
}

// Reset starts the numbered block of a seed.
func (p *Paths) Reset(seed int64, block int) {
	p.equityStream, p.salaryStream = random.New(seed, block, equityStream), random.New(seed, block, salaryStream)
	if p.history != nil {
		p.resetHistory(block)
	} else {
		p.equity.reset()
	}
	for _, observer := range p.observers {
		observer.Reset()
	}
	Fill(p.Salary, 1)
	Fill(p.CashReturn, p.market.CashReturn)
	if p.rate != nil {
		p.rate.Reset(random.New(seed, block, rateStream))
	}
	if p.economy != nil {
		p.resetEconomy(random.New(seed, block, economyStream))
	}
	if p.returnErrors != nil {
		stream := random.New(seed, block, returnErrorStream)
		stream.AntitheticNormals(p.returnErrors)
		floats.Scale(p.market.ReturnUncertainty/float64(p.market.PerYear), p.returnErrors)
	}
	p.readCash(0)
}

// Draw fills in the period's returns, and moves every variance on.
func (p *Paths) Draw(period int) {
	crash := p.market.Crash
	crashes := crash != nil && crash.Period == period
	switch {
	case crashes:
		p.equityStream.AntitheticNormals(p.scores) // keeps later periods on the same numbers as without the crash
		Fill(p.Returns, crash.Return)
		if p.ownTracker != nil {
			p.ownTracker.Observe(p.Returns)
		}
	case p.history != nil:
		p.history.read(p.history.Equity, p.Returns)
		p.history.read(p.history.scores, p.scores)
	default:
		p.equity.draw(&p.equityStream, p.Returns, p.scores)
	}
	for _, observer := range p.observers {
		observer.Observe(p.Returns)
	}
	if !crashes {
		for i, returnError := range p.returnErrors {
			p.Returns[i] = floored(p.Returns[i] + returnError)
		}
	}
	if p.history != nil {
		p.drawHistory(period)
	} else if p.economy != nil {
		p.drawEconomy(period)
	}
}

// Advance moves the salary and the cash rate from a period that has been drawn to the start of the next.
func (p *Paths) Advance(period int) {
	if salary := p.market.Salary; salary.Volatility > 0 {
		p.salaryStream.AntitheticNormals(p.salaryScores)
		for i := range p.Salary {
			p.Salary[i] *= salary.Growth(p.scores[i], p.salaryScores[i])
		}
	}
	if p.rate != nil {
		p.rate.Advance(1 / float64(p.market.PerYear))
	}
	if p.history != nil {
		p.advanceHistory()
	}
	p.readCash(period + 1)
}

// readCash sets CashReturn for a period that is about to start.
func (p *Paths) readCash(period int) {
	switch {
	case p.rate != nil:
		p.readRate()
	case p.history != nil && p.history.KnownCash != nil:
		p.history.read(p.history.KnownCash, p.CashReturn)
	case p.economy != nil && period < p.economy.Periods():
		p.readCashReturn(period)
	}
}

func (p *Paths) readRate() {
	for i, level := range p.rate.Level {
		p.CashReturn[i] = math.Expm1(level / float64(p.market.PerYear))
	}
}

// Capped counts the steps since the last Reset at which equity's variance, and the rate's, met VarianceCap.
func (p *Paths) Capped() (equity, rate int) {
	if p.ownTracker != nil {
		equity = p.ownTracker.Capped
	}
	if p.rate != nil {
		rate = p.rate.Capped
	}
	return equity, rate
}
