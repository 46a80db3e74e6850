// Package allocation chooses the weights of many assets: on the efficient frontier, by their risks alone, or for the least
// mean loss in the worst periods.
package allocation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
	"github.com/glidepath-dc/glidepath/core/internal/engine/quadratic"
)

// Market is the assets' expected returns and covariance, and the limits on their weights. The limits must fix the weights' sum.
type Market struct {
	Means      []float64
	Covariance covariance.Matrix
	Limits     quadratic.Constraints
}

// Corner is a portfolio at which an asset or a limit joins or leaves the frontier.
type Corner struct {
	Weights        []float64
	Mean, Variance float64
	// tradeOff is half the slope of the variance against the mean.
	tradeOff float64
}

// Frontier lists corners, from the least variance to the highest mean. Between two corners the weights move in a straight line,
// so every efficient portfolio is a mix of two neighbours.
type Frontier []Corner

// Frontier traces the whole efficient frontier. The start is any weights within the limits, and the nearer it is to those of
// least variance, the fewer steps are needed.
func (m Market) Frontier(ctx context.Context, start []float64) (Frontier, error) {
	return m.trace(ctx, start, true)
}

// MinVariance returns the weights of least variance. If several have it, it returns those with the highest mean.
func (m Market) MinVariance(ctx context.Context, start []float64) ([]float64, error) {
	frontier, err := m.trace(ctx, start, false)
	if err != nil {
		return nil, err
	}
	return frontier[0].Weights, nil
}

func (m Market) trace(ctx context.Context, start []float64, whole bool) (frontier Frontier, err error) {
	// The weights have a fixed sum, so only differences between the means matter. Removing their level keeps more digits.
	rewards := slices.Clone(m.Means)
	floats.AddConst(-floats.Min(rewards), rewards)
	if floats.Max(rewards) < 1e-14 {
		clear(rewards)
	}
	problem := quadratic.Problem{Hessian: m.Covariance, Constraints: m.Limits}
	err = problem.Trace(ctx, rewards, start, func(weights []float64, tradeOff float64) bool {
		corner := Corner{Weights: weights, Mean: floats.Dot(weights, m.Means), tradeOff: tradeOff}
		if tradeOff == 0 {
			corner.Variance = m.Covariance.Variance(weights)
			frontier = Frontier{corner}
			return true
		}
		// The trade-off is linear in the mean between corners, so the trapezium rule gives the variance exactly.
		last := frontier[len(frontier)-1]
		corner.Mean = max(corner.Mean, last.Mean)
		corner.Variance = last.Variance + (last.tradeOff+tradeOff)*(corner.Mean-last.Mean)
		frontier = append(frontier, corner)
		return whole
	})
	return frontier, err
}

// Top is the corner with the highest mean.
func (f Frontier) Top() Corner { return f[len(f)-1] }

// AtMean returns the weights with a given mean, or the nearer end of the frontier if it has none.
func (f Frontier) AtMean(mean float64) []float64 {
	return f.firstReaching(func(c Corner) bool { return c.Mean >= mean }, func(a, b Corner) float64 {
		return (mean - a.Mean) / (b.Mean - a.Mean)
	})
}

// AtVariance returns the weights with the highest mean within a variance, or those of least variance if none is within it.
func (f Frontier) AtVariance(variance float64) []float64 {
	return f.firstReaching(func(c Corner) bool { return c.Variance > variance }, func(a, b Corner) float64 {
		// A share s of the way from a to b, the variance has risen by (2·t + s·Δt)·s·Δmean, where t is a's trade-off.
		rise := (variance - a.Variance) / (b.Mean - a.Mean)
		if rise == 0 {
			return 0
		}
		return rise / (a.tradeOff + math.Sqrt(a.tradeOff*a.tradeOff+(b.tradeOff-a.tradeOff)*rise))
	})
}

// MaxSharpe returns the weights with the highest Sharpe ratio. It reports false if no weights have a mean above that of cash.
func (f Frontier) MaxSharpe(cash float64) ([]float64, bool) {
	if f.Top().Mean <= cash+1e-14 {
		return nil, false
	}
	// The ratio rises along the frontier while this is negative. It is linear between corners.
	pastTangent := func(c Corner) float64 { return c.tradeOff*(c.Mean-cash) - c.Variance }
	return f.firstReaching(func(c Corner) bool { return pastTangent(c) > 1e-10*c.Variance && c.Mean > cash }, func(a, b Corner) float64 {
		return pastTangent(a) / (pastTangent(a) - pastTangent(b))
	}), true
}

// firstReaching finds the first corner b that meets a condition, and mixes it with the corner a before it by b's share.
func (f Frontier) firstReaching(reached func(Corner) bool, shareOfSecond func(a, b Corner) float64) []float64 {
	switch i := slices.IndexFunc(f, reached); i {
	case -1:
		return f.Top().Weights
	case 0:
		return f[0].Weights
	default:
		weights, share := slices.Clone(f[i-1].Weights), min(max(shareOfSecond(f[i-1], f[i]), 0), 1)
		for j, weight := range f[i].Weights {
			weights[j] += share * (weight - weights[j])
		}
		return weights
	}
}
