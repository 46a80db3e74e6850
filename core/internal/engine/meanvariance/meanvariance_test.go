package meanvariance

import (
	"math"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
)

func checkClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", name, got, want, tolerance)
	}
}

func twoAssets(correlation float64) (*Assets, bool) {
	return NewAssets([]float64{0.05, 0.02}, []float64{0.2, 0.1}, func(i, j int) float64 {
		if i == j {
			return 1
		}
		return correlation
	})
}

// testModel has Σ⁻¹k = (1, 1) and S = 0.07. With no interest, H(t) = (50 − t) / 30.
func testModel() Model {
	assets, _ := twoAssets(0.5)
	return Model{
		Assets: assets, Years: 20, Life: mortality.DeMoivre{YearsLeft: 50}, Balance: 30, Contribution: 3, RiskAversion: 0.1,
	}
}

func TestAmountsAndGainMatchAHandCalculation(t *testing.T) {
	m := testModel()
	m.RiskFree = 0.03
	for _, amount := range m.Amounts(5) {
		checkClose(t, "amount", amount, 1/(0.1*1.5*math.Exp(0.45)), 1e-12)
	}
	mean, variance := m.Gain(20)
	checkClose(t, "added mean", mean, 14, 1e-9)
	checkClose(t, "added variance", variance, 140, 1e-9)
}

func TestPerfectCorrelationIsRefused(t *testing.T) {
	if _, ok := twoAssets(1); ok {
		t.Error("a singular covariance was accepted")
	}
}

func TestRisklessFundsMatchDeMoivresIntegrals(t *testing.T) {
	m := testModel()
	checkClose(t, "fund after 10 years", m.RisklessFunds()[10], (30*50+3*(50*10-50))/40.0, 1e-9)
	m.Refund = true
	// With no interest, a refund leaves each survivor with just their own contributions.
	checkClose(t, "final fund with refunds", m.RisklessFunds()[20], 50+3*20, 1e-9)
}

func TestSimulationMatchesTheClosedForms(t *testing.T) {
	for _, refund := range []bool{false, true} {
		m := testModel()
		m.RiskFree, m.Refund = 0.03, refund
		gain, variance := m.Gain(20)
		fund, err := m.Simulate(t.Context(), 20_000, 1, m.RisklessFunds()[20]+gain)
		if err != nil {
			t.Fatal(err)
		}
		checkClose(t, "error of the mean", fund.Mean(), 0, 4*fund.Error())
		checkClose(t, "standard deviation", fund.Deviation(), math.Sqrt(variance), 0.25)
	}
}
