// Package quadratic solves convex quadratic programs exactly, by a primal active-set method:
//
//	minimise ½·x′Hx + c′x   subject to   lower ≤ x ≤ upper   and   row.Lower ≤ row·x ≤ row.Upper for each row
//
// H need only be positive semidefinite. Each row gets a slack variable that equals its sum, so the constraints become
// Ax = 0 and bounds. A variable is either free or held, usually at a bound. The method minimises over the free variables,
// holds any that reaches a bound, and frees any whose reduced gradient (the gradient less A′ times the multipliers) points
// away from its bound. If freeing one opens a direction without curvature, it follows that direction to the next bound, so
// the equations that it solves are never singular. This is known as inertia control.
package quadratic

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ErrStalled means that rounding kept the method from finishing.
var ErrStalled = errors.New("the quadratic program is too close to singular to be solved")

// Row limits a weighted sum of the variables. Either limit may be infinite.
type Row struct {
	Coefficients []float64
	Lower, Upper float64
}

// Constraints are the bounds on each variable, and the limits on sums of them.
type Constraints struct {
	Lower, Upper []float64
	Rows         []Row
}

// Allow reports whether a point meets the constraints to within a tolerance.
func (c Constraints) Allow(x []float64, tolerance float64) bool {
	for j, value := range x {
		if value < c.Lower[j]-tolerance || value > c.Upper[j]+tolerance {
			return false
		}
	}
	return !slices.ContainsFunc(c.Rows, func(row Row) bool {
		sum := floats.Dot(row.Coefficients, x)
		return sum < row.Lower-tolerance || sum > row.Upper+tolerance
	})
}

// Problem is the quadratic term and the constraints of a program.
type Problem struct {
	Hessian [][]float64
	Constraints
}

// Minimize solves the program with the given linear term, which may be nil. The start must meet the constraints. If it is
// the solution of a similar program, only a few steps are needed.
func (p Problem) Minimize(ctx context.Context, linear, start []float64) ([]float64, error) {
	s := newSolver(p, linear, start)
	if err := s.minimize(ctx); err != nil {
		return nil, err
	}
	return s.point(), nil
}

// These tolerances apply after H has been scaled to a mean diagonal of 1.
const (
	gradientTolerance = 1e-12
	// negligibleShare is the share of a direction's largest entry below which an entry is rounding error.
	negligibleShare = 1e-10
	negligibleMove  = 1e-13
)

// solver is the state of the method. Its vectors hold the program's variables, and then a slack for each row.
type solver struct {
	Problem
	// scale multiplies the objective.
	scale                   float64
	linear, x, lower, upper []float64
	// columns has each variable's column of A.
	columns [][]float64
	isFree  []bool
	factor  factor
	// reduced is the reduced gradient, as of the last minimum over the free variables.
	reduced []float64
	// stalls counts the steps since the last one that made progress.
	stalls int
}

func newSolver(p Problem, linear, start []float64) *solver {
	n, m := len(start), len(p.Rows)
	s := &solver{
		Problem: p, scale: 1, linear: make([]float64, n+m), isFree: make([]bool, n+m), columns: make([][]float64, n+m),
		x: slices.Clone(start), lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper), factor: factor{constraints: m},
	}
	trace := 0.0
	for j := range n {
		trace += p.Hessian[j][j]
	}
	if trace > 0 {
		s.scale = float64(n) / trace
	}
	floats.ScaleTo(s.linear[:len(linear)], s.scale, linear)
	entries := make([]float64, (n+m)*m)
	for j := range s.columns {
		s.columns[j] = entries[j*m : (j+1)*m]
	}
	for i, row := range p.Rows {
		for j, coefficient := range row.Coefficients {
			s.columns[j][i] = coefficient
		}
		s.columns[n+i][i] = -1
		s.x = append(s.x, floats.Dot(row.Coefficients, start))
		s.lower, s.upper = append(s.lower, row.Lower), append(s.upper, row.Upper)
	}
	// Freeing the slacks gives the free columns of A full rank, which no later step takes away.
	for i := range m {
		s.free(n + i)
	}
	for j := range n {
		if s.x[j] > s.lower[j] && s.x[j] < s.upper[j] && !s.free(j) {
			s.hold(len(s.factor.variables) - 1)
		}
	}
	return s
}

func (s *solver) point() []float64 { return slices.Clone(s.x[:len(s.Hessian)]) }

func (s *solver) maxSteps() int { return 1000 + 200*len(s.x) }

// isCycling says when to choose variables by their index, which is slow but cannot cycle (Bland's rule).
func (s *solver) isCycling() bool { return s.stalls > 20+len(s.x) }

func (s *solver) minimize(ctx context.Context) error {
	for range s.maxSteps() {
		if err := ctx.Err(); err != nil {
			return err
		}
		direction, reduced := s.newtonStep(s.addHessianTimes(slices.Clone(s.linear), s.x))
		if length, blocker := s.longestStep(direction); length < 1 {
			s.moveToBound(direction, length, blocker)
			continue
		}
		s.move(direction, 1)
		s.reduced = reduced
		entering, steepest := -1, gradientTolerance
		for j, slope := range reduced {
			if math.Abs(slope) > steepest && s.canDescend(j, slope) {
				if entering, steepest = j, math.Abs(slope); s.isCycling() {
					break
				}
			}
		}
		if entering < 0 {
			return nil
		}
		if err := s.enter(entering, reduced[entering]); err != nil {
			return err
		}
	}
	return ErrStalled
}

// canDescend reports whether a held variable has room to move against a slope.
func (s *solver) canDescend(j int, slope float64) bool {
	return !s.isFree[j] && (slope < 0 && s.x[j] < s.upper[j] || slope > 0 && s.x[j] > s.lower[j])
}

// addHessianTimes adds the scaled H·v to sum, and returns sum.
func (s *solver) addHessianTimes(sum, v []float64) []float64 {
	for j, row := range s.Hessian {
		if v[j] != 0 {
			floats.AddScaled(sum[:len(row)], s.scale*v[j], row)
		}
	}
	return sum
}

// newtonStep returns the step to the minimum over the free variables, and the reduced gradient there. It overwrites the gradient.
func (s *solver) newtonStep(gradient []float64) (direction, reduced []float64) {
	direction, multipliers := s.factor.solve(gradient)
	if floats.Norm(direction, math.Inf(1)) < negligibleMove {
		clear(direction)
	}
	reduced = s.addHessianTimes(gradient, direction)
	for j, column := range s.columns {
		reduced[j] -= floats.Dot(column, multipliers)
	}
	return direction, reduced
}

// longestStep returns how far a direction can be followed, and the place among the free variables of the one that stops it.
func (s *solver) longestStep(direction []float64) (length float64, blocker int) {
	length, blocker = math.Inf(1), -1
	negligible := negligibleMove + negligibleShare*floats.Norm(direction, math.Inf(1))
	for place, j := range s.factor.variables {
		speed, room := math.Abs(direction[j]), s.upper[j]-s.x[j]
		if direction[j] < 0 {
			room = s.x[j] - s.lower[j]
		}
		if room < negligibleMove {
			room = 0
		}
		if speed <= negligible || math.IsInf(room, 1) {
			continue
		}
		if reach := room / speed; reach < length || reach == length && s.winsTie(direction, j, s.factor.variables[blocker]) {
			length, blocker = reach, place
		}
	}
	return length, blocker
}

// winsTie prefers the variable that moves faster, since holding it leaves the better-conditioned equations.
func (s *solver) winsTie(direction []float64, j, other int) bool {
	if s.isCycling() {
		return j < other
	}
	return math.Abs(direction[j]) > math.Abs(direction[other])
}

func (s *solver) move(direction []float64, length float64) {
	if s.stalls++; length*floats.Norm(direction, math.Inf(1)) > negligibleMove {
		s.stalls = 0
	}
	for _, j := range s.factor.variables {
		s.x[j] = min(max(s.x[j]+length*direction[j], s.lower[j]), s.upper[j])
	}
}

func (s *solver) moveToBound(direction []float64, length float64, blocker int) {
	s.move(direction, length)
	j := s.factor.variables[blocker]
	if s.x[j] = s.upper[j]; direction[j] < 0 {
		s.x[j] = s.lower[j]
	}
	s.hold(blocker)
}

// enter frees a variable that should move against a slope. If nothing curves that way, it goes straight to the next bound.
func (s *solver) enter(j int, slope float64) error {
	if s.free(j) {
		return nil
	}
	direction := s.factor.flatDirection(len(s.x))
	floats.Scale(-math.Copysign(1, slope), direction)
	length, blocker := s.longestStep(direction)
	if blocker < 0 {
		return ErrStalled
	}
	s.moveToBound(direction, length, blocker)
	return nil
}

// free frees a variable, and reports whether the objective still curves in every free direction.
func (s *solver) free(j int) bool {
	entries := make([]float64, 0, len(s.factor.variables)+1)
	add := func(i int) {
		entry := floats.Dot(s.columns[i], s.columns[j])
		if n := len(s.Hessian); i < n && j < n {
			entry += s.scale * s.Hessian[j][i]
		}
		entries = append(entries, entry)
	}
	for _, i := range s.factor.variables {
		add(i)
	}
	add(j)
	s.isFree[j] = true
	return s.factor.add(j, entries, s.columns[j])
}

func (s *solver) hold(place int) {
	s.isFree[s.factor.variables[place]] = false
	s.factor.remove(place)
}
