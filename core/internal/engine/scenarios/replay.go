package scenarios

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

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
	// running has the indexes of the rules that the run's Screen has not dropped.
	running []int
	// prices is nil without an economy.
	prices *prices

	// funds has a column for each rule.
	funds                                    []column
	zeros, ones, ladder, perGoal, shift      column
	balances, goals, annuityFactors, bridges column
	values                                   [simulate.BlockSize]float64

	outcomes []simulate.Outcome
	reached  []int
}

func newReplay(run simulate.Run, rules []rule) *replay {
	r := &replay{Run: run, rules: rules, funds: make([]column, len(rules)), outcomes: run.NewOutcomes(), reached: make([]int, len(rules))}
	if model := run.Market.Economy; model != nil {
		var funding *economy.Funding
		for _, rule := range rules {
			funding = cmp.Or(funding, rule.funding)
		}
		r.prices = newPrices(model, holdsLadder(run), funding)
	}
	for i := range rules {
		r.running = append(r.running, i)
	}
	fill(&r.ones, 1)
	fill(&r.balances, run.Ledger.Balance)
	fill(&r.goals, run.Goal)
	return r
}

func (r *replay) through(ctx context.Context, blocks []block, reach func(block int)) (*simulate.Result, error) {
	for number := 0; number < len(blocks) && len(r.running) > 0; number++ {
		reach(number)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		recorded, done := blocks[number][:r.Ledger.Periods()], min((number+1)*simulate.BlockSize, r.Paths)
		r.runBlock(recorded)
		r.countOutcomes(&recorded[len(recorded)-1], done-number*simulate.BlockSize)
		for _, i := range r.running {
			if r.outcomes[i].Final().Runaway() {
				return nil, simulate.ErrRunaway
			}
			if r.Goal > 0 {
				r.outcomes[i].GoalChance.Value = float64(r.reached[i]) / float64(done)
			}
		}
		if r.Screen != nil && done < r.Paths && bits.OnesCount(uint(done)) == 1 {
			worthwhile := slices.Repeat([]bool{true}, len(r.rules))
			r.Screen(r.outcomes, done, worthwhile)
			r.running = slices.DeleteFunc(r.running, func(i int) bool { return !worthwhile[i] })
		}
	}
	return &simulate.Result{Outcomes: r.outcomes}, nil
}

func (r *replay) runBlock(recorded block) {
	measuresFunding := false
	for _, i := range r.running {
		r.funds[i], measuresFunding = r.balances, measuresFunding || r.rules[i].funding != nil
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
			if measuresFunding {
				p.perGoal[k].At(rateGap[:], inflationGap[:], r.perGoal[:])
				p.shift[k].At(rateGap[:], inflationGap[:], r.shift[:])
				market.PerGoal, market.Shift = r.perGoal[:], r.shift[:]
			}
			rateGap, inflationGap = now.rateGap, now.inflationGap
		}
		for _, i := range r.running {
			r.rules[i].steps[k].Move(&market, r.funds[i][:])
		}
	}
}

func (r *replay) countOutcomes(last *period, size int) {
	values, priceLevels := r.values[:size], cmp.Or(last.priceLevel, &r.ones)
	if p := r.prices; p != nil {
		goal := p.goal
		goal.Scale = float32(r.Goal)
		goal.At(last.rateGap[:], last.inflationGap[:], r.goals[:])
	}
	if p := r.prices; r.PricesAnnuity() {
		p.annuity.At(last.rateGap[:], last.inflationGap[:], r.annuityFactors[:])
		p.bridge.At(last.rateGap[:], last.inflationGap[:], r.bridges[:])
	}
	for _, i := range r.running {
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
