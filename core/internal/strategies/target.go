package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

func targetType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "target",
			Label:      "Steer to a target",
			Summary:    "Minimises the expected squared shortfall from a final fund.",
			Color:      "blue",
			NeedsModel: true,
			Parameters: []study.StrategyParameter{{
				Name:    "target_return",
				Label:   "Target return",
				Hint:    "The target is what the balance and the payments would reach at this yearly return.",
				Unit:    study.UnitPercent,
				Min:     -0.5,
				Max:     1,
				Example: 0.05,
			}, {
				Name:      "target",
				Label:     "Target fund",
				Hint:      "The final fund to steer to, in future money.",
				Unit:      study.UnitMoney,
				Min:       limits.MinMoney,
				Max:       invalid.MaxMoney,
				Example:   500_000,
				InsteadOf: "target_return",
			}},
		},
		Ignores: Risks{Salary: true, Rate: true},
		Solves:  true,
		check:   checkTarget,
		build:   buildTarget,
	}
}

func checkTarget(request study.Strategy, plan *plans.Plan) error {
	if rate := request.TargetReturn; rate != nil && plan.Ledger.GrownAt(*rate) < limits.MinMoney {
		return invalid.Field("target_return", "%s%% leaves no fund once the lump sums are taken out; use a higher return",
			invalid.Number(*rate*100))
	}
	return nil
}

func buildTarget(ctx context.Context, in Inputs) (Built, error) {
	fund, given := in.Request.Parameter("target")
	if !given {
		fund = max(in.Plan.Ledger.GrownAt(in.number("target_return")), limits.MinMoney)
	}
	target, err := strategy.NewTarget(ctx, in.Setting, fund)
	return Built{Strategy: in.Adapt(target), Target: target}, err
}
