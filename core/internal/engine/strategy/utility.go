package strategy

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
)

// Utility maximises the expected power utility of the final fund.
type Utility struct {
	policy *bellman.Policy
	unit   float64
}

// NewUtility solves for a risk aversion, with the setting's risky salary.
func NewUtility(ctx context.Context, in Setting, riskAversion float64) (*Utility, error) {
	unit := in.Ledger.PaymentsIn()
	if unit == 0 {
		unit = in.Ledger.Balance
	}
	// The grid extends to funds so large that payments no longer matter and the value is linear. Rounding its top up
	// to a power of four lets different balances share a solve.
	largest := 16 * math.Pow(4, math.Ceil(math.Log(1+in.Ledger.Balance/unit)/math.Log(4)-0.5))
	policy, err := solve(ctx, in, unit, in.Salary, bellman.PowerUtility{RiskAversion: riskAversion, Largest: largest})
	if err != nil {
		return nil, err
	}
	return &Utility{policy: policy, unit: unit}, nil
}

// Weights implements Strategy.
func (u *Utility) Weights(state State, out []float64) {
	for i, fund := range state.Fund {
		out[i] = fund / state.Salary[i]
	}
	u.policy.Weights(state.Period, 1/u.unit, out, state.Variance, out)
}

func (u *Utility) reader() func(Point) Reading {
	prober := u.policy.Prober()
	return func(p Point) Reading {
		weight, value := prober.At(p.Period, p.Fund/p.Salary/u.unit, p.Variance)
		return Reading{Weight: weight, Value: new(value * p.Salary * u.unit)}
	}
}
