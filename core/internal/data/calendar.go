package data

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// PeriodSeries is a series indexed by PeriodNumber. A series without dates counts from 0.
type PeriodSeries struct {
	// Field is the request's field that named the series.
	Field       string
	Values      map[int]float64
	First, Last int
	// Coverage says in words what the series covers.
	Coverage string
}

// FirstMissing finds the first period of a range that the series lacks. A nil series lacks none.
func (s *PeriodSeries) FirstMissing(from, to int) (period int, found bool) {
	for period := from; s != nil && period < to; period++ {
		if _, has := s.Values[period]; !has {
			return period, true
		}
	}
	return 0, false
}

// Between lists the values from one period up to but not including another. It is nil for a nil series.
func (s *PeriodSeries) Between(from, to int) []float64 {
	if s == nil {
		return nil
	}
	values := make([]float64, to-from)
	for i := range values {
		values[i] = s.Values[from+i]
	}
	return values
}

// Calendar lines several series up by a plan's periods. Either all of them have dates or none has.
type Calendar struct {
	PerYear int
	Dated   bool
	// Equity has each period's return. Dividends says whether it includes them, and is nil if that is unknown.
	Equity    *PeriodSeries
	Dividends *bool
	Warnings  []string

	env study.Env
	// observed has each series as it was loaded, by its field.
	observed map[string]*Observations
}

// NewCalendar loads equity's returns, with which the other series must line up.
func NewCalendar(ctx context.Context, field string, equity study.Series, perYear int, env study.Env) (*Calendar, error) {
	returns, err := LoadReturns(ctx, equity, perYear, env)
	if err != nil {
		return nil, invalid.Under(field, err)
	}
	c := &Calendar{PerYear: perYear, Dated: returns.Dates != nil, Dividends: returns.Dividends, env: env}
	c.observed = map[string]*Observations{}
	if c.Equity, err = c.index(field, returns, 0); err != nil {
		return nil, err
	}
	if returns.MayLackDividends() {
		c.Warnings = append(c.Warnings, NoDividendsWarning)
	}
	return c, nil
}

// index numbers the observations by period. A dated observation is filed delay periods after its own.
func (c *Calendar) index(field string, observed *Observations, delay int) (*PeriodSeries, error) {
	switch {
	case len(observed.Values) == 0:
		return nil, invalid.Field(field, "covers no whole period of the plan; use a longer history")
	case (observed.Dates != nil) != c.Dated:
		return nil, invalid.Conflict(field,
			"cannot be lined up with %s, since only one of them has dates; give both dates, or both as values", c.Equity.Field)
	}
	s := &PeriodSeries{Field: field, Values: make(map[int]float64, len(observed.Values))}
	for i, value := range observed.Values {
		if s.Last = i; c.Dated {
			s.Last = PeriodNumber(observed.Dates[i], c.PerYear) + delay
		}
		if s.Values[s.Last] = value; i == 0 {
			s.First = s.Last
		}
	}
	s.Coverage = fmt.Sprintf("%d observations", len(observed.Values))
	if c.Dated {
		s.Coverage = fmt.Sprintf(
			"%d %s observations, for %s to %s", len(observed.Values), observed.Frequency, c.Start(s.First), c.End(s.Last),
		)
	}
	c.Warnings, c.observed[field] = append(c.Warnings, observed.Warnings...), observed
	return s, nil
}

// Start is a period's first day, or empty without dates.
func (c *Calendar) Start(period int) string { return c.day(period, 0) }

// End is a period's last day, or empty without dates.
func (c *Calendar) End(period int) string { return c.day(period+1, -1) }

func (c *Calendar) day(period, offset int) string {
	if !c.Dated {
		return ""
	}
	return PeriodStart(period, c.PerYear).AddDate(0, 0, offset).Format(time.DateOnly)
}

// FirstPeriodFrom is the first whole period that begins on or after a day. A period's first trading day may be as late
// as its fourth, so that much of a period may already have passed.
func (c *Calendar) FirstPeriodFrom(day time.Time) int {
	return PeriodNumber(day.AddDate(0, 0, -4), c.PerYear) + 1
}

// LoadInflation reads a price index, or a series of rises in prices, as each period's inflation.
func (c *Calendar) LoadInflation(ctx context.Context, field string, prices study.Series) (*PeriodSeries, error) {
	if prices.Dataset == "" {
		prices.Kind = cmp.Or(prices.Kind, "price")
	}
	rises, err := loadReturns(ctx, prices, c.PerYear, c.env, bridgeMissingMonths)
	if err != nil {
		return nil, invalid.Under(field, err)
	}
	for _, rise := range rises.Values {
		if rise < -0.9 {
			return nil, invalid.Field(field, "falls by %.0f%% in one period; use a consumer price index", -100*rise)
		}
	}
	return c.index(field, rises, 0)
}

// bridgeMissingMonths fills in a single missing month of a price index with the geometric mean of its neighbours. Prices move
// smoothly, and an agency sometimes publishes none, as for the United States in October 2025.
func bridgeMissingMonths(index *table.Series) {
	if index.Kind != series.Price || index.Dates == nil || series.Detect(index.Dates) != series.Monthly {
		return
	}
	var bridged []string
	for i := 1; i < len(index.Dates); i++ {
		month := PeriodNumber(index.Dates[i-1], 12) + 1
		if PeriodNumber(index.Dates[i], 12) != month+1 || index.Values[i-1] <= 0 || index.Values[i] <= 0 {
			continue
		}
		// The new date keeps the day of the month before it, unless that month was longer.
		date := PeriodStart(month, 12).AddDate(0, 0, index.Dates[i-1].Day()-1)
		if lastDay := PeriodStart(month+1, 12).AddDate(0, 0, -1); index.Dates[i-1].Day() >= 28 {
			date = lastDay
		}
		index.Values = slices.Insert(index.Values, i, math.Sqrt(index.Values[i-1]*index.Values[i]))
		index.Dates, index.Rows = slices.Insert(index.Dates, i, date), slices.Insert(index.Rows, i, index.Rows[i-1])
		bridged = append(bridged, date.Format("January 2006"))
	}
	if bridged != nil {
		index.Warnings = append(index.Warnings, fmt.Sprintf("The price index has no value for %.200s, so it is taken to lie midway "+
			"between the months on either side.", strings.Join(bridged, ", ")))
	}
}
