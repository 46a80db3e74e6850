package bellman

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// quadratureNode is one possible outcome of a period, with its probability and equity's standardised shock.
type quadratureNode struct {
	probability, shock float64
	// salary is the factor by which the salary grows beyond what was expected.
	salary float64
	// defensive is the index of the defensive holding's shock in defensiveScores.
	defensive int
}

// defensiveScores are the points of the three-point Gauss-Hermite rule. A holding without risk uses only the first.
var defensiveScores = [3]float64{0, -sqrt3, sqrt3}

const sqrt3 = 1.7320508075688772

// nodes returns the quadrature rule for equity's shock, and for the salary's and the defensive holding's if they are
// risky. It has perSide points on each side of zero. nu is the degrees of freedom of Student's t, or zero for normal shocks.
func nodes(perSide int, nu float64, salary market.Salary, riskyDefensive bool) []quadratureNode {
	all := equityAndSalaryNodes(perSide, nu, salary)
	if !riskyDefensive {
		return all
	}
	var withDefensive []quadratureNode
	for _, node := range all {
		for i, probability := range [3]float64{2.0 / 3, 1.0 / 6, 1.0 / 6} {
			withDefensive = append(withDefensive, quadratureNode{
				probability: node.probability * probability, shock: node.shock, salary: node.salary, defensive: i,
			})
		}
	}
	return withDefensive
}

func equityAndSalaryNodes(perSide int, nu float64, salary market.Salary) []quadratureNode {
	// Three Gauss-Hermite points are plenty for the salary: the value is nearly linear in it.
	salaryPoints := []quadraturePoint{{at: 0, probability: 1}}
	if salary.Volatility > 0 && math.Abs(salary.Correlation) < 1 {
		salaryPoints = []quadraturePoint{
			{at: -sqrt3, probability: 1.0 / 6},
			{at: 0, probability: 2.0 / 3},
			{at: sqrt3, probability: 1.0 / 6},
		}
	}
	shocks := market.NewShocks(nu)
	var all []quadratureNode
	for _, equityPoint := range halfNormalRule(perSide) {
		for _, score := range []float64{-equityPoint.at, equityPoint.at} {
			for _, salaryPoint := range salaryPoints {
				all = append(all, quadratureNode{
					probability: equityPoint.probability * salaryPoint.probability,
					shock:       shocks.At(score),
					salary:      salary.Growth(score, salaryPoint.at),
				})
			}
		}
	}
	return all
}

// quadraturePoint is a point of a one-dimensional rule for the standard normal distribution.
type quadraturePoint struct{ at, probability float64 }

// halfNormalRules caches halfNormalRule by its number of points.
var halfNormalRules sync.Map

// halfNormalRule is the Gaussian rule for the normal density on the positive half-line. GJR and EGARCH have
// a kink at zero, which a rule over the whole line would integrate badly. The recurrence of the orthogonal
// polynomials comes from Stieltjes's procedure, and the points from its eigenvalues (Golub and Welsch).
func halfNormalRule(n int) []quadraturePoint {
	if rule, ok := halfNormalRules.Load(n); ok {
		return rule.([]quadraturePoint)
	}
	const samples, upperLimit = 200, 16
	x, w := make([]float64, samples), make([]float64, samples)
	quad.Legendre{}.FixedLocations(x, w, 0, upperLimit)
	previous, current := make([]float64, samples), make([]float64, samples)
	for i := range x {
		current[i] = math.Sqrt(2 * w[i] * math.Exp(-x[i]*x[i]/2) / math.Sqrt(2*math.Pi))
	}
	jacobi, offDiagonal := mat.NewSymDense(n, nil), 0.0
	for k := range n {
		diagonal, norm := 0.0, 0.0
		for i := range x {
			diagonal += x[i] * current[i] * current[i]
		}
		for i := range x {
			previous[i], current[i] = current[i], (x[i]-diagonal)*current[i]-offDiagonal*previous[i]
			norm += current[i] * current[i]
		}
		offDiagonal = math.Sqrt(norm)
		for i := range current {
			current[i] /= offDiagonal
		}
		jacobi.SetSym(k, k, diagonal)
		if k+1 < n {
			jacobi.SetSym(k, k+1, offDiagonal)
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(jacobi, true) // a small symmetric tridiagonal matrix always has its eigenvalues
	eigen.VectorsTo(&vectors)
	var rule []quadraturePoint
	for k, at := range eigen.Values(nil) {
		if first := vectors.At(0, k); at < 7 {
			rule = append(rule, quadraturePoint{at: at, probability: first * first / 2})
		}
	}
	halfNormalRules.Store(n, rule)
	return rule
}
