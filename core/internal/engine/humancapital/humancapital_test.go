package humancapital

import (
	"math"
	"testing"
)

// testModel has a price of risk θ of 0.2, and a salary whose risk-adjusted growth net of cash is α = 0.01.
var testModel = Model{
	Years: 10, Balance: 50, Contribution: 8, Drift: 0.04, SalaryVolatility: 0.05,
	RiskFree: 0.02, ExpectedReturn: 0.06, Volatility: 0.2, RiskAversion: 2.5,
}

func checkClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", name, got, want, tolerance)
	}
}

func TestCapitalIsAGrowingAnnuity(t *testing.T) {
	checkClose(t, "capital at the start", testModel.Capital(0), 8*math.Expm1(0.1)/0.01, 1e-9)
	checkClose(t, "capital after 4 years", testModel.Capital(4), 8*math.Exp(0.16)*math.Expm1(0.06)/0.01, 1e-9)
	checkClose(t, "capital at the end", testModel.Capital(10), 0, 0)
}

func TestCapitalOfASafeSalaryIsItsPresentValue(t *testing.T) {
	m := testModel
	m.Slope, m.SalaryVolatility = -0.003, 0
	const step = 0.001
	want := 0.0
	for at := 4 + step/2; at < 10; at += step {
		want += step * 8 * math.Exp(0.04*at-0.003*at*at/2) * math.Exp(-0.02*(at-4))
	}
	checkClose(t, "capital after 4 years", m.Capital(4), want, 1e-6)
}

func TestEquityIsMertonsShareLessTheHedge(t *testing.T) {
	merton, hedge := testModel.Equity(100, 60)
	checkClose(t, "Merton's part", merton, 0.4*160, 1e-12)
	checkClose(t, "hedge", hedge, -15, 1e-12)
}

// With no contributions the fund is lognormal, with drift 0.036 and volatility 0.08.
func TestFundWithoutContributionsIsLognormal(t *testing.T) {
	m := testModel
	m.Contribution = 0
	checkClose(t, "mean", m.ExpectedFund(10), 50*math.Exp(0.36), 1e-9)
	checkClose(t, "certainty equivalent", m.CertaintyEquivalent(), 50*math.Exp(0.36-2.5*0.064/2), 1e-9)
	quantiles := m.FundQuantiles(10, 0.5, 0.975)
	checkClose(t, "median", quantiles[0], 50*math.Exp(0.36-0.064/2), 1e-9)
	checkClose(t, "97.5th percentile", quantiles[1], quantiles[0]*math.Exp(1.959964*math.Sqrt(0.064)), 1e-4)
}

func TestQuantilesAverageToTheExpectedFund(t *testing.T) {
	var shares []float64
	for i := range 1000 {
		shares = append(shares, (float64(i)+0.5)/1000)
	}
	mean := 0.0
	for _, fund := range testModel.FundQuantiles(5, shares...) {
		mean += fund / 1000
	}
	checkClose(t, "mean of the quantiles", mean, testModel.ExpectedFund(5), 0.01)
}

func TestSimulationMatchesTheClosedForm(t *testing.T) {
	m := testModel
	m.Slope = -0.002
	fund, err := m.Simulate(t.Context(), 20_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	mean := m.ExpectedFund(10)
	checkClose(t, "mean", fund.Mean(), mean, 4*fund.Error())
	checkClose(t, "standard deviation", fund.Deviation(), mean*math.Sqrt(math.Expm1(0.064)), 1.5)
}
