package kit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// strategyType returns core's description of the named type of strategy, or the zero value if there is none.
func strategyType(name string) core.StrategyType {
	for _, t := range core.StrategyTypes() {
		if t.Name == name {
			return t
		}
	}
	return core.StrategyType{}
}

// StrategyLabel returns what pages call a type of strategy.
func StrategyLabel(typeName string) string { return strategyType(typeName).Label }

// StrategyColor returns the colour that a type of strategy has on every page.
func StrategyColor(typeName string) view.Color {
	return cmp.Or(view.Color(strategyType(typeName).Color), view.Ink)
}

// targetDatePoints returns the target-date path's pairs of years to go and a weight, from its start to its end.
func targetDatePoints() [][]float64 {
	points := slices.Clone(core.TargetDatePath().Points)
	slices.SortFunc(points, func(a, b []float64) int { return cmp.Compare(b[0], a[0]) })
	return points
}

// TargetDateDescription describes the target-date path in a sentence, without the full stop.
func TargetDateDescription(f format.Style) string {
	points := targetDatePoints()
	start, end := points[0], points[len(points)-1]
	return fmt.Sprintf("The target-date path falls from %s equity to %s over the last %s years",
		f.Rate(start[1]), f.Rate(end[1]), f.Short(start[0]))
}
