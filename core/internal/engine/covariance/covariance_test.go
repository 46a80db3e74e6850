package covariance

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestEstimatesFollowTheirDefinitions(t *testing.T) {
	const assets, periods = 4, 30
	random, returns := rand.New(rand.NewPCG(1, 1)), make([][]float64, assets)
	byPeriod := mat.NewDense(periods, assets, nil)
	for i := range returns {
		for range periods {
			returns[i] = append(returns[i], float64(i+1)*random.NormFloat64())
		}
		byPeriod.SetCol(i, returns[i])
	}
	var sample mat.SymDense
	stat.CovarianceMatrix(&sample, byPeriod, nil)

	// These are the sums of the definition, term by term.
	s := func(i, j int) float64 { return sample.At(i, j) * (periods - 1) / periods }
	target := mat.NewDense(assets, assets, nil)
	var distance, squaredError float64
	for i := range assets {
		target.Set(i, i, sample.Trace()*(periods-1)/periods/assets)
		for j := range assets {
			distance += math.Pow(s(i, j)-target.At(i, j), 2)
			for k := range periods {
				product := (returns[i][k] - stat.Mean(returns[i], nil)) * (returns[j][k] - stat.Mean(returns[j], nil))
				squaredError += math.Pow(product-s(i, j), 2) / (periods * periods)
			}
		}
	}
	want := min(squaredError/distance, 1)
	shrunk, shrinkage := LedoitWolf(returns)
	for i, row := range Sample(returns) {
		for j, entry := range row {
			if math.Abs(entry-sample.At(i, j)) > 1e-12 || math.Abs(shrunk[i][j]-want*target.At(i, j)-(1-want)*s(i, j)) > 1e-12 {
				t.Fatalf("entry %d, %d is %v and %v, with a shrinkage of %v against %v", i, j, entry, shrunk[i][j], shrinkage, want)
			}
		}
	}
}
