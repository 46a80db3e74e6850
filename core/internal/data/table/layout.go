package table

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// layout says where a sheet's header, dates and numbers are.
type layout struct {
	header header
	// rows are the observations, and dateCells are their dates if there is a date column.
	rows       []Row
	dateCells  []dateCell
	dateColumn int
	numeric    []int
	// undatedRows are the rows among or after the observations that have no date.
	undatedRows []Row
	warnings    []string
}

// findLayout finds the date column, the rows of observations, the numeric columns and the header.
func (s *sheet) findLayout() (*layout, error) {
	column, family := findDateColumn(s.rows)
	if column < 0 {
		return s.undatedLayout()
	}
	l := &layout{dateColumn: column}
	dateCells := make([]dateCell, len(s.rows))
	for i, row := range s.rows {
		dateCells[i] = parseDateCell(row.Cell(column))
	}
	dated := func(i int) bool { return i < len(dateCells) && dateCells[i].dateForm.family() == family }
	start := 0
	for ; start < len(s.rows); start++ {
		cells := s.rows[start].Cells
		others := slices.Delete(slices.Clone(cells), min(column, len(cells)), min(column+1, len(cells)))

		empty := !slices.ContainsFunc(others, func(cell string) bool { return !isMissing(cell) })
		if dated(start) && (slices.ContainsFunc(others, isNumber) || empty && dated(start+1)) {
			break
		}
	}
	if start == len(s.rows) {
		return nil, errNoNumbers()
	}
	// A damaged observation at the top must be reported, not mistaken for the header. It has a number and a malformed
	// date, or it lies under a header and has a date and a malformed number.
	isDamagedObservation := func(i int) bool {
		row, date := s.rows[i], s.rows[i].Cell(column)
		underHeader := i > 0 && s.rows[i-1].filledCells() > 1 && row.Number+1 == s.rows[i+1].Number
		return row.filledCells() > 1 && (hasNumber(row) && date != "" && isDigit(date[0]) || dated(i) && underHeader)
	}
	firstRow := start
	for firstRow > 0 && isDamagedObservation(firstRow-1) {
		firstRow--
	}
	l.rows, l.dateCells = make([]Row, 0, len(s.rows)-firstRow), dateCells[:0:len(dateCells)]
	var otherPeriods rowList
	interrupted := false
	for i := firstRow; i < len(s.rows); i++ {
		row := s.rows[i]
		switch {
		case dated(i) && interrupted && len(l.rows) > 0 && s.startsAnotherTable(i, firstRow, column, l.rows):
			l.warnings = append(l.warnings, fmt.Sprintf("Skipped a second table, from row %d on. Choose it as the sheet to read it.",
				row.Number))
			i = len(s.rows)
		case dated(i):
			l.rows, l.dateCells = append(l.rows, row), append(l.dateCells, dateCells[i])
			interrupted = false
		case dateCells[i].dateForm != notADate && dateCells[i].dateForm.months() != family.months():
			otherPeriods.add(row.Number)
		default:
			l.undatedRows, interrupted = append(l.undatedRows, row), true
		}
	}
	otherPeriods.report(&l.warnings, "figures for periods of another length")
	l.numeric = numericColumns(l.rows, column)
	if len(l.numeric) == 0 {
		return nil, errNoNumbers()
	}
	l.header = findHeader(s.rows[:firstRow], l.numeric, column)
	l.header.warnOfSkippedRows(s.rows[:firstRow], &l.warnings)
	if family == yearDate {
		l.joinDateParts()
	}
	if family == serialDate && s.from1904 {
		for i, date := range l.dateCells {
			l.dateCells[i] = dateCellOf(
				serialDate, time.Date(int(date.year), time.Month(date.month), int(date.day)+daysTo1904, 0, 0, 0, 0, time.UTC),
			)
		}
		l.warnings = append(l.warnings, "Dates are spreadsheet day numbers, and were counted from 1904, as this workbook does.")
	} else if family == serialDate {
		l.warnings = append(l.warnings, "Dates are spreadsheet day numbers, and were counted from 1900.")
	}
	return l, nil
}

// months is the number of months that a date of this form covers, or 0 if it is a single day.
func (f dateForm) months() int {
	switch f {
	case monthDate, compactMonth, decimalMonth:
		return 1
	case quarterDate:
		return 3
	case yearDate:
		return 12
	}
	return 0
}

// startsAnotherTable reports whether the dated row i, which follows some text, begins a second table. It does if the
// dates start again, or if a blank line and new headings come before it.
func (s *sheet) startsAnotherTable(i, firstRow, column int, rowsSoFar []Row) bool {
	before, last := s.rows[i-1], rowsSoFar[len(rowsSoFar)-1]
	if s.rows[i].Cell(column) == rowsSoFar[0].Cell(column) {
		return true
	}
	repeated := slices.ContainsFunc(s.rows[max(0, firstRow-10):firstRow], func(row Row) bool {
		return slices.Equal(row.Cells, before.Cells)
	})
	return !repeated && !hasNumber(before) && before.filledCells() >= max(last.filledCells()-1, 2) && before.Number > last.Number+1
}

// joinDateParts combines a column of years with the columns headed as months and days, if there are any.
func (l *layout) joinDateParts() {
	find := func(vocabulary string) int {
		return slices.IndexFunc(l.header.row.Cells, func(cell string) bool { return inVocabulary(foldText(cell), vocabulary) })
	}
	month, day := find(monthWords), find(dayWords)
	if month < 0 || month == l.dateColumn {
		return
	}
	for i, row := range l.rows {
		number := max(parseDigits(strings.TrimPrefix(row.Cell(month), "M")), monthNumber(foldText(row.Cell(month))))
		l.dateCells[i].month = int8(min(number, 99))
		if day >= 0 {
			l.dateCells[i].day = int8(min(parseDigits(row.Cell(day)), 99))
		}
	}
	l.numeric = slices.DeleteFunc(l.numeric, func(column int) bool { return column == month || column == day })
}

// findDateColumn returns the most likely date column and its most common form, or −1. Dates that could be numbers, such
// as 2024, count only under a date heading, or when they are sorted and in the first column.
func findDateColumn(rows []Row) (best int, family dateForm) {
	best = -1
	stride, bestScore, noDigitsSoFar := len(rows)/100+1, 0, true
	for column := range min(maxWidth(rows), 200) {
		var counts [dateFormCount]int
		var filled, numbers, rises, falls int
		previous := 0
		for i := 0; i < len(rows); i += stride {
			cell := rows[i].Cell(column)
			if !strings.ContainsAny(normalizeCharacters(cell), "0123456789") {
				continue
			}
			s := parseDateCell(cell)
			filled++
			counts[s.dateForm.family()]++
			if s.dateForm == notADate && isNumber(cell) {
				numbers++
			}
			if key := int(s.year)*10_000 + int(s.month)*100 + int(s.day); s.dateForm != notADate {
				if previous != 0 && key > previous {
					rises++
				} else if previous != 0 && key < previous {
					falls++
				}
				previous = key
			}
		}
		counts[notADate] = 0
		count := slices.Max(counts[:])
		commonest := dateForm(slices.Index(counts[:], count))
		hasDateHeading := slices.ContainsFunc(rows[:min(len(rows), 60)], func(row Row) bool { return isDateHeading(row.Cell(column)) })
		isFirstColumn := noDigitsSoFar
		noDigitsSoFar = noDigitsSoFar && filled == 0
		if count == 0 || 3*count < filled && !hasDateHeading || 10*count < len(rows)/stride {
			continue
		}
		score := 4
		if commonest.numeric() {
			// The dates may jump back once, where a second table begins.
			ordered := 10*min(rises, falls) <= max(rises, falls) || commonest <= compactMonth && min(rises, falls) == 1
			if 10*numbers > count || !hasDateHeading && (!isFirstColumn || !ordered || commonest >= serialDate || maxWidth(rows) < 2) {
				continue
			}
			score = 1
		}
		if hasDateHeading {
			score += 2
		}
		if rises+falls == 0 && count > 2 {
			score = 1 // The same date on every row is probably the day of the export.
		}
		if score > bestScore {
			best, family, bestScore = column, commonest, score
		}
	}
	return best, family
}

// undatedLayout is the layout of a list of numbers that has no dates.
func (s *sheet) undatedLayout() (*layout, error) {
	start := firstDataRow(s.rows)
	if start < 0 {
		return nil, errNoNumbers()
	}
	l := &layout{dateColumn: -1, numeric: numericColumns(s.rows[start:])}
	l.header = findHeader(s.rows[:start], l.numeric, -1)
	l.header.warnOfSkippedRows(s.rows[:start], &l.warnings)
	var notes rowList
	for _, row := range s.rows[start:] {
		if isNote(row, l.header) {
			notes.add(row.Number)
		} else {
			l.rows = append(l.rows, row)
		}
	}
	notes.report(&l.warnings, "notes and totals")
	if len(l.rows) == 0 || len(l.numeric) == 0 {
		return nil, errNoNumbers()
	}
	for column, heading := range l.header.row.Cells {
		if inVocabulary(foldText(heading), dateWords) && !l.isRowCounter(column) {
			return nil, invalid.Field("", "row %d has %.40q under %.40q, which cannot be read as a date; write dates as YYYY-MM-DD",
				l.rows[0].Number, l.rows[0].Cell(column), heading)
		}
	}
	if len(l.numeric) > 1 && l.isRowCounter(l.numeric[0]) {
		l.numeric = l.numeric[1:]
	}
	l.warnings = append(l.warnings, "No dates were found, so the rows are read in the order given, oldest first.")
	return l, nil
}

// isRowCounter reports whether a column just numbers the rows, from 0 or 1.
func (l *layout) isRowCounter(column int) bool {
	first := parseDigits(l.rows[0].Cell(column))
	for i, row := range l.rows {
		if parseDigits(row.Cell(column)) != first+i {
			return false
		}
	}
	return first == 0 || first == 1
}
