package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

func meanVarianceType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "mean_variance",
			Label:      "Mean against variance",
			Summary:    "Holds the amount in equity that best trades the final fund's mean against its variance.",
			Color:      "sky",
			NeedsModel: true,
			Parameters: []study.StrategyParameter{{
				Name:     "risk_aversion",
				Label:    "Aversion to variance",
				Hint:     "It is per unit of money, so a fund of 100,000 needs about 0.00002.",
				Unit:     study.UnitNumber,
				AboveMin: true,
				Max:      limits.MaxVarianceAversion,
				Example:  0.00002,
			}},
		},
		Ignores: Risks{Salary: true, Rate: true},
		check:   checkRiskAversion(limits.MaxVarianceAversion),
		build:   func(_ context.Context, in Inputs) (Built, error) { return Built{Strategy: newMeanVariance(in)}, nil },
	}
}

// meanVariance is the time-consistent rule for E[W] − (γ/2)·Var[W] (Akpanibah et al. 2019). It holds the amount
// (μ − ρ) / (γhH) in equity, where H is what a gain of 1 in this period grows to by the plan's end.
type meanVariance struct {
	merton
	growthToEnd []float64
}

func newMeanVariance(in Inputs) *meanVariance {
	steps := in.Ledger.Steps()
	m := &meanVariance{merton: newMerton(in), growthToEnd: make([]float64, len(steps))}
	laterGrowth := 1.0
	for k := len(steps) - 1; k >= 0; k-- {
		m.growthToEnd[k] = laterGrowth * steps[k].Carry
		laterGrowth = m.growthToEnd[k] * (1 + in.CashReturn)
	}
	return m
}

// Weights implements strategy.Strategy.
func (m *meanVariance) Weights(state strategy.State, out []float64) {
	m.merton.Weights(state, out)
	for i, fund := range state.Fund {
		out[i] = asWeight(out[i]/m.growthToEnd[state.Period], fund)
	}
}
