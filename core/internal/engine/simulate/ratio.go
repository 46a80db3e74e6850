package simulate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Ratio estimates the ratio of two means over the same paths, such as a chance among only some of them.
type Ratio struct {
	Numerator, Denominator Average
	// sum averages the two added together, from which their covariance follows.
	sum Average
}

// Add takes both values for each path of a block.
func (r *Ratio) Add(numerators, denominators []float64) {
	r.Numerator.Add(numerators)
	r.Denominator.Add(denominators)
	r.sum.Add(floats.AddTo(make([]float64, len(numerators)), numerators, denominators))
}

// Merge adds another ratio's paths.
func (r *Ratio) Merge(other Ratio) {
	r.Numerator.Merge(other.Numerator)
	r.Denominator.Merge(other.Denominator)
	r.sum.Merge(other.sum)
}

// Estimate gives the ratio, with a standard error from the delta method. It is nil if the denominator is zero.
func (r *Ratio) Estimate() *Estimate {
	if r.Denominator.Mean() == 0 {
		return nil
	}
	ratio, top, bottom, both := r.Numerator.Mean()/r.Denominator.Mean(), r.Numerator.Error(), r.Denominator.Error(), r.sum.Error()
	covariance := (both*both - top*top - bottom*bottom) / 2
	variance := top*top - 2*ratio*covariance + ratio*ratio*bottom*bottom
	if variance <= 1e-9*top*top {
		variance = 0 // all that is left is rounding
	}
	return &Estimate{Value: ratio, Error: math.Sqrt(variance) / r.Denominator.Mean()}
}

// Estimate is the mean with its standard error.
func (a Average) Estimate() Estimate { return Estimate{Value: a.Mean(), Error: a.Error()} }
