package economy

import "math"

// sensitivityStep is the spacing of the standard goals, in years. Rounding to it changes a holding's return by at most a few
// hundredths of a point a year.
const sensitivityStep = 0.5

// StandardReturns is Returns for the nearest standard goal, which is a single zero with about the same sensitivities to the real
// rate and to inflation. Members whose annuities and bridges differ can then share a solved policy.
func (f *Funding) StandardReturns() []Return { return f.standardReturns() }

func (f *Funding) findStandardReturns() []Return {
	forecast, end := f.goal.forecast, len(f.Returns)
	round := func(sensitivity float64) float64 { return math.Round(sensitivity/sensitivityStep) * sensitivityStep }
	ladder, toInflation := f.goal.ladder[end], round(f.goal.inflationSensitivity(end))
	// No zero is as sensitive as 1/κ, but rounding can pass that.
	reversion := forecast.RealRate.Reversion
	dueAfterEnd := -math.Log1p(-min(reversion*round(-ladder.Slope()/ladder.Central()), 0.99)) / reversion
	returns, shocks := make([]Return, end), forecast.shockSizes()
	for k := range returns {
		yearsToEnd := float64(end-k-1) * forecast.Step
		due, growth := yearsToEnd+dueAfterEnd, forecast.Growth(f.holding, k)
		if f.holding == Matched {
			growth = forecast.linkedGrowth(due+forecast.Step, k)
		}
		returns[k] = forecast.relativeReturn(f.holding, k, growth, exposure{
			rate:      -forecast.RealRate.Sensitivity(due) * shocks.rate,
			inflation: -toInflation * forecast.Inflation.Remaining(yearsToEnd) * shocks.inflation,
		})
	}
	return returns
}
