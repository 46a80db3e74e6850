package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// NamedSeries is one of the histories that Align lines up.
type NamedSeries struct {
	// Name is what messages call the series, and Field is the request's field that named it.
	Name, Field string
	*Observations
	// RateAs says how a series of rates earns a return: as "bonds" of ten years, or as "cash".
	RateAs string
}

// Aligned holds several histories over the periods that all of them cover.
type Aligned struct {
	Frequency string
	PerYear   int
	// Starts and Ends are each period's first and last day. They are nil without dates.
	Starts, Ends []time.Time
	// Returns has a slice for each history.
	Returns  [][]float64
	Warnings []string
}

// Align converts histories to a frequency, by default the coarsest of theirs, and keeps the periods that all of them cover.
func Align(histories []NamedSeries, frequency string) (*Aligned, error) {
	frequency, err := commonFrequency(histories, frequency)
	if err != nil {
		return nil, err
	}
	a := &Aligned{Frequency: frequency, PerYear: series.Frequency(frequency).PerYear()}
	histories = slices.Clone(histories)
	for i := range histories {
		if err := histories[i].convert(frequency, a.PerYear); err != nil {
			return nil, err
		}
	}
	if histories[0].Dates == nil {
		err = a.alignByPosition(histories)
	} else {
		err = a.alignByDate(histories)
	}
	if err != nil {
		return nil, err
	}
	a.Warnings = append(a.Warnings, a.namedWarnings(histories)...)
	return a, nil
}

func commonFrequency(histories []NamedSeries, wanted string) (string, error) {
	first, coarsest := histories[0], histories[0]
	for _, h := range histories {
		switch {
		case (h.Dates == nil) != (first.Dates == nil):
			return "", invalid.Conflict(
				h.Field,
				"%.60q cannot be lined up with %.60q, since only one of them has dates",
				h.Name,
				first.Name,
			)
		case wanted == "" && h.Dates == nil && h.options.Frequency != "":
			wanted = string(h.options.Frequency)
		case wanted == "" && h.PerYear == 0:
			return "", invalid.Missing("frequency", "is missing, and %.60q has no regular dates; give one such as monthly", h.Name)
		case h.PerYear > 0 && (h.PerYear < coarsest.PerYear || coarsest.PerYear == 0):
			coarsest = h
		}
	}
	if coarsest.PerYear > 0 && series.Frequency(wanted).PerYear() > coarsest.PerYear {
		return "", invalid.Conflict("frequency", "%s is finer than %.60q, which is %s; use %[3]s or coarser",
			wanted, coarsest.Name, coarsest.Frequency)
	}
	return cmp.Or(wanted, coarsest.Frequency), nil
}

// convert replaces the observations by returns at a frequency.
func (h *NamedSeries) convert(frequency string, perYear int) (err error) {
	if h.Dates != nil && h.Frequency != frequency {
		if h.Observations, err = h.observeAgain(series.Frequency(frequency), time.Time{}, time.Time{}); err != nil {
			return invalid.Under(h.Field, err)
		}
	}
	if h.Kind == string(series.Rate) {
		if h.Observations, err = h.returnsFromRates(perYear); err != nil {
			return err
		}
	}
	for i, value := range h.Values {
		if value < -1 || value > 100 {
			return invalid.Field(h.Field, "%.60q has a return of %s%% at observation %d; check its kind and unit",
				h.Name, invalid.Number(100*value), i+1)
		}
	}
	return nil
}

// returnsFromRates gives each period the return of cash or bonds bought at the rate that ended the period before.
func (h *NamedSeries) returnsFromRates(perYear int) (*Observations, error) {
	returns := *h.Observations
	returns.Values, returns.Dates = nil, nil
	for i, rate := range h.Values {
		if err := invalid.YearlyRate(h.Field, rate); err != nil {
			return nil, err
		}
		if i == 0 || slices.ContainsFunc(h.Gaps, func(gap series.Gap) bool { return gap.Index == i }) {
			continue
		}
		value := ledger.PerPeriod(h.Values[i-1], perYear)
		if h.RateAs == "bonds" {
			value = ParBondReturn(h.Values[i-1], rate, 1/float64(perYear))
		}
		if returns.Values = append(returns.Values, value); h.Dates != nil {
			returns.Dates = append(returns.Dates, h.Dates[i])
		}
	}
	if returns.Values == nil {
		return nil, invalid.Field(h.Field, "%.60q has no two rates in a row, which a return needs", h.Name)
	}
	return &returns, nil
}

func (a *Aligned) alignByPosition(histories []NamedSeries) error {
	for _, h := range histories {
		if first := histories[0]; len(h.Values) != len(first.Values) {
			return invalid.Conflict(h.Field, "%.60q has %d returns and %.60q has %d; without dates they must have as many",
				h.Name, len(h.Values), first.Name, len(first.Values))
		}
		a.Returns = append(a.Returns, h.Values)
	}
	return nil
}

// periodOf numbers the day, the week from Monday, or the longer calendar period that holds a date.
func (a *Aligned) periodOf(date time.Time) int {
	days := int((date.Unix() - time.Time{}.Unix()) / (24 * 60 * 60))
	switch series.Frequency(a.Frequency) {
	case series.Daily:
		return days
	case series.Weekly:
		return days / 7
	}
	return PeriodNumber(date, a.PerYear)
}

func (a *Aligned) addPeriod(period int) {
	start := time.Time{}.AddDate(0, 0, period)
	end := start
	switch series.Frequency(a.Frequency) {
	case series.Daily:
	case series.Weekly:
		start = time.Time{}.AddDate(0, 0, 7*period)
		end = start.AddDate(0, 0, 6)
	default:
		start, end = PeriodStart(period, a.PerYear), PeriodStart(period+1, a.PerYear).AddDate(0, 0, -1)
	}
	a.Starts, a.Ends = append(a.Starts, start), append(a.Ends, end)
}

// longestHoliday is the most days for which one market may be closed while another trades.
const longestHoliday = 14

func (a *Aligned) alignByDate(histories []NamedSeries) error {
	periods, covering := make([][]int, len(histories)), map[int]int{}
	// Neighbours usually have the same dates, so each run of them is counted once.
	runs := 0
	for i, h := range histories {
		if i > 0 && slices.Equal(h.Dates, histories[i-1].Dates) {
			periods[i] = periods[i-1]
			continue
		}
		periods[i], runs = make([]int, 0, len(h.Dates)), runs+1
		for k, date := range h.Dates {
			if periods[i] = append(periods[i], a.periodOf(date)); k == 0 || periods[i][k] != periods[i][k-1] {
				covering[periods[i][k]]++
			}
		}
	}
	common := slices.DeleteFunc(slices.Compact(slices.Clone(periods[0])), func(period int) bool { return covering[period] < runs })
	if len(common) == 0 {
		return noOverlap(histories)
	}
	for _, period := range common {
		a.addPeriod(period)
	}
	for i, h := range histories {
		returns, next := make([]float64, len(common)), 0
		for k, period := range periods[i] {
			for next < len(common) && common[next] < period {
				next++
			}
			if next == len(common) {
				break
			}
			// A day on which another market was closed is compounded into the next shared day, so that no return is lost.
			inHoliday := a.Frequency == string(series.Daily) && next > 0 && common[next]-common[next-1] <= longestHoliday
			if period == common[next] || inHoliday {
				returns[next] += h.Values[k] * (1 + returns[next])
			}
		}
		a.Returns = append(a.Returns, returns)
	}
	a.Warnings = a.spanWarnings(histories, periods, common)
	return nil
}

func noOverlap(histories []NamedSeries) error {
	latest := slices.MaxFunc(histories, func(a, b NamedSeries) int { return a.Dates[0].Compare(b.Dates[0]) })
	earliest := slices.MinFunc(histories, func(a, b NamedSeries) int { return a.Dates[len(a.Dates)-1].Compare(b.Dates[len(b.Dates)-1]) })
	first, _ := latest.DateSpan()
	_, last := earliest.DateSpan()
	return invalid.Conflict(latest.Field, "the histories have no period in common: %.60q begins on %s, and %.60q ends on %s",
		latest.Name, first, earliest.Name, last)
}

// spanWarnings names the histories that start later or end sooner than others, and those that lack periods in between.
func (a *Aligned) spanWarnings(histories []NamedSeries, periods [][]int, common []int) (warnings []string) {
	first, last := common[0], common[len(common)-1]
	var startLate, endEarly, incomplete []string
	inSpan := make([]int, len(histories))
	for i, h := range histories {
		from, _ := slices.BinarySearch(periods[i], first)
		to, _ := slices.BinarySearch(periods[i], last+1)
		if inSpan[i] = to - from; from == 0 {
			startLate = append(startLate, h.Name)
		}
		if to == len(periods[i]) {
			endEarly = append(endEarly, h.Name)
		}
	}
	var cuts []string
	if len(startLate) > 0 && len(startLate) < len(histories) {
		cuts = append(cuts, fmt.Sprintf("starts on %s, because there is nothing earlier for %s",
			a.Starts[0].Format(time.DateOnly), ListNames(startLate)))
	}
	if len(endEarly) > 0 && len(endEarly) < len(histories) {
		cuts = append(cuts, fmt.Sprintf("ends on %s, because there is nothing later for %s",
			a.Ends[len(a.Ends)-1].Format(time.DateOnly), ListNames(endEarly)))
	}
	if cuts != nil {
		warnings = append(warnings, "The span "+strings.Join(cuts, ". It ")+".")
	}
	most := slices.Max(inSpan)
	for i, h := range histories {
		if inSpan[i] < most || slices.Min(inSpan) == most {
			incomplete = append(incomplete, h.Name)
		}
	}
	if most > len(common) {
		warning := fmt.Sprintf("Periods inside the span (%d) are left out, because they are missing from %s.",
			most-len(common), ListNames(incomplete))
		if a.Frequency == string(series.Daily) {
			warning += " Over a holiday, the other assets' returns are compounded into the next day that all share."
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

// namedWarnings returns the histories' own warnings about the span, each once, after the names of those that have it.
func (a *Aligned) namedWarnings(histories []NamedSeries) []string {
	var texts []string
	names := map[string][]string{}
	for _, h := range histories {
		own := h.Warnings
		if a.Starts != nil {
			own = h.warningsBetween(a.Starts[0], a.Ends[len(a.Ends)-1])
		}
		if warning, _ := h.FactorWarning(h.Field); warning != "" {
			own = append(slices.Clip(own), warning)
		}
		if h.MayLackDividends() {
			own = append(slices.Clip(own), NoDividendsWarning)
		}
		for _, text := range own {
			if names[text] = append(names[text], h.Name); len(names[text]) == 1 {
				texts = append(texts, text)
			}
		}
	}
	for i, text := range texts {
		texts[i] = ListNames(names[text]) + ": " + text
	}
	return texts
}

// ListNames writes a few names in quotation marks, and counts the rest.
func ListNames(names []string) string {
	const shown = 4
	var parts []string
	for _, name := range names[:min(len(names), shown)] {
		parts = append(parts, fmt.Sprintf("“%.60s”", name))
	}
	if len(names) > shown {
		parts = append(parts, fmt.Sprintf("%d more", len(names)-shown))
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}
