// Package ledger moves a fund through a plan. One rule serves the solver, the simulator and the backtest:
//
//	W' = (W·(1 + ρ + y(Y − ρ))·(1 − fee)^Δ + c − qP) / (1 − q), and never below zero
//
// for equity weight y and return Y, cash return ρ, and the payment c at the period's end. In a pooled plan
// a share q of the members dies, and their estates get back the premiums P.
package ledger

import "math"

// Ledger is a plan's terms, period by period. Every slice has an entry for each period.
type Ledger struct {
	PerYear int
	Balance float64
	// AfterFee is the share of the fund that is left after a period's fee.
	AfterFee float64
	// MinWeight and MaxWeight limit every strategy.
	MinWeight, MaxWeight float64
	// Contributions are at the expected salary, and are scaled if the salary is risky. LumpSums are certain.
	Contributions, LumpSums []float64
	// Deaths holds q, the chance of dying in each period. It is all zeros unless the plan is pooled.
	Deaths []float64
	// RefundPremiums says that estates get their premiums back, of which PremiumsPaid were paid before the plan.
	RefundPremiums bool
	PremiumsPaid   float64
}

// Step is the rule for one period: the fund grows, is multiplied by Carry, and then has Pay added.
type Step struct {
	// Carry takes off the fee and adds the gain from pooling.
	Carry float64
	// Pay is the payment, less any refund of premiums, per surviving member.
	Pay float64
}

// Next is the fund at the period's end, given the returns on equity and on the rest.
func (s Step) Next(fund, weight, equity, rest float64) float64 {
	next := fund*(1+rest+weight*(equity-rest))*s.Carry + s.Pay
	if next < 0 {
		return 0
	}
	return next
}

// PerPeriod turns an effective yearly rate into a period's.
func PerPeriod(yearly float64, perYear int) float64 {
	return math.Expm1(math.Log1p(yearly) / float64(perYear))
}

// Periods is the plan's length.
func (l *Ledger) Periods() int { return len(l.Contributions) }

// Years is the plan's length in years.
func (l *Ledger) Years() int { return l.Periods() / l.PerYear }

// Clip limits a weight within the plan's limits.
func (l *Ledger) Clip(weight float64) float64 { return Clip(weight, l.MinWeight, l.MaxWeight) }

// Clip limits a weight from low to high.
func Clip(weight, low, high float64) float64 { return min(max(weight, low), high) }

// Step gives a period's rule for a member whose salary is the given multiple of the expected one and who has
// paid the given premiums so far. It also returns the premiums paid once the period is over.
func (l *Ledger) Step(period int, salary, premiums float64) (Step, float64) {
	return l.step(period, l.Contributions[period]*salary, l.LumpSums[period], premiums)
}

// DeflatedStep is Step for a fund that is measured in units of a moving price level. That level grows by the given factor
// in the period, and ends it at the given value. Contributions keep up with it to the period's start, while lump sums and
// premiums are nominal.
func (l *Ledger) DeflatedStep(period int, salary, growth, level, premiums float64) (Step, float64) {
	return l.step(period, l.Contributions[period]*salary/growth, l.LumpSums[period]/level, premiums/growth)
}

func (l *Ledger) step(period int, contribution, lump, premiums float64) (Step, float64) {
	deaths := l.Deaths[period]
	pay := contribution + lump
	if l.RefundPremiums {
		pay -= deaths * premiums
	}
	return Step{Carry: l.AfterFee / (1 - deaths), Pay: pay / (1 - deaths)}, premiums + contribution + max(lump, 0)
}

// Steps gives every period's rule at the expected salary.
func (l *Ledger) Steps() []Step {
	steps := make([]Step, l.Periods())
	premiums := l.PremiumsPaid
	for period := range steps {
		steps[period], premiums = l.Step(period, 1, premiums)
	}
	return steps
}

// Payment is what the member expects to pay at a period's end.
func (l *Ledger) Payment(period int) float64 { return l.Contributions[period] + l.LumpSums[period] }

// Deposits is the balance plus every expected payment in.
func (l *Ledger) Deposits() float64 { return l.Balance + l.PaymentsIn() }

// PaymentsIn is the sum of the expected payments, leaving out withdrawals.
func (l *Ledger) PaymentsIn() float64 {
	total := 0.0
	for period := range l.Periods() {
		total += max(l.Payment(period), 0)
	}
	return total
}

// Thresholds gives, for each period and for the end, the fund from which cash alone reaches the target.
// One that is not above zero means that the payments are enough.
func Thresholds(steps []Step, cashReturn, target float64) []float64 {
	return ThresholdsAt(steps, func(int) float64 { return cashReturn }, target)
}

// ThresholdsAt is Thresholds for a return that differs from period to period.
func ThresholdsAt(steps []Step, returnIn func(period int) float64, target float64) []float64 {
	thresholds := make([]float64, len(steps)+1)
	thresholds[len(steps)] = target
	for k := len(steps) - 1; k >= 0; k-- {
		thresholds[k] = steps[k].Before(thresholds[k+1], returnIn(k))
	}
	return thresholds
}

// Before is the inverse of Next: the opening fund that ends as the given one if it all earns the given return.
func (s Step) Before(fund, growth float64) float64 {
	before := (fund - s.Pay) / ((1 + growth) * s.Carry)
	if fund <= 0 {
		return min(before, 0) // any fund will do, because the fund never falls below zero
	}
	return before
}

// CashFunds is the fund at each period and at the end when all of it stays in cash.
func (l *Ledger) CashFunds(cashReturn float64) []float64 {
	funds := []float64{l.Balance}
	for period, step := range l.Steps() {
		funds = append(funds, step.Next(funds[period], 0, 0, cashReturn))
	}
	return funds
}
