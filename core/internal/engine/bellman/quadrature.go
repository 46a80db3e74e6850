package bellman

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// node is one outcome of a period.
type node struct {
	mass, shock float64
	// salary is the salary's unexpected growth.
	salary float64
}

// nodes integrates over equity's shock and, if it is risky, the salary's.
func nodes(perSide int, nu float64, salary market.Salary) []node {
	// Three Gauss-Hermite points are plenty for the salary: the value is nearly linear in it.
	own := []point{{0, 1}}
	if salary.Volatility > 0 && math.Abs(salary.Correlation) < 1 {
		own = []point{{-math.Sqrt(3), 1.0 / 6}, {0, 2.0 / 3}, {math.Sqrt(3), 1.0 / 6}}
	}
	shocks := market.NewShocks(nu)
	var all []node
	for _, half := range halfNormalRule(perSide) {
		for _, score := range []float64{-half.at, half.at} {
			for _, other := range own {
				all = append(all, node{half.mass * other.mass, shocks.At(score), salary.Growth(score, other.at)})
			}
		}
	}
	return all
}

type point struct{ at, mass float64 }

var halfNormalRules sync.Map

// halfNormalRule is the Gaussian rule for the normal density on the positive half-line. GJR and EGARCH have
// a kink at zero, which a rule over the whole line would integrate badly. The recurrence of the orthogonal
// polynomials comes from Stieltjes's procedure, and the points from its eigenvalues (Golub and Welsch).
func halfNormalRule(n int) []point {
	if rule, ok := halfNormalRules.Load(n); ok {
		return rule.([]point)
	}
	const fine, reach = 200, 16
	x, w := make([]float64, fine), make([]float64, fine)
	quad.Legendre{}.FixedLocations(x, w, 0, reach)
	previous, current := make([]float64, fine), make([]float64, fine)
	for i := range x {
		current[i] = math.Sqrt(2 * w[i] * math.Exp(-x[i]*x[i]/2) / math.Sqrt(2*math.Pi))
	}
	jacobi, link := mat.NewSymDense(n, nil), 0.0
	for k := range n {
		centre, norm := 0.0, 0.0
		for i := range x {
			centre += x[i] * current[i] * current[i]
		}
		for i := range x {
			previous[i], current[i] = current[i], (x[i]-centre)*current[i]-link*previous[i]
			norm += current[i] * current[i]
		}
		link = math.Sqrt(norm)
		for i := range current {
			current[i] /= link
		}
		jacobi.SetSym(k, k, centre)
		if k+1 < n {
			jacobi.SetSym(k, k+1, link)
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(jacobi, true) // a small symmetric tridiagonal matrix always has its eigenvalues
	eigen.VectorsTo(&vectors)
	var rule []point
	for k, at := range eigen.Values(nil) {
		if first := vectors.At(0, k); at < 7 {
			rule = append(rule, point{at, first * first / 2})
		}
	}
	halfNormalRules.Store(n, rule)
	return rule
}
