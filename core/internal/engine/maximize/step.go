package maximize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// planner maximises gradient·d − dᵀ·curvature·d/2 with x + d in the region, by the primal
// active-set method. It keeps its memory between calls, as a short fit plans hundreds of steps.
type planner struct {
	region Region
	// held is +1 for a coordinate held at its lower bound, −1 at its upper bound, and otherwise 0.
	held                        []float64
	onCut                       bool
	free                        []int
	direction, point, pull      []float64
	move, solved, along, factor []float64
}

func newPlanner(region Region) *planner {
	n := len(region.Low)
	p := &planner{region: region, free: make([]int, 0, n), factor: make([]float64, n*n)}
	for _, list := range []*[]float64{&p.held, &p.direction, &p.point, &p.pull, &p.move, &p.solved, &p.along} {
		*list = make([]float64, n)
	}
	return p
}

// plan returns the best d. It reports false if the curvature is not positive definite.
func (p *planner) plan(x, gradient, curvature []float64) ([]float64, bool) {
	n := len(x)
	clear(p.direction)
	copy(p.point, x)
	copy(p.pull, gradient)
	p.onCut = false
	for i := range x {
		p.held[i] = 0
		if x[i] <= p.region.Low[i] {
			p.held[i] = 1
		} else if x[i] >= p.region.High[i] {
			p.held[i] = -1
		}
	}
	for range 4 * n {
		price, ok := p.solveFace(curvature)
		if !ok {
			return p.direction, false
		}
		length, hit := p.region.firstHit(p.point, p.move, p.onCut)
		share := min(length, 1)
		for i := range n {
			p.direction[i] += share * p.move[i]
			p.point[i] += share * p.move[i]
			p.pull[i] -= share * floats.Dot(curvature[i*n:][:n], p.move)
		}
		switch {
		case length < 1 && hit == n:
			p.onCut = true
		case length < 1:
			p.held[hit] = -math.Copysign(1, p.move[hit])
		case !p.release(price):
			return p.direction, true
		}
	}
	return p.direction, true
}

// release lets go of the constraint that most holds the model back, if any does.
func (p *planner) release(price float64) bool {
	if p.onCut && price < 0 {
		p.onCut = false
		return true
	}
	strongest, which := 1e-12, -1
	for i, side := range p.held {
		pull := p.pull[i]
		if p.onCut {
			pull -= price * p.region.Weights[i]
		}
		if side*pull > strongest {
			strongest, which = side*pull, i
		}
	}
	if which >= 0 {
		p.held[which] = 0
	}
	return which >= 0
}

// solveFace sets move to the best one that keeps the held constraints, and returns the cut's multiplier.
func (p *planner) solveFace(curvature []float64) (price float64, ok bool) {
	p.free = p.free[:0]
	for i, side := range p.held {
		if side == 0 {
			p.free = append(p.free, i)
		}
	}
	if !p.factorize(curvature) {
		return 0, false
	}
	p.solve(p.pull, p.solved)
	if p.onCut {
		p.solve(p.region.Weights, p.along)
		var rise, give float64
		for a, i := range p.free {
			rise += p.region.Weights[i] * p.solved[a]
			give += p.region.Weights[i] * p.along[a]
		}
		if give > 0 {
			price = rise / give
			floats.AddScaled(p.solved, -price, p.along)
		}
	}
	clear(p.move)
	for a, i := range p.free {
		p.move[i] = p.solved[a]
	}
	return price, true
}

// factorize takes the Cholesky factor of the curvature among the free coordinates.
func (p *planner) factorize(curvature []float64) bool {
	n := len(p.held)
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
func (p *planner) solve(right, into []float64) {
	n := len(p.held)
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
