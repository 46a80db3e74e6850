package random

import (
	"math"
	"math/big"
	"testing"
)

// Saved studies must give the same results in every version, so the sequence itself is fixed.
func TestStreamIsSplitMix64FollowedByWyrand(t *testing.T) {
	const firstSplitMix64Output = 0xe220a8397b1dcdaf // The published value for seed 0.
	stream, state := New(0), uint64(firstSplitMix64Output)
	for range 5 {
		state += 0xa0761d6478bd642f
		product := new(big.Int).Mul(new(big.Int).SetUint64(state), new(big.Int).SetUint64(state^0xe7037ed1a0b428db))
		high, low := new(big.Int).DivMod(product, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
		want := math.Ldexp(float64((high.Uint64()^low.Uint64())>>11|1), -53)
		if got := stream.Uniform(); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
	if New(1, 2, 3) == New(1, 3, 2) || New(1, 2) == New(2, 1) {
		t.Error("different labels give the same stream")
	}
}

func TestWedgeAcceptsOnlyPointsUnderTheCurve(t *testing.T) {
	tables, stream := zigguratTables(), New(1)
	for layer := uint64(1); layer < layers; layer++ {
		inner, outer := tables.edge[layer+1], tables.edge[layer]
		if stream.sampleWedgeOrTail(tables, layer, inner) != inner || stream.sampleWedgeOrTail(tables, layer, outer) == outer {
			t.Errorf("layer %d rejects its inner edge or accepts its outer edge", layer)
		}
	}
}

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

func BenchmarkAntitheticNormals(b *testing.B) {
	stream, out := New(1), make([]float64, 512)
	for b.Loop() {
		stream.AntitheticNormals(out)
	}
}
