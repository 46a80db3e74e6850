package table

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Table is a header and the rows under it.
type Table struct {
	Header   []string
	Rows     []Row
	Warnings []string
	// Sheet is the one that was read, and Sheets are all that a workbook has.
	Sheet  string
	Sheets []string

	source *sheet
	header header
	mark   byte
}

// Read reads a table that needs no dates, such as a life table or a member list. Beside a refusal it
// may return a table that has only its Sheets.
func Read(data []byte, options Options) (*Table, error) {
	t, sheets, err := readBestSheet(data, options, func(s *sheet) (*Table, int, error) { return s.readTable(options) })
	if err != nil {
		return &Table{Sheets: sheets}, err
	}
	t.Sheets = sheets
	return t, nil
}

func (s *sheet) readTable(options Options) (*Table, int, error) {
	start := firstRecord(s.rows)
	if start < 0 {
		return nil, 0, errNoNumbers()
	}
	numeric := numericColumns(s.rows[start:])
	h := findHeader(s.rows[:start], numeric, -1)
	if h.row.Number == 0 {
		return nil, 0, invalid.Field("", "has no header; put a row of column names above row %d", s.rows[start].Number)
	}
	// In a member list, a first record with no number in it would be taken for a header or a note.
	if i := slices.IndexFunc(s.rows[:start], namesMembers); i >= 0 {
		h, start = header{row: s.rows[i]}, i+1
	}
	t := &Table{Header: h.names(max(len(h.row.Cells), numeric[len(numeric)-1]+1)), Warnings: slices.Clone(s.warnings), Sheet: s.name, source: s, header: h}
	h.reportAbove(s.rows[:start], &t.Warnings)
	var notes rowList
	for _, row := range s.rows[start:] {
		if isNote(row, h) {
			notes.add(row.Number)
			continue
		}
		t.Rows = append(t.Rows, row)
	}
	notes.report(&t.Warnings, "notes and totals")
	if len(t.Rows) == 0 {
		return nil, 0, errNoNumbers()
	}
	rank := min(len(t.Rows), 3)
	if len(t.Rows) > MaxObservations {
		return nil, rank, errTooManyRows()
	}
	votes := countMarks(t.Rows, -1)
	var err error
	t.mark, err = s.decimalMark(options.Decimal, votes, func() *markVotes { return votes }, &t.Warnings)
	return t, rank, err
}

func namesMembers(row Row) bool {
	return findName(row.Cells, "age") >= 0 && findName(row.Cells, "id") >= 0
}

// Check refuses a row whose cells have slipped out from under their headings. One such row need not spoil the rest.
func (t *Table) Check(row Row) error { return t.source.checkWidth(t.header, row) }

func errNoNumbers() error {
	return invalid.Field("", "has no rows of numbers; use a file with a header and a row for each observation")
}

func hasNumber(row Row) bool { return slices.ContainsFunc(row.Cells, isNumber) }

// firstRecord finds where a table without dates begins: at the longest run of rows with numbers that
// follows a row of names, or else at the first number. It returns −1 if there is none.
func firstRecord(rows []Row) int {
	head := rows[:min(len(rows), 200)]
	best, top := slices.IndexFunc(head, hasNumber), 0
	for i := 1; i < len(head); i++ {
		if !hasNumber(head[i]) || hasNumber(head[i-1]) || 4*head[i-1].filled() < 3*head[i].filled() {
			continue
		}
		run := 1
		for i+run < len(head) && run < 4 && hasNumber(head[i+run]) && head[i+run].Number == head[i].Number+run {
			run++
		}
		// A later table must be wider, or follow a blank line, so that one bad record is not taken for a header.
		apart := i > 1 && head[i-1].Number > head[i-2].Number+1
		if top == 0 || run >= top && top < 4 && apart || head[i-1].filled() > head[best-1].filled() && top < 4 {
			best, top = i, run
		}
	}
	return best
}

// isNote is true of a total, a repeated header, and a line of prose in a table of several columns.
func isNote(row Row, h header) bool {
	first := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
	if isDigit(first[0]) {
		return false
	}
	if len(first) < 15 && mentions(first, totalWords) || slices.Equal(row.Cells, h.row.Cells) {
		return true
	}
	return row.filled() == 1 && h.row.filled() > 1 && len(words(first)) != 1 && !isNumber(first)
}

// Column finds a heading, whatever its case, spacing and punctuation. It returns −1 if there is none.
func (t *Table) Column(name string) int { return findName(t.Header, name) }

// Number reads a cell by the file's decimal mark. A percentage comes back as a decimal.
func (t *Table) Number(cell string) (float64, bool) {
	n := parseNumeral(cell)
	value := t.source.value(n, t.mark)
	if math.IsNaN(value) {
		return 0, false
	}
	if n.percent {
		value /= 100
	}
	return value, true
}
