package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

func mertonType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "merton",
			Label:      "Merton's rule",
			Summary:    "Holds equity's expected return above cash, divided by the risk aversion and the current variance.",
			Color:      "wine",
			NeedsModel: true,
			Parameters: []study.StrategyParameter{relativeRiskAversion()},
		},
		Ignores: Risks{Salary: true, Pooling: true},
		check:   checkRiskAversion(limits.MaxRiskAversion),
		build: func(_ context.Context, in Inputs) (Built, error) {
			rule := newMerton(in)
			return Built{Strategy: rule, RiskAversion: rule.riskAversion}, nil
		},
	}
}

// merton holds (μ − ρ) / (γh), for equity's mean return μ, the cash return ρ, the risk aversion γ and the coming
// period's variance h (Goral and Talawar 2025).
type merton struct{ meanReturn, riskAversion float64 }

func newMerton(in Inputs) merton {
	return merton{meanReturn: in.Model.Mu, riskAversion: in.number("risk_aversion")}
}

// Weights implements strategy.Strategy.
func (m merton) Weights(state strategy.State, out []float64) {
	for i := range out {
		out[i] = (m.meanReturn - state.CashReturn[i]) / (m.riskAversion * state.Variance[i])
	}
}
