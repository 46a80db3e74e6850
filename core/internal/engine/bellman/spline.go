package bellman

// cubic is one piece of a spline: value + slope·t + square·t² + cube·t³, at a distance t above the cell's lower knot.
type cubic struct{ value, slope, square, cube float64 }

// splineFitter fits cubic splines through values at one set of knots. Gonum's splines do not suit, because each period
// fits many splines with one factorisation and needs their coefficients to interpolate between variances.
type splineFitter struct{ inverseWidths, upper, inversePivots []float64 }

func newSplineFitter(count int) splineFitter {
	return splineFitter{inverseWidths: make([]float64, count), upper: make([]float64, count), inversePivots: make([]float64, count)}
}

// factor factorises the tridiagonal system that gives the slopes at the knots. The first and last cells are parabolas.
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

// fit writes one cubic for each knot. The last is the straight line that extends the spline beyond the grid.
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
		out[i] = cubic{
			value:  values[i],
			slope:  slope,
			square: (3*chord - 2*slope - right) * inverse,
			cube:   (slope + right - 2*chord) * inverse * inverse,
		}
	}
}
