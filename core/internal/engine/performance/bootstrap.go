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
	// fewestResampled is the shortest record for which an interval means anything.
	fewestResampled = 8
)

// SharpeInterval is a 95% percentile interval for a record's Sharpe ratio less a benchmark's. Both are resampled
// on the same dates by the stationary bootstrap, in blocks whose mean length is the cube root of the record's.
func SharpeInterval(record, benchmark Record, seed int64) (low, high float64, ok bool) {
	own, other, n := record.excess(), benchmark.excess(), len(record.Returns)
	if n < fewestResampled {
		return 0, 0, false
	}
	stream, meanBlock := random.New(seed), math.Ceil(math.Cbrt(float64(n)))
	ownDraw, otherDraw := make([]float64, n), make([]float64, n)
	var differences []float64
	for range resamples {
		place := -1
		for i := range n {
			place = market.NextInBlock(&stream, place, n, meanBlock)
			ownDraw[i], otherDraw[i] = own[place], other[place]
		}
		if difference := sharpe(ownDraw, record.PerYear) - sharpe(otherDraw, record.PerYear); !math.IsNaN(difference) && !math.IsInf(difference, 0) {
			differences = append(differences, difference)
		}
	}
	// Leaving out many draws, such as those spent wholly in cash, would narrow the interval.
	if len(differences) < resamples*95/100 {
		return 0, 0, false
	}
	slices.Sort(differences)
	return stat.Quantile(0.025, stat.Empirical, differences, nil), stat.Quantile(0.975, stat.Empirical, differences, nil), true
}
