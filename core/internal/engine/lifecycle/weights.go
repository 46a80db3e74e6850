package lifecycle

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// outcome is one possible pair of real returns in a year.
type outcome struct{ probability, equity, defensive float64 }

type node struct{ score, probability float64 }

// The Gauss–Hermite rules for a standard normal, with seven points for equity and three for a risky defensive holding.
var (
	equityNodes = []node{
		{score: 0, probability: 16.0 / 35},
		{score: -1.1544053947399682, probability: 0.2401231786050127}, {score: 1.1544053947399682, probability: 0.2401231786050127},
		{score: -2.366759410734541, probability: 0.030757123967586515}, {score: 2.366759410734541, probability: 0.030757123967586515},
		{score: -3.7504397177257425, probability: 0.000548268855972217}, {score: 3.7504397177257425, probability: 0.000548268855972217},
	}
	defensiveNodes = []node{
		{score: 0, probability: 2.0 / 3},
		{score: -1.7320508075688772, probability: 1.0 / 6}, {score: 1.7320508075688772, probability: 1.0 / 6},
	}
)

// negligibleRisk is the yearly deviation below which a holding's own risk hardly changes the best weight.
const negligibleRisk = 0.015

func (s *solver) outcomes(year int, alive household.Alive) (all []outcome) {
	defensive, nodes := s.Household.Defensive(s.Holding, year, alive), defensiveNodes
	if defensive.Deviation < negligibleRisk {
		nodes = []node{{probability: 1}}
	}
	deviation, trend := math.Sqrt(s.Equity.LongRun()), s.Household.Forecast.TrendGrowth()
	for _, first := range equityNodes {
		for _, second := range nodes {
			all = append(all, outcome{
				probability: first.probability * second.probability,
				equity:      (1+s.Equity.Return(deviation*first.score))/trend - 1,
				defensive:   (1+defensive.Median)*math.Exp(defensive.Deviation*second.score) - 1,
			})
		}
	}
	return all
}

// bestWeights finds the best weight at each knot of savings, and the value of those savings.
func (s *solver) bestWeights(year int, alive household.Alive, next *valueFunction) (*valueFunction, []float64) {
	step, outcomes := s.Household.Step(year, alive), s.outcomes(year, alive)
	step.Pay /= s.Household.Spending
	savingsValue, weights := s.newValueFunction(), make([]float64, len(s.grid.knots))
	weight := s.Household.Ledger.Clip(0.5)
	for i := len(weights) - 1; i >= 0; i-- {
		savings := s.grid.knots[i]
		// Nothing saved has no best weight, so it keeps its neighbour's.
		if savings > 0 {
			weight = s.bestWeight(savings, weight, step, outcomes, next)
		}
		value, marginal := 0.0, 0.0
		for _, o := range outcomes {
			nextValue, nextMarginal := next.at(step.Next(savings, weight, o.equity, o.defensive))
			value += o.probability * nextValue
			marginal += o.probability * nextMarginal * max(1+o.defensive+weight*(o.equity-o.defensive), 0) * step.Carry
		}
		savingsValue.set(i, value, marginal)
		weights[i] = weight
	}
	return savingsValue, weights
}

// bestWeight finds where the expected marginal value of equity's excess return is zero, by Newton's method within a bracket.
// A fund that has been emptied keeps the marginal value of an empty one, so that unpaid losses never make a gamble attractive.
func (s *solver) bestWeight(savings, guess float64, step ledger.Step, outcomes []outcome, next *valueFunction) float64 {
	const tolerance = 1e-4
	limits := s.Household.Ledger
	if next.levels[0] == maxLevel {
		return limits.Clip(0) // money left has no value, so there is no reason to take a risk
	}
	weight, low, high := guess, limits.MinWeight, limits.MaxWeight
	for iteration := range 50 {
		gain, slope := 0.0, 0.0
		for _, o := range outcomes {
			excess := o.equity - o.defensive
			marginal, marginalSlope := next.marginalAt(step.Next(savings, weight, o.equity, o.defensive))
			gain += o.probability * marginal * excess
			slope += o.probability * marginalSlope * excess * excess * savings * step.Carry
		}
		if gain > 0 {
			low = weight
		} else {
			high = weight
		}
		better := limits.Clip(weight - gain/slope)
		// Near ruin Newton's steps are short and many, so later iterations take turns with bisection.
		if !(slope < 0 && better >= low && better <= high) || iteration > 3 && iteration%2 == 0 {
			better = (low + high) / 2
		}
		if math.Abs(better-weight) < tolerance {
			return better
		}
		weight = better
	}
	return weight
}
