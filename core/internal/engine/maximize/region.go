package maximize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Region is the box Low ≤ x ≤ High, cut by Weights·x ≤ Limit. Weights may be nil; a coordinate with
// a weight has a positive one, and a lower bound of zero.
type Region struct {
	Low, High []float64
	Weights   []float64
	Limit     float64
}

// Clamp moves x into the region.
func (r Region) Clamp(x []float64) {
	for i := range x {
		// Rounding leaves a step that was aimed at a bound just short of it.
		if x[i] < r.Low[i]+1e-14 {
			x[i] = r.Low[i]
		} else if x[i] > r.High[i]-1e-14 {
			x[i] = r.High[i]
		}
	}
	if used := r.used(x); used > r.Limit {
		for i, weight := range r.Weights {
			if weight != 0 {
				x[i] *= r.Limit / used
			}
		}
	}
}

// OnBound reports whether coordinate i is at an end of its range.
func (r Region) OnBound(x []float64, i int) bool { return x[i] <= r.Low[i] || x[i] >= r.High[i] }

// OnLimit reports whether x is on the cut.
func (r Region) OnLimit(x []float64) bool { return r.Weights != nil && r.used(x) > r.Limit-1e-10 }

func (r Region) used(x []float64) float64 {
	if r.Weights == nil {
		return 0
	}
	return floats.Dot(r.Weights, x)
}

// reach is how many times direction can be added to x inside the region.
func (r Region) reach(x, direction []float64) float64 {
	length, _ := r.firstHit(x, direction, false)
	return length
}

// firstHit is reach, and what ends it: a coordinate, or len(x) for the cut.
func (r Region) firstHit(x, direction []float64, alongCut bool) (length float64, hit int) {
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
	if rate := r.used(direction); rate > 0 && !alongCut {
		if room := (r.Limit - r.used(x)) / rate; room < length {
			length, hit = room, len(x)
		}
	}
	return max(length, 0), hit
}
