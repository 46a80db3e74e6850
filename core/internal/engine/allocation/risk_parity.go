package allocation

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
)

// ErrRisklessMix means that some mix of the assets, without short sales, has no variance, so no weights share it equally.
var ErrRisklessMix = errors.New("a mix of the assets has no risk")

// InverseVolatility weights each asset by the inverse of its standard deviation. Every variance must be above zero.
func InverseVolatility(c covariance.Matrix) []float64 {
	return normalize(floats.DivTo(make([]float64, len(c)), slices.Repeat([]float64{1}, len(c)), c.Deviations()))
}

func normalize(weights []float64) []float64 {
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// RiskParity returns the positive weights at which every asset has the same share of the variance. Every variance must be above
// zero.
//
// With correlations C, the minimum of ½·y′Cy − Σ ln y has y·(Cy) = 1 for every asset, so y over the standard deviations is in
// proportion to the weights. The function is self-concordant, so a damped Newton's method converges from any start (Spinu 2013).
func RiskParity(ctx context.Context, c covariance.Matrix) ([]float64, error) {
	const maxSteps = 500
	n, correlation := len(c), c.Correlation()
	y := slices.Repeat([]float64{1}, n)
	floats.Scale(math.Sqrt(float64(n)/max(correlation.Variance(y), 1e-6)), y)
	hessian, gradient, step := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	var cholesky mat.Cholesky
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, row := range correlation {
			copy(hessian.RawSymmetric().Data[i*n:], row)
			hessian.SetSym(i, i, 1+1/(y[i]*y[i]))
			gradient.SetVec(i, floats.Dot(row, y)-1/y[i])
		}
		if floats.Max(y) > 1e6 || !cholesky.Factorize(hessian) || cholesky.SolveVecTo(step, gradient) != nil {
			break
		}
		// Damping by the largest relative change keeps every y above zero.
		change := 0.0
		for i := range y {
			change = max(change, math.Abs(step.AtVec(i))/y[i])
		}
		floats.AddScaled(y, -1/(1+change), step.RawVector().Data)
		if change < 1e-7 { // Convergence is quadratic, so the step just taken leaves only rounding error.
			floats.Div(y, c.Deviations())
			return normalize(y), nil
		}
	}
	return nil, ErrRisklessMix
}
