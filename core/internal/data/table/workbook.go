package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// styles say which of a workbook's numbers are dates or percentages. Both Excel formats number
// them alike.
type styles struct {
	// formats has each cell style's format number, and codes the formats that the workbook defines.
	formats  []int
	codes    map[int]string
	from1904 bool
}

// text writes a stored number so that it can be read in one way only, with all its digits.
func (s *styles) text(value float64, style int) string {
	if math.IsNaN(value) || math.Abs(value) > 1e100 {
		return "#NUM!"
	}
	date, percent := s.meaning(style)
	if date && value >= 0 && value < 2_958_466 {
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
	text := strconv.FormatFloat(value, 'g', 15, 64) // what Excel itself keeps
	if point := strings.IndexByte(text, '.'); point >= 0 && point == len(text)-4 {
		text += "0"
	}
	return text + suffix
}

func (s *styles) meaning(style int) (date, percent bool) {
	if style < 0 || style >= len(s.formats) {
		return false, false
	}
	format := s.formats[style]
	code, defined := s.codes[format]
	if !defined {
		return format >= 14 && format <= 17 || format == 22 || format >= 27 && format <= 36 || format >= 50 && format <= 58, format == 9 || format == 10
	}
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
		case '%':
			percent = true
		}
	}
	return date, percent
}

// sheetFiller gathers cells that come a row at a time.
type sheetFiller struct {
	sheet  *sheet
	budget *budget
	row    int
	cells  []string
}

func (f *sheetFiller) put(row, column int, text string) error {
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

func (f *sheetFiller) flush() error {
	err := f.budget.add(f.sheet, f.row, f.cells)
	f.cells = f.cells[:0]
	return err
}

func errDamaged() error {
	return invalid.Field("", "is a damaged or incomplete workbook or archive; download it again, or save it as CSV")
}

func errProtected() error {
	return invalid.Field("", "is protected by a password; save a copy without one")
}
