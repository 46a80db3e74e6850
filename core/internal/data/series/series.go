// Package series turns dated prices, returns and rates into observations at a chosen frequency.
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

// Raw is a column as a file gives it, oldest first, with no date repeated.
type Raw struct {
	// Dates are midnights in UTC, or nil for a plain list.
	Dates  []time.Time
	Values []float64
	// Rows are the values' row numbers in their file, or nil.
	Rows []int
}

// Options say what to make of a column. Its returns and rates must already be decimals.
type Options struct {
	Kind Kind
	// Frequency is the column's own when empty.
	Frequency Frequency
	// From and To bound the observations kept; the zero time leaves that end open.
	From, To time.Time
	// DividendYield is a yearly yield, reinvested in a price series.
	DividendYield float64
	Log           bool
}

// Observations are returns, or the levels of a rate, one a period.
type Observations struct {
	Values []float64
	// Dates are each observation's end, or nil.
	Dates     []time.Time
	Frequency Frequency
	Gaps      []Gap
	Warnings  []string
}

// Gap is a stretch of missing periods. No return spans it.
type Gap struct {
	// Index is that of the first observation after it.
	Index int
	// After and Before are the dates of the observations on either side.
	After, Before time.Time
}

// Observe resamples a column, turns prices into returns, and cuts it to the dates asked for.
func Observe(raw Raw, options Options) (*Observations, error) {
	if raw.Dates == nil {
		return observeUndated(raw, options)
	}
	c := newCalendar(raw.Dates)
	result := &Observations{Frequency: options.Frequency}
	if result.Frequency == "" {
		result.Frequency = c.frequency
	}
	if err := c.checkResamples(result.Frequency); err != nil {
		return nil, err
	}
	if options.DividendYield != 0 && result.Frequency == Irregular {
		return nil, invalid.Field("frequency", "is needed to add a dividend yield, because the dates are irregular")
	}
	periods := c.periods(result.Frequency, options.Kind)
	var partial []string
	first, last, broken := -1, -1, false
	for i, p := range periods {
		if !options.From.IsZero() && p.end.Before(options.From) || !options.To.IsZero() && p.stamp.After(options.To) {
			continue
		}
		if !p.whole {
			partial = append(partial, p.end.Format(time.DateOnly))
		}
		broken = broken || p.afterGap || !p.whole
		if !p.whole || options.Kind == Price && (i == 0 || p.afterGap || !periods[i-1].whole) {
			continue
		}
		if first < 0 {
			first = p.first
			if options.Kind == Price {
				first = periods[i-1].last
			}
		} else if broken {
			result.Gaps = append(result.Gaps, Gap{len(result.Values), result.Dates[len(result.Dates)-1], p.end})
		}
		last, broken = p.last, false
		result.Values, result.Dates = append(result.Values, p.value(raw.Values, options.Kind)), append(result.Dates, p.end)
	}
	if first < 0 {
		return nil, noObservations(raw.Dates, options, result.Frequency)
	}
	used := raw.slice(first, last+1)
	if err := used.Check(options.Kind); err != nil {
		return nil, err
	}
	result.Warnings = append(used.Oddities(options.Kind), result.omissions(partial)...)
	return result, result.finish(options)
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
	result := &Observations{Values: slices.Clone(raw.Values), Warnings: raw.Oddities(options.Kind)}
	if options.Kind == Price {
		result.Values = result.Values[1:]
		for i := range result.Values {
			result.Values[i] = raw.Values[i+1]/raw.Values[i] - 1
		}
	}
	return result, result.finish(options)
}

func (raw Raw) slice(from, to int) Raw {
	part := Raw{Dates: raw.Dates[from:to], Values: raw.Values[from:to]}
	if raw.Rows != nil {
		part.Rows = raw.Rows[from:to]
	}
	return part
}

// finish adds dividends and takes logs.
func (o *Observations) finish(options Options) error {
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
		if !(math.Abs(value) <= maxSize) {
			return invalid.Field("", "observation %d is too large to work with; is the kind right?", i+1)
		}
		o.Values[i] = value
	}
	return nil
}

func (o *Observations) omissions(partial []string) []string {
	var warnings []string
	if len(partial) > 0 {
		warnings = append(warnings, fmt.Sprintf("Left out, because the data cover only part of the period: the %s observation at %s.",
			o.Frequency, list(partial, len(partial))))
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
