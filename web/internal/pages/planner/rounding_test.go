package planner

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

func TestTheHistogramShowsExactlyTheMissesBelowTheGoal(t *testing.T) {
	piled := core.Histogram{Edges: []float64{10, 20, 30, 40}, Shares: []float64{0.1, 0.8, 0.1}}
	split := alignBinsToGoal(piled, 26, 0.15)
	// Each half of the middle bin is spread evenly: 0.05 from 20 to 26, and 0.75 from 26 to 30.
	if !slices.Equal(split.Edges, []float64{6, 16, 26, 36, 46}) ||
		!floats.EqualApprox(split.Shares, []float64{0.06, 0.09, 0.81, 0.04}, 1e-12) {
		t.Errorf("got %v", split)
	}
	if beyond := alignBinsToGoal(piled, 50, 1); !slices.Equal(beyond.Shares, piled.Shares) {
		t.Errorf("a goal beyond the bins gives %v", beyond)
	}
}

func TestToDigitsRoundsInTheGivenDirection(t *testing.T) {
	if up, down := present.ToDigits(311001, 3, math.Ceil), present.ToDigits(42799, 3, math.Floor); up != 312000 || down != 42700 {
		t.Errorf("got %g and %g", up, down)
	}
}
