// Package series turns dated prices, returns and rates into observations at a chosen frequency, and tests them
// statistically.
//
// A value is one number in a file. An observation is the return, or the level of a rate, for one period of the chosen
// frequency. From prices it is P(t)/P(t−1) − 1, using the last price in each period. From returns it is their compound,
// Π(1 + r) − 1. From a rate it is the last level. A period that the data cover only in part is left out, and no return
// is computed across a gap in the dates.
package series

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Kind is what a column of numbers measures.
type Kind string

// The kinds of series.
const (
	Price  Kind = "price"
	Return Kind = "return"
	Rate   Kind = "rate"
)

// Raw is a column as it appears in a file, sorted oldest first, with no date repeated.
type Raw struct {
	// Dates are midnights in UTC, or nil for a plain list.
	Dates  []time.Time
	Values []float64
	// Rows are the values' row numbers in their file, or nil.
	Rows []int
}

// Options say how to turn a column into observations. Returns and rates must already be decimals, not percentages.
type Options struct {
	Kind Kind
	// Frequency is the frequency of the observations. If it is empty, the column's own frequency is used.
	Frequency Frequency
	// From and To bound the observations kept; the zero time leaves that end open.
	From, To time.Time
	// DividendYield is a yearly yield, reinvested in a price series.
	DividendYield float64
	Log           bool
}

// Observations holds one return, or one level of a rate, for each period.
type Observations struct {
	Values []float64
	// Dates holds the last day that each observation covers. It is nil for undated data.
	Dates     []time.Time
	Frequency Frequency
	Gaps      []Gap
	Warnings  []string
}

// Gap is a stretch of missing periods. No return spans it.
type Gap struct {
	// Index is the index of the first observation after the gap.
	Index int
	// After and Before are the dates of the observations on either side.
	After, Before time.Time
}

// Observer makes observations. It remembers how it last divided dates into periods, since the columns of a file share them.
type Observer struct {
	calendar  calendar
	frequency Frequency
	kind      Kind
	periods   []period
}

// Observe resamples a column, turns prices into returns, and cuts it to the dates asked for.
func (o *Observer) Observe(raw Raw, options Options) (*Observations, error) {
	if raw.Dates == nil {
		return observeUndated(raw, options)
	}
	if !slices.Equal(o.calendar.dates, raw.Dates) {
		*o = Observer{calendar: newCalendar(raw.Dates)}
	}
	c := o.calendar
	result := &Observations{Frequency: options.Frequency}
	if result.Frequency == "" {
		result.Frequency = c.frequency
	}
	if err := c.checkCanResample(result.Frequency); err != nil {
		return nil, err
	}
	if options.DividendYield != 0 && result.Frequency == Irregular {
		return nil, invalid.Field("frequency", "is needed to add a dividend yield, because the dates are irregular")
	}
	if o.periods == nil || o.frequency != result.Frequency || o.kind != options.Kind {
		o.frequency, o.kind, o.periods = result.Frequency, options.Kind, c.periods(result.Frequency, options.Kind)
	}
	periods := o.periods
	result.Values, result.Dates = make([]float64, 0, len(periods)), make([]time.Time, 0, len(periods))
	var partial []string
	first, last, missingBefore := -1, -1, false
	for i, p := range periods {
		if !options.From.IsZero() && p.end.Before(options.From) || !options.To.IsZero() && p.lastDate.After(options.To) {
			continue
		}
		if !p.complete {
			partial = append(partial, p.end.Format(time.DateOnly))
		}
		missingBefore = missingBefore || p.afterGap || !p.complete
		if !p.complete || options.Kind == Price && (i == 0 || p.afterGap || !periods[i-1].complete) {
			continue
		}
		if first < 0 {
			first = p.first
			if options.Kind == Price {
				first = periods[i-1].last
			}
		} else if missingBefore {
			result.Gaps = append(result.Gaps, Gap{Index: len(result.Values), After: result.Dates[len(result.Dates)-1], Before: p.end})
		}
		last, missingBefore = p.last, false
		result.Values, result.Dates = append(result.Values, p.value(raw.Values, options.Kind)), append(result.Dates, p.end)
	}
	if first < 0 {
		return nil, noObservations(raw.Dates, options, result.Frequency)
	}
	used := raw.slice(first, last+1)
	if err := used.Check(options.Kind); err != nil {
		return nil, err
	}
	result.Warnings = append(used.WarningsForKind(options.Kind), result.omissionWarnings(partial)...)
	return result, result.applyDividendsAndLogs(options)
}

func noObservations(dates []time.Time, options Options, frequency Frequency) error {
	field := "frequency"
	if !options.From.IsZero() {
		field = "from"
	} else if !options.To.IsZero() {
		field = "to"
	}
	return invalid.Field(field, "leaves no whole %s observations; the data run from %s to %s",
		frequency, dates[0].Format(time.DateOnly), dates[len(dates)-1].Format(time.DateOnly))
}

func observeUndated(raw Raw, options Options) (*Observations, error) {
	switch {
	case !options.From.IsZero():
		return nil, invalid.Field("from", "cannot be used, because these numbers have no dates")
	case !options.To.IsZero():
		return nil, invalid.Field("to", "cannot be used, because these numbers have no dates")
	case options.DividendYield != 0:
		return nil, invalid.Field("dividend_yield", "cannot be added, because these numbers have no dates")
	}
	if err := raw.Check(options.Kind); err != nil {
		return nil, err
	}
	result := &Observations{Values: slices.Clone(raw.Values), Warnings: raw.WarningsForKind(options.Kind)}
	if options.Kind == Price {
		result.Values = result.Values[1:]
		for i := range result.Values {
			result.Values[i] = raw.Values[i+1]/raw.Values[i] - 1
		}
	}
	return result, result.applyDividendsAndLogs(options)
}

func (raw Raw) slice(from, to int) Raw {
	part := Raw{Dates: raw.Dates[from:to], Values: raw.Values[from:to]}
	if raw.Rows != nil {
		part.Rows = raw.Rows[from:to]
	}
	return part
}

// applyDividendsAndLogs adds the dividend yield and converts to log returns, if the options ask for these.
func (o *Observations) applyDividendsAndLogs(options Options) error {
	payout := 0.0
	if options.DividendYield != 0 {
		payout = math.Pow(1+options.DividendYield, 1/float64(o.Frequency.PerYear())) - 1
	}
	for i, value := range o.Values {
		value += payout * (1 + value)
		if options.Log {
			if value <= -1 {
				return invalid.Field("log", "observation %d is a loss of 100%% or more, which has no log return", i+1)
			}
			value = math.Log1p(value)
		}
		if !(math.Abs(value) <= maxMagnitude) {
			return invalid.Field("", "observation %d is too large to work with; is the kind right?", i+1)
		}
		o.Values[i] = value
	}
	return nil
}

func (o *Observations) omissionWarnings(partial []string) []string {
	var warnings []string
	if len(partial) > 0 {
		warnings = append(warnings, fmt.Sprintf("Left out, because the data cover only part of the period: the %s observation at %s.",
			o.Frequency, joinExamples(partial, len(partial))))
	}
	if len(o.Gaps) > 0 {
		warnings = append(warnings, "Periods are missing, and no return or change is taken across the gap: "+describeGaps(o.Gaps)+".")
	}
	return warnings
}

// Difference replaces the observations by their changes, leaving out any change across a gap.
func (o *Observations) Difference() {
	values, dates, gaps := make([]float64, 0, len(o.Values)), []time.Time(nil), slices.Clone(o.Gaps)
	next := 0
	for i := range o.Values {
		afterGap := false
		for ; next < len(gaps) && o.Gaps[next].Index == i; next++ {
			gaps[next].Index, afterGap = len(values), true
		}
		if i == 0 || afterGap {
			continue
		}
		values = append(values, o.Values[i]-o.Values[i-1])
		if o.Dates != nil {
			dates = append(dates, o.Dates[i])
		}
	}
	o.Values, o.Dates, o.Gaps = values, dates, gaps
}
