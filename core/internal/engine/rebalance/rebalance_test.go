package rebalance

import (
	"errors"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestWeightsDriftAndTradesCost(t *testing.T) {
	market, half := [][]float64{{1, 0.5, 0.1}, {0, 0, 0.1}}, []float64{0.5, 0.5}
	first, _ := Hold(market, half, 0, 2, nil)
	second, _ := Hold(market, half, 2, 3, nil)
	// The fund goes from 1 to 1.5 to 2, of which 1.5 is in the first asset. A quarter is then sold, and a quarter bought.
	returns, traded := Join([]Stretch{first, second}, 0.02)
	if !floats.EqualApprox(returns, []float64{0.5, 1.0 / 3, 0.99*1.1 - 1}, 1e-14) ||
		!floats.EqualApprox(traded, []float64{0, 0, 0.5}, 1e-14) {
		t.Errorf("returns %v, traded %v", returns, traded)
	}
	_, err := Hold(market, []float64{-1, 2}, 0, 3, nil)
	if ruin, ok := errors.AsType[*RuinError](err); !ok || ruin.Period != 0 {
		t.Errorf("a short position that doubles gives %v", err)
	}
}
