package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

func mixType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:    "mix",
			Label:   "Fixed mix",
			Summary: "Rebalances to the same share in equity every period.",
			Color:   "amber",
			Parameters: []study.StrategyParameter{{
				Name:    "weight",
				Label:   "Share in equity",
				Hint:    "The share of the fund that is held in equity.",
				Unit:    study.UnitPercent,
				Min:     -limits.MaxLeverage,
				Max:     limits.MaxLeverage,
				Example: 0.6,
			}},
		},
		check: func(request study.Strategy, plan *plans.Plan) error {
			return CheckRuleWeight("weight", *request.Weight, plan.Ledger)
		},
		build: func(_ context.Context, in Inputs) (Built, error) {
			return Built{Strategy: strategy.Mix(in.Ledger, in.number("weight"))}, nil
		},
	}
}
