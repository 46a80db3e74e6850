package table

import (
	"strings"
	"time"
	"unicode"
)

// form is the way that a date is written.
type form uint8

const (
	notADate form = iota
	// These cannot be mistaken for numbers.
	fullDate
	eitherOrder // 01/02/2024
	monthDate
	quarterDate
	// These can.
	packedDate  // 20240131
	packedMonth // 202401
	pointMonth  // 2024.01
	yearDate
	serialDate // a spreadsheet's count of days
	unixTime
	formCount
)

func (f form) numeric() bool { return f >= packedDate }

// family joins the forms that may share a column, as when a spreadsheet converted only some dates.
func (f form) family() form {
	if f == eitherOrder {
		return fullDate
	}
	return f
}

// stamp is a date's parts, not yet checked against the calendar. In eitherOrder, day and month are
// the first and second parts; in pointMonth, month is the two digits after the point.
type stamp struct {
	year             int16
	month, day       int8
	form             form
	shortYear, timed bool
}

func newStamp(f form, year, month, day int) stamp {
	if year > 9999 || month > 99 || day > 99 {
		return stamp{}
	}
	return stamp{form: f, year: int16(year), month: int8(month), day: int8(day), shortYear: year < 100}
}

func stampOf(f form, t time.Time) stamp { return newStamp(f, t.Year(), int(t.Month()), t.Day()) }

func plausibleYear(year int) bool { return year >= 1600 && year <= 2200 }

// digits is the value of a short run of digits, or −1.
func digits(text string) int {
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

func parseStamp(cell string) stamp {
	if len(cell) == 10 && cell[4] == '-' && cell[7] == '-' {
		if year, month, day := digits(cell[:4]), digits(cell[5:7]), digits(cell[8:]); year >= 100 && month >= 0 && day >= 0 {
			return newStamp(fullDate, year, month, day)
		}
	}
	if len(cell) < 4 || len(cell) > 60 {
		return stamp{}
	}
	cell, timed := cutTime(plainForm(cell))
	whole, fraction, _ := strings.Cut(cell, ".")
	s := stamp{}
	if digits(whole) >= 0 && (fraction == "" || digits(fraction[:min(len(fraction), 13)]) >= 0) && len(whole) >= 4 {
		s = parseNumericStamp(whole, fraction)
	} else {
		s = parseSpelledStamp(cell)
	}
	s.timed = timed
	return s
}

// cutTime drops a time of day and its zone: a date is taken as it is written.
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

func parseNumericStamp(whole, fraction string) stamp {
	n := digits(whole)
	if strings.Trim(fraction, "0") == "" {
		fraction = ""
	}
	switch size := len(whole); {
	case size == 5 && n < 80_000:
		return stampOf(serialDate, serialTime(float64(n), false))
	case size == 4 && plausibleYear(n) && fraction == "":
		return newStamp(yearDate, n, 1, 1)
	case size == 4 && plausibleYear(n) && len(fraction) <= 2:
		return newStamp(pointMonth, n, digits((fraction + "0")[:2]), 1)
	case fraction != "":
	case size == 6 && plausibleYear(n/100):
		return newStamp(packedMonth, n/100, n%100, 1)
	case size == 8 && plausibleYear(n/10_000):
		return newStamp(packedDate, n/10_000, n/100%100, n%100)
	case size == 9 || size == 10:
		return stampOf(unixTime, time.Unix(int64(n), 0).UTC())
	case size >= 12:
		return stampOf(unixTime, time.UnixMilli(int64(n)).UTC())
	}
	return stamp{}
}

// dateParts are the numbers in a date, with their lengths, and what its words say.
type dateParts struct {
	numbers, sizes [3]int
	count          int
	month          int

	quarterly bool
}

func splitDate(cell string) (p dateParts, ok bool) {
	if strings.ContainsFunc(cell, unicode.IsLetter) {
		cell = fold(cell)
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
			p.numbers[p.count], p.sizes[p.count] = digits(token), end
			p.count++
		case token == "q" || token == "t":
			p.quarterly = true
		case token == "m" && p.count == 1 && p.sizes[0] == 4:
		case p.month == 0 && monthNumber(token) != 0:
			p.month = monthNumber(token)
		case !among(token, weekdays) && !among(token, dateFillers):
			return p, false
		}
		cell = cell[end:]
	}
	return p, true
}

func parseSpelledStamp(cell string) stamp {
	p, ok := splitDate(cell)
	if !ok || p.count == 0 {
		return stamp{}
	}
	a, b, c := p.numbers[0], p.numbers[1], p.numbers[2]
	yearFirst, lastSize := p.sizes[0] == 4 && a >= 1000, p.sizes[p.count-1]
	yearLast := lastSize == 2 || lastSize == 4 && p.numbers[p.count-1] >= 1000
	switch {
	case p.quarterly && p.count == 2 && p.sizes[0] == 1 && yearLast:
		return newStamp(quarterDate, b, max(3*a-2, 0), 1)
	case p.quarterly && p.count == 2 && lastSize == 1:
		return newStamp(quarterDate, a, max(3*b-2, 0), 1)
	case p.quarterly:
	case p.month != 0 && p.count == 1 && yearLast:
		return newStamp(monthDate, a, p.month, 1)
	case p.month != 0 && p.count == 2 && yearFirst:
		return newStamp(fullDate, a, p.month, b)
	case p.month != 0 && p.count == 2 && yearLast:
		return newStamp(fullDate, b, p.month, a)
	case p.month != 0:
	case p.count == 3 && yearFirst && p.sizes[1] <= 2 && lastSize <= 2:
		return newStamp(fullDate, a, b, c)
	case p.count == 3 && yearLast && p.sizes[0] <= 2 && p.sizes[1] <= 2:
		return newStamp(eitherOrder, c, b, a)
	case p.count == 2 && yearFirst && plausibleYear(a) && lastSize <= 2 && cell[4] == ',':
		return newStamp(pointMonth, a, digits((cell[len(cell)-lastSize:] + "0")[:2]), 1)
	case p.count == 2 && yearFirst && plausibleYear(a) && lastSize <= 2:
		return newStamp(monthDate, a, b, 1)
	case p.count == 2 && lastSize == 4 && plausibleYear(b) && p.sizes[0] <= 2 && isNumber(cell):
		return stamp{} // 1.2019 is far more often a price
	case p.count == 2 && lastSize == 4 && plausibleYear(b) && p.sizes[0] <= 2:
		return newStamp(monthDate, b, a, 1)
	}
	return stamp{}
}

// serialTime reads a spreadsheet's count of days. The 1900 system counts a 29 February 1900.
func serialTime(serial float64, from1904 bool) time.Time {
	days := int(serial + 1e-6)
	switch {
	case from1904:
		days += 1462
	case days > 0 && days < 60:
		days++
	}
	return time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC)
}
