package bellman

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// scale spaces knots about evenly in the logarithm of a positive number, and finds a number's place among
// them without calling math.Log: a float's bits, read as an integer, are a piecewise linear logarithm.
type scale vector.Scale

// droppedBits leaves a count of steps that a float64 holds exactly.
const droppedBits = 12

func newScale(low, high float64, cells int) scale {
	s := scale{Origin: math.Float64bits(low), PerStep: 1}
	s.PerStep = float64(cells) / s.position(high)
	return s
}

func (s scale) position(x float64) float64 {
	return float64(int64((math.Float64bits(x)-s.Origin)>>droppedBits)) * s.PerStep
}

func (s scale) knot(i int) float64 {
	return math.Float64frombits(s.Origin + uint64(float64(i)/s.PerStep)<<droppedBits)
}

// span is the funds that one period's grid covers, 0 to top. Knots are evenly spaced in the logarithm of
// (fund + below) / (top + above − fund), so a small below or above crowds them at that end.
type span struct{ top, below, above float64 }

func (s span) ratio(fund float64) float64 { return (fund + s.below) / (s.top + s.above - fund) }

func (s span) width() float64 { return math.Log(s.ratio(s.top) / s.ratio(0)) }

// fundAxis is one period's knots of fund.
type fundAxis struct {
	span
	scale
	knots []float64
}

func newFundAxis(s span, size int) fundAxis {
	axis := fundAxis{s, newScale(s.ratio(0), s.ratio(s.top), size-1), make([]float64, size)}
	for i := 1; i < size-1; i++ {
		ratio := axis.knot(i)
		axis.knots[i] = (ratio*(s.top+s.above) - s.below) / (1 + ratio)
	}
	axis.knots[size-1] = s.top
	return axis
}

// cell is the knot at or below a fund that is not negative.
func (a *fundAxis) cell(fund float64) int {
	if fund < a.top {
		return int(a.position(a.ratio(fund)))
	}
	return len(a.knots) - 1
}

// varianceAxis is the knots of variance, the same in every period. Constant variance has one.
type varianceAxis struct {
	scale
	knots []float64
}

func newVarianceAxis(m market.Model, perLog float64) varianceAxis {
	longRun := m.LongRun()
	if m.Kind == market.Constant {
		return varianceAxis{knots: []float64{longRun}}
	}
	low, high := min(m.Omega/(1-m.Beta), longRun/1.5), 40*longRun
	if m.Kind == market.EGARCH {
		spread := math.Sqrt((m.Alpha*m.Alpha*(1-2/math.Pi) + m.Gamma*m.Gamma) / (1 - m.Beta*m.Beta))
		reach := 6 * spread
		if m.Nu > 0 {
			reach *= 1 + 8/m.Nu
		}
		low = longRun * math.Exp(-min(max(3.5*spread, 1), 10))
		high = longRun * min(math.Exp(max(reach, 2)), market.VarianceCap)
	}
	low, high = min(low, m.Start), max(high, 2*m.Start)
	cells := max(3, int(math.Ceil(min(math.Log(high/low), 20)*perLog)))
	axis := varianceAxis{scale: newScale(low, high, cells)}
	for i := range cells + 1 {
		axis.knots = append(axis.knots, axis.knot(i))
	}
	return axis
}

// blend interpolates between the knots of variance: the shares of four neighbours, from first on.
type blend struct {
	first  int
	shares [4]float64
}

// blend is cubic in the logarithm of variance, and flat beyond the ends.
func (a *varianceAxis) blend(variance float64) blend {
	if len(a.knots) == 1 {
		return blend{shares: [4]float64{1}}
	}
	variance = min(max(variance, a.knots[0]), a.knots[len(a.knots)-1])
	b := blend{first: min(max(int(a.position(variance))-1, 0), len(a.knots)-4)}
	var offsets [4]float64
	for i := range offsets {
		offsets[i] = math.Log(a.knots[b.first+i] / variance)
	}
	for i, own := range offsets {
		b.shares[i] = 1
		for j, other := range offsets {
			if j != i {
				b.shares[i] *= other / (other - own)
			}
		}
	}
	return b
}
