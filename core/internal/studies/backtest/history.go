package backtest

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// periodSeries is a series indexed by period number (see data.PeriodNumber). A series without dates counts from 0.
type periodSeries struct {
	field       string
	values      map[int]float64
	first, last int
	// coverage says in words what the series covers.
	coverage string
}

// history holds the series of a backtest, lined up by period.
type history struct {
	perYear int
	dated   bool
	// equity has each period's return, rates the yearly rate known at its start, and inflation its rise in
	// prices. The last two may be nil.
	equity, rates, inflation *periodSeries
	constantRate             float64
	dividends                *bool
	warnings                 []string
}

func loadHistory(ctx context.Context, r study.BacktestRequest, perYear int, env study.Env) (*history, error) {
	returns, err := data.LoadReturns(ctx, r.Series, perYear, env)
	if err != nil {
		return nil, invalid.Under("series", err)
	}
	h := &history{perYear: perYear, dated: returns.Dates != nil, constantRate: r.RiskFree.Constant, dividends: returns.Dividends}
	if h.equity, err = h.newPeriodSeries("series", returns, 0); err != nil {
		return nil, err
	}
	if returns.MayLackDividends() {
		h.warnings = append(h.warnings, data.NoDividendsWarning)
	}
	if r.RiskFree.History != nil {
		if err := h.loadRates(ctx, *r.RiskFree.History, env); err != nil {
			return nil, err
		}
	}
	if r.Prices == nil {
		return h, nil
	}
	prices := *r.Prices
	if prices.Dataset == "" {
		prices.Kind = cmp.Or(prices.Kind, "price")
	}
	rises, err := data.LoadReturns(ctx, prices, perYear, env)
	if err != nil {
		return nil, invalid.Under("prices", err)
	}
	for _, rise := range rises.Values {
		if rise < -0.9 {
			return nil, invalid.Field("prices", "falls by %.0f%% in one period; use a consumer price index", -100*rise)
		}
	}
	h.inflation, err = h.newPeriodSeries("prices", rises, 0)
	return h, err
}

func (h *history) loadRates(ctx context.Context, s study.Series, env study.Env) (err error) {
	if s.Values == nil {
		s.Frequency = data.PlanFrequency(h.perYear)
	}
	rates, err := data.LoadRates(ctx, s, env)
	if err != nil {
		return invalid.Under("risk_free", err)
	}
	for _, rate := range rates.Values {
		if err := invalid.YearlyRate("risk_free", rate); err != nil {
			return err
		}
	}
	if rates.Dates != nil && h.perYear == 2 {
		rates.KeepHalfYearEnds()
	}
	// A period's last rate is the first that the next period knows: a monthly average is not known on the 1st.
	h.rates, err = h.newPeriodSeries("risk_free", rates, 1)
	return err
}

func (h *history) newPeriodSeries(field string, observed *data.Observations, delay int) (*periodSeries, error) {
	switch {
	case len(observed.Values) == 0:
		return nil, invalid.Field(field, "covers no whole period of the plan; use a longer history")
	case (observed.Dates != nil) != h.dated:
		return nil, invalid.Field(field,
			"cannot be lined up with series, since only one of them has dates; give both dates, or both as values")
	}
	t := &periodSeries{
		field:    field,
		values:   make(map[int]float64, len(observed.Values)),
		coverage: fmt.Sprintf("%d observations", len(observed.Values)),
	}
	for i, value := range observed.Values {
		if t.last = i; h.dated {
			t.last = data.PeriodNumber(observed.Dates[i], h.perYear) + delay
		}
		if t.values[t.last] = value; i == 0 {
			t.first = t.last
		}
	}
	if h.dated {
		t.coverage = fmt.Sprintf(
			"%d %s observations, for %s to %s", len(observed.Values), observed.Frequency, h.start(t.first), h.end(t.last),
		)
	}
	h.warnings = append(h.warnings, observed.Warnings...)
	return t, nil
}

// start and end are a period's first and last days, or empty without dates.
func (h *history) start(period int) string { return h.day(period, 0) }

func (h *history) end(period int) string { return h.day(period+1, -1) }

func (h *history) day(period, offset int) string {
	if !h.dated {
		return ""
	}
	return data.PeriodStart(period, h.perYear).AddDate(0, 0, offset).Format(time.DateOnly)
}

// describeSpan says in words which periods are wanted.
func (h *history) describeSpan(from, to int) string {
	if !h.dated {
		return fmt.Sprintf("%d observations", to-from)
	}
	return fmt.Sprintf("%d observations, for %s to %s", to-from, h.start(from), h.end(to-1))
}

// firstMissing finds the first period of a range that the series lacks. A nil series lacks none.
func (t *periodSeries) firstMissing(from, to int) (period int, found bool) {
	for period := from; t != nil && period < to; period++ {
		if _, has := t.values[period]; !has {
			return period, true
		}
	}
	return 0, false
}

func (t *periodSeries) between(from, to int) []float64 {
	values := make([]float64, to-from)
	for i := range values {
		values[i] = t.values[from+i]
	}
	return values
}

func (h *history) cash(period int) float64 {
	if h.rates == nil {
		return ledger.PerPeriod(h.constantRate, h.perYear)
	}
	return ledger.PerPeriod(h.rates.values[period], h.perYear)
}

// checkCoverage refuses a start for which some series lacks the plan's periods, or equity the window before them.
func (h *history) checkCoverage(start, window, periods int) error {
	gap := func(t *periodSeries, period int) string {
		if period > t.first && period < t.last {
			return fmt.Sprintf(", with a gap at %s", h.start(period))
		}
		return ""
	}
	for _, t := range []*periodSeries{h.equity, h.rates, h.inflation} {
		if period, found := t.firstMissing(start, start+periods); found {
			return invalid.Field(t.field, "has %s%s, but the plan needs %s; use a longer history, another start or fewer years",
				t.coverage, gap(t, period), h.describeSpan(start, start+periods))
		}
	}
	if period, found := h.equity.firstMissing(start-window, start); found {
		return invalid.Field("window_years", "%s needs %s, before the start, but series has %s%s; use a shorter window or a later start",
			invalid.Number(float64(window)/float64(h.perYear)), h.describeSpan(start-window, start),
			h.equity.coverage, gap(h.equity, period))
	}
	return nil
}

// starts lists every period in which a plan could begin.
func (h *history) starts(window, periods int) (starts []int) {
	equityRun, allRun := 0, 0
	for period := h.equity.first; period <= h.equity.last; period++ {
		equityRun++
		allRun++
		for _, t := range []*periodSeries{h.equity, h.rates, h.inflation} {
			if _, lacks := t.firstMissing(period, period+1); lacks {
				if allRun = 0; t == h.equity {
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
				window, periods, window+periods, h.equity.coverage)
		}
		start := h.equity.first + window
		for _, t := range []*periodSeries{h.rates, h.inflation} {
			if t != nil && t.first <= h.equity.last {
				start = max(start, t.first)
			}
		}
		return 0, h.checkCoverage(start, window, periods)
	}
	if !h.dated {
		return 0, invalid.Field("start", "needs a series with dates; leave it out")
	}
	day, err := data.ParseDate("start", date, false)
	if err != nil {
		return 0, err
	}
	// A period's first trading day may be as late as its fourth.
	start := data.PeriodNumber(day.AddDate(0, 0, -4), h.perYear) + 1
	if gap := data.PeriodStart(start, h.perYear).Sub(day); gap > 4*24*time.Hour {
		h.warnings = append(h.warnings, fmt.Sprintf("The start, %s, is inside a period, so the plan begins with the next, on %s.",
			date, h.start(start)))
	}
	return start, h.checkCoverage(start, window, periods)
}
