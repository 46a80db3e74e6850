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
	result.LooksLike = guessContents(dataset, options, result, err)
	if result.LooksLike == study.HoldsMembers && cmp.Or(dataset.Holds, study.HoldsSeries) == study.HoldsSeries {
		err = invalid.Conflict("holds", `is a series, but the file's headings are those of a member list; use "members"`)
	}
	result.Warnings = append([]string{}, result.Warnings...)
	return result, invalid.DefaultField("file", err)
}

// guessContents recognises a member list or a life table by its headings. A file that has been read as a dated series, and has no
// heading for a salary or a balance, is not read a second time.
func guessContents(dataset study.Dataset, options table.Options, result *study.Inspection, err error) string {
	header := result.Columns
	if cmp.Or(dataset.Holds, study.HoldsSeries) == study.HoldsSeries {
		hasMoney := slices.ContainsFunc(table.MemberFields(), func(field table.MemberField) bool {
			return (field.Name == "salary" || field.Name == "balance") && field.Find(header) >= 0
		})
		if err == nil && result.Dates != nil && !hasMoney || header == nil && len(dataset.Data) > 1<<20 {
			return study.HoldsSeries
		}
		t, _ := table.Read(dataset.Data, options) // a file that is no table has no header
		header = t.Header
	}
	switch {
	case table.IsMemberListHeader(header):
		return study.HoldsMembers
	case slices.ContainsFunc(header, deathRatePattern.MatchString):
		return study.HoldsLifeTable
	}
	return study.HoldsSeries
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
	// A unit reported here is saved with the data set, so a heading that the numbers contradict must not supply one.
	doubtful := result.Kind != "" && result.Kind != "price" && result.Unit == "" && column.Percent && !column.PercentSigns &&
		looksLikeFractions(column, series.Kind(result.Kind))
	if column.PercentSigns || column.Percent && dataset.Unit == "" && !doubtful {
		result.Unit = "percent"
	}
	if column.Dates != nil {
		result.Frequency = new(string(series.Detect(column.Dates)))
		result.FirstDate, result.LastDate = new(column.Dates[0].Format(time.DateOnly)), new(column.Dates[last].Format(time.DateOnly))
	}
	result.Warnings = slices.Concat(column.Warnings, column.GapWarnings())
	if dataset.Kind == "" {
		result.Warnings = append(result.Warnings, column.WarningsForGuessedKind(column.Kind)...)
		if doubtful {
			result.Warnings = append(result.Warnings,
				"The column is headed as percent, but its numbers are as small as fractions. Set unit.")
		}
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
	if dataset.Holds == study.HoldsLifeTable {
		result.Warnings = slices.Concat(result.Warnings, lifeTableWarnings(t))
	}
	return result, nil
}
