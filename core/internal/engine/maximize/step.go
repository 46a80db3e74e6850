package maximize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// stepSolver finds the step d that maximises gradient·d − dᵀ·curvature·d/2 with x + d in the region, by the primal
// active-set method. It reuses its memory, because even a short fit takes hundreds of steps.
type stepSolver struct {
	region Region
	// activeBounds is +1 for a coordinate fixed at its lower bound, −1 for one at its upper bound, and otherwise 0.
	activeBounds                        []float64
	onLimit                             bool
	free                                []int
	direction, point, modelGradient     []float64
	move, solved, solvedWeights, factor []float64
}

func newStepSolver(region Region) *stepSolver {
	n := len(region.Low)
	p := &stepSolver{region: region, free: make([]int, 0, n), factor: make([]float64, n*n)}
	for _, list := range []*[]float64{&p.activeBounds, &p.direction, &p.point, &p.modelGradient, &p.move, &p.solved, &p.solvedWeights} {
		*list = make([]float64, n)
	}
	return p
}

// bestStep returns the best step from x. It reports false if the curvature is not positive definite.
func (p *stepSolver) bestStep(x, gradient, curvature []float64) ([]float64, bool) {
	n := len(x)
	clear(p.direction)
	copy(p.point, x)
	copy(p.modelGradient, gradient)
	p.onLimit = false
	for i := range x {
		p.activeBounds[i] = 0
		if x[i] <= p.region.Low[i] {
			p.activeBounds[i] = 1
		} else if x[i] >= p.region.High[i] {
			p.activeBounds[i] = -1
		}
	}
	for range 4 * n {
		multiplier, ok := p.solveActiveSet(curvature)
		if !ok {
			return p.direction, false
		}
		length, hit := p.region.firstConstraint(p.point, p.move, p.onLimit)
		share := min(length, 1)
		for i := range n {
			p.direction[i] += share * p.move[i]
			p.point[i] += share * p.move[i]
			p.modelGradient[i] -= share * floats.Dot(curvature[i*n:][:n], p.move)
		}
		switch {
		case length < 1 && hit == n:
			p.onLimit = true
		case length < 1:
			p.activeBounds[hit] = -math.Copysign(1, p.move[hit])
		case !p.releaseConstraint(multiplier):
			return p.direction, true
		}
	}
	return p.direction, true
}

// releaseConstraint drops the active constraint that most limits the quadratic, and reports whether there was one.
func (p *stepSolver) releaseConstraint(multiplier float64) bool {
	if p.onLimit && multiplier < 0 {
		p.onLimit = false
		return true
	}
	strongest, which := 1e-12, -1
	for i, side := range p.activeBounds {
		modelGradient := p.modelGradient[i]
		if p.onLimit {
			modelGradient -= multiplier * p.region.Weights[i]
		}
		if side*modelGradient > strongest {
			strongest, which = side*modelGradient, i
		}
	}
	if which >= 0 {
		p.activeBounds[which] = 0
	}
	return which >= 0
}

// solveActiveSet sets move to the best move that keeps the active constraints. It returns the Lagrange multiplier of
// the limit on the weighted sum.
func (p *stepSolver) solveActiveSet(curvature []float64) (multiplier float64, ok bool) {
	p.free = p.free[:0]
	for i, side := range p.activeBounds {
		if side == 0 {
			p.free = append(p.free, i)
		}
	}
	if !p.factorize(curvature) {
		return 0, false
	}
	p.solve(p.modelGradient, p.solved)
	if p.onLimit {
		p.solve(p.region.Weights, p.solvedWeights)
		var numerator, denominator float64
		for a, i := range p.free {
			numerator += p.region.Weights[i] * p.solved[a]
			denominator += p.region.Weights[i] * p.solvedWeights[a]
		}
		if denominator > 0 {
			multiplier = numerator / denominator
			floats.AddScaled(p.solved, -multiplier, p.solvedWeights)
		}
	}
	clear(p.move)
	for a, i := range p.free {
		p.move[i] = p.solved[a]
	}
	return multiplier, true
}

// factorize computes the Cholesky factor of the curvature, restricted to the free coordinates.
func (p *stepSolver) factorize(curvature []float64) bool {
	n := len(p.activeBounds)
	for a, i := range p.free {
		for b, j := range p.free[:a+1] {
			sum := curvature[i*n+j]
			for c := range b {
				sum -= p.factor[a*n+c] * p.factor[b*n+c]
			}
			switch {
			case b < a:
				p.factor[a*n+b] = sum / p.factor[b*n+b]
			case sum > 0 && sum <= math.MaxFloat64:
				p.factor[a*n+a] = math.Sqrt(sum)
			default:
				return false
			}
		}
	}
	return true
}

// solve applies the inverse of the factored matrix to the free entries of right.
func (p *stepSolver) solve(right, into []float64) {
	n := len(p.activeBounds)
	for a, i := range p.free {
		sum := right[i]
		for b := range a {
			sum -= p.factor[a*n+b] * into[b]
		}
		into[a] = sum / p.factor[a*n+a]
	}
	for a := len(p.free) - 1; a >= 0; a-- {
		for b := a + 1; b < len(p.free); b++ {
			into[a] -= p.factor[b*n+a] * into[b]
		}
		into[a] /= p.factor[a*n+a]
	}
}
