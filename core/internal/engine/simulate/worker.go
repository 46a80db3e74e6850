package simulate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// worker steps blocks of paths on one core.
type worker struct {
	*Run
	paths  *market.Paths
	states []strategyState
	steps  []ledger.Step
	// These have an entry for each path of a block.
	pay, premiums, goals, reported []float64
	prices                         []economy.Prices
	scratch                        [3][]float64

	outcomes                 []Outcome
	typicalFinalFund         float64
	cappedEquity, cappedRate int
}

// strategyState holds one strategy's values for a block of paths.
type strategyState struct{ funds, weights, variances, defensiveReturns []float64 }

func newWorker(run *Run, typicalFunds []float64) *worker {
	column := func() []float64 { return make([]float64, BlockSize) }
	w := &worker{
		Run: run, paths: run.Market.Open(BlockSize), steps: run.Ledger.Steps(),
		pay: column(), premiums: column(), goals: column(), reported: column(), prices: make([]economy.Prices, BlockSize),
		scratch:  [3][]float64{column(), column(), column()},
		outcomes: run.newOutcomes(typicalFunds), typicalFinalFund: typicalFunds[len(typicalFunds)-1],
	}
	market.Fill(w.goals, run.Goal)
	for _, entry := range run.Strategies {
		s := strategyState{funds: column(), weights: column(), defensiveReturns: w.paths.Defensive(entry.Holding)}
		if entry.Model != nil {
			s.variances = w.paths.Variances(*entry.Model)
		}
		w.states = append(w.states, s)
	}
	return w
}

func (w *worker) runBlock(block, size int, totals []sums) {
	plan, paths := w.Ledger, w.paths
	paths.Reset(w.Seed, block)
	market.Fill(w.premiums, plan.PremiumsPaid)
	for _, s := range w.states {
		market.Fill(s.funds, plan.Balance)
	}
	for period := range plan.Periods() {
		// Every weight is chosen before the period's returns are drawn, so no strategy can see them.
		known := strategy.State{
			Period:     period,
			Salary:     paths.Salary,
			CashReturn: paths.CashReturn,
			Economy:    paths.Economy,
			Scratch:    w.scratch,
		}
		for p, s := range w.states {
			known.Fund, known.Variance = s.funds[:size], s.variances
			w.Strategies[p].Strategy.Weights(known, s.weights[:size])
		}
		if w.Yearly && period%plan.PerYear == 0 {
			w.recordYear(period/plan.PerYear, size, totals)
		}
		paths.Draw(period)
		w.fillPayments(period)
		for _, s := range w.states {
			w.move(w.steps[period].Carry, s.funds[:size], s.weights, s.defensiveReturns)
		}
		paths.Advance(period)
	}
	w.priceGoal(size)
	for p, s := range w.states {
		w.recordFinal(p, block*BlockSize, s.funds[:size], &totals[p])
	}
	equity, rate := paths.Capped()
	w.cappedEquity += equity
	w.cappedRate += rate
}

func (w *worker) fillPayments(period int) {
	var step ledger.Step
	switch paths := w.paths; {
	case w.Market.Economy != nil && !w.Ledger.RefundPremiums && w.Ledger.LumpSums[period] == 0:
		// The payment is then in proportion to the salary and the period's deflator.
		step, _ = w.Ledger.Step(period, 1, 0)
		floats.DivTo(w.pay, paths.Salary, paths.LevelGrowth)
		floats.Scale(step.Pay, w.pay)
	case w.Market.Economy != nil:
		for i, salary := range paths.Salary {
			step, w.premiums[i] = w.Ledger.DeflatedStep(period, salary, paths.LevelGrowth[i], paths.Economy.PriceLevel[i], w.premiums[i])
			w.pay[i] = step.Pay
		}
	case w.Market.Salary.Volatility > 0:
		for i, salary := range paths.Salary {
			step, w.premiums[i] = w.Ledger.Step(period, salary, w.premiums[i])
			w.pay[i] = step.Pay
		}
	case w.pay[0] != w.steps[period].Pay:
		market.Fill(w.pay, w.steps[period].Pay)
	}
}

func (w *worker) move(carry float64, funds, weights, defensive []float64) {
	n, low, high := len(funds), w.Ledger.MinWeight, w.Ledger.MaxWeight
	weights, pay, returns, defensive := weights[:n], w.pay[:n], w.paths.Returns[:n], defensive[:n]
	for i := vector.Move(funds, weights, returns, defensive, pay, carry, low, high); i < n; i++ {
		funds[i] = ledger.Step{Carry: carry, Pay: pay[i]}.Next(funds[i], ledger.Clip(weights[i], low, high), returns[i], defensive[i])
	}
}

func (w *worker) recordYear(year, size int, totals []sums) {
	low, high := w.Ledger.MinWeight, w.Ledger.MaxWeight
	for p, s := range w.states {
		weights := s.weights[:size]
		for i := vector.Clip(weights, low, high); i < size; i++ {
			weights[i] = ledger.Clip(weights[i], low, high)
		}
		totals[p].funds[year] += w.outcomes[p].Funds[year].Add(w.inReportedMoney(s.funds[:size]))
		totals[p].weights[year] += w.outcomes[p].Weights[year].Add(weights)
	}
}
