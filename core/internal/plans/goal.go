package plans

import (
	"cmp"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
)

// priceGoal works out what the plan's goal needs, and what that costs at the plan's end.
func (p *Plan) priceGoal(assumed Assumptions) error {
	if err := p.findNeeds(); err != nil {
		return err
	}
	if assumed.Economy != nil {
		p.Forecast = economy.NewForecast(*assumed.Economy, p.PeriodsPerYear, p.Ledger.Periods())
		p.Priced = economy.NewGoal(p.Forecast, p.needs)
		prices := p.Priced.PricesAt(0, 0)
		if p.BridgeCost = prices.Bridge; p.needs.Annuity != nil {
			p.AnnuityFactor = &prices.AnnuityFactor
		}
	} else {
		realDiscount := (1 + p.Inflation) / (1 + assumed.CashRate)
		for year := range p.needs.BridgeYears {
			p.BridgeCost += p.needs.Bridge * math.Pow(realDiscount, float64(year))
		}
	}
	if p.Goal != nil {
		p.GoalFund = new(p.needs.Fund + p.needs.Income**cmp.Or(p.AnnuityFactor, new(0.0)) + p.BridgeCost)
	}
	return nil
}

// findNeeds splits the goal into a fund, an income to buy, and a bridge to the other income.
func (p *Plan) findNeeds() error {
	bridgeYears, err := p.bridgeYears()
	if err != nil {
		return err
	}
	prices := p.PriceIndex(p.Ledger.Periods())
	otherIncome := p.OtherIncome * prices
	if p.Goal == nil {
		p.needs.Bridge, p.needs.BridgeYears = otherIncome, bridgeYears
		return nil
	}
	goal := p.Goal
	if given := invalid.CountGiven(goal.Fund, goal.Income, goal.Replacement); given != 1 {
		return invalid.Field("goal", "has %d of fund, income and replacement; give exactly one", given)
	}
	var income float64
	switch {
	case goal.Fund != nil:
		p.needs.Fund = *goal.Fund * prices
		return invalid.Positive("goal.fund", *goal.Fund, invalid.MaxMoney)
	case p.Annuity == nil:
		return invalid.Missing("annuity", "is missing; an income goal needs it to price the income")
	case goal.Income != nil:
		income, err = *goal.Income*prices, invalid.Positive("goal.income", *goal.Income, invalid.MaxMoney)
	case p.Salary == 0:
		return invalid.Missing("salary", "is missing or 0; a replacement goal is a share of it")
	default:
		income = *goal.Replacement * p.Salary * p.SalaryIndex(p.Ledger.Periods())
		err = invalid.Share("goal.replacement", *goal.Replacement, 0.001, 5)
	}
	p.needs.Income, p.needs.Bridge, p.needs.BridgeYears = max(income-otherIncome, 0), min(income, otherIncome), bridgeYears
	return err
}

// bridgeYears is the time from retirement until the other income starts.
func (p *Plan) bridgeYears() (int, error) {
	switch {
	case p.OtherIncomeAge == nil:
		return 0, nil
	case p.Age == nil:
		return 0, invalid.Missing("age", "is missing; other_income_age needs today's age beside it")
	}
	return max(*p.OtherIncomeAge-*p.Age-p.Years, 0), invalid.Range("other_income_age", *p.OtherIncomeAge, 0, limits.MaxAge)
}

// SolverGoal is the goal's fund as the engine takes it: zero without a goal, and otherwise above zero.
func (p *Plan) SolverGoal() float64 {
	if p.GoalFund == nil {
		return 0
	}
	return max(*p.GoalFund, 1e-9*p.Ledger.Deposits())
}

// IncomeFrom is the yearly annuity that a final fund buys once the bridge is paid for, at the plan's own prices.
func (p *Plan) IncomeFrom(fund float64) float64 { return max(fund-p.BridgeCost, 0) / *p.AnnuityFactor }

// Funding measures a plan that has an economy against its goal, for one defensive holding.
func (p *Plan) Funding(holding economy.Holding) *economy.Funding {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.fundings[holding] == nil {
		p.fundings[holding] = economy.NewFunding(p.Priced, holding, p.Ledger, p.SalaryRisk.Volatility)
	}
	return p.fundings[holding]
}
