package data

import (
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/study"
)

// origin is the column from which observations were made, so that they can be made again for other dates or another frequency.
type origin struct {
	raw     series.Raw
	options series.Options
	// column is the heading that was read, and columns lists all those of its file.
	column  string
	columns []string
	// fileWarnings are about the file, and not about any span of it.
	fileWarnings []string
}

// observeAgain returns the same series at a frequency, which is the column's own if empty, and only between two days. A zero
// day leaves that end as it was.
func (o *Observations) observeAgain(frequency series.Frequency, from, to time.Time) (*Observations, error) {
	again := *o
	if again.options.Frequency = frequency; from.After(o.options.From) {
		again.options.From = from
	}
	if !to.IsZero() && (o.options.To.IsZero() || to.Before(o.options.To)) {
		again.options.To = to
	}
	return &again, again.observe(new(series.Observer))
}

func (o *Observations) observe(observer *series.Observer) error {
	observed, err := observer.Observe(o.raw, o.options)
	if err != nil {
		return err
	}
	o.Values, o.Dates, o.Gaps = observed.Values, observed.Dates, observed.Gaps
	o.Frequency, o.PerYear = string(observed.Frequency), observed.Frequency.PerYear()
	o.Warnings = slices.Concat(o.fileWarnings, observed.Warnings)
	return nil
}

// warningsBetween leaves out the warnings about observations that are not between two days.
func (o *Observations) warningsBetween(from, to time.Time) []string {
	if o.Dates == nil || len(o.Warnings) == len(o.fileWarnings) {
		return o.Warnings
	}
	part, err := o.observeAgain(o.options.Frequency, from, to)
	if err != nil {
		return o.fileWarnings
	}
	return part.Warnings
}

// Doubts returns the warnings about the series of a field, for the periods from one up to but not including another. It also
// returns any remedy for them.
func (c *Calendar) Doubts(field string, from, to int) (warnings []string, remedy *study.Remedy) {
	observed := c.observed[field]
	if observed == nil {
		return nil, nil
	}
	if observed.Kind == string(series.Rate) {
		from-- // a period earns the rate at the end of the one before
	}
	warnings = observed.warningsBetween(PeriodStart(from, c.PerYear), PeriodStart(to, c.PerYear).AddDate(0, 0, -1))
	if field == c.Equity.Field && observed.MayLackDividends() {
		warnings = append(slices.Clip(warnings), NoDividendsWarning)
	}
	if warning, remedy := observed.FactorWarning(field); warning != "" {
		return append(slices.Clip(warnings), warning), remedy
	}
	return warnings, nil
}

// FinestEquity returns equity's returns at the frequency of its file, grouped by the periods from one up to but not including
// another. The returns are nil if the file is no finer than the periods.
func (c *Calendar) FinestEquity(from, to int) (frequency string, returns [][]float64) {
	if !c.Dated {
		return "", nil
	}
	finest, err := c.observed[c.Equity.Field].observeAgain("", PeriodStart(from, c.PerYear), PeriodStart(to, c.PerYear).AddDate(0, 0, -1))
	if err != nil || len(finest.Values) <= to-from {
		return "", nil
	}
	returns = make([][]float64, to-from)
	for i, date := range finest.Dates {
		if k := PeriodNumber(date, c.PerYear) - from; k >= 0 && k < len(returns) {
			returns[k] = append(returns[k], finest.Values[i])
		}
	}
	return finest.Frequency, returns
}
