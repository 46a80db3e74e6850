// Package table reads data files: delimited text (CSV, TSV and the like), xlsx, xls, ods and Excel 2003 XML.
// It works out a file's layout
// and conventions from its contents, warns of anything that it skips, and refuses a file that could be read in two ways
// unless an option says which is meant.
//
// Every format is first converted to sheets of text cells, so that all formats share the later steps: finding the
// header, the date column, the order of day and month, and the decimal mark (a point or a comma). ReadSeries returns
// one column with its dates. Read returns a whole table, such as a life table or a member list.
package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Limits on a file.
const (
	MaxBytes        = 32 << 20
	MaxObservations = 1_000_000

	maxUnpacked = 256 << 20
	// maxRows allows for titles and notes as well as the observations.
	maxRows    = MaxObservations + 1000
	maxCells   = 10_000_000
	maxColumns = 16_384

	maxSheets        = 1000
	maxRelationships = 10_000
	maxStyles        = 1_000_000
	// maxCellBytes is how much of a workbook cell's text is kept.
	maxCellBytes = 1000
)

// Options say how to read a file that could be read in more than one way. An empty field is worked out from the file.
type Options struct{ Column, Sheet, DateOrder, Decimal string }

func (o Options) check() error {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return invalid.Field("decimal", `%.20q is not a decimal mark; use "." or ","`, o.Decimal)
	}
	if o.DateOrder != "" {
		return invalid.OneOf("date_order", o.DateOrder, dayFirst, monthFirst)
	}
	return nil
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

// filledCells counts the cells that are not blank.
func (r Row) filledCells() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// sheet holds the rows of a worksheet or text file that are not blank, with their cells trimmed.
type sheet struct {
	name   string
	hidden bool
	rows   []Row
	// separator is the character between the cells of a text file. It is 0 in a workbook.
	separator byte
	quoted    bool
	// from1904 says that the workbook counts its day numbers from 1904.
	from1904 bool
	warnings []string
}

// sizeCounter enforces the limits on rows and cells, so that a small file cannot fill memory. All the sheets of a
// workbook share one.
type sizeCounter struct{ rows, cells int }

// add copies a row into the sheet, unless it is blank.
func (b *sizeCounter) add(s *sheet, number int, cells []string) error {
	if b.cells += len(cells); b.cells > maxCells {
		return invalid.Field("", "has more than 10,000,000 cells; keep only the columns that are needed")
	}
	if (Row{Cells: cells}).filledCells() == 0 {
		return nil
	}
	if b.rows++; b.rows > maxRows {
		return errTooManyRows()
	}
	s.rows = append(s.rows, Row{Number: number, Cells: slices.Clone(cells)})
	return nil
}

func errTooManyRows() error {
	return invalid.Field("", "has more than 1,000,000 rows; use at most 1,000,000 observations")
}

func errTooWide(row int) error {
	return invalid.Field("", "row %d has more than 16,384 columns; put each observation in a row of its own", row)
}

// open converts a file to sheets. It detects the format from the contents, because file extensions are often wrong.
func open(data []byte, options Options) ([]*sheet, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	switch {
	case len(data) > MaxBytes:
		return nil, invalid.Field("", "is larger than 32 MB; use a file of at most 32 MB")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return openZip(data, options)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return openXLS(data)
	}
	return openText(data, options)
}

// readBestSheet calls read on the sheet that the options name. If they name none, it reads every sheet and returns the
// one with the highest rank, preferring visible sheets and refusing a tie. A rank of 0 means that the sheet holds no
// table. A table with mistakes keeps its rank, so that they are reported instead of another sheet being chosen.
// Where one sheet holds several tables, each is a further choice.
func readBestSheet[T any](data []byte, options Options, read func(*sheet) (result T, rank int, err error)) (best T,
	choices []string, err error) {
	sheets, err := open(data, options)
	if err != nil {
		return best, nil, err
	}
	sheets = slices.DeleteFunc(sheets, func(s *sheet) bool { return len(s.rows) == 0 })
	if len(sheets) == 0 {
		return best, nil, invalid.Field("", "is empty; use a file with a header and rows of numbers")
	}
	var tables []*sheet
	for _, s := range sheets {
		if s.separator == 0 {
			choices = append(choices, s.name)
		}
		tables = append(tables, s.tables()...)
	}
	named := findName(choices, options.Sheet)
	for _, table := range tables {
		choices = append(choices, table.name)
	}
	switch table := findTable(tables, options.Sheet); {
	case options.Sheet == "":
	case named >= 0:
		best, _, err = read(sheets[named])
		return best, choices, err
	case table != nil:
		best, _, err = read(table)
		return best, choices, err
	case choices == nil:
		return best, nil, invalid.Field("sheet", "%.60q is given, but the file is text and has no sheets; leave it out", options.Sheet)
	default:
		return best, choices, invalid.Field("sheet", "%.60q is not a sheet or table with data; use one of %s",
			options.Sheet, quoteAll(choices))
	}
	// A column that only a later table has is enough to choose that table.
	defer func() {
		for i := 0; isRefusalOf("column", err) && options.Column != "" && i < len(tables); i++ {
			if result, _, refusal := read(tables[i]); refusal == nil {
				best, err = result, nil
			}
		}
	}()
	var tied []string
	bestRank := -1
	for _, s := range sheets {
		result, rank, refusal := read(s)
		if rank *= 2; rank > 0 && !s.hidden {
			rank++
		}
		if rank > bestRank {
			best, err, bestRank, tied = result, refusal, rank, nil
		}
		if rank == bestRank {
			tied = append(tied, s.name)
		}
	}
	if len(tied) > 1 && bestRank > 0 {
		var none T
		return none, choices, invalid.Field("sheet", "is needed, because several sheets hold data; use one of %s", quoteAll(tied))
	}
	return best, choices, err
}

// findName returns the index of name in names, or −1. It prefers an exact match, then a match that ignores case, then
// one that compares only letters and digits.
func findName(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) }); i >= 0 {
		return i
	}
	wanted := strings.Join(words(name), "")
	return slices.IndexFunc(names, func(n string) bool { return wanted != "" && strings.Join(words(n), "") == wanted })
}

func isRefusalOf(field string, err error) bool {
	refusal, ok := errors.AsType[*invalid.Error](err)
	return ok && refusal.Field == field
}
