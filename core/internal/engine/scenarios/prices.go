package scenarios

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// prices approximates what a plan is worth on a path of an economy. Its slices have an entry for each period.
type prices struct {
	// ladder is the gross return of the matched holding, from the real rate's gaps at the period's start and end.
	ladder []vector.Exponential
	// These are from the gaps of the real rate and of inflation at the period's start. A fund times perGoal, plus shift, is the
	// fund that would be equally well placed on the central path (see strategy.InEconomy).
	perGoal, shift []vector.Exponential
	// These are from the same two gaps at the plan's end.
	goal, annuity, bridge vector.Exponential
}

func newPrices(model *market.Economy, holdsLadder bool, funding *economy.Funding) *prices {
	p, goal, end := &prices{}, model.Goal, model.Periods()
	fit := func(price func(rateGap, inflationGap float64) float64) vector.Exponential {
		years := float64(end) * model.Step
		return fitExponential(price, model.RealRate.Deviation(years), model.Inflation.Deviation(years))
	}
	p.goal = fit(func(rate, inflation float64) float64 { return goal.PricesAt(rate, inflation).Total })
	p.annuity = fit(func(rate, inflation float64) float64 { return goal.PricesAt(rate, inflation).AnnuityFactor })
	p.bridge = fit(func(rate, _ float64) float64 { return goal.PricesAt(rate, 0).Bridge })
	before := exponentialOf(goal.Ladder(0))
	for k := range end {
		after := exponentialOf(goal.Ladder(k + 1))
		if holdsLadder {
			p.ladder = append(p.ladder, vector.Exponential{
				Scale: float32(goal.Growth(economy.Matched, k)), X: -before.X, XX: -before.XX, Y: after.X, YY: after.XX,
			})
		}
		if funding != nil {
			perGoal := vector.Exponential{Scale: 1, X: -before.X, XX: -before.XX, Y: float32(funding.GoalInflationSensitivity(k))}
			payments := exponentialOf(funding.Payments(k))
			p.perGoal, p.shift = append(p.perGoal, perGoal), append(p.shift, vector.Exponential{
				Scale: payments.Scale, Offset: -payments.Scale, X: payments.X + perGoal.X, XX: payments.XX + perGoal.XX, Y: perGoal.Y,
			})
		}
		before = after
	}
	return p
}

func exponentialOf(curve *economy.Curve) vector.Exponential {
	linear, square := curve.LogSeries()
	return vector.Exponential{Scale: float32(curve.Central()), X: float32(linear), XX: float32(square)}
}

// fitExponential matches a price on the central path, and at the gaps of 1.5 standard deviations to either side.
func fitExponential(price func(x, y float64) float64, xDeviation, yDeviation float64) vector.Exponential {
	central := price(0, 0)
	if central <= 0 {
		return vector.Exponential{}
	}
	quadratic := func(above, below, step float64) (linear, square float32) {
		if above == central && below == central {
			return 0, 0
		}
		above, below = math.Log(above/central), math.Log(below/central)
		return float32((above - below) / (2 * step)), float32((above + below) / (2 * step * step))
	}
	// A stress can move a rate that has no volatility, so the steps are never zero.
	x, y := max(1.5*xDeviation, 1e-3), max(1.5*yDeviation, 1e-3)
	e := vector.Exponential{Scale: float32(central)}
	e.X, e.XX = quadratic(price(x, 0), price(-x, 0), x)
	e.Y, e.YY = quadratic(price(0, y), price(0, -y), y)
	return e
}
