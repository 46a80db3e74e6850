package garch

import (
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// fromPartials turns partial autocorrelations into the coefficients c of 1 − Σ c(i)·Lⁱ, with
// slopes[i][j] = ∂c(i)/∂partial(j). The polynomial is stationary exactly when every partial lies
// inside (−1, 1), which turns a curved region into a box (Barndorff-Nielsen and Schou, 1973).
func fromPartials(partials []float64) (c [MaxOrder]float64, slopes [MaxOrder][MaxOrder]float64) {
	for k, partial := range partials {
		before, slopesBefore := c, slopes
		for i := range k {
			c[i] -= partial * before[k-1-i]
			for j := range k {
				slopes[i][j] -= partial * slopesBefore[k-1-i][j]
			}
			slopes[i][k] = -before[k-1-i]
		}
		c[k], slopes[k][k] = partial, 1
	}
	return c, slopes
}

// toPartials is the inverse of fromPartials. It replaces c by the partial autocorrelations of the coefficients sign·c.
func toPartials(c []float64, sign float64) {
	for i := range c {
		c[i] *= sign
	}
	for k := len(c) - 1; k >= 0; k-- {
		partial := min(max(c[k], -maxRoot), maxRoot)
		var before [MaxOrder]float64
		copy(before[:], c)
		for i := range k {
			c[i] = (before[i] + partial*before[k-1-i]) / (1 - partial*partial)
		}
		c[k] = partial
	}
}

// inverseRoots are the reciprocals of the roots of 1 − sign·Σ c(i)·Lⁱ.
func inverseRoots(c []float64, sign float64) []complex128 {
	if len(c) == 0 {
		return nil
	}
	companion := mat.NewDense(len(c), len(c), nil)
	for i, value := range c {
		companion.Set(0, i, sign*value)
		if i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(companion, mat.EigenNone) {
		return nil
	}
	return eigen.Values(nil)
}

func largestModulus(roots []complex128) (largest float64) {
	for _, root := range roots {
		largest = max(largest, cmplx.Abs(root))
	}
	return largest
}
