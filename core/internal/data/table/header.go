package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// header holds the rows above a table that describe its columns.
type header struct {
	// row holds the column names. Its Number is 0 if the table has no header.
	row Row
	// others are the rows next to it, which may hold groups, tickers or units.
	others []Row
}

// findHeader picks the row of column names from the rows above a table. dateColumn is −1 if there are no dates.
func findHeader(above []Row, numeric []int, dateColumn int) header {
	above = above[max(0, len(above)-60):]
	best, bestScore := -1, 0
	for i := len(above) - 1; i >= 0; i-- {
		// A row separated from the best so far by a blank line is considered only if it has a date heading.
		afterBlankLine := best >= 0 && above[best].Number-above[i].Number > best-i
		if afterBlankLine && !isDateHeading(above[i].Cell(dateColumn)) {
			continue
		}
		if score := headerScore(above[i], numeric, dateColumn); score > bestScore {
			best, bestScore = i, score
		}
	}
	if best < 0 {
		return header{}
	}
	h := header{row: above[best]}
	for i, row := range above {
		if i > best || i < best && h.row.Number-row.Number == best-i && best-i <= 3 {
			h.others = append(h.others, row)
		}
	}
	return h
}

// headerScore rates how much a row looks like the column names. A date heading counts most, then a heading for a price,
// then the number of distinct names. The score is 0 if most numeric columns have no cell in the row.
func headerScore(row Row, numeric []int, dateColumn int) int {
	covered, score := 0, 0
	for _, column := range numeric {
		if row.Cell(column) != "" {
			covered++
		}
	}
	if 2*covered < len(numeric) || covered == 0 {
		return 0
	}
	distinct, namesPrice := map[string]bool{}, false
	for column, cell := range row.Cells[:min(len(row.Cells), 200)] {
		switch {
		case column == dateColumn && cell == "":
			score += 5 // Exports from pandas and R leave the date heading empty.
		case cell == "":
		case isNumber(cell) || isUnit(cell) || len(cell) > 80 || parseDateCell(cell).dateForm != notADate:
			score++
		case !distinct[cell]:
			distinct[cell], namesPrice = true, namesPrice || column != dateColumn && closingPriceRank(cell) > 0
			score += 4
		}
	}
	if namesPrice {
		score += 1000
	}
	if isDateHeading(row.Cell(dateColumn)) && !slices.ContainsFunc(numeric, func(column int) bool {
		return !isNumber(row.Cell(column)) && parseDateCell(row.Cell(column)).dateForm != notADate
	}) {
		score += 2000
	}
	return score
}

func isUnit(cell string) bool {
	return cell[0] == '(' || cell[0] == '[' || isCurrency(cell) || inVocabulary(strings.ToLower(cell), " % percent years units yyyy-mm-dd ")
}

// names returns a distinct name for each of the first width columns. A blank or repeated heading is completed from the
// neighbouring rows, or with the column's number.
func (h header) names(width int) []string {
	tidy := func(cell string) string { return strings.Join(strings.Fields(cell), " ") }
	names, uses := make([]string, width), map[string]int{}
	for column := range names {
		names[column] = tidy(h.row.Cell(column))
		uses[names[column]]++
	}
	taken := map[string]bool{}
	for column, name := range names {
		if name == "" || uses[name] > 1 {
			for _, row := range h.others[:min(len(h.others), 3)] {
				name = tidy(name + " " + row.Cell(column))
			}
		}
		if name == "" {
			name = fmt.Sprintf("column %d", column+1)
		} else if taken[name] {
			name = fmt.Sprintf("%s (column %d)", name, column+1)
		}
		names[column], taken[name] = name, true
	}
	return names
}

// isInflationAdjusted reports whether a column's heading, or the rows next to it, call it real or deflated. Plans need
// nominal prices.
func (h header) isInflationAdjusted(column int) bool {
	return slices.ContainsFunc(append([]Row{h.row}, h.others...), func(row Row) bool {
		return len(row.Cell(column)) <= 25 && containsWord(row.Cell(column), " real deflated ") &&
			!containsWord(row.Cell(column), " estate ")
	})
}

// indicatesPercent reports whether a column's heading, or a unit next to it, says that it holds percentages.
func (h header) indicatesPercent(column int) bool {
	return IndicatesPercent(h.row.Cell(column)) || slices.ContainsFunc(h.others, func(row Row) bool {
		return len(row.Cell(column)) <= 25 && IndicatesPercent(row.Cell(column))
	})
}

// warnOfSkippedRows adds a warning that lists the rows above the table, other than the header.
func (h header) warnOfSkippedRows(above []Row, warnings *[]string) {
	var skipped rowList
	for _, row := range above {
		if row.Number != h.row.Number {
			skipped.add(row.Number)
		}
	}
	skipped.report(warnings, "titles and notes above the data")
}

// checkWidths refuses rows that have more cells than the header. It allows extra columns at the end when cells cannot
// have shifted: the separator cannot occur in a number, the dates are under their heading, and all rows have the same
// width.
func (s *sheet) checkWidths(l *layout) error {
	ragged := slices.ContainsFunc(l.rows, func(row Row) bool { return len(row.Cells) != len(l.rows[0].Cells) })
	if s.separator != ',' && s.separator != ' ' && !ragged && isDateHeading(l.header.row.Cell(l.dateColumn)) {
		return nil
	}
	for _, row := range l.rows {
		if err := s.checkWidth(l.header, row); err != nil {
			return err
		}
	}
	return nil
}

// checkWidth refuses a row of a text file that has more cells than the header, as happens when a number contains an
// unquoted comma.
func (s *sheet) checkWidth(h header, row Row) error {
	named := len(h.row.Cells)
	if s.separator == 0 || named == 0 || len(row.Cells) <= named {
		return nil
	}
	for h.row.Cells[named-1] == "" {
		named--
	}
	if (Row{Cells: row.Cells[named:]}).filledCells() == 0 {
		return nil
	}
	return invalid.Field("", "row %d has %d cells, but the header in row %d has %d; put quotes around any number or "+
		"text that holds the separator %q, or add the missing heading",
		row.Number, len(row.Cells), h.row.Number, len(h.row.Cells), string(s.separator))
}

// numericColumns lists the columns whose first values are mostly numbers.
func numericColumns(rows []Row, skip ...int) []int {
	const enough = 50
	var seen, numbers []int
	for _, row := range rows {
		for column, cell := range row.Cells {
			if column == len(seen) {
				seen, numbers = append(seen, 0), append(numbers, 0)
			}
			if seen[column] < enough && !isMissing(cell) {
				if seen[column]++; isNumber(cell) {
					numbers[column]++
				}
			}
		}
	}
	var columns []int
	for column, count := range numbers {
		if count > 0 && 2*count >= seen[column] && !slices.Contains(skip, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func maxWidth(rows []Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}
