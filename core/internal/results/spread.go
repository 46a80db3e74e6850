// Package results holds the small pieces from which several studies build their results.
package results

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/study"
)

func spreadFrom(at func(share float64) float64, mean float64) study.Spread {
	return study.Spread{P5: at(0.05), P25: at(0.25), P50: at(0.5), P75: at(0.75), P95: at(0.95), Mean: mean}
}

// Spread summarises a simulated distribution, with every value multiplied by scale.
func Spread(d *simulate.Distribution, scale float64) study.Spread {
	return spreadFrom(func(share float64) float64 { return d.Quantile(share) * scale }, d.Mean*scale)
}

// SampleSpread sorts the values, and is nil if there are none. It follows spreadsheets' PERCENTILE, so that
// a reviewer gets the same figures.
func SampleSpread(values []float64) *study.Spread {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	return new(spreadFrom(func(share float64) float64 {
		place := share * float64(len(values)-1)
		below := int(place)
		return values[below] + (place-float64(below))*(values[min(below+1, len(values)-1)]-values[below])
	}, stat.Mean(values, nil)))
}
