package quadratic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// factor holds the Cholesky factor L of H + A′A over the free variables, and W = L⁻¹A′. Adding A′A changes no step that
// keeps Ax = 0, and makes the matrix positive definite whenever H curves along all such steps. Freeing or holding a variable
// updates both in quadratic time.
type factor struct {
	constraints int
	// variables lists the free variables, in the order of the rows of l and w.
	variables []int
	l, w      [][]float64
}

const (
	// flatPivot is the share of a diagonal entry below which a squared pivot counts as zero.
	flatPivot = 1e-12
	// smallestPivot stands in for a squared pivot of zero until the next variable is held.
	smallestPivot = 1e-15
)

// add appends a variable, given its row of H + A′A and its column of A. It reports whether the matrix is still nonsingular.
func (f *factor) add(variable int, row, column []float64) bool {
	last := len(f.l)
	diagonal := row[last]
	solveLower(f.l, row[:last])
	pivot := diagonal - floats.Dot(row[:last], row[:last])
	row[last] = math.Sqrt(max(pivot, smallestPivot))
	w := slices.Clone(column)
	for i, earlier := range f.w {
		floats.AddScaled(w, -row[i], earlier)
	}
	floats.Scale(1/row[last], w)
	f.variables, f.l, f.w = append(f.variables, variable), append(f.l, row), append(f.w, w)
	return pivot > flatPivot*diagonal
}

// remove deletes a variable's row of L, and makes L triangular again with Givens rotations.
func (f *factor) remove(place int) {
	f.variables, f.l = slices.Delete(f.variables, place, place+1), slices.Delete(f.l, place, place+1)
	type rotation struct{ cos, sin float64 }
	rotate := func(r rotation, a, b float64) (float64, float64) { return r.cos*a + r.sin*b, r.cos*b - r.sin*a }
	rotations := make([]rotation, 0, len(f.l)-place)
	for i := place; i < len(f.l); i++ {
		row := f.l[i]
		for k, r := range rotations {
			row[place+k], row[place+k+1] = rotate(r, row[place+k], row[place+k+1])
		}
		length := math.Hypot(row[i], row[i+1])
		r := rotation{cos: row[i] / length, sin: row[i+1] / length}
		row[i], f.l[i], rotations = length, row[:i+1], append(rotations, r)
		for c := range f.constraints {
			f.w[i][c], f.w[i+1][c] = rotate(r, f.w[i][c], f.w[i+1][c])
		}
	}
	f.w = f.w[:len(f.l)]
}

// solve returns the step d and the multipliers y for which H·d + gradient = A′y on the free variables, and A·d = 0.
func (f *factor) solve(gradient []float64) (direction, multipliers []float64) {
	u := make([]float64, len(f.variables))
	for place, j := range f.variables {
		u[place] = -gradient[j]
	}
	solveLower(f.l, u)
	schur := f.schurFactor()
	multipliers = make([]float64, f.constraints)
	// The second pass removes what rounding left of u in the range of W, so that the step keeps the constraints.
	for range 2 {
		correction := make([]float64, f.constraints)
		for place, w := range f.w {
			floats.AddScaled(correction, -u[place], w)
		}
		solveLower(schur, correction)
		solveUpper(schur, correction)
		for place, w := range f.w {
			u[place] += floats.Dot(w, correction)
		}
		floats.Add(multipliers, correction)
	}
	solveUpper(f.l, u)
	return f.spread(u, len(gradient)), multipliers
}

// schurFactor returns the Cholesky factor of W′W.
func (f *factor) schurFactor() [][]float64 {
	rows := make([][]float64, f.constraints)
	for c := range rows {
		row := make([]float64, c+1)
		for _, w := range f.w {
			floats.AddScaled(row, w[c], w[:c+1])
		}
		solveLower(rows[:c], row[:c])
		row[c] = math.Sqrt(max(row[c]-floats.Dot(row[:c], row[:c]), smallestPivot))
		rows[c] = row
	}
	return rows
}

// flatDirection returns the direction without curvature that the last variable opened. That variable's own entry is 1.
func (f *factor) flatDirection(size int) []float64 {
	last := len(f.l) - 1
	u := make([]float64, last+1)
	u[last] = f.l[last][last]
	solveUpper(f.l, u)
	return f.spread(u, size)
}

// spread turns a vector over the free variables into one over all of them.
func (f *factor) spread(values []float64, size int) []float64 {
	all := make([]float64, size)
	for place, j := range f.variables {
		all[j] = values[place]
	}
	return all
}

// solveLower replaces v by L⁻¹v.
func solveLower(l [][]float64, v []float64) {
	for i, row := range l {
		v[i] = (v[i] - floats.Dot(row[:i], v[:i])) / row[i]
	}
}

// solveUpper replaces v by L′⁻¹v.
func solveUpper(l [][]float64, v []float64) {
	for i, row := range slices.Backward(l) {
		v[i] /= row[i]
		floats.AddScaled(v[:i], -v[i], row[:i])
	}
}
