package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// styles records which of a workbook's cell styles show a number as a date or a percentage. Xls and xlsx use the same
// format numbers.
type styles struct {
	// formats holds the format number of each cell style, and codes holds the custom formats, such as "dd/mm/yy".
	formats  []int
	codes    map[int]string
	from1904 bool
}

// text converts a stored number to text that has all its digits and can be read in only one way.
func (s *styles) text(value float64, style int) string {
	if math.IsNaN(value) || math.Abs(value) > 1e100 {
		return "#NUM!"
	}
	date, percent := s.classify(style)
	if date && value > -600_000 && value < 2_958_466 {
		text := serialTime(value, s.from1904).Format(time.DateOnly)
		if _, fraction := math.Modf(value + 1e-6); fraction > 1e-5 {
			text += time.Unix(int64(fraction*86_400), 0).UTC().Format(" 15:04")
		}
		return text
	}
	suffix := ""
	if percent {
		value, suffix = 100*value, "%"
	}
	text := strconv.FormatFloat(value, 'g', 15, 64) // Excel keeps 15 significant digits.
	// A fourth decimal place stops 1.234 from being mistaken for a number with a thousands mark.
	if point := strings.IndexByte(text, '.'); point >= 0 && point == len(text)-4 {
		text += "0"
	}
	return text + suffix
}

// percentStyles is for formats that store no style numbers. Its style 0 is plain, and style 1 shows a percentage.
func percentStyles() styles { return styles{formats: []int{0, 10}} }

// textOf converts a number that was stored as text, using percentStyles. It is "" if the text is not a number.
func (s *styles) textOf(stored string, percent bool) string {
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return ""
	case percent:
		return s.text(value, 1)
	}
	return s.text(value, 0)
}

// dateOfTimestamp shortens 2024-01-31T00:00:00 to its date, and keeps any other time of day.
func dateOfTimestamp(timestamp string) string {
	date, clock, _ := strings.Cut(timestamp, "T")
	if strings.Trim(clock, "0:.Z") == "" {
		return date
	}
	return date + " " + clock[:min(len(clock), 5)]
}

// classify reports whether a cell style shows a date or a percentage. Built-in formats are known by their numbers
// (ECMA-376, part 1, 18.8.30), and custom ones by the letters outside their quoted and bracketed parts.
func (s *styles) classify(style int) (date, percent bool) {
	if style < 0 || style >= len(s.formats) {
		return false, false
	}
	format := s.formats[style]
	code, defined := s.codes[format]
	if !defined {
		eastAsianDate := format >= 27 && format <= 36 || format >= 50 && format <= 58
		return format >= 14 && format <= 17 || format == 22 || eastAsianDate, format == 9 || format == 10
	}
	var monthOrMinute, clock bool
	for i := 0; i < min(len(code), 255); i++ {
		switch code[i] {
		case '"':
			i += 1 + max(strings.IndexByte(code[i+1:], '"'), 0)
		case '[':
			i += max(strings.IndexByte(code[i:], ']'), 0)
		case '\\', '_', '*':
			i++
		case 'y', 'Y', 'd', 'D':
			date = true
		case 'm', 'M':
			monthOrMinute = true
		case 'h', 'H', 's', 'S':
			clock = true
		case '%':
			percent = true
		}
	}
	return date || monthOrMinute && !clock, percent
}

// sheetBuilder collects cells, which must arrive in row order, into the rows of a sheet.
type sheetBuilder struct {
	sheet       *sheet
	sizeCounter *sizeCounter
	row         int
	cells       []string
}

func (f *sheetBuilder) put(row, column int, text string) error {
	if text = trim(text); text == "" {
		return nil
	}
	if column < 0 || column >= maxColumns {
		return errTooWide(row)
	}
	if row < f.row {
		return errDamaged()
	}
	if row > f.row {
		if err := f.flush(); err != nil {
			return err
		}
		f.row = row
	}
	for len(f.cells) <= column {
		f.cells = append(f.cells, "")
	}
	f.cells[column] = text
	return nil
}

func (f *sheetBuilder) flush() error {
	err := f.sizeCounter.add(f.sheet, f.row, f.cells)
	f.cells = f.cells[:0]
	return err
}

func errDamaged() error {
	return invalid.Field("", "is a damaged or incomplete workbook or archive; download it again, or save it as CSV")
}

func errNoWorkbook() error {
	return invalid.Field("", "is an Office file with no workbook in it, or a damaged one; use CSV, TSV, xlsx, xls or ods")
}

func errProtected() error {
	return invalid.Field("", "is protected by a password; save a copy without one")
}

func errTooManySheets() error {
	return invalid.Field("", "has more than 1,000 sheets; keep only those that are needed")
}
