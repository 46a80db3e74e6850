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
			Parameters: []study.StrategyParameter{{
				Name:     "margin",
				Label:    "Target above the goal",
				Hint:     "Keeps a target that was chosen earlier, so that the rule does not depend on today's fund.",
				Unit:     study.UnitPercent,
				Max:      1,
				Example:  0.05,
				Optional: true,
			}, {
				Name:  "protect_years",
				Label: "Years of full protection",
				Hint: "In an economy, protects the whole safe fund only over the plan's last years. That is phased in over the 15 years " +
					"before, so a young member stays in equity.",
				Unit:     study.UnitNumber,
				Max:      80,
				Example:  25,
				Optional: true,
			}},
		},
		Ignores: Risks{Salary: true, Rate: true},
		Solves:  true,
		build:   buildGoal,
	}
}

func buildGoal(ctx context.Context, in Inputs) (Built, error) {
	var choice goal.Choice
	var err error
	if years, given := in.Request.Parameter("protect_years"); given && in.Economy != nil {
		phased := *in.Economy
		phased.Locked, in.Economy = phased.Funding.PhasedIn(years), &phased
	}
	if margin, kept := in.Request.Parameter("margin"); kept {
		choice, err = goal.Keep(ctx, in.Setting, in.Simulator, in.Plan.SolverGoal(), margin)
	} else {
		choice, err = goal.Choose(ctx, in.Setting, in.Simulator, in.Plan.SolverGoal())
	}
	built := Built{Strategy: choice.Strategy, Target: choice.Target, Status: choice.Status}
	if choice.Target != nil {
		built.Margin = &choice.Margin
	}
	return built, err
}
