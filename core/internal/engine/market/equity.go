package market

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

// Equity is a source of equity returns.
type Equity interface {
	// open makes the state for a block with an even number of paths.
	open(paths int) equityPaths
}

type equityPaths interface {
	reset()
	// draw fills in the next period's returns, and their standard normal scores.
	draw(stream *random.Stream, returns, scores []float64)
}

// Modelled draws returns from a model, in antithetic pairs.
type Modelled struct {
	model  Model
	shocks Shocks
}

// NewModelled makes a source of a model's returns.
func NewModelled(model Model) *Modelled { return &Modelled{model: model, shocks: NewShocks(model.Nu)} }

type modelledPaths struct {
	*Modelled
	tracker *Tracker
	buffer  []float64
}

func (m *Modelled) open(paths int) equityPaths {
	return &modelledPaths{Modelled: m, tracker: NewTracker(m.model, paths), buffer: make([]float64, paths)}
}

func (p *modelledPaths) reset() { p.tracker.Reset() }

func (p *modelledPaths) draw(stream *random.Stream, returns, scores []float64) {
	stream.AntitheticNormals(scores)
	p.tracker.draw(p.shocks.FromScores(scores, p.buffer), returns)
}

// Bootstrap is the stationary bootstrap of Politis and Romano (1994): runs of history, of geometric
// length, that start anywhere and wrap around.
type Bootstrap struct {
	returns, scores []float64
	meanBlock       float64
}

// NewBootstrap resamples returns in blocks whose mean length is given in periods.
func NewBootstrap(returns []float64, meanBlock float64) *Bootstrap {
	return &Bootstrap{returns: returns, scores: normalScores(returns), meanBlock: meanBlock}
}

// normalScores gives each return the standard normal value of the same rank.
func normalScores(returns []float64) []float64 {
	order := make([]int, len(returns))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(returns[a], returns[b]) })
	scores := make([]float64, len(returns))
	for rank, i := range order {
		scores[i] = distuv.UnitNormal.Quantile((float64(rank) + 0.5) / float64(len(returns)))
	}
	return scores
}

type bootstrapPaths struct {
	*Bootstrap
	positions []int
}

func (b *Bootstrap) open(paths int) equityPaths {
	return &bootstrapPaths{Bootstrap: b, positions: make([]int, paths)}
}

func (p *bootstrapPaths) reset() {
	for i := range p.positions {
		p.positions[i] = -1
	}
}

func (p *bootstrapPaths) draw(stream *random.Stream, returns, scores []float64) {
	for i := range returns {
		position := NextInBlock(stream, p.positions[i], len(p.returns), p.meanBlock)
		p.positions[i], returns[i], scores[i] = position, floored(p.returns[position]), p.scores[position]
	}
}

// NextInBlock is the stationary bootstrap's next position among n observations. Start from −1.
func NextInBlock(stream *random.Stream, position, n int, meanBlock float64) int {
	switch {
	case position < 0 || stream.Uniform()*meanBlock < 1:
		return stream.Index(n)
	case position == n-1:
		return 0
	}
	return position + 1
}
