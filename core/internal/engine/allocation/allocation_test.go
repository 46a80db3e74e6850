package allocation

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
	"github.com/glidepath-dc/glidepath/core/internal/engine/quadratic"
)

// randomReturns has a common factor, and often fewer periods than assets.
func randomReturns(random *rand.Rand, assets, periods int) [][]float64 {
	common, returns := make([]float64, periods), make([][]float64, assets)
	for t := range common {
		common[t] = random.NormFloat64()
	}
	for i := range returns {
		size, loading := 0.1*math.Pow(10, -2*random.Float64()), 2*random.Float64()-0.5
		for t := range periods {
			returns[i] = append(returns[i], 0.004+size*(loading*common[t]+random.NormFloat64()))
		}
	}
	return returns
}

// randomLimits are round numbers, so that several often bind at once. Sectors do not overlap, which keeps bestValue simple.
func randomLimits(random *rand.Rand, n int) quadratic.Constraints {
	limits := quadratic.Constraints{
		Lower: slices.Repeat([]float64{[]float64{0, 0, -0.2, -1}[random.IntN(4)]}, n),
		Upper: slices.Repeat([]float64{[]float64{1, 0.5, 0.25, 2}[random.IntN(4)]}, n),
		Rows:  []quadratic.Row{{Coefficients: slices.Repeat([]float64{1}, n), Lower: 1, Upper: 1}},
	}
	for range random.IntN(4) {
		lower := float64(random.IntN(3)) / 4
		limits.Rows = append(limits.Rows, quadratic.Row{
			Coefficients: make([]float64, n), Lower: lower, Upper: lower + float64(random.IntN(3))/4,
		})
	}
	for i := range n {
		if sector := random.IntN(4); sector > 0 && sector < len(limits.Rows) {
			limits.Rows[sector].Coefficients[i] = 1
		}
	}
	return limits
}

// bestValue is the highest value′w within the limits, or NaN if nothing meets them. With sectors that do not overlap, filling
// the best assets first is exact, so it shares no code with the solvers.
func bestValue(value []float64, limits quadratic.Constraints) float64 {
	weights, order := slices.Clone(limits.Lower), make([]int, len(value))
	floats.Argsort(slices.Clone(value), order)
	slices.Reverse(order)
	fill := func(row quadratic.Row) {
		for _, i := range order {
			room := min(limits.Upper[i]-weights[i], row.Coefficients[i]*(row.Lower-floats.Dot(row.Coefficients, weights)))
			for _, other := range limits.Rows[1:] {
				if other.Coefficients[i] == 1 {
					room = min(room, other.Upper-floats.Dot(other.Coefficients, weights))
				}
			}
			weights[i] += max(room, 0)
		}
	}
	for _, row := range slices.Backward(limits.Rows) {
		fill(row)
	}
	if !limits.Allow(weights, 1e-9) {
		return math.NaN()
	}
	return floats.Dot(value, weights)
}

// forRandomMarkets includes singular covariances, and duplicate and constant assets.
func forRandomMarkets(t *testing.T, count int, check func(seed int, m Market, returns [][]float64, start []float64)) {
	t.Helper()
	for seed := range count {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		n := 1 + random.IntN(25)
		returns := randomReturns(random, n, 3+random.IntN(60))
		for range random.IntN(3) {
			returns[random.IntN(n)] = returns[random.IntN(n)]
		}
		for range random.IntN(6) - 3 {
			returns[random.IntN(n)] = slices.Repeat([]float64{0.001 * float64(random.IntN(4))}, len(returns[0]))
		}
		m := Market{Covariance: covariance.Sample(returns), Limits: randomLimits(random, n)}
		for _, values := range returns {
			m.Means = append(m.Means, stat.Mean(values, nil))
			if seed%5 == 0 {
				m.Means[len(m.Means)-1] = 0.002 * float64(random.IntN(4))
			}
		}
		start, conflict, err := m.Limits.Feasible(t.Context())
		if err != nil || (conflict != nil) != math.IsNaN(bestValue(m.Means, m.Limits)) {
			t.Fatalf("seed %d: conflict %v, error %v", seed, conflict, err)
		}
		if conflict == nil {
			check(seed, m, returns, start)
		}
	}
}

// optimalityGap is zero if and only if the weights minimise ½·variance − tradeOff·mean within the limits.
func optimalityGap(m Market, weights []float64, tradeOff float64) float64 {
	descent := make([]float64, len(weights))
	for i, row := range m.Covariance {
		descent[i] = (tradeOff*m.Means[i] - floats.Dot(row, weights)) / (1 + tradeOff)
	}
	return bestValue(descent, m.Limits) - floats.Dot(descent, weights)
}

func TestEveryCornerOfTheFrontierIsOptimal(t *testing.T) {
	forRandomMarkets(t, 3000, func(seed int, m Market, _ [][]float64, start []float64) {
		frontier, err := m.Frontier(t.Context(), start)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for k, corner := range frontier {
			gap, variance := optimalityGap(m, corner.Weights, corner.tradeOff), m.Covariance.Variance(corner.Weights)
			if !m.Limits.Allow(corner.Weights, 1e-8) || !(gap < 1e-10) || math.Abs(variance-corner.Variance) > 1e-9 {
				t.Fatalf("seed %d, corner %d: gap %g, variance %g against %g, sum %v",
					seed, k, gap, corner.Variance, variance, floats.Sum(corner.Weights))
			}
		}
		if best := bestValue(m.Means, m.Limits); math.Abs(frontier.Top().Mean-best) > 1e-9 {
			t.Fatalf("seed %d: the frontier ends at %v, but %v can be had", seed, frontier.Top().Mean, best)
		}
	})
}

func TestPointsBetweenCornersAreOptimal(t *testing.T) {
	forRandomMarkets(t, 1000, func(seed int, m Market, _ [][]float64, start []float64) {
		frontier, err := m.Frontier(t.Context(), start)
		if err != nil {
			t.Fatal(err)
		}
		const cash = 0.002
		weights, found := frontier.MaxSharpe(cash)
		if found != (bestValue(m.Means, m.Limits) > cash+1e-12) {
			t.Fatalf("seed %d: found is %v", seed, found)
		}
		if found && m.Covariance.Variance(weights) > 1e-12 {
			// At the tangent, the trade-off is the variance over the mean above cash.
			if gap := optimalityGap(m, weights, m.Covariance.Variance(weights)/(floats.Dot(weights, m.Means)-cash)); !(gap < 1e-9) {
				t.Fatalf("seed %d: the tangent's gap is %g", seed, gap)
			}
		}
		variance := 0.7*frontier[0].Variance + 0.3*frontier.Top().Variance
		weights = frontier.AtVariance(variance)
		again := m.Covariance.Variance(frontier.AtMean(floats.Dot(weights, m.Means)))
		if got := m.Covariance.Variance(weights); math.Abs(got-variance) > 1e-9 || math.Abs(again-variance) > 1e-9 {
			t.Fatalf("seed %d: variances of %g and %g, want %g", seed, got, again, variance)
		}
	})
}

func TestNearestWeightsAreOptimal(t *testing.T) {
	forRandomMarkets(t, 500, func(seed int, m Market, returns [][]float64, start []float64) {
		target := make([]float64, len(start))
		for i := range target {
			target[i] = 10 * returns[i][0]
		}
		weights, err := m.Limits.Nearest(t.Context(), target, start)
		if err != nil {
			t.Fatal(err)
		}
		floats.Sub(target, weights)
		if gap := bestValue(target, m.Limits) - floats.Dot(target, weights); !(gap < 1e-10) || !m.Limits.Allow(weights, 1e-9) {
			t.Fatalf("seed %d: gap %g", seed, gap)
		}
	})
}

func TestNoEfficientPortfolioHasALowerCVaR(t *testing.T) {
	forRandomMarkets(t, 1000, func(seed int, m Market, returns [][]float64, start []float64) {
		weights, err := MinCVaR(t.Context(), returns, m.Limits, start)
		if err != nil || !m.Limits.Allow(weights, 1e-8) {
			t.Fatalf("seed %d: %v, %v", seed, weights, err)
		}
		frontier, _ := m.Frontier(t.Context(), start)
		for _, corner := range frontier {
			// CVaR is convex, so a small step toward any better portfolio would lower it.
			near := floats.ScaleTo(make([]float64, len(weights)), 0.999, weights)
			floats.AddScaled(near, 0.001, corner.Weights)
			if CVaR(returns, near) < CVaR(returns, weights)-1e-11 {
				t.Fatalf("seed %d: %v is below %v", seed, CVaR(returns, near), CVaR(returns, weights))
			}
		}
	})
}

func TestMinCVaRAgreesWithGonumOnThePrimalProgram(t *testing.T) {
	const n, periods = 5, 50
	for seed := range uint64(10) {
		returns := randomReturns(rand.New(rand.NewPCG(seed, 2)), n, periods)
		// The columns are the weights, the value at risk plus 1, each period's loss beyond it, and each period's slack.
		a, cost, b := mat.NewDense(periods+1, n+1+2*periods, nil), make([]float64, n+1+2*periods), make([]float64, periods+1)
		cost[n], b[periods] = 1, 1
		for k := range periods {
			for i := range n {
				a.Set(k, i, returns[i][k])
				a.Set(periods, i, 1)
			}
			a.Set(k, n, 1)
			a.Set(k, n+1+k, 1)
			a.Set(k, n+1+periods+k, -1)
			cost[n+1+k], b[k] = 1/(TailShare*periods), 1
		}
		want, _, wantErr := lp.Simplex(cost, a, b, 1e-11, nil)
		ones := slices.Repeat([]float64{1}, n)
		limits := quadratic.Constraints{
			Lower: make([]float64, n),
			Upper: ones,
			Rows:  []quadratic.Row{{Coefficients: ones, Lower: 1, Upper: 1}},
		}
		weights, err := MinCVaR(t.Context(), returns, limits, ones)
		if err != nil || wantErr != nil || math.Abs(CVaR(returns, weights)-(want-1)) > 1e-9 {
			t.Errorf("seed %d: %v, want %v; %v, %v", seed, CVaR(returns, weights), want-1, err, wantErr)
		}
	}
}

func TestRiskParitySharesVarianceEqually(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		returns := randomReturns(random, 2+random.IntN(40), 60)
		returns[1] = returns[0]
		c := covariance.Sample(returns)
		weights, err := RiskParity(t.Context(), c)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if parts := c.Contributions(weights); floats.Max(parts)/floats.Min(parts) > 1+1e-9 || floats.Min(weights) <= 0 {
			t.Fatalf("seed %d: %v", seed, parts)
		}
	}
	if _, err := RiskParity(t.Context(), covariance.Matrix{{1, -2}, {-2, 4}}); !errors.Is(err, ErrRisklessMix) {
		t.Errorf("a perfect hedge gives %v", err)
	}
}

func TestHierarchicalRiskParityOfTwoPairs(t *testing.T) {
	// Assets 0 and 2 form a pair with weights 0.8 and 0.2 and a variance of 1.12. Assets 1 and 3 form one with a variance of 1.4.
	c := covariance.Matrix{{1, 0, 1, 0}, {0, 2, 0, 0.8}, {1, 0, 4, 0}, {0, 0.8, 0, 2}}
	first := 1.4 / (1.12 + 1.4)
	if got := HierarchicalRiskParity(c); !floats.EqualApprox(
		got,
		[]float64{0.8 * first, (1 - first) / 2, 0.2 * first, (1 - first) / 2},
		1e-12,
	) {
		t.Errorf("got %v", got)
	}
}
