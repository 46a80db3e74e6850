package series

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// ChiSquared is a test statistic. Under its null hypothesis it has a χ² distribution with Freedom degrees of freedom.
type ChiSquared struct {
	Statistic float64
	Freedom   int
}

// Squares squares each value.
func Squares(values []float64) []float64 {
	return floats.MulTo(make([]float64, len(values)), values, values)
}

// Autocorrelations returns the autocorrelations at lags 1 to lags. They are 0 if the values do not vary.
func Autocorrelations(values []float64, lags int) []float64 {
	centred := slices.Clone(values)
	floats.AddConst(-stat.Mean(values, nil), centred)
	total, correlations := floats.Dot(centred, centred), make([]float64, lags)
	for i := 0; i < lags && total > 0; i++ {
		correlations[i] = floats.Dot(centred[i+1:], centred[:len(centred)-i-1]) / total
	}
	return correlations
}

// LjungBox is the Ljung–Box test for autocorrelation: n(n + 2) Σ ρ(k)² / (n − k). If the values are residuals, fitted
// is the number of ARMA terms in their model.
func LjungBox(values []float64, lags, fitted int) ChiSquared {
	n, sum := float64(len(values)), 0.0
	for i, rho := range Autocorrelations(values, lags) {
		sum += rho * rho / (n - float64(i+1))
	}
	return ChiSquared{Statistic: n * (n + 2) * sum, Freedom: lags - fitted}
}

// ARCHLM is Engle's (1982) test for volatility clustering: n·R² from regressing the squared values on their own lags.
func ARCHLM(values []float64, lags int) ChiSquared {
	squares, n := Squares(values), len(values)-lags
	// Subtracting the mean first avoids a loss of precision in the covariances.
	floats.AddConst(-stat.Mean(squares, nil), squares)
	covariance := func(i, j int) float64 {
		a, b := squares[lags-i:][:n], squares[lags-j:][:n]
		return floats.Dot(a, b) - floats.Sum(a)*floats.Sum(b)/float64(n)
	}
	lagCovariances, crossCovariances := mat.NewSymDense(lags, nil), mat.NewVecDense(lags, nil)
	for i := range lags {
		crossCovariances.SetVec(i, covariance(0, i+1))
		for j := range i + 1 {
			lagCovariances.SetSym(i, j, covariance(i+1, j+1))
		}
	}
	var factor mat.Cholesky
	var slopes mat.VecDense
	if !(covariance(0, 0) > 0) || !factor.Factorize(lagCovariances) || factor.SolveVecTo(&slopes, crossCovariances) != nil {
		return ChiSquared{Statistic: 0, Freedom: lags}
	}
	return ChiSquared{Statistic: float64(n) * mat.Dot(&slopes, crossCovariances) / covariance(0, 0), Freedom: lags}
}

// JarqueBera is the Jarque–Bera test of whether skewness and kurtosis are those of a normal distribution.
func JarqueBera(values []float64) ChiSquared {
	variance, third := stat.Moment(2, values, nil), stat.Moment(3, values, nil)
	if !(variance > 0) {
		return ChiSquared{Statistic: 0, Freedom: 2}
	}
	excess := stat.Moment(4, values, nil)/(variance*variance) - 3
	return ChiSquared{Statistic: float64(len(values)) / 6 * (third*third/(variance*variance*variance) + excess*excess/4), Freedom: 2}
}
