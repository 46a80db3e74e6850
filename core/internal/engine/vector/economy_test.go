package vector

import (
	"math"
	"slices"
	"testing"
)

func TestCombinationAndGrowth(t *testing.T) {
	column := needAssembly(t)
	x, y, before := column(-1, 1), column(-1, 1), column(0, 1)
	out, combination := slices.Clone(before), Combination{X: 2, Y: -3, Constant: 0.5}
	checkColumn(t, combination.At(x, y, out), out, before, func(i int) float64 { return 2*x[i] - 3*y[i] + 0.5 })
	growth := Growth{Scale: 0.1, Offset: -1, X: 1.5, Y: -0.7, ExpTable: expTable()}
	checkColumn(t, growth.At(x, y, out), out, before, func(i int) float64 { return 0.1*math.Exp(1.5*x[i]-0.7*y[i]) - 1 })
}

func TestFunding(t *testing.T) {
	column := needAssembly(t)
	f := Funding{Funds: column(0, 2), GoalRatios: column(0.7, 1.3), Payments: column(0, 1.5), CentralPayments: 0.8, Lock: 1, Safe: 1.2}
	clear(f.Funds[:20])
	before := column(0, 1)
	f.Equivalents = slices.Clone(before)
	checkColumn(t, f.FindEquivalents(), f.Equivalents, before, func(i int) float64 {
		return max((f.Funds[i]+f.Payments[i])/f.GoalRatios[i]-0.8, f.Funds[i]/f.GoalRatios[i]/4)
	})
	for _, f.Tolerance = range []float64{1, math.NaN()} {
		weights := slices.Clone(before)
		checkColumn(t, f.Adapt(weights), weights, before, func(i int) float64 {
			fund, ratio, worth := f.Funds[i], f.GoalRatios[i], f.Funds[i]+f.Payments[i]
			amount, locked := before[i]*f.Equivalents[i]*ratio, f.Tolerance == 1 && worth >= ratio
			switch {
			case locked && f.Payments[i] >= 1.2*ratio:
				return 1
			case fund == 0:
				return before[i]
			case locked:
				amount = max(min(amount, worth-ratio), worth-1.2*ratio)
			}
			return amount / fund
		})
	}
}
