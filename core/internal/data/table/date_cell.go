package table

import (
	"math"
	"strings"
	"time"
	"unicode"
)

// dateForm is the way in which a date is written.
type dateForm uint8

const (
	notADate dateForm = iota
	// These forms cannot be mistaken for numbers.
	fullDate
	ambiguousOrder // 01/02/2024
	monthDate
	quarterDate
	// These forms could also be numbers.
	compactDate  // 20240131
	compactMonth // 202401
	decimalMonth // 2024.01
	yearDate
	serialDate // a spreadsheet's count of days
	unixTime
	dateFormCount
)

func (f dateForm) numeric() bool { return f >= compactDate }

// family groups the forms that may appear in one column, as they do when a spreadsheet has converted only some of the
// dates.
func (f dateForm) family() dateForm {
	if f == ambiguousOrder {
		return fullDate
	}
	return f
}

// dateCell holds the parts of a date, not yet checked against the calendar. For ambiguousOrder, day and month are
// simply the first and second parts. For decimalMonth, month is the two digits after the point.
type dateCell struct {
	year               int16
	month, day         int8
	dateForm           dateForm
	shortYear, hasTime bool
}

func newDateCell(f dateForm, year, month, day int) dateCell {
	if year > 9999 || month > 99 || day > 99 {
		return dateCell{}
	}
	return dateCell{dateForm: f, year: int16(year), month: int8(month), day: int8(day), shortYear: year < 100}
}

func dateCellOf(f dateForm, t time.Time) dateCell {
	return newDateCell(f, t.Year(), int(t.Month()), t.Day())
}

func plausibleYear(year int) bool { return year >= 1600 && year <= 2200 }

// parseDigits returns the value of a string of up to 13 digits, or −1 for any other string.
func parseDigits(text string) int {
	if text == "" || len(text) > 13 {
		return -1
	}
	value := 0
	for i := range len(text) {
		if !isDigit(text[i]) {
			return -1
		}
		value = 10*value + int(text[i]-'0')
	}
	return value
}

// parseDateCell parses a date in any supported form. The form is notADate if the cell is not a date.
func parseDateCell(cell string) dateCell {
	if len(cell) == 10 && cell[4] == '-' && cell[7] == '-' {
		if year, month, day := parseDigits(cell[:4]), parseDigits(cell[5:7]), parseDigits(cell[8:]); year >= 100 && month >= 0 && day >= 0 {
			return newDateCell(fullDate, year, month, day)
		}
	}
	if len(cell) < 4 || len(cell) > 60 {
		return dateCell{}
	}
	cell, hasTime := cutTime(normalizeCharacters(cell))
	whole, fraction, _ := strings.Cut(cell, ".")
	s := dateCell{}
	if parseDigits(whole) >= 0 && (fraction == "" || parseDigits(fraction[:min(len(fraction), 13)]) >= 0) && len(whole) >= 4 {
		s = parseNumericDate(whole, fraction)
	} else {
		s = parseSeparatedDate(cell)
	}
	s.hasTime = hasTime
	return s
}

// cutTime removes a time of day and its zone, and reports whether there was one. The date is not converted between
// zones.
func cutTime(cell string) (string, bool) {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		return cell, false
	}
	date := strings.TrimRight(cell[:colon], "0123456789")
	if hour := colon - len(date); hour < 1 || hour > 2 || strings.ContainsAny(cell[colon:], ",;|\t") {
		return cell, false
	}
	return strings.TrimRight(date, " T,"), true
}

func parseNumericDate(whole, fraction string) dateCell {
	n := parseDigits(whole)
	if strings.Trim(fraction, "0") == "" {
		fraction = ""
	}
	switch size := len(whole); {
	case size == 5 && n < 80_000:
		return dateCellOf(serialDate, serialTime(float64(n), false))
	case size == 4 && plausibleYear(n) && fraction == "":
		return newDateCell(yearDate, n, 1, 1)
	case size == 4 && plausibleYear(n) && len(fraction) <= 2:
		return newDateCell(decimalMonth, n, parseDigits((fraction + "0")[:2]), 1)
	case fraction != "":
	case size == 6 && plausibleYear(n/100):
		return newDateCell(compactMonth, n/100, n%100, 1)
	case size == 8 && plausibleYear(n/10_000):
		return newDateCell(compactDate, n/10_000, n/100%100, n%100)
	case size == 9 || size == 10:
		return dateCellOf(unixTime, time.Unix(int64(n), 0).UTC())
	case size >= 12:
		return dateCellOf(unixTime, time.UnixMilli(int64(n)).UTC())
	}
	return dateCell{}
}

// dateParts holds the numbers in a date with their lengths in digits, and the month or quarter that its words name.
type dateParts struct {
	numbers, sizes [3]int
	count          int
	month          int

	quarterly bool
}

func splitDate(cell string) (p dateParts, ok bool) {
	if strings.ContainsFunc(cell, unicode.IsLetter) {
		cell = foldText(cell)
	}
	const marks = " -/.,':_"
	for cell = strings.TrimLeft(cell, " "); cell != ""; cell = strings.TrimLeft(cell, marks) {
		numeric := isDigit(cell[0])
		end := strings.IndexFunc(cell, func(r rune) bool { return numeric && (r < '0' || r > '9') || !numeric && !unicode.IsLetter(r) })
		if end < 0 {
			end = len(cell)
		}
		switch token := cell[:end]; {
		case end == 0, numeric && (p.count == 3 || end > 4):
			return p, false
		case numeric:
			p.numbers[p.count], p.sizes[p.count] = parseDigits(token), end
			p.count++
		case token == "q" || token == "t":
			p.quarterly = true
		case token == "m" && p.count == 1 && p.sizes[0] == 4:
		case p.month == 0 && monthNumber(token) != 0:
			p.month = monthNumber(token)
		case !inVocabulary(token, weekdays) && !inVocabulary(token, dateFillers):
			return p, false
		}
		cell = cell[end:]
	}
	return p, true
}

// parseSeparatedDate parses a date whose parts are separated by punctuation or words, such as 31/01/2024 or Q1 2024.
func parseSeparatedDate(cell string) dateCell {
	p, ok := splitDate(cell)
	if !ok || p.count == 0 {
		return dateCell{}
	}
	a, b, c := p.numbers[0], p.numbers[1], p.numbers[2]
	yearFirst, lastSize := p.sizes[0] == 4 && a >= 1000, p.sizes[p.count-1]
	yearLast := lastSize == 2 || lastSize == 4 && p.numbers[p.count-1] >= 1000
	switch {
	case p.quarterly && p.count == 2 && p.sizes[0] == 1 && yearLast:
		return newDateCell(quarterDate, b, max(3*a-2, 0), 1)
	case p.quarterly && p.count == 2 && lastSize == 1:
		return newDateCell(quarterDate, a, max(3*b-2, 0), 1)
	case p.quarterly:
	case p.month != 0 && p.count == 1 && yearLast:
		return newDateCell(monthDate, a, p.month, 1)
	case p.month != 0 && p.count == 2 && yearFirst:
		return newDateCell(fullDate, a, p.month, b)
	case p.month != 0 && p.count == 2 && yearLast:
		return newDateCell(fullDate, b, p.month, a)
	case p.month != 0:
	case p.count == 3 && yearFirst && p.sizes[1] <= 2 && lastSize <= 2:
		return newDateCell(fullDate, a, b, c)
	case p.count == 3 && yearLast && p.sizes[0] <= 2 && p.sizes[1] <= 2:
		return newDateCell(ambiguousOrder, c, b, a)
	case p.count == 2 && yearFirst && plausibleYear(a) && lastSize <= 2 && cell[4] == ',':
		return newDateCell(decimalMonth, a, parseDigits((cell[len(cell)-lastSize:] + "0")[:2]), 1)
	case p.count == 2 && yearFirst && plausibleYear(a) && lastSize <= 2:
		return newDateCell(monthDate, a, b, 1)
	case p.count == 2 && lastSize == 4 && plausibleYear(b) && p.sizes[0] <= 2 && isNumber(cell):
		return dateCell{} // 1.2019 is far more often a price than a month.
	case p.count == 2 && lastSize == 4 && plausibleYear(b) && p.sizes[0] <= 2:
		return newDateCell(monthDate, b, a, 1)
	}
	return dateCell{}
}

// daysTo1904 is the difference between a spreadsheet's two ways of numbering days.
const daysTo1904 = 1462

// serialTime converts a spreadsheet's day number to a date. Excel's 1900 system counts a 29 February 1900 that never
// existed.
func serialTime(serial float64, from1904 bool) time.Time {
	days := int(math.Floor(serial + 1e-6))
	switch {
	case from1904:
		days += daysTo1904
	case days > 0 && days < 60:
		days++
	}
	return time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC)
}
