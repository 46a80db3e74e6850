// Package drawdown is the Planner's answer for a household that will draw on its fund: what to hold and spend this year, and how
// a whole life may go, after tax.
package drawdown

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

const spendingField, annuityField, surplusField, legacyField = "spending", "annuity", "surplus", "legacy"

// The choices with which the flexible plan keeps the most for the estate.
const leastSurplusValue, mostLegacyValue = "0.05", "5"

// Inputs adds what drawing on the fund needs to the description of the household.
type Inputs struct {
	*household.Inputs
	spending                  float64
	survivorSpending          *float64
	legacyValue, surplusValue float64
	annuityIncome             float64
	annuitySurvivorShare      *float64
	lives                     *int
	solved                    *Plan
}

// GoalFields returns the spending goal and the annuity.
func (in *Inputs) GoalFields() []forms.Field {
	return []forms.Field{
		in.FromExample(forms.Field{
			Name: spendingField, Label: "Yearly spending", Value: forms.Money(&in.spending), When: in.Draws,
			RequestPaths: []string{"plan.spending"}, Question: household.QuestionYearly,
			Hint: "What the household wants to spend each year in retirement, after tax.",
		}, "36,000"),
		{
			Name: "survivor", Label: "A survivor needs", Default: "70", Value: forms.Percent(&in.survivorSpending), When: in.IsCouple,
			RequestPaths: []string{"plan.survivor_spending"}, Usual: forms.Range{0.5, 1},
			Hint: "The share of that spending, once one has died.",
		},
		{
			Name: annuityField, Label: "Annuity to buy", WhenEmpty: "none", Value: forms.Money(&in.annuityIncome), When: in.Draws,
			RequestPaths: []string{"plan.annuity"},
			Hint: "A yearly income for life, before tax, that rises with prices. It is bought from the fund as spending starts. " +
				"The Annuity tab finds the best amount.",
		},
		{
			Name: "annuity_survivor", Label: "A survivor keeps", Default: "70", Value: forms.Percent(&in.annuitySurvivorShare),
			When: in.IsCouple, Limits: forms.Range{0, 1}, Usual: forms.Range{0, 1}, Hint: "The share of any annuity, once either has died.",
		},
	}
}

// PreferenceFields asks what the household would do with money to spare.
func (in *Inputs) PreferenceFields() []forms.Field {
	return kit.ShownWhen(in.Draws,
		forms.Field{
			Name: surplusField, Label: "Spending more than the goal is", Default: "0.25", Wide: true,
			RequestPaths: []string{"preferences.surplus_value"},
			Value: forms.NumberChoice(&in.surplusValue,
				kit.Option(leastSurplusValue, "Of little use"), kit.Option("0.25", "Welcome, once well ahead"),
				kit.Option("1", "As welcome as the goal")),
		},
		forms.Field{
			Name: legacyField, Label: "Leaving an estate is", Default: "0", Wide: true, RequestPaths: []string{"preferences.legacy_value"},
			Value: forms.NumberChoice(&in.legacyValue,
				kit.Option("0", "Not an aim"), kit.Option("1", "Welcome, if the goal allows"),
				kit.Option(mostLegacyValue, "Worth spending less for")),
		},
	)
}

// LivesField returns the size of the simulation. A life costs far more to simulate than a path to retirement, so it has a
// default of its own.
func (in *Inputs) LivesField() forms.Field {
	return forms.Field{
		Name: "lives", Label: "Simulated lives", Default: "5,000", Value: forms.Whole(&in.lives), When: in.Draws,
		Limits: forms.Range{200, 100_000}, RequestPaths: []string{"paths"}, Hint: "Four times as many halve the standard errors.",
	}
}

// Request returns the study that gives the page's figures. The household must have been checked.
func (in *Inputs) Request() core.LifetimeRequest {
	request := core.LifetimeRequest{
		Plan: in.Plan(), Market: in.Market("constant"), Paths: in.lives, Seed: in.Seed, Strategies: in.strategies(),
		Preferences: core.Preferences{RiskAversion: new(in.RiskAversion), SurplusValue: new(in.surplusValue), LegacyValue: in.legacyValue},
	}
	request.Plan.Spending, request.Plan.SurvivorSpending = in.spending, in.survivorSpending
	request.Plan.Annuity = in.annuity(in.annuityIncome)
	return request
}

func (in *Inputs) annuity(income float64) *core.LifetimeAnnuity {
	if income == 0 {
		return nil
	}
	return &core.LifetimeAnnuity{Income: income, SurvivorShare: in.annuitySurvivorShare, Loading: in.AnnuityLoading}
}

// The names of the strategies, in the request and on the page.
const (
	flexibleName   = "The flexible plan"
	fixedName      = "A fixed budget"
	percentName    = "4% of the fund"
	amortizedName  = "Spread to age 100"
	guardrailsName = "Guardrails"
)

// plannedReturn is the real return that the amortized and guardrail rules count on.
const plannedReturn = 0.025

// flexible is the best policy, which the page recommends.
func (in *Inputs) flexible() core.LifetimeStrategy {
	return core.LifetimeStrategy{Type: "optimal", Name: flexibleName, Defensive: in.Holding}
}

// fixed spends the goal whatever happens.
func (in *Inputs) fixed() core.LifetimeStrategy { return in.rule(fixedName, nil) }

// rule invests along the target-date path, so that the rules differ only in how they spend.
func (in *Inputs) rule(name string, spend *core.SpendingRule) core.LifetimeStrategy {
	return core.LifetimeStrategy{Type: "glide", Name: name, Points: core.TargetDatePath().Points, Defensive: in.Holding, Spend: spend}
}

func (in *Inputs) strategies() []core.LifetimeStrategy {
	mix := min(0.6, in.MaxWeight)
	return []core.LifetimeStrategy{
		in.flexible(),
		in.fixed(),
		in.rule(percentName, &core.SpendingRule{Rule: "percent", Rate: new(0.04)}),
		in.rule(amortizedName, &core.SpendingRule{Rule: "amortized", Rate: new(plannedReturn)}),
		in.rule(guardrailsName, &core.SpendingRule{Rule: "guardrails", Rate: new(plannedReturn)}),
		{Type: "mix", Name: fmt.Sprintf("%s from %.3g/%.3g", fixedName, 100*mix, 100*(1-mix)), Weight: &mix, Defensive: kit.Bonds},
	}
}
