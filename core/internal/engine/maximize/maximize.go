// Package maximize climbs a likelihood inside linear constraints, which gonum's optimisers do not
// take. Each step maximises a quadratic model within the constraints, so a maximum on a bound is
// found exactly, and BFGS updates the model. The line search asks only for the weak Wolfe
// conditions, under which BFGS also copes with kinks (Lewis and Overton, 2013).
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

// Result is where a climb ended.
type Result struct {
	X     []float64
	Value float64
	// Settled is false if the steps ran out while there was still height to gain.
	Settled bool
}

// Settings bound a climb.
type Settings struct {
	// Tolerance is the gain, expected of the next step, below which the climb ends.
	Tolerance float64
	MaxSteps  int
	// Abandon, if set, ends a climb that is plainly heading somewhere already known.
	Abandon func(x []float64, value float64) bool
}

type climber struct {
	objective           Objective
	region              Region
	x, gradient         []float64
	value               float64
	next, nextGradient  []float64
	trial, trialSlope   []float64
	curvature           []float64
	moved, turned, bent []float64
}

// Climb finds the local maximum above start, which must lie in the region. It returns what it has
// if the context ends.
func Climb(ctx context.Context, objective Objective, region Region, start []float64, settings Settings) Result {
	n := len(start)
	c := climber{objective: objective, region: region, x: slices.Clone(start), curvature: make([]float64, n*n)}
	for _, list := range []*[]float64{&c.gradient, &c.next, &c.nextGradient, &c.trial, &c.trialSlope, &c.moved, &c.turned, &c.bent} {
		*list = make([]float64, n)
	}
	c.value = objective.Value(c.x, c.gradient)
	if math.IsInf(c.value, -1) {
		return Result{X: c.x, Value: c.value}
	}
	planner := newPlanner(region)
	c.resetCurvature()
	valueAtReset := c.value
	for range settings.MaxSteps {
		if ctx.Err() != nil || settings.Abandon != nil && settings.Abandon(c.x, c.value) {
			break
		}
		direction, ok := planner.plan(c.x, c.gradient, c.curvature)
		slope := floats.Dot(direction, c.gradient)
		if ok && slope < settings.Tolerance {
			return Result{X: c.x, Value: c.value, Settled: true}
		}
		if ok && c.step(direction, slope) {
			continue
		}
		// No step gains: either the model has gone stale, or this is a top too sharp or too flat to model.
		if c.value-valueAtReset <= settings.Tolerance {
			return Result{X: c.x, Value: c.value, Settled: ok}
		}
		c.resetCurvature()
		valueAtReset = c.value
	}
	return Result{X: c.x, Value: c.value}
}

func (c *climber) resetCurvature() {
	n := len(c.x)
	c.objective.Curvature(c.x, c.curvature)
	for i := range n {
		// The ridge keeps a direction in which the data say nothing from sending the first step far away.
		c.curvature[i*n+i] = c.curvature[i*n+i]*(1+1e-6) + 0.1
	}
}

// step searches along direction, moves, and updates the curvature. It reports whether it gained.
func (c *climber) step(direction []float64, slope float64) bool {
	const enoughGain, enoughFlattening = 1e-4, 0.9
	longest := max(1, c.region.reach(c.x, direction))
	low, high, length, best := 0.0, math.Inf(1), 1.0, c.value
	for range 30 {
		floats.AddScaledTo(c.trial, c.x, length, direction)
		c.region.Clamp(c.trial)
		value := c.objective.Value(c.trial, c.trialSlope)
		if value > c.value+enoughGain*length*slope && value > best {
			low, best = length, value
			copy(c.next, c.trial)
			copy(c.nextGradient, c.trialSlope)
			if floats.Dot(c.trialSlope, direction) < enoughFlattening*slope || length >= longest {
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
		default: // the top of the parabola through what is known
			length *= min(max(slope*length/(2*(slope*length-(value-c.value))), 0.1), 0.5)
		}
	}
	if low == 0 {
		return false
	}
	floats.SubTo(c.moved, c.next, c.x)
	floats.SubTo(c.turned, c.gradient, c.nextGradient)
	copy(c.x, c.next)
	copy(c.gradient, c.nextGradient)
	c.value = best
	c.updateCurvature()
	return true
}

// updateCurvature is BFGS with Powell's damping, which keeps the matrix positive definite when a
// bound cuts a step short.
func (c *climber) updateCurvature() {
	n := len(c.x)
	for i := range n {
		c.bent[i] = floats.Dot(c.curvature[i*n:][:n], c.moved)
	}
	expected, found := floats.Dot(c.moved, c.bent), floats.Dot(c.moved, c.turned)
	if !(expected > 0) {
		return
	}
	if found < 0.1*expected {
		share := 0.9 * expected / (expected - found)
		floats.Scale(share, c.turned)
		floats.AddScaled(c.turned, 1-share, c.bent)
		found = 0.1 * expected
	}
	for i := range n {
		added, removed := c.turned[i]/found, c.bent[i]/expected
		for j := range n {
			c.curvature[i*n+j] += added*c.turned[j] - removed*c.bent[j]
		}
	}
}
