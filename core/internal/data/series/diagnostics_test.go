package series

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMedianAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-3, 3), 1, 200).Draw(t, "values")
		if want := slices.Sorted(slices.Values(values))[len(values)/2]; median(values) != want {
			t.Fatalf("want %v", want)
		}
	})
}

// The references are from R 4, with x <- sin((1:200)^2) * (1 + (1:200) %/% 50): Box.test, tseries's
// jarque.bera.test, and n·R² of lm on embed(x^2, 6).
func TestStatisticsAgreeWithR(t *testing.T) {
	x := make([]float64, 200)
	for i := range x {
		x[i] = math.Sin(float64((i+1)*(i+1))) * float64(1+(i+1)/50)
	}
	for name, c := range map[string]struct{ got, want ChiSquared }{
		"Ljung-Box":   {LjungBox(x, 10, 2), ChiSquared{Statistic: 17.897439687, Freedom: 8}},
		"Jarque-Bera": {JarqueBera(x), ChiSquared{Statistic: 4.931866304, Freedom: 2}},
		"ARCH-LM":     {ARCHLM(x, 5), ChiSquared{Statistic: 65.448002444, Freedom: 5}},
	} {
		if math.Abs(c.got.Statistic-c.want.Statistic) > 1e-7 || c.got.Freedom != c.want.Freedom {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
