package table

import (
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// markVotes counts the cells that are valid only with a decimal point, and those valid only with a decimal comma.
type markVotes struct {
	point, comma int
	// ambiguousCell is the first cell that is valid with both marks and has a different value with each.
	ambiguousCell string
	ambiguousRow  int
}

func (v *markVotes) add(n parsedNumber, cell string, row int) {
	switch {
	case !n.valid():
	case math.IsNaN(n.withComma):
		v.point++
	case math.IsNaN(n.withPoint):
		v.comma++
	case v.ambiguousCell == "" && n.isAmbiguous():
		v.ambiguousCell, v.ambiguousRow = cell, row
	}
}

// winner returns the mark that has over four times the votes of the other, or 0 if neither has.
func (v *markVotes) winner() byte {
	switch {
	case v.point > 4*v.comma:
		return '.'
	case v.comma > 4*v.point:
		return ','
	}
	return 0
}

func countMarks(rows []Row, skip int) *markVotes {
	votes := &markVotes{}
	for _, row := range rows {
		for column, cell := range row.Cells {
			if column != skip {
				votes.add(parseNumber(cell), cell, row.Number)
			}
		}
	}
	return votes
}

// decimalMark chooses the decimal mark. It tries, in order: the option, the cells being read, the rest of the table,
// and the file's separator.
func (s *sheet) decimalMark(option string, ownVotes *markVotes, tableVotes func() *markVotes, warnings *[]string) (byte, error) {
	switch {
	case option != "":
		return option[0], nil
	case ownVotes.winner() != 0:
		return ownVotes.winner(), nil
	case ownVotes.ambiguousCell == "" && ownVotes.comma > ownVotes.point:
		return ',', nil
	case ownVotes.ambiguousCell == "":
		return '.', nil
	}
	n, others := parseNumber(ownVotes.ambiguousCell), tableVotes()
	mark, reason := others.winner(), "to agree with the other columns"
	// In a comma-separated file the decimal mark is usually a point.
	pointIsUsual := s.separator == ',' && math.Abs(n.withPoint) < math.Abs(n.withComma)
	if pointIsUsual && others.comma == 0 {
		if mark == '.' || !s.quoted {
			return '.', nil
		}
		mark, reason = '.', "as is usual in a comma-separated file"
	}
	if mark == 0 {
		return 0, invalid.Field("decimal",
			`is needed, because %q in row %d can be read two ways; use "." if it means %s, or "," if it means %s`,
			ownVotes.ambiguousCell, ownVotes.ambiguousRow, invalid.Number(n.withPoint), invalid.Number(n.withComma))
	}
	*warnings = append(*warnings, fmt.Sprintf("Read %q in row %d as %s, %s; set decimal if that is wrong.",
		ownVotes.ambiguousCell, ownVotes.ambiguousRow, invalid.Number(n.withMark(mark)), reason))
	return mark, nil
}

// value returns a number's value with the given decimal mark, or NaN. In a workbook it falls back on the other mark,
// because numeric cells are always written with a point, whichever mark the text cells use.
func (s *sheet) value(n parsedNumber, mark byte) float64 {
	if value := n.withMark(mark); s.separator != 0 || !math.IsNaN(value) {
		return value
	}
	return n.withMark('.' + ',' - mark)
}
