// Package tax works out a household's income tax for one year, as a function of what it withdraws from its fund.
// Every amount is in today's money. The bands rise with prices, so in that money they stand still.
package tax

import (
	"math"
	"slices"
)

// Band is a marginal rate on each person's taxable income above From.
type Band struct{ From, Rate float64 }

// Rules is a system of income tax. The zero value takes nothing.
type Rules struct {
	// Bands are in rising order of From. Their rates may fall as well as rise.
	Bands []Band
	// TaxFreeShare is the share of each withdrawal and annuity payment that is not taxed.
	TaxFreeShare float64
	// Separate taxes an income on whoever receives it. Otherwise all income is split equally among the living.
	Separate bool
}

// onIncome is one person's tax, and the rate on their next unit of income.
func (r *Rules) onIncome(income float64) (tax, rate float64) {
	for _, band := range r.Bands {
		if income < band.From {
			break
		}
		tax, rate = tax+(band.Rate-rate)*(income-band.From), band.Rate
	}
	return tax, rate
}

// Year is a household's position in one year, before it withdraws anything.
type Year struct {
	Rules *Rules
	// People is the number who are alive: 1 or 2.
	People int
	// Income is all income before tax, apart from Annuity, which is taxed like a withdrawal.
	Income, Annuity float64
	// Taxable is the taxable income that each living person receives, apart from Benefits.
	Taxable [2]float64
	// Benefits is the part of Income that is US Social Security.
	Benefits float64
	// Prices is the level of prices as a multiple of today's. The thresholds for Benefits do not rise with it.
	Prices float64
}

// Tax gives the household's tax after a withdrawal, and the tax on the next unit withdrawn. A negative withdrawal is income
// saved, and changes no tax.
func (y *Year) Tax(withdrawal float64) (tax, marginal float64) {
	// A simulation calls this twice a year in every life, so it avoids division and the built-in max.
	eachShare, taxableShare, fromFund := 1.5-0.5*float64(y.People), 1-y.Rules.TaxFreeShare, y.Annuity
	if withdrawal > 0 {
		fromFund += withdrawal
	}
	if fromFund *= taxableShare; y.Rules.Separate {
		for _, own := range y.Taxable[:y.People] {
			ownTax, rate := y.Rules.onIncome(own + fromFund*eachShare)
			tax, marginal = tax+ownTax, marginal+rate*eachShare
		}
	} else {
		total, slope := y.jointIncome(fromFund)
		tax, marginal = y.Rules.onIncome(total * eachShare)
		tax, marginal = tax*float64(y.People), marginal*slope
	}
	if withdrawal < 0 {
		return tax, 0
	}
	return tax, marginal * taxableShare
}

// Spending is what is left to spend after a withdrawal and the tax.
func (y *Year) Spending(withdrawal float64) float64 {
	tax, _ := y.Tax(withdrawal)
	return y.Income + y.Annuity + withdrawal - tax
}

// WithdrawalFor is the inverse of Spending. It needs every marginal rate to be below 100%.
func (y *Year) WithdrawalFor(spending float64) float64 {
	withdrawal, _ := y.WithdrawalNear(spending, 0)
	return withdrawal
}

// WithdrawalNear is WithdrawalFor, but quicker if the guess is close. It also gives the tax.
func (y *Year) WithdrawalNear(spending, guess float64) (withdrawal, tax float64) {
	// Spending is piecewise linear, so Newton's method is exact once it reaches the right piece. Where rates fall it could
	// jump back and forth, which the bracket prevents.
	income, withdrawal, low, high := y.Income+y.Annuity, guess, math.Inf(-1), math.Inf(1)
	for range 100 {
		var marginal float64
		tax, marginal = y.Tax(withdrawal)
		shortfall := spending - (income + withdrawal - tax)
		switch {
		case math.Abs(shortfall) <= 1e-13*(spending+income+math.Abs(withdrawal)):
			return withdrawal, tax
		case shortfall > 0:
			low = withdrawal
		default:
			high = withdrawal
		}
		if withdrawal += shortfall / (1 - marginal); withdrawal <= low || withdrawal >= high {
			withdrawal = (low + high) / 2
		}
	}
	return withdrawal, tax
}

// Kinks lists, in rising order, zero and each larger withdrawal at which the marginal rate may change.
func (y *Year) Kinks() []float64 {
	people, taxableShare := float64(y.People), 1-y.Rules.TaxFreeShare
	var amounts []float64
	if y.Rules.Separate {
		for _, own := range y.Taxable[:y.People] {
			for _, band := range y.Rules.Bands {
				amounts = append(amounts, (band.From-own)*people)
			}
		}
	} else {
		amounts = y.jointKinks()
	}
	kinks := []float64{0}
	for _, fromFund := range amounts {
		if withdrawal := fromFund/taxableShare - y.Annuity; withdrawal > 0 && taxableShare > 0 {
			kinks = append(kinks, withdrawal)
		}
	}
	slices.Sort(kinks)
	return slices.Compact(kinks)
}
