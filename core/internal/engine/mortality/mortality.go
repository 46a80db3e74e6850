// Package mortality gives the chance of surviving to a given time, from de Moivre's law or a life table, and prices
// life annuities.
//
// The survival function S(t) is the chance of being alive t years from today. The force of mortality is the
// instantaneous death rate, π(t) = −S'(t) / S(t). A life table lists one-year death rates: for each age, the chance of
// dying before the next birthday.
package mortality

import "math"

// Life describes one person's future mortality. Times are in years from today.
type Life interface {
	// Survival is the chance of being alive in t years.
	Survival(t float64) float64
	// Force is the force of mortality π in t years.
	Force(t float64) float64
	// Horizon is the time beyond which nobody survives.
	Horizon() float64
}

// DeMoivre is de Moivre's law: death is equally likely at any time in the next YearsLeft years.
type DeMoivre struct{ YearsLeft float64 }

// Survival implements Life.
func (d DeMoivre) Survival(t float64) float64 { return max(1-t/d.YearsLeft, 0) }

// Force implements Life.
func (d DeMoivre) Force(t float64) float64 { return 1 / (d.YearsLeft - t) }

// Horizon implements Life.
func (d DeMoivre) Horizon() float64 { return d.YearsLeft }

// Table is a Life from a life table, with a constant force of mortality within each year of age. It holds the chance of
// being alive at each birthday from today, for as long as that chance is above zero.
type Table struct{ alive []float64 }

// NewTable takes the one-year death rates from today's age to the table's last, which nobody outlives.
// The rate for the year that starts in t years is multiplied by (1 − improvement)^(tableAge + t).
func NewTable(rates []float64, improvement, tableAge float64) Table {
	alive := []float64{1}
	for t, rate := range rates[:len(rates)-1] {
		next := alive[t] * (1 - rate*math.Pow(1-improvement, tableAge+float64(t)))
		if next <= 0 {
			break
		}
		alive = append(alive, next)
	}
	return Table{alive: alive}
}

// Mixed returns the table of a group in which, today, half the people follow a and half follow b.
func Mixed(a, b Table) Table {
	alive := make([]float64, max(len(a.alive), len(b.alive)))
	for t := range alive {
		alive[t] = (a.Survival(float64(t)) + b.Survival(float64(t))) / 2
	}
	return Table{alive: alive}
}

// Survival implements Life.
func (l Table) Survival(t float64) float64 {
	if t > l.Horizon() {
		return 0
	}
	year, part := math.Modf(t)
	if part == 0 {
		return l.alive[int(year)]
	}
	return l.alive[int(year)] * math.Exp(-part*l.Force(t))
}

// Force implements Life.
func (l Table) Force(t float64) float64 {
	if t >= l.Horizon() {
		return math.Inf(1)
	}
	return math.Log(l.alive[int(t)] / l.alive[int(t)+1])
}

// Horizon implements Life.
func (l Table) Horizon() float64 { return float64(len(l.alive) - 1) }

// AnnuityFactor returns the price of an income for life of 1 a year, paid monthly in advance from today. The income
// rises by escalation each year and is discounted at rate, and loading is the insurer's margin:
//
//	(1 + loading) · [Σ ((1 + escalation) / (1 + rate))^k · S(k) − 11/24]
//
// The 11/24 is Woolhouse's approximate correction from yearly payments to monthly ones.
func AnnuityFactor(life Life, rate, escalation, loading float64) float64 {
	sum := 0.0
	for k := 0.0; k <= life.Horizon(); k++ {
		sum += math.Pow((1+escalation)/(1+rate), k) * life.Survival(k)
	}
	return (1 + loading) * (sum - 11.0/24)
}

// AnnuityPayments lists the expected payments, year by year, whose discounted sum is AnnuityFactor.
func AnnuityPayments(life Life, escalation, loading float64) []float64 {
	var payments []float64
	for year := 0.0; year <= life.Horizon(); year++ {
		payments = append(payments, (1+loading)*math.Pow(1+escalation, year)*life.Survival(year))
	}
	payments[0] -= (1 + loading) * 11 / 24
	return payments
}

// Certain is a life that ends after exactly a number of years.
type Certain struct{ Years float64 }

// Survival implements Life.
func (c Certain) Survival(t float64) float64 {
	if t < c.Years {
		return 1
	}
	return 0
}

// Force implements Life.
func (c Certain) Force(t float64) float64 {
	if t < c.Years {
		return 0
	}
	return math.Inf(1)
}

// Horizon implements Life.
func (c Certain) Horizon() float64 { return c.Years }
