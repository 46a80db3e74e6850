// Package rebalance takes a fund of many assets through history. Its weights are set at each rebalancing, and drift with the
// assets' returns until the next.
package rebalance

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// RuinError means that a fund with short positions lost more than it had.
type RuinError struct{ Period int }

func (e *RuinError) Error() string { return fmt.Sprintf("the fund is lost in period %d", e.Period) }

// Stretch is a fund's history from one rebalancing to the next.
type Stretch struct {
	// Opening and Closing are the weights at the stretch's start, and those to which they had drifted by its end.
	Opening, Closing []float64
	// Returns has each period's return before costs.
	Returns []float64
}

// Hold buys weights and leaves them alone from one period up to but not including another. Returns are given as one slice for
// each asset. If observe is not nil, it is shown the weights at each period's start, and must copy them to keep them.
func Hold(returns [][]float64, weights []float64, from, to int, observe func(period int, weights []float64)) (Stretch, error) {
	held := slices.Clone(weights)
	stretch := Stretch{Opening: weights, Closing: held, Returns: make([]float64, 0, to-from)}
	for period := from; period < to; period++ {
		if observe != nil {
			observe(period, held)
		}
		gain := 0.0
		for i, weight := range held {
			gain += weight * returns[i][period]
		}
		if gain <= -1 {
			return stretch, &RuinError{Period: period}
		}
		for i := range held {
			held[i] *= (1 + returns[i][period]) / (1 + gain)
		}
		stretch.Returns = append(stretch.Returns, gain)
	}
	return stretch, nil
}

// Join returns each period's return after costs, and its purchases plus sales as a share of the fund. The cost is a share of
// those trades, and comes off the fund before the period. The first purchase is free and is not counted.
func Join(stretches []Stretch, cost float64) (returns, traded []float64) {
	for k, stretch := range stretches {
		first := len(returns)
		returns, traded = append(returns, stretch.Returns...), append(traded, make([]float64, len(stretch.Returns))...)
		if k > 0 {
			traded[first] = floats.Distance(stretch.Opening, stretches[k-1].Closing, 1)
			returns[first] -= min(cost*traded[first], 1) * (1 + returns[first])
		}
	}
	return returns, traded
}
