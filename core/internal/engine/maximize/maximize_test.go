package maximize

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// negativeDistance is minus the squared distance from a point, so its maximum in a region is that point's projection.
type negativeDistance []float64

func (b negativeDistance) Value(x, gradient []float64) float64 {
	floats.Scale(2, floats.SubTo(gradient, b, x))
	return -floats.Dot(gradient, gradient) / 4
}

// Curvature is deliberately wrong, so that the BFGS updates have to correct it.
func (negativeDistance) Curvature(_, into []float64) { copy(into, []float64{9, 1, 1, 0.5}) }

func TestStepsStopAtTheFirstConstraint(t *testing.T) {
	box := Region{Low: []float64{-1, -1}, High: []float64{2, 4}}
	for _, c := range []struct {
		direction []float64
		want      float64
	}{
		{direction: []float64{2, 1}, want: 0.5},
		{direction: []float64{0.1, 1}, want: 3},
		{direction: []float64{0, -4}, want: 0.5},
	} {
		if got := box.maxStep([]float64{1, 1}, c.direction); got != c.want {
			t.Errorf("along %v the longest step is %v, want %v", c.direction, got, c.want)
		}
	}
}

// withoutCurvature gives no curvature estimate at all, as a likelihood does where the data say nothing.
type withoutCurvature struct{ negativeDistance }

func (withoutCurvature) Curvature(_, into []float64) { clear(into) }

func TestSearchReachesAnUpperBoundWithoutACurvatureEstimate(t *testing.T) {
	box := Region{Low: []float64{0, 0}, High: []float64{1, 1}}
	objective := withoutCurvature{negativeDistance: negativeDistance{3, 0.4}}
	got := Search(t.Context(), objective, box, []float64{0.5, 0.5}, Settings{Tolerance: 1e-14, MaxSteps: 100})
	if !got.Converged || got.X[0] != 1 || !(math.Abs(got.X[1]-0.4) <= 1e-6) {
		t.Errorf("got %+v, want (1, 0.4)", got)
	}
}

func TestSearchFindsTheProjection(t *testing.T) {
	triangle := Region{Low: []float64{0, 0}, High: []float64{math.Inf(1), math.Inf(1)}, Weights: []float64{1, 1}, Limit: 1}
	for _, c := range [][2][]float64{{{0.2, 0.3}, {0.2, 0.3}}, {{-1, 0.5}, {0, 0.5}}, {{1, 0.6}, {0.7, 0.3}}, {{3, -1}, {1, 0}}} {
		got := Search(t.Context(), negativeDistance(c[0]), triangle, []float64{0.1, 0.8}, Settings{Tolerance: 1e-14, MaxSteps: 100})
		if !got.Converged || !floats.EqualApprox(got.X, c[1], 1e-6) {
			t.Errorf("toward %v: got %+v, want %v", c[0], got, c[1])
		}
	}
	if got := Search(t.Context(), negativeDistance{0.2, 0.3}, triangle, []float64{0.1, 0.8},
		Settings{Tolerance: 1e-14, MaxSteps: 1}); got.Converged {
		t.Errorf("one step was reported as converged: %+v", got)
	}
}
