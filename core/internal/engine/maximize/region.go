package maximize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Region is the set of points with Low ≤ x ≤ High and Weights·x ≤ Limit. Weights may be nil. A weight that is not zero
// must be positive, and its coordinate must have a lower bound of zero.
type Region struct {
	Low, High []float64
	Weights   []float64
	Limit     float64
}

// Clamp moves x into the region.
func (r Region) Clamp(x []float64) {
	for i := range x {
		// Rounding can leave a step just short of the bound that it aimed at, so snap to the bound.
		if x[i] < r.Low[i]+1e-14 {
			x[i] = r.Low[i]
		} else if x[i] > r.High[i]-1e-14 {
			x[i] = r.High[i]
		}
	}
	if weightedSum := r.weightedSum(x); weightedSum > r.Limit {
		for i, weight := range r.Weights {
			if weight != 0 {
				x[i] *= r.Limit / weightedSum
			}
		}
	}
}

// OnBound reports whether coordinate i is at an end of its range.
func (r Region) OnBound(x []float64, i int) bool { return x[i] <= r.Low[i] || x[i] >= r.High[i] }

// OnLimit reports whether Weights·x has reached Limit.
func (r Region) OnLimit(x []float64) bool {
	return r.Weights != nil && r.weightedSum(x) > r.Limit-1e-10
}

func (r Region) weightedSum(x []float64) float64 {
	if r.Weights == nil {
		return 0
	}
	return floats.Dot(r.Weights, x)
}

// maxStep is the largest multiple of direction that can be added to x without leaving the region.
func (r Region) maxStep(x, direction []float64) float64 {
	length, _ := r.firstConstraint(x, direction, false)
	return length
}

// firstConstraint returns maxStep and the constraint that is met there: the index of a coordinate, or len(x) for the
// limit on the weighted sum.
func (r Region) firstConstraint(x, direction []float64, alongLimit bool) (length float64, hit int) {
	length, hit = math.Inf(1), -1
	for i, d := range direction {
		room := math.Inf(1)
		if d < 0 {
			room = (r.Low[i] - x[i]) / d
		} else if d > 0 {
			room = (r.High[i] - x[i]) / d
		}
		if room < length {
			length, hit = room, i
		}
	}
	if rate := r.weightedSum(direction); rate > 0 && !alongLimit {
		if room := (r.Limit - r.weightedSum(x)) / rate; room < length {
			length, hit = room, len(x)
		}
	}
	return max(length, 0), hit
}
