package core

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

const builtInBacktest = `{
	"series": {"dataset": "us-stocks"}, "start": "1990-01-01", "risk_free": {"dataset": "us-bills"}, "prices": {"dataset": "us-cpi"},
	"plan": {"years": 12, "balance": 300, "contribution": 300, "fee": 0.005}, "window_years": 35, "refit_years": 4, "trading_cost": 0.002,
	"strategies": [{"type": "target", "target_return": 0.08, "assumes": {"model": "gjr"}}, {"type": "mix", "weight": 0.6}]}`

func TestBacktestNeverLooksAhead(t *testing.T) {
	const window, periods = 60, 24
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 0))
		returns, rates := make([]float64, window+periods), make([]float64, window+periods)
		draw := func(from int) {
			for i := from; i < len(returns); i++ {
				returns[i] = 0.02 + (0.04+0.06*r.Float64())*r.NormFloat64()
				if i > from || from == 0 { // a period's rate is known at its start
					rates[i] = 0.04 * r.Float64()
				}
			}
		}
		request := BacktestRequest{
			Series:      Series{Values: returns},
			RiskFree:    CashRate{History: &Series{Values: rates}},
			WindowYears: window / 4,
			RefitYears:  new(float64(1 + seed%3)),
			Window:      []string{"rolling", "growing"}[seed%2],
			Plan:        Plan{Years: periods / 4, Balance: 1000, Contribution: 50},
			TradingCost: 0.001,
			Strategies: []Strategy{
				{Type: "target", TargetReturn: new(0.04), Assumes: &Equity{Model: []string{"garch", "gjr", "egarch", "constant"}[seed%4]}},
				{Type: "merton", RiskAversion: new(6.0), Assumes: &Equity{Model: "constant"}},
			},
		}
		draw(0)
		before, changed := mustRun(t, Backtest, request), r.IntN(periods/2)
		draw(window + changed)
		for i, after := range mustRun(t, Backtest, request).Strategies {
			was := before.Strategies[i].Weights
			if !slices.Equal(was[:changed+1], after.Weights[:changed+1]) || slices.Equal(was, after.Weights) {
				t.Errorf("seed %d, changed from period %d: %v became %v", seed, changed, was, after.Weights)
			}
		}
	}
}

func TestBacktestLedgerAddsUp(t *testing.T) {
	result := mustRun(t, Backtest, decode[BacktestRequest](t, builtInBacktest))
	// December 1989's average bill rate was 7.63%; January's was not yet known.
	checkNear(t, "first cash return", result.Periods[0].Cash, math.Pow(1.0763, 0.25)-1, 1e-12)
	// The consumer price index was 126.1 in December 1989 and 176.7 in December 2001.
	checkNear(t, "prices", *result.Periods[47].PriceIndex, 176.7/126.1, 1e-12)
	for _, s := range result.Strategies {
		fund, yearly := 300.0, 1.0
		for k, row := range s.Ledger {
			p := result.Periods[k]
			checkNear(t, "parts", row.Opening-row.Cost+row.Growth-row.Fee+row.Pooling+row.Payment, row.Closing, 1e-8)
			fund = fund*(1-0.002*row.Traded)*(1+p.Cash+row.Weight*(p.Equity-p.Cash))*math.Pow(0.995, 0.25) + 300
		}
		for _, year := range s.ByYear {
			yearly *= 1 + year.Return
		}
		checkNear(t, "final fund", s.FinalFund, fund, 1e-7)
		checkNear(t, "years compounded", math.Pow(yearly, 1.0/12)-1, s.TimeWeightedReturn, 1e-12)
	}
	if s := result.Strategies[0]; len(s.Refits) != 3 || s.Refits[1].Fit.LastDate != "1993-12-31" || s.Refits[1].Fit.N != 140 ||
		s.SharpeDifference.Low >= s.SharpeDifference.High {
		t.Errorf("refits %+v, interval %+v", s.Refits, s.SharpeDifference)
	}
}

func TestTradesAreMeasuredFromTheDriftedWeight(t *testing.T) {
	results := mustRun(t, Backtest, decode[BacktestRequest](t, `{"series": {"values": [0.5, 0]}, "risk_free": 0, "trading_cost": 0.01,
		"plan": {"years": 2, "periods_per_year": 1, "balance": 100}, "strategies": [{"type": "mix", "weight": 0.5},
			{"type": "mix", "weight": 1}]}`)).Strategies
	// 75 of 125 is in equity, so 12.5 is sold.
	checkNear(t, "turnover", results[0].Turnover, 0.1/2, 1e-12)
	checkNear(t, "final fund", results[0].FinalFund, 125-0.125, 1e-12)
	checkNear(t, "buy-and-hold's turnover", results[1].Turnover, 0, 1e-12)
}

func TestAFailedRefitKeepsThePreviousModel(t *testing.T) {
	returns := append(slices.Repeat([]float64{0.1, -0.04}, 16), make([]float64, 36)...)
	result := mustRun(t, Backtest, BacktestRequest{
		Series: Series{Values: returns}, Plan: Plan{Years: 9, Balance: 1}, WindowYears: 8, RefitYears: new(8.0),
		Strategies: []Strategy{{Type: "merton", RiskAversion: new(10.0), Assumes: &Equity{Model: "constant"}}},
	})
	s := result.Strategies[0]
	checkNear(t, "last weight", s.Weights[35], 0.03/(10*0.07*0.07), 1e-6)
	if s.Refits[1].Fit != nil || !strings.Contains(strings.Join(result.Warnings, ""), "previous model was kept") {
		t.Errorf("refit %+v, warnings %q", s.Refits[1], result.Warnings)
	}
}

func TestEachCohortIsTheBacktestFromItsStart(t *testing.T) {
	for _, window := range []string{"rolling", "growing"} {
		request := decode[BacktestRequest](t, builtInBacktest)
		request.Series.From, request.Window, request.Cohorts = "1955", window, true
		request.Series.To = "2008"
		summary := mustRun(t, Backtest, request).Strategies[0].Cohorts
		if len(summary.Cohorts) != 8 || !summary.Real {
			t.Fatalf("cohorts: %+v", summary)
		}
		request.Cohorts = false
		wins := 0.0
		for _, cohort := range summary.Cohorts {
			request.Start = cohort.Start
			own := mustRun(t, Backtest, request).Strategies
			checkNear(t, cohort.Start, *cohort.RealFinalFund, *own[0].RealFinalFund, 0)
			if own[0].FinalFund > own[1].FinalFund {
				wins++
			}
		}
		checkNear(t, "share of wins", *summary.BeatsBenchmark, wins/8, 0)
	}
}

func TestBacktestRefusesBadInput(t *testing.T) {
	checkRefusals(t, "backtest", builtInBacktest, map[string][2]string{
		"series":                    {`1990-01-01`, `2015-01-01`},
		"window_years":              {`1990-01-01`, `1950-01-01`},
		"window_years short":        {`35`, `5`},
		"refit_years":               {`"refit_years": 4`, `"refit_years": 0.1`},
		"risk_free":                 {`"us-bills"`, `"us-bills", "from": "1995"`},
		"risk_free as percent":      {`{"dataset": "us-bills"}`, `3`},
		"risk_free.kind":            {`"us-bills"`, `"us-stocks"`},
		"prices":                    {`"us-cpi"`, `"us-cpi", "to": "1995"`},
		"start":                     {`1990-01-01`, `soon`},
		"strategies[0].assumes":     {`, "assumes": {"model": "gjr"}`, ``},
		"strategies[0].assumes.fit": {`"gjr"`, `"gjr", "fit": {"dataset": "us-stocks"}`},
	})
}

func TestBacktestNamesAGap(t *testing.T) {
	var file strings.Builder
	file.WriteString("date,return\n")
	for year := 2000; year < 2012; year++ {
		if year != 2005 {
			fmt.Fprintf(&file, "%d-12-31,0.05\n", year)
		}
	}
	request := BacktestRequest{
		Series:     Series{File: "returns.csv", Kind: "return", Unit: "decimal"},
		Start:      "2003",
		Plan:       Plan{Years: 6, PeriodsPerYear: 1, Balance: 1},
		Strategies: []Strategy{{Type: "mix", Weight: new(1.0)}},
	}
	if _, err := Backtest(t.Context(), request, withFile(file.String())); err == nil || !strings.Contains(err.Error(), "gap at 2005") {
		t.Errorf("got %v", err)
	}
	request.Start = ""
	if result, err := Backtest(t.Context(), request, withFile(file.String())); err != nil || result.Start != "2006-01-01" {
		t.Errorf("without a start: %+v, %v", result, err)
	}
}

func thesisBacktest(tb testing.TB, models ...string) BacktestRequest {
	request := BacktestRequest{
		Series: Series{Values: sharedSeries(
			tb, Series{File: "data/sp500-daily.csv", Kind: "price", Frequency: "quarterly", From: "1961", To: "2015"},
		)},
		Plan: Plan{Years: 20, Balance: 300, Contribution: 300}, RiskFree: CashRate{Constant: 0.01}, WindowYears: 35,
	}
	for _, model := range models {
		request.Strategies = append(request.Strategies, Strategy{Type: "target", TargetReturn: new(0.04), Assumes: &Equity{Model: model}})
	}
	return request
}

// The expected values are from an independent solver, by linear interpolation on 401 funds by 121 variances.
func TestThesisBacktestMatchesAFineGrid(t *testing.T) {
	s := mustRun(t, Backtest, thesisBacktest(t, "gjr")).Strategies[0]
	checkNear(t, "final fund", s.FinalFund, 35284.46, 10)
	checkNear(t, "time-weighted return", s.TimeWeightedReturn, 0.053955, 1e-4)
	checkNear(t, "Sortino", *s.Sortino, 0.67190, 0.002)
}

func BenchmarkThesisBacktest(b *testing.B) {
	request := thesisBacktest(b, "garch", "gjr", "egarch", "constant")
	request.Series = Series{File: testenv.Shared(b, "data/sp500-daily.csv"), Kind: "price"}
	request.Start = "1996-01-01"
	request.Strategies = append(request.Strategies, Strategy{Type: "mix", Weight: new(1.0)})
	for b.Loop() {
		request.RiskFree.Constant += 1e-13 // no solve comes from the cache
		if _, err := Backtest(
			b.Context(), request, Env{OpenFile: func(path string) (io.ReadCloser, error) { return os.Open(path) }},
		); err != nil {
			b.Fatal(err)
		}
	}
}
