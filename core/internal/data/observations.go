package data

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// MayLackDividends is true if the series is known to leave out dividends, or is a price of which that is unknown.
func (o *Observations) MayLackDividends() bool {
	if o.Dividends == nil {
		return o.Kind == "price"
	}
	return !*o.Dividends
}

// NoDividendsWarning is the warning for a series that MayLackDividends.
const NoDividendsWarning = "This series may leave out dividends, which understates equity's return by about 2 to 4% a year. " +
	"Use total returns, or add a dividend yield."

// MinFitObservations is the fewest observations that may be fitted.
const MinFitObservations = 30

// PrepareForFit differences the observations if asked to, and refuses them if they are too few or do not vary.
func (o *Observations) PrepareForFit(difference *int) error {
	levels, times := o.Values, 0
	if difference != nil {
		times = *difference
	}
	if err := invalid.Range("difference", times, 0, 2); err != nil {
		return err
	}
	o.difference(times)
	n := len(o.Values)
	if n < MinFitObservations {
		dates := ""
		if first, last := o.DateSpan(); first != "" {
			dates = fmt.Sprintf(" (%s, %s to %s)", o.Frequency, first, last)
		}
		return invalid.Field("series", "has %d observations%s; a fit needs at least %d", n, dates, MinFitObservations)
	}
	// Differences of a straight line vary only by rounding.
	size := max(slices.Max(levels), -slices.Min(levels))
	if spread := slices.Max(o.Values) - slices.Min(o.Values); spread <= 1e-12*size || spread < 1e-100 {
		return invalid.Field("series", "is constant: its %d observations do not vary, and a fit needs %d that do", n, MinFitObservations)
	}
	if share := o.UnchangedShare(); share > 0.25 {
		o.Warnings = append(o.Warnings, fmt.Sprintf(
			"The series is unchanged in %.0f%% of its periods, as happens when prices are stale or "+
				"copied forward. That distorts any model of volatility, and one with t shocks most; try a coarser frequency.", 100*share))
	}
	// Differencing noise leaves a first autocorrelation of −½.
	if times > 0 {
		if rho := stat.Correlation(o.Values[1:], o.Values[:n-1], nil); rho < -0.35 {
			o.Warnings = append(o.Warnings, fmt.Sprintf(
				"The series looks over-differenced: each change has a correlation of %.2f with the one before. Try difference %d.",
				rho, times-1))
		}
	}
	return nil
}

// Observations is a series that is ready for use: returns, or the levels of a rate, as decimals.
type Observations struct {
	Values []float64
	// Dates are each observation's end, or nil for numbers without dates.
	Dates []time.Time
	// Frequency is that of Values, or "" without dates.
	Frequency string
	// PerYear is 252 for daily data, and 0 if unknown.
	PerYear int
	// Kind is that of the source: "price" and "return" both give returns. Plain values may have none.
	Kind      string
	Dividends *bool
	// Gaps are the places where periods are missing. No return spans one.
	Gaps     []series.Gap
	Warnings []string
	origin
}

// difference replaces the observations by their changes, the given number of times.
func (o *Observations) difference(times int) {
	changes := series.Observations{Values: o.Values, Dates: o.Dates, Gaps: o.Gaps}
	for range times {
		changes.Difference()
	}
	o.Values, o.Dates, o.Gaps = changes.Values, changes.Dates, changes.Gaps
}

// DateSpan is the dates of the first and last observations, or empty.
func (o *Observations) DateSpan() (first, last string) {
	if len(o.Dates) == 0 {
		return "", ""
	}
	return o.Dates[0].Format(time.DateOnly), o.Dates[len(o.Dates)-1].Format(time.DateOnly)
}

// UnchangedShare is the share of the observations that are exactly zero.
func (o *Observations) UnchangedShare() float64 {
	return float64(floats.Count(func(value float64) bool { return value == 0 }, o.Values)) / float64(len(o.Values))
}
