package planner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

type inputs struct {
	// base holds the parts of the request that the form sets directly.
	base                          core.ProjectRequest
	client, sex, planDate         string
	ageOrBirthYear, retirementAge int
	ownShare, employerShare       float64
	// Each row of lumpSums is an age and an amount, and each row of ownPath an age and a share in equity.
	lumpSums, ownPath [][]float64
	// aim is "income", "share" or "fund", which is also the key of the field that holds the goal.
	aim          string
	goal         core.Goal
	wantedChance float64
	// preferredType is the type of strategy that the client prefers: "goal" or "utility".
	preferredType string
	riskAversion  float64
	history       core.Series
	annuity       core.Annuity
	escalation    *float64
	mortality     kit.LifeTable
	economy       kit.Economy
	// holding is what the advice holds besides equity.
	holding    string
	keptTarget target
	past       historyChoice
	// keptQuery is the query of the version that the "Two versions" tab compares this one with.
	keptQuery string

	// env lets study find the history, since it is called without a Run.
	env       core.Env
	projected *projection
}

func (in *inputs) date() time.Time {
	date, _ := time.Parse(time.DateOnly, in.planDate) // the form has already checked it
	return date
}

func (in *inputs) age() int {
	const earliestBirthYear = 1000
	if in.ageOrBirthYear >= earliestBirthYear {
		return in.date().Year() - in.ageOrBirthYear
	}
	return in.ageOrBirthYear
}

// priceLevel returns the level of prices after some years of long-run inflation, as a multiple of today's.
func (in *inputs) priceLevel(years int) float64 {
	return math.Pow(1+in.economy.Inflation, float64(years))
}

// fieldError returns an error that the page shows beside the named field.
func fieldError(field, format string, args ...any) error {
	return &core.InputError{Field: field, Code: core.CodeInvalid, Message: fmt.Sprintf(format, args...)}
}

// check refuses inputs that core would see only after conversion, so that the message can use the planner's terms.
func (in *inputs) check() error {
	age, year := in.age(), in.date().Year()
	switch {
	case age < 0 || age > 110:
		return fieldError("age", "%d is neither an age up to 110 nor a birth year from %d to %d",
			in.ageOrBirthYear, year-110, year)
	case in.retirementAge <= age:
		return fieldError(retirementField, "%d is not after today's age, %d; use %d or later", in.retirementAge, age, age+1)
	case in.ownShare+in.employerShare > 1:
		return fieldError(ownShareField, "with the employer's share, this is more than the whole salary")
	case in.base.Plan.Salary == 0 && in.aim == "share":
		return fieldError("salary", "a goal that is a share of the salary needs a salary above 0")
	}
	if _, err := in.mortality.AgeOn(in.planDate); err != nil {
		return err
	}
	for _, lump := range in.lumpSums {
		if at := int(lump[0]); at < age || at > in.retirementAge {
			return fieldError(lumpSumsField, "age %d is outside the plan; use %d to %d", at, age, in.retirementAge)
		}
	}
	for i, point := range in.ownPath {
		switch {
		case point[0] < 0 || point[0] > 110 || point[1] < 0 || point[1] > 1:
			return fieldError(ownPathField, "on each line, give an age up to 110 and then a share from 0 to 100%%")
		case i > 0 && point[0] <= in.ownPath[i-1][0]:
			return fieldError(ownPathField, "age %.0f is not after the age above it; list the ages in rising order", point[0])
		}
	}
	return nil
}

func (in *inputs) request() core.ProjectRequest {
	request, age := in.base, in.age()
	plan := &request.Plan
	plan.Age = &age
	plan.RetirementAge = &in.retirementAge
	plan.Goal = &in.goal
	if plan.Salary != 0 {
		plan.ContributionRate = in.ownShare + in.employerShare
	}
	for _, lump := range in.lumpSums {
		year := int(lump[0]) - age
		plan.LumpSums = append(plan.LumpSums, core.LumpSum{Year: year, Amount: lump[1] * in.priceLevel(year)})
	}

	annuity, mortality, history := in.annuity, in.mortality.Mortality, in.history
	mortality.Column = cmp.Or(mortality.Column, in.sex)
	mortality.TableAge, _ = in.mortality.AgeOn(in.planDate) // check reports the error
	if in.mortality.IsBuiltIn() && in.sex != "unisex" {
		mortality.Column += "_qx"
	}
	annuity.Mortality, annuity.Indexed = &mortality, in.escalation == nil
	if in.escalation != nil {
		annuity.Escalation = *in.escalation
	}
	plan.Annuity = &annuity

	history.To = in.planDate
	request.Market.Equity.Model, request.Market.Equity.Fit = kit.Either(in.followsVolatility(), "gjr", "constant"), &history
	in.economy.AddTo(&request.Market)
	request.Strategies = in.strategies()
	return request
}

func (in *inputs) followsVolatility() bool { return kit.ClusteringMatters(in.base.Plan.PeriodsPerYear) }

// requestWithLatestVariance returns the plan's request. If the history ended less than a period before the plan's date,
// the request starts from its latest variance instead of the long-run variance.
func (in *inputs) requestWithLatestVariance(ctx context.Context, env core.Env) (core.ProjectRequest, error) {
	request := in.request()
	if !in.followsVolatility() {
		return request, nil
	}
	fit, err := kit.FitEquity(ctx, request, env)
	if err != nil {
		return request, err
	}
	if last, err := time.Parse(time.DateOnly, fit.LastDate); err == nil {
		// A month may be dated on any of its days, so count from its end.
		nextPeriodEnds := time.Date(last.Year(), last.Month()+time.Month(12/in.base.Plan.PeriodsPerYear)+1, 0, 0, 0, 0, 0, time.UTC)
		if in.date().Before(nextPeriodEnds) {
			request.Market.Equity.Variance = &fit.NextVariance
		}
	}
	return request, nil
}

// study returns the request that gives the page's figures. It runs one fit, which is too quick to need cancelling.
func (in *inputs) study() (string, any) {
	request, _ := in.requestWithLatestVariance(context.Background(), in.env) // running the request reports the same error
	return "project", request
}

// The names of the strategies, in the request and on the page.
const (
	goalName        = "Goal strategy"
	upsideName      = "Keeping the upside"
	lifestylingName = "Ten-year lifestyling"
	ageRuleName     = "100 minus age"
	ownPathName     = "Your own path"
)

var targetDateName = core.TargetDatePath().Name

// strategies lists the strategies to compare, with the client's preferred one first.
func (in *inputs) strategies() []core.Strategy {
	ageRule := [][]float64{{0, 1}, {100, 0}}
	mix := min(0.6, *in.base.Plan.MaxWeight)
	mixName := fmt.Sprintf("%.3g%% equity, %.3g%% bonds", 100*mix, 100*(1-mix))
	all := []core.Strategy{
		in.keptTarget.strategy(in.holding),
		core.TargetDatePath(),
		{Type: "glide", Name: lifestylingName, Points: [][]float64{{10, 1}, {0, 0}}},
		{Type: "glide", Name: ageRuleName, Points: in.glidePoints(ageRule)},
		{Type: "mix", Name: mixName, Weight: &mix},
	}
	if in.ownPath != nil {
		all = append(all, core.Strategy{Type: "glide", Name: ownPathName, Points: in.glidePoints(in.ownPath)})
	}
	for i := 1; i < len(all); i++ {
		all[i].Defensive = kit.Bonds // that is what people mean by these rules of thumb
	}
	if in.preferredType == "utility" {
		all = slices.Insert(all, 0, core.Strategy{Type: "utility", Name: upsideName, RiskAversion: &in.riskAversion, Defensive: in.holding})
	}
	return all
}

// glidePoints converts rows of an age and a weight, which may continue past retirement, to a glide path's points of
// years to go and a weight.
func (in *inputs) glidePoints(byAge [][]float64) [][]float64 {
	var ages, weights []float64
	var points [][]float64
	retirement := float64(in.retirementAge)
	for _, point := range byAge {
		if len(ages) > 0 && point[0] <= ages[len(ages)-1] {
			continue // check refuses ages out of order, but study may be called without it
		}
		ages, weights = append(ages, point[0]), append(weights, point[1])
		if point[0] < retirement {
			points = append(points, []float64{retirement - point[0], point[1]})
		}
	}
	weightAtRetirement := weights[0]
	if len(ages) > 1 {
		var path interp.PiecewiseLinear
		_ = path.Fit(ages, weights) // Fit returns no error
		weightAtRetirement = path.Predict(retirement)
	}
	return append(points, []float64{0, weightAtRetirement})
}
