package data

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Factor files, such as Fama and French's, hold the market's return above cash (Mkt-RF) and each period's return on cash (RF).
// Both are easily mistaken for something else.

// addColumn adds another column's returns to a column's own, row by row.
func (r *Reader) addColumn(column *table.Series, dataset *study.Dataset, s study.Series) error {
	if column.Kind != series.Return {
		return invalid.Conflict("add_column", `can be added only to a series of kind "return"`)
	}
	options := readingOptions(s, dataset)
	options.Column, options.Sheet = s.AddColumn, column.Sheet
	other, err := r.read(dataset, options)
	if err == nil {
		err = applyKindAndUnit(other, string(series.Return), s.Unit)
	}
	if err != nil {
		return invalid.DefaultField("add_column", invalid.RenameField("column", "add_column", err))
	}
	byRow := make(map[int]float64, len(other.Rows))
	for i, row := range other.Rows {
		byRow[row] = other.Values[i]
	}
	for i, row := range column.Rows {
		value, found := byRow[row]
		if !found {
			return invalid.Field("add_column", "%.60q has no value in row %d, where %.60q has one", other.Column, row, column.Column)
		}
		column.Values[i] += value
	}
	column.Column += " + " + other.Column
	return nil
}

func isCashHeading(heading string) bool { return strings.EqualFold(strings.TrimSpace(heading), "rf") }

// FactorWarning warns of an excess return that is used as a whole return, or of a period's return on cash that is used as a
// yearly rate. The remedy is nil if there is no warning, or if the file offers none. Its field is below the given one.
func (o *Observations) FactorWarning(field string) (warning string, remedy *study.Remedy) {
	heading := strings.NewReplacer("_", "-", "−", "-", ".", "-", " ", "").Replace(strings.ToLower(o.column))
	switch {
	case o.Kind == string(series.Rate) && isCashHeading(heading) && series.Detect(o.raw.Dates) != series.Yearly:
		warning = fmt.Sprintf("“%s” is read as a yearly rate, but in Fama and French's files it is each period's return on cash. "+
			"If it is from there, cash earns far too little: read it as returns.", o.column)
		return warning, &study.Remedy{Warning: warning, Field: field + ".kind", Value: string(series.Return)}
	case o.Kind != string(series.Return), strings.Contains(heading, "+"):
		return "", nil
	case strings.HasSuffix(heading, "-rf"), heading == "mktrf", strings.Contains(heading, "excess"):
		warning = fmt.Sprintf("“%.60s” looks like a return in excess of cash, which understates the whole return. ", o.column)
		at := slices.IndexFunc(o.columns, isCashHeading)
		if at < 0 {
			return warning + "Add the return on cash to it.", nil
		}
		warning += fmt.Sprintf("Add the file's column “%s” to it.", o.columns[at])
		return warning, &study.Remedy{Warning: warning, Field: field + ".add_column", Value: o.columns[at]}
	}
	return "", nil
}
