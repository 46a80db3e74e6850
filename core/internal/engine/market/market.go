package market

import (
	"math"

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

// Paths is a block of paths that moves one period at a time. In each period, read CashReturn and Salary, Draw the returns, and
// then Advance to the next period.
type Paths struct {
	// CashReturn is the period's return on cash, and Salary the salary as a multiple of the expected one.
	CashReturn, Salary []float64
	// Returns is equity's, once drawn.
	Returns []float64

	market *Market
	equity equityPaths
	rate   *RatePaths
	// ownTracker follows the variance of the market's own model, and observers those of the strategies' models.
	ownTracker *Tracker
	observers  []*Tracker
	// A score is the standard normal value that has the same rank as a shock.
	scores, salaryScores       []float64
	equityStream, salaryStream random.Stream
}

// Open makes a block with an even number of paths.
func (m *Market) Open(paths int) *Paths {
	column := func() []float64 { return make([]float64, paths) }
	p := &Paths{
		CashReturn: column(), Salary: column(), Returns: column(), scores: column(), salaryScores: column(),
		market: m, equity: m.Equity.open(paths),
	}
	if modelled, ok := p.equity.(*modelledPaths); ok {
		p.ownTracker = modelled.tracker
	}
	if m.Rate != nil {
		p.rate = m.Rate.Open(paths)
	}
	return p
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

// Reset starts the numbered block of a seed. Each risk has a stream of its own, so adding one leaves the
// others' paths as they were.
func (p *Paths) Reset(seed int64, block int) {
	p.equityStream, p.salaryStream = random.New(seed, block, 0), random.New(seed, block, 1)
	p.equity.reset()
	for _, observer := range p.observers {
		observer.Reset()
	}
	Fill(p.Salary, 1)
	Fill(p.CashReturn, p.market.CashReturn)
	if p.rate != nil {
		p.rate.Reset(random.New(seed, block, 2))
		p.readRate()
	}
}

// Draw fills in the period's Returns, and moves every variance on.
func (p *Paths) Draw(period int) {
	if crash := p.market.Crash; crash != nil && crash.Period == period {
		p.equityStream.AntitheticNormals(p.scores) // keeps later periods on the same numbers as without the crash
		Fill(p.Returns, crash.Return)
		if p.ownTracker != nil {
			p.ownTracker.Observe(p.Returns)
		}
	} else {
		p.equity.draw(&p.equityStream, p.Returns, p.scores)
	}
	for _, observer := range p.observers {
		observer.Observe(p.Returns)
	}
}

// Advance moves the salary and the cash rate to the next period's start.
func (p *Paths) Advance() {
	if salary := p.market.Salary; salary.Volatility > 0 {
		p.salaryStream.AntitheticNormals(p.salaryScores)
		for i := range p.Salary {
			p.Salary[i] *= salary.Growth(p.scores[i], p.salaryScores[i])
		}
	}
	if p.rate != nil {
		p.rate.Advance(1 / float64(p.market.PerYear))
		p.readRate()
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
