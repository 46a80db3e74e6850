package series

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// ChiSquared is a statistic that has a χ² law, with so many degrees of freedom, if its null holds.
type ChiSquared struct {
	Statistic float64
	Freedom   int
}

// Squares squares each value.
func Squares(values []float64) []float64 {
	return floats.MulTo(make([]float64, len(values)), values, values)
}

// Autocorrelations are those at lags 1 to lags. They are 0 for values that do not vary.
func Autocorrelations(values []float64, lags int) []float64 {
	centred := slices.Clone(values)
	floats.AddConst(-stat.Mean(values, nil), centred)
	total, correlations := floats.Dot(centred, centred), make([]float64, lags)
	for i := 0; i < lags && total > 0; i++ {
		correlations[i] = floats.Dot(centred[i+1:], centred[:len(centred)-i-1]) / total
	}
	return correlations
}

// LjungBox tests for autocorrelation in the residuals of a model that fitted so many lags.
func LjungBox(values []float64, lags, fitted int) ChiSquared {
	n, sum := float64(len(values)), 0.0
	for i, rho := range Autocorrelations(values, lags) {
		sum += rho * rho / (n - float64(i+1))
	}
	return ChiSquared{n * (n + 2) * sum, lags - fitted}
}

// ARCHLM is Engle's (1982) test for clustering: n·R² of the squares regressed on their own lags.
func ARCHLM(values []float64, lags int) ChiSquared {
	squares, n := Squares(values), len(values)-lags
	// Centring first keeps the cross-products from cancelling.
	floats.AddConst(-stat.Mean(squares, nil), squares)
	covariance := func(i, j int) float64 {
		a, b := squares[lags-i:][:n], squares[lags-j:][:n]
		return floats.Dot(a, b) - floats.Sum(a)*floats.Sum(b)/float64(n)
	}
	among, with := mat.NewSymDense(lags, nil), mat.NewVecDense(lags, nil)
	for i := range lags {
		with.SetVec(i, covariance(0, i+1))
		for j := range i + 1 {
			among.SetSym(i, j, covariance(i+1, j+1))
		}
	}
	var factor mat.Cholesky
	var slopes mat.VecDense
	if !(covariance(0, 0) > 0) || !factor.Factorize(among) || factor.SolveVecTo(&slopes, with) != nil {
		return ChiSquared{0, lags}
	}
	return ChiSquared{float64(n) * mat.Dot(&slopes, with) / covariance(0, 0), lags}
}

// JarqueBera tests for the normal law's skewness and kurtosis.
func JarqueBera(values []float64) ChiSquared {
	variance, third := stat.Moment(2, values, nil), stat.Moment(3, values, nil)
	if !(variance > 0) {
		return ChiSquared{0, 2}
	}
	excess := stat.Moment(4, values, nil)/(variance*variance) - 3
	return ChiSquared{float64(len(values)) / 6 * (third*third/(variance*variance*variance) + excess*excess/4), 2}
}
