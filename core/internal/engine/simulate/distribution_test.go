package simulate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHistogramPercentilesMatchSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for name, c := range map[string]struct {
		empty func() Distribution
		draw  func() float64
	}{
		"amounts": {
			func() Distribution { return NewAmounts(50, YearlyDetail) },
			func() float64 { return 1000 * math.Exp(r.NormFloat64()) },
		},
		"weights": {func() Distribution { return NewBounded(0, 1) }, func() float64 { return min(0.3+r.Float64(), 1) }},
		"signed":  {func() Distribution { return NewSigned(1) }, func() float64 { return r.NormFloat64() - 5 }},
	} {
		values := make([]float64, 100_000)
		for i := range values {
			values[i] = c.draw()
		}
		d, other := c.empty(), c.empty()
		d.Add(values[:1000])
		other.Add(values[1000:])
		d.Merge(&other)
		slices.Sort(values)
		for _, percent := range []int{1, 5, 50, 95} {
			if got, want := d.Quantile(float64(percent)/100), values[1000*percent]; math.Abs(got/want-1) > 0.001 {
				t.Errorf("%s, percentile %d: %g, want %g", name, percent, got, want)
			}
		}
	}
}
