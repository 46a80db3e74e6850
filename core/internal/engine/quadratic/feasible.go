package quadratic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Conflict lists limits that cannot all be met: the variables and the rows whose lower or upper limits take part.
type Conflict struct{ Lower, Upper, RowLower, RowUpper []int }

// feasibilityTolerance is how far a row may miss its limits through rounding.
const feasibilityTolerance = 1e-9

// Feasible returns a point that meets the constraints, or else the limits that conflict. No lower limit may be above its own
// upper one.
//
// It gives each row an extra variable that makes up any shortfall, and minimises their squares. If shortfalls remain, they are
// the multipliers of a sum of the rows that no point within the bounds can meet (Farkas's lemma).
func (c Constraints) Feasible(ctx context.Context) ([]float64, *Conflict, error) {
	n, m := len(c.Lower), len(c.Rows)
	relaxed := Problem{Hessian: diagonal(append(make([]float64, n), slices.Repeat([]float64{1}, m)...))}
	relaxed.Lower = slices.Concat(c.Lower, slices.Repeat([]float64{math.Inf(-1)}, m))
	relaxed.Upper = slices.Concat(c.Upper, slices.Repeat([]float64{math.Inf(1)}, m))
	start := make([]float64, n+m)
	for j := range n {
		start[j] = min(max(0, c.Lower[j]), c.Upper[j])
	}
	for i, row := range c.Rows {
		sum := floats.Dot(row.Coefficients, start[:n])
		start[n+i] = min(max(sum, row.Lower), row.Upper) - sum
		row.Coefficients = slices.Concat(row.Coefficients, make([]float64, m))
		row.Coefficients[n+i] = 1
		relaxed.Rows = append(relaxed.Rows, row)
	}
	x, err := relaxed.Minimize(ctx, nil, start)
	if err != nil {
		return nil, nil, err
	}
	shortfalls := x[n:]
	largest := floats.Norm(shortfalls, math.Inf(1))
	if largest <= feasibilityTolerance {
		return x[:n], nil, nil
	}
	pressures := make([]float64, n)
	for i, row := range c.Rows {
		floats.AddScaled(pressures, shortfalls[i], row.Coefficients)
	}
	conflict := &Conflict{}
	conflict.RowLower, conflict.RowUpper = splitBySign(shortfalls, 1e-6*largest)
	conflict.Upper, conflict.Lower = splitBySign(pressures, 1e-6*largest)
	return nil, conflict, nil
}

func splitBySign(values []float64, tolerance float64) (positive, negative []int) {
	for i, value := range values {
		if value > tolerance {
			positive = append(positive, i)
		} else if value < -tolerance {
			negative = append(negative, i)
		}
	}
	return positive, negative
}

// Nearest returns the point that meets the constraints and is nearest to a target in least squares. The start must meet them.
func (c Constraints) Nearest(ctx context.Context, target, start []float64) ([]float64, error) {
	problem := Problem{Hessian: diagonal(slices.Repeat([]float64{1}, len(target))), Constraints: c}
	return problem.Minimize(ctx, floats.ScaleTo(make([]float64, len(target)), -1, target), start)
}

func diagonal(entries []float64) [][]float64 {
	matrix := make([][]float64, len(entries))
	for i, entry := range entries {
		matrix[i] = make([]float64, len(entries))
		matrix[i][i] = entry
	}
	return matrix
}
