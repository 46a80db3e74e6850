package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// history holds the returns on the assets and on cash in each period of the span.
type history struct {
	*data.Aligned
	cash []float64
}

func (h *history) periods() int { return len(h.Returns[0]) }

// start is a period's first day, or empty without dates.
func (h *history) start(period int) string { return dateAt(h.Starts, period) }

// end is a period's last day, or empty without dates.
func (h *history) end(period int) string { return dateAt(h.Ends, period) }

func dateAt(dates []time.Time, period int) string {
	if dates == nil {
		return ""
	}
	return dates[period].Format(time.DateOnly)
}

// describe names a period for a message.
func (h *history) describe(period int) string {
	return cmp.Or(h.start(period), fmt.Sprintf("period %d", period+1))
}

// coverage says in words what the span covers.
func (h *history) coverage() string {
	text := fmt.Sprintf("%d %s periods", h.periods(), h.Frequency)
	if h.Starts != nil {
		text += fmt.Sprintf(", from %s to %s", h.start(0), h.end(h.periods()-1))
	}
	return text
}

func (p *portfolio) loadHistory(ctx context.Context, reader *data.Reader) error {
	var histories []data.NamedSeries
	for _, a := range p.assets {
		loaded, err := a.load(ctx, reader)
		if err != nil {
			return err
		}
		histories = append(histories, loaded)
	}
	cash, err := loadCash(ctx, reader, p.RiskFree.History)
	if err != nil {
		return err
	}
	cashHasReturns := cash != nil && cash.Kind != "rate"
	if cashHasReturns {
		histories = append(histories, data.NamedSeries{Name: "Cash", Field: "risk_free", Observations: cash})
	}
	aligned, err := data.Align(histories, p.Frequency)
	if err != nil {
		return err
	}
	h := &history{Aligned: aligned}
	p.history, p.warnings = h, aligned.Warnings
	switch {
	case cashHasReturns:
		h.Returns, h.cash = h.Returns[:len(p.assets)], h.Returns[len(p.assets)]
		if volatility := stat.StdDev(h.cash, nil) * math.Sqrt(float64(h.PerYear)); volatility > data.MaxCashVolatility {
			return invalid.Field(
				"risk_free",
				"moves by %.0f%% a year, as cash does not; check the series, its kind and its unit",
				100*volatility,
			)
		}
	case cash != nil:
		if err := p.earnRates(cash); err != nil {
			return err
		}
	default:
		h.cash = slices.Repeat([]float64{ledger.PerPeriod(p.RiskFree.Constant, h.PerYear)}, h.periods())
	}
	if h.periods() < 2 {
		return invalid.Field(
			p.assets[0].seriesField,
			"the histories share only %s, and a covariance needs 2; use longer ones",
			h.coverage(),
		)
	}
	return nil
}

func (a asset) load(ctx context.Context, reader *data.Reader) (loaded data.NamedSeries, err error) {
	loaded = data.NamedSeries{Name: a.Name, Field: a.seriesField, RateAs: a.RateAs}
	if a.Series.Log {
		return loaded, invalid.Field(a.seriesField+".log", "is for fits only: a fund compounds simple returns; leave it out")
	}
	if loaded.Observations, err = reader.Series(ctx, *a.Series); err != nil {
		if a.seriesField == "table" {
			err = invalid.RenameField("column", "columns", err)
		}
		if refusal, refused := errors.AsType[*invalid.Error](err); refused && !strings.Contains(refusal.Message, a.Name) {
			refusal.Message += fmt.Sprintf(" (reading %.60q)", a.Name)
		}
		return loaded, invalid.Under(a.seriesField, err)
	}
	switch isRate := loaded.Kind == "rate"; {
	case isRate && a.RateAs == "":
		return loaded, invalid.Field(a.seriesField+".kind",
			`is "rate" for %.60q; use prices or returns, or set that asset's rate_as to "bonds" or "cash"`, a.Name)
	case !isRate && a.RateAs != "":
		return loaded, invalid.Conflict(a.field+".rate_as", `applies only to a series of kind "rate"; leave it out`)
	}
	return loaded, ctx.Err()
}

// loadCash takes a series to be of rates unless it says otherwise. It returns nil if there is none.
func loadCash(ctx context.Context, reader *data.Reader, series *study.Series) (*data.Observations, error) {
	if series == nil {
		return nil, nil
	}
	s := *series
	if s.Dataset == "" {
		s.Kind = cmp.Or(s.Kind, "rate")
	}
	cash, err := reader.Series(ctx, s)
	switch {
	case err != nil:
	case cash.Kind == "price":
		err = invalid.Field("kind", `is "price"; use a series of kind "rate" or "return"`)
	case s.Log:
		err = invalid.Field("log", "is for fits only; leave it out")
	}
	return cash, invalid.Under("risk_free", err)
}

// earnRates gives each period the last rate known before it, so that monthly rates can serve daily assets. It cuts the span to the
// periods that have such a rate. Without dates, each period has the rate in its own place.
func (p *portfolio) earnRates(rates *data.Observations) error {
	h := p.history
	if (rates.Dates == nil) != (h.Starts == nil) || rates.Dates == nil && len(rates.Values) != h.periods() {
		return invalid.Conflict("risk_free", "cannot be lined up with the assets; give both dates, or give a rate for each period")
	}
	// A rate serves until the next is due, with two weeks to spare for holidays.
	validDays, first := 366/cmp.Or(rates.PerYear, 4)+14, 0
	for period := range h.periods() {
		latest := period
		if rates.Dates != nil {
			next, _ := slices.BinarySearchFunc(rates.Dates, h.Starts[period], time.Time.Compare)
			if latest = next - 1; latest < 0 {
				first = period + 1
				continue
			}
			if rates.Dates[latest].AddDate(0, 0, validDays).Before(h.Starts[period]) {
				if next < len(rates.Dates) {
					return invalid.Field("risk_free", "has a gap at %s; fill it, or use a constant rate", h.start(period))
				}
				break
			}
		}
		if err := invalid.YearlyRate("risk_free", rates.Values[latest]); err != nil {
			return err
		}
		h.cash = append(h.cash, ledger.PerPeriod(rates.Values[latest], h.PerYear))
	}
	if len(h.cash) == 0 {
		from, to := rates.DateSpan()
		return invalid.Field("risk_free", "runs from %s to %s, but the assets have %s; use other rates or a constant rate",
			from, to, h.coverage())
	}
	if end := first + len(h.cash); len(h.cash) < h.periods() {
		h.Starts, h.Ends = h.Starts[first:end], h.Ends[first:end]
		for i := range h.Returns {
			h.Returns[i] = h.Returns[i][first:end]
		}
		p.warn("The cash rates cut the span to %s. Longer rates, or a constant rate, would keep the rest.", h.coverage())
	}
	if warning, _ := rates.FactorWarning("risk_free"); warning != "" {
		p.warn("Cash: %s", warning)
	}
	return nil
}
