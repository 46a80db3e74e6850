package performance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

const (
	resamples = 2000
	// minReturnsToResample is the shortest record that gives a meaningful interval.
	minReturnsToResample = 8
)

// SharpeInterval returns a 95% percentile interval for a record's Sharpe ratio minus a benchmark's. Both are resampled
// on the same dates by the stationary bootstrap (Politis and Romano 1994), with a mean block length of the cube root of
// the record's length.
func SharpeInterval(record, benchmark Record, seed int64) (low, high float64, ok bool) {
	recordExcess, benchmarkExcess, n := record.excess(), benchmark.excess(), len(record.Returns)
	if n < minReturnsToResample {
		return 0, 0, false
	}
	stream, meanBlock := random.New(seed), math.Ceil(math.Cbrt(float64(n)))
	recordSample, benchmarkSample := make([]float64, n), make([]float64, n)
	var differences []float64
	for range resamples {
		index := -1
		for i := range n {
			index = market.NextInBlock(&stream, index, n, meanBlock)
			recordSample[i], benchmarkSample[i] = recordExcess[index], benchmarkExcess[index]
		}
		if difference := sharpe(recordSample, record.PerYear) - sharpe(benchmarkSample,
			record.PerYear); !math.IsNaN(difference) && !math.IsInf(difference, 0) {
			differences = append(differences, difference)
		}
	}
	// A resample that is entirely in cash has no Sharpe ratio. Leaving out many of them would make the interval too
	// narrow.
	if len(differences) < resamples*95/100 {
		return 0, 0, false
	}
	slices.Sort(differences)
	return stat.Quantile(0.025, stat.Empirical, differences, nil), stat.Quantile(0.975, stat.Empirical, differences, nil), true
}
