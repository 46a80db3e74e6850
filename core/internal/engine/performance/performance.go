// Package performance measures a run of returns that are net of fees and free of cash flows. A measure
// that is undefined, such as a ratio to no risk, is NaN or infinite.
package performance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Record is a fund's returns, with those of cash beside them.
type Record struct {
	Returns, Cash []float64
	PerYear       float64
}

// TimeWeighted is the compound yearly return.
func (r Record) TimeWeighted() float64 {
	log := 0.0
	for _, value := range r.Returns {
		log += math.Log1p(value)
	}
	return math.Expm1(log * r.PerYear / float64(len(r.Returns)))
}

// Volatility is the sample standard deviation, a year.
func (r Record) Volatility() float64 { return deviation(r.Returns) * math.Sqrt(r.PerYear) }

// rounding is the size below which a return's departure from another is only arithmetic.
const rounding = 1e-14

func deviation(values []float64) float64 {
	spread := stat.StdDev(values, nil)
	if spread < rounding {
		return 0
	}
	return spread
}

func (r Record) excess() []float64 {
	return floats.SubTo(make([]float64, len(r.Returns)), r.Returns, r.Cash)
}

// Sharpe is the mean return above cash over its standard deviation, a year.
func (r Record) Sharpe() float64 { return sharpe(r.excess(), r.PerYear) }

func sharpe(excess []float64, perYear float64) float64 {
	return stat.Mean(excess, nil) / deviation(excess) * math.Sqrt(perYear)
}

// Sortino is Sharpe's ratio with only the returns below cash counted as risk.
func (r Record) Sortino() float64 {
	excess, squares := r.excess(), 0.0
	for _, value := range excess {
		if value < -rounding {
			squares += value * value
		}
	}
	return stat.Mean(excess, nil) / math.Sqrt(squares/float64(len(excess))) * math.Sqrt(r.PerYear)
}

// Drawdown is a fall from a peak. Its times count period ends, and 0 is the opening.
type Drawdown struct {
	Depth        float64
	Peak, Trough int
	// Recovery is when the peak was regained, unless the drawdown is Open.
	Recovery int
	Open     bool
}

// Drawdowns gives the share below the last peak at each period's end, and every fall, deepest first.
func (r Record) Drawdowns() (depths []float64, falls []Drawdown) {
	level := 1.0 // as a share of the last peak
	var fall Drawdown
	for k, value := range r.Returns {
		if level *= 1 + value; level >= 1-rounding {
			if fall.Depth > 0 {
				fall.Recovery = k + 1
				falls = append(falls, fall)
			}
			level, fall = 1, Drawdown{Peak: k + 1}
		} else if 1-level > fall.Depth {
			fall.Depth, fall.Trough = 1-level, k+1
		}
		depths = append(depths, 1-level)
	}
	if fall.Depth > 0 {
		fall.Open = true
		falls = append(falls, fall)
	}
	slices.SortStableFunc(falls, func(a, b Drawdown) int { return cmp.Compare(b.Depth, a.Depth) })
	return depths, falls
}
