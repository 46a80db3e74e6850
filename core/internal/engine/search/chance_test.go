package search

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func TestASearchForAChanceInterpolates(t *testing.T) {
	for _, now := range []float64{3, 60, 100, 140, 900} {
		trials := 0
		falling := func(x float64) float64 { trials++; return logistic(8 * math.Log(130/x)) }
		got := Chance{Now: falling(now), Wanted: 0.9, Tolerance: 1e-3}.Greatest(now, falling)
		if used, chance := trials, falling(*got); chance < 0.9 || chance > 0.902 || used > 14 || now == 100 && used > 4 {
			t.Errorf("from %g, %d trials find %g, whose chance is %g", now, used, *got, chance)
		}
		rising := func(x float64) float64 { return logistic(x/50 - 1) }
		got = Chance{Now: rising(now), Wanted: 0.9, Tolerance: 1e-3}.Least(now, 10, 1000, rising)
		if math.Abs(rising(*got)-0.901) > 0.001 {
			t.Errorf("from %g the least is %g", now, *got)
		}
	}
}

func TestASearchForAChanceFindsAJumpAndItsLimits(t *testing.T) {
	for _, wanted := range []float64{0.5, 1} {
		for _, now := range []float64{0, 5, 7, 12} {
			jump := func(x float64) float64 { return math.Floor(min(x/7, 1)) }
			search := Chance{Now: jump(now), Wanted: wanted, Tolerance: 1e-6}
			if got := search.Least(now, 1, 100, jump); *got < 7 || *got > 7.0001 {
				t.Errorf("from %g the least is %g", now, *got)
			}
			if got, ok := search.Earliest(int(now), 0, 40, func(n int) float64 { return jump(float64(n)) }); got != 7 || !ok {
				t.Errorf("from %g the earliest is %d, %t", now, got, ok)
			}
		}
	}
	always := func(chance float64) func(float64) float64 { return func(float64) float64 { return chance } }
	short, ahead := Chance{Now: 0.2, Wanted: 0.9, Tolerance: 1e-3}, Chance{Now: 1, Wanted: 0.9, Tolerance: 1e-3}
	if short.Least(5, 1, 100, always(0.2)) != nil || short.Greatest(5, always(0.2)) != nil || ahead.Greatest(5, always(1)) != nil {
		t.Error("a flat chance has an answer")
	}
	if got := ahead.Least(5, 1, 100, always(1)); *got != 0 {
		t.Errorf("nothing is needed, but the least is %g", *got)
	}
}

func TestEarliestFindsTheFirstThatIsEnough(t *testing.T) {
	// A shape gives the normal score of the chance.
	shapes := map[string]func(distance float64) float64{
		"line":  func(d float64) float64 { return d },
		"curve": func(d float64) float64 { return math.Expm1(d / 5) },
		"flat":  func(d float64) float64 { return max(min(d, 2), -2) },
	}
	for name, shape := range shapes {
		for want := 11; want <= 101; want += 5 {
			trials := 0
			chanceAt := func(value int) float64 { return distuv.UnitNormal.CDF(shape(float64(value-want) + 0.5)) }
			counted := func(value int) float64 { trials++; return chanceAt(value) }
			got, ok := Chance{Now: chanceAt(10), Wanted: 0.5}.Earliest(10, 10, 100, counted)
			if ok != (want <= 100) || ok && got != want || trials > 20 {
				t.Errorf("%s: %d, %t after %d trials, want %d", name, got, ok, trials, want)
			}
		}
	}
}
