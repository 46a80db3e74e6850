package table

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// This file rewrites a sheet whose dates do not run down a column, so that the rest of the package can read it as usual.

// headerSearchRows is how far down a sheet the headings of a grid are looked for.
const headerSearchRows = 60

// withDatesInAColumn returns the sheet itself, unless it is a grid of years and months or has its dates across the top.
func (s *sheet) withDatesInAColumn() *sheet {
	if grid := s.fromCalendarGrid(); grid != nil {
		return grid
	}
	across := s.findDatesAcross()
	if across < 0 {
		return s
	}
	turned := s.transposed(across)
	// Years across the top may have months down the side.
	if grid := turned.fromCalendarGrid(); grid != nil {
		return grid
	}
	return turned
}

func (s *sheet) rewritten(rows []Row, warning string) *sheet {
	rewritten := *s
	rewritten.rows, rewritten.warnings = rows, append(slices.Clip(s.warnings), warning)
	return &rewritten
}

var quarterHeading = regexp.MustCompile(`^(?:[qt] ?([1-4])|([1-4])(?:st|nd|rd|th)? ?q(?:tr|uarter)?)$`)

// periodOfYear reads a heading such as "Mar" or "Q2" as the end of a date, "-03" or " Q2". It is "" for any other heading.
func periodOfYear(heading string) string {
	heading = strings.TrimSuffix(foldText(heading[:min(len(heading), 30)]), ".")
	if quarter := quarterHeading.FindStringSubmatch(heading); quarter != nil {
		return " Q" + quarter[1] + quarter[2]
	}
	if month := monthNumber(heading); month != 0 {
		return fmt.Sprintf("-%02d", month)
	}
	return ""
}

// calendarColumns maps each column that is headed by a month or a quarter to its periodOfYear. It is nil unless the row
// names most of the months, or else all four quarters.
func calendarColumns(row Row) map[int]string {
	months, quarters := map[int]string{}, map[int]string{}
	for column, cell := range row.Cells[:min(len(row.Cells), 40)] {
		switch period := periodOfYear(cell); {
		case strings.HasPrefix(period, "-"):
			months[column] = period
		case period != "":
			quarters[column] = period
		}
	}
	switch {
	case len(months) >= 10:
		return months
	case len(quarters) == 4:
		return quarters
	}
	return nil
}

// fromCalendarGrid turns a row for each year, with a column for each month or quarter, into a row for each period. Other
// columns, such as the year's total, are left out. It returns nil if the sheet is no such grid.
func (s *sheet) fromCalendarGrid() *sheet {
	top := slices.IndexFunc(s.rows[:min(len(s.rows), headerSearchRows)], func(row Row) bool { return calendarColumns(row) != nil })
	if top < 0 {
		return nil
	}
	periods := calendarColumns(s.rows[top])
	columns := slices.Sorted(maps.Keys(periods))
	rows, year, yearColumn := []Row{{Number: s.rows[top].Number, Cells: []string{"Date", "Name", "Value"}}}, 0, -1
	for _, row := range s.rows[top+1:] {
		// Beside the year there may be a name, as when a fund and its benchmark each have a row. The second may omit the year.
		name := ""
		for column, cell := range row.Cells[:min(len(row.Cells), 40)] {
			switch {
			case periods[column] != "" || column == yearColumn:
			case yearColumn < 0 && yearIn(cell) > 0:
				yearColumn = column
			case !isNumber(cell) && !isMissing(cell):
				name = cmp.Or(name, cell)
			}
		}
		if label := row.Cell(yearColumn); yearIn(label) > 0 {
			year = yearIn(label)
		} else if year == 0 || label != "" || name == "" || containsWord(name, totalWords) {
			continue
		}
		for _, column := range columns {
			if cell := row.Cell(column); !isMissing(cell) && periodOfYear(cell) == "" && len(rows) <= maxRows {
				rows = append(rows, Row{Number: row.Number, Cells: []string{fmt.Sprint(year, periods[column]), name, cell}})
			}
		}
	}
	if len(rows) == 1 {
		return nil
	}
	slices.SortStableFunc(rows[1:], func(a, b Row) int { return cmp.Compare(a.Cells[0], b.Cells[0]) })
	return s.rewritten(rows, "Read as a grid with a row for each year. Its other columns, such as each year's total, were left out.")
}

// yearIn reads a cell that holds only a year, perhaps with a footnote's mark. It is 0 for any other cell.
func yearIn(cell string) int {
	if date := parseDateCell(strings.TrimRight(cell, "*¹²³ ")); date.dateForm == yearDate {
		return int(date.year)
	}
	return 0
}

// withoutTag removes the tag from a heading such as "2019 [YR2019]".
func withoutTag(heading string) string {
	heading, _, _ = strings.Cut(heading, " [")
	return heading
}

// findDatesAcross returns the index of a row whose cells are mostly dates in order, and more of them than any column has.
// It returns −1 if there is none.
func (s *sheet) findDatesAcross() int {
	for i, row := range s.rows[:max(min(len(s.rows), headerSearchRows)-1, 0)] {
		if len(row.Cells) < 3 {
			continue
		}
		var keys []int
		forms := map[dateForm]bool{}
		for _, cell := range row.Cells {
			if date := parseDateCell(withoutTag(cell)); date.dateForm != notADate && date.dateForm < serialDate {
				key := int(date.year) * 10_000
				if date.dateForm != ambiguousOrder {
					key += int(date.month)*100 + int(date.day)
				}
				keys, forms[date.dateForm.family()] = append(keys, key), true
			}
		}
		// Prices near 2,000 look like years, but years are all different.
		repeatsYears := forms[yearDate] && len(slices.Compact(slices.Clone(keys))) < len(keys)
		descending := slices.IsSortedFunc(keys, func(a, b int) int { return b - a })
		if len(keys) < 3 || len(forms) > 1 || 2*len(keys) <= row.filledCells() || repeatsYears || !slices.IsSorted(keys) && !descending {
			continue
		}
		if column, family := findDateColumn(s.rows); column >= 0 && s.countDates(column, family) >= min(len(keys), 3) {
			return -1
		}
		return i
	}
	return -1
}

func (s *sheet) countDates(column int, family dateForm) (count int) {
	for _, row := range s.rows[:min(len(s.rows), 1000)] {
		if parseDateCell(row.Cell(column)).dateForm.family() == family {
			count++
		}
	}
	return count
}

// transposed makes a row from each date in the given row, and a column from each row of numbers under it.
func (s *sheet) transposed(dateRow int) *sheet {
	var dateColumns, labelColumns []int
	for column, cell := range s.rows[dateRow].Cells {
		if parseDateCell(withoutTag(cell)).dateForm != notADate {
			dateColumns = append(dateColumns, column)
		} else if len(labelColumns) < 8 {
			labelColumns = append(labelColumns, column)
		}
	}
	var series []Row
	for _, row := range s.rows[dateRow+1:] {
		hasValue := hasNumber(Row{Cells: row.Cells[min(len(row.Cells), dateColumns[0]):]}) || periodOfYear(row.Cell(0)) != ""
		if hasValue && len(series) < maxColumns && len(series)*len(dateColumns) < maxCells {
			series = append(series, row)
		}
	}
	rows := []Row{{Number: s.rows[dateRow].Number, Cells: append([]string{"Date"}, rowNames(series, labelColumns)...)}}
	for _, column := range dateColumns {
		cells := []string{withoutTag(s.rows[dateRow].Cells[column])}
		for _, row := range series {
			cells = append(cells, row.Cell(column))
		}
		rows = append(rows, Row{Number: column + 1, Cells: cells})
	}
	rows[0].Number = rows[1].Number - 1
	return s.rewritten(rows, "The dates run across the top, so each row was read as a series. Row numbers in messages count the columns.")
}

// rowNames names each row from the cells that are not under dates, using as few of them as tell the rows apart.
func rowNames(rows []Row, labelColumns []int) []string {
	names := make([]string, len(rows))
	for _, column := range labelColumns {
		labels := make([]string, len(rows))
		for i, row := range rows {
			labels[i] = row.Cell(column)
		}
		if len(rows) > 1 && countDistinct(labels) == 1 {
			continue
		}
		for i, label := range labels {
			names[i] = strings.TrimSpace(names[i] + " " + label)
		}
		if countDistinct(names) == len(names) {
			break
		}
	}
	return names
}

func countDistinct(texts []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(texts))))
}
