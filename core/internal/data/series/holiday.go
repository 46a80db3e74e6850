package series

import "time"

// marketsClosedBetween reports whether markets may have been closed on every day strictly between two dates.
func marketsClosedBetween(after, before time.Time) bool {
	for day := after.AddDate(0, 0, 1); day.Before(before); day = day.AddDate(0, 0, 1) {
		if !mayBeClosed(day) {
			return false
		}
	}
	return true
}

// mayBeClosed reports whether a date is a weekend, or a holiday in a large market that can fall at the start or end of
// a week or month. If a holiday is missing here, one period at the start or end of the data is left out, with a
// warning.
func mayBeClosed(date time.Time) bool {
	year, month, day := date.Date()
	weekday := date.Weekday()
	if weekday == time.Saturday || weekday == time.Sunday {
		return true
	}
	if fromEaster := daysBetween(easter(year), date); fromEaster == -2 || fromEaster == 1 {
		return true
	}
	monday := weekday == time.Monday
	switch month {
	case time.January:
		return day <= 2 || monday && (day == 3 || day >= 15 && day <= 21)
	case time.February:
		return monday && day >= 15 && day <= 21
	case time.May:
		return day == 1 || monday && (day <= 7 || day >= 25)
	case time.July:
		return day == 4 || day == 3 && weekday == time.Friday || day == 5 && monday
	case time.August:
		return monday && day >= 25
	case time.September:
		return monday && day <= 7
	case time.December:
		return day == 31 || day >= 24 && day <= 26
	}
	return false
}

// easter is Western Easter Sunday, by the Gregorian computus.
func easter(year int) time.Time {
	cycle, century := year%19, year/100
	toFullMoon := (century - century/4 - (8*century+13)/25 + 19*cycle + 15) % 30
	if toFullMoon == 29 || toFullMoon == 28 && cycle > 10 {
		toFullMoon--
	}
	fullMoon := time.Date(year, time.March, 21+toFullMoon, 0, 0, 0, 0, time.UTC)
	return fullMoon.AddDate(0, 0, 7-int(fullMoon.Weekday()))
}
