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

// reading is a column of dates in one order.
type reading struct {
	order string
	dates []time.Time
	// faults counts impossible dates, and firstFault is the index of one.
	faults, firstFault int
}

func readInOrder(stamps []stamp, order string) reading {
	r := reading{order: order, dates: make([]time.Time, len(stamps))}
	stamps = slices.Clone(stamps)
	for i, s := range stamps {
		if s.form == eitherOrder && order == monthFirst {
			stamps[i].day, stamps[i].month = s.month, s.day
		} else if s.form == eitherOrder && order == yearFirst && s.shortYear {
			stamps[i].day, stamps[i].year = int8(s.year), int16(s.day)
		}
	}
	addCenturies(stamps)
	for i, s := range stamps {
		r.dates[i] = time.Date(int(s.year), time.Month(s.month), int(s.day), 0, 0, 0, 0, time.UTC)
		if s.month < 1 || s.month > 12 || s.year < 1000 || r.dates[i].Day() != int(s.day) {
			if r.faults++; r.faults == 1 {
				r.firstFault = i
			}
		}
	}
	return r
}

// addCenturies puts each two-digit year near the one before it, and the latest in 1950 to 2049.
func addCenturies(stamps []stamp) {
	previous, latest := -1, 0
	for i, s := range stamps {
		if !s.shortYear {
			continue
		}
		year := 5000 + int(s.year)
		if previous >= 0 {
			year = min(max(previous+(int(s.year)-previous%100+150)%100-50, 1000), 9000)
		}
		stamps[i].year, previous, latest = int16(year), year, max(latest, year)
	}
	shift := 1950 + (latest+50)%100 - latest
	for i, s := range stamps {
		if s.shortYear {
			stamps[i].year += int16(shift)
		}
	}
}

// ascending returns the dates oldest first, or nil if they keep to neither direction.
func (r reading) ascending() []time.Time {
	dates := slices.Clone(r.dates)
	if dates[0].After(dates[len(dates)-1]) {
		slices.Reverse(dates)
	}
	if r.faults > 0 || !slices.IsSortedFunc(dates, time.Time.Compare) {
		return nil
	}
	return dates
}

// steady is true of dates in order, at a known frequency, with no gap.
func (r reading) steady() bool {
	dates := r.ascending()
	return dates != nil && series.Detect(dates) != series.Irregular && len(series.Gaps(dates)) == 0
}

// resolveDates turns the stamps of rows into dates. Messages quote each row's cell in the column.
func resolveDates(stamps []stamp, rows []Row, column int, order string, warnings *[]string) ([]time.Time, error) {
	if stamps[0].form == pointMonth {
		settlePointMonths(stamps)
	}
	r := readInOrder(stamps, order)
	if order == "" && slices.ContainsFunc(stamps, func(s stamp) bool { return s.form == eitherOrder }) {
		other := readInOrder(stamps, monthFirst)
		r.order = dayFirst
		if other.faults < r.faults {
			r, other = other, r
		}
		byYear := reading{}
		if stamps[0].shortYear && r.ascending() == nil && other.ascending() == nil {
			byYear = readInOrder(stamps, yearFirst)
		}
		switch {
		case byYear.dates != nil && byYear.ascending() != nil:
			r = byYear
			*warnings = append(*warnings, fmt.Sprintf("Read %q with the year first, the only way that puts the dates in order.", rows[0].Cell(column)))
		case other.faults == 0 && !slices.Equal(r.dates, other.dates):
			var err error
			if r, err = chooseOrder(r, other, rows, column, warnings); err != nil {
				return nil, err
			}
		}
	}
	if r.faults > 0 {
		row := rows[r.firstFault]
		if stamps[r.firstFault].form != eitherOrder {
			return nil, invalid.Field("", "row %d has %.40q, which is not a date in the calendar; mend that row", row.Number, row.Cell(column))
		}
		return nil, invalid.Field("date_order", `row %d has %.40q, which is not a date in the order %q; mend that row, or use the other of "dmy" and "mdy"`,
			row.Number, row.Cell(column), r.order)
	}
	if i := slices.IndexFunc(stamps, func(s stamp) bool { return s.shortYear }); i >= 0 {
		*warnings = append(*warnings, fmt.Sprintf("Years have two digits: %q in row %d was read as %s.", rows[i].Cell(column), rows[i].Number, r.dates[i].Format(time.DateOnly)))
	}
	return r.dates, nil
}

// chooseOrder decides between two possible readings only if one is steady for longer than chance allows.
func chooseOrder(byDay, byMonth reading, rows []Row, column int, warnings *[]string) (reading, error) {
	i := 0
	for byDay.dates[i].Equal(byMonth.dates[i]) {
		i++
	}
	const layout = "2 January 2006"
	if len(rows) <= 12 || byDay.steady() == byMonth.steady() {
		return reading{}, invalid.Field("date_order", `is needed, because %q in row %d can be read two ways; use "dmy" if it means %s, or "mdy" if it means %s`,
			rows[i].Cell(column), rows[i].Number, byDay.dates[i].Format(layout), byMonth.dates[i].Format(layout))
	}
	chosen := byDay
	if byMonth.steady() {
		chosen = byMonth
	}
	*warnings = append(*warnings, fmt.Sprintf("Read %q in row %d as %s, which alone spaces the dates evenly; set date_order if that is wrong.",
		rows[i].Cell(column), rows[i].Number, chosen.dates[i].Format(layout)))
	return chosen, nil
}

// settlePointMonths tells 1990.1 as October, among 1990.09 and 1990.11, from 1990.1 as a first quarter.
func settlePointMonths(stamps []stamp) {
	if slices.ContainsFunc(stamps, func(s stamp) bool { return s.month%10 != 0 || s.month > 40 || s.month == 0 }) {
		return
	}
	for i, s := range stamps {
		stamps[i].month = s.month/10*3 - 2
	}
}
