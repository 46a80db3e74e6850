package random

import (
	"math"
	"testing"
)

func TestNormalsFollowTheNormalDistribution(t *testing.T) {
	const pairs = 2_000_000
	draws, stream := make([]float64, 2*pairs), New(1)
	stream.AntitheticNormals(draws)
	for _, edge := range []float64{-4, -3.7, -2, -0.5, 0, 0.1, 1, 3, 3.7} {
		below := 0.0
		for i := 0; i < len(draws); i += 2 {
			if draws[i] != -draws[i+1] {
				t.Fatalf("pair %d is not antithetic", i/2)
			}
			if draws[i] < edge {
				below++
			}
		}
		want := math.Erfc(-edge/math.Sqrt2) / 2
		if math.Abs(below/pairs-want) > 4*math.Sqrt(want*(1-want)/pairs) {
			t.Errorf("%g of draws lie below %g, want %g", below/pairs, edge, want)
		}
	}
}
