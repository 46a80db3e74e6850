package lifecycle

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// Policy is a solved problem. It is both a household.Spender and a household.Investor, and is safe for concurrent use.
type Policy struct {
	household *household.Household
	grid      *grid
	// rules is indexed by the year and then by who is alive.
	rules [][household.Both + 1]rule
	today *valueFunction
}

// rule is the policy for one year and set of living people.
type rule struct {
	spending spendingRule
	// weights has the weight at each knot of savings.
	weights []float64
}

type spendingRule struct {
	// shares has the spending, as a share of the goal, at each knot of the fund.
	shares []float64
	// jumps says, for the few cells in which spending jumps, how far across the cell that happens.
	jumps map[int]float64
}

// Score is the expected score from today's balance.
func (p *Policy) Score() float64 {
	value, _ := p.today.at(p.household.Ledger.Balance / p.household.Spending)
	return value * p.household.Spending
}

// onCentralPath converts an amount to the policy's money. When the real rate is high, bonds have fallen but will earn more,
// so the part that is not in equity counts for more than its price.
func (p *Policy) onCentralPath(s *household.Situation, amount float64) float64 {
	ratio := p.household.LadderRatio(s.Year, s.Alive, s.RateGap)
	inEquity := ledger.Clip(s.LastWeight, 0, 1)
	return amount * (inEquity + (1-inEquity)/ratio) / p.household.Spending
}

// Withdrawal implements household.Spender. The policy sets spending, so the withdrawal allows for the path's own tax.
func (p *Policy) Withdrawal(s *household.Situation) float64 {
	rule, fund := &p.rules[s.Year][s.Alive].spending, p.onCentralPath(s, s.Fund)
	cell, across := p.grid.locate(fund)
	left, right := rule.shares[cell], rule.shares[cell+1]
	share := left + across*(right-left)
	switch jump, jumps := rule.jumps[cell]; {
	case across > 1:
		share = right * fund / gridTop // beyond the grid, spending is in proportion to the fund
	case jumps && across < jump:
		share = left
	case jumps:
		share = right
	}
	return s.Tax.WithdrawalFor(share * s.Goal)
}

// Weight implements household.Investor.
func (p *Policy) Weight(s *household.Situation, savings float64) float64 {
	weights := p.rules[s.Year][s.Alive].weights
	cell, across := p.grid.locate(p.onCentralPath(s, savings))
	return weights[cell] + min(across, 1)*(weights[cell+1]-weights[cell])
}
