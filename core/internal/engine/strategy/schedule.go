package strategy

import (
	"cmp"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Schedule holds a weight for each period, whatever happens.
type Schedule []float64

// Weights implements Strategy.
func (s Schedule) Weights(state State, out []float64) { market.Fill(out, s[state.Period]) }

// Mix rebalances to one weight.
func Mix(plan *ledger.Ledger, weight float64) Schedule {
	return slices.Repeat(Schedule{weight}, plan.Periods())
}

// GlidePoint is a glide path's weight with some years to go.
type GlidePoint struct{ YearsToGo, Weight float64 }

// Glide is linear between its points and flat beyond them. It goes by the years left at a period's start.
func Glide(plan *ledger.Ledger, points []GlidePoint) Schedule {
	points = slices.SortedFunc(slices.Values(points), func(a, b GlidePoint) int { return cmp.Compare(a.YearsToGo, b.YearsToGo) })
	schedule := make(Schedule, plan.Periods())
	for period := range schedule {
		toGo := float64(plan.Periods()-period) / float64(plan.PerYear)
		switch above := slices.IndexFunc(points, func(p GlidePoint) bool { return p.YearsToGo >= toGo }); above {
		case -1:
			schedule[period] = points[len(points)-1].Weight
		case 0:
			schedule[period] = points[0].Weight
		default:
			near, far := points[above-1], points[above]
			schedule[period] = near.Weight + (far.Weight-near.Weight)*(toGo-near.YearsToGo)/(far.YearsToGo-near.YearsToGo)
		}
	}
	return schedule
}

// TargetDatePoints is the glide path of a typical target-date fund.
func TargetDatePoints() []GlidePoint {
	return []GlidePoint{{YearsToGo: 25, Weight: 0.9}, {YearsToGo: 0, Weight: 0.5}}
}

// TargetDate follows TargetDatePoints.
func TargetDate(plan *ledger.Ledger) Schedule { return Glide(plan, TargetDatePoints()) }
