package core

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/internal/testenv"
)

// sharedSeries loads a series whose file is in the shared folder.
func sharedSeries(tb testing.TB, s Series) []float64 {
	tb.Helper()
	s.File = testenv.Shared(tb, s.File)
	observed, err := data.LoadSeries(tb.Context(), s, Env{OpenFile: func(path string) (io.ReadCloser, error) { return os.Open(path) }})
	if err != nil {
		tb.Fatal(err)
	}
	return observed.Values
}

// clusteredReturns are daily returns from a GJR model.
func clusteredReturns(n int) []float64 {
	model := garch.Model{Kind: garch.GJR, Mu: 1e-4, Omega: 2e-6, Alpha: []float64{0.03}, Gamma: []float64{0.1}, Beta: []float64{0.9}}
	stepper, random := model.Stepper(), rand.New(rand.NewPCG(1, 2))
	state, values := stepper.Start(model.LongRunVariance()), make([]float64, n)
	for i := range values {
		values[i] = model.Mu + stepper.Step(&state, random.NormFloat64())
	}
	return values
}

func benchmarkFit(b *testing.B, request FitRequest, env Env) {
	b.ReportAllocs()
	for b.Loop() {
		if fit, err := Fit(b.Context(), request, env); err != nil || !fit.Converged {
			b.Fatal(fit, err)
		}
	}
}

func benchmarkDaily(b *testing.B, shocks string) {
	values := sharedSeries(b, Series{File: "data/sp500-daily.csv", Kind: "price", From: "1950-01-01"})
	benchmarkFit(b, FitRequest{Series: Series{Values: values}, Model: "garch", Shocks: shocks}, Env{})
	b.ReportMetric(float64(len(values)), "returns")
}

func BenchmarkDailyGARCH(b *testing.B)        { benchmarkDaily(b, "normal") }
func BenchmarkDailyGARCHStudent(b *testing.B) { benchmarkDaily(b, "t") }

// A backtest makes one such fit each time it refits.
func BenchmarkShortFit(b *testing.B) {
	observed, err := data.LoadSeries(b.Context(), Series{Dataset: "us-stocks", Frequency: "quarterly", From: "1961", To: "1995"}, Env{})
	if err != nil {
		b.Fatal(err)
	}
	for _, model := range []string{"garch", "gjr", "egarch"} {
		b.Run(model, func(b *testing.B) {
			benchmarkFit(b, FitRequest{Series: Series{Values: observed.Values}, Model: model}, Env{})
		})
	}
}

func BenchmarkReadAndFit(b *testing.B) {
	for _, n := range []int{20_000, 200_000} {
		file := []byte("date,return\n")
		for i, value := range clusteredReturns(n) {
			file = fmt.Appendf(file, "%s,%.6f\n", time.Date(1700, 1, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), value)
		}
		env := Env{OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(file)), nil }}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			benchmarkFit(b, FitRequest{Series: Series{File: "returns.csv", Kind: "return", Unit: "decimal"}, Model: "garch"}, env)
		})
	}
}
