package portfolio

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// schedule is a walk that has been checked. Its numbers are periods of the span.
type schedule struct {
	// The walk runs from first up to but not including end.
	first, end int
	window     int
	growing    bool
	// rebalancings lists the periods at whose start weights are chosen.
	rebalancings []int
}

// newSchedule's refusals have fields relative to the walk.
func (p *portfolio) newSchedule(walk study.PortfolioWalk) (*schedule, error) {
	err := invalid.First(
		invalid.Range("window_years", walk.WindowYears, 0, 1000), invalid.OptionalOneOf("window", walk.Window, "rolling", "growing"),
		invalid.OptionalOneOf("rebalance", walk.Rebalance, "monthly", "quarterly", "yearly", "never"),
		invalid.Share("trading_cost", walk.TradingCost, 0, 0.5),
	)
	if err != nil {
		return nil, err
	}
	h := p.history
	s := &schedule{window: int(math.Round(walk.WindowYears * float64(h.PerYear))), growing: walk.Window == "growing"}
	if err := invalid.First(p.checkWindow(s.window, walk.WindowYears), p.setWalkSpan(s, walk)); err != nil {
		return nil, err
	}
	months := map[string]int{"": max(12/h.PerYear, 1), "monthly": 1, "quarterly": 3, "yearly": 12}[walk.Rebalance]
	switch {
	case walk.Rebalance == "never":
		s.rebalancings = []int{s.first}
	case months*h.PerYear < 12:
		return nil, invalid.Conflict("rebalance", "%s is more often than the periods, which are %s; use %[2]s or less often",
			walk.Rebalance, h.Frequency)
	default:
		s.rebalancings = h.every(months, s.first, s.end)
	}
	return s, p.checkReportSize(s)
}

// checkReportSize refuses a walk whose result would hold too many weights to keep in memory.
func (p *portfolio) checkReportSize(s *schedule) error {
	each := len(s.rebalancings)
	if p.Details {
		each += 2 * len(p.history.every(1, s.first, s.end)) // a weight and a share of risk
	}
	if count := each * len(p.assets) * len(p.strategies); count > maxReportedWeights {
		return invalid.OutOfRange("start", "gives a walk of %d assets and %d strategies that reports %.1f million weights, above the "+
			"limit of %d million; start later, or use fewer strategies or assets",
			len(p.assets), len(p.strategies), float64(count)/1e6, maxReportedWeights/1_000_000)
	}
	return nil
}

func (p *portfolio) checkWindow(window int, years float64) error {
	h, least := p.history, 2
	if p.Covariance == "garch" {
		least = data.MinFitObservations
	}
	estimating := slices.IndexFunc(p.strategies, func(s strategy) bool { return s.method.Estimates })
	switch {
	case years == 0 && estimating < 0:
		return nil
	case years == 0:
		return invalid.Missing("window_years", "is missing; %s needs years of history to estimate from", p.strategies[estimating].Type)
	case window < least:
		return invalid.OutOfRange("window_years", "%s gives %d %s periods, and the estimate needs %d; use a longer window",
			invalid.Number(years), window, h.Frequency, least)
	case window >= h.periods():
		return invalid.OutOfRange(
			"window_years",
			"%s needs %d periods before the walk, but the histories share only %s; use a shorter window",
			invalid.Number(years),
			window,
			h.coverage(),
		)
	case estimating < 0:
		return nil
	}
	p.warnIfSingular("window", window)
	if names := p.listAssets(func(i int) bool { return cmp.Or(p.assets[i].ExpectedReturn, p.assets[i].Volatility) != nil }); names != "" {
		p.warn("The typed figures for %s are used at every rebalancing. If they were chosen with hindsight, so is the walk.", names)
	}
	return nil
}

func (p *portfolio) setWalkSpan(s *schedule, walk study.PortfolioWalk) error {
	h := p.history
	start, startErr := data.ParseDate("start", walk.Start, false)
	end, endErr := data.ParseDate("end", walk.End, true)
	if err := invalid.First(startErr, endErr); err != nil || s.window >= h.periods() {
		return err
	}
	if h.Starts == nil && walk.Start != "" {
		return invalid.Conflict("start", "needs histories with dates; leave it out")
	}
	if h.Starts == nil && walk.End != "" {
		return invalid.Conflict("end", "needs histories with dates; leave it out")
	}
	// A month's first or last trading day may be a few days inside it.
	spareDays := 0
	if h.PerYear <= 12 {
		spareDays = 3
	} else if h.Frequency == "weekly" {
		end = end.AddDate(0, 0, 2) // from a Friday to the week's end
	}
	s.first, s.end = s.window, h.periods()
	if walk.Start != "" {
		s.first, _ = slices.BinarySearchFunc(h.Starts, start.AddDate(0, 0, -spareDays), time.Time.Compare)
	}
	if walk.End != "" {
		s.end, _ = slices.BinarySearchFunc(h.Ends, end.AddDate(0, 0, spareDays+1), time.Time.Compare)
	}
	switch {
	case s.first >= h.periods():
		return invalid.OutOfRange("start", "%s is too late: the histories share %s", walk.Start, h.coverage())
	case s.first < s.window:
		return invalid.Conflict("start", "%s is before the window is full; start on %s or later, or use a shorter window_years",
			walk.Start, h.start(s.window))
	case s.end <= s.first:
		return invalid.Conflict("end", "%s leaves no whole period after the walk's start, %s; use a later date", walk.End, h.start(s.first))
	}
	if walk.Start != "" && start.AddDate(0, 0, 7).Before(h.Starts[0]) ||
		walk.End != "" && end.AddDate(0, 0, -7).After(h.Ends[h.periods()-1]) {
		p.warn("The walk is shorter than was asked for, because the histories share only %s.", h.coverage())
	}
	return nil
}

// every lists a first period, and each later one that begins a whole number of steps of some months after it.
func (h *history) every(months, first, end int) []int {
	monthsSinceFirst := func(period int) int {
		if h.Starts == nil {
			return (period - first) * 12 / h.PerYear
		}
		from, to := h.Starts[first], h.Starts[period]
		elapsed := 12*(to.Year()-from.Year()) + int(to.Month()-from.Month())
		// A walk that starts in a month's first days follows the calendar, whichever day markets open on.
		if from.Day() > 4 && to.Day() < from.Day() {
			elapsed--
		}
		return elapsed
	}
	periods := []int{first}
	for period := first + 1; period < end; period++ {
		if monthsSinceFirst(period)/months > monthsSinceFirst(period-1)/months {
			periods = append(periods, period)
		}
	}
	return periods
}

// stretch returns the periods from a rebalancing up to but not including the next.
func (s *schedule) stretch(rebalancing int) (from, to int) {
	if rebalancing == len(s.rebalancings)-1 {
		return s.rebalancings[rebalancing], s.end
	}
	return s.rebalancings[rebalancing], s.rebalancings[rebalancing+1]
}

// windowStart is the first period that the estimate for a period sees.
func (s *schedule) windowStart(period int) int {
	if s.growing {
		period = s.first
	}
	return period - s.window
}
