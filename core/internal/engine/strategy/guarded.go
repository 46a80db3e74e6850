package strategy

import "github.com/glidepath-dc/glidepath/core/internal/engine/vector"

// Guarded steers to a target, but never risks a goal that is already safe: above the goal's threshold, only
// the surplus may be in equity.
type Guarded struct {
	*Target
	// Safe is the fund from which cash alone reaches the goal, period by period.
	Safe []float64
}

// Weights implements Strategy.
func (g Guarded) Weights(state State, out []float64) {
	g.Target.Weights(state, out)
	safe := g.Safe[state.Period]
	for i := vector.Guard(out, state.Fund, safe, safe*thresholdTolerance); i < len(state.Fund); i++ {
		out[i] = guard(out[i], state.Fund[i], safe)
	}
}

func (g Guarded) reader() func(Point) Reading {
	read := g.Target.reader()
	return func(p Point) Reading {
		return Reading{Weight: guard(read(p).Weight, p.Fund, g.Safe[p.Period])}
	}
}

// A fund that holds only cash stays exactly on its threshold, and rounding must not count it as below.
const thresholdTolerance = 1 - 1e-12

// guard lowers a weight so that a fund at or above the safe level has only its surplus in equity.
func guard(weight, fund, safe float64) float64 {
	if fund >= safe*thresholdTolerance && weight*fund > fund-safe && fund > 0 {
		return max(fund-safe, 0) / fund
	}
	return weight
}
