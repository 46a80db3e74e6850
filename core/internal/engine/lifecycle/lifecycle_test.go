package lifecycle

import (
	"math"
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/tax"
)

// newProblem is one person who lives for some years, in an economy with no interest and no inflation.
func newProblem(years int, plan household.Plan) Problem {
	plan.People = []household.Person{{Survival: slices.Repeat([]float64{1}, years)}}
	plan.Ledger = &ledger.Ledger{PerYear: 1, AfterFee: 1, Contributions: make([]float64, years), LumpSums: make([]float64, years)}
	still := economy.Process{Reversion: 1}
	return Problem{
		Household:   household.New(plan, economy.Model{RealRate: still, Inflation: still, Duration: 8}),
		Preferences: household.Preferences{RiskAversion: 2, SurplusValue: 0.6},
		Equity:      market.Model{Kind: market.Constant, Mu: 0.04, Omega: 0.03},
		Holding:     economy.Cash,
	}
}

// Where marginal tax falls, it pays to bunch withdrawals into one year, and equal marginal values no longer mark the best.
func TestThePolicyMatchesBruteForceWhereMarginalTaxFalls(t *testing.T) {
	problem := newProblem(3, household.Plan{
		Spending: 100, Incomes: []household.Income{{Amount: 30, To: 9, TaxableShare: 1}},
		Tax: tax.Rules{Bands: []tax.Band{{From: 20, Rate: 0.2}, {From: 80, Rate: 0.9}, {From: 140, Rate: 0.1}}},
	})
	policy, err := Solve(t.Context(), problem)
	if err != nil {
		t.Fatal(err)
	}
	h, bunched := problem.Household, false
	situation := h.CentralSituation(0, 1)
	score := func(withdrawal float64) float64 {
		return problem.Preferences.Utility(situation.Tax.Spending(withdrawal) / 100)
	}
	for fund := 20.0; fund < 700; fund += 23 {
		best := math.Inf(-1)
		for first := 0.0; first <= fund; first++ {
			for second := 0.0; first+second <= fund; second++ {
				best = max(best, score(first)+score(second)+score(fund-first-second))
			}
		}
		got, left, withdrawals := 0.0, fund, []float64{}
		for year := range 3 {
			s := h.CentralSituation(year, 1)
			s.Fund = left
			withdrawal := min(policy.Withdrawal(&s), left)
			got, left, withdrawals = got+score(withdrawal), left-withdrawal, append(withdrawals, withdrawal)
		}
		bunched = bunched || slices.Max(withdrawals) > slices.Min(withdrawals)+50
		if got < best-0.004 {
			t.Errorf("with %g the policy withdraws %.1f and scores %.4f, but %.4f is possible", fund, withdrawals, got, best)
		}
	}
	if !bunched {
		t.Error("no fund bunched its withdrawals, so the envelope was not tested")
	}
}

// With power utility and no income, spending is a fixed share of the fund, and the weight is that of a single year
// (Samuelson 1969).
func TestSamuelsonsClosedForm(t *testing.T) {
	for _, riskAversion := range []float64{1, 2.5, 7} {
		problem := newProblem(20, household.Plan{Spending: 40})
		problem.Household.Ledger.MaxWeight, problem.Equity.Omega, problem.Equity.Mu = 2, 0.01, 0.008
		problem.Preferences = household.Preferences{RiskAversion: riskAversion, SurplusValue: 1}
		policy, err := Solve(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		weight := 0.008 / (riskAversion * 0.01)
		growth := math.Exp(weight * 0.008 / 2 * (1 - riskAversion) / riskAversion)
		want := 1000.0 / 20
		if riskAversion != 1 {
			want = 1000 * (1 - growth) / (1 - math.Pow(growth, 20))
		}
		s := problem.Household.CentralSituation(0, 1)
		s.Fund = 1000
		got, gotWeight := policy.Withdrawal(&s), policy.Weight(&s, 950)
		if math.Abs(got/want-1) > 0.001 || math.Abs(gotWeight/weight-1) > 0.02 {
			t.Errorf("at risk aversion %g: spending %g and weight %g, want %g and %g", riskAversion, got, gotWeight, want, weight)
		}
	}
}
