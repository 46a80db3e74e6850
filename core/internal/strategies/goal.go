package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/goal"
	"github.com/glidepath-dc/glidepath/core/study"
)

func goalType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:       "goal",
			Label:      "Reach the goal",
			Summary:    "Steers to the target that gives the plan's goal its best chance, and locks the goal in once it is safe.",
			Color:      "blue",
			NeedsModel: true,
			NeedsGoal:  true,
		},
		Ignores: Risks{Salary: true, Rate: true},
		Solves:  true,
		build: func(ctx context.Context, in Inputs) (Built, error) {
			choice, err := goal.Choose(ctx, in.Setting, in.Plan.SolverGoal())
			return Built{Strategy: choice.Strategy, Target: choice.Target, Status: choice.Status}, err
		},
	}
}
