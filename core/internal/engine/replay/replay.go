// Package replay walks one fund through history. A weight is chosen from what is known at a period's start,
// and only then is that period's return read, so no strategy can look ahead.
package replay

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// Walk is a plan and the history that it meets.
type Walk struct {
	Ledger *ledger.Ledger
	// Equity and Cash are the returns in each of the plan's periods.
	Equity, Cash []float64
	// TradingCost is a share of the equity bought or sold.
	TradingCost float64
	// Review is asked at each period's start for a new Regime, and returns nil to keep the last. It gets the
	// variance that the last regime's model now forecasts.
	Review func(period int, variance float64) (*Regime, error)
}

// Regime is a strategy, and the model by which it tracks variance from Model.Start on, if it has one.
type Regime struct {
	Strategy strategy.Strategy
	Model    *market.Model
}

// Row is one period of the fund. Closing is Opening − Cost + Growth − Fee + Pooling + Payment.
type Row struct {
	Opening, Weight, Variance float64
	// Traded is the equity bought or sold, as a share of Opening.
	Traded                              float64
	Cost, Growth, Fee, Pooling, Payment float64
	Closing                             float64
	// Return is net of costs and fees, and free of payments and pooling.
	Return float64
}

// Run fails only if Review does.
func (w Walk) Run() ([]Row, error) {
	var (
		read           func(strategy.Point) strategy.Reading
		model          *market.Model
		variance, held float64
	)
	plan, fund := w.Ledger, w.Ledger.Balance
	rows := make([]Row, plan.Periods())
	for k, step := range plan.Steps() {
		regime, err := w.Review(k, variance)
		if err != nil {
			return nil, err
		}
		if regime != nil {
			if read, model = strategy.Reader(regime.Strategy, plan), regime.Model; model != nil {
				variance = model.Start
			}
		}
		cash := w.Cash[k]
		row := Row{Opening: fund, Variance: variance, Weight: read(strategy.Point{Period: k, Fund: fund, Variance: variance, Salary: 1, CashReturn: cash}).Weight}
		// The balance opens at its first weight. Payments arrive in cash, so investing them is a trade.
		if k > 0 && fund > 0 {
			row.Traded = math.Abs(row.Weight - held/fund)
		}
		equity, afterCost := max(w.Equity[k], -1), max(1-w.TradingCost*row.Traded, 0)
		invested, growth := fund*afterCost, max(cash+row.Weight*(equity-cash), -1)
		grown := invested * (1 + growth)
		fund = step.Next(invested, row.Weight, equity, cash)
		row.Cost, row.Growth, row.Fee, row.Closing = row.Opening-invested, invested*growth, grown*(1-plan.Kept), fund
		// A withdrawal stops at an empty fund, and a loss beyond the fund comes out of the payment.
		row.Payment = fund - grown*plan.Kept
		if plan.Deaths[k] > 0 {
			row.Payment, row.Pooling = plan.Payment(k), row.Payment-plan.Payment(k)
		} else if math.Abs(row.Payment-plan.Payment(k)) <= 1e-9*fund {
			row.Payment = plan.Payment(k)
		}
		row.Return = afterCost*(1+growth)*plan.Kept - 1
		rows[k], held = row, invested*row.Weight*(1+equity)*step.Carry
		if model != nil {
			variance = model.Next(variance, equity-model.Mu)
		}
	}
	return rows, nil
}
