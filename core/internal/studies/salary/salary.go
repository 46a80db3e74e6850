// Package salary is the study of investing when contributions come from a salary that moves with equity.
package salary

import (
	"context"
	"errors"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/humancapital"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/internal/studies/project"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Run finds the best weight when contributions move with equity, after Nkeki and Nwozo (2012).
func Run(ctx context.Context, request study.SalaryRequest, env study.Env) (*study.SalaryResult, error) {
	paths := limits.Paths(request.Paths)
	if err := check(request, paths); err != nil {
		return nil, err
	}
	model := humancapital.Model{
		Years: float64(request.Years), Balance: request.Balance, Contribution: request.ContributionRate * request.Salary,
		Drift: request.SalaryDrift, Slope: request.SalaryDriftSlope, SalaryVolatility: request.SalaryVolatility,
		RiskFree:       request.RiskFree,
		ExpectedReturn: request.ExpectedReturn,
		Volatility:     request.Volatility,
		RiskAversion:   request.RiskAversion,
	}
	switch {
	case !(model.Capital(0) < 1e60):
		return nil, invalid.Field("volatility",
			"%s is so low beside equity's premium that future contributions have no meaningful value; raise it",
			invalid.Number(request.Volatility))
	case !(math.Abs(model.ExpectedFund(model.Years)) < 1e100):
		return nil, invalid.Field("risk_aversion",
			"%s makes the rule borrow so much that the fund has no meaningful size; raise it, or the volatility",
			invalid.Number(request.RiskAversion))
	}
	result := report(request, model)
	result.Warnings = append(result.Warnings, results.ZeroCashWarning(request.RiskFree, env)...)
	funds, err := model.Simulate(ctx, paths, limits.Seed(request.Seed))
	if err != nil {
		return nil, err
	}
	result.Simulated = study.SimulatedMean{Paths: paths, Mean: funds.Mean(), MeanSE: funds.Error()}
	if result.ExpectedFund > 5*result.MedianFund {
		result.Warnings = append(result.Warnings, "Rare, huge funds make up much of the expected fund, "+
			"so the median is the better guide, and a simulated mean tends to fall short.")
	}
	result.NoBorrowing, err = projectWithoutBorrowing(ctx, request, model, env)
	if _, refused := errors.AsType[*invalid.Error](err); refused {
		result.Warnings, err = append(
			result.Warnings, "These figures are too extreme to solve for the best strategy without borrowing.",
		), nil
	}
	return result, err
}

func check(r study.SalaryRequest, paths int) error {
	err := invalid.First(
		invalid.Range("years", r.Years, 1, limits.MaxYears), invalid.Money("balance", r.Balance), invalid.Money("salary", r.Salary),
		invalid.Share("contribution_rate", r.ContributionRate, 0, 1), invalid.YearlyRate("salary_drift", r.SalaryDrift),
		invalid.Share("salary_volatility", r.SalaryVolatility, 0, 1), invalid.YearlyRate("risk_free", r.RiskFree),
		limits.CheckInvestor(study.Investor{ExpectedReturn: r.ExpectedReturn, Volatility: r.Volatility, RiskAversion: r.RiskAversion}),
		limits.CheckPaths(paths),
	)
	if err != nil {
		return err
	}
	if r.Balance+r.Salary*r.ContributionRate < limits.MinMoney {
		return invalid.Field("balance", "is 0 and nothing is paid in; give a balance, or a salary and a contribution_rate")
	}
	years := float64(r.Years)
	return invalid.First(
		// The drift stays a yearly rate to the end.
		invalid.Share("salary_drift_slope", r.SalaryDriftSlope, (-0.5-r.SalaryDrift)/years, (1-r.SalaryDrift)/years),
		limits.CheckSteps(paths, r.Years*humancapital.StepsPerYear, "paths × 24 a year"),
	)
}

func report(r study.SalaryRequest, model humancapital.Model) *study.SalaryResult {
	result := &study.SalaryResult{
		FutureContributions: model.Capital(0), FinalWeight: model.MertonWeight(), ExpectedFund: model.ExpectedFund(model.Years),
		CertaintyEquivalent: model.CertaintyEquivalent(), Warnings: []string{},
	}
	withoutContributions := model
	withoutContributions.Contribution = 0
	for year := range r.Years + 1 {
		t := float64(year)
		fund, capital, q := model.ExpectedFund(t), model.Capital(t), model.FundQuantiles(t, 0.05, 0.25, 0.5, 0.75, 0.95)
		entry := study.SalaryYear{
			Year: year, Salary: r.Salary * model.SalaryGrowth(t), FutureContributions: capital,
			Fund:                 study.Spread{P5: q[0], P25: q[1], P50: q[2], P75: q[3], P95: q[4], Mean: fund},
			WithoutContributions: withoutContributions.ExpectedFund(t),
		}
		merton, hedge := model.Equity(fund, capital)
		if fund >= limits.MinMoney {
			entry.Weight, entry.CashWeight = new((merton+hedge)/fund), new(1-(merton+hedge)/fund)
			entry.MertonWeight, entry.HedgeWeight = new(merton/fund), new(hedge/fund)
		}
		if year == 0 {
			result.InitialEquity, result.InitialWeight = merton+hedge, entry.Weight
		}
		result.Borrows, result.SellsShort = result.Borrows || merton+hedge > fund, result.SellsShort || merton+hedge < 0
		result.Years, result.MedianFund = append(result.Years, entry), entry.Fund.P50
	}
	// Toward an empty fund the weight has no bound, and would flatten the rest of the surface.
	size := r.Balance + result.FutureContributions + result.MedianFund
	years, funds := results.EvenlySpaced(0, model.Years, min(r.Years, 40)+1), results.EvenlySpaced(size/10, size, 19)
	result.Surface = results.Surface(years, funds, func(t, fund float64) float64 {
		merton, hedge := model.Equity(fund, model.Capital(t))
		return (merton + hedge) / fund
	})
	return result
}

// projectWithoutBorrowing is the same plan as a quarterly projection of the utility strategy.
func projectWithoutBorrowing(
	ctx context.Context, r study.SalaryRequest, model humancapital.Model, env study.Env,
) (*study.StrategyResult, error) {
	const perYear, step = 4, 0.25
	growth := math.Exp(r.ExpectedReturn * step)
	p, err := project.New(ctx, study.ProjectRequest{
		Plan: study.Plan{
			Years: r.Years, PeriodsPerYear: perYear, Balance: r.Balance, Salary: r.Salary, ContributionRate: r.ContributionRate,
			SalaryVolatility: r.SalaryVolatility, SalaryCorrelation: 1,
		},
		Market: study.Market{
			RiskFree: math.Expm1(r.RiskFree),
			Equity: study.Equity{
				Model: string(market.Constant),
				Mu:    growth - 1,
				Omega: growth * growth * math.Expm1(r.Volatility*r.Volatility*step),
			},
		},
		Strategies: []study.Strategy{{Type: "utility", RiskAversion: &r.RiskAversion}}, Paths: r.Paths, Seed: r.Seed,
	}, env)
	if err != nil {
		return nil, err
	}
	// A plan's salary grows at one rate. A quarter's contributions are paid at its end, with their interest.
	for period := range p.Checked.Ledger.Contributions {
		p.Checked.Ledger.Contributions[period] *= model.SalaryGrowth((float64(period)+0.5)*step) * math.Exp(r.RiskFree*step/2)
	}
	result, err := p.Run(ctx, nil)
	if err != nil {
		return nil, err
	}
	return &result.Strategies[0], nil
}
