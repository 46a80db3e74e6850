package performance

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// The returns and figures are those of Bacon, Practical Portfolio Performance Measurement and Attribution.
func TestMeasuresMatchBacon(t *testing.T) {
	r := Record{
		Returns: []float64{
			0.003, 0.026, 0.011, -0.01, 0.015, 0.025, 0.016, 0.067, -0.014, 0.04, -0.005, 0.081,
			0.04, -0.037, -0.061, 0.017, -0.049, -0.022, 0.07, 0.058, -0.065, 0.024, -0.005, -0.009,
		},
		Cash: make([]float64, 24), PerYear: 12,
	}
	_, drawdowns := r.Drawdowns()
	for name, pair := range map[string][2]float64{
		"return": {r.TimeWeighted(), 0.1036782897}, "volatility": {r.Volatility(), 0.1370001587},
		"Sharpe": {r.Sharpe(), 0.7883202548}, "drawdown": {drawdowns[0].Depth, 0.1446729557},
	} {
		if !(math.Abs(pair[0]-pair[1]) <= 1e-9) {
			t.Errorf("%s is %.10f, want %.10f", name, pair[0], pair[1])
		}
	}
}

func TestDrawdownsCountTheOpeningAsAPeak(t *testing.T) {
	_, drawdowns := Record{Returns: []float64{-0.25, 0.5, -0.5, 0.5}}.Drawdowns()
	want := []Drawdown{{Depth: 0.5, Peak: 2, Trough: 3, Open: true}, {Depth: 0.25, Trough: 1, Recovery: 2}}
	if !reflect.DeepEqual(drawdowns, want) {
		t.Errorf("got %+v", drawdowns)
	}
}

func TestSortinoCountsOnlyReturnsBelowCash(t *testing.T) {
	// The returns above cash are 0.05, −0.02, 0.01 and 0, so the mean and the downside deviation are both 0.01.
	record := Record{Returns: []float64{0.06, -0.01, 0.02, 0.01}, Cash: []float64{0.01, 0.01, 0.01, 0.01}, PerYear: 4}
	if got := record.Sortino(); !(math.Abs(got-2) <= 1e-12) {
		t.Errorf("got %v, want 2", got)
	}
}

func TestBreachStatistics(t *testing.T) {
	clustered := make([]bool, 50)
	for _, period := range []int{2, 3, 4, 5, 21, 22} {
		clustered[period-1] = true
	}
	got := [4]float64{Kupiec(clustered, 0.1), Independence(clustered), Kupiec(make([]bool, 250), 0.01), Independence(make([]bool, 250))}
	for i, want := range [4]float64{0.2102473665, 12.6181838573, 5.0251679268, 0} {
		if !(math.Abs(got[i]-want) <= 1e-9) {
			t.Errorf("statistic %d is %.10f, want %.10f", i, got[i], want)
		}
	}
}

func TestSharpeIntervalUsuallyCoversTheTruth(t *testing.T) {
	r, covered := rand.New(rand.NewPCG(1, 0)), 0
	record := func() Record {
		record := Record{Cash: make([]float64, 80), PerYear: 4}
		for range 80 {
			record.Returns = append(record.Returns, 0.015+0.08*r.NormFloat64())
		}
		return record
	}
	for seed := range int64(100) {
		if low, high, _ := SharpeInterval(record(), record(), seed); low < 0 && high > 0 {
			covered++
		}
	}
	if covered < 86 || covered > 99 {
		t.Errorf("%d of 100 intervals cover a true difference of zero", covered)
	}
}
