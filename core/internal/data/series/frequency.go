package series

import (
	"slices"
	"time"
)

// Frequency is how often a series is observed.
type Frequency string

// The frequencies, finest first. Irregular is for dates that fit none of the others.
const (
	Daily     Frequency = "daily"
	Weekly    Frequency = "weekly"
	Monthly   Frequency = "monthly"
	Quarterly Frequency = "quarterly"
	Yearly    Frequency = "yearly"
	Irregular Frequency = "irregular"
)

// PerYear is the number of periods in a year, counting trading days, or 0 if there is no such number.
func (f Frequency) PerYear() int {
	switch f {
	case Daily:
		return 252
	case Weekly:
		return 52
	case Monthly:
		return 12
	case Quarterly:
		return 4
	case Yearly:
		return 1
	}
	return 0
}

// Detect finds the frequency of ascending dates from their usual spacing.
func Detect(dates []time.Time) Frequency {
	switch spacing := usualSpacing(dates); {
	case spacing >= 1 && spacing <= 4:
		return Daily
	case spacing >= 6 && spacing <= 8:
		return Weekly
	case spacing >= 27 && spacing <= 34:
		return Monthly
	case spacing >= 86 && spacing <= 96:
		return Quarterly
	case spacing >= 358 && spacing <= 372:
		return Yearly
	}
	return Irregular
}

// usualSpacing is the median number of days from one date to the next.
func usualSpacing(dates []time.Time) int {
	if len(dates) < 2 {
		return 0
	}
	spacings := make([]int, len(dates)-1)
	for i := range spacings {
		spacings[i] = daysBetween(dates[i], dates[i+1])
	}
	slices.Sort(spacings)
	return spacings[(len(spacings)-1)/2]
}

const secondsPerDay = 24 * 60 * 60

// daysBetween avoids time.Duration, which overflows after 292 years.
func daysBetween(from, to time.Time) int { return int((to.Unix() - from.Unix()) / secondsPerDay) }

// firstMonday precedes any date that a file can hold, so that period numbers are never negative.
func firstMonday() time.Time { return time.Time{} }

// periodNumber returns the number of the calendar period that contains a date. Weeks start on Monday.
func (f Frequency) periodNumber(date time.Time) int {
	switch f {
	case Weekly:
		return daysBetween(firstMonday(), date) / 7
	case Monthly, Quarterly, Yearly:
		year, month, _ := date.Date()
		return (12*year + int(month) - 1) / (12 / f.PerYear())
	}
	return daysBetween(firstMonday(), date)
}

// start is the first day of a numbered period.
func (f Frequency) start(period int) time.Time {
	switch f {
	case Weekly:
		return firstMonday().AddDate(0, 0, 7*period)
	case Monthly, Quarterly, Yearly:
		return time.Date(0, time.Month(1+period*12/f.PerYear()), 1, 0, 0, 0, 0, time.UTC)
	}
	return firstMonday().AddDate(0, 0, period)
}

// end is the last day of a numbered period.
func (f Frequency) end(period int) time.Time { return f.start(period+1).AddDate(0, 0, -1) }

// isWholeMonths reports whether each period is a whole number of calendar months.
func (f Frequency) isWholeMonths() bool { return f == Monthly || f == Quarterly || f == Yearly }
