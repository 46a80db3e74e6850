package data

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// LoadRates reads a series as the levels of a rate.
func LoadRates(ctx context.Context, s study.Series, env study.Env) (*Observations, error) {
	if s.Dataset == "" {
		s.Kind = cmp.Or(s.Kind, "rate")
	}
	rates, err := LoadSeries(ctx, s, env)
	if err == nil && rates.Kind != "rate" {
		err = invalid.Field("kind", `is %q; use a series of kind "rate"`, rates.Kind)
	}
	return rates, err
}

// LoadSeries reads a series. The fields of its refusals are relative to the series.
func LoadSeries(ctx context.Context, s study.Series, env study.Env) (*Observations, error) {
	return loadSeries(ctx, s, env, nil)
}

// loadSeries calls repair, unless it is nil, on the numbers as they stand in the source.
func loadSeries(ctx context.Context, s study.Series, env study.Env, repair func(*table.Series)) (*Observations, error) {
	return (&Reader{Env: env, repair: repair}).Series(ctx, s)
}

// Series is LoadSeries for a caller that reads several.
func (r *Reader) Series(ctx context.Context, s study.Series) (*Observations, error) {
	options, err := seriesOptions(s)
	if err != nil {
		return nil, err
	}
	column, dividends, err := r.readColumn(ctx, s)
	if err != nil {
		return nil, err
	}
	if r.repair != nil {
		r.repair(column)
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
	observed := &Observations{Kind: string(column.Kind), Dividends: dividends, origin: origin{
		raw: column.Raw, options: options, column: column.Column, columns: column.Columns, fileWarnings: column.Warnings,
	}}
	if err := observed.observe(&r.observer); err != nil {
		return nil, err
	}
	r.shareDates(observed)
	return observed, nil
}

// seriesOptions checks the fields that need no data.
func seriesOptions(s study.Series) (series.Options, error) {
	from, fromErr := ParseDate("from", s.From, false)
	to, toErr := ParseDate("to", s.To, true)
	err := invalid.First(
		invalid.OptionalOneOf("kind", s.Kind, "price", "return", "rate"),
		invalid.OptionalOneOf("unit", s.Unit, "percent", "decimal"),
		invalid.OptionalOneOf("frequency", s.Frequency, "daily", "weekly", "monthly", "quarterly", "yearly"),
		invalid.YearlyRate("dividend_yield", s.DividendYield), fromErr, toErr,
	)
	if err == nil && s.From != "" && s.To != "" && to.Before(from) {
		err = invalid.Field("to", "%s is before from, %s; use a later date", s.To, s.From)
	}
	return series.Options{Frequency: series.Frequency(s.Frequency), From: from, To: to, DividendYield: s.DividendYield, Log: s.Log}, err
}

// ParseDate reads a date. A year or a month stands for its first day, or as an upper bound its last.
func ParseDate(field, text string, upper bool) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	for _, form := range []struct {
		layout       string
		months, days int
	}{{layout: time.DateOnly, months: 0, days: 1}, {layout: "2006-01", months: 1, days: 0}, {layout: "2006", months: 12, days: 0}} {
		if date, err := time.Parse(form.layout, text); err == nil && date.Year() > 1 {
			if upper {
				date = date.AddDate(0, form.months, form.days-1)
			}
			return date, nil
		}
	}
	return time.Time{}, invalid.Field(field, "%.40q is not a date; use YYYY-MM-DD", text)
}

// readColumn reads the source's numbers and decides their kind. Returns and rates come back as decimals.
func (r *Reader) readColumn(ctx context.Context, s study.Series) (column *table.Series, dividends *bool, err error) {
	if s.Values != nil {
		column, err = columnFromValues(s)
		return column, nil, err
	}
	dataset, field, err := r.open(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	column, err = r.read(dataset, readingOptions(s, dataset))
	if err != nil {
		return nil, nil, invalid.DefaultField(field, err)
	}
	// The reader's warnings were shown when the data set was saved, so they matter only if it is now read differently.
	if field == "dataset" && s.Column+s.Sheet+s.DateOrder+s.Decimal == "" {
		column.Warnings = nil
	}
	// The saved kind and unit apply only to the column that they were saved for.
	if r.ColumnsAlike || s.Column == "" || dataset.Column == "" || dataset.Column == column.Column {
		s.Kind, s.Unit, dividends = cmp.Or(s.Kind, dataset.Kind), cmp.Or(s.Unit, dataset.Unit), dataset.Dividends
	}
	if err = applyKindAndUnit(column, s.Kind, s.Unit); err == nil && s.AddColumn != "" {
		err = r.addColumn(column, dataset, s)
	}
	return column, dividends, err
}

// applyKindAndUnit decides a column's kind and unit, from the request or else from the file, and converts percentages.
func applyKindAndUnit(column *table.Series, kind, unit string) error {
	switch {
	case kind != "":
		column.Kind = series.Kind(kind)
	case column.Kind == "":
		return invalid.OneOf("kind", "", "price", "return", "rate")
	default:
		column.Warnings = append(column.Warnings, fmt.Sprintf(
			"Column %.60q is taken to be of kind %q, from its heading; set kind if it is not.", column.Column, column.Kind))
	}
	switch {
	case column.Kind == series.Price:
	case unit == "" && !column.Percent:
		return invalid.Missing("unit",
			`is missing, and the file does not say; use "percent" if %s means %[1]s%%, or "decimal" if it means %s%%`,
			invalid.Number(column.Values[0]), invalid.Number(100*column.Values[0]))
	case unit == "decimal" && column.PercentSigns:
		return invalid.Field("unit", `is "decimal", but the file marks column %.60q as percentages; use "percent" or leave it out`,
			column.Column)
	case unit == "decimal" && column.Percent:
		column.Warnings = append(column.Warnings, fmt.Sprintf("Column %.60q is headed as percent, but is read as decimals, as asked.",
			column.Column))
	case unit == "" && !column.PercentSigns && looksLikeFractions(column, column.Kind):
		return invalid.Missing("unit", `is needed, because column %.60q is headed as percent but its numbers are as small as fractions; `+
			`use "percent" if %s means %[2]s%%, or "decimal" if it means %s%%`,
			column.Column, invalid.Number(column.Values[0]), invalid.Number(100*column.Values[0]))
	case unit != "decimal":
		fromPercent(column.Values)
	}
	return nil
}

// looksLikeFractions reports whether numbers would be implausibly small as percentages: returns that have losses but a yearly
// volatility under 0.5%, or rates that move but never reach 0.2%.
func looksLikeFractions(column *table.Series, kind series.Kind) bool {
	if len(column.Values) < 3 {
		return false
	}
	least, most := slices.Min(column.Values), slices.Max(column.Values)
	if kind == series.Rate {
		return most < 0.2 && most > 0.02 && least > -0.02
	}
	perYear := 12
	if column.Dates != nil {
		perYear = cmp.Or(series.Detect(column.Dates).PerYear(), perYear)
	}
	return least < 0 && stat.StdDev(column.Values, nil)*math.Sqrt(float64(perYear)) < 0.5
}

func fromPercent(values []float64) {
	for i := range values {
		values[i] /= 100
	}
}

func columnFromValues(s study.Series) (*table.Series, error) {
	switch {
	case s.File != "" || s.Dataset != "":
		return nil, invalid.Conflict("values", "cannot be given together with file or dataset; use one of them")
	case s.Column != "":
		return nil, invalid.Field("column", "applies to a file or a dataset, not to values")
	case s.AddColumn != "":
		return nil, invalid.Field("add_column", "applies to a file or a dataset, not to values")
	case len(s.Values) == 0 || len(s.Values) > table.MaxObservations:
		return nil, invalid.OutOfRange("values", "has %d observations; use 1 to 1,000,000", len(s.Values))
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
