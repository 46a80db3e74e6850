// Package covariance estimates the covariance of assets' returns over one period. Returns are given as one slice for each asset,
// all of the same length, which is at least 2.
package covariance

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
)

// Matrix is a symmetric matrix, by rows.
type Matrix [][]float64

func newMatrix(rows, columns int) Matrix {
	m, entries := make(Matrix, rows), make([]float64, rows*columns)
	for i := range m {
		m[i] = entries[i*columns : (i+1)*columns]
	}
	return m
}

// Deviations returns each asset's standard deviation.
func (m Matrix) Deviations() []float64 {
	deviations := make([]float64, len(m))
	for i := range m {
		deviations[i] = math.Sqrt(m[i][i])
	}
	return deviations
}

// Correlation returns the correlations. An asset that does not vary is uncorrelated with the others.
func (m Matrix) Correlation() Matrix {
	correlation, deviations := newMatrix(len(m), len(m)), m.Deviations()
	for i, row := range m {
		for j, entry := range row {
			if product := deviations[i] * deviations[j]; product > 0 {
				correlation[i][j] = min(max(entry/product, -1), 1)
			}
		}
		correlation[i][i] = 1
	}
	return correlation
}

// FromCorrelation returns the covariance that has the given correlations and standard deviations.
func FromCorrelation(correlation Matrix, deviations []float64) Matrix {
	m := newMatrix(len(correlation), len(correlation))
	for i, row := range correlation {
		for j, entry := range row {
			m[i][j] = entry * (deviations[i] * deviations[j])
		}
	}
	return m
}

// Variance returns the variance of a portfolio.
func (m Matrix) Variance(weights []float64) float64 {
	return max(floats.Sum(m.Contributions(weights)), 0)
}

// Contributions returns each asset's part of a portfolio's variance: its weight times its covariance with the portfolio.
func (m Matrix) Contributions(weights []float64) []float64 {
	parts := make([]float64, len(m))
	for i, weight := range weights {
		if weight != 0 {
			parts[i] = weight * floats.Dot(m[i], weights)
		}
	}
	return parts
}

// IsConstant reports whether returns differ only by rounding, as those of a price that grows at a fixed rate do.
func IsConstant(returns []float64) bool {
	return !slices.ContainsFunc(returns, func(value float64) bool { return math.Abs(value-returns[0]) > 1e-14 })
}

// centredReturns holds each asset's returns less their mean.
type centredReturns struct {
	rows    [][]float64
	entries []float64
}

// spareCentred saves a walk from allocating a copy of its window at every rebalancing.
var spareCentred = sync.Pool{New: func() any { return new(centredReturns) }}

// centre subtracts each asset's mean. A constant asset becomes exactly zero. The result is valid until release is called.
func centre(returns [][]float64) (centred [][]float64, release func()) {
	c, periods := spareCentred.Get().(*centredReturns), len(returns[0])
	c.rows, c.entries = c.rows[:0], slices.Grow(c.entries[:0], len(returns)*periods)
	for i, values := range returns {
		row := c.entries[i*periods : (i+1)*periods]
		if c.rows = append(c.rows, row); IsConstant(values) {
			clear(row)
			continue
		}
		copy(row, values)
		floats.AddConst(-stat.Mean(values, nil), row)
	}
	return c.rows, func() { spareCentred.Put(c) }
}

func crossProducts(centred [][]float64, divisor float64) Matrix {
	m := newMatrix(len(centred), len(centred))
	for i, values := range centred {
		for j, others := range centred[:i+1] {
			m[i][j] = floats.Dot(values, others) / divisor
			m[j][i] = m[i][j]
		}
	}
	return m
}

// Sample returns the sample covariance, which divides by n − 1.
func Sample(returns [][]float64) Matrix {
	centred, release := centre(returns)
	defer release()
	return crossProducts(centred, float64(len(returns[0])-1))
}

// LedoitWolf returns the estimate of Ledoit and Wolf (2004). It shrinks the covariance S, divided by n, toward its mean variance
// times the identity. The shrinkage is S's estimated squared error over its squared distance from that target, and at most 1.
func LedoitWolf(returns [][]float64) (m Matrix, shrinkage float64) {
	centred, release := centre(returns)
	defer release()
	periods := float64(len(returns[0]))
	m = crossProducts(centred, periods)
	squaredLengths := make([]float64, len(returns[0]))
	var meanVariance, squaredNorm float64
	for i, values := range centred {
		for t, value := range values {
			squaredLengths[t] += value * value
		}
		meanVariance += m[i][i] / float64(len(m))
		squaredNorm += floats.Dot(m[i], m[i])
	}
	squaredError := (floats.Dot(squaredLengths, squaredLengths)/periods - squaredNorm) / periods
	if distance := squaredNorm - float64(len(m))*meanVariance*meanVariance; distance > 0 {
		shrinkage = min(max(squaredError/distance, 0), 1)
	}
	for i, row := range m {
		floats.Scale(1-shrinkage, row)
		row[i] += shrinkage * meanVariance
	}
	return m, shrinkage
}

// FitError means that no GJR model could be fitted to an asset.
type FitError struct{ Asset int }

func (e *FitError) Error() string { return fmt.Sprintf("no GJR model fits asset %d", e.Asset) }

// GARCH forecasts the next period's covariance. Each variance is from the asset's own GJR(1, 1) model, and the correlations are
// Ledoit and Wolf's estimate from the standardised residuals. It also lists the assets whose fits did not converge.
func GARCH(ctx context.Context, returns [][]float64) (m Matrix, unconverged []int, err error) {
	shocks, deviations := newMatrix(len(returns), len(returns[0])), make([]float64, len(returns))
	doubtful := make([]bool, len(returns))
	err = parallel.Each(ctx, len(returns), nil, func(_, i int) error {
		if IsConstant(returns[i]) {
			return nil
		}
		fitted, err := garch.Fit(ctx, returns[i], garch.Spec{Kind: garch.GJR, ShockLags: 1, VarianceLags: 1})
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			return &FitError{Asset: i}
		}
		residuals, variances := fitted.Model.Filter(returns[i])
		if variances == nil {
			return &FitError{Asset: i}
		}
		for t, residual := range residuals {
			shocks[i][t] = residual / math.Sqrt(variances[t])
		}
		deviations[i], doubtful[i] = math.Sqrt(fitted.NextVariance), !fitted.Converged
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	for i := range doubtful {
		if doubtful[i] {
			unconverged = append(unconverged, i)
		}
	}
	shrunk, _ := LedoitWolf(shocks)
	return FromCorrelation(shrunk.Correlation(), deviations), unconverged, nil
}
