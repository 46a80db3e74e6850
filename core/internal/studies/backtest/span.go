package backtest

import (
	"context"
	"fmt"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// endsByDate reports whether the history decides a plan's length, in place of its years.
func endsByDate(request study.BacktestRequest) bool { return request.End != "" || request.AllData }

// withProvisionalYears gives such a plan a length, so that it can be checked before its history is read.
func withProvisionalYears(request study.BacktestRequest) (study.BacktestRequest, error) {
	switch {
	case request.End != "" && request.AllData:
		return request, invalid.Conflict("end", "cannot be given together with all_data; use one of them")
	case request.Plan.Years != 0 || request.Plan.RetirementAge != nil:
		return request, invalid.Conflict("plan.years", "comes from end or all_data; leave out years and retirement_age")
	}
	request.Plan.Years = 1
	for _, lump := range request.Plan.LumpSums {
		request.Plan.Years = min(max(request.Plan.Years, lump.Year), limits.MaxYears)
	}
	return request, nil
}

// fitPlanToHistory finds the plan's first period, and makes the plan as long as its end date or the history allows.
func (b *backtester) fitPlanToHistory(ctx context.Context) (start int, err error) {
	h, longest := b.history, limits.MaxYears*b.history.PerYear
	if start, err = h.firstPeriod(b.Start, b.window, 1); err != nil {
		return 0, err
	}
	end, err := b.endPeriod(start)
	if err != nil {
		return 0, err
	}
	if end-start > longest {
		h.Warnings = append(h.Warnings, fmt.Sprintf("A plan lasts %d years at most, so part of the history is left out.", limits.MaxYears))
		if b.Start == "" {
			start = end - longest
		}
		end = start + longest
	}
	b.periods, b.Plan.Years = end-start, (end-start+h.PerYear-1)/h.PerYear
	for i, lump := range b.Plan.LumpSums {
		if lump.Year*h.PerYear > b.periods {
			return 0, invalid.OutOfRange(fmt.Sprintf("plan.lump_sums[%d].year", i), "%d is after the plan's end, which is %d periods away",
				lump.Year, b.periods)
		}
	}
	if err := b.makePlan(ctx); err != nil {
		return 0, err
	}
	l := b.plan.Ledger
	l.Contributions, l.LumpSums, l.Deaths = l.Contributions[:b.periods], l.LumpSums[:b.periods], l.Deaths[:b.periods]
	return start, h.checkCoverage(start, b.window, b.periods)
}

// endPeriod is the period after the plan's last.
func (b *backtester) endPeriod(start int) (int, error) {
	h := b.history
	if b.AllData {
		end := h.Equity.Last + 1
		for _, series := range h.allSeries() {
			if missing, found := series.FirstMissing(start, end); found {
				end = missing
			}
		}
		for _, series := range h.allSeries() {
			if _, found := series.FirstMissing(end, end+1); found && end <= h.Equity.Last {
				last := fmt.Sprintf("period %d", end-start)
				if h.Dated {
					last = h.End(end - 1)
				}
				h.Warnings = append(h.Warnings, fmt.Sprintf(
					"%s: It stops or has a gap after %s, so the plan ends there, although equity's history goes on.",
					b.seriesName(series.Field), last))
			}
		}
		return end, nil
	}
	if !h.Dated {
		return 0, invalid.Field("end", "needs a series with dates; use all_data or the plan's years")
	}
	day, err := data.ParseDate("end", b.End, true)
	if err != nil {
		return 0, err
	}
	// A period's last trading day may be three days before its end.
	end := data.PeriodNumber(day.AddDate(0, 0, 4), h.PerYear)
	if end <= start {
		return 0, invalid.Conflict("end", "%s leaves no whole period after the start, %s; use a later date", b.End, h.Start(start))
	}
	if !day.Before(data.PeriodStart(end, h.PerYear)) {
		h.Warnings = append(h.Warnings, fmt.Sprintf("The end, %s, is inside a period, so the plan ends with the one before, on %s.",
			b.End, h.End(end-1)))
	}
	return end, nil
}
