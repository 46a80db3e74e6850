package strategies

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

// relativeRiskAversion is the parameter of every strategy that comes from power utility.
func relativeRiskAversion() study.StrategyParameter {
	return study.StrategyParameter{
		Name:     "risk_aversion",
		Label:    "Risk aversion",
		Hint:     "How much a loss hurts beside a gain of the same size: about 2 is bold, and 8 is cautious.",
		Unit:     study.UnitNumber,
		AboveMin: true,
		Max:      limits.MaxRiskAversion,
		Example:  4,
	}
}

// checkRiskAversion refuses a risk aversion so near zero that dividing by it would overflow.
func checkRiskAversion(most float64) func(study.Strategy, *plans.Plan) error {
	return func(request study.Strategy, _ *plans.Plan) error {
		return limits.CheckRiskAversion(*request.RiskAversion, most)
	}
}

// CheckRuleWeight catches a percentage typed where a decimal belongs, which the plan's limits would silently clip.
func CheckRuleWeight(field string, weight float64, plan *ledger.Ledger) error {
	most := max(3, plan.MaxWeight, -plan.MinWeight)
	return invalid.Share(field, weight, -most, most)
}

// asWeight divides an amount by a fund. An empty fund gives a huge weight of the right sign, which the plan's
// limits then clip.
func asWeight(amount, fund float64) float64 { return amount / (fund + 1e-100) }
