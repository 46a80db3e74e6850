package markets

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// History is a study.History that has been loaded, lined up and cut to its span.
type History struct {
	market.History
	Warnings []string

	calendar *data.Calendar
	// first is the number of the span's first period.
	first int
	wraps bool
}

// NewHistory loads a history. The equity model and the economy are what it is centred on, if it asks for that. The fields
// of its refusals are relative to it.
func NewHistory(ctx context.Context, request study.History, equity *Equity, model economy.Model, env study.Env) (*History, error) {
	err := invalid.Optional(
		request.BlockYears, func(years float64) error { return invalid.Positive("block_years", years, limits.MaxYears) },
	)
	if err != nil {
		return nil, err
	}
	calendar, err := data.NewCalendar(ctx, "equity", request.Equity, equity.PerYear, env)
	if err != nil {
		return nil, err
	}
	inflation, err := calendar.LoadInflation(ctx, "prices", request.Prices)
	if err != nil {
		return nil, err
	}
	cash, bonds := &data.Defensive{}, &data.Defensive{}
	if request.Cash != nil {
		if cash, err = calendar.LoadCash(ctx, "cash", *request.Cash); err != nil {
			return nil, err
		}
	}
	if request.Bonds != nil {
		if bonds, err = calendar.LoadBonds(ctx, "bonds", *request.Bonds); err != nil {
			return nil, err
		}
	}
	from, to, err := commonSpan(request, calendar, calendar.Equity, inflation, cash.Returns, bonds.Returns)
	if err != nil {
		return nil, err
	}
	h := &History{Warnings: calendar.Warnings, calendar: calendar, first: from, wraps: request.Wrap}
	h.Equity, h.Inflation = calendar.Equity.Between(from, to), inflation.Between(from, to)
	h.Cash, h.Bonds = cash.Returns.Between(from, to), bonds.Returns.Between(from, to)
	if request.BlockYears != nil {
		h.MeanBlock = *request.BlockYears * float64(equity.PerYear)
	}
	longRun := economy.NewForecast(model.AtLongRun(), equity.PerYear, 1)
	for i := range h.Cash {
		expected, known := cash.Expected(from + i)
		if !known {
			expected = longRun.Growth(economy.Cash, 0) - 1
		}
		h.KnownCash = append(h.KnownCash, expected)
	}
	if request.Centre {
		return h, h.centre(equity.Model, longRun)
	}
	return h, nil
}

// commonSpan finds the periods that every series covers, within the request's dates. It leaves out the period to.
func commonSpan(request study.History, calendar *data.Calendar, all ...*data.PeriodSeries) (from, to int, err error) {
	from, to = math.MinInt, math.MaxInt
	all = slices.DeleteFunc(all, func(s *data.PeriodSeries) bool { return s == nil })
	var coverage []string
	for _, s := range all {
		from, to, coverage = max(from, s.First), min(to, s.Last+1), append(coverage, s.Field+" has "+s.Coverage)
	}
	firstDay, fromErr := data.ParseDate("from", request.From, false)
	lastDay, toErr := data.ParseDate("to", request.To, true)
	if err := invalid.First(fromErr, toErr); err != nil {
		return 0, 0, err
	}
	if request.From+request.To != "" && !calendar.Dated {
		return 0, 0, invalid.Conflict("from", "and to need series with dates; leave them out")
	}
	if request.From != "" {
		from = max(from, calendar.FirstPeriodFrom(firstDay))
	}
	if request.To != "" {
		// A period's last trading day may be up to three days before its end.
		to = min(to, data.PeriodNumber(lastDay.AddDate(0, 0, 4), calendar.PerYear))
	}
	if from >= to {
		return 0, 0, invalid.Field("", "has no whole period within its dates that every series covers: %s", strings.Join(coverage, "; "))
	}
	for _, s := range all {
		if period, found := s.FirstMissing(from, to); found {
			return 0, 0, invalid.Field(s.Field, "has a gap at %s; fill it, or set from and to so as to leave it out",
				calendar.Start(period))
		}
	}
	return from, to, nil
}

// centre shifts inflation, and each real log return, to the model's mean.
func (h *History) centre(equity market.Model, longRun *economy.Forecast) error {
	if slices.Contains(h.Equity, -1) || slices.Contains(h.Bonds, -1) || slices.Contains(h.Cash, -1) {
		return invalid.Conflict("centre", "cannot be used with a history in which an asset loses everything; leave it out")
	}
	// A real mean is the nominal mean less inflation's, so it is enough to move each nominal mean.
	shiftLogMean(h.Inflation, math.Log(longRun.TrendGrowth()))
	shiftLogMean(h.Equity, meanLogReturn(equity))
	shiftLogMean(h.Bonds, math.Log(longRun.Growth(economy.Bonds, 0)))
	scaleGrowth(h.KnownCash, shiftLogMean(h.Cash, math.Log(longRun.Growth(economy.Cash, 0))))
	return nil
}

// shiftLogMean returns the factor by which it multiplied each gross return.
func shiftLogMean(returns []float64, wanted float64) (factor float64) {
	mean := 0.0
	for _, value := range returns {
		mean += math.Log1p(value) / float64(len(returns))
	}
	factor = math.Exp(wanted - mean)
	scaleGrowth(returns, factor)
	return factor
}

func scaleGrowth(returns []float64, factor float64) {
	for i, value := range returns {
		returns[i] = (1+value)*factor - 1
	}
}

// meanLogReturn is E[ln(1 + Y)] for a normal return at the model's long-run variance, to the fourth order.
func meanLogReturn(model market.Model) float64 {
	relativeVariance := model.LongRun() / ((1 + model.Mu) * (1 + model.Mu))
	return math.Log1p(model.Mu) - relativeVariance/2 - 0.75*relativeVariance*relativeVariance
}

// Lacks reports whether there is a history, and a holding's series was left out of it.
func (h *History) Lacks(holding economy.Holding) bool {
	return h != nil && (holding == economy.Cash && h.Cash == nil || holding == economy.Bonds && h.Bonds == nil)
}

// CheckHolding refuses a holding whose series was left out.
func (h *History) CheckHolding(holding economy.Holding) error {
	if h.Lacks(holding) {
		return invalid.Missing(string(holding), "is missing, but a strategy holds %s; give their returns or rates", holding)
	}
	return nil
}

// HasStarts reports whether there is one path for each start, as opposed to resampled paths.
func (h *History) HasStarts() bool { return h != nil && h.MeanBlock == 0 }

// Starts is the number of starts for a plan of the given length.
func (h *History) Starts(periods int) (int, error) {
	if h.wraps {
		return len(h.Equity), nil
	}
	if periods > len(h.Equity) {
		perYear := float64(h.calendar.PerYear)
		return 0, invalid.Field("", "covers %s years, but the plan needs %s; use a longer history, or set wrap or block_years",
			invalid.Number(float64(len(h.Equity))/perYear), invalid.Number(float64(periods)/perYear))
	}
	return len(h.Equity) - periods + 1, nil
}

// StartDate is the first day of a start, or empty without dates.
func (h *History) StartDate(start int) string { return h.calendar.Start(h.first + start) }

// Report describes the history for a result that has the given number of paths.
func (h *History) Report(paths int) *study.HistoryUsed {
	used := &study.HistoryUsed{From: h.StartDate(0), To: h.calendar.End(h.first + len(h.Equity) - 1)}
	if h.HasStarts() {
		used.Starts = &paths
	}
	return used
}

// LinkedNote is the note for a strategy that holds index-linked bonds on history.
const LinkedNote = "History has no long record of index-linked bonds, so here they earn history's inflation and the model's " +
	"expected real return."
