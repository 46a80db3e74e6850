package core

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// Fiorentini, Calzolari and Panattoni (1996), on the DEM/GBP returns of Bollerslev and Ghysels.
func TestFitMatchesThePublishedBenchmark(t *testing.T) {
	values := sharedSeries(t, Series{File: "data/dem2gbp.csv", Kind: "return", Unit: "percent"})
	for i := range values {
		values[i] *= 100
	}
	fit, err := Fit(t.Context(), FitRequest{Series: Series{Values: values}, Model: "garch"}, Env{})
	if err != nil {
		t.Fatal(err)
	}
	p, se := fit.Params, fit.StdErrors
	got := []float64{p.Mu, p.Omega, p.Alpha[0], p.Beta[0], *se.Mu, *se.Omega, *se.Alpha[0], *se.Beta[0]}
	for i, want := range []float64{-0.00619041, 0.0107613, 0.153134, 0.805974, 0.00846212, 0.00285271, 0.0265228, 0.0335527} {
		if math.Abs(got[i]/want-1) > 1e-4 {
			t.Errorf("figure %d is %v, want %v", i, got[i], want)
		}
	}
}

func TestVolatilityFindsTheModelThatMadeTheData(t *testing.T) {
	noise, random := make([]float64, 4000), rand.New(rand.NewPCG(5, 6))
	for i := range noise {
		noise[i] = 0.01 * random.NormFloat64()
	}
	for want, values := range map[string][]float64{"gjr": clusteredReturns(4000), "constant": noise} {
		var done int
		r, err := Volatility(t.Context(), VolatilityRequest{Series: Series{Values: values}}, Env{Progress: func(d, _ int) { done = d }})
		if err != nil {
			t.Fatal(err)
		}
		best, d := r.Ranking[0], r.Diagnostics
		if best.Model != want || *best.BICRank != 1 || done != 4 || (r.Clustering.PValue < 0.05) != (want == "gjr") {
			t.Errorf("%s: %s is best of %d, and clustering has p = %v", want, best.Model, done, r.Clustering.PValue)
		}
		if min(d.LjungBox.PValue, d.SquaredLjungBox.PValue, d.ARCHLM.PValue, d.JarqueBera.PValue) < 0.01 {
			t.Errorf("%s: the true model fails a test: %v %v %v %v", want, d.LjungBox, d.SquaredLjungBox, d.ARCHLM, d.JarqueBera)
		}
		if first := d.Forecast[0].Expected; math.Abs(first*first/best.Fit.NextVariance-1) > 1e-9 {
			t.Errorf("%s: the forecast starts at %v, and the next variance is %v", want, first*first, best.Fit.NextVariance)
		}
	}
}

func TestAwkwardSeriesGiveFiniteFiguresOrARefusal(t *testing.T) {
	for name, value := range map[string]func(i int) float64{
		"alternating": func(i int) float64 { return float64(i%2*2 - 1) },
		"one spike":   func(i int) float64 { return max(0, 1-math.Abs(float64(i-20))) },
		"a line":      func(i int) float64 { return float64(i) },
		"exploding":   func(i int) float64 { return math.Pow(-3, float64(i)) },
		"dying":       func(i int) float64 { return math.Pow(-3, -float64(i)) },
	} {
		values := make([]float64, 30)
		for i := range values {
			values[i] = value(i)
		}
		for _, model := range []string{"constant", "garch", "gjr", "egarch"} {
			for _, m := range []VolatilityModel{{Model: model}, {Model: model, Order: []int{2, 2}, ARMA: []int{1, 1}, Shocks: "t"}} {
				r, err := Volatility(
					t.Context(),
					VolatilityRequest{Series: Series{Values: values}, Models: []VolatilityModel{}, Examine: &m, Horizon: new(5)},
					Env{},
				)
				if err == nil {
					_, err = json.Marshal(r)
				}
				if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
					t.Errorf("%s, %v: %v", name, m, err)
				}
			}
		}
	}
}

func TestVolatilityRefusals(t *testing.T) {
	stocks := Series{Dataset: "us-stocks"}
	for says, request := range map[string]VolatilityRequest{
		"models[0].order": {Series: stocks, Models: []VolatilityModel{{Model: "garch", Order: []int{0, 1}}}},
		"at most 200":     {Series: stocks, Models: slices.Repeat([]VolatilityModel{{Model: "garch"}}, 201)},
		"examine.model":   {Series: stocks, Examine: &VolatilityModel{Model: "figarch"}},
		"horizon":         {Series: stocks, Horizon: new(0)},
		"rank_by":         {Series: stocks, RankBy: "hqic"},
		"at least 30":     {Series: Series{Dataset: "us-stocks", From: "2019"}},
	} {
		if _, err := Volatility(t.Context(), request, Env{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
