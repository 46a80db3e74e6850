package economy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Needs is what a fund is meant to buy at the plan's end. Its amounts are in trend money.
type Needs struct {
	// Fund is a fixed amount, and Income is a yearly income to be bought as the annuity.
	Fund, Income float64
	// Annuity holds the expected payments, year by year, of an annuity of 1 a year, with its loading included.
	// A quoted price is a single payment. It is nil if the plan has no annuity.
	Annuity []float64
	// Indexed says that the annuity's payments rise with prices. Otherwise they are nominal.
	Indexed bool
	// Bridge is paid at the start of each of BridgeYears years, until another income begins. It rises with prices.
	Bridge      float64
	BridgeYears int
}

// Goal prices Needs in an economy, and holds the ladder of real zeros that matches them.
type Goal struct {
	Needs
	forecast *Forecast
	// annuity and bridge are their prices at the plan's end. The annuity's is at the central rate of inflation.
	annuity, bridge *Curve
	// annuityInflationSensitivities is B_π for each payment of a nominal annuity.
	annuityInflationSensitivities []float64
	// ladder has the matched holding's price at the start of each period and at the end, in today's money.
	ladder []*Curve
}

// NewGoal prices the needs along a forecast.
func NewGoal(f *Forecast, needs Needs) *Goal {
	g, end := &Goal{Needs: needs, forecast: f}, f.Periods()
	// A nominal annuity is priced at the inflation expected at retirement, but matched at long-run inflation.
	priced, matched := slices.Clone(needs.Annuity), slices.Clone(needs.Annuity)
	for year := range needs.Annuity {
		if years := float64(year); !needs.Indexed {
			priced[year] *= math.Exp(-f.Inflation.expectedSum(years, f.InflationRates[end]))
			matched[year] *= math.Exp(-f.Inflation.LongRun * years)
			g.annuityInflationSensitivities = append(g.annuityInflationSensitivities, f.Inflation.Sensitivity(years))
		}
	}
	g.annuity, g.bridge = f.ZeroCurve(end, 0, priced), f.ZeroCurve(end, 0, slices.Repeat([]float64{needs.Bridge}, needs.BridgeYears))
	amounts := ladderAmounts(needs, matched)
	for period := range end + 1 {
		g.ladder = append(g.ladder, f.ZeroCurve(period, float64(end-period)*f.Step, amounts))
	}
	return g
}

// ladderAmounts is the share of the ladder that falls due in each year from the plan's end.
func ladderAmounts(needs Needs, annuity []float64) []float64 {
	amounts := make([]float64, max(1, len(annuity), needs.BridgeYears))
	amounts[0] = needs.Fund
	floats.AddScaled(amounts[:len(annuity)], needs.Income, annuity)
	floats.AddConst(needs.Bridge, amounts[:needs.BridgeYears])
	// With nothing to buy, the ladder follows the annuity, or else is one zero.
	if floats.Sum(amounts) == 0 && copy(amounts, annuity) == 0 {
		amounts[0] = 1
	}
	for len(amounts) > 1 && amounts[len(amounts)-1] == 0 {
		amounts = amounts[:len(amounts)-1]
	}
	floats.Scale(1/floats.Sum(amounts), amounts)
	return amounts
}

// Prices is what a Goal costs at the plan's end on one path.
type Prices struct {
	// AnnuityFactor is the price of an income of 1 a year. Bridge is the price of the bridge, and Total that of all the needs.
	AnnuityFactor, Bridge, Total float64
}

// PricesAt gives the prices on a path that ends with the given gaps.
func (g *Goal) PricesAt(rateGap, inflationGap float64) Prices {
	p := Prices{Bridge: g.bridge.At(rateGap)}
	if g.Indexed || inflationGap == 0 {
		p.AnnuityFactor = g.annuity.At(rateGap)
	} else {
		for year, value := range g.annuity.values {
			p.AnnuityFactor += value * math.Exp(-g.annuity.sensitivities[year]*rateGap-g.annuityInflationSensitivities[year]*inflationGap)
		}
	}
	p.Total = g.Fund + g.Income*p.AnnuityFactor + p.Bridge
	return p
}

// Ladder is the price of the matched holding at the start of a period, in today's money.
func (g *Goal) Ladder(period int) *Curve { return g.ladder[period] }

// Growth is any holding's gross return in a period on the central path, in trend money.
func (g *Goal) Growth(holding Holding, period int) float64 {
	if holding == Matched {
		return g.forecast.TrendGrowth() * g.ladder[period+1].Central() / g.ladder[period].Central()
	}
	return g.forecast.Growth(holding, period)
}

// Duration is the mean time in years until the ladder's zeros fall due, weighted by their values at a period's start.
func (g *Goal) Duration(period int) float64 {
	return g.ladder[period].MeanIndex() + float64(g.forecast.Periods()-period)*g.forecast.Step
}

// inflationSensitivity is how much the log of the goal's expected cost falls for each unit of inflation's gap at the
// start of a period. Only a nominal annuity has any.
func (g *Goal) inflationSensitivity(period int) float64 {
	if g.Indexed || g.Income == 0 {
		return 0
	}
	atEnd := g.Income * floats.Dot(g.annuity.values, g.annuityInflationSensitivities) / g.PricesAt(0, 0).Total
	return atEnd * g.forecast.Inflation.Remaining(float64(g.forecast.Periods()-period)*g.forecast.Step)
}
