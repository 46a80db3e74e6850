package plans

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

func (t *Plan) priceAnnuity(ctx context.Context, tables *data.LifeTables) error {
	annuity := t.Annuity
	switch {
	case annuity == nil:
		return nil
	case annuity.Factor != nil && (annuity.Mortality != nil || annuity.Rate != 0 || annuity.Escalation != 0 || annuity.Loading != 0):
		return invalid.Conflict("annuity.factor",
			"cannot be combined with rate, mortality, escalation or loading; give the quoted factor or those")
	case annuity.Factor != nil:
		t.AnnuityFactor = new(*annuity.Factor)
		return invalid.Range("annuity.factor", *annuity.Factor, 0.01, 1000)
	case annuity.Mortality == nil:
		return invalid.Missing("annuity.mortality",
			`is missing; give a life table such as {"dataset": "us-life-2014", "column": "unisex"}, or a quoted factor`)
	case t.Age == nil:
		return invalid.Missing("age", "is missing; an annuity priced from a life table needs age and retirement_age")
	}
	err := invalid.First(
		invalid.YearlyRate("annuity.rate", annuity.Rate), invalid.YearlyRate("annuity.escalation", annuity.Escalation),
		invalid.Share("annuity.loading", annuity.Loading, -0.5, 1),
	)
	if err != nil {
		return err
	}
	life, err := tables.Life(ctx, *annuity.Mortality, data.LifeSpan{Age: *t.Age + t.Years, YearsAhead: t.Years, Field: t.lengthField()})
	if err != nil {
		return data.UnderMortality("annuity.mortality", err)
	}
	t.AnnuityFactor = new(mortality.AnnuityFactor(life, annuity.Rate, annuity.Escalation, annuity.Loading))
	return nil
}

func (t *Plan) priceGoal() error {
	if t.Goal == nil {
		return nil
	}
	goal, periods := t.Goal, t.Ledger.Periods()
	if given := invalid.CountGiven(goal.Fund, goal.Income, goal.Replacement); given != 1 {
		return invalid.Field("goal", "has %d of fund, income and replacement; give exactly one", given)
	}
	prices := t.PriceIndex(periods)
	var income float64
	var err error
	switch {
	case goal.Fund != nil:
		t.GoalFund = new(*goal.Fund * prices)
		return invalid.Positive("goal.fund", *goal.Fund, invalid.MaxMoney)
	case t.AnnuityFactor == nil:
		return invalid.Missing("annuity", "is missing; an income goal needs it to price the income")
	case goal.Income != nil:
		income, err = *goal.Income*prices, invalid.Positive("goal.income", *goal.Income, invalid.MaxMoney)
	case t.Salary == 0:
		return invalid.Missing("salary", "is missing or 0; a replacement goal is a share of it")
	default:
		income, err = *goal.Replacement*t.Salary*t.SalaryIndex(periods), invalid.Share("goal.replacement", *goal.Replacement, 0.001, 5)
	}
	t.GoalFund = new(max(income-t.OtherIncome*prices, 0) * *t.AnnuityFactor)
	return err
}

// SolverGoal is the goal's fund as the engine takes it: zero without a goal, and otherwise above zero.
func (t *Plan) SolverGoal() float64 {
	if t.GoalFund == nil {
		return 0
	}
	return max(*t.GoalFund, 1e-9*t.Ledger.Deposits())
}
