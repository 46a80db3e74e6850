package table

import (
	"fmt"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// The orders of a date such as 01/02/03.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

// dateReading is a column of dates interpreted in one order of day, month and year.
type dateReading struct {
	order string
	dates []time.Time
	// invalidDates counts the dates that do not exist, and firstInvalid is the index of the first.
	invalidDates, firstInvalid int
}

func readInOrder(dateCells []dateCell, order string) dateReading {
	r := dateReading{order: order, dates: make([]time.Time, len(dateCells))}
	dateCells = slices.Clone(dateCells)
	for i, s := range dateCells {
		if s.dateForm == ambiguousOrder && order == monthFirst {
			dateCells[i].day, dateCells[i].month = s.month, s.day
		} else if s.dateForm == ambiguousOrder && order == yearFirst && s.shortYear {
			dateCells[i].day, dateCells[i].year = int8(s.year), int16(s.day)
		}
	}
	addCenturies(dateCells)
	for i, s := range dateCells {
		r.dates[i] = time.Date(int(s.year), time.Month(s.month), int(s.day), 0, 0, 0, 0, time.UTC)
		if s.month < 1 || s.month > 12 || s.year < 1000 || r.dates[i].Day() != int(s.day) {
			if r.invalidDates++; r.invalidDates == 1 {
				r.firstInvalid = i
			}
		}
	}
	return r
}

// addCenturies expands two-digit years. Each is put within 50 years of the one before, and the latest falls in 1950 to
// 2049.
func addCenturies(dateCells []dateCell) {
	previous, latest := -1, 0
	for i, s := range dateCells {
		if !s.shortYear {
			continue
		}
		year := 5000 + int(s.year)
		if previous >= 0 {
			year = min(max(previous+(int(s.year)-previous%100+150)%100-50, 1000), 9000)
		}
		dateCells[i].year, previous, latest = int16(year), year, max(latest, year)
	}
	shift := 1950 + (latest+50)%100 - latest
	for i, s := range dateCells {
		if s.shortYear {
			dateCells[i].year += int16(shift)
		}
	}
}

// ascending returns the dates oldest first, or nil if any is invalid or they are sorted in neither direction.
func (r dateReading) ascending() []time.Time {
	dates := slices.Clone(r.dates)
	if dates[0].After(dates[len(dates)-1]) {
		slices.Reverse(dates)
	}
	if r.invalidDates > 0 || !slices.IsSortedFunc(dates, time.Time.Compare) {
		return nil
	}
	return dates
}

// isEvenlySpaced reports whether the dates are in order, at a known frequency, with no gap.
func (r dateReading) isEvenlySpaced() bool {
	dates := r.ascending()
	return dates != nil && series.Detect(dates) != series.Irregular && len(series.Gaps(dates)) == 0
}

// resolveDates turns parsed date cells into dates. If order is empty, it works out whether the day or the month comes
// first. The rows and column are used to quote cells in messages.
func resolveDates(dateCells []dateCell, rows []Row, column int, order string, warnings *[]string) ([]time.Time, error) {
	if dateCells[0].dateForm == decimalMonth {
		resolveDecimalMonths(dateCells)
	}
	r := readInOrder(dateCells, order)
	if order == "" && slices.ContainsFunc(dateCells, func(s dateCell) bool { return s.dateForm == ambiguousOrder }) {
		other := readInOrder(dateCells, monthFirst)
		r.order = dayFirst
		if other.invalidDates < r.invalidDates {
			r, other = other, r
		}
		byYear := dateReading{}
		if dateCells[0].shortYear && r.ascending() == nil && other.ascending() == nil {
			byYear = readInOrder(dateCells, yearFirst)
		}
		switch {
		case byYear.dates != nil && byYear.ascending() != nil:
			r = byYear
			*warnings = append(*warnings, fmt.Sprintf("Read %q with the year first, the only way that puts the dates in order.",
				rows[0].Cell(column)))
		case other.invalidDates == 0 && !slices.Equal(r.dates, other.dates):
			var err error
			if r, err = chooseOrder(r, other, rows, column, warnings); err != nil {
				return nil, err
			}
		}
	}
	if r.invalidDates > 0 {
		row := rows[r.firstInvalid]
		if dateCells[r.firstInvalid].dateForm != ambiguousOrder {
			return nil, invalid.Field("", "row %d has %.40q, which is not a date in the calendar; correct that row",
				row.Number, row.Cell(column))
		}
		return nil, invalid.Field("date_order",
			`row %d has %.40q, which is not a date in the order %q; correct that row, or use the other of "dmy" and "mdy"`,
			row.Number, row.Cell(column), r.order)
	}
	if i := slices.IndexFunc(dateCells, func(s dateCell) bool { return s.shortYear }); i >= 0 {
		*warnings = append(*warnings, fmt.Sprintf("Years have two digits: %q in row %d was read as %s.",
			rows[i].Cell(column), rows[i].Number, r.dates[i].Format(time.DateOnly)))
	}
	return r.dates, nil
}

// chooseOrder decides between two valid readings. It accepts one only if that one alone is evenly spaced, and there are
// more than 12 rows, so that this cannot be chance.
func chooseOrder(byDay, byMonth dateReading, rows []Row, column int, warnings *[]string) (dateReading, error) {
	i := 0
	for byDay.dates[i].Equal(byMonth.dates[i]) {
		i++
	}
	const layout = "2 January 2006"
	if len(rows) <= 12 || byDay.isEvenlySpaced() == byMonth.isEvenlySpaced() {
		return dateReading{}, invalid.Field("date_order",
			`is needed, because %q in row %d can be read two ways; use "dmy" if it means %s, or "mdy" if it means %s`,
			rows[i].Cell(column), rows[i].Number, byDay.dates[i].Format(layout), byMonth.dates[i].Format(layout))
	}
	chosen := byDay
	if byMonth.isEvenlySpaced() {
		chosen = byMonth
	}
	*warnings = append(*warnings, fmt.Sprintf("Read %q in row %d as %s, the only reading that spaces the dates "+
		"evenly; set date_order if that is wrong.",
		rows[i].Cell(column), rows[i].Number, chosen.dates[i].Format(layout)))
	return chosen, nil
}

// resolveDecimalMonths decides whether the digits after the point are months or quarters. 1990.1 is October in a column
// that also has 1990.09 or 1990.11, and the first quarter in a column that has only .1 to .4.
func resolveDecimalMonths(dateCells []dateCell) {
	if slices.ContainsFunc(dateCells, func(s dateCell) bool { return s.month%10 != 0 || s.month > 40 || s.month == 0 }) {
		return
	}
	for i, s := range dateCells {
		dateCells[i].month = s.month/10*3 - 2
	}
}
