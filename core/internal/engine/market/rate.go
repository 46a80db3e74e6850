package market

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

// Rate is a continuously compounded interest rate that reverts: dr = κ(LongRun − r)dt + shock.
type Rate struct {
	Start, LongRun float64
	// Reversion is κ, a year.
	Reversion float64
	// Volatility gives Gaussian shocks (Vasicek's model), unless there are Changes.
	Volatility float64
	Changes    *RateChanges
}

// RateChanges is a fitted model of a rate's changes, with its mean removed.
type RateChanges struct {
	// PerYear is the frequency of the data, at which the model is stepsTaken.
	PerYear int
	Shocks  Shocks
	// Open makes the state for a block of paths.
	Open func(paths int) ChangePaths
}

// ChangePaths is a model of changes on a block of paths.
type ChangePaths interface {
	Reset()
	// Step turns unit shocks into the next changes. It returns how many paths met VarianceCap.
	Step(shocks, changes []float64) (capped int)
}

// RatePaths is the rate on a block of paths.
type RatePaths struct {
	// Level is each path's rate now.
	Level []float64
	// Capped counts the steps since the last Reset at which the variance of changes met VarianceCap.
	Capped int

	rate                 *Rate
	changes              ChangePaths
	stream               random.Stream
	scores, buffer       []float64
	stepsDue, stepsTaken float64
}

// Open makes the state for a block with an even number of paths.
func (r *Rate) Open(paths int) *RatePaths {
	p := &RatePaths{rate: r, Level: make([]float64, paths), scores: make([]float64, paths), buffer: make([]float64, paths)}
	if r.Changes != nil {
		p.changes = r.Changes.Open(paths)
	}
	return p
}

// Reset returns to the start, with the given random numbers.
func (p *RatePaths) Reset(stream random.Stream) {
	p.stream, p.stepsDue, p.stepsTaken, p.Capped = stream, 0, 0, 0
	Fill(p.Level, p.rate.Start)
	if p.changes != nil {
		p.changes.Reset()
	}
}

// Advance moves on by a span of years.
func (p *RatePaths) Advance(years float64) {
	r := p.rate
	if p.changes == nil {
		p.stream.AntitheticNormals(p.scores)
		// The exact transition, so the step's length adds no error.
		spread := r.Volatility * math.Sqrt(-math.Expm1(-2*r.Reversion*years)/(2*r.Reversion))
		p.revert(years, spread, p.scores)
		return
	}
	perYear := float64(r.Changes.PerYear)
	for p.stepsDue += years * perYear; p.stepsTaken+1 <= p.stepsDue+1e-6; p.stepsTaken++ {
		p.stream.AntitheticNormals(p.scores)
		p.Capped += p.changes.Step(r.Changes.Shocks.FromScores(p.scores, p.buffer), p.buffer)
		p.revert(1/perYear, 1, p.buffer)
	}
}

// A yearly rate is held from −50% to 100%, as inputs are, so that an extreme fitted shock cannot overflow a fund.
const lowestRate, highestRate = -math.Ln2, math.Ln2

func (p *RatePaths) revert(years, scale float64, shocks []float64) {
	remaining, longRun := math.Exp(-p.rate.Reversion*years), p.rate.LongRun
	for i, level := range p.Level {
		p.Level[i] = min(max(longRun+(level-longRun)*remaining+scale*shocks[i], lowestRate), highestRate)
	}
}
