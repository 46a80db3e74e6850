package forms

import (
	"regexp"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// WholeOrDate reads a whole number, such as an age or a year, or else a date of birth. It sets only one of the variables.
func WholeOrDate(whole *int, date *time.Time) Value {
	return Value{control: view.TextBox, read: func(text string, style format.Style) (_ []float64, err error) {
		if n, err := parseNumber(text, AsWhole, style); err == nil {
			*whole = int(n)
			return nil, nil
		}
		*date, err = parseDay(text)
		return nil, err
	}}
}

// parseDay reads a date with the year first, with the month in words, or in numbers whose order is beyond doubt.
func parseDay(text string) (time.Time, error) {
	plain := strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,./-", r) }), " ")
	plain = regexp.MustCompile(`(\d)(st|nd|rd|th)\b`).ReplaceAllString(plain, "$1")
	var readings []time.Time
	for _, layout := range []string{"2006 1 2", "2 January 2006", "2 Jan 2006", "January 2 2006", "Jan 2 2006", "2 1 2006", "1 2 2006"} {
		if day, err := time.Parse(layout, plain); err == nil {
			readings = append(readings, day)
		}
	}
	switch {
	case len(readings) == 0:
		return time.Time{}, messageErrorf("“%.40s” is not an age, a year or a date, such as 45, 1981 or 15 March 1981.", text)
	case !readings[0].Equal(readings[len(readings)-1]):
		write := func(day time.Time) string { return day.Format("2 Jan 2006") }
		return time.Time{}, messageErrorf("“%.40s” can be read two ways. Type %s or %s.", text, write(readings[0]), write(readings[1]))
	}
	return readings[0], nil
}
