package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// layout is where a sheet's series lie.
type layout struct {
	header header
	// rows hold the observations, and stamps their dates if there is a date column.
	rows       []Row
	stamps     []stamp
	dateColumn int
	numeric    []int
	// strays are rows among or just after the observations that have no date.
	strays   []Row
	warnings []string
}

func (s *sheet) findLayout() (*layout, error) {
	column, family := findDateColumn(s.rows)
	if column < 0 {
		return s.undatedLayout()
	}
	l := &layout{dateColumn: column}
	stamps := make([]stamp, len(s.rows))
	for i, row := range s.rows {
		stamps[i] = parseStamp(row.Cell(column))
	}
	dated := func(i int) bool { return i < len(stamps) && stamps[i].form.family() == family }
	start := 0
	for ; start < len(s.rows); start++ {
		others := slices.Delete(slices.Clone(s.rows[start].Cells), min(column, len(s.rows[start].Cells)), min(column+1, len(s.rows[start].Cells)))
		empty := !slices.ContainsFunc(others, func(cell string) bool { return !isMissing(cell) })
		if dated(start) && (slices.ContainsFunc(others, isNumber) || empty && dated(start+1)) {
			break
		}
	}
	if start == len(s.rows) {
		return nil, errNoNumbers()
	}
	// Rows just above are no header if they have a number and a mangled date, or lie under a header
	// and have a date and a mangled number.
	observation := func(i int) bool {
		row, date := s.rows[i], s.rows[i].Cell(column)
		underHeader := i > 0 && s.rows[i-1].filled() > 1 && row.Number+1 == s.rows[i+1].Number
		return row.filled() > 1 && (hasNumber(row) && date != "" && isDigit(date[0]) || dated(i) && underHeader)
	}
	top := start
	for top > 0 && observation(top-1) {
		top--
	}
	l.rows, l.stamps = make([]Row, 0, len(s.rows)-top), stamps[:0:len(stamps)]
	var coarser rowList
	interrupted := false
	for i := top; i < len(s.rows); i++ {
		row := s.rows[i]
		switch {
		case dated(i) && interrupted && len(l.rows) > 0 && s.startsAnotherTable(i, top, column, l.rows):
			l.warnings = append(l.warnings, fmt.Sprintf("Passed over a second table, from row %d on.", row.Number))
			i = len(s.rows)
		case dated(i):
			l.rows, l.stamps = append(l.rows, row), append(l.stamps, stamps[i])
			interrupted = false
		case stamps[i].form != notADate && stamps[i].form.span() != family.span():
			coarser.add(row.Number)
		default:
			l.strays, interrupted = append(l.strays, row), true
		}
	}
	coarser.report(&l.warnings, "figures for periods of another length")
	l.numeric = numericColumns(l.rows, column)
	if len(l.numeric) == 0 {
		return nil, errNoNumbers()
	}
	l.header = findHeader(s.rows[:top], l.numeric, column)
	l.header.reportAbove(s.rows[:top], &l.warnings)
	if family == yearDate {
		l.joinDateParts()
	}
	if family == serialDate {
		l.warnings = append(l.warnings, "Dates are spreadsheet day numbers, and were counted from 1900.")
	}
	return l, nil
}

// span is the months that a form's dates stand for, or 0 for a day.
func (f form) span() int {
	switch f {
	case monthDate, packedMonth, pointMonth:
		return 1
	case quarterDate:
		return 3
	case yearDate:
		return 12
	}
	return 0
}

// startsAnotherTable judges the dated row i, which follows some text: either the dates begin again, or
// a blank line and new headings came between.
func (s *sheet) startsAnotherTable(i, top, column int, sofar []Row) bool {
	before, last := s.rows[i-1], sofar[len(sofar)-1]
	if s.rows[i].Cell(column) == sofar[0].Cell(column) {
		return true
	}
	repeated := slices.ContainsFunc(s.rows[max(0, top-10):top], func(row Row) bool { return slices.Equal(row.Cells, before.Cells) })
	return !repeated && !hasNumber(before) && before.filled() >= max(last.filled()-1, 2) && before.Number > last.Number+1
}

// joinDateParts completes years from columns headed as months and days.
func (l *layout) joinDateParts() {
	find := func(vocabulary string) int {
		return slices.IndexFunc(l.header.row.Cells, func(cell string) bool { return among(fold(cell), vocabulary) })
	}
	month, day := find(monthWords), find(dayWords)
	if month < 0 || month == l.dateColumn {
		return
	}
	for i, row := range l.rows {
		number := max(digits(strings.TrimPrefix(row.Cell(month), "M")), monthNumber(fold(row.Cell(month))))
		l.stamps[i].month = int8(min(number, 99))
		if day >= 0 {
			l.stamps[i].day = int8(min(digits(row.Cell(day)), 99))
		}
	}
	l.numeric = slices.DeleteFunc(l.numeric, func(column int) bool { return column == month || column == day })
}

// findDateColumn returns the likeliest column of dates and their commonest form, or −1. Dates that
// look like numbers count only under a heading for dates, or in order in the first column.
func findDateColumn(rows []Row) (best int, family form) {
	best = -1
	stride, top, leading := len(rows)/100+1, 0, true
	for column := range min(widest(rows), 200) {
		var counts [formCount]int
		var filled, numbers, rises, falls int
		previous := 0
		for i := 0; i < len(rows); i += stride {
			cell := rows[i].Cell(column)
			if !strings.ContainsAny(plainForm(cell), "0123456789") {
				continue
			}
			s := parseStamp(cell)
			filled++
			counts[s.form.family()]++
			if s.form == notADate && isNumber(cell) {
				numbers++
			}
			if key := int(s.year)*10_000 + int(s.month)*100 + int(s.day); s.form != notADate {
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
		commonest := form(slices.Index(counts[:], count))
		headed := slices.ContainsFunc(rows[:min(len(rows), 60)], func(row Row) bool { return namesDates(row.Cell(column)) })
		first := leading
		leading = leading && filled == 0
		if count == 0 || 3*count < filled && !headed || 10*count < len(rows)/stride {
			continue
		}
		score := 4
		if commonest.numeric() {
			// Dates may turn back once, where a second table begins.
			ordered := 10*min(rises, falls) <= max(rises, falls) || commonest <= packedMonth && min(rises, falls) == 1
			if 10*numbers > count || !headed && (!first || !ordered || commonest >= serialDate || widest(rows) < 2) {
				continue
			}
			score = 1
		}
		if headed {
			score += 2
		}
		if rises+falls == 0 && count > 2 {
			score = 1 // the day of the export, on every row
		}
		if score > top {
			best, family, top = column, commonest, score
		}
	}
	return best, family
}

// undatedLayout serves a plain list of numbers.
func (s *sheet) undatedLayout() (*layout, error) {
	start := firstRecord(s.rows)
	if start < 0 {
		return nil, errNoNumbers()
	}
	l := &layout{dateColumn: -1, numeric: numericColumns(s.rows[start:])}
	l.header = findHeader(s.rows[:start], l.numeric, -1)
	l.header.reportAbove(s.rows[:start], &l.warnings)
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
		if among(fold(heading), dateWords) && !l.counts(column) {
			return nil, invalid.Field("", "row %d has %.40q under %.40q, which cannot be read as a date; write dates as YYYY-MM-DD",
				l.rows[0].Number, l.rows[0].Cell(column), heading)
		}
	}
	if len(l.numeric) > 1 && l.counts(l.numeric[0]) {
		l.numeric = l.numeric[1:]
	}
	l.warnings = append(l.warnings, "No dates were found, so the rows are taken as they stand, oldest first.")
	return l, nil
}

// counts reports whether a column merely numbers the rows from 0 or 1.
func (l *layout) counts(column int) bool {
	first := digits(l.rows[0].Cell(column))
	for i, row := range l.rows {
		if digits(row.Cell(column)) != first+i {
			return false
		}
	}
	return first == 0 || first == 1
}
