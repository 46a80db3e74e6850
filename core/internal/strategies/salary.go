package strategies

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

func salaryType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "salary",
			Label:      "Merton's rule with salary",
			Summary:    "Applies Merton's rule to the fund plus future contributions, less the equity risk that the salary carries.",
			Color:      "indigo",
			NeedsModel: true,
			Parameters: []study.StrategyParameter{relativeRiskAversion()},
		},
		Ignores: Risks{Rate: true, Pooling: true},
		check:   checkRiskAversion(limits.MaxRiskAversion),
		build: func(_ context.Context, in Inputs) (Built, error) {
			rule := newSalaryHedge(in)
			return Built{Strategy: rule, RiskAversion: rule.riskAversion}, nil
		},
	}
}

// salaryHedge is the rule of Nkeki and Nwozo (2012), applied one period at a time.
type salaryHedge struct {
	merton
	// equityExposure is the part of the salary's volatility that moves with equity.
	equityExposure float64
	// contributions and lumpSums hold, for each period, the value of those still to come, at the expected salary.
	contributions, lumpSums []float64
}

func newSalaryHedge(in Inputs) *salaryHedge {
	plan := in.Ledger
	s := &salaryHedge{
		merton:         newMerton(in),
		equityExposure: in.Salary.Volatility * in.Salary.Correlation,
		contributions:  make([]float64, plan.Periods()+1),
		lumpSums:       make([]float64, plan.Periods()+1),
	}
	// Contributions span decades, so they are discounted at the long-run price of risk and not at today's.
	riskDiscount := math.Exp(-s.equityExposure * (in.Model.Mu - in.CashReturn) / math.Sqrt(in.Model.LongRun()))
	for k := plan.Periods() - 1; k >= 0; k-- {
		s.contributions[k] = (plan.Contributions[k] + riskDiscount*s.contributions[k+1]) / (1 + in.CashReturn)
		s.lumpSums[k] = (plan.LumpSums[k] + s.lumpSums[k+1]) / (1 + in.CashReturn)
	}
	return s
}

// Weights implements strategy.Strategy.
func (s *salaryHedge) Weights(state strategy.State, out []float64) {
	s.merton.Weights(state, out)
	for i, fund := range state.Fund {
		future := s.contributions[state.Period] * state.Salary[i]
		hedge := future * s.equityExposure / math.Sqrt(state.Variance[i])
		out[i] = asWeight(out[i]*(fund+future+s.lumpSums[state.Period])-hedge, fund)
	}
}
