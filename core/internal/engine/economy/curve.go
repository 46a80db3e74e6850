package economy

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Curve is the value of a stream of real payments as a function of the real rate's gap g:
//
//	Σ value_j · exp(−sensitivity_j · g)
//
// A simulation reads it on every path in every period, so it is tabulated over the gaps that are likely.
type Curve struct {
	values, sensitivities     []float64
	central, slope, deviation float64
	// cells holds a cubic for each step of the table, whose middle is at a gap of zero. It is made when it is first read.
	cells        [][4]float64
	cellsPerUnit float64
	tabulated    sync.Once
}

const (
	// tabulatedDeviations is how many standard deviations of the gap the table covers on each side.
	tabulatedDeviations = 6
	// maxLogStep bounds the change in a payment's log value across a cell, which holds the error near 10^-7.
	maxLogStep   = 0.08
	maxHalfCells = 256
)

// NewCurve takes each payment's value on the central path, its sensitivity, and the standard deviation of the gap.
func NewCurve(values, sensitivities []float64, deviation float64) *Curve {
	return &Curve{
		values: values, sensitivities: sensitivities, deviation: deviation,
		central: floats.Sum(values), slope: -floats.Dot(values, sensitivities),
	}
}

func (c *Curve) tabulate() {
	values, sensitivities := c.values, c.sensitivities
	if len(values) == 0 || c.deviation == 0 {
		return
	}
	width := maxLogStep / max(floats.Max(sensitivities), 1)
	half := int(min(math.Ceil(tabulatedDeviations*c.deviation/width), maxHalfCells))
	levels, slopes := make([]float64, 2*half+1), make([]float64, 2*half+1)
	for j, value := range values {
		logStep := -sensitivities[j] * width
		term, ratio := value*math.Exp(-logStep*float64(half)), math.Exp(logStep)
		for knot := range levels {
			levels[knot] += term
			slopes[knot] += term * logStep
			term *= ratio
		}
	}
	c.cellsPerUnit, c.cells = 1/width, make([][4]float64, 2*half)
	for i := range c.cells {
		rise, left, right := levels[i+1]-levels[i], slopes[i], slopes[i+1]
		c.cells[i] = [4]float64{levels[i], left, 3*rise - 2*left - right, left + right - 2*rise}
	}
}

// Central is the value on the central path.
func (c *Curve) Central() float64 { return c.central }

// Slope is the derivative of the value with respect to the gap, on the central path.
func (c *Curve) Slope() float64 { return c.slope }

// LogSeries gives the coefficients of g and of g² in the series for the logarithm of the value. No payment may be negative.
func (c *Curve) LogSeries() (linear, square float64) {
	if c.central == 0 {
		return 0, 0
	}
	linear = c.slope / c.central
	for j, value := range c.values {
		square += value * (c.sensitivities[j] + linear) * (c.sensitivities[j] + linear)
	}
	return linear, square / (2 * c.central)
}

// MeanIndex is the mean position of the payments in their list, weighted by their values on the central path.
func (c *Curve) MeanIndex() (mean float64) {
	for index, value := range c.values {
		mean += float64(index) * value / c.central
	}
	return mean
}

// At is the value at a gap.
func (c *Curve) At(gap float64) float64 {
	if gap == 0 {
		return c.central
	}
	c.tabulated.Do(c.tabulate)
	position := gap*c.cellsPerUnit + float64(len(c.cells)/2)
	if !(position >= 0 && position < float64(len(c.cells))) {
		return c.exactlyAt(gap)
	}
	index := int(position)
	cell, t := &c.cells[index], position-float64(index)
	return cell[0] + t*(cell[1]+t*(cell[2]+t*cell[3]))
}

// Fill is At for as many gaps as out holds, which may be the gaps themselves.
func (c *Curve) Fill(gaps, out []float64) {
	c.tabulated.Do(c.tabulate)
	cells, perUnit, middle := c.cells, c.cellsPerUnit, float64(len(c.cells)/2)
	for i, gap := range gaps[:len(out)] {
		position := gap*perUnit + middle
		index := int(position)
		if !(position >= 0) || uint(index) >= uint(len(cells)) || gap == 0 {
			out[i] = c.At(gap)
			continue
		}
		cell, t := &cells[index], position-float64(index)
		out[i] = cell[0] + t*(cell[1]+t*(cell[2]+t*cell[3]))
	}
}

func (c *Curve) exactlyAt(gap float64) float64 {
	sum := 0.0
	for j, value := range c.values {
		sum += value * math.Exp(-c.sensitivities[j]*gap)
	}
	return sum
}

// ZeroCurve values real zeros at the start of a period. The amounts fall due a year apart, and the first is due in
// firstDue years.
func (f *Forecast) ZeroCurve(period int, firstDue float64, amounts []float64) *Curve {
	values, sensitivities := make([]float64, len(amounts)), make([]float64, len(amounts))
	for year, amount := range amounts {
		due := firstDue + float64(year)
		sensitivities[year] = f.RealRate.Sensitivity(due)
		values[year] = amount * f.realZeroOf(due, sensitivities[year], f.RealRates[period])
	}
	return NewCurve(values, sensitivities, f.RealRate.Deviation(float64(period)*f.Step))
}
