package results

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/study"
)

// FiniteOrNil turns NaN and infinities, which JSON cannot hold, into nil.
func FiniteOrNil(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

// EvenlySpaced lists count values from low to high, both included.
func EvenlySpaced(low, high float64, count int) []float64 {
	return floats.Span(make([]float64, count), low, high)
}

// Surface tabulates a function of two inputs.
func Surface(xs, ys []float64, at func(x, y float64) float64) study.Surface {
	surface := study.Surface{X: xs, Y: ys}
	for _, y := range ys {
		row := make([]float64, len(xs))
		for i, x := range xs {
			row[i] = at(x, y)
		}
		surface.Z = append(surface.Z, row)
	}
	return surface
}
