package strategies

import (
	"context"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxGlidePoints = 1000
	maxYearsToGo   = 200
)

func glideType() Type {
	return Type{
		StrategyType: study.StrategyType{
			Name:    "glide",
			Label:   "Glide path",
			Summary: "Holds a share in equity that depends only on the years to go.",
			Color:   "pink",
			Parameters: []study.StrategyParameter{{
				Name:  "points",
				Label: "Glide path",
				Hint:  "Pairs of years to go and the share in equity. The path is straight between them, and flat beyond them.",
				Unit:  study.UnitPoints,
			}},
		},
		check: func(request study.Strategy, plan *plans.Plan) error {
			return CheckGlide(request.Points, 0, plan.Ledger)
		},
		build: func(_ context.Context, in Inputs) (Built, error) {
			return Built{Strategy: Glide(in.Request.Points, 0, in.Ledger)}, nil
		},
	}
}

// Glide follows pairs of [years to go, weight], whose years count to a date yearsAfter before the plan's end.
func Glide(pairs [][]float64, yearsAfter int, plan *ledger.Ledger) strategy.Schedule {
	var points []strategy.GlidePoint
	for _, pair := range pairs {
		points = append(points, strategy.GlidePoint{YearsToGo: pair[0] + float64(yearsAfter), Weight: pair[1]})
	}
	return strategy.Glide(plan, points)
}

// TargetDatePath is the glide path of a typical target-date fund, as a request would give it.
func TargetDatePath() study.Strategy {
	path := study.Strategy{Type: "glide", Name: "Target-date path"}
	for _, point := range strategy.TargetDatePoints() {
		path.Points = append(path.Points, []float64{point.YearsToGo, point.Weight})
	}
	return path
}

// CheckGlide checks the points of a glide path, whose years to go may not be below leastYears.
func CheckGlide(points [][]float64, leastYears float64, plan *ledger.Ledger) error {
	if len(points) == 0 || len(points) > maxGlidePoints {
		return invalid.OutOfRange("points", "has %d entries; use 1 to %d pairs of [years to go, weight]", len(points), maxGlidePoints)
	}
	return invalid.Each("points", points, maxGlidePoints, func(i int, pair []float64) error {
		if len(pair) != 2 {
			return invalid.Field("", "has %d numbers; use [years to go, weight]", len(pair))
		}
		if slices.ContainsFunc(points[:i], func(earlier []float64) bool { return earlier[0] == pair[0] }) {
			return invalid.Field("", "repeats %s years to go; give each one weight", invalid.Number(pair[0]))
		}
		return invalid.First(invalid.Range("[0]", pair[0], leastYears, maxYearsToGo), CheckRuleWeight("[1]", pair[1], plan))
	})
}
