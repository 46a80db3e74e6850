// Package frontier is the study that trades mean against variance in a fund that survivors share.
package frontier

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/meanvariance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const maxAssets = 100

// Run finds the mean-variance strategy of a pooled fund, after Akpanibah et al. (2019).
func Run(ctx context.Context, request study.FrontierRequest, env study.Env) (*study.FrontierResult, error) {
	paths := limits.Paths(request.Paths)
	if err := check(request, paths); err != nil {
		return nil, err
	}
	assets, err := newAssets(request)
	if err != nil {
		return nil, err
	}
	tables := &data.LifeTables{Env: env}
	life, err := tables.Life(
		ctx, request.Mortality, data.LifeSpan{Age: request.Age, Years: request.Years, Field: "age"},
	)
	if err != nil {
		return nil, data.UnderMortality("mortality", err)
	}
	model := meanvariance.Model{
		Assets: assets, Years: request.Years, Life: life, Refund: request.RefundPremiums,
		Balance: request.Balance, Contribution: request.Contribution, RiskFree: request.RiskFree, RiskAversion: request.RiskAversion,
	}
	result := reportFrontier(model)
	result.Warnings = append(result.Warnings, slices.Concat(tables.Warnings(), results.ZeroCashWarning(request.RiskFree, env))...)
	if request.Correlation == nil && len(request.Assets) > 1 {
		result.Warnings = append(result.Warnings, "No correlation was given, so the assets are taken to be independent.")
	}
	funds, err := model.Simulate(ctx, paths, limits.Seed(request.Seed), result.Mean)
	if err != nil {
		return nil, err
	}
	sd := funds.Deviation()
	result.Simulated = study.FrontierCheck{
		SimulatedMean: study.SimulatedMean{Paths: paths, Mean: result.Mean + funds.Mean(), MeanSE: funds.Error()},
		SD:            sd,
		SDSE:          sd / math.Sqrt(2*float64(paths-1)),
	}
	return result, nil
}

func check(r study.FrontierRequest, paths int) error {
	if len(r.Assets) == 0 {
		return invalid.Field("assets", "is empty; give at least one risky asset, with its premium and volatility")
	}
	return invalid.First(
		invalid.Range("age", r.Age, 0, limits.MaxAge),
		invalid.Range("years", r.Years, 1, limits.MaxYears),
		invalid.Money("balance", r.Balance),
		invalid.Money("contribution", r.Contribution),
		invalid.YearlyRate("risk_free", r.RiskFree),
		limits.CheckRiskAversion(r.RiskAversion, limits.MaxVarianceAversion),
		invalid.Each("assets", r.Assets, maxAssets, func(_ int, a study.Asset) error {
			return invalid.First(invalid.YearlyRate("premium", a.Premium), limits.CheckAssetVolatility(a.Volatility))
		}),
		checkCorrelation(r), limits.CheckPaths(paths),
	)
}

func checkCorrelation(r study.FrontierRequest) error {
	n := len(r.Assets)
	if r.Correlation != nil && len(r.Correlation) != n {
		return invalid.Field("correlation", "has %d rows; use %d, one for each asset", len(r.Correlation), n)
	}
	for i, row := range r.Correlation {
		if len(row) != n {
			return invalid.Field(fmt.Sprintf("correlation[%d]", i), "has %d numbers; use %d, one for each asset", len(row), n)
		}
		for j, value := range row {
			field := fmt.Sprintf("correlation[%d][%d]", i, j)
			switch err := invalid.Range(field, value, -1, 1); {
			case err != nil:
				return err
			case i == j && value != 1:
				return invalid.Field(field, "%s is an asset's correlation with itself; use 1", invalid.Number(value))
			case j < i && math.Abs(value-r.Correlation[j][i]) > 1e-12:
				return invalid.Field(field, "%s differs from correlation[%d][%d], %s; use the same in both",
					invalid.Number(value), j, i, invalid.Number(r.Correlation[j][i]))
			}
		}
	}
	return nil
}

func newAssets(r study.FrontierRequest) (*meanvariance.Assets, error) {
	var premiums, volatilities []float64
	for _, a := range r.Assets {
		premiums, volatilities = append(premiums, a.Premium), append(volatilities, a.Volatility)
	}
	assets, ok := meanvariance.NewAssets(premiums, volatilities, func(i, j int) float64 {
		switch {
		case r.Correlation != nil:
			return r.Correlation[i][j]
		case i == j:
			return 1
		}
		return 0
	})
	if !ok {
		return nil, invalid.Field("correlation", "is not positive definite: some mix of the assets would have no risk, "+
			"or less than none; move the largest correlations toward 0")
	}
	return assets, nil
}

func reportFrontier(model meanvariance.Model) *study.FrontierResult {
	years := frontierYears(model)
	first, last := years[0], years[model.Years]
	gain, variance := model.Gain(float64(model.Years))
	result := &study.FrontierResult{
		InitialWeights: first.Weights, InitialAmounts: first.Amounts, Mean: last.ExpectedFund, Variance: variance, SD: last.SD,
		RisklessFund: last.RisklessFund,
		Survival:     model.Life.Survival(float64(model.Years)),
		RefundCost:   last.RefundCost,
		Years:        years,
		Warnings:     []string{},
	}
	for _, risk := range results.EvenlySpaced(0, 2, 41) {
		result.Frontier = append(
			result.Frontier, study.FrontierPoint{SD: risk * last.SD, Variance: risk * risk * variance, Mean: last.RisklessFund + risk*gain},
		)
	}
	for step := -1.0; step <= 1; step++ {
		otherAversion, otherRate := model, model
		otherAversion.RiskAversion *= math.Exp2(step)
		otherRate.RiskFree += step / 100
		result.ByRiskAversion = append(
			result.ByRiskAversion, study.FrontierVariant{Value: otherAversion.RiskAversion, Years: frontierYears(otherAversion)},
		)
		result.ByRiskFree = append(result.ByRiskFree, study.FrontierVariant{Value: otherRate.RiskFree, Years: frontierYears(otherRate)})
	}
	if last.ExpectedFund < 1.645*last.SD {
		result.Warnings = append(result.Warnings,
			"This rule leaves a debt in more than one case in twenty. A higher risk aversion takes less risk.")
	}
	return result
}

func frontierYears(model meanvariance.Model) []study.FrontierYear {
	refunding, keeping := model, model
	refunding.Refund, keeping.Refund = true, false
	refunded, kept := refunding.RisklessFunds(), keeping.RisklessFunds()
	riskless := kept
	if model.Refund {
		riskless = refunded
	}
	years := make([]study.FrontierYear, len(riskless))
	for year, fund := range riskless {
		amounts := model.Amounts(float64(year))
		gain, variance := model.Gain(float64(year))
		years[year] = study.FrontierYear{
			Year: year, Amounts: amounts, WeightsAtBalance: sharesOf(amounts, model.Balance), Weights: sharesOf(amounts, fund+gain),
			ExpectedFund: fund + gain, SD: math.Sqrt(variance), RisklessFund: fund, RefundCost: kept[year] - refunded[year],
		}
	}
	return years
}

func sharesOf(amounts []float64, fund float64) []float64 {
	if fund < limits.MinMoney {
		return nil
	}
	return floats.ScaleTo(make([]float64, len(amounts)), 1/fund, amounts)
}
