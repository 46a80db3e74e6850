// Package mortality gives the chance of living, from de Moivre's law or a life table, and prices annuities.
package mortality

import "math"

// Life is the mortality ahead of someone, by years from today.
type Life interface {
	// Survival is the chance of being alive in t years.
	Survival(t float64) float64
	// Force is the force of mortality π in t years.
	Force(t float64) float64
	// Horizon is the time at which the force becomes infinite.
	Horizon() float64
}

// DeMoivre spreads deaths evenly over the years left to the last age.
type DeMoivre struct{ YearsLeft float64 }

// Survival implements Life.
func (d DeMoivre) Survival(t float64) float64 { return max(1-t/d.YearsLeft, 0) }

// Force implements Life.
func (d DeMoivre) Force(t float64) float64 { return 1 / (d.YearsLeft - t) }

// Horizon implements Life.
func (d DeMoivre) Horizon() float64 { return d.YearsLeft }

// Table has a constant force within each year of age. It holds the chance of being alive at each birthday
// from today, down to zero.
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
	return Table{alive}
}

// Mixed is the table of a group that is half of each today.
func Mixed(a, b Table) Table {
	alive := make([]float64, max(len(a.alive), len(b.alive)))
	for t := range alive {
		alive[t] = (a.Survival(float64(t)) + b.Survival(float64(t))) / 2
	}
	return Table{alive}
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

// AnnuityFactor prices an income of 1 a year, paid monthly in advance from now on, that rises by
// escalation each year. The 11/24 is Woolhouse's step from yearly payments to monthly ones.
func AnnuityFactor(life Life, rate, escalation, loading float64) float64 {
	sum := 0.0
	for k := 0.0; k <= life.Horizon(); k++ {
		sum += math.Pow((1+escalation)/(1+rate), k) * life.Survival(k)
	}
	return (1 + loading) * (sum - 11.0/24)
}
