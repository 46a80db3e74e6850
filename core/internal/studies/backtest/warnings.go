package backtest

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/glidepath-dc/glidepath/core/study"
)

// seriesName is what a warning calls the series of a field, such as "Equity (us-stocks)".
func (b *backtester) seriesName(field string) string {
	role, series := "Equity", &b.Series
	switch field {
	case "risk_free":
		role, series = "Cash", b.RiskFree.History
	case "bonds":
		role, series = "Bonds", b.Bonds
	case "prices":
		role, series = "Prices", b.Prices
	}
	if source := cmp.Or(series.Dataset, series.File); source != "" {
		return fmt.Sprintf("%s (%.60s)", role, filepath.Base(source))
	}
	return role
}

// addSeriesWarnings adds each series' warnings about the periods from one up to but not including another, and equity's about
// the window before them too.
func (b *backtester) addSeriesWarnings(result *study.BacktestResult, from, to int) {
	h := b.history
	for _, series := range h.allSeries() {
		if series == nil {
			continue
		}
		first, prefix := from, b.seriesName(series.Field)+": "
		if series == h.Equity {
			first -= b.window
		}
		warnings, remedy := h.Doubts(series.Field, first, to)
		for _, warning := range warnings {
			result.Warnings = append(result.Warnings, prefix+warning)
		}
		if remedy != nil {
			remedy.Warning = prefix + remedy.Warning
			result.Remedies = append(result.Remedies, *remedy)
		}
	}
}
