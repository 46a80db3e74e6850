// Package performance computes measures of return and risk for a backtest, and tests its value-at-risk forecasts.
//
// The returns r must be net of fees and exclude cash flows. With cash returns ρ and P periods a year, the Sharpe ratio
// is mean(r − ρ) / sd(r − ρ) · √P. A drawdown is a fall of Π(1 + r) from its previous peak. A breach is a period whose
// loss exceeded the value at risk. docs/models.md defines every measure.
//
// A measure that is undefined, such as a ratio to zero risk, is NaN or infinite.
package performance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Record holds a fund's returns, the returns on cash in the same periods, and the number of periods in a year.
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

// Volatility is the annualised sample standard deviation.
func (r Record) Volatility() float64 { return standardDeviation(r.Returns) * math.Sqrt(r.PerYear) }

// roundingError is the size below which a difference between returns is treated as zero.
const roundingError = 1e-14

func standardDeviation(values []float64) float64 {
	spread := stat.StdDev(values, nil)
	if spread < roundingError {
		return 0
	}
	return spread
}

func (r Record) excess() []float64 {
	return floats.SubTo(make([]float64, len(r.Returns)), r.Returns, r.Cash)
}

// Sharpe is the annualised ratio of the mean return above cash to its standard deviation.
func (r Record) Sharpe() float64 { return sharpe(r.excess(), r.PerYear) }

func sharpe(excess []float64, perYear float64) float64 {
	return stat.Mean(excess, nil) / standardDeviation(excess) * math.Sqrt(perYear)
}

// Sortino is Sharpe's ratio with only the returns below cash counted as risk.
func (r Record) Sortino() float64 {
	excess, squares := r.excess(), 0.0
	for _, value := range excess {
		if value < -roundingError {
			squares += value * value
		}
	}
	return stat.Mean(excess, nil) / math.Sqrt(squares/float64(len(excess))) * math.Sqrt(r.PerYear)
}

// Drawdown is a fall from a peak. Its times are numbers of periods since the start.
type Drawdown struct {
	Depth        float64
	Peak, Trough int
	// Recovery is when the fund regained the peak. If it never did, Open is true.
	Recovery int
	Open     bool
}

// Drawdowns returns how far the fund is below its last peak at the end of each period, and every drawdown, deepest
// first.
func (r Record) Drawdowns() (depths []float64, drawdowns []Drawdown) {
	level := 1.0 // as a share of the last peak
	var current Drawdown
	for k, value := range r.Returns {
		if level *= 1 + value; level >= 1-roundingError {
			if current.Depth > 0 {
				current.Recovery = k + 1
				drawdowns = append(drawdowns, current)
			}
			level, current = 1, Drawdown{Peak: k + 1}
		} else if 1-level > current.Depth {
			current.Depth, current.Trough = 1-level, k+1
		}
		depths = append(depths, 1-level)
	}
	if current.Depth > 0 {
		current.Open = true
		drawdowns = append(drawdowns, current)
	}
	slices.SortStableFunc(drawdowns, func(a, b Drawdown) int { return cmp.Compare(b.Depth, a.Depth) })
	return depths, drawdowns
}
