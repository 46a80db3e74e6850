package economy

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

func exampleModel() Model {
	return Model{
		RealRate:  Process{LongRun: 0.005, Start: 0.02, Reversion: 0.15, Volatility: 0.013},
		Inflation: Process{LongRun: 0.025, Start: 0.05, Reversion: 0.2, Volatility: 0.012},
		Surprise:  0.02, TermPremium: 0.01, Duration: 8,
	}
}

func checkNear(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

// A zero's log price is minus the integral of the forward rate, which here is the expected rate plus a premium that
// builds up at the speed of reversion.
func TestZerosIntegrateTheirForwardRates(t *testing.T) {
	m := exampleModel()
	realForward := func(u float64) float64 { return 0.005 + 0.015*math.Exp(-0.15*u) + 0.01*(1-math.Exp(-0.15*u)) }
	inflation := func(u float64) float64 { return 0.025 + 0.025*math.Exp(-0.2*u) }
	for _, years := range []float64{0.25, 8, 40} {
		realZero := math.Exp(-quad.Fixed(realForward, 0, years, 40, nil, 0))
		checkNear(t, "a real zero", m.RealZero(years, 0.02), realZero, 1e-12)
		checkNear(
			t, "a nominal zero", m.NominalZero(years, 0.02, 0.05), realZero*math.Exp(-quad.Fixed(inflation, 0, years, 40, nil, 0)), 1e-12,
		)
	}
}

func TestACurveMatchesItsSumInsideAndBeyondItsTable(t *testing.T) {
	f := NewForecast(exampleModel(), 1, 10)
	amounts := []float64{3, -1, 2, 5, 0, 4}
	curve := f.ZeroCurve(10, 7, amounts)
	for gap := -0.3; gap < 0.3; gap += 0.0137 {
		want := 0.0
		for year, amount := range amounts {
			want += amount * f.RealZero(7+float64(year), f.RealRates[10]+gap)
		}
		checkNear(t, "the value", curve.At(gap), want, 2e-7)
	}
}

func TestANominalAnnuityIsPricedWithNominalZeros(t *testing.T) {
	f := NewForecast(exampleModel(), 4, 12)
	goal := NewGoal(f, Needs{Income: 10, Annuity: []float64{0.5, 0.9, 0.7}, Bridge: 4, BridgeYears: 2})
	r, pi := f.RealRates[12]-0.01, f.InflationRates[12]+0.02
	factor := 0.5 + 0.9*f.NominalZero(1, r, pi) + 0.7*f.NominalZero(2, r, pi)
	checkNear(t, "the goal", goal.PricesAt(-0.01, 0.02).Total, 10*factor+4*(1+f.RealZero(1, r)), 1e-7)
	checkNear(t, "a single zero's duration", NewGoal(f, Needs{Fund: 1}).Duration(4), 2, 1e-12)
}

// With nothing paid in, the log of cash's real growth is normal, with a variance that has a closed form.
func TestTheSafeFundInCashIsALognormalQuantile(t *testing.T) {
	const years = 20
	m := exampleModel()
	f := NewForecast(m, 1, years)
	plan := &ledger.Ledger{
		PerYear: 1, Balance: 1, AfterFee: 0.99,
		Contributions: make([]float64, years), LumpSums: make([]float64, years), Deaths: make([]float64, years),
	}
	goal, variance, growth := NewGoal(f, Needs{Fund: 1000}), years*0.02*0.02, 1.0
	for year := range years {
		variance += math.Pow(m.RealRate.Sensitivity(float64(years-year-1))*m.RealRate.Deviation(1), 2)
		growth *= 0.99 * math.Exp(0.025) / m.RealZero(1, f.RealRates[year])
	}
	want := 1000 / growth * math.Exp(distuv.UnitNormal.Quantile(SafeChance)*math.Sqrt(variance))
	checkNear(t, "the safe fund in cash", NewFunding(goal, Cash, plan, 0).CentralPosition(0).SafeFund, want, 1e-9)
	want = 1000 * math.Exp(-0.025*years) * m.RealZero(years, 0.02) / math.Pow(0.99, years)
	checkNear(t, "the safe fund in matched bonds", NewFunding(goal, Matched, plan, 0).CentralPosition(0).SafeFund, want, 1e-9)
}

// The logarithm of cosh(g)·exp(−2g) is −2g + g²/2, to second order.
func TestACurvesLogSeries(t *testing.T) {
	if linear, square := NewCurve([]float64{3, 3}, []float64{1, 3}, 0.02).LogSeries(); linear != -2 || square != 0.5 {
		t.Errorf("the coefficients are %g and %g", linear, square)
	}
}

// The table is made on first use. A reader that forgot to make it would be right, but ten times slower.
func TestFillingFromAFreshCurveReadsItsTable(t *testing.T) {
	newCurve := func() *Curve { return NewCurve([]float64{3, 2, 1}, []float64{1, 4, 7}, 0.02) }
	gaps, filled := []float64{0, 0.0123, -0.0456, 0.9}, make([]float64, 4)
	curve := newCurve()
	if curve.Fill(gaps, filled); len(curve.cells) == 0 {
		t.Error("no table was made")
	}
	for i, gap := range gaps {
		if want := newCurve().At(gap); filled[i] != want {
			t.Errorf("at %g it fills in %g, want %g", gap, filled[i], want)
		}
	}
}
