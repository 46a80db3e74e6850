package data

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Inspect reads a data set as a study would. If the data set has a Kind, values that cannot be of that
// kind are refused; if not, they get a warning. Beside a refusal, the result still has whatever was
// read, such as the Columns and Sheets to choose from.
func Inspect(ctx context.Context, dataset study.Dataset) (*study.Inspection, error) {
	err := invalid.First(ctx.Err(), invalid.OptionalOneOf(
		"holds", dataset.Holds, study.HoldsSeries, study.HoldsLifeTable, study.HoldsMembers,
	),
		invalid.OptionalOneOf("kind", dataset.Kind, "price", "return", "rate"),
		invalid.OptionalOneOf("unit", dataset.Unit, "percent", "decimal"))
	if err != nil {
		return &study.Inspection{}, err
	}
	options := table.Options{Column: dataset.Column, Sheet: dataset.Sheet, DateOrder: dataset.DateOrder, Decimal: dataset.Decimal}
	inspect := inspectTable
	if cmp.Or(dataset.Holds, study.HoldsSeries) == study.HoldsSeries {
		inspect = inspectSeries
	}
	result, err := inspect(dataset, options)
	result.Warnings = append([]string{}, result.Warnings...)
	return result, invalid.DefaultField("file", err)
}

func inspectSeries(dataset study.Dataset, options table.Options) (*study.Inspection, error) {
	column, err := table.ReadSeries(dataset.Data, options)
	result := &study.Inspection{Columns: column.Columns, Sheets: column.Sheets}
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
		result.Warnings = append(result.Warnings, column.WarningsForGuessedKind(column.Kind)...)
		return result, nil
	}
	if err := applyKindAndUnit(column, dataset.Kind, dataset.Unit); err != nil {
		return result, err
	}
	if err := column.Check(column.Kind); err != nil {
		return result, err
	}
	result.Warnings = append(result.Warnings, column.WarningsForKind(column.Kind)...)
	return result, nil
}

func inspectTable(dataset study.Dataset, options table.Options) (*study.Inspection, error) {
	t, err := table.Read(dataset.Data, options)
	result := &study.Inspection{Columns: t.Header, Sheet: t.Sheet, Sheets: t.Sheets, Count: len(t.Rows), Warnings: t.Warnings}
	if err != nil {
		return result, err
	}
	for _, row := range t.Rows {
		result.Rows, result.Records = append(result.Rows, row.Number), append(result.Records, row.Cells)
	}
	return result, nil
}
