// Package maximize finds a local maximum of a function subject to linear constraints, which gonum's optimisers do not
// support.
//
// It uses sequential quadratic programming. At a point x with gradient g, the step d maximises
//
//	g·d − dᵀBd/2, with x + d inside the constraints
//
// so a maximum on a bound is found exactly. B, called the curvature here, estimates the negative Hessian and is updated
// by BFGS. The line search requires only the weak Wolfe conditions, under which BFGS also copes with kinks (Lewis and
// Overton, 2013).
package maximize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Objective is a function to be maximised.
type Objective interface {
	// Value returns the function, or −∞ where it has no value, and fills its gradient.
	Value(x, gradient []float64) float64
	// Curvature fills a positive semi-definite estimate of the negative Hessian, by rows.
	Curvature(x, into []float64)
}

// Result is where a search ended.
type Result struct {
	X     []float64
	Value float64
	// Converged is false if the search stopped while the value could still rise.
	Converged bool
}

// Settings say when a search stops.
type Settings struct {
	// Tolerance ends the search when the next step is expected to gain less than this.
	Tolerance float64
	MaxSteps  int
	// Abandon, if set, is called before each step and ends the search by returning true.
	Abandon func(x []float64, value float64) bool
}

// optimizer holds the state of one search. The slices other than x, gradient and curvature are scratch space.
type optimizer struct {
	objective                                     Objective
	region                                        Region
	x, gradient                                   []float64
	value                                         float64
	next, nextGradient                            []float64
	trial, trialGradient                          []float64
	curvature                                     []float64
	stepTaken, gradientChange, curvatureTimesStep []float64
}

// Search searches for a local maximum from start, which must lie in the region. If the context ends, it returns the best
// point so far.
func Search(ctx context.Context, objective Objective, region Region, start []float64, settings Settings) Result {
	n := len(start)
	c := optimizer{objective: objective, region: region, x: slices.Clone(start), curvature: make([]float64, n*n)}
	for _, list := range []*[]float64{
		&c.gradient, &c.next, &c.nextGradient, &c.trial, &c.trialGradient, &c.stepTaken, &c.gradientChange,
		&c.curvatureTimesStep,
	} {
		*list = make([]float64, n)
	}
	c.value = objective.Value(c.x, c.gradient)
	if math.IsInf(c.value, -1) {
		return Result{X: c.x, Value: c.value}
	}
	solver := newStepSolver(region)
	c.resetCurvature()
	valueAtReset := c.value
	for range settings.MaxSteps {
		if ctx.Err() != nil || settings.Abandon != nil && settings.Abandon(c.x, c.value) {
			break
		}
		direction, ok := solver.bestStep(c.x, c.gradient, c.curvature)
		slope := floats.Dot(direction, c.gradient)
		if ok && slope < settings.Tolerance {
			return Result{X: c.x, Value: c.value, Converged: true}
		}
		if ok && c.lineSearch(direction, slope) {
			continue
		}
		// No step gained anything. Either the curvature estimate is out of date, or this is a maximum too sharp or too
		// flat for a quadratic. Reset the curvature, and stop if the last reset gained nothing.
		if c.value-valueAtReset <= settings.Tolerance {
			return Result{X: c.x, Value: c.value, Converged: ok}
		}
		c.resetCurvature()
		valueAtReset = c.value
	}
	return Result{X: c.x, Value: c.value}
}

func (c *optimizer) resetCurvature() {
	n := len(c.x)
	c.objective.Curvature(c.x, c.curvature)
	for i := range n {
		// Adding to the diagonal keeps the first step short in directions where the function is flat.
		c.curvature[i*n+i] = c.curvature[i*n+i]*(1+1e-6) + 0.1
	}
}

// lineSearch looks along direction for a higher point, moves there and updates the curvature. It reports whether it
// found one.
func (c *optimizer) lineSearch(direction []float64, slope float64) bool {
	const sufficientIncrease, curvatureCondition = 1e-4, 0.9
	longest := max(1, c.region.maxStep(c.x, direction))
	low, high, length, best := 0.0, math.Inf(1), 1.0, c.value
	for range 30 {
		floats.AddScaledTo(c.trial, c.x, length, direction)
		c.region.Clamp(c.trial)
		value := c.objective.Value(c.trial, c.trialGradient)
		if value > c.value+sufficientIncrease*length*slope && value > best {
			low, best = length, value
			copy(c.next, c.trial)
			copy(c.nextGradient, c.trialGradient)
			if floats.Dot(c.trialGradient, direction) < curvatureCondition*slope || length >= longest {
				break
			}
		} else {
			high = length
		}
		switch {
		case math.IsInf(high, 1):
			length = min(3*length, longest)
		case low > 0:
			length = (low + high) / 2
		default: // Try the maximum of the parabola through the known values and slope.
			length *= min(max(slope*length/(2*(slope*length-(value-c.value))), 0.1), 0.5)
		}
	}
	if low == 0 {
		return false
	}
	floats.SubTo(c.stepTaken, c.next, c.x)
	floats.SubTo(c.gradientChange, c.gradient, c.nextGradient)
	copy(c.x, c.next)
	copy(c.gradient, c.nextGradient)
	c.value = best
	c.updateCurvature()
	return true
}

// updateCurvature applies the BFGS update with Powell's damping, which keeps the matrix positive definite when a bound
// shortens a step.
func (c *optimizer) updateCurvature() {
	n := len(c.x)
	for i := range n {
		c.curvatureTimesStep[i] = floats.Dot(c.curvature[i*n:][:n], c.stepTaken)
	}
	expected, found := floats.Dot(c.stepTaken, c.curvatureTimesStep), floats.Dot(c.stepTaken, c.gradientChange)
	if !(expected > 0) {
		return
	}
	if found < 0.1*expected {
		share := 0.9 * expected / (expected - found)
		floats.Scale(share, c.gradientChange)
		floats.AddScaled(c.gradientChange, 1-share, c.curvatureTimesStep)
		found = 0.1 * expected
	}
	for i := range n {
		added, removed := c.gradientChange[i]/found, c.curvatureTimesStep[i]/expected
		for j := range n {
			c.curvature[i*n+j] += added*c.gradientChange[j] - removed*c.curvatureTimesStep[j]
		}
	}
}
