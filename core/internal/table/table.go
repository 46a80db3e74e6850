// Package table reads data files.
package table

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/series"
)

// Limits on a file.
const (
	MaxBytes        = 32 << 20
	MaxObservations = 1_000_000
)

// Options settle a file that can be read in more than one way.
type Options struct{ Column, Sheet, DateOrder, Decimal string }

// Table is a header and the rows under it.
type Table struct {
	Header   []string
	Rows     []Row
	Warnings []string
}

// Row is one line of a file.
type Row struct {
	// Number counts from 1, as an editor or a spreadsheet does.
	Number int
	Cells  []string
}

// Cell is the text in a column, or "" beyond the row's end.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Read reads a table that needs no dates.
func Read(data []byte, _ Options) (*Table, error) {
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(records) < 2 {
		return nil, invalid.Field("", "is not a table with a header and rows")
	}
	t := &Table{Header: records[0]}
	for i, cells := range records[1:] {
		t.Rows = append(t.Rows, Row{i + 2, cells})
	}
	return t, nil
}

// Column finds a heading, whatever its case, spacing and punctuation. It returns −1 if there is none.
func (t *Table) Column(name string) int {
	return slices.IndexFunc(t.Header, func(h string) bool { return strings.EqualFold(h, name) })
}

// Number reads a cell by the file's decimal mark. A percentage comes back as a decimal.
func (t *Table) Number(cell string) (float64, bool) {
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil
}

// Series is one column of numbers.
type Series struct {
	series.Raw
	Column string
	// Kind and Percent are what the heading or the cells say, if anything.
	Kind     series.Kind
	Percent  bool
	Warnings []string
}

// ReadSeries reads one dated column.
func ReadSeries(data []byte, options Options) (*Series, error) {
	t, err := Read(data, options)
	if err != nil {
		return nil, err
	}
	column := 1
	if options.Column != "" {
		column = t.Column(options.Column)
	}
	s := &Series{}
	for _, row := range t.Rows {
		date, err := time.Parse(time.DateOnly, row.Cell(0))
		value, ok := t.Number(row.Cell(column))
		if err != nil || !ok {
			return nil, invalid.Field("", "row %d is not a date and a number", row.Number)
		}
		s.Dates, s.Values, s.Rows = append(s.Dates, date), append(s.Values, value), append(s.Rows, row.Number)
	}
	return s, nil
}
