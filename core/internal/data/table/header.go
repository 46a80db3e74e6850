package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// header is what the rows above a table say of its columns.
type header struct {
	// row has the names. Its number is 0 if the table has no header.
	row Row
	// others are the rows next to it, which may hold groups, tickers or units.
	others []Row
}

// findHeader picks the row of names from those above a table. The date column is −1 if there is none.
func findHeader(above []Row, numeric []int, dateColumn int) header {
	above = above[max(0, len(above)-60):]
	best, top := -1, 0
	for i := len(above) - 1; i >= 0; i-- {
		// Above a blank line, only a row that names the dates can beat one already found.
		apart := best >= 0 && above[best].Number-above[i].Number > best-i
		if apart && !namesDates(above[i].Cell(dateColumn)) {
			continue
		}
		if score := headerScore(above[i], numeric, dateColumn); score > top {
			best, top = i, score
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
	distinct, priced := map[string]bool{}, false
	for column, cell := range row.Cells[:min(len(row.Cells), 200)] {
		switch {
		case column == dateColumn && cell == "":
			score += 5 // exports of indexed tables leave this corner empty
		case cell == "":
		case isNumber(cell) || isUnit(cell) || len(cell) > 80 || parseStamp(cell).form != notADate:
			score++
		case !distinct[cell]:
			distinct[cell], priced = true, priced || column != dateColumn && closeRank(cell) > 0
			score += 4
		}
	}
	if priced {
		score += 1000
	}
	if namesDates(row.Cell(dateColumn)) && !slices.ContainsFunc(numeric, func(column int) bool {
		return !isNumber(row.Cell(column)) && parseStamp(row.Cell(column)).form != notADate
	}) {
		score += 2000
	}
	return score
}

func isUnit(cell string) bool {
	return cell[0] == '(' || cell[0] == '[' || isCurrency(cell) || among(strings.ToLower(cell), " % percent years units yyyy-mm-dd ")
}

// names gives each of so many columns a name of its own.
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

// saysReal reads a column's name with the words stacked over it. Plans need nominal prices.
func (h header) saysReal(column int) bool {
	return slices.ContainsFunc(append([]Row{h.row}, h.others...), func(row Row) bool {
		return len(row.Cell(column)) <= 25 && mentions(row.Cell(column), " real deflated ") && !mentions(row.Cell(column), " estate ")
	})
}

// saysPercent looks in a column's name and in the units beside it.
func (h header) saysPercent(column int) bool {
	return saysPercent(h.row.Cell(column)) || slices.ContainsFunc(h.others, func(row Row) bool {
		return len(row.Cell(column)) <= 25 && saysPercent(row.Cell(column))
	})
}

// reportAbove says which rows above the table were not used.
func (h header) reportAbove(above []Row, warnings *[]string) {
	var passed rowList
	for _, row := range above {
		if row.Number != h.row.Number {
			passed.add(row.Number)
		}
	}
	passed.report(warnings, "titles and notes above the data")
}

// checkWidths allows last columns without headings when nothing can have slipped: no number holds
// the separator, the dates are under their heading, and every row is as wide as the rest.
func (s *sheet) checkWidths(l *layout) error {
	ragged := slices.ContainsFunc(l.rows, func(row Row) bool { return len(row.Cells) != len(l.rows[0].Cells) })
	if s.separator != ',' && s.separator != ' ' && !ragged && namesDates(l.header.row.Cell(l.dateColumn)) {
		return nil
	}
	for _, row := range l.rows {
		if err := s.checkWidth(l.header, row); err != nil {
			return err
		}
	}
	return nil
}

// checkWidth refuses a row of text whose cells have slipped out from under their headings, as they
// do when a number holds an unquoted comma.
func (s *sheet) checkWidth(h header, row Row) error {
	named := len(h.row.Cells)
	if s.separator == 0 || named == 0 || len(row.Cells) <= named {
		return nil
	}
	for h.row.Cells[named-1] == "" {
		named--
	}
	if (Row{Cells: row.Cells[named:]}).filled() == 0 {
		return nil
	}
	return invalid.Field("", "row %d has %d cells, but the header in row %d has %d; put quotes around any number or text that holds the separator %q, or add the missing heading",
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

func widest(rows []Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}
