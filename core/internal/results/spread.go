// Package results holds the small pieces from which several studies build their results.
package results

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
		return percentile(share, len(values), func(rank int) float64 { return values[rank] })
	}, stat.Mean(values, nil)))
}

func percentile(share float64, count int, ranked func(rank int) float64) float64 {
	place := share * float64(count-1)
	below := ranked(int(place))
	return below + (place-math.Floor(place))*(ranked(min(int(place)+1, count-1))-below)
}

// QuickSpread is SampleSpread for finite values, of which there must be some. It deals them into equal bins, and sorts only the bins
// that hold a percentile.
func QuickSpread(values []float64) study.Spread {
	const bins = 256
	least, most := floats.Min(values), floats.Max(values)
	binOf := func(value float64) int { return int((value-least)/(most-least+1e-300)*(bins-1)) & (bins - 1) }
	var ends [bins]int
	for _, value := range values {
		ends[binOf(value)]++
	}
	for bin := 1; bin < bins; bin++ {
		ends[bin] += ends[bin-1]
	}
	dealt, starts := make([]float64, len(values)), ends
	for _, value := range values {
		bin := binOf(value)
		starts[bin]--
		dealt[starts[bin]] = value
	}
	return spreadFrom(func(share float64) float64 {
		return percentile(share, len(values), func(rank int) float64 {
			bin := binOf(dealt[rank])
			slices.Sort(dealt[starts[bin]:ends[bin]])
			return dealt[rank]
		})
	}, stat.Mean(values, nil))
}
