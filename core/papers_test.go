package core

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

const (
	vasicekRequest = `{"years": 20, "balance": 100, "expected_return": 0.07, "volatility": 0.3, "risk_aversion": 2,
		"rate": {"start": 0.035, "long_run": 0.04, "half_life": 5, "volatility": 0.012}}`
	salaryRequest = `{"years": 20, "balance": 100, "salary": 50000, "contribution_rate": 0.075, "salary_drift": 0.05,
			"salary_drift_slope": 0.0001,
		"salary_volatility": 0.23, "risk_free": 0.04, "expected_return": 0.1, "volatility": 0.25, "risk_aversion": 0.5}`
	frontierRequest = `{"age": 20, "years": 40, "balance": 1, "contribution": 1, "mortality": {"de_moivre": 100}, "refund_premiums": true,
		"risk_free": 0.02, "assets": [{"premium": 0.035, "volatility": 0.85}, {"premium": 0.045, "volatility": 1.166190378969060}],
		"correlation": [[1, 0], [0, 1]], "risk_aversion": 0.05}`
)

func TestRatesFormulaAgreesWithSimulation(t *testing.T) {
	for _, riskAversion := range []float64{0.8, 1, 2, 8} {
		request := decode[RatesRequest](t, vasicekRequest)
		request.RiskAversion = riskAversion
		exact := mustRun(t, Rates, request)
		drawn := exact.Simulated
		checkNear(t, "expected fund", drawn.ExpectedFund, *exact.ExpectedFund, 3*drawn.ExpectedFundSE)
		checkNear(t, "certainty equivalent", drawn.CertaintyEquivalent, *exact.CertaintyEquivalent, 3*drawn.CertaintyEquivalentSE)
		checkNear(t, "frozen fund", exact.Frozen.MeanFunds[20] / *exact.Frozen.ExpectedFund, 1, 0.002)

		request.MinWeight, request.MaxWeight = new(-50.0), new(50.0)
		limited := mustRun(t, Rates, request)
		checkNear(t, "fund within idle limits", *limited.ExpectedFund, *exact.ExpectedFund, 3*limited.ExpectedFundSE)
		if !exact.Exact || limited.Exact || *exact.IgnoringCost <= 0 {
			t.Errorf("exact %v and %v, cost %g", exact.Exact, limited.Exact, *exact.IgnoringCost)
		}
	}
}

func TestAConstantRateGivesMertonsFund(t *testing.T) {
	request := decode[RatesRequest](t, vasicekRequest)
	request.Rate.LongRun, request.Rate.Volatility, request.Paths = new(0.035), new(0.0), new(100)
	result, gain := mustRun(t, Rates, request), 0.035*0.035/(2*0.09)
	checkNear(t, "expected fund", *result.ExpectedFund, 100*math.Exp(20*(0.035+gain)), 1e-6)
	checkNear(t, "certainty equivalent", *result.CertaintyEquivalent, 100*math.Exp(20*(0.035+gain/2)), 1e-6)
	checkNear(t, "cost of ignoring it", *result.IgnoringCost, 0, 1e-9)
}

func TestRateIsEstimatedFromItsOwnHistory(t *testing.T) {
	var file strings.Builder
	file.WriteString("date,rate\n")
	r, rate, kept := rand.New(rand.NewPCG(3, 0)), 0.04, math.Exp(-math.Ln2/0.5/12)
	for month := range 3000 {
		rate = 0.04 + (rate-0.04)*kept + 0.01*math.Sqrt((1-kept*kept)/(4*math.Ln2))*r.NormFloat64()
		fmt.Fprintf(&file, "%s,%.6f\n", time.Date(1800, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), rate)
	}
	request := decode[RatesRequest](t, vasicekRequest)
	request.Rate, request.Paths = Rate{EstimateFrom: &Series{File: "rates.csv", Unit: "decimal"}}, new(100)
	result, err := Rates(t.Context(), request, withFile(file.String()))
	if err != nil {
		t.Fatal(err)
	}
	checkNear(t, "start", result.Rate.Start, rate, 1e-6)
	checkNear(t, "level", result.Rate.LongRun, 0.04, 0.0015)
	checkNear(t, "half-life", result.Rate.HalfLife, 0.5, 0.1)
	checkNear(t, "volatility", *result.Rate.Volatility, 0.01, 0.0005)
}

func TestSalaryCorrectsNkekiAndNwozo(t *testing.T) {
	result := mustRun(t, Salary, decode[SalaryRequest](t, salaryRequest))
	checkNear(t, "future contributions", result.FutureContributions, 49627.73, 0.005)
	checkNear(t, "expected fund", result.ExpectedFund, 1108278, 0.5)
	if !result.Borrows || *result.NoBorrowing.Solved.CertaintyEquivalent >= result.CertaintyEquivalent {
		t.Errorf("borrows: %v; without borrowing: %+v", result.Borrows, result.NoBorrowing.Solved)
	}
}

func TestSalaryFormulaAgreesWithSimulation(t *testing.T) {
	for _, riskAversion := range []float64{1, 3, 10} {
		request := decode[SalaryRequest](t, salaryRequest)
		request.RiskAversion, request.Balance = riskAversion, 0
		result := mustRun(t, Salary, request)
		checkNear(t, fmt.Sprint("expected fund at ", riskAversion), result.Simulated.Mean, result.ExpectedFund, 3*result.Simulated.MeanSE)
		if result.InitialWeight != nil {
			t.Errorf("an empty fund has a weight of %g", *result.InitialWeight)
		}
	}
}

func TestSalaryRuleIsTheUtilityStrategyWhenItNeedNotBorrow(t *testing.T) {
	request := decode[SalaryRequest](t, salaryRequest)
	request.RiskAversion, request.Balance, request.SalaryVolatility = 3, 200_000, 0.05
	result := mustRun(t, Salary, request)
	checkNear(t, "weight", result.NoBorrowing.Solved.InitialWeight, *result.InitialWeight, 0.015)
	checkNear(t, "certainty equivalent", *result.NoBorrowing.Solved.CertaintyEquivalent/result.CertaintyEquivalent, 1, 0.01)
}

func TestFrontierCorrectsAkpanibah(t *testing.T) {
	result := mustRun(t, Frontier, decode[FrontierRequest](t, frontierRequest))
	checkNear(t, "fund at 10 years", result.Years[10].ExpectedFund, 12.7184409, 1e-7)
	checkNear(t, "fund at 20 years", result.Years[20].ExpectedFund, 27.6945855, 1e-7)
	checkNear(t, "own point on the frontier", result.Frontier[20].Mean, result.Mean, 1e-9)
}

func TestFrontierFormulaAgreesWithSimulation(t *testing.T) {
	var means []float64
	var cost float64
	for _, refund := range []bool{false, true} {
		request := decode[FrontierRequest](t, frontierRequest)
		request.Age, request.RefundPremiums, request.Correlation = 35, refund, [][]float64{{1, 0.6}, {0.6, 1}}
		request.Mortality = Mortality{Dataset: "us-life-2014", Column: "unisex"}
		result := mustRun(t, Frontier, request)
		checkNear(t, "mean", result.Simulated.Mean, result.Mean, 3*result.Simulated.MeanSE)
		checkNear(t, "sd", result.Simulated.SD, result.SD, 3*result.Simulated.SDSE)
		means, cost = append(means, result.Mean), result.RefundCost
	}
	checkNear(t, "cost of the refund", cost, means[0]-means[1], 1e-9)
}

func TestPapersRefuseBadInput(t *testing.T) {
	checkRefusals(t, "rates", vasicekRequest, map[string][2]string{
		"balance": {`100`, `0`}, "volatility": {`0.3`, `0`}, "rate.half_life": {`"half_life": 5`, `"half_life": 0`},
		"risk_aversion": {`"risk_aversion": 2`, `"risk_aversion": 0.00001`}, "rate.start": {`"start": 0.035,`, ``},
	})
	checkRefusals(t, "salary", salaryRequest, map[string][2]string{
		"salary_drift_slope": {`0.0001`, `1`},
		"risk_aversion":      {`"risk_aversion": 0.5`, `"risk_aversion": 0`},
		"contribution_rate":  {`0.075`, `7.5`},
	})
	checkRefusals(t, "frontier", frontierRequest, map[string][2]string{
		"age": {`"age": 20`, `"age": 60`}, "correlation": {`[[1, 0], [0, 1]]`, `[[1, 1], [1, 1]]`},
		"correlation[1][0]": {`[[1, 0]`, `[[1, 0.5]`}, "correlation[0]": {`[[1, 0]`, `[[1]`}, "assets[0].volatility": {`0.85`, `0`},
	})
}
