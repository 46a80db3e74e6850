package shortrate

import (
	"math"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

var (
	vasicek   = market.Rate{Start: 0.01, LongRun: 0.04, Reversion: 0.3, Volatility: 0.02}
	unlimited = Investor{ExpectedReturn: 0.08, Volatility: 0.2, RiskAversion: 3, MinWeight: math.Inf(-1), MaxWeight: math.Inf(1)}
)

func checkClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", name, got, want, tolerance)
	}
}

func TestConstantRateGivesMertonsSolution(t *testing.T) {
	checkClose(t, "weight", unlimited.Weight(0.02), 0.5, 1e-12)
	for _, investor := range []Investor{unlimited, unlimited.Frozen(0.02)} {
		expected, certain, _ := investor.Exact(market.Rate{Start: 0.02, LongRun: 0.02, Reversion: 0.3}, 10)
		checkClose(t, "expected fund", expected, math.Exp(0.5), 1e-9)
		checkClose(t, "certainty equivalent", certain, math.Exp(0.35), 1e-9)
	}
}

// Under Vasicek's model ∫r dt is normal, so a fund in cash is lognormal.
func TestCashMatchesVasiceksIntegral(t *testing.T) {
	duration := -math.Expm1(-0.3*10) / 0.3
	mean := 0.04*10 + (0.01-0.04)*duration
	variance := 0.02 * 0.02 / (0.3 * 0.3) * (10 - duration - 0.3*duration*duration/2)
	expected, certain, _ := Investor{ExpectedReturn: 0.08, Volatility: 0.2, RiskAversion: 3}.Exact(vasicek, 10)
	checkClose(t, "expected fund", expected, math.Exp(mean+variance/2), 1e-8)
	checkClose(t, "certainty equivalent", certain, math.Exp(mean-variance), 1e-8)
}

func TestExactHasNoAnswerForLimitsOrFittedRates(t *testing.T) {
	limited := unlimited
	limited.MaxWeight = 0.4
	checkClose(t, "limited weight", limited.Weight(0.02), 0.4, 0)
	if _, _, ok := limited.Exact(vasicek, 10); ok {
		t.Error("got an exact answer with a limit on the weight")
	}
	if _, _, ok := unlimited.Exact(market.Rate{Changes: &market.RateChanges{}}, 10); ok {
		t.Error("got an exact answer for a fitted rate")
	}
}

func TestSimulationMatchesTheRiccatiEquations(t *testing.T) {
	run := Run{Rate: &vasicek, Investors: []Investor{unlimited, unlimited.Frozen(0.01)}, Years: 10, Paths: 10_000, Seed: 1}
	result, err := Simulate(t.Context(), run)
	if err != nil {
		t.Fatal(err)
	}
	checkGrowth := func(name string, got Growth, investor Investor) {
		expected, certain, _ := investor.Exact(vasicek, 10)
		checkClose(t, name+": expected fund", got.Expected.Value, expected, min(4*got.Expected.Error, 0.02))
		checkClose(t, name+": certainty equivalent", got.CertaintyEquivalent.Value, certain, min(4*got.CertaintyEquivalent.Error, 0.02))
	}
	checkGrowth("best weight", result.Investors[0].Growth, run.Investors[0])
	checkGrowth("frozen weight", result.Investors[1].Growth, run.Investors[1])
	checkGrowth("simulated equity", result.Drawn, run.Investors[0])

	// The weight is linear in the rate, and antithetic pairs make the mean rate exact.
	meanRate := 0.04 - 0.03*math.Exp(-0.3*5)
	halfway, _, _ := unlimited.Exact(vasicek, 5)
	checkClose(t, "mean weight after 5 years", result.Investors[0].Weights[5], unlimited.Weight(meanRate), 1e-6)
	checkClose(t, "mean fund after 5 years", result.Investors[0].Funds[5], halfway, 0.002)
}
