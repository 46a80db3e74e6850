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
