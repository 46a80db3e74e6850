package bellman

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// The test market has quarterly normal returns with a constant variance.
const testMean, testCash, testVariance = 0.015, 0.005, 0.0064

func constantProblem(periods int, payment float64, loss Loss) Problem {
	return Problem{
		Steps: slices.Repeat([]ledger.Step{{Carry: 1, Pay: payment}}, periods),
		Safe:  testCash, MaxWeight: 1, Loss: loss,
		Model: market.Model{Kind: market.Constant, Mu: testMean, Omega: testVariance, Start: testVariance},
	}
}

func checkClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g ± %g", name, got, want, tolerance)
	}
}

// Merton's solution is exact in continuous time, and close for quarterly periods.
func TestPowerUtilityMatchesMerton(t *testing.T) {
	for _, riskAversion := range []float64{1, 2.5, 5} {
		problem := constantProblem(20, 0, PowerUtility{RiskAversion: riskAversion, Largest: 100})
		problem.MaxWeight = 2
		weight, value := solve(t, problem).Prober().At(0, 10, testVariance)
		premium := testMean - testCash
		mertonWeight := premium * (1 + testCash) / (riskAversion * testVariance)
		checkClose(t, "weight", weight/mertonWeight, 1, 0.03)
		checkClose(t, "certainty equivalent", value/(10*math.Pow(1+testCash+mertonWeight*premium/2, 20)), 1, 0.003)
	}
}

// With one period left the gap to the target is normal, so its mean square above zero has a closed form.
func TestOnePeriodShortfallMatchesTheClosedForm(t *testing.T) {
	const fund, payment, target = 0.9, 0.05, 1.0
	bestWeight, bestValue := 0.0, math.Inf(1)
	for weight := 0.001; weight <= 1; weight += 0.001 {
		mean := target - payment - fund*(1+testCash+weight*(testMean-testCash))
		deviation := fund * weight * math.Sqrt(testVariance)
		z := mean / deviation
		probability, density := math.Erfc(-z/math.Sqrt2)/2, math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
		if value := math.Sqrt((mean*mean+deviation*deviation)*probability + mean*deviation*density); value < bestValue {
			bestWeight, bestValue = weight, value
		}
	}
	weight, value := solve(t, constantProblem(1, payment, Shortfall{Target: target})).Prober().At(0, fund, testVariance)
	checkClose(t, "weight", weight, bestWeight, 0.002)
	checkClose(t, "RMS shortfall", value, bestValue, 1e-5)
}

func TestPolicyHoldsCashOnceCashReachesTheTarget(t *testing.T) {
	policy := solve(t, constantProblem(8, 0, Shortfall{Target: 1}))
	threshold := math.Pow(1+testCash, -8)
	checkClose(t, "threshold", policy.Threshold(0), threshold, 1e-12)
	weight, value := policy.Prober().At(0, 1.001*threshold, testVariance)
	checkClose(t, "weight", weight, 0, 0)
	checkClose(t, "RMS shortfall", value, 0, 0)
}

func TestInterpolatedWeightsMatchDirectOptimisation(t *testing.T) {
	problem := constantProblem(20, 0.01, Shortfall{Target: 1})
	problem.Model = market.Model{
		Kind: market.GARCH, Mu: testMean, Omega: 0.2 * testVariance, Alpha: 0.2, Beta: 0.6, Start: testVariance,
	}
	policy := solve(t, problem)
	// Seven states exercise both the vector kernel, which takes four at a time, and the plain loop.
	funds := []float64{0.3, 0.5, 0.6, 0.9, 0.55, 0.65, 0.9}
	variances := []float64{0.02, 0.008, 0.004, 0.006, 0.011, 0.005, 0.006}
	weights := make([]float64, len(funds))
	policy.Weights(4, 1, funds, variances, weights)
	for i, fund := range funds {
		want, _ := policy.Prober().At(4, fund, variances[i])
		checkClose(t, "weight", min(weights[i], 1), want, 0.01)
	}
}

func TestQuadratureReproducesNormalMoments(t *testing.T) {
	// A Gaussian rule with four points on each side is exact up to the seventh power.
	meanAbsolute := math.Sqrt(2 / math.Pi)
	for power, want := range []float64{1, meanAbsolute, 1, 2 * meanAbsolute, 3, 8 * meanAbsolute, 15, 48 * meanAbsolute} {
		moment := 0.0
		for _, node := range equityAndSalaryNodes(4, 0, market.Salary{Volatility: 0.1, Correlation: 0.3}) {
			moment += node.probability * math.Pow(math.Abs(node.shock), float64(power))
		}
		checkClose(t, "absolute moment", moment, want, 1e-9)
	}
}

func TestSplineReproducesAParabola(t *testing.T) {
	knots, values := []float64{0, 1, 1.5, 4, 5}, []float64{0, 1, 2.25, 16, 25}
	fitter, pieces := newSplineFitter(len(knots)), make([]cubic, len(knots))
	fitter.factor(knots)
	fitter.fit(values, pieces)
	for i, piece := range pieces[:len(pieces)-1] {
		checkClose(t, "slope", piece.slope, 2*knots[i], 1e-12)
		checkClose(t, "square", piece.square, 1, 1e-12)
		checkClose(t, "cube", piece.cube, 0, 1e-12)
	}
}

func TestCacheKeepsPoliciesWithinItsLimit(t *testing.T) {
	first, second := constantProblem(4, 0.01, Shortfall{Target: 1}), constantProblem(4, 0.02, Shortfall{Target: 1})
	cache := NewCache(solve(t, first).bytes() * 3 / 2)
	cached := func(problem Problem) *Policy {
		policy, err := cache.Solve(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		return policy
	}
	original := cached(first)
	if cached(first) != original {
		t.Error("the same problem was solved twice")
	}
	if cached(second) == original {
		t.Error("a problem with other payments got the same policy")
	}
	if cached(first) == original {
		t.Error("a cache with room for one policy kept two")
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, constantProblem(4, 0, Shortfall{Target: 1})); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want context.Canceled", err)
	}
}
