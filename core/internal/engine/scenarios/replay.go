package scenarios

import (
	"cmp"
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// goalTolerance lets a fund that sits exactly on its goal reach it, in spite of single precision.
const goalTolerance = 1 - 1e-5

// replay runs the rules of one plan through a scenario set.
type replay struct {
	simulate.Run
	rules []rule
	// prices is nil without an economy.
	prices *prices

	// funds has a column for each rule.
	funds                               []column
	zeros, ones, ladder, perGoal, shift column
	goals, annuityFactors, bridges      column
	values                              [simulate.BlockSize]float64

	outcomes []simulate.Outcome
	reached  []int
}

func newReplay(run simulate.Run, rules []rule) *replay {
	r := &replay{Run: run, rules: rules, funds: make([]column, len(rules)), outcomes: run.NewOutcomes(), reached: make([]int, len(rules))}
	steps := run.Ledger.Steps()
	if model := run.Market.Economy; model != nil {
		var funding *economy.Funding
		for _, rule := range rules {
			funding = cmp.Or(funding, rule.funding)
		}
		r.prices, steps = newPrices(model, holdsLadder(run), funding), model.Steps(run.Ledger)
	}
	for _, rule := range rules {
		for k, step := range steps {
			rule.steps[k].Pay = float32(step.Pay)
		}
	}
	fill(&r.ones, 1)
	fill(&r.goals, run.Goal)
	return r
}

func (r *replay) through(ctx context.Context, blocks []block) (*simulate.Result, error) {
	for number, recorded := range blocks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		recorded = recorded[:r.Ledger.Periods()]
		r.runBlock(recorded)
		r.countOutcomes(&recorded[len(recorded)-1], min(simulate.BlockSize, r.Paths-number*simulate.BlockSize))
	}
	for i := range r.outcomes {
		if r.outcomes[i].Final().Runaway() {
			return nil, simulate.ErrRunaway
		}
		if r.Goal > 0 {
			r.outcomes[i].GoalChance.Value = float64(r.reached[i]) / float64(r.Paths)
		}
	}
	return &simulate.Result{Outcomes: r.outcomes}, nil
}

func (r *replay) runBlock(recorded block) {
	for i := range r.funds {
		fill(&r.funds[i], r.Ledger.Balance)
	}
	rateGap, inflationGap := &r.zeros, &r.zeros
	for k := range recorded {
		now := &recorded[k]
		market := vector.Market{
			Precision: cmp.Or(now.precision, &r.ones)[:], Equity: now.equity[:], Defensive: cmp.Or(now.defensive, &r.ladder)[:],
			Payment: now.payment[:],
		}
		if p := r.prices; p != nil {
			if p.ladder != nil {
				p.ladder[k].At(rateGap[:], now.rateGap[:], r.ladder[:])
			}
			if p.perGoal != nil {
				p.perGoal[k].At(rateGap[:], inflationGap[:], r.perGoal[:])
				p.shift[k].At(rateGap[:], inflationGap[:], r.shift[:])
				market.PerGoal, market.Shift = r.perGoal[:], r.shift[:]
			}
			rateGap, inflationGap = now.rateGap, now.inflationGap
		}
		for i, rule := range r.rules {
			rule.steps[k].Move(&market, r.funds[i][:])
		}
	}
}

func (r *replay) countOutcomes(last *period, size int) {
	values, priceLevels := r.values[:size], cmp.Or(last.priceLevel, &r.ones)
	if p := r.prices; p != nil {
		goal := p.goal
		goal.Scale = float32(r.Goal)
		goal.At(last.rateGap[:], last.inflationGap[:], r.goals[:])
		p.annuity.At(last.rateGap[:], last.inflationGap[:], r.annuityFactors[:])
		p.bridge.At(last.rateGap[:], last.inflationGap[:], r.bridges[:])
	}
	for i := range r.outcomes {
		funds, reached := r.funds[i][:size], 0
		for path, fund := range funds {
			if values[path] = float64(fund * priceLevels[path]); fund >= r.goals[path]*goalTolerance {
				reached++
			}
		}
		r.reached[i] += reached
		r.outcomes[i].Final().Add(values)
		if r.PricesAnnuity() {
			for path, fund := range funds {
				values[path] = float64(max(fund-r.bridges[path], 0) / r.annuityFactors[path] * priceLevels[path])
			}
			r.outcomes[i].Incomes.Add(values)
		}
	}
}

func fill(c *column, value float64) {
	for i := range c {
		c[i] = float32(value)
	}
}
