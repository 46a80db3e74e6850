package replay

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

func twoYearPlan() *ledger.Ledger {
	return &ledger.Ledger{
		PerYear: 1, Balance: 1000, AfterFee: 0.99, MaxWeight: 1,
		Contributions: []float64{100, 100}, LumpSums: []float64{0, 0}, Deaths: []float64{0, 0},
	}
}

func follow(decision Decision) func(int, float64) (*Decision, error) {
	return func(period int, _ float64) (*Decision, error) {
		if period > 0 {
			return nil, nil
		}
		return &decision, nil
	}
}

func TestTwoPeriodsByHand(t *testing.T) {
	plan := twoYearPlan()
	rows, err := Walk{
		Ledger: plan, Equity: []float64{0.2, -0.1}, Defensive: []float64{0, 0.04}, ExpectedCash: []float64{0, 0.04},
		TradingCost: 0.01,
		Review:      follow(Decision{Strategy: strategy.Mix(plan, 0.5)}),
	}.Run()
	if err != nil {
		t.Fatal(err)
	}
	// The first year ends with 594 in equity out of 1,189, so 0.5 must be bought.
	cost := 0.01 * 0.5
	want := []float64{0, 1189, 0.5 / 1189, cost, (1189-cost)*0.97*0.99 + 100, (1-cost/1189)*0.97*0.99 - 1}
	got := []float64{rows[0].Traded, rows[0].Closing, rows[1].Traded, rows[1].Cost, rows[1].Closing, rows[1].Return}
	if !floats.EqualApprox(got, want, 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, row := range rows {
		if sum := row.Opening - row.Cost + row.Growth - row.Fee + row.Pooling + row.Payment; math.Abs(sum-row.Closing) > 1e-9 {
			t.Errorf("%+v does not add up", row)
		}
	}
}

func TestVarianceComesFromEarlierReturnsOnly(t *testing.T) {
	plan := twoYearPlan()
	model := &market.Model{Kind: market.GARCH, Mu: 0.05, Omega: 0.01, Alpha: 0.1, Beta: 0.5, Start: 0.02}
	rows, err := Walk{
		Ledger: plan, Equity: []float64{-0.25, 0.9}, Defensive: []float64{0, 0}, ExpectedCash: []float64{0, 0},

		Review: follow(Decision{Strategy: strategy.Mix(plan, 1), Model: model}),
	}.Run()
	if err != nil || rows[0].Variance != 0.02 || math.Abs(rows[1].Variance-(0.01+0.1*0.09+0.5*0.02)) > 1e-15 {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestAWithdrawalTakesNoMoreThanTheFundHolds(t *testing.T) {
	plan := twoYearPlan()
	plan.LumpSums[0] = -5000
	rows, err := Walk{
		Ledger: plan, Equity: []float64{0, 0}, Defensive: []float64{0, 0}, ExpectedCash: []float64{0, 0},
		Review: follow(Decision{Strategy: strategy.Mix(plan, 0)}),
	}.Run()
	if err != nil || rows[0].Payment != -990 || rows[0].Closing != 0 || rows[1].Closing != 100 {
		t.Errorf("got %+v, %v", rows, err)
	}
}
