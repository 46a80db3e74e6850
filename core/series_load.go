package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// observations are a series made ready for use: returns, or the levels of a rate, as decimals.
type observations struct {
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
}

// loadSeries reads a series. The fields of its refusals are relative to the series.
func loadSeries(ctx context.Context, s Series, env Env) (*observations, error) {
	options, err := s.options()
	if err != nil {
		return nil, err
	}
	column, dividends, err := s.read(ctx, env)
	if err != nil {
		return nil, err
	}
	options.Kind = column.Kind
	switch {
	case s.DividendYield != 0 && options.Kind != series.Price:
		return nil, invalid.Field("dividend_yield", `can be added only to a series of kind "price"`)
	case s.Log && options.Kind == series.Rate:
		return nil, invalid.Field("log", "applies to prices and returns, not to a rate")
	case s.DividendYield != 0 && dividends != nil && *dividends:
		column.Warnings = append(column.Warnings, "This data set already includes dividends, so the dividend yield counts them twice.")
	case s.DividendYield != 0:
		dividends = new(true)
	}
	// Plain numbers may be in any unit, so they are not judged as returns or rates.
	if s.Values != nil && options.Kind != series.Price {
		options.Kind = ""
	}
	observed, err := series.Observe(column.Raw, options)
	if err != nil {
		return nil, err
	}
	return &observations{
		Values: observed.Values, Dates: observed.Dates, Frequency: string(observed.Frequency), PerYear: observed.Frequency.PerYear(),
		Kind: string(column.Kind), Dividends: dividends, Gaps: observed.Gaps, Warnings: append(column.Warnings, observed.Warnings...),
	}, nil
}

// options checks the fields that need no data.
func (s Series) options() (series.Options, error) {
	from, fromErr := parseBound("from", s.From, false)
	to, toErr := parseBound("to", s.To, true)
	err := invalid.First(
		optionalOneOf("kind", s.Kind, "price", "return", "rate"),
		optionalOneOf("unit", s.Unit, "percent", "decimal"),
		optionalOneOf("frequency", s.Frequency, "daily", "weekly", "monthly", "quarterly", "yearly"),
		invalid.YearlyRate("dividend_yield", s.DividendYield), fromErr, toErr,
	)
	if err == nil && s.From != "" && s.To != "" && to.Before(from) {
		err = invalid.Field("to", "%s is before from, %s; use a later date", s.To, s.From)
	}
	return series.Options{Frequency: series.Frequency(s.Frequency), From: from, To: to, DividendYield: s.DividendYield, Log: s.Log}, err
}

func optionalOneOf(field, value string, choices ...string) error {
	if value == "" {
		return nil
	}
	return invalid.OneOf(field, value, choices...)
}

// parseBound reads a date. A year or a month stands for its first day, or as an upper bound its last.
func parseBound(field, text string, upper bool) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	for _, form := range []struct {
		layout       string
		months, days int
	}{{time.DateOnly, 0, 1}, {"2006-01", 1, 0}, {"2006", 12, 0}} {
		if date, err := time.Parse(form.layout, text); err == nil && date.Year() > 1 {
			if upper {
				date = date.AddDate(0, form.months, form.days-1)
			}
			return date, nil
		}
	}
	return time.Time{}, invalid.Field(field, "%.40q is not a date; use YYYY-MM-DD", text)
}

// read returns the source's numbers with their kind settled, and returns and rates as decimals.
func (s Series) read(ctx context.Context, env Env) (column *table.Series, dividends *bool, err error) {
	if s.Values != nil {
		column, err = s.plainValues()
		return column, nil, err
	}
	if s.File == "" && s.Dataset == "" {
		return nil, nil, invalid.Field("", "has no source; give one of file, dataset and values")
	}
	dataset, field, err := openSource(ctx, s.File, s.Dataset, env)
	if err != nil {
		return nil, nil, err
	}
	if dataset.Holds != "" && dataset.Holds != HoldsSeries {
		return nil, nil, invalid.Field("dataset", "%q is a table, not a series; use one such as us-stocks", dataset.Name)
	}
	column, err = table.ReadSeries(dataset.Data, table.Options{
		Column: cmp.Or(s.Column, dataset.Column), Sheet: cmp.Or(s.Sheet, dataset.Sheet),
		DateOrder: cmp.Or(s.DateOrder, dataset.DateOrder), Decimal: cmp.Or(s.Decimal, dataset.Decimal),
	})
	if err != nil {
		return nil, nil, blame(field, err)
	}
	// How a data set is read was settled when it was saved, so only another reading has news.
	if field == "dataset" && s.Column+s.Sheet+s.DateOrder+s.Decimal == "" {
		column.Warnings = nil
	}
	// What was saved about one column says nothing of another.
	if s.Column == "" || dataset.Column == "" || dataset.Column == column.Column {
		s.Kind, s.Unit, dividends = cmp.Or(s.Kind, dataset.Kind), cmp.Or(s.Unit, dataset.Unit), dataset.Dividends
	}
	return column, dividends, settle(column, s.Kind, s.Unit)
}

// settle fixes a column's kind and unit from what was asked and what the file says.
func settle(column *table.Series, kind, unit string) error {
	switch {
	case kind != "":
		column.Kind = series.Kind(kind)
	case column.Kind == "":
		return invalid.OneOf("kind", "", "price", "return", "rate")
	default:
		column.Warnings = append(column.Warnings, fmt.Sprintf("Column %.60q is taken to be of kind %q, from its heading; set kind if it is not.", column.Column, column.Kind))
	}
	switch {
	case column.Kind == series.Price:
	case unit == "" && !column.Percent:
		return invalid.Field("unit", `is missing, and the file does not say; use "percent" if %s means %[1]s%%, or "decimal" if it means %s%%`,
			invalid.Number(column.Values[0]), invalid.Number(100*column.Values[0]))
	case unit == "decimal" && column.Percent:
		return invalid.Field("unit", `is "decimal", but the file marks column %.60q as percentages; use "percent" or leave it out`, column.Column)
	case unit != "decimal":
		fromPercent(column.Values)
	}
	return nil
}

func fromPercent(values []float64) {
	for i := range values {
		values[i] /= 100
	}
}

func (s Series) plainValues() (*table.Series, error) {
	switch {
	case s.File != "" || s.Dataset != "":
		return nil, invalid.Field("values", "cannot be given together with file or dataset; use one of them")
	case s.Column != "":
		return nil, invalid.Field("column", "applies to a file or a dataset, not to values")
	case len(s.Values) == 0 || len(s.Values) > table.MaxObservations:
		return nil, invalid.Field("values", "has %d observations; use 1 to 1,000,000", len(s.Values))
	}
	column := &table.Series{Kind: series.Kind(s.Kind), Raw: series.Raw{Values: make([]float64, len(s.Values))}}
	for i, value := range s.Values {
		if !(math.Abs(value) <= 1e100) {
			return nil, invalid.Field(fmt.Sprintf("values[%d]", i), "%g is out of range; use a number between -1e100 and 1e100", value)
		}
		column.Values[i] = value
	}
	if s.Unit == "percent" && column.Kind != series.Price {
		fromPercent(column.Values)
	}
	return column, nil
}

// difference replaces the observations by their changes, the given number of times.
func (o *observations) difference(times int) {
	changes := series.Observations{Values: o.Values, Dates: o.Dates, Gaps: o.Gaps}
	for range times {
		changes.Difference()
	}
	o.Values, o.Dates, o.Gaps = changes.Values, changes.Dates, changes.Gaps
}

// span is the dates of the first and last observations, or empty.
func (o *observations) span() (first, last string) {
	if len(o.Dates) == 0 {
		return "", ""
	}
	return o.Dates[0].Format(time.DateOnly), o.Dates[len(o.Dates)-1].Format(time.DateOnly)
}
