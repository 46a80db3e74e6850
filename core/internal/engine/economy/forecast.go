package economy

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// Forecast is an economy's central path, period by period.
type Forecast struct {
	Model
	// Step is a period's length in years.
	Step float64
	// Each of these has an entry for the start of each period and one for the end.
	RealRates, InflationRates, PriceLevels []float64
}

// NewForecast follows the central path for a number of periods.
func NewForecast(model Model, perYear, periods int) *Forecast {
	f := &Forecast{Model: model, Step: 1 / float64(perYear)}
	for period := range periods + 1 {
		years := float64(period) * f.Step
		f.RealRates = append(f.RealRates, model.RealRate.centralAt(years))
		f.InflationRates = append(f.InflationRates, model.Inflation.centralAt(years))
		f.PriceLevels = append(f.PriceLevels, math.Exp((model.Inflation.Start-model.Inflation.LongRun)*model.Inflation.Sensitivity(years)))
	}
	return f
}

// Periods is the forecast's length.
func (f *Forecast) Periods() int { return len(f.RealRates) - 1 }

// TrendGrowth is the growth of prices in a period at the long-run rate of inflation.
func (f *Forecast) TrendGrowth() float64 { return math.Exp(f.Inflation.LongRun * f.Step) }

// LevelGrowth is the growth of the price level in a period.
func (f *Forecast) LevelGrowth(period int) float64 {
	return f.PriceLevels[period+1] / f.PriceLevels[period]
}

// Growth is the gross return of cash, bonds or index-linked bonds in a period, in trend money.
func (f *Forecast) Growth(holding Holding, period int) float64 {
	r, nextR, pi, nextPi := f.RealRates[period], f.RealRates[period+1], f.InflationRates[period], f.InflationRates[period+1]
	maturity := f.Maturity(holding)
	if holding == Linked {
		return f.linkedGrowth(maturity, period)
	}
	return f.NominalZero(maturity-f.Step, nextR, nextPi) / f.NominalZero(maturity, r, pi) / f.LevelGrowth(period)
}

func (f *Forecast) linkedGrowth(maturity float64, period int) float64 {
	return f.TrendGrowth() * f.RealZero(maturity-f.Step, f.RealRates[period+1]) / f.RealZero(maturity, f.RealRates[period])
}

// Maturity is the life in years of the zeros that a holding other than Matched buys at the start of each period.
func (f *Forecast) Maturity(holding Holding) float64 {
	if holding == Bonds || holding == Linked {
		return f.Duration
	}
	return f.Step
}

// Steps gives a plan's rule for each period on the central path, in trend money.
func (f *Forecast) Steps(plan *ledger.Ledger) []ledger.Step {
	steps, premiums := make([]ledger.Step, plan.Periods()), plan.PremiumsPaid
	for period := range steps {
		steps[period], premiums = plan.DeflatedStep(period, 1, f.LevelGrowth(period), f.PriceLevels[period+1], premiums)
	}
	return steps
}
