package performance

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Between returns the part of a record from one period up to but not including another.
func (r Record) Between(from, to int) Record {
	return Record{Returns: r.Returns[from:to], Cash: r.Cash[from:to], PerYear: r.PerYear}
}

// Total is the compound return over the whole record.
func (r Record) Total() float64 {
	growth := 1.0
	for _, value := range r.Returns {
		growth *= 1 + value
	}
	return growth - 1
}

// Beta is the slope of the returns against a benchmark's over the same periods.
func (r Record) Beta(benchmark Record) float64 {
	spread := standardDeviation(benchmark.Returns)
	if spread == 0 {
		return math.NaN()
	}
	return stat.Covariance(r.Returns, benchmark.Returns, nil) / (spread * spread)
}

// Alpha is the yearly mean return above cash that beta does not explain.
func (r Record) Alpha(benchmark Record) float64 {
	return r.PerYear * (stat.Mean(r.excess(), nil) - r.Beta(benchmark)*stat.Mean(benchmark.excess(), nil))
}

func (r Record) active(benchmark Record) []float64 {
	return floats.SubTo(make([]float64, len(r.Returns)), r.Returns, benchmark.Returns)
}

// TrackingError is the annualised standard deviation of the returns less the benchmark's.
func (r Record) TrackingError(benchmark Record) float64 {
	return standardDeviation(r.active(benchmark)) * math.Sqrt(r.PerYear)
}

// InformationRatio is the yearly mean return above the benchmark's, over the tracking error.
func (r Record) InformationRatio(benchmark Record) float64 {
	return sharpe(r.active(benchmark), r.PerYear)
}

// Capture is the mean return over the benchmark's, in the periods in which the benchmark rose and in those in which it fell.
func (r Record) Capture(benchmark Record) (up, down float64) {
	var ownUp, benchmarkUp, ownDown, benchmarkDown float64
	for k, value := range benchmark.Returns {
		if value > 0 {
			ownUp, benchmarkUp = ownUp+r.Returns[k], benchmarkUp+value
		} else if value < 0 {
			ownDown, benchmarkDown = ownDown+r.Returns[k], benchmarkDown+value
		}
	}
	return ownUp / benchmarkUp, ownDown / benchmarkDown
}
