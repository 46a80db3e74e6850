package search

import (
	"math"
	"testing"
)

func TestEachSearchFindsItsBoundaryFromTheSideThatIsEnough(t *testing.T) {
	if got := Least(1, 100, 1e-6, func(x float64) bool { return x*x >= 50 }); *got < math.Sqrt(50) || *got > math.Sqrt(50)+1e-4 {
		t.Errorf("the least is %g", *got)
	}
	if got := Least(1, 7, 1e-6, func(x float64) bool { return x*x >= 50 }); got != nil {
		t.Errorf("got %g, which is beyond the limit", *got)
	}
	for _, start := range []float64{0.1, 900} {
		if got := Greatest(start, 1e-6, func(x float64) bool { return x*x <= 50 }); *got > math.Sqrt(50) || *got < math.Sqrt(50)-1e-4 {
			t.Errorf("from %g the greatest is %g", start, *got)
		}
	}
	for start, want := range map[int]int{2: 5, 7: 5, 9: 0} {
		if got, ok := Nearest(start, 1, 12, func(n int) bool { return n >= 5 && n <= 8 }); got != want || ok != (want > 0) {
			t.Errorf("from %d the nearest is %d, %t", start, got, ok)
		}
	}
}

func TestLeastWholeFindsTheFirstThatIsEnough(t *testing.T) {
	shapes := map[string]func(distance float64) float64{
		"line":  func(d float64) float64 { return d },
		"curve": func(d float64) float64 { return math.Expm1(d / 5) },
		"flat":  func(d float64) float64 { return max(min(d, 2), -2) },
	}
	for name, shape := range shapes {
		for want := 11; want <= 101; want += 5 {
			for _, guess := range []int{0, 14, 60, 500} {
				trials := 0
				excess := func(value int) float64 { trials++; return shape(float64(value-want) + 0.5) }
				got, ok := LeastWhole(Trial{Value: 10, Excess: shape(10.5 - float64(want))}, guess, 100, excess)
				if got != want || ok != (want <= 100) || trials > 20 {
					t.Errorf("%s from %d: %d, %t after %d trials, want %d", name, guess, got, ok, trials, want)
				}
			}
		}
	}
}
