package bellman

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

var plans = flag.Int("plans", 12, "how many random plans TestConvergence tries")

type testPlan struct {
	Problem
	balance     float64
	description string
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomModel(r *rand.Rand, perYear int) market.Model {
	volatility, persistence := 0.1+0.15*r.Float64(), math.Pow(0.05+0.75*r.Float64(), 1/float64(perYear))
	variance := volatility * volatility / float64(perYear)
	m := market.Model{
		Kind: pick(r, market.Constant, market.GARCH, market.GJR, market.EGARCH),
		Mu:   ledger.PerPeriod(0.04+0.08*r.Float64(), perYear), Nu: pick(r, 0.0, 0, 0, 5, 9), Omega: variance,
	}
	shockWeight := persistence * (0.05 + 0.25*r.Float64())
	switch m.Kind {
	case market.GARCH:
		m.Alpha, m.Beta, m.Omega = shockWeight, persistence-shockWeight, variance*(1-persistence)
	case market.GJR:
		m.Alpha, m.Gamma, m.Beta, m.Omega = 0.2*shockWeight, 1.6*shockWeight, persistence-shockWeight, variance*(1-persistence)
	case market.EGARCH:
		m.Alpha, m.Gamma = 0.1+0.2*r.Float64(), -0.15*r.Float64()
		m.Beta, m.Omega = persistence, math.Log(variance)*(1-persistence)
	}
	m.Start = m.LongRun() * pick(r, 1, 1, 0.6, 3)
	return m
}

func randomPlan(seed int) testPlan {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	perYear, years := pick(r, 1, 2, 4, 4, 12), pick(r, 1, 3, 10, 20, 30, 45)
	balance, pay := pick(r, 0, 1, 10, 50.0), pick(r, 1, 1, 1, 0.0)/float64(perYear)
	if pay == 0 || years == 1 {
		balance++
	}
	cash, growth := 0.03*r.Float64(), 0.01+0.05*r.Float64()
	plan := testPlan{balance: balance, Problem: Problem{
		Safe: ledger.PerPeriod(cash, perYear), Model: randomModel(r, perYear),
		MinWeight: pick(r, 0, 0, 0, 0, 0.05, 0.3), MaxWeight: pick(r, 1, 1, 1, 0.35, 0.7, 2),
	}}
	target := balance
	for range years * perYear {
		plan.Steps = append(plan.Steps, ledger.Step{Carry: 1 + ledger.PerPeriod(-0.004, perYear), Pay: pay})
		target = target*(1+ledger.PerPeriod(cash+growth, perYear)) + pay
	}
	plan.Loss = Shortfall{Target: target}
	if r.IntN(6) == 0 {
		plan.Loss = PowerUtility{RiskAversion: pick(r, 0.5, 1, 2.5, 5, 10), Largest: 16 * (balance + float64(years))}
		plan.Salary = market.Salary{Volatility: pick(r, 0, 0.08) / math.Sqrt(float64(perYear)), Correlation: 0.3}
	}
	plan.description = fmt.Sprintf("%d years × %d, balance %g, pay %.2f, growth %.3f, weights %g to %g, %.3v, %.3v",
		years, perYear, balance, pay, growth, plan.MinWeight, plan.MaxWeight, plan.Model, plan.Loss)
	return plan
}

func (p testPlan) value(t *testing.T, refinement float64) float64 {
	p.Refinement = refinement
	_, value := solve(t, p.Problem).Prober().At(0, p.balance, p.Model.Start)
	return value
}

func solve(tb testing.TB, problem Problem) *Policy {
	tb.Helper()
	policy, err := Solve(tb.Context(), problem)
	if err != nil {
		tb.Fatal(err)
	}
	return policy
}

func TestConvergence(t *testing.T) {
	for seed := range *plans {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			plan := randomPlan(seed)
			standard, fine := plan.value(t, 0), plan.value(t, 3)
			if relativeError := standard/fine - 1; !(math.Abs(relativeError) <= 0.002) {
				t.Errorf("%.2f%% from %.3g: %s", 100*relativeError, fine, plan.description)
			}
		})
	}
}
