package series

import (
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// longestClosure is the most days that daily data may skip without a gap: New York's exchange was
// shut for twelve in 1933, and Shanghai's is for up to eleven at New Year.
const longestClosure = 14

// calendar is what a column's dates say about the stretch of time that each value stands for.
type calendar struct {
	dates     []time.Time
	frequency Frequency
	spacing   int
	// atStart and atEnd say that months, quarters or years are mostly dated by their first or last day.
	atStart, atEnd bool
}

func newCalendar(dates []time.Time) calendar {
	c := calendar{dates: dates, frequency: Detect(dates), spacing: usualSpacing(dates)}
	if c.frequency.calendarMonths() {
		starts, ends := 0, 0
		for _, date := range dates {
			period := c.frequency.period(date)
			if daysBetween(c.frequency.start(period), date) <= 4 {
				starts++
			} else if daysBetween(date, c.frequency.end(period)) <= 4 {
				ends++
			}
		}
		c.atStart, c.atEnd = 2*starts > len(dates), 2*ends > len(dates)
	}
	return c
}

func (c calendar) checkResamples(to Frequency) error {
	if to == c.frequency {
		return nil
	}
	if c.frequency == Irregular {
		if c.spacing*to.PerYear() <= 372 {
			return nil
		}
		return invalid.Field("frequency", "%s is finer than the data, whose dates are about %d days apart; use a coarser frequency", to, c.spacing)
	}
	if to.PerYear() > c.frequency.PerYear() {
		return invalid.Field("frequency", "%s is finer than the data, which are %s; use %[2]s or coarser, or other data", to, c.frequency)
	}
	return nil
}

// end is the last day that value i covers. A month dated the 1st stands for the whole month.
func (c calendar) end(i int) time.Time {
	date := c.dates[i]
	if !c.frequency.calendarMonths() || c.atEnd {
		return date
	}
	if period := c.frequency.period(date); c.atStart && daysBetween(c.frequency.start(period), date) <= 4 {
		return c.frequency.end(period)
	}
	if date.Day() == 1 {
		return Monthly.end(Monthly.period(date))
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
	return c.frequency.period(c.dates[i])-c.frequency.period(c.dates[i-1]) > 1
}

// period is a run of values that make one observation.
type period struct {
	first, last int
	// stamp is the last value's date in the file, and end the last day that it covers.
	stamp, end time.Time
	// whole is false if the data cover only part of it; afterGap is true if the period before is missing.
	whole, afterGap bool
}

// value is the period's observation. A price needs the period before to be there.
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

func (c calendar) periods(to Frequency, kind Kind) []period {
	var periods []period
	if to == c.frequency && !to.calendarMonths() {
		periods = make([]period, len(c.dates))
		for i, date := range c.dates {
			periods[i] = period{first: i, last: i, stamp: date, end: date, whole: true, afterGap: i > 0 && c.gapBefore(i)}
		}
		return periods
	}
	for first := 0; first < len(c.dates); {
		number, last, holed := to.period(c.dates[first]), first, false
		for last+1 < len(c.dates) && to.period(c.dates[last+1]) == number {
			last++
			holed = holed || c.gapBefore(last)
		}
		p := period{first: first, last: last, stamp: c.dates[last], end: c.end(last), whole: c.reachesEnd(last, to, number)}
		p.afterGap = first > 0 && number-to.period(c.dates[first-1]) > 1
		// A price needs only its close. A return needs all its parts.
		if kind == Return || kind == Rate && first == 0 {
			p.whole = p.whole && c.reachesStart(first, to, number) && (!holed || kind == Rate)
		}
		periods, first = append(periods, p), last+1
	}
	return periods
}

// reachesEnd reports whether value i, the last of its period, is that period's close.
func (c calendar) reachesEnd(i int, to Frequency, number int) bool {
	date, following, final := c.dates[i], to.start(number+1), i == len(c.dates)-1
	switch {
	case c.frequency.calendarMonths():
		own := c.frequency.period(date)
		if to.period(c.frequency.start(own+1)) == number {
			return false
		}
		// A download often ends with the period so far, dated unlike the rest.
		return !final || !c.atStart && !c.atEnd || onlyDaysOff(c.end(i), following) || c.endsLikeTheRest(i)
	case !final && !c.gapBefore(i+1):
		return true
	case c.frequency == Daily:
		return onlyDaysOff(date, following)
	}
	return daysBetween(date, following) <= c.spacing
}

// endsLikeTheRest reports whether earlier periods often close as many days early as value i does,
// as when every month is dated the 28th.
func (c calendar) endsLikeTheRest(i int) bool {
	alike := 0
	for _, date := range c.dates[:i] {
		if date.Day() == c.dates[i].Day() {
			alike++
		}
	}
	return c.atEnd && 2*alike > i && daysBetween(c.dates[i], c.frequency.end(c.frequency.period(c.dates[i]))) <= 4
}

// reachesStart reports whether value i, the first of its period, goes back to that period's start.
func (c calendar) reachesStart(i int, to Frequency, number int) bool {
	date, start := c.dates[i], to.start(number)
	switch {
	case c.frequency.calendarMonths():
		return c.frequency.start(c.frequency.period(date)).Equal(start)
	case i > 0 && !c.gapBefore(i):
		return true
	case c.frequency == Daily:
		return onlyDaysOff(start.AddDate(0, 0, -1), date)
	}
	return daysBetween(start, date) < c.spacing
}

// Gaps lists the stretches that ascending dates skip.
func Gaps(dates []time.Time) []Gap {
	c := newCalendar(dates)
	var gaps []Gap
	for i := 1; i < len(dates); i++ {
		if c.gapBefore(i) {
			gaps = append(gaps, Gap{i, dates[i-1], dates[i]})
		}
	}
	return gaps
}
