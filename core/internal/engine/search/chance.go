package search

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Chance searches for the input at which a simulated chance just reaches that wanted. A chance's normal score is nearly linear in
// the logarithm of an amount, so interpolating needs about four trials where bisection needs a dozen.
type Chance struct {
	// Now is the chance before any change.
	Now, Wanted float64
	// Tolerance is the relative precision of an amount.
	Tolerance float64
}

// closeEnough is how far above that wanted a chance may be for a search to end. It is within the noise of a simulation.
const closeEnough = 0.002

// Least finds the smallest amount from 0 to most that has the chance, or nil. An amount well under small hardly matters.
func (c Chance) Least(now, small, most float64, chance func(float64) float64) *float64 {
	amount := func(x float64) float64 { return min(small*math.Expm1(x), most) }
	along := line{start: math.Log1p(now / small), high: math.Log1p(most / small), step: 0.6, precision: c.Tolerance}
	switch x, ok := c.lowest(along, func(x float64) float64 { return chance(amount(x)) }); {
	case !ok:
		return nil
	case x == along.start:
		return &now
	default:
		return new(amount(x))
	}
}

// Greatest finds the largest amount that has the chance. It is nil if that is not within a factor of a million of the present one.
func (c Chance) Greatest(now float64, chance func(float64) float64) *float64 {
	along := line{low: -math.Log(1e6), high: math.Log(1e6), step: 0.15, precision: c.Tolerance}
	if x, ok := c.lowest(along, func(x float64) float64 { return chance(now * math.Exp(-x)) }); ok && x > along.low {
		return new(now * math.Exp(-x))
	}
	return nil
}

// Earliest finds the lowest whole number from first to last that has the chance.
func (c Chance) Earliest(now, first, last int, chance func(int) float64) (found int, ok bool) {
	along := line{start: float64(now), low: float64(first), high: float64(last), step: 5, precision: 1, whole: true}
	x, ok := c.lowest(along, func(x float64) float64 { return chance(int(x)) })
	return int(x), ok
}

// line is a range along which a chance rises. A step is the distance over which its normal score typically rises by 1.
type line struct {
	start, low, high, step, precision float64
	whole                             bool
}

// point is a trial on a line. Its excess is the normal score of its chance, less that of the chance aimed at.
type point struct{ x, chance, excess float64 }

func (c Chance) point(x, chance float64) point {
	score := func(chance float64) float64 { return distuv.UnitNormal.Quantile(0.0005 + 0.999*min(chance, 1)) }
	return point{x: x, chance: chance, excess: score(chance) - score(c.Wanted+closeEnough/2)}
}

func (c Chance) lowest(along line, chance func(float64) float64) (x float64, ok bool) {
	// A chance that is nearly certain stays so over a wide range, so there only the range's end will do.
	mayEndEarly := !along.whole && c.Wanted+closeEnough < 0.998
	short, enough, last := math.Inf(-1), math.Inf(1), c.point(along.start, c.Now)
	next := along.start - last.excess*along.step
	for trials := 1; ; trials++ {
		if last.chance >= c.Wanted {
			enough = last.x
		} else {
			short = last.x
		}
		switch {
		case enough <= along.low, enough-short <= along.precision*(1+1e-9),
			mayEndEarly && last.x == enough && last.chance <= c.Wanted+closeEnough:
			return enough, true
		case short >= along.high:
			return 0, false
		}
		trial := along.choose(next, short, enough, trials)
		before := last
		last = c.point(trial, chance(trial))
		next = last.x - last.excess*(last.x-before.x)/(last.excess-before.excess)
	}
}

// choose turns an estimate of the answer, which may be useless or NaN, into the next trial.
func (l line) choose(estimate, short, enough float64, trials int) float64 {
	useful, margin := trials == 1 || estimate > short && estimate < enough, l.precision
	switch farthest := max(3*math.Abs(min(max(l.start, short), enough)-l.start), 4*l.step); {
	case math.IsInf(enough, 1) && (!useful || estimate > short+farthest):
		estimate = short + farthest
	case math.IsInf(short, -1) && (!useful || estimate < enough-farthest):
		estimate = enough - farthest
	case math.IsInf(enough-short, 1):
	case !useful || trials > 5 && trials%2 == 0: // a chance that jumps can keep the estimate near one end
		estimate = (short + enough) / 2
	}
	if l.whole {
		estimate = math.Ceil(estimate)
	} else {
		margin /= 2
	}
	return min(max(estimate, short+margin, l.low), enough-margin, l.high)
}
