package core

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// MaxFileBytes is the size of the largest data file that is read.
const MaxFileBytes = table.MaxBytes

// Inspection is what the reader makes of a data file: every row as it stands, oldest first, in the
// file's own unit.
type Inspection struct {
	// Column and Sheet are those that were read; Columns and Sheets are those that could be.
	Column  string   `json:"column"`
	Columns []string `json:"columns"`
	Sheet   string   `json:"sheet,omitempty"`
	Sheets  []string `json:"sheets,omitempty"`
	Count   int      `json:"count"`
	// Frequency may also be "irregular". It and the dates are null for numbers without dates.
	Frequency  *string `json:"frequency"`
	FirstDate  *string `json:"first_date"`
	FirstValue float64 `json:"first_value"`
	LastDate   *string `json:"last_date"`
	LastValue  float64 `json:"last_value"`
	// Kind and Unit are as they were given, or else what the file says, if anything.
	Kind     string   `json:"kind,omitempty"`
	Unit     string   `json:"unit,omitempty"`
	Warnings []string `json:"warnings"`

	// Dates and Values are the series, and Rows its row numbers in the file.
	Dates  []time.Time `json:"-"`
	Values []float64   `json:"-"`
	Rows   []int       `json:"-"`
	// Records are the cells of a life table or a member list, under Columns.
	Records [][]string `json:"-"`
}

// Inspect reads a data set as a study would. If the data set has a Kind, values that cannot be of that
// kind are refused; if not, they get a warning. Beside a refusal, the result still has whatever was
// read, such as the Columns and Sheets to choose from.
func Inspect(ctx context.Context, dataset Dataset) (*Inspection, error) {
	err := invalid.First(ctx.Err(), optionalOneOf("holds", dataset.Holds, HoldsSeries, HoldsLifeTable, HoldsMembers),
		optionalOneOf("kind", dataset.Kind, "price", "return", "rate"), optionalOneOf("unit", dataset.Unit, "percent", "decimal"))
	if err != nil {
		return &Inspection{}, err
	}
	options := table.Options{Column: dataset.Column, Sheet: dataset.Sheet, DateOrder: dataset.DateOrder, Decimal: dataset.Decimal}
	inspect := inspectTable
	if cmp.Or(dataset.Holds, HoldsSeries) == HoldsSeries {
		inspect = inspectSeries
	}
	result, err := inspect(dataset, options)
	result.Warnings = append([]string{}, result.Warnings...)
	return result, blame("file", err)
}

func inspectSeries(dataset Dataset, options table.Options) (*Inspection, error) {
	column, err := table.ReadSeries(dataset.Data, options)
	result := &Inspection{Columns: column.Columns, Sheets: column.Sheets}
	if err != nil {
		return result, err
	}
	last := len(column.Values) - 1
	result.Column, result.Sheet, result.Count = column.Column, column.Sheet, last+1
	result.Dates, result.Values, result.Rows = column.Dates, slices.Clone(column.Values), column.Rows
	result.FirstValue, result.LastValue = column.Values[0], column.Values[last]
	result.Kind, result.Unit = cmp.Or(dataset.Kind, string(column.Kind)), dataset.Unit
	if column.Percent {
		result.Unit = "percent"
	}
	if column.Dates != nil {
		result.Frequency = new(string(series.Detect(column.Dates)))
		result.FirstDate, result.LastDate = new(column.Dates[0].Format(time.DateOnly)), new(column.Dates[last].Format(time.DateOnly))
	}
	result.Warnings = slices.Concat(column.Warnings, column.GapWarnings())
	if dataset.Kind == "" {
		result.Warnings = append(result.Warnings, column.Doubts(column.Kind)...)
		return result, nil
	}
	if err := settle(column, dataset.Kind, dataset.Unit); err != nil {
		return result, err
	}
	if err := column.Check(column.Kind); err != nil {
		return result, err
	}
	result.Warnings = append(result.Warnings, column.Oddities(column.Kind)...)
	return result, nil
}

func inspectTable(dataset Dataset, options table.Options) (*Inspection, error) {
	t, err := table.Read(dataset.Data, options)
	result := &Inspection{Columns: t.Header, Sheet: t.Sheet, Sheets: t.Sheets, Count: len(t.Rows), Warnings: t.Warnings}
	if err != nil {
		return result, err
	}
	for _, row := range t.Rows {
		result.Rows, result.Records = append(result.Rows, row.Number), append(result.Records, row.Cells)
	}
	return result, nil
}
