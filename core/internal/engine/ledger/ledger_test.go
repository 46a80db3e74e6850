package ledger

import (
	"math"
	"slices"
	"testing"
)

func newPlan(years, perYear int, balance, contribution, fee float64) *Ledger {
	periods := years * perYear
	return &Ledger{
		PerYear: perYear, Balance: balance, AfterFee: 1 + PerPeriod(-fee, perYear), MaxWeight: 1,
		Contributions: slices.Repeat([]float64{contribution}, periods),
		LumpSums:      make([]float64, periods),
		Deaths:        make([]float64, periods),
	}
}

func checkNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*(1+math.Abs(want))) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func TestOnePeriodByHand(t *testing.T) {
	plan := newPlan(1, 1, 1000, 100, 0.01)
	checkNear(t, "the fund", plan.Steps()[0].Next(1000, 0.6, 0.1, 0.02), (600*1.1+400*1.02)*0.99+100)
	checkNear(t, "a leveraged loss", plan.Steps()[0].Next(1000, 3, -0.9, 0), 0)
}

func TestCashFundIsAnAnnuityCertain(t *testing.T) {
	plan := newPlan(10, 4, 5000, 200, 0.005)
	growth := math.Pow(1.03*0.995, 0.25)
	want := 5000*math.Pow(growth, 40) + 200*(math.Pow(growth, 40)-1)/(growth-1)
	checkNear(t, "the cash fund", plan.CashFunds(PerPeriod(0.03, 4))[40], want)
	checkNear(t, "the fund at 3% without the fee", plan.GrownAt(1.03*0.995-1), want)
	rate, ok := plan.MoneyWeightedReturn(want)
	if checkNear(t, "the money-weighted return", rate, 1.03*0.995-1); !ok {
		t.Error("no rate was found")
	}
}

func TestNoReturnExplainsAFundThatWasNeverInvested(t *testing.T) {
	if rate, ok := newPlan(1, 1, 0, 100, 0).MoneyWeightedReturn(100); ok {
		t.Errorf("got %g", rate)
	}
}

func TestPoolingConservesMoney(t *testing.T) {
	plan := newPlan(2, 1, 1000, 100, 0)
	plan.Deaths, plan.LumpSums, plan.RefundPremiums, plan.PremiumsPaid = []float64{0.1, 0.2}, []float64{50, -30}, true, 400
	first, premiums := plan.Step(0, 2, plan.PremiumsPaid)
	checkNear(t, "survivors' funds plus refunds", 0.9*first.Next(1000, 0, 0, 0)+0.1*400, 1000+200+50)
	checkNear(t, "premiums after a deposit", premiums, 650)
	_, premiums = plan.Step(1, 1, premiums)
	checkNear(t, "premiums after a withdrawal", premiums, 750)
	checkNear(t, "the second step at the expected salary", plan.Steps()[1].Pay, (70-0.2*550)/0.8)
}

func TestCashFromAThresholdEndsOnTheTarget(t *testing.T) {
	plan := newPlan(5, 2, 0, 100, 0.01)
	plan.LumpSums[3], plan.Deaths[6] = -700, 0.05
	thresholds := Thresholds(plan.Steps(), 0.02, 5000)
	plan.Balance = thresholds[0]
	for period, fund := range plan.CashFunds(0.02) {
		checkNear(t, "the fund", fund, thresholds[period])
	}
	checkNear(t, "the payments in", plan.PaymentsIn(), 900)
}

func TestAnEmptyFundIsEnoughWhenLaterPaymentsReachTheTarget(t *testing.T) {
	plan := newPlan(2, 1, 0, 0, 0)
	plan.LumpSums = []float64{-500, 1000}
	if threshold := Thresholds(plan.Steps(), 0, 800)[0]; threshold > 0 {
		t.Errorf("the threshold is %g, but the withdrawal can take no more than the fund holds", threshold)
	}
}
