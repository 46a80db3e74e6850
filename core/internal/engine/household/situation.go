package household

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/tax"
)

// Situation is what a household knows at the start of a year, on one path.
type Situation struct {
	Year  int
	Alive Alive
	// Fund is what is left after any annuity has been bought, and AnnuityShare is how much of the annuity it could pay for.
	Fund, AnnuityShare float64
	Goal               float64
	Tax                tax.Year
	// LevelFactors has, for each level income, its real amount over its amount at long-run inflation.
	LevelFactors []float64
	// RateGap is the real rate less the central path's. LadderDiscount is the price of the household's later withdrawals with
	// no gap, over their price at this one.
	RateGap, LadderDiscount    float64
	LastWeight, LastWithdrawal float64
	// Multiplier is for a rule's own use. It is carried from year to year, and starts at 1.
	Multiplier float64
	// found is the last result of WithdrawalFor, which saves working out its tax again.
	found struct{ withdrawal, tax float64 }
}

// WithdrawalFor is the withdrawal that leaves an amount to spend after tax.
func (s *Situation) WithdrawalFor(spending float64) float64 {
	s.found.withdrawal, s.found.tax = s.Tax.WithdrawalNear(spending, s.LastWithdrawal)
	return s.found.withdrawal
}

// fillIn sets a situation's goal and incomes from its year, who is alive and its level factors. The price level is a multiple
// of the long-run trend.
func (h *Household) fillIn(s *Situation, priceLevel float64) {
	plan := &h.years[s.Year][s.Alive]
	s.Goal, s.Tax = plan.goal, plan.indexed
	s.Tax.Prices *= priceLevel
	for _, level := range plan.levelIncomes {
		h.addIncome(&s.Tax, level.index, s.Alive, level.amount*s.LevelFactors[level.index])
	}
}

// SetAnnuityShare sets how much of the annuity the household owns.
func (h *Household) SetAnnuityShare(s *Situation, share float64) {
	s.AnnuityShare, s.Tax.Annuity = share, share*h.years[s.Year][s.Alive].annuity
}

// buyAnnuity spends the fund on the whole annuity, or on as much as it can, and returns the cost.
func (h *Household) buyAnnuity(s *Situation) float64 {
	price := h.AnnuityPrice(s.Alive, s.RateGap)
	cost := min(price, s.Fund)
	if s.Fund -= cost; cost < price {
		h.SetAnnuityShare(s, cost/price)
	}
	return cost
}

// CentralSituation is the situation on the economy's central path, with the whole annuity and an empty fund.
func (h *Household) CentralSituation(year int, alive Alive) Situation {
	return h.situationAt(year, alive, func(year int) float64 { return h.Forecast.PriceLevels[year] })
}

func (h *Household) situationAt(year int, alive Alive, priceLevelIn func(year int) float64) Situation {
	s := Situation{Year: year, Alive: alive, LevelFactors: make([]float64, len(h.Incomes)), Multiplier: 1, LadderDiscount: 1}
	for i, income := range h.Incomes {
		s.LevelFactors[i] = priceLevelIn(min(income.From, year)) / priceLevelIn(year)
	}
	h.fillIn(&s, priceLevelIn(year))
	h.SetAnnuityShare(&s, 1)
	return s
}

// Strategy decides what a household spends and how it invests. Its parts must be safe for concurrent use.
type Strategy struct {
	Spender  Spender
	Investor Investor
	Holding  economy.Holding
}

// Spender is a spending rule.
type Spender interface {
	// Withdrawal is what to take from the fund. The caller limits it to the fund. A negative amount is income saved.
	Withdrawal(s *Situation) float64
}

// Investor chooses the share in equity of what is left after the withdrawal, within the ledger's limits. It may read only a
// Situation's Year, Alive, LadderDiscount and LastWeight.
type Investor interface {
	Weight(s *Situation, savings float64) float64
}

// Schedule invests by the year alone, as a mix or a glide path does.
type Schedule []float64

// NewSchedule keeps a strategy's weights within the household's limits.
func NewSchedule(h *Household, weights strategy.Schedule) (clipped Schedule) {
	for _, weight := range weights {
		clipped = append(clipped, h.Ledger.Clip(weight))
	}
	return clipped
}

// Weight implements Investor.
func (weights Schedule) Weight(s *Situation, _ float64) float64 { return weights[s.Year] }

// Decision is what a household does in a year.
type Decision struct {
	AnnuityCost, Withdrawal, Tax, Spending float64
	// Savings is what stays invested, and Weight its share in equity.
	Savings, Weight float64
}

// Decide takes steps 1 and 2 of a year. It buys the annuity first if that is due, which changes the situation.
func (h *Household) Decide(plan *Strategy, s *Situation) (d Decision) {
	h.withdraw(plan, s, &d)
	d.Weight = plan.Investor.Weight(s, d.Savings)
	return d
}

// withdraw is Decide without the weight, which it leaves as it was.
func (h *Household) withdraw(plan *Strategy, s *Situation, d *Decision) {
	d.AnnuityCost, d.Withdrawal, d.Tax, d.Spending = 0, 0, 0, 0
	if s.Year == h.SpendingStarts {
		d.AnnuityCost = h.buyAnnuity(s)
	}
	if s.Year >= h.SpendingStarts {
		s.found.withdrawal = math.NaN()
		if d.Withdrawal = plan.Spender.Withdrawal(s); d.Withdrawal > s.Fund {
			d.Withdrawal = s.Fund
		}
		if d.Tax = s.found.tax; d.Withdrawal != s.found.withdrawal {
			d.Tax, _ = s.Tax.Tax(d.Withdrawal)
		}
		d.Spending = atLeast(s.Tax.Income+s.Tax.Annuity+d.Withdrawal-d.Tax, 0)
	}
	d.Savings = s.Fund - d.Withdrawal
}

// atLeast is a quicker max, for numbers that are never NaN.
func atLeast(value, least float64) float64 {
	if value < least {
		return least
	}
	return value
}
