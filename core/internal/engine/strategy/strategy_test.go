package strategy

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

func newSetting(years, perYear int, balance, contribution float64) Setting {
	periods := years * perYear
	return Setting{
		Ledger: &ledger.Ledger{
			PerYear: perYear, Balance: balance, AfterFee: 1, MaxWeight: 1,
			Contributions: slices.Repeat([]float64{contribution}, periods),
			LumpSums:      make([]float64, periods),
			Deaths:        make([]float64, periods),
		},
		Model: market.Model{Kind: market.Constant, Mu: 0.002, Omega: 0.0064, Start: 0.0064},
	}
}

func checkNear(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.8g, want %.8g", what, got, want)
	}
}

// tableWeight reads one point as the simulator would.
func tableWeight(s Strategy, p Point) float64 {
	out := []float64{0}
	s.Weights(State{Period: p.Period, Fund: []float64{p.Fund}, Variance: []float64{p.Variance}, Salary: []float64{p.Salary}}, out)
	return out[0]
}

func TestTargetDatePathByYearsToGo(t *testing.T) {
	path := TargetDate(newSetting(30, 2, 1, 0).Ledger)
	for period, want := range map[int]float64{0: 0.9, 10: 0.9, 35: 0.7, 59: 0.508} {
		checkNear(t, "the weight", path[period], want, 1e-12)
	}
	early := Glide(newSetting(3, 1, 1, 0).Ledger, []GlidePoint{{YearsToGo: 10, Weight: 1}, {YearsToGo: 5, Weight: 0.2}})
	checkNear(t, "the weight before the first point", early[0], 0.2, 0)
}

func TestReaderKeepsToThePlansLimits(t *testing.T) {
	plan := newSetting(1, 1, 1, 0).Ledger
	plan.MinWeight, plan.MaxWeight = 0.2, 0.8
	checkNear(t, "a high weight", Reader(Mix(plan, 2), plan)(Point{}).Weight, 0.8, 0)
	checkNear(t, "a low weight", Reader(Mix(plan, 0), plan)(Point{}).Weight, 0.2, 0)
}

// With no limit binding, the amount in equity is the gap to the threshold times μ / (μ² + h).
func TestTargetsHoldAFixedMultipleOfTheirGap(t *testing.T) {
	in := newSetting(2, 4, 1000, 50)
	in.Ledger.MaxWeight = 20
	for name, build := range map[string]func(context.Context, Setting, float64) (*Target, error){"exact": NewTarget, "near": NearTarget} {
		target, err := build(t.Context(), in, 1500)
		if err != nil {
			t.Fatal(err)
		}
		point := Point{Period: 2, Fund: 1100, Variance: 0.0064}
		want := (1200 - 1100) * 0.002 / (0.002*0.002 + 0.0064) / 1100
		checkNear(t, name+" threshold", target.Thresholds[2], 1200, 1e-9)
		checkNear(t, name+" weight", Reader(target, in.Ledger)(point).Weight, want, 2e-4)
		checkNear(t, name+" weight from the table", tableWeight(target, point), want, 2e-4)
	}
}

func TestGuardRisksOnlyTheSurplus(t *testing.T) {
	for _, c := range []struct{ weight, fund, safe, want float64 }{
		{0.9, 99, 100, 0.9}, {0.9, 100, 100, 0}, {0.9, 125, 100, 0.2}, {0.1, 125, 100, 0.1}, {0.9, 0, -5, 0.9},
	} {
		checkNear(t, fmt.Sprint(c), guard(c.weight, c.fund, c.safe), c.want, 1e-12)
	}
}

func TestUtilityHoldsMertonsShareOfTheFundAndItsFuturePayments(t *testing.T) {
	in := newSetting(5, 4, 1000, 20)
	utility, err := NewUtility(t.Context(), in, 2)
	if err != nil {
		t.Fatal(err)
	}
	// A salary of twice the expected one doubles the payments to come.
	point := Point{Fund: 1000, Variance: 0.0064, Salary: 2}
	want := 0.002 / (2 * 0.0064) * (1000 + 800) / 1000
	checkNear(t, "the weight", Reader(utility, in.Ledger)(point).Weight, want, 0.003)
	checkNear(t, "the weight from the table", tableWeight(utility, point), want, 0.003)
}
