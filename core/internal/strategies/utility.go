package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

func utilityType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "utility",
			Label:      "Power utility",
			Summary:    "Maximises the expected power utility of the final fund. It has no target, so it keeps the upside.",
			Color:      "olive",
			NeedsModel: true,
			Parameters: []study.StrategyParameter{relativeRiskAversion()},
		},
		Ignores: Risks{Rate: true},
		Solves:  true,
		check:   checkRiskAversion(limits.MaxRiskAversion),
		build: func(ctx context.Context, in Inputs) (Built, error) {
			riskAversion := in.number("risk_aversion")
			utility, err := strategy.NewUtility(ctx, in.Setting, riskAversion)
			return Built{Strategy: in.Adapt(utility), RiskAversion: riskAversion}, err
		},
	}
}
