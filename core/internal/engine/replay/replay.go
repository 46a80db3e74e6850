// Package replay takes one fund through history. A weight is chosen from what is known at a period's start,
// and only then is that period's return read, so no strategy can look ahead.
package replay

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// Walk is a plan together with the history to run it through.
type Walk struct {
	Ledger *ledger.Ledger
	// Equity and Defensive are the returns in each of the plan's periods, on equity and on the rest of the fund.
	Equity, Defensive []float64
	// ExpectedCash is the return on cash that strategies are told of at each period's start.
	ExpectedCash []float64
	// TradingCost is a share of the equity bought or sold.
	TradingCost float64
	// Review is called at the start of each period, with the variance that the current model forecasts. It returns
	// the strategy to follow from then on, or nil to keep the current one.
	Review func(period int, variance float64) (*Decision, error)
}

// Decision is a strategy to follow, and the model with which it tracks variance from Model.Start on, if it has one.
type Decision struct {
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

// Run gives a row for each period. It fails only if Review does.
func (w Walk) Run() ([]Row, error) {
	var (
		read                 func(strategy.Point) strategy.Reading
		model                *market.Model
		variance, equityHeld float64
	)
	plan, fund := w.Ledger, w.Ledger.Balance
	rows := make([]Row, plan.Periods())
	for k, step := range plan.Steps() {
		decision, err := w.Review(k, variance)
		if err != nil {
			return nil, err
		}
		if decision != nil {
			if read, model = strategy.Reader(decision.Strategy, plan), decision.Model; model != nil {
				variance = model.Start
			}
		}
		defensive := w.Defensive[k]
		row := Row{
			Opening:  fund,
			Variance: variance,
			Weight:   read(strategy.Point{Period: k, Fund: fund, Variance: variance, Salary: 1, CashReturn: w.ExpectedCash[k]}).Weight,
		}
		// The balance opens at its first weight. Payments arrive in cash, so investing them is a trade.
		if k > 0 && fund > 0 {
			row.Traded = math.Abs(row.Weight - equityHeld/fund)
		}
		equity, afterCost := max(w.Equity[k], -1), max(1-w.TradingCost*row.Traded, 0)
		invested, growth := fund*afterCost, max(defensive+row.Weight*(equity-defensive), -1)
		grown := invested * (1 + growth)
		fund = step.Next(invested, row.Weight, equity, defensive)
		row.Cost, row.Growth, row.Fee, row.Closing = row.Opening-invested, invested*growth, grown*(1-plan.AfterFee), fund
		// A withdrawal stops at an empty fund, and a loss beyond the fund comes out of the payment.
		row.Payment = fund - grown*plan.AfterFee
		if plan.Deaths[k] > 0 {
			row.Payment, row.Pooling = plan.Payment(k), row.Payment-plan.Payment(k)
		} else if math.Abs(row.Payment-plan.Payment(k)) <= 1e-9*fund {
			row.Payment = plan.Payment(k)
		}
		row.Return = afterCost*(1+growth)*plan.AfterFee - 1
		rows[k], equityHeld = row, invested*row.Weight*(1+equity)*step.Carry
		if model != nil {
			variance = model.Next(variance, equity-model.Mu)
		}
	}
	return rows, nil
}
