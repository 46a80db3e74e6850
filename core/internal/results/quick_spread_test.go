package results

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuickSpreadMatchesAFullSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, count := range []int{1, 2, 7, 4096} {
		for _, scale := range []float64{0, 0.01, 3} {
			values := make([]float64, count)
			for i := range values {
				values[i] = math.Expm1(scale * random.NormFloat64())
			}
			got, want := QuickSpread(values), *SampleSpread(values)
			if got.Mean = want.Mean; got != want {
				t.Errorf("%d values give %v, want %v", count, got, want)
			}
		}
	}
}
