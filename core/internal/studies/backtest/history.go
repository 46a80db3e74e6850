package backtest

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// history holds the series of a backtest, lined up by period.
type history struct {
	*data.Calendar
	// inflation has each period's rise in prices. It is nil if the request has no prices.
	inflation *data.PeriodSeries
	// The Returns of cash and bonds are nil if the request has no such series. Cash then earns constantCash each period.
	cash, bonds  *data.Defensive
	constantCash float64
}

func loadHistory(ctx context.Context, r study.BacktestRequest, perYear int, env study.Env) (h *history, err error) {
	h = &history{cash: &data.Defensive{}, bonds: &data.Defensive{}, constantCash: ledger.PerPeriod(r.RiskFree.Constant, perYear)}
	if h.Calendar, err = data.NewCalendar(ctx, "series", r.Series, perYear, env); err != nil {
		return nil, err
	}
	if r.RiskFree.History != nil {
		if h.cash, err = h.LoadCash(ctx, "risk_free", *r.RiskFree.History); err != nil {
			return nil, err
		}
	}
	if r.Bonds != nil {
		if h.bonds, err = h.LoadBonds(ctx, "bonds", *r.Bonds); err != nil {
			return nil, err
		}
	}
	if r.Prices != nil {
		h.inflation, err = h.LoadInflation(ctx, "prices", *r.Prices)
	}
	h.Warnings = nil // Each series' warnings are added once the span that they matter for is known.
	return h, err
}

// allSeries lists equity first. Those that the request left out are nil.
func (h *history) allSeries() []*data.PeriodSeries {
	return []*data.PeriodSeries{h.Equity, h.cash.Returns, h.bonds.Returns, h.inflation}
}

// describeSpan says in words which periods are wanted.
func (h *history) describeSpan(from, to int) string {
	if !h.Dated {
		return fmt.Sprintf("%d observations", to-from)
	}
	return fmt.Sprintf("%d observations, for %s to %s", to-from, h.Start(from), h.End(to-1))
}

// cashReturn is what cash earned in a period.
func (h *history) cashReturn(period int) float64 {
	if h.cash.Returns == nil {
		return h.constantCash
	}
	return h.cash.Returns.Values[period]
}

// expectedCash is what cash could be expected to earn, knowing only the periods before. With nothing to go on it is zero.
func (h *history) expectedCash(period int) float64 {
	if h.cash.Returns == nil {
		return h.constantCash
	}
	expected, _ := h.cash.Expected(period)
	return expected
}

// expectedBonds is the return and the risk that a solver should assume for bonds, knowing only the periods before.
func (h *history) expectedBonds(period int) economy.Return {
	expected, known := h.bonds.Expected(period)
	if !known {
		expected = h.expectedCash(period)
	}
	bonds := economy.Return{Median: expected}
	if earlier := h.bonds.Earlier(period, data.BondLookBackYears*h.PerYear); len(earlier) > 1 {
		bonds.Deviation = stat.StdDev(earlier, nil)
	}
	return bonds
}

// checkCoverage refuses a start for which some series lacks the plan's periods, or equity the window before them.
func (h *history) checkCoverage(start, window, periods int) error {
	gap := func(t *data.PeriodSeries, period int) string {
		if period > t.First && period < t.Last {
			return fmt.Sprintf(", with a gap at %s", h.Start(period))
		}
		return ""
	}
	for _, t := range h.allSeries() {
		if period, found := t.FirstMissing(start, start+periods); found {
			return invalid.Field(t.Field, "has %s%s, but the plan needs %s; use a longer history, another start or fewer years",
				t.Coverage, gap(t, period), h.describeSpan(start, start+periods))
		}
	}
	if period, found := h.Equity.FirstMissing(start-window, start); found {
		return invalid.Field("window_years", "%s needs %s, before the start, but series has %s%s; use a shorter window or a later start",
			invalid.Number(float64(window)/float64(h.PerYear)), h.describeSpan(start-window, start),
			h.Equity.Coverage, gap(h.Equity, period))
	}
	return nil
}

// starts lists every period in which a plan could begin.
func (h *history) starts(window, periods int) (starts []int) {
	equityRun, allRun := 0, 0
	for period := h.Equity.First; period <= h.Equity.Last; period++ {
		equityRun++
		allRun++
		for _, t := range h.allSeries() {
			if _, lacks := t.FirstMissing(period, period+1); lacks {
				if allRun = 0; t == h.Equity {
					equityRun = 0
				}
			}
		}
		if allRun >= periods && equityRun >= window+periods {
			starts = append(starts, period+1-periods)
		}
	}
	return starts
}

// firstPeriod is where the plan begins.
func (h *history) firstPeriod(date string, window, periods int) (int, error) {
	if date == "" {
		if starts := h.starts(window, periods); len(starts) > 0 {
			return starts[0], nil
		}
		if window > 0 && len(h.starts(0, periods)) > 0 {
			return 0, invalid.Field("window_years",
				"needs %d observations before the plan's %d, %d in a row, but series has %s; use a shorter window or fewer years",
				window, periods, window+periods, h.Equity.Coverage)
		}
		start := h.Equity.First + window
		for _, t := range h.allSeries()[1:] {
			if t != nil && t.First <= h.Equity.Last {
				start = max(start, t.First)
			}
		}
		return 0, h.checkCoverage(start, window, periods)
	}
	if !h.Dated {
		return 0, invalid.Field("start", "needs a series with dates; leave it out")
	}
	day, err := data.ParseDate("start", date, false)
	if err != nil {
		return 0, err
	}
	start := h.FirstPeriodFrom(day)
	if gap := data.PeriodStart(start, h.PerYear).Sub(day); gap > 4*24*time.Hour {
		h.Warnings = append(h.Warnings, fmt.Sprintf("The start, %s, is inside a period, so the plan begins with the next, on %s.",
			date, h.Start(start)))
	}
	return start, h.checkCoverage(start, window, periods)
}
