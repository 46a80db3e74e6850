package series

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// steadyPrices returns twelve prices from 100 to 111, with the sixth replaced.
func steadyPrices(sixth float64) []float64 {
	return []float64{100, 101, 102, 103, 104, sixth, 106, 107, 108, 109, 110, 111}
}

func TestCheckRefusesImpossibleValues(t *testing.T) {
	for name, c := range map[string]struct {
		values []float64
		kind   Kind
		want   string
	}{
		"prices":              {values: steadyPrices(105), kind: Price},
		"returns on cash":     {values: slices.Repeat([]float64{0.03}, 12), kind: Return},
		"a total loss":        {values: []float64{0.1, -1}, kind: Return},
		"prices as returns":   {values: steadyPrices(105), kind: Return, want: "look like prices"},
		"a price of zero":     {values: steadyPrices(0), kind: Price, want: "value 6 has a price of 0"},
		"a loss of over 100%": {values: []float64{0.1, -1.01}, kind: Return, want: "value 2 has a return of -101%"},
		"rates in percent":    {values: []float64{3, 4, 5}, kind: Rate, want: "above 100%"},
	} {
		err := Raw{Values: c.values}.Check(c.kind)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got error %v, want %q", name, err, c.want)
		}
	}
}

func TestSuspiciousValuesGetAWarning(t *testing.T) {
	split := []float64{100, 101, 102, 103, 104, 52, 53, 54, 55, 56, 57, 58}
	for name, c := range map[string]struct {
		values []float64
		want   string
	}{
		"steady prices":    {values: steadyPrices(105)},
		"a typo":           {values: steadyPrices(1050), want: "value 6 goes from 104 to 1050 and then returns at once"},
		"a split":          {values: split, want: "value 6 goes from 104 to 52 and may be a split"},
		"a negative price": {values: steadyPrices(-105), want: "must be above zero, but value 6 is -105"},
	} {
		got := strings.Join(Raw{Values: c.values}.WarningsForGuessedKind(Price), " ")
		if (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestDetectNamesTheUsualSpacing(t *testing.T) {
	for days, want := range map[int]Frequency{1: Daily, 7: Weekly, 14: Irregular, 30: Monthly, 91: Quarterly, 365: Yearly} {
		if got := Detect([]time.Time{day(2024, 1, 1), day(2024, 1, 1+days), day(2024, 1, 1+2*days)}); got != want {
			t.Errorf("dates %d days apart are %s, want %s", days, got, want)
		}
	}
}

func TestAMonthDatedByItsFirstTradingDayCoversTheWholeMonth(t *testing.T) {
	raw := Raw{Dates: []time.Time{day(2024, 1, 2), day(2024, 2, 2), day(2024, 3, 4)}, Values: []float64{0.01, -0.02, 0.03}}
	observed, err := new(Observer).Observe(raw, Options{Kind: Return})
	want := []time.Time{day(2024, 1, 31), day(2024, 2, 29), day(2024, 3, 31)}
	if err != nil || !slices.Equal(observed.Dates, want) {
		t.Errorf("got %+v, %v", observed, err)
	}
}

func TestDifferenceLeavesOutTheChangeAcrossAGap(t *testing.T) {
	observed := Observations{Values: []float64{1, 3, 10, 14, 19}, Gaps: []Gap{{Index: 2}}}
	observed.Difference()
	if !slices.Equal(observed.Values, []float64{2, 4, 5}) || observed.Gaps[0].Index != 1 {
		t.Errorf("got %+v", observed)
	}
}

// These include the earliest and latest possible dates, and both exceptions in the rule for the full moon.
func TestEasterFallsOnItsKnownDates(t *testing.T) {
	for _, want := range []time.Time{day(1818, 3, 22), day(1943, 4, 25), day(1954, 4, 18), day(1981, 4, 19), day(2024, 3, 31)} {
		if got := easter(want.Year()); !got.Equal(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
