// Package strategies describes each type of strategy once, in a file of its own: its name, its parameters, its
// label and colour, and how to build it. Every study, form and chart, and the OpenAPI document, work from that.
package strategies

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/goal"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

// types lists every type of strategy, in the order in which forms offer them.
func types() []Type {
	return []Type{
		targetType(),
		goalType(),
		utilityType(),
		mixType(),
		glideType(),
		mertonType(),
		salaryType(),
		meanVarianceType(),
	}
}

// Type is one type of strategy.
type Type struct {
	study.StrategyType
	// Ignores lists the risks that the strategy does not allow for. A result's notes name those that it meets.
	Ignores Risks
	// Solves is true if building the strategy runs the solver, and so is slow.
	Solves bool
	// check covers whatever the parameters' bounds cannot, and may be nil. It runs once those bounds have passed.
	check func(request study.Strategy, plan *plans.Plan) error
	build func(ctx context.Context, in Inputs) (Built, error)
}

// Risks is a set of the things that can happen to a plan beside equity's returns.
type Risks struct{ Salary, Rate, Pooling bool }

// Inputs is what a strategy is built from. The request has been checked.
type Inputs struct {
	strategy.Setting
	Request study.Strategy
	Plan    *plans.Plan
	// Simulator is for a strategy that tries out candidates. It may be nil.
	Simulator simulate.Simulator
}

// number gives the value of a required parameter.
func (in Inputs) number(name string) float64 {
	value, _ := in.Request.Parameter(name)
	return value
}

// Built is a strategy that is ready to run.
type Built struct {
	strategy.Strategy
	// Target is set if the strategy steers to a final fund.
	Target *strategy.Target
	// Status is set if the strategy serves the plan's goal. Margin is then how far its target lies above the goal, if it has one.
	Status goal.Status
	Margin *float64
	// RiskAversion is set if the strategy should be judged by power utility.
	RiskAversion float64
}

// Build makes the strategy. It fails if the context ends, or if the inputs are too extreme to solve.
func (t Type) Build(ctx context.Context, in Inputs) (Built, error) {
	built, err := t.build(ctx, in)
	return built, limits.RefuseOverflow(err)
}

// Describe lists every type of strategy for forms and documents.
func Describe() []study.StrategyType {
	var descriptions []study.StrategyType
	for _, t := range types() {
		descriptions = append(descriptions, t.StrategyType)
	}
	return descriptions
}
