package garch

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/maximize"
)

// finalTolerance ends the final search: it stops when the next step is expected to add less than this to the
// log-likelihood.
const finalTolerance = 1e-10

// estimate is the best estimate found for one Spec.
type estimate struct {
	maximize.Result
	problem *problem
	// rejectedLogLik is the log-likelihood of a higher point that was rejected because no search converges there.
	rejectedLogLik *float64
}

// searcher finds maximum-likelihood estimates on one standardised series. The search for a model starts from the
// estimates of the simpler models nested in it, so that it never fits worse than they do.
type searcher struct {
	ctx    context.Context
	values []float64
	found  map[Spec]*estimate
}

// best returns the estimate for spec, searching only the first time that it is asked for.
func (s *searcher) best(spec Spec) Model {
	best, ok := s.found[spec]
	if !ok {
		best = s.search(spec)
		best.problem.kernel = nil // Free the kernel, which is as large as the data. Only the estimate is needed now.
		s.found[spec] = best
	}
	return best.problem.modelAt(best.X)
}

// search runs a local search from each starting point, and returns the best result. A search is abandoned once it comes
// close to a maximum that is already known.
func (s *searcher) search(spec Spec) *estimate {
	p := newProblem(spec, s.values)
	var results []maximize.Result
	settings := maximize.Settings{Tolerance: 1e-6, MaxSteps: 60 + 15*p.size, Abandon: func(x []float64, value float64) bool {
		for _, result := range results {
			if result.Converged && value < result.Value && value > result.Value-0.05 && floats.Distance(x, result.X, math.Inf(1)) < 0.02 {
				return true
			}
		}
		return false
	}}
	for i, start := range s.starts(spec) {
		// On a long sample the first search may be the only one, so it uses the final tolerance.
		settings, mayBeOnlySearch := settings, i == 0 && p.isBasic() && p.Kind != Constant && len(s.values) >= 2000
		if mayBeOnlySearch {
			settings.Tolerance = finalTolerance
		}
		result := maximize.Search(s.ctx, p, p.region, p.coordinates(start), settings)
		if mayBeOnlySearch && s.isClearMaximum(p, result) {
			return &estimate{Result: result, problem: p}
		}
		if results = append(results, result); s.ctx.Err() != nil {
			break
		}
	}
	return s.choose(p, results)
}

// isClearMaximum reports whether further starting points are unnecessary. A first-order model has a single maximum when
// the sample is long and its volatility clustering is strong.
func (s *searcher) isClearMaximum(p *problem, result maximize.Result) bool {
	if !result.Converged || p.region.OnLimit(result.X) || p.isUnstable(result.X, len(s.values)) {
		return false
	}
	for i := range result.X {
		if p.region.OnBound(result.X, i) {
			return false
		}
	}
	// A large outlier can create a second maximum, at which the variance absorbs it.
	if floats.Norm(s.values, math.Inf(1)) > math.Sqrt(float64(len(s.values)))/4 {
		return false
	}
	constantLogLik := -float64(len(s.values)) / 2 * (1 + math.Log(2*math.Pi))
	if p.StudentT {
		// The margin below is so wide that a rough estimate is enough.
		constant := newProblem(Spec{Kind: Constant, StudentT: true}, s.values)
		start := constant.coordinates(Model{Omega: 1, Nu: 4})
		constantLogLik = maximize.Search(s.ctx, constant, constant.region, start, maximize.Settings{Tolerance: 0.1, MaxSteps: 100}).Value
	}
	return result.Value > constantLogLik+150
}

// choose refines the best result. EGARCH's recursion can become unstable, and its likelihood then has many narrow
// spikes that say nothing about the data. So for EGARCH it takes the best result that converges.
func (s *searcher) choose(p *problem, results []maximize.Result) *estimate {
	var highest *estimate
	for range results {
		next := 0
		for i, result := range results {
			if result.Value > results[next].Value {
				next = i
			}
		}
		best := &estimate{Result: s.refine(p, results[next]), problem: p}
		results[next].Value = math.Inf(-1)
		if highest == nil {
			highest = best
		}
		if best.Converged || p.Kind != EGARCH {
			if highest.Value > best.Value+0.01 {
				best.rejectedLogLik = &highest.Value
			}
			return best
		}
	}
	return highest
}

// refine restarts the search with a new curvature estimate until a restart gains nothing. That is the test of
// convergence.
func (s *searcher) refine(p *problem, result maximize.Result) maximize.Result {
	if math.IsInf(result.Value, -1) {
		result.Converged = false
		return result
	}
	for range 4 {
		again := maximize.Search(s.ctx, p, p.region, result.X, maximize.Settings{Tolerance: finalTolerance, MaxSteps: 100 + 20*p.size})
		gain := again.Value - result.Value
		result = again
		if p.isUnstable(result.X, len(s.values)) {
			break
		}
		if result.Converged && gain < 1e-4 {
			return result
		}
	}
	result.Converged = false
	return result
}

// isUnstable reports whether the scores are far too large for the sample. That happens when a small change in one
// variance grows through all the later ones.
func (p *problem) isUnstable(x []float64, n int) bool {
	if p.Kind != EGARCH {
		return false
	}
	curvature := make([]float64, p.size*p.size)
	p.Curvature(x, curvature)
	// In a stable recursion a change in ω moves ln h by at most the number of periods passed.
	return !(curvature[p.omega*p.size+p.omega] < 10*math.Pow(float64(n), 3))
}
