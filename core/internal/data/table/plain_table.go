package table

import (
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Table is a header and the rows under it.
type Table struct {
	Header   []string
	Rows     []Row
	Warnings []string
	// Sheet is the name of the sheet that was read, and Sheets lists all the workbook's sheets that have data.
	Sheet  string
	Sheets []string

	source *sheet
	header header
	mark   byte
}

// Read reads a table that needs no dates, such as a life table or a member list. With an error it returns a table in
// which only Sheets is set, so that the caller can offer a choice.
func Read(data []byte, options Options) (*Table, error) {
	t, sheets, err := readBestSheet(data, options, func(s *sheet) (*Table, int, error) { return s.readTable(options) })
	if err != nil {
		return &Table{Sheets: sheets}, err
	}
	t.Sheets = sheets
	return t, nil
}

func (s *sheet) readTable(options Options) (*Table, int, error) {
	start := firstDataRow(s.rows)
	if start < 0 {
		return nil, 0, errNoNumbers()
	}
	numeric := numericColumns(s.rows[start:])
	h := findHeader(s.rows[:start], numeric, -1)
	if h.row.Number == 0 {
		return nil, 0, invalid.Field("", "has no header; put a row of column names above row %d", s.rows[start].Number)
	}
	// A member list is recognised by its headings. Otherwise a first member with no valid number would be mistaken for
	// the header or a note.
	if i := slices.IndexFunc(s.rows[:start], func(row Row) bool { return IsMemberListHeader(row.Cells) }); i >= 0 {
		h, start = header{row: s.rows[i]}, i+1
	}
	t := &Table{
		Header:   h.names(max(len(h.row.Cells), numeric[len(numeric)-1]+1)),
		Warnings: slices.Clone(s.warnings),
		Sheet:    s.name,
		source:   s,
		header:   h,
	}
	h.warnOfSkippedRows(s.rows[:start], &t.Warnings)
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
	if votes.winner() == 0 && IsMemberListHeader(t.Header) {
		t.voteWithAmounts(votes)
	}
	var err error
	t.mark, err = s.decimalMark(options.Decimal, votes, func() *markVotes { return votes }, &t.Warnings)
	return t, rank, err
}

// Headings joins everything that the rows of the header say of a column. A blank cell takes the heading to its left, as a
// merged cell such as "Males" does, unless that is the first column's.
func (t *Table) Headings(column int) string {
	var parts []string
	for _, row := range append([]Row{t.header.row}, t.header.others...) {
		for from := column; from > 0; from-- {
			if cell := row.Cell(from); cell != "" {
				parts = append(parts, cell)
				break
			}
		}
	}
	return strings.Join(parts, " ")
}

// TitleAbove joins the few lines of text that come directly before a row, apart from the header.
func (t *Table) TitleAbove(row Row) string {
	rows := t.source.rows
	at, _ := slices.BinarySearchFunc(rows, row.Number, func(row Row, number int) int { return row.Number - number })
	var lines []string
	for i := at - 1; i >= max(at-5, 0) && !isRowOfNumbers(rows[i]); i-- {
		// A line with as many cells as the row is a row of headings, unless spaces divide the cells.
		if !slices.Equal(rows[i].Cells, t.header.row.Cells) && (rows[i].filledCells() == 1 || t.source.separator == ' ') {
			lines = append(lines, strings.Join(rows[i].Cells, " "))
		}
	}
	return strings.Join(lines, " ")
}

// Check refuses a row that has more cells than the header. It is separate from Read so that a caller can report one bad
// row and use the rest.
func (t *Table) Check(row Row) error { return t.source.checkWidth(t.header, row) }

func errNoNumbers() error {
	return invalid.Field("", "has no rows of numbers; use a file with a header and a row for each observation")
}

func hasNumber(row Row) bool { return slices.ContainsFunc(row.Cells, isNumber) }

// firstDataRow finds where a table without dates begins: at the longest run of rows with numbers that follows a row of
// names, or else at the first row with a number. It returns −1 if there is none.
func firstDataRow(rows []Row) int {
	head := rows[:min(len(rows), 200)]
	best, bestScore := slices.IndexFunc(head, hasNumber), 0
	for i := 1; i < len(head); i++ {
		if !hasNumber(head[i]) || hasNumber(head[i-1]) || 4*head[i-1].filledCells() < 3*head[i].filledCells() {
			continue
		}
		run := 1
		for i+run < len(head) && run < 4 && hasNumber(head[i+run]) && head[i+run].Number == head[i].Number+run {
			run++
		}
		// A later table must be wider, or follow a blank line, so that one bad record is not taken for a header.
		afterBlankLine := i > 1 && head[i-1].Number > head[i-2].Number+1
		if bestScore == 0 || run >= bestScore && bestScore < 4 && afterBlankLine ||
			head[i-1].filledCells() > head[best-1].filledCells() && bestScore < 4 {
			best, bestScore = i, run
		}
	}
	return best
}

// isNote reports whether a row is a total, a repeated header, or a line of prose in a table of several columns.
func isNote(row Row, h header) bool {
	first := row.Cells[slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })]
	if isDigit(first[0]) {
		return false
	}
	if len(first) < 15 && containsWord(first, totalWords) || slices.Equal(row.Cells, h.row.Cells) {
		return true
	}
	return row.filledCells() == 1 && h.row.filledCells() > 1 && len(words(first)) != 1 && !isNumber(first)
}

// Column finds a heading, whatever its case, spacing and punctuation. It returns −1 if there is none.
func (t *Table) Column(name string) int { return findName(t.Header, name) }

// Number parses a cell with the file's decimal mark. A percentage is returned as a decimal: 5% is 0.05.
func (t *Table) Number(cell string) (float64, bool) {
	n := parseNumber(cell)
	value := t.source.value(n, t.mark)
	if math.IsNaN(value) {
		return 0, false
	}
	if n.percent {
		value /= 100
	}
	return value, true
}
