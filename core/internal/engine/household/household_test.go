package household

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

func stillEconomy() economy.Model {
	return economy.Model{
		RealRate:  economy.Process{Reversion: 1},
		Inflation: economy.Process{LongRun: 0.03, Start: 0.03, Reversion: 1},
		Duration:  8,
	}
}

func newLedger(years int) *ledger.Ledger {
	return &ledger.Ledger{PerYear: 1, AfterFee: 1, MaxWeight: 1, Contributions: make([]float64, years), LumpSums: make([]float64, years)}
}

func TestAJointAnnuityByHand(t *testing.T) {
	h := New(Plan{
		People: []Person{{Survival: []float64{1, 0.5}}, {Survival: []float64{1, 0.8, 0.4}}}, Ledger: newLedger(3),
		Spending: 1, SurvivorSpending: 1, Annuity: Annuity{Income: 100, SurvivorShare: 0.6, Loading: 0.1},
	}, stillEconomy())
	// In the second year both are alive with chance 0.4, and only one with chance 0.5.
	if got, want := h.AnnuityPrice(Both, 0), 1.1*(100+40+30+24); math.Abs(got-want) > 1e-9 {
		t.Errorf("the price is %g, want %g", got, want)
	}
}

// Amortized keeps only some spans. The definition takes the least over all of them.
func TestAmortizedMatchesTheLeastOverEverySpan(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		plan := Plan{
			People:           []Person{{Age: 70, Survival: slices.Repeat([]float64{1}, 35)}},
			Ledger:           newLedger(35),
			Spending:         100,
			SurvivorSpending: 1,
		}
		for range 3 {
			from := r.IntN(20)
			plan.Incomes = append(
				plan.Incomes, Income{Amount: 80 * r.Float64(), From: from, To: from + 1 + r.IntN(40), Level: r.IntN(2) == 0},
			)
			plan.Expenses = append(plan.Expenses, Expense{Amount: 50 * r.Float64(), From: r.IntN(10), To: 10 + r.IntN(10)})
		}
		h, year := New(plan, stillEconomy()), r.IntN(35)
		s := h.CentralSituation(year, 1)
		s.Fund = 500 * r.Float64()
		resources, goals, least := s.Fund, 0.0, math.Inf(1)
		for ahead := range max(30-year, 5) {
			discount := math.Pow(1.02, -float64(ahead))
			for i := range plan.Incomes {
				resources += discount * h.IncomeAtTrend(i, year+ahead, 1)
			}
			goals += discount * h.Goal(year+ahead, 1)
			least = min(least, resources/goals)
		}
		if got, want := NewAmortized(h, 0.02, 100).Withdrawal(&s), max(least*s.Goal-s.Tax.Income, 0); math.Abs(got-want) > 1e-9 {
			t.Fatalf("seed %d: the withdrawal is %g, want %g", seed, got, want)
		}
	}
}

func TestGuardrailsMoveOnlyOutsideTheirBandAndAfterTheFirstYear(t *testing.T) {
	h := New(
		Plan{People: []Person{{Age: 89, Survival: slices.Repeat([]float64{1}, 11)}}, Ledger: newLedger(11), Spending: 100}, stillEconomy(),
	)
	rule := Guardrails{Amortized: NewAmortized(h, 0, 100), Step: 0.1, Band: 0.2}
	for _, c := range []struct {
		year       int
		fund, want float64
	}{{0, 500, 100}, {1, 799, 90}, {1, 801, 100}, {1, 1199, 100}, {1, 1201, 110}} {
		s := h.CentralSituation(c.year, 1)
		if s.Fund = c.fund; math.Abs(rule.Withdrawal(&s)-c.want) > 1e-9 {
			t.Errorf("in year %d with %g, the multiplier is %g", c.year, c.fund, s.Multiplier)
		}
	}
}

func TestSteadyShareInvertsUtility(t *testing.T) {
	for _, riskAversion := range []float64{0.5, 1, 4} {
		p := Preferences{RiskAversion: riskAversion, SurplusValue: 0.25}
		for _, share := range []float64{0.3, 1, 2.5} {
			if got, _, ok := p.SteadyShare(p.Utility(share)); !ok || math.Abs(got-share) > 1e-12 {
				t.Errorf("at risk aversion %g, %g comes back as %g", riskAversion, share, got)
			}
		}
	}
	if _, _, ok := (Preferences{RiskAversion: 4, SurplusValue: 0.25}).SteadyShare(0.1); ok {
		t.Error("a score above that of unlimited spending has a steady share")
	}
}
