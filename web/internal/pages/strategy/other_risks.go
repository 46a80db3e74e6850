package strategy

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// otherRisks holds the risks that the Salary, Rates and Frontier pages each study alone, so that they can be added to
// this plan.
type otherRisks struct {
	salaryVolatility, salaryCorrelation float64
	rateMoves, pooled, refund           bool
	rate                                core.Rate
	age                                 int
	// inEconomy is true if the economy moves the cash rate, and inflation with it.
	inEconomy bool
}

func (r *otherRisks) group() forms.Group {
	return forms.Group{Title: "Other risks", Folded: true, Fields: slices.Concat(
		[]forms.Field{
			{
				Name:         "swing",
				Label:        "Salary volatility",
				Default:      "0",
				Value:        forms.Percent(&r.salaryVolatility),
				Usual:        forms.Range{0, 0.25},
				Hint:         "The contributions move with a salary that has this yearly volatility.",
				RequestPaths: []string{"plan.salary_volatility"},
			},
			{
				Name:         "link",
				Label:        "Its correlation",
				Default:      "0.2",
				Value:        forms.Number(&r.salaryCorrelation),
				Hint:         "With equity's shocks, from −1 to 1.",
				RequestPaths: []string{"plan.salary_correlation"},
				When:         func() bool { return r.salaryVolatility != 0 },
			},
			{
				Name:    "moving",
				Label:   "The cash rate moves",
				Default: "no",
				Value:   forms.Switch(&r.rateMoves),
				Hint:    "It starts at the plan's cash rate, and is pulled back to it.",
				When:    func() bool { return !r.inEconomy },
			},
		},
		kit.ShownWhen(func() bool { return r.rateMoves },
			forms.Field{
				Name:         "drift",
				Label:        "Rate volatility",
				Default:      "1",
				Value:        forms.Percent(&r.rate.Volatility),
				Usual:        forms.Range{0, 0.03},
				RequestPaths: []string{"market.rate"},
			},
			forms.Field{
				Name:         "half",
				Label:        "Half-life, years",
				Default:      "5",
				Value:        forms.Number(&r.rate.HalfLife),
				RequestPaths: []string{"market.rate.half_life"},
			}),
		[]forms.Field{
			{
				Name:    "pooled",
				Label:   "Survivors share the fund",
				Default: "no",
				Value:   forms.Switch(&r.pooled),
				Hint:    "Members die by the US life table for 2014, unisex.",
			},
		},
		kit.ShownWhen(func() bool { return r.pooled },
			forms.Field{
				Name:         "age",
				Label:        "Age today",
				Default:      "45",
				Value:        forms.Whole(&r.age),
				RequestPaths: []string{"plan.age", "plan.pooling"},
			},
			forms.Field{Name: "refund", Label: "Refund premiums on death", Default: "yes", Value: forms.Switch(&r.refund)}),
	)}
}

func (r *otherRisks) addTo(request *core.ProjectRequest) {
	plan := &request.Plan
	if r.salaryVolatility != 0 && plan.Contribution > 0 {
		// This page has no salary, only contributions, so it models them as a salary of which 100% is contributed.
		plan.Salary = plan.Contribution * float64(plan.PeriodsPerYear)
		plan.ContributionRate = 1
		plan.Contribution = 0
		plan.SalaryVolatility, plan.SalaryCorrelation = r.salaryVolatility, r.salaryCorrelation
	}
	if r.rateMoves {
		rate, level := r.rate, math.Log1p(request.Market.RiskFree)
		rate.Start, rate.LongRun = &level, &level
		request.Market.Rate = &rate
	}
	if r.pooled {
		plan.Age = &r.age
		plan.Pooling = &core.Pooling{
			Mortality:      core.Mortality{Dataset: kit.BuiltInLifeTable, Column: "unisex"},
			RefundPremiums: r.refund,
		}
	}
}
