package simulate

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
)

// Average is a running mean over paths that come in antithetic pairs. The two paths of a pair are not
// independent, so its standard error comes from the pairs' means.
type Average struct {
	count, pairs         int
	sum, squares         float64
	pairSum, pairSquares float64
}

// Add takes a value for each path of a block.
func (a *Average) Add(values []float64) {
	var sum, squares, pairSquares float64
	for i := 1; i < len(values); i += 2 {
		first, second := values[i-1], values[i]
		sum += first + second
		squares += first*first + second*second
		pairSquares += (first + second) * (first + second)
	}
	block := Average{count: len(values), pairs: len(values) / 2, sum: sum, squares: squares, pairSum: sum / 2, pairSquares: pairSquares / 4}
	if len(values)%2 == 1 {
		last := values[len(values)-1]
		block.sum, block.squares = sum+last, squares+last*last
	}
	a.Merge(block)
}

// Merge adds another average's paths.
func (a *Average) Merge(b Average) {
	*a = Average{
		count: a.count + b.count, pairs: a.pairs + b.pairs, sum: a.sum + b.sum, squares: a.squares + b.squares,
		pairSum: a.pairSum + b.pairSum, pairSquares: a.pairSquares + b.pairSquares,
	}
}

// Mean is the average value.
func (a Average) Mean() float64 { return a.sum / float64(a.count) }

// Deviation is the values' sample standard deviation.
func (a Average) Deviation() float64 { return deviation(a.count, a.sum, a.squares) }

// Error is the mean's standard error.
func (a Average) Error() float64 {
	return deviation(a.pairs, a.pairSum, a.pairSquares) / math.Sqrt(float64(a.pairs))
}

func deviation(count int, sum, squares float64) float64 {
	n := float64(count)
	spread := squares - sum*sum/n
	if spread <= 1e-12*squares {
		return 0 // all that is left is rounding
	}
	return math.Sqrt(spread / (n - 1))
}

// Estimate is a simulated figure and its standard error.
type Estimate struct{ Value, Error float64 }

// Utility is a fund's power utility, up to a sign and scale: (fund/unit)^(1−γ), or its logarithm at γ = 1.
// An empty fund counts as a millionth of the unit, which keeps the average finite.
func Utility(fund, unit, riskAversion float64) float64 {
	log := math.Log(max(fund/unit, 1e-6))
	if riskAversion == 1 {
		return log
	}
	return math.Exp(min((1-riskAversion)*log, 300))
}

// CertaintyEquivalent is the sure fund that is worth as much as an average of Utility.
func CertaintyEquivalent(utility Average, unit, riskAversion float64) Estimate {
	if riskAversion == 1 {
		fund := unit * math.Exp(utility.Mean())
		return Estimate{Value: fund, Error: fund * utility.Error()}
	}
	mean := max(utility.Mean(), 1e-300)
	fund := unit * math.Pow(mean, 1/(1-riskAversion))
	return Estimate{Value: fund, Error: fund * utility.Error() / mean / math.Abs(1-riskAversion)}
}

// Mean averages a figure that run fills in for each numbered block of paths, on all cores.
func Mean(ctx context.Context, paths int, run func(block int, figures []float64)) (Average, error) {
	chunks := Chunks{Paths: paths}
	parts := make([]Average, chunks.Count())
	err := parallel.Each(ctx, len(parts), nil, func(_, chunk int) error {
		figures := make([]float64, BlockSize)
		return chunks.EachBlock(ctx, chunk, func(block, size int) {
			run(block, figures[:size])
			parts[chunk].Add(figures[:size])
		})
	})
	var total Average
	for _, part := range parts {
		total.Merge(part)
	}
	return total, err
}
