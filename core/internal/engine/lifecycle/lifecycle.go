// Package lifecycle finds the spending and the equity weight that maximise a household's expected score (see package
// household), by backward induction over the year, who is alive and the fund:
//
//	V(fund) = max over the withdrawal X of  G·u(spending(X) / G) + Q(fund − X)
//	Q(savings) = max over the weight of  E[V'(next fund)]
//
// V' is next year's value, averaged over who may then be alive, with the estate's score if nobody is. The economy is taken
// to follow its central path, and equity's variance to be constant.
//
// The withdrawal comes from the endogenous grid method (Carroll 2006): at the optimum, a unit withdrawn and a unit saved have
// the same marginal value. Where marginal tax falls, several withdrawals satisfy that, so each is scored and the best is
// kept, which is an upper envelope (Druedahl and Jørgensen 2017).
//
// Money is measured in years of the household's spending goal. A marginal value μ is stored as its level μ^(−1/γ), which is
// the share of the goal that would have that marginal utility, and so is nearly linear in the fund.
package lifecycle

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Problem is a household, its preferences and what it can invest in.
type Problem struct {
	Household   *household.Household
	Preferences household.Preferences
	// Equity describes the nominal return in a year.
	Equity  market.Model
	Holding economy.Holding
	// Refinement multiplies the number of knots, to check convergence. Zero means 1.
	Refinement int
}

// minSurplusValue stands in for a surplus value of zero, at which the best use of spare money would be undefined.
const minSurplusValue = 1e-4

// solver holds what every year of the induction shares.
type solver struct {
	Problem
	grid *grid
	// annuityShare is how much of the annuity the household is taken to own.
	annuityShare float64
}

// Solve finds the best policy. It fails only if the context ends.
func Solve(ctx context.Context, problem Problem) (*Policy, error) {
	h := problem.Household
	problem.Preferences.SurplusValue = max(problem.Preferences.SurplusValue, minSurplusValue)
	s := &solver{Problem: problem, grid: newGrid(max(problem.Refinement, 1)), annuityShare: 1}
	if price := h.AnnuityPrice(h.Everyone, 0); h.SpendingStarts == 0 && price > h.Ledger.Balance {
		s.annuityShare = h.Ledger.Balance / price
	}
	policy := &Policy{household: h, grid: s.grid, perSpending: 1 / h.Spending, rules: make([][household.Both + 1]rule, h.Years())}
	// The value when nobody is alive is that of the estate.
	next := [household.Both + 1]*valueFunction{s.estateValue()}
	for year := h.Years() - 1; year >= 0; year-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		now := [household.Both + 1]*valueFunction{next[0]}
		for alive := household.Alive(1); alive <= h.Everyone; alive++ {
			rule := &policy.rules[year][alive]
			now[alive], rule.weights = s.bestWeights(year, alive, s.mix(next, h.NextChances(year, alive)))
			if year >= h.SpendingStarts {
				now[alive], rule.spending = s.bestSpending(year, alive, now[alive])
			}
			if year == h.SpendingStarts && h.Annuity.Income > 0 {
				now[alive] = s.beforeAnnuity(alive, now[alive])
			}
		}
		next = now
	}
	policy.today = next[h.Everyone]
	return policy, nil
}

func (s *solver) estateValue() *valueFunction {
	v := s.newValueFunction()
	for i, estate := range s.grid.knots {
		marginal := s.Preferences.LegacyValue * math.Pow(1+estate/household.LegacyYears, -s.Preferences.RiskAversion)
		v.set(i, s.Preferences.Legacy(estate, 1), marginal)
	}
	return v
}

// mix averages next year's values over who may be alive.
func (s *solver) mix(next [household.Both + 1]*valueFunction, chances [household.Both + 1]float64) *valueFunction {
	mixed := s.newValueFunction()
	for i := range s.grid.knots {
		value, marginal := 0.0, 0.0
		for alive, chance := range chances {
			if chance > 0 {
				value += chance * next[alive].values[i]
				marginal += chance * next[alive].marginals[i]
			}
		}
		mixed.set(i, value, marginal)
	}
	return mixed
}

// beforeAnnuity turns the value of the fund that is left after buying the annuity into that of the fund before. A fund that
// is too small buys part of the annuity. Its value is then lowered by what that costs a household that spends its income.
func (s *solver) beforeAnnuity(alive household.Alive, after *valueFunction) *valueFunction {
	h, before := s.Household, s.newValueFunction()
	price := s.annuityShare * h.AnnuityPrice(alive, 0) / h.Spending
	situations := make([][household.Both + 1]household.Situation, h.Years())
	for year := h.SpendingStarts; year < h.Years(); year++ {
		for state := household.Alive(1); state <= h.Everyone; state++ {
			situations[year][state] = h.CentralSituation(year, state)
		}
	}
	spendingIncome := func(share float64) float64 {
		return floats.Sum(h.Expected(h.SpendingStarts, alive, func(year int, alive household.Alive) float64 {
			situation := &situations[year][alive]
			h.SetAnnuityShare(situation, share*s.annuityShare)
			return s.utility(situation.Tax.Spending(0)/h.Spending, situation.Goal/h.Spending)
		}))
	}
	offset := after.values[0] - spendingIncome(1)
	for i, fund := range s.grid.knots {
		if fund >= price {
			value, marginal := after.at(fund - price)
			before.set(i, value, marginal)
			continue
		}
		const step = 0.01
		value := spendingIncome(fund / price)
		before.set(i, offset+value, (spendingIncome(fund/price+step)-value)/(step*price))
	}
	return before
}
