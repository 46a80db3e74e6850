package data

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Defensive is the history of cash or of bonds.
type Defensive struct {
	// Returns has each period's return.
	Returns *PeriodSeries
	// expected has the return that a yield promised at each period's start. It is nil if the source was a series of returns.
	expected map[int]float64
	// lookBack is how many earlier returns stand in for a yield.
	lookBack int
}

// Expected is the return that could be expected for a period, knowing only what came before it. There is none for the
// first period of a series of returns.
func (d *Defensive) Expected(period int) (expected float64, known bool) {
	if d.expected != nil {
		expected, known = d.expected[period]
		return expected, known
	}
	earlier := d.Earlier(period, d.lookBack)
	if len(earlier) == 0 {
		return 0, false
	}
	return stat.Mean(earlier, nil), true
}

// Earlier lists up to count returns from just before a period.
func (d *Defensive) Earlier(period, count int) (returns []float64) {
	for earlier := period - count; earlier < period; earlier++ {
		if value, has := d.Returns.Values[earlier]; has {
			returns = append(returns, value)
		}
	}
	return returns
}

// MaxCashVolatility is far above that of any cash account, and far below equity's.
const MaxCashVolatility = 0.1

// LoadCash reads a series of effective yearly rates, or of returns.
func (c *Calendar) LoadCash(ctx context.Context, field string, s study.Series) (*Defensive, error) {
	loaded, kind, err := c.loadRatesOrReturns(ctx, field, s)
	switch {
	case err != nil:
		return nil, err
	case kind == series.Price:
		return nil, invalid.Field(field+".kind", `is "price"; use a series of kind "rate" or "return"`)
	case kind == series.Return:
		cash := &Defensive{Returns: loaded, lookBack: 1}
		returns := cash.Earlier(loaded.Last+1, loaded.Last+1-loaded.First)
		if volatility := stat.StdDev(returns, nil) * math.Sqrt(float64(c.PerYear)); volatility > MaxCashVolatility {
			return nil, invalid.Field(field+".kind",
				`is "return", but the series moves by %.0f%% a year, as cash does not; check the series, its kind and its unit`,
				100*volatility)
		}
		return cash, nil
	}
	for period, rate := range loaded.Values {
		loaded.Values[period] = ledger.PerPeriod(rate, c.PerYear)
	}
	return &Defensive{Returns: loaded, expected: loaded.Values}, nil
}

const (
	// bondYears is the maturity of the bonds whose yields a series gives.
	bondYears = 10
	// BondLookBackYears is the span of past returns from which those of bonds are judged.
	BondLookBackYears = 10
)

// LoadBonds reads a series of 10-year par yields, or of prices or returns.
func (c *Calendar) LoadBonds(ctx context.Context, field string, s study.Series) (*Defensive, error) {
	loaded, kind, err := c.loadRatesOrReturns(ctx, field, s)
	if err != nil || kind != series.Rate {
		return &Defensive{Returns: loaded, lookBack: BondLookBackYears * c.PerYear}, err
	}
	// A period's return needs the yields at both of its ends, so the last yield starts no period.
	returns := &PeriodSeries{Field: field, Values: map[int]float64{}, First: loaded.First, Last: loaded.Last - 1}
	bonds, step := &Defensive{Returns: returns, expected: map[int]float64{}}, 1/float64(c.PerYear)
	for period, before := range loaded.Values {
		if after, has := loaded.Values[period+1]; has {
			returns.Values[period], bonds.expected[period] = ParBondReturn(before, after, step), before*step
		}
	}
	returns.Coverage = fmt.Sprintf("yields for %d periods", len(returns.Values))
	if c.Dated {
		returns.Coverage += fmt.Sprintf(", from %s to %s", c.Start(returns.First), c.End(returns.Last))
	}
	return bonds, nil
}

// ParBondReturn is the return on a 10-year bond with half-yearly coupons that is bought at par at one yield, and sold some
// years later at another.
func ParBondReturn(yieldBefore, yieldAfter, years float64) float64 {
	yearsLeft := bondYears - years
	discount, annuity := 1.0, yearsLeft
	if yieldAfter != 0 {
		logDiscount := -2 * yearsLeft * math.Log1p(yieldAfter/2)
		discount, annuity = math.Exp(logDiscount), -math.Expm1(logDiscount)/yieldAfter
	}
	return yieldBefore*years + yieldBefore*annuity + discount - 1
}

// loadRatesOrReturns takes a series to be of rates unless it says otherwise. A rate is filed under the period at whose
// start it is known.
func (c *Calendar) loadRatesOrReturns(ctx context.Context, field string, s study.Series) (*PeriodSeries, series.Kind, error) {
	if s.Dataset == "" {
		s.Kind = cmp.Or(s.Kind, string(series.Rate))
	}
	if s.Values == nil {
		s.Frequency = PlanFrequency(c.PerYear)
	}
	observed, err := LoadSeries(ctx, s, c.env)
	if err != nil {
		return nil, "", invalid.Under(field, err)
	}
	kind := series.Kind(observed.Kind)
	if kind != series.Rate {
		if observed, err = LoadReturns(ctx, s, c.PerYear, c.env); err != nil {
			return nil, "", invalid.Under(field, err)
		}
		returns, err := c.index(field, observed, 0)
		return returns, kind, err
	}
	for _, rate := range observed.Values {
		if err := invalid.YearlyRate(field, rate); err != nil {
			return nil, "", err
		}
	}
	if observed.Dates != nil && c.PerYear == 2 {
		observed.keepHalfYearEnds()
	}
	// A period's last rate is the first that the next period knows: a monthly average is not known on the 1st.
	rates, err := c.index(field, observed, 1)
	return rates, kind, err
}
