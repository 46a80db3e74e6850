package market

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Shocks turns a standard normal score into a unit-variance shock of the same rank. Simulation and
// quadrature both work in scores, so t shocks need nothing of their own, and a salary can be correlated
// with either kind.
type Shocks struct {
	// For t shocks these hold the shock and its slope at evenly spaced scores, for cubic interpolation. They are
	// empty for normal shocks.
	values, slopes []float64
}

const (
	knotsPerScore = 16
	highestScore  = 8
)

// NewShocks gives Student's t shocks with nu degrees of freedom, or normal ones if nu is 0.
func NewShocks(nu float64) Shocks {
	var s Shocks
	if nu == 0 {
		return s
	}
	distribution := distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}
	for knot := range highestScore*knotsPerScore + 1 {
		score := float64(knot) / knotsPerScore
		// Inverting the two-sided tail keeps the digits that a quantile near 1 would lose.
		x := mathext.InvRegIncBeta(nu/2, 0.5, math.Erfc(score/math.Sqrt2))
		value := math.Sqrt((nu - 2) * (1 - x) / x)
		s.values = append(s.values, value)
		s.slopes = append(s.slopes, distuv.UnitNormal.Prob(score)/distribution.Prob(value)/knotsPerScore)
	}
	return s
}

// At is the shock for a score.
func (s Shocks) At(score float64) float64 {
	if s.values == nil {
		return score
	}
	position := min(math.Abs(score), highestScore-1e-9) * knotsPerScore
	knot := int(position)
	t, rise, left, right := position-float64(knot), s.values[knot+1]-s.values[knot], s.slopes[knot], s.slopes[knot+1]
	return math.Copysign(s.values[knot]+t*(left+t*(3*rise-2*left-right+t*(left+right-2*rise))), score)
}

// FromScores gives the shocks for mirrored scores: the scores themselves, or buffer filled with them.
func (s Shocks) FromScores(scores, buffer []float64) []float64 {
	if s.values == nil {
		return scores
	}
	for i := 1; i < len(scores); i += 2 {
		buffer[i] = s.At(scores[i])
		buffer[i-1] = -buffer[i]
	}
	return buffer[:len(scores)]
}

// meanAbsShock is E|z|.
func meanAbsShock(nu float64) float64 {
	if nu == 0 {
		return math.Sqrt(2 / math.Pi)
	}
	upper, _ := math.Lgamma((nu - 1) / 2)
	lower, _ := math.Lgamma(nu / 2)
	return math.Sqrt((nu-2)/math.Pi) * math.Exp(upper-lower)
}
