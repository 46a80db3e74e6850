package lifecycle

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// Policy is a solved problem. It is both a household.Spender and a household.Investor, and is safe for concurrent use.
type Policy struct {
	household *household.Household
	grid      *grid
	// perSpending is one over the household's spending goal.
	perSpending float64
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
	// jumps says how far across each cell spending jumps. It is zero for the many cells in which it does not.
	jumps []float64
}

// Score is the expected score from today's balance.
func (p *Policy) Score() float64 {
	value, _ := p.today.at(p.household.Ledger.Balance / p.household.Spending)
	return value * p.household.Spending
}

// onCentralPath converts an amount to the policy's money. When the real rate is high, bonds have fallen but will earn more,
// so the part that is not in equity counts for more than its price.
func (p *Policy) onCentralPath(s *household.Situation, amount float64) float64 {
	inEquity := s.LastWeight
	if inEquity < 0 || inEquity > 1 {
		inEquity = ledger.Clip(inEquity, 0, 1)
	}
	return amount * (inEquity + (1-inEquity)*s.LadderDiscount) * p.perSpending
}

// Withdrawal implements household.Spender. The policy sets spending, so the withdrawal allows for the path's own tax.
func (p *Policy) Withdrawal(s *household.Situation) float64 {
	rule, fund := &p.rules[s.Year][s.Alive].spending, p.onCentralPath(s, s.Fund)
	cell, across := p.grid.locate(fund)
	left, right := rule.shares[cell], rule.shares[cell+1]
	share := left + across*(right-left)
	switch jump := rule.jumps[cell]; {
	case across > 1:
		share = right * fund / gridTop // beyond the grid, spending is in proportion to the fund
	case across < jump:
		share = left
	case jump > 0:
		share = right
	}
	return s.WithdrawalFor(share * s.Goal)
}

// Weight implements household.Investor.
func (p *Policy) Weight(s *household.Situation, savings float64) float64 {
	weights := p.rules[s.Year][s.Alive].weights
	cell, across := p.grid.locate(p.onCentralPath(s, savings))
	if across > 1 {
		return weights[cell+1]
	}
	return weights[cell] + across*(weights[cell+1]-weights[cell])
}
