package table

import (
	"fmt"
	"slices"
	"strings"
)

const maxTablesInASheet = 100

// tables divides a sheet that holds several tables, one under another, and returns each as a sheet of its own. It is nil
// if there is only one. A table begins after a blank line, with a row of headings and at least two rows of numbers.
func (s *sheet) tables() []*sheet {
	var starts []int
	textFrom, numbersSeen := -1, false
	for i := 0; i < len(s.rows) && len(starts) < maxTablesInASheet; i++ {
		afterBlankLine := i > 0 && s.rows[i].Number > s.rows[i-1].Number+1
		// Rows inside a table need no parsing, which matters in a file of a million.
		if numbersSeen && textFrom < 0 && !afterBlankLine {
			continue
		}
		if !isRowOfNumbers(s.rows[i]) {
			if textFrom < 0 {
				textFrom = i
			}
			continue
		}
		hasHeadings := textFrom >= 0 && s.rows[i-1].filledCells() >= max(s.rows[i].filledCells()-1, 1)
		if hasHeadings && i+1 < len(s.rows) && isRowOfNumbers(s.rows[i+1]) {
			starts, numbersSeen = append(starts, textFrom), true
		}
		textFrom = -1
	}
	if len(starts) < 2 {
		return nil
	}
	tables := make([]*sheet, len(starts))
	for i, start := range starts {
		part := *s
		part.rows = s.rows[start:append(starts, len(s.rows))[i+1]]
		part.name = strings.TrimSpace(fmt.Sprintf("%s Table %d", s.name, i+1))
		if title := part.title(); title != "" {
			part.name += ": " + title
		}
		tables[i] = &part
	}
	return tables
}

func isRowOfNumbers(row Row) bool { return row.filledCells() > 1 && hasNumber(row) }

// title is the last short line of text above a table's headings, or "".
func (s *sheet) title() string {
	headings := slices.IndexFunc(s.rows, isRowOfNumbers) - 1
	if headings < 1 {
		return ""
	}
	title := strings.Join(strings.Fields(strings.Join(s.rows[headings-1].Cells, " ")), " ")
	if len(title) > 70 {
		return ""
	}
	return title
}

// findTable finds a table by its whole name, or by the part before its title. It returns nil if there is none.
func findTable(tables []*sheet, wanted string) *sheet {
	for _, table := range tables {
		short, _, _ := strings.Cut(table.name, ": ")
		if findName([]string{table.name, short}, wanted) >= 0 {
			return table
		}
	}
	return nil
}
