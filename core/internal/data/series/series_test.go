package series

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func day(year int, month time.Month, d int) time.Time {
	return time.Date(year, month, d, 0, 0, 0, 0, time.UTC)
}

// weekdayPrices doubles the price with each month, and leaves out the days that skip names.
func weekdayPrices(from, to time.Time, skip func(time.Time) bool) (raw Raw) {
	for date := from; !date.After(to); date = date.AddDate(0, 0, 1) {
		if weekend := date.Weekday() == time.Saturday || date.Weekday() == time.Sunday; !weekend && (skip == nil || !skip(date)) {
			raw.Dates, raw.Values = append(raw.Dates, date), append(raw.Values, float64(int(1)<<date.Month()))
		}
	}
	return raw
}

func TestObserve(t *testing.T) {
	monthly := Raw{Values: []float64{0.1, 0.1, -0.5, 0.2, 0, 0, 0.3}}
	for i := range monthly.Values {
		monthly.Dates = append(monthly.Dates, day(2024, time.Month(1+i), 1))
	}
	start := day(2024, 1, 2)
	for _, c := range []struct {
		name    string
		raw     Raw
		options Options
		want    string
	}{
		{
			"a last month that is not over", weekdayPrices(start, day(2024, 4, 15), nil),
			Options{Kind: Price, Frequency: Monthly}, "Feb=1 Mar=1",
		},
		{
			"a month that ends on Good Friday", weekdayPrices(start, day(2024, 3, 28), nil),
			Options{Kind: Price, Frequency: Monthly}, "Feb=1 Mar=1",
		},
		{
			"the price before from", weekdayPrices(start, day(2024, 6, 28), nil),
			Options{Kind: Price, Frequency: Quarterly, From: day(2024, 4, 1)}, "Jun=7",
		},
		{
			"no return across a gap",
			weekdayPrices(start, day(2024, 5, 31), func(d time.Time) bool { return d.Month() == 3 }),
			Options{Kind: Price, Frequency: Monthly}, "Feb=1 May=1",
		},
		{
			"a dividend yield", weekdayPrices(start, day(2024, 6, 28), nil),
			Options{Kind: Price, Frequency: Quarterly, DividendYield: 0.4641}, "Jun=7.8",
		},
		{"returns compound", monthly, Options{Kind: Return, Frequency: Quarterly}, "Mar=-0.395 Jun=0.2"},
		{"log returns", monthly, Options{Kind: Return, Frequency: Quarterly, Log: true}, "Mar=-0.5025 Jun=0.1823"},
		{"a rate's last level", monthly, Options{Kind: Rate, Frequency: Quarterly}, "Mar=-0.5 Jun=0"},
	} {
		observed, err := new(Observer).Observe(c.raw, c.options)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		var parts []string
		for i, value := range observed.Values {
			parts = append(parts, fmt.Sprintf("%s=%.4g", observed.Dates[i].Format("Jan"), value))
		}
		if got := strings.Join(parts, " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
