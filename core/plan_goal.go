package core

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

func (t *terms) priceAnnuity(ctx context.Context, tables *lifeTables) error {
	annuity := t.Annuity
	switch {
	case annuity == nil:
		return nil
	case annuity.Factor != nil && (annuity.Mortality != nil || annuity.Rate != 0 || annuity.Escalation != 0 || annuity.Loading != 0):
		return invalid.Field("annuity.factor", "is a whole quoted price; leave out rate, mortality, escalation and loading, or leave out factor")
	case annuity.Factor != nil:
		t.annuityFactor = new(*annuity.Factor)
		return invalid.Range("annuity.factor", *annuity.Factor, 0.01, 1000)
	case annuity.Mortality == nil:
		return invalid.Field("annuity.mortality", `is missing; give a life table such as {"dataset": "us-life-2014", "column": "unisex"}, or a quoted factor`)
	case t.Age == nil:
		return invalid.Field("age", "is missing; an annuity priced from a life table needs age and retirement_age")
	}
	err := invalid.First(
		invalid.YearlyRate("annuity.rate", annuity.Rate), invalid.YearlyRate("annuity.escalation", annuity.Escalation),
		invalid.Share("annuity.loading", annuity.Loading, -0.5, 1),
	)
	if err != nil {
		return err
	}
	life, err := tables.life(ctx, *annuity.Mortality, lifeSpan{age: *t.Age + t.Years, yearsAhead: t.Years, field: t.lengthField()})
	if err != nil {
		return underUnless("annuity.mortality", err)
	}
	t.annuityFactor = new(mortality.AnnuityFactor(life, annuity.Rate, annuity.Escalation, annuity.Loading))
	return nil
}

func (t *terms) priceGoal() error {
	if t.Goal == nil {
		return nil
	}
	goal, periods := t.Goal, t.ledger.Periods()
	if given := countGiven(goal.Fund, goal.Income, goal.Replacement); given != 1 {
		return invalid.Field("goal", "has %d of fund, income and replacement; give exactly one", given)
	}
	prices := t.priceIndex(periods)
	var income float64
	var err error
	switch {
	case goal.Fund != nil:
		t.goalFund = new(*goal.Fund * prices)
		return invalid.Positive("goal.fund", *goal.Fund, invalid.MaxMoney)
	case t.annuityFactor == nil:
		return invalid.Field("annuity", "is missing; an income goal needs it to price the income")
	case goal.Income != nil:
		income, err = *goal.Income*prices, invalid.Positive("goal.income", *goal.Income, invalid.MaxMoney)
	case t.Salary == 0:
		return invalid.Field("salary", "is missing or 0; a replacement goal is a share of it")
	default:
		income, err = *goal.Replacement*t.Salary*t.salaryIndex(periods), invalid.Share("goal.replacement", *goal.Replacement, 0.001, 5)
	}
	t.goalFund = new(max(income-t.OtherIncome*prices, 0) * *t.annuityFactor)
	return err
}

// aim is the goal's fund as the engine takes it: zero without a goal, and otherwise above zero.
func (t *terms) aim() float64 {
	if t.goalFund == nil {
		return 0
	}
	return max(*t.goalFund, 1e-9*t.ledger.Deposits())
}

func countGiven(values ...*float64) (given int) {
	for _, value := range values {
		if value != nil {
			given++
		}
	}
	return given
}
