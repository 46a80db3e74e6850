package allocation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/quadratic"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simplex"
)

// TailShare is the share of periods over which CVaR averages the loss.
const TailShare = 0.05

// CVaR returns the mean loss in a portfolio's worst periods. The period on the edge of the tail counts in part. Returns are given
// as one slice for each asset.
func CVaR(returns [][]float64, weights []float64) float64 {
	outcomes := portfolioReturns(returns, weights)
	slices.Sort(outcomes)
	loss := 0.0
	for rank, chance := range tailChances(len(outcomes)) {
		loss -= chance * outcomes[rank]
	}
	return loss
}

func portfolioReturns(returns [][]float64, weights []float64) []float64 {
	outcomes := make([]float64, len(returns[0]))
	for i, weight := range weights {
		floats.AddScaled(outcomes, weight, returns[i])
	}
	return outcomes
}

// tailChances returns the weight in the tail's mean of the worst period, the next worst, and so on. They add to 1.
func tailChances(periods int) []float64 {
	tail := TailShare * float64(periods)
	whole := math.Floor(tail)
	return append(slices.Repeat([]float64{1 / tail}, int(whole)), (tail-whole)/tail)
}

// MinCVaR returns the weights within the limits that have the least CVaR (Rockafellar and Uryasev 2000). The bounds must be
// finite, and the guess is any weights, at best those of a similar problem.
//
// Their linear program has a row for each period. This solves its dual, which has a row for each asset, and whose multipliers are
// the weights. The dual chooses a chance q for each period, at most 1 / (TailShare · periods) and adding to 1, and a price for each
// limit, such that each asset's mean return under q is offset by the prices of the limits that it is in.
func MinCVaR(ctx context.Context, returns [][]float64, limits quadratic.Constraints, guess []float64) ([]float64, error) {
	n, periods := len(returns), len(returns[0])
	size := 1e-100
	for _, values := range returns {
		size = max(size, floats.Norm(values, 2)/math.Sqrt(float64(periods)))
	}
	variables := make([]simplex.Variable, periods)
	for t := range variables {
		column := make([]float64, n+1)
		for i := range n {
			column[i] = returns[i][t] / size
		}
		column[n] = 1
		variables[t] = simplex.Variable{Column: column, Upper: 1 / (TailShare * float64(periods))}
	}

	// The method starts from the guess's worst periods, with each asset's mean in them offset by one of its bounds.
	worstFirst, chances, tailMeans := make([]int, periods), tailChances(periods), make([]float64, n+1)
	floats.ArgsortStable(portfolioReturns(returns, guess), worstFirst)
	for rank, chance := range chances {
		variables[worstFirst[rank]].Value = chance
		floats.AddScaled(tailMeans, chance, variables[worstFirst[rank]].Column)
	}
	basis := []int{worstFirst[len(chances)-1]}
	addPrice := func(coefficients []float64, sign, limit, value float64) {
		column := make([]float64, n+1)
		floats.ScaleTo(column[:n], sign, coefficients)
		variables = append(variables, simplex.Variable{Column: column, Cost: -sign * limit, Upper: math.Inf(1), Value: value})
	}
	for i := range n {
		unit := make([]float64, n)
		unit[i] = 1
		if basis = append(basis, len(variables)); tailMeans[i] > 0 {
			basis[i+1]++
		}
		addPrice(unit, 1, limits.Lower[i], max(-tailMeans[i], 0))
		addPrice(unit, -1, limits.Upper[i], max(tailMeans[i], 0))
	}
	for _, row := range limits.Rows {
		if !math.IsInf(row.Lower, 0) {
			addPrice(row.Coefficients, 1, row.Lower, 0)
		}
		if !math.IsInf(row.Upper, 0) {
			addPrice(row.Coefficients, -1, row.Upper, 0)
		}
	}

	multipliers, err := simplex.Minimize(ctx, variables, basis)
	if err != nil {
		return nil, err
	}
	weights := make([]float64, n)
	for i := range weights {
		if weights[i] = min(-multipliers[i], limits.Upper[i]); weights[i] < limits.Lower[i]+1e-12 {
			weights[i] = limits.Lower[i]
		}
	}
	return weights, nil
}
