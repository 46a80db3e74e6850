package table

import (
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// markVotes counts the cells that only one decimal mark can read.
type markVotes struct {
	point, comma int
	// doubtful is the first cell that both can read, differently.
	doubtful    string
	doubtfulRow int
}

func (v *markVotes) add(n numeral, cell string, row int) {
	switch {
	case !n.valid():
	case math.IsNaN(n.byComma):
		v.point++
	case math.IsNaN(n.byPoint):
		v.comma++
	case v.doubtful == "" && n.twoWays():
		v.doubtful, v.doubtfulRow = cell, row
	}
}

// winner is 0 unless one mark has nearly all the votes.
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
				votes.add(parseNumeral(cell), cell, row.Number)
			}
		}
	}
	return votes
}

// decimalMark settles the mark from the option, the cells to be read, the rest of the table and
// the separator, in that order.
func (s *sheet) decimalMark(option string, own *markVotes, rest func() *markVotes, warnings *[]string) (byte, error) {
	switch {
	case option != "":
		return option[0], nil
	case own.winner() != 0:
		return own.winner(), nil
	case own.doubtful == "" && own.comma > own.point:
		return ',', nil
	case own.doubtful == "":
		return '.', nil
	}
	n, others := parseNumeral(own.doubtful), rest()
	mark, reason := others.winner(), "to agree with the other columns"
	// Where commas part the cells, a point is the decimal mark.
	pointIsUsual := s.separator == ',' && math.Abs(n.byPoint) < math.Abs(n.byComma)
	if pointIsUsual && others.comma == 0 {
		if mark == '.' || !s.quoted {
			return '.', nil
		}
		mark, reason = '.', "as is usual between commas"
	}
	if mark == 0 {
		return 0, invalid.Field("decimal", `is needed, because %q in row %d can be read two ways; use "." if it means %s, or "," if it means %s`,
			own.doubtful, own.doubtfulRow, invalid.Number(n.byPoint), invalid.Number(n.byComma))
	}
	*warnings = append(*warnings, fmt.Sprintf("Read %q in row %d as %s, %s; set decimal if that is wrong.",
		own.doubtful, own.doubtfulRow, invalid.Number(n.by(mark)), reason))
	return mark, nil
}

// value reads a numeral by the mark, or gives NaN. A workbook's true numbers are written with a point
// and never in doubt, whatever mark its text cells use.
func (s *sheet) value(n numeral, mark byte) float64 {
	if value := n.by(mark); s.separator != 0 || !math.IsNaN(value) {
		return value
	}
	return n.by('.' + ',' - mark)
}
