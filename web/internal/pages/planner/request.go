package planner

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/drawdown"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
)

type inputs struct {
	household.Inputs
	// draw holds the inputs for drawing on the fund. Those that follow are for buying an annuity.
	draw drawdown.Inputs
	// base holds the parts of the request that the form sets directly.
	base core.ProjectRequest
	// Each row of ownPath is an age and a share in equity.
	ownPath [][]float64
	// aim is "income", "share" or "fund", which is also the key of the field that holds the goal.
	aim  string
	goal core.Goal
	// preferredType is the type of strategy that the client prefers: "goal" or "utility".
	preferredType string
	escalation    *float64
	keptTarget    target
	// keptQuery is the query of the version that the "Two versions" tab compares this one with.
	keptQuery string

	// env lets study find the history, since it is called without a Run.
	env       core.Env
	projected *projection
	// memo lets the many studies behind one page or file share their work.
	memo sync.Map
}

// priceLevel returns the level of prices after some years of long-run inflation, as a multiple of today's.
func (in *inputs) priceLevel(years int) float64 {
	return math.Pow(1+in.Economy.Inflation, float64(years))
}

// check adds the annuity's own checks to the household's.
func (in *inputs) check() error {
	if err := in.Check(); err != nil {
		return err
	}
	if in.Client().Salary == 0 && in.aim == "share" {
		return household.FieldError("salary", "a goal that is a share of the salary needs a salary above 0")
	}
	for i, point := range in.ownPath {
		switch {
		case point[0] < 0 || point[0] > 110 || point[1] < 0 || point[1] > 1:
			return household.FieldError(ownPathField, "on each line, give an age up to 110 and then a share from 0 to 100%%")
		case i > 0 && point[0] <= in.ownPath[i-1][0]:
			return household.FieldError(ownPathField, "age %.0f is not after the age above it; list the ages in rising order", point[0])
		}
	}
	return nil
}

func (in *inputs) request() core.ProjectRequest {
	request, client := in.base, in.Client()
	plan := &request.Plan
	plan.Age, plan.RetirementAge, plan.Goal = new(client.Age), new(client.RetirementAge), &in.goal
	plan.Balance, plan.Fee, plan.MaxWeight = in.Balance, in.Fee, new(in.MaxWeight)
	plan.Salary, plan.SalaryGrowth = client.Salary, client.SalaryGrowth
	plan.OtherIncome, plan.OtherIncomeAge = client.StatePension, new(client.PensionAge)
	if plan.Salary != 0 {
		plan.ContributionRate = client.ShareOfSalary()
	} else {
		plan.Contribution = client.Contribution() / float64(plan.PeriodsPerYear)
	}
	for _, lump := range in.LumpSums() {
		year := lump.Age - client.Age
		plan.LumpSums = append(plan.LumpSums, core.LumpSum{Year: year, Amount: lump.Amount * in.priceLevel(year)})
	}
	plan.Annuity = &core.Annuity{Loading: in.AnnuityLoading, Mortality: new(in.Mortality(client)), Indexed: in.escalation == nil}
	if in.escalation != nil {
		plan.Annuity.Escalation = *in.escalation
	}
	request.Market, request.Seed = in.Market(kit.Either(in.followsVolatility(), "gjr", "constant")), in.Seed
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
		if in.Date().Before(nextPeriodEnds) {
			request.Market.Equity.Variance = &fit.NextVariance
		}
	}
	return request, nil
}

// study returns the request that gives the page's figures. It runs one fit, which is too quick to need cancelling.
func (in *inputs) study() (string, any) {
	_ = in.Check() // it works out the ages, and the page has already shown any error
	if in.Draws() {
		return "lifetime", in.draw.Request()
	}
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
	mix := min(0.6, in.MaxWeight)
	mixName := fmt.Sprintf("%.3g%% equity, %.3g%% bonds", 100*mix, 100*(1-mix))
	all := []core.Strategy{
		in.keptTarget.strategy(in.Holding),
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
		all = slices.Insert(all, 0, core.Strategy{Type: "utility", Name: upsideName, RiskAversion: &in.RiskAversion, Defensive: in.Holding})
	}
	return all
}

// glidePoints converts rows of an age and a weight, which may continue past retirement, to a glide path's points of
// years to go and a weight.
func (in *inputs) glidePoints(byAge [][]float64) [][]float64 {
	var ages, weights []float64
	var points [][]float64
	retirement := float64(in.Client().RetirementAge)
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
