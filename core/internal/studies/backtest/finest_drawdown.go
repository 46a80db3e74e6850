package backtest

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
)

// finestDrawdown is the deepest fall when the fund is valued at every date of equity's file, given the returns between those dates
// in each period. Within a period the equity is left to drift, while the defensive holding and the fee accrue evenly.
func (b *backtester) finestDrawdown(start int, w *walk, finest [][]float64) float64 {
	var record performance.Record
	for k, row := range w.rows {
		whole := performance.Record{Returns: finest[k]}.Total()
		// A dividend yield is spread over a year's usual number of dates, so the returns are scaled to compound to the period's own.
		correction := (1 + b.history.Equity.Values[start+k]) / (1 + whole)
		afterCost, equity, previous := max(1-b.TradingCost*row.Traded, 0), 1.0, 1.0
		for i, value := range finest[k][:max(len(finest[k])-1, 0)] {
			elapsed := float64(i+1) / float64(len(finest[k]))
			equity *= 1 + value
			held := row.Weight*equity*math.Pow(correction, elapsed) + (1-row.Weight)*math.Pow(1+w.defensive[k], elapsed)
			level := afterCost * held * math.Pow(b.plan.Ledger.AfterFee, elapsed)
			if !(level > 0) {
				return 1
			}
			record.Returns, previous = append(record.Returns, level/previous-1), level
		}
		record.Returns = append(record.Returns, (1+row.Return)/previous-1)
	}
	if _, falls := record.Drawdowns(); len(falls) > 0 {
		return falls[0].Depth
	}
	return 0
}
