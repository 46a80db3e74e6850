// Package simplex solves linear programs with bounded variables by the revised simplex method:
//
//	minimise cost′x   subject to   A·x = b   and   0 ≤ x ≤ upper
//
// gonum's lp.Simplex has no upper bounds and returns no multipliers, and a portfolio's CVaR needs both.
package simplex

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrStalled means that the program is unbounded, or that rounding kept the method from finishing.
var ErrStalled = errors.New("the linear program is too close to singular to be solved")

// Variable is one column of A, with its cost and its upper bound, which may be infinite.
type Variable struct {
	Column      []float64
	Cost, Upper float64
	// Value is the variable's value at the start, and after Minimize at the minimum.
	Value float64
}

const (
	costTolerance  = 1e-10
	pivotTolerance = 1e-9
)

type solver struct {
	variables []Variable
	basis     []int
	isBasic   []bool
	// inverse is the inverse of the basic variables' columns.
	inverse *mat.Dense
	// stalls counts the steps since the last one that made progress.
	stalls int
}

// Minimize moves the variables to the minimum, and returns the multiplier of each row. Their values at the start define b. The
// basis lists variables with independent columns, one for each row, and all the others must start at a bound.
func Minimize(ctx context.Context, variables []Variable, basis []int) (multipliers []float64, err error) {
	rows := len(basis)
	s := &solver{variables: variables, basis: basis, isBasic: make([]bool, len(variables)), inverse: mat.NewDense(rows, rows, nil)}
	for _, j := range basis {
		s.isBasic[j] = true
	}
	multipliers = make([]float64, rows)
	for step := range 1000 + 100*len(variables) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// Updates gather rounding error, so the inverse is computed afresh now and then.
		if step%(100+rows) == 0 && !s.invert() {
			break
		}
		clear(multipliers)
		for i, j := range basis {
			floats.AddScaled(multipliers, variables[j].Cost, s.inverse.RawRowView(i))
		}
		entering, sign := s.chooseEntering(multipliers)
		if entering < 0 {
			return multipliers, nil
		}
		if !s.advance(entering, sign) {
			break
		}
	}
	return nil, ErrStalled
}

func (s *solver) invert() bool {
	for i, j := range s.basis {
		s.inverse.SetCol(i, s.variables[j].Column)
	}
	return s.inverse.Inverse(s.inverse) == nil
}

// isCycling says when to choose variables by their index, which is slow but cannot cycle (Bland's rule).
func (s *solver) isCycling() bool { return s.stalls > 50+2*len(s.basis) }

// chooseEntering returns the variable that lowers the cost fastest, or −1 at the minimum, and the sign of its move.
func (s *solver) chooseEntering(multipliers []float64) (entering int, sign float64) {
	entering = -1
	steepest := costTolerance
	for j, v := range s.variables {
		if s.isBasic[j] {
			continue
		}
		slope := v.Cost - floats.Dot(multipliers, v.Column)
		if math.Abs(slope) > steepest && (slope < 0 && v.Value < v.Upper || slope > 0 && v.Value > 0) {
			if entering, sign, steepest = j, -math.Copysign(1, slope), math.Abs(slope); s.isCycling() {
				break
			}
		}
	}
	return entering, sign
}

// advance moves a variable until it or a basic variable reaches a bound. It reports false if none ever does.
func (s *solver) advance(entering int, sign float64) bool {
	moving, rates := &s.variables[entering], make([]float64, len(s.basis))
	length, leaving := moving.Upper, -1
	for i, j := range s.basis {
		rates[i] = floats.Dot(s.inverse.RawRowView(i), moving.Column)
		room := s.variables[j].Value
		if sign*rates[i] < 0 {
			room = s.variables[j].Upper - room
		}
		if math.Abs(rates[i]) <= pivotTolerance {
			continue
		}
		reach := max(room, 0) / math.Abs(rates[i])
		if reach < length || reach == length && leaving >= 0 && s.winsTie(rates, i, leaving) {
			length, leaving = reach, i
		}
	}
	if math.IsInf(length, 1) {
		return false
	}
	if s.stalls++; length > 1e-13 {
		s.stalls = 0
	}
	moving.Value += sign * length
	for i, j := range s.basis {
		s.variables[j].Value -= sign * length * rates[i]
	}
	if leaving >= 0 {
		left := &s.variables[s.basis[leaving]]
		if left.Value = 0; sign*rates[leaving] < 0 {
			left.Value = left.Upper
		}
		s.pivot(entering, leaving, rates)
	}
	return true
}

func (s *solver) winsTie(rates []float64, row, other int) bool {
	if s.isCycling() {
		return s.basis[row] < s.basis[other]
	}
	return math.Abs(rates[row]) > math.Abs(rates[other])
}

func (s *solver) pivot(entering, leaving int, rates []float64) {
	s.isBasic[s.basis[leaving]], s.isBasic[entering], s.basis[leaving] = false, true, entering
	pivotRow := s.inverse.RawRowView(leaving)
	floats.Scale(1/rates[leaving], pivotRow)
	for i, rate := range rates {
		if i != leaving && rate != 0 {
			floats.AddScaled(s.inverse.RawRowView(i), -rate, pivotRow)
		}
	}
}
