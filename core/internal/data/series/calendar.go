package series

import (
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// longestClosure is the most days that daily data may skip before it counts as a gap. New York's exchange was closed
// for twelve days in 1933, and Shanghai's closes for up to eleven at New Year.
const longestClosure = 14

// calendar works out, from a column's dates, which stretch of time each value covers.
type calendar struct {
	dates     []time.Time
	frequency Frequency
	spacing   int
	// datedAtStart and datedAtEnd say that most months, quarters or years are dated by their first or last day.
	datedAtStart, datedAtEnd bool
}

func newCalendar(dates []time.Time) calendar {
	c := calendar{dates: dates, frequency: Detect(dates), spacing: usualSpacing(dates)}
	if c.frequency.isWholeMonths() {
		starts, ends := 0, 0
		for _, date := range dates {
			period := c.frequency.periodNumber(date)
			if daysBetween(c.frequency.start(period), date) <= 4 {
				starts++
			} else if daysBetween(date, c.frequency.end(period)) <= 4 {
				ends++
			}
		}
		c.datedAtStart, c.datedAtEnd = 2*starts > len(dates), 2*ends > len(dates)
	}
	return c
}

// checkCanResample refuses a frequency that is finer than the data.
func (c calendar) checkCanResample(to Frequency) error {
	if to == c.frequency {
		return nil
	}
	if c.frequency == Irregular {
		if c.spacing*to.PerYear() <= 372 {
			return nil
		}
		return invalid.Field("frequency",
			"%s is finer than the data, whose dates are about %d days apart; use a coarser frequency", to, c.spacing)
	}
	if to.PerYear() > c.frequency.PerYear() {
		return invalid.Field("frequency", "%s is finer than the data, which are %s; use %[2]s or coarser, or other data", to, c.frequency)
	}
	return nil
}

// end is the last day that value i covers. A month dated the 1st stands for the whole month.
func (c calendar) end(i int) time.Time {
	date := c.dates[i]
	if !c.frequency.isWholeMonths() || c.datedAtEnd {
		return date
	}
	if period := c.frequency.periodNumber(date); c.datedAtStart && daysBetween(c.frequency.start(period), date) <= 4 {
		return c.frequency.end(period)
	}
	if date.Day() == 1 {
		return Monthly.end(Monthly.periodNumber(date))
	}
	return date
}

// gapBefore reports whether values are missing between i−1 and i.
func (c calendar) gapBefore(i int) bool {
	days := daysBetween(c.dates[i-1], c.dates[i])
	switch c.frequency {
	case Daily:
		return days > longestClosure
	case Weekly:
		return days > 11
	case Irregular:
		return days > 3*c.spacing
	}
	return c.frequency.periodNumber(c.dates[i])-c.frequency.periodNumber(c.dates[i-1]) > 1
}

// period is a run of values, from index first to last, that make one observation.
type period struct {
	first, last int
	// lastDate is the date of the last value in the file, and end is the last day that this value covers.
	lastDate, end time.Time
	// complete is false if the data cover only part of the period. afterGap is true if the period before is missing.
	complete, afterGap bool
}

// value returns the period's observation. For prices, the previous period must be present.
func (p period) value(values []float64, kind Kind) float64 {
	switch kind {
	case Price:
		return values[p.last]/values[p.first-1] - 1
	case Return:
		total := values[p.first]
		for _, r := range values[p.first+1 : p.last+1] {
			total += r + total*r
		}
		return total
	}
	return values[p.last]
}

// periods groups the values into periods of the frequency to.
func (c calendar) periods(to Frequency, kind Kind) []period {
	var periods []period
	if to == c.frequency && !to.isWholeMonths() {
		periods = make([]period, len(c.dates))
		for i, date := range c.dates {
			periods[i] = period{first: i, last: i, lastDate: date, end: date, complete: true, afterGap: i > 0 && c.gapBefore(i)}
		}
		return periods
	}
	for first := 0; first < len(c.dates); {
		number, last, hasGap := to.periodNumber(c.dates[first]), first, false
		for last+1 < len(c.dates) && to.periodNumber(c.dates[last+1]) == number {
			last++
			hasGap = hasGap || c.gapBefore(last)
		}
		p := period{first: first, last: last, lastDate: c.dates[last], end: c.end(last), complete: c.reachesEnd(last, to, number)}
		p.afterGap = first > 0 && number-to.periodNumber(c.dates[first-1]) > 1
		// A price needs only the end of the period, but a compound return needs every part of it.
		if kind == Return || kind == Rate && first == 0 {
			p.complete = p.complete && c.reachesStart(first, to, number) && (!hasGap || kind == Rate)
		}
		periods, first = append(periods, p), last+1
	}
	return periods
}

// reachesEnd reports whether value i, the last of its period, is that period's close.
func (c calendar) reachesEnd(i int, to Frequency, number int) bool {
	date, following, final := c.dates[i], to.start(number+1), i == len(c.dates)-1
	switch {
	case c.frequency.isWholeMonths():
		own := c.frequency.periodNumber(date)
		if to.periodNumber(c.frequency.start(own+1)) == number {
			return false
		}
		// A download often ends with an unfinished period, whose date differs from the pattern of the others.
		return !final || !c.datedAtStart && !c.datedAtEnd || marketsClosedBetween(c.end(i), following) || c.endsOnUsualDay(i)
	case !final && !c.gapBefore(i+1):
		return true
	case c.frequency == Daily:
		return marketsClosedBetween(date, following)
	}
	return daysBetween(date, following) <= c.spacing
}

// endsOnUsualDay reports whether value i is near the end of its period, on the same day of the month as most earlier
// values, as when every month is dated the 28th.
func (c calendar) endsOnUsualDay(i int) bool {
	alike := 0
	for _, date := range c.dates[:i] {
		if date.Day() == c.dates[i].Day() {
			alike++
		}
	}
	return c.datedAtEnd && 2*alike > i && daysBetween(c.dates[i], c.frequency.end(c.frequency.periodNumber(c.dates[i]))) <= 4
}

// reachesStart reports whether value i, the first of its period, goes back to that period's start.
func (c calendar) reachesStart(i int, to Frequency, number int) bool {
	date, start := c.dates[i], to.start(number)
	switch {
	case c.frequency.isWholeMonths():
		return c.frequency.start(c.frequency.periodNumber(date)).Equal(start)
	case i > 0 && !c.gapBefore(i):
		return true
	case c.frequency == Daily:
		return marketsClosedBetween(start.AddDate(0, 0, -1), date)
	}
	return daysBetween(start, date) < c.spacing
}

// Gaps lists the missing stretches in ascending dates.
func Gaps(dates []time.Time) []Gap {
	c := newCalendar(dates)
	var gaps []Gap
	for i := 1; i < len(dates); i++ {
		if c.gapBefore(i) {
			gaps = append(gaps, Gap{Index: i, After: dates[i-1], Before: dates[i]})
		}
	}
	return gaps
}
