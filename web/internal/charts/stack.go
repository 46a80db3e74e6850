package charts

import "slices"

// Stacked piles series that share their X on top of each other, with negative values piled below zero.
func Stacked(series []Series) []Series {
	series = slices.Clone(series)
	var above, below []float64
	for i, s := range series {
		if i == 0 {
			above, below = make([]float64, len(s.X)), make([]float64, len(s.X))
		}
		series[i].Style, series[i].Low = Layer, make([]float64, len(s.X))
		for k, value := range s.Y {
			edge := &above[k]
			if value < 0 {
				edge = &below[k]
			}
			if series[i].Low[k] = *edge; isFinite(value) {
				*edge += value
			}
		}
	}
	return series
}
