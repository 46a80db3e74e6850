package bellman

// cubic is a polynomial in the distance from its cell's knot.
type cubic struct{ value, slope, square, cube float64 }

// splineFitter fits cubic splines through values at one set of knots. It is here, and not gonum's, because
// a period fits many splines to one factorisation and needs their coefficients to blend them.
type splineFitter struct{ inverseWidths, upper, inversePivots []float64 }

func newSplineFitter(size int) splineFitter {
	return splineFitter{make([]float64, size), make([]float64, size), make([]float64, size)}
}

// factor prepares the tridiagonal system for the slopes. The end cells are parabolas.
func (f *splineFitter) factor(knots []float64) {
	last := len(knots) - 1
	for i := range last {
		f.inverseWidths[i] = 1 / (knots[i+1] - knots[i])
	}
	f.upper[0] = 1
	for i := 1; i < last; i++ {
		left, right := f.inverseWidths[i-1], f.inverseWidths[i]
		f.inversePivots[i] = 1 / (2*(left+right) - left*f.upper[i-1])
		f.upper[i] = right * f.inversePivots[i]
	}
	f.inversePivots[last] = 1 / (1 - f.upper[last-1])
}

// fit fills one cubic a knot. The last is the straight line that carries on beyond the grid.
func (f *splineFitter) fit(values []float64, out []cubic) {
	last := len(values) - 1
	chord := (values[1] - values[0]) * f.inverseWidths[0]
	slope := 2 * chord
	out[0].slope = slope
	for i := 1; i < last; i++ {
		left, right := f.inverseWidths[i-1], f.inverseWidths[i]
		next := (values[i+1] - values[i]) * right
		slope = (3*(left*chord+right*next) - left*slope) * f.inversePivots[i]
		out[i].slope, chord = slope, next
	}
	slope = (2*chord - slope) * f.inversePivots[last]
	out[last] = cubic{value: values[last], slope: slope}
	for i := last - 1; i >= 0; i-- {
		inverse, right := f.inverseWidths[i], slope
		chord, slope = (values[i+1]-values[i])*inverse, out[i].slope-f.upper[i]*right
		out[i] = cubic{values[i], slope, (3*chord - 2*slope - right) * inverse, (slope + right - 2*chord) * inverse * inverse}
	}
}
