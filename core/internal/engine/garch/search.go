package garch

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/maximize"
)

// finalTolerance is the gain in log-likelihood that an estimate may leave untaken.
const finalTolerance = 1e-10

// summit is the highest point found for one shape of model.
type summit struct {
	maximize.Result
	problem *problem
	// spike is the height of a higher point that was passed over because no search settles there.
	spike *float64
}

// searcher finds maxima on one standardised series. A model starts from the maxima of the simpler
// models inside it, so that it never fits worse than they do.
type searcher struct {
	ctx    context.Context
	values []float64
	found  map[Spec]*summit
}

// best is the estimate of a simpler model.
func (s *searcher) best(spec Spec) Model {
	top, ok := s.found[spec]
	if !ok {
		top = s.search(spec)
		top.problem.kernel = nil // only its estimate is needed from here on, and a kernel is as large as the data
		s.found[spec] = top
	}
	return top.problem.modelAt(top.X)
}

func (s *searcher) search(spec Spec) *summit {
	p := newProblem(spec, s.values)
	var ends []maximize.Result
	settings := maximize.Settings{Tolerance: 1e-6, MaxSteps: 60 + 15*p.size, Abandon: func(x []float64, value float64) bool {
		for _, end := range ends {
			if end.Settled && value < end.Value && value > end.Value-0.05 && floats.Distance(x, end.X, math.Inf(1)) < 0.02 {
				return true
			}
		}
		return false
	}}
	for i, start := range s.starts(spec) {
		// A climb that may be the only one goes all the way to the top.
		settings, hopeful := settings, i == 0 && p.isBasic() && p.Kind != Constant && len(s.values) >= 2000
		if hopeful {
			settings.Tolerance = finalTolerance
		}
		end := maximize.Climb(s.ctx, p, p.region, p.coordinates(start), settings)
		if hopeful && s.isClearCut(p, end) {
			return &summit{Result: end, problem: p}
		}
		if ends = append(ends, end); s.ctx.Err() != nil {
			break
		}
	}
	return s.choose(p, ends)
}

// isClearCut reports that more starts would be wasted: clustering this strong, in a long sample, gives
// a first-order model a single peak.
func (s *searcher) isClearCut(p *problem, end maximize.Result) bool {
	if !end.Settled || p.region.OnLimit(end.X) || p.isChaotic(end.X, len(s.values)) {
		return false
	}
	for i := range end.X {
		if p.region.OnBound(end.X, i) {
			return false
		}
	}
	// An outlier can make a second peak, by which the variance absorbs it.
	if floats.Norm(s.values, math.Inf(1)) > math.Sqrt(float64(len(s.values)))/4 {
		return false
	}
	flat := -float64(len(s.values)) / 2 * (1 + math.Log(2*math.Pi))
	if p.StudentT {
		// The margin is so wide that a rough height will do.
		constant := newProblem(Spec{Kind: Constant, StudentT: true}, s.values)
		start := constant.coordinates(Model{Omega: 1, Nu: 4})
		flat = maximize.Climb(s.ctx, constant, constant.region, start, maximize.Settings{Tolerance: 0.1, MaxSteps: 100}).Value
	}
	return end.Value > flat+150
}

// choose polishes the highest end. EGARCH's recursion can turn chaotic, where the likelihood is a
// thicket of spikes that say nothing about the data; a proper maximum is preferred to those.
func (s *searcher) choose(p *problem, ends []maximize.Result) *summit {
	var highest *summit
	for range ends {
		next := 0
		for i, end := range ends {
			if end.Value > ends[next].Value {
				next = i
			}
		}
		top := &summit{Result: s.polish(p, ends[next]), problem: p}
		ends[next].Value = math.Inf(-1)
		if highest == nil {
			highest = top
		}
		if top.Settled || p.Kind != EGARCH {
			if highest.Value > top.Value+0.01 {
				top.spike = &highest.Value
			}
			return top
		}
	}
	return highest
}

// polish climbs again with fresh curvature until that gains nothing, which is the test of convergence.
func (s *searcher) polish(p *problem, end maximize.Result) maximize.Result {
	if math.IsInf(end.Value, -1) {
		end.Settled = false
		return end
	}
	for range 4 {
		again := maximize.Climb(s.ctx, p, p.region, end.X, maximize.Settings{Tolerance: finalTolerance, MaxSteps: 100 + 20*p.size})
		gain := again.Value - end.Value
		end = again
		if p.isChaotic(end.X, len(s.values)) {
			break
		}
		if end.Settled && gain < 1e-4 {
			return end
		}
	}
	end.Settled = false
	return end
}

// isChaotic reports that the scores are far too large for the sample, as they are where a small
// change in one variance grows through all the later ones.
func (p *problem) isChaotic(x []float64, n int) bool {
	if p.Kind != EGARCH {
		return false
	}
	curvature := make([]float64, p.size*p.size)
	p.Curvature(x, curvature)
	// In a stable recursion a change in ω moves ln h by at most the number of periods passed.
	return !(curvature[p.omega*p.size+p.omega] < 10*math.Pow(float64(n), 3))
}
