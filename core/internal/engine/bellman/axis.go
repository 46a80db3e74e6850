package bellman

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// logScale spaces knots about evenly in the logarithm of a positive number. It locates a number among the knots without
// calling math.Log, because the bits of a float, read as an integer, are a piecewise linear logarithm.
type logScale vector.Scale

// droppedBits is how many low bits are discarded so that the remaining integer converts to a float64 exactly.
const droppedBits = 12

func newScale(low, high float64, cells int) logScale {
	s := logScale{Origin: math.Float64bits(low), PerStep: 1}
	s.PerStep = float64(cells) / s.position(high)
	return s
}

// position returns where x lies on the scale, in cells from the first knot.
func (s logScale) position(x float64) float64 {
	return float64(int64((math.Float64bits(x)-s.Origin)>>droppedBits)) * s.PerStep
}

// knot returns the number at knot i. It is the inverse of position.
func (s logScale) knot(i int) float64 {
	return math.Float64frombits(s.Origin + uint64(float64(i)/s.PerStep)<<droppedBits)
}

// fundRange is the range of funds, from 0 to top, that one period's grid covers. Knots are evenly spaced in the
// logarithm of (fund + lowOffset) / (top + highOffset − fund), so a small offset puts more knots near that end.
type fundRange struct{ top, lowOffset, highOffset float64 }

func (s fundRange) ratio(fund float64) float64 {
	return (fund + s.lowOffset) / (s.top + s.highOffset - fund)
}

// width is the length of the range on that logarithmic scale.
func (s fundRange) width() float64 { return math.Log(s.ratio(s.top) / s.ratio(0)) }

// fundAxis holds the fund knots of one period.
type fundAxis struct {
	fundRange
	logScale
	knots []float64
}

func newFundAxis(s fundRange, count int) fundAxis {
	axis := fundAxis{fundRange: s, logScale: newScale(s.ratio(0), s.ratio(s.top), count-1), knots: make([]float64, count)}
	for i := 1; i < count-1; i++ {
		ratio := axis.knot(i)
		axis.knots[i] = (ratio*(s.top+s.highOffset) - s.lowOffset) / (1 + ratio)
	}
	axis.knots[count-1] = s.top
	return axis
}

// cell returns the index of the knot at or below fund, which must not be negative.
func (a *fundAxis) cell(fund float64) int {
	if fund < a.top {
		return int(a.position(a.ratio(fund)))
	}
	return len(a.knots) - 1
}

// varianceAxis holds the variance knots, which are the same in every period. A constant variance has one knot.
type varianceAxis struct {
	logScale
	knots []float64
}

// newVarianceAxis covers the variances that the model is likely to reach, with knotsPerLog knots for each unit of
// ln(variance).
func newVarianceAxis(m market.Model, knotsPerLog float64) varianceAxis {
	longRun := m.LongRun()
	if m.Kind == market.Constant {
		return varianceAxis{knots: []float64{longRun}}
	}
	low, high := min(m.Omega/(1-m.Beta), longRun/1.5), 40*longRun
	if m.Kind == market.EGARCH {
		spread := math.Sqrt((m.Alpha*m.Alpha*(1-2/math.Pi) + m.Gamma*m.Gamma) / (1 - m.Beta*m.Beta))
		logRange := 6 * spread
		if m.Nu > 0 {
			logRange *= 1 + 8/m.Nu
		}
		low = longRun * math.Exp(-min(max(3.5*spread, 1), 10))
		high = longRun * min(math.Exp(max(logRange, 2)), market.VarianceCap)
	}
	low, high = min(low, m.Start), max(high, 2*m.Start)
	cells := max(3, int(math.Ceil(min(math.Log(high/low), 20)*knotsPerLog)))
	axis := varianceAxis{logScale: newScale(low, high, cells)}
	for i := range cells + 1 {
		axis.knots = append(axis.knots, axis.knot(i))
	}
	return axis
}

// varianceWeights interpolates between variance knots. It holds the shares of four consecutive knots, starting at index
// first.
type varianceWeights struct {
	first  int
	shares [4]float64
}

// weightsAt returns the weights of cubic (Lagrange) interpolation in the logarithm of the variance. A variance outside
// the axis is treated as the nearest end.
func (a *varianceAxis) weightsAt(variance float64) varianceWeights {
	if len(a.knots) == 1 {
		return varianceWeights{shares: [4]float64{1}}
	}
	variance = min(max(variance, a.knots[0]), a.knots[len(a.knots)-1])
	w := varianceWeights{first: min(max(int(a.position(variance))-1, 0), len(a.knots)-4)}
	var offsets [4]float64
	for i := range offsets {
		offsets[i] = math.Log(a.knots[w.first+i] / variance)
	}
	for i, own := range offsets {
		w.shares[i] = 1
		for j, other := range offsets {
			if j != i {
				w.shares[i] *= other / (other - own)
			}
		}
	}
	return w
}
