package simulate

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// worker steps blocks of paths on one core.
type worker struct {
	*Run
	paths                    *market.Paths
	states                   []strategyState
	steps                    []ledger.Step
	pay, premiums, scratch   []float64
	outcomes                 []Outcome
	typicalFinalFund         float64
	cappedEquity, cappedRate int
}

// strategyState holds one strategy's values for a block of paths.
type strategyState struct{ funds, weights, variances []float64 }

func newWorker(run *Run, typicalFunds []float64) *worker {
	column := func() []float64 { return make([]float64, BlockSize) }
	w := &worker{
		Run: run, paths: run.Market.Open(BlockSize), steps: run.Ledger.Steps(), outcomes: run.newOutcomes(typicalFunds),
		pay: column(), premiums: column(), scratch: column(), typicalFinalFund: typicalFunds[len(typicalFunds)-1],
	}
	for _, entry := range run.Strategies {
		s := strategyState{funds: column(), weights: column()}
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
		for p, s := range w.states {
			state := strategy.State{
				Period:     period,
				Fund:       s.funds[:size],
				Variance:   s.variances,
				Salary:     paths.Salary,
				CashReturn: paths.CashReturn,
			}
			w.Strategies[p].Strategy.Weights(state, s.weights[:size])
		}
		if w.Yearly && period%plan.PerYear == 0 {
			w.recordYear(period/plan.PerYear, size, totals)
		}
		paths.Draw(period)
		w.fillPayments(period)
		for _, s := range w.states {
			w.move(w.steps[period].Carry, s.funds[:size], s.weights)
		}
		paths.Advance()
	}
	for p, s := range w.states {
		w.recordFinal(p, s.funds[:size], &totals[p])
	}
	equity, rate := paths.Capped()
	w.cappedEquity += equity
	w.cappedRate += rate
}

func (w *worker) fillPayments(period int) {
	if w.Market.Salary.Volatility == 0 {
		market.Fill(w.pay, w.steps[period].Pay)
		return
	}
	for i, salary := range w.paths.Salary {
		var step ledger.Step
		step, w.premiums[i] = w.Ledger.Step(period, salary, w.premiums[i])
		w.pay[i] = step.Pay
	}
}

func (w *worker) move(carry float64, funds, weights []float64) {
	n, low, high := len(funds), w.Ledger.MinWeight, w.Ledger.MaxWeight
	weights, pay, returns, safe := weights[:n], w.pay[:n], w.paths.Returns[:n], w.paths.CashReturn[:n]
	for i := vector.Move(funds, weights, returns, safe, pay, carry, low, high); i < n; i++ {
		funds[i] = ledger.Step{Carry: carry, Pay: pay[i]}.Next(funds[i], ledger.Clip(weights[i], low, high), returns[i], safe[i])
	}
}

func (w *worker) recordYear(year, size int, totals []sums) {
	low, high := w.Ledger.MinWeight, w.Ledger.MaxWeight
	for p, s := range w.states {
		weights := s.weights[:size]
		for i := vector.Clip(weights, low, high); i < size; i++ {
			weights[i] = ledger.Clip(weights[i], low, high)
		}
		totals[p].funds[year] += w.outcomes[p].Funds[year].Add(s.funds[:size])
		totals[p].weights[year] += w.outcomes[p].Weights[year].Add(weights)
	}
}
