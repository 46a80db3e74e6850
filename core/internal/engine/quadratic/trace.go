package quadratic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// slopeTolerance is the rate of change of a reduced gradient that counts as zero, once the rewards are scaled to at most 1.
const slopeTolerance = 1e-10

// Trace follows the minimum of ½·x′Hx − t·reward′x as the trade-off t rises from 0. This is Markowitz's critical line method.
// The minimum moves in straight lines, and visit is called at each corner until it returns false or the minimum stops moving.
// If the minimum at t = 0 is not unique, several corners have t = 0, and the last of them has the highest reward.
func (p Problem) Trace(ctx context.Context, reward, start []float64, visit func(x []float64, tradeOff float64) bool) error {
	s := newSolver(p, nil, start)
	if err := s.minimize(ctx); err != nil {
		return err
	}
	size := floats.Norm(reward, math.Inf(1))
	if !visit(s.point(), 0) || size == 0 {
		return nil
	}
	pull := make([]float64, len(s.x))
	floats.ScaleTo(pull[:len(reward)], -1/size, reward)
	tradeOff := 0.0
	for range s.maxSteps() {
		if err := ctx.Err(); err != nil {
			return err
		}
		direction, slopes := s.newtonStep(slices.Clone(pull))
		speed := floats.Norm(direction, math.Inf(1))
		if speed < slopeTolerance {
			clear(direction)
		}
		toBound, blocker := s.longestStep(direction)
		toRelease, entering := s.nextRelease(slopes, slopeTolerance*(1+speed/1000))
		if blocker < 0 && entering < 0 {
			return nil
		}
		length := min(toBound, toRelease)
		floats.AddScaled(s.reduced, length, slopes)
		tradeOff += length / (size * s.scale)
		holds := toBound <= toRelease
		if toBound == toRelease && s.isCycling() {
			holds = s.factor.variables[blocker] < entering
		}
		if holds {
			s.moveToBound(direction, length, blocker)
		} else {
			s.move(direction, length)
			if length > 0 && !visit(s.point(), tradeOff) {
				return nil
			}
			length = 0
			if err := s.enter(entering, slopes[entering]); err != nil {
				return err
			}
		}
		if (length > 0 || s.stalls == 0) && !visit(s.point(), tradeOff) {
			return nil
		}
	}
	return ErrStalled
}

// nextRelease returns the rise in the trade-off at which a held variable's reduced gradient next changes sign, and that variable.
func (s *solver) nextRelease(slopes []float64, tolerance float64) (rise float64, entering int) {
	rise, entering = math.Inf(1), -1
	for j, slope := range slopes {
		if math.Abs(slope) <= tolerance || !s.canDescend(j, slope) {
			continue
		}
		reach := max(-s.reduced[j]/slope, 0)
		if math.Abs(s.reduced[j]) <= gradientTolerance {
			reach = 0
		}
		if reach < rise || reach == rise && !s.isCycling() && math.Abs(slope) > math.Abs(slopes[entering]) {
			rise, entering = reach, j
		}
	}
	return rise, entering
}
