package core

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/meanvariance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const maxAssets = 100

// Frontier finds the mean-variance strategy of a pooled fund, after Akpanibah et al. (2019).
func Frontier(ctx context.Context, request FrontierRequest, env Env) (*FrontierResult, error) {
	paths := *cmp.Or(request.Paths, new(defaultPaths))
	if err := request.check(paths); err != nil {
		return nil, err
	}
	assets, err := request.assets()
	if err != nil {
		return nil, err
	}
	life, err := (&lifeTables{env: env}).life(ctx, request.Mortality, lifeSpan{age: request.Age, years: request.Years, field: "age"})
	if err != nil {
		return nil, underUnless("mortality", err)
	}
	model := meanvariance.Model{
		Assets: assets, Years: request.Years, Life: life, Refund: request.RefundPremiums,
		Balance: request.Balance, Contribution: request.Contribution, RiskFree: request.RiskFree, RiskAversion: request.RiskAversion,
	}
	result := reportFrontier(model)
	if request.Correlation == nil && len(request.Assets) > 1 {
		result.Warnings = append(result.Warnings, "No correlation was given, so the assets are taken to be independent.")
	}
	funds, err := model.Simulate(ctx, paths, seedOf(request.Seed), result.Mean)
	if err != nil {
		return nil, err
	}
	sd := funds.Deviation()
	result.Simulated = FrontierCheck{SimulatedMean{paths, result.Mean + funds.Mean(), funds.Error()}, sd, sd / math.Sqrt(2*float64(paths-1))}
	return result, nil
}

func (r FrontierRequest) check(paths int) error {
	if len(r.Assets) == 0 {
		return invalid.Field("assets", "is empty; give at least one risky asset, with its premium and volatility")
	}
	return invalid.First(
		invalid.Range("age", r.Age, 0, maxAge), invalid.Range("years", r.Years, 1, maxYears), invalid.Money("balance", r.Balance),
		invalid.Money("contribution", r.Contribution), invalid.YearlyRate("risk_free", r.RiskFree), checkAversion(r.RiskAversion, 1e6),
		checkEach("assets", r.Assets, maxAssets, func(_ int, a Asset) error {
			return invalid.First(invalid.YearlyRate("premium", a.Premium), checkAssetVolatility(a.Volatility))
		}),
		r.checkCorrelation(), checkPaths(paths),
	)
}

func (r FrontierRequest) checkCorrelation() error {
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
				return invalid.Field(field, "%s differs from correlation[%d][%d], %s; use the same in both", invalid.Number(value), j, i, invalid.Number(r.Correlation[j][i]))
			}
		}
	}
	return nil
}

func (r FrontierRequest) assets() (*meanvariance.Assets, error) {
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
		return nil, invalid.Field("correlation", "is not positive definite: some mix of the assets would have no risk, or less than none; move the largest correlations toward 0")
	}
	return assets, nil
}

func reportFrontier(model meanvariance.Model) *FrontierResult {
	years := frontierYears(model)
	first, last := years[0], years[model.Years]
	gain, variance := model.Gain(float64(model.Years))
	result := &FrontierResult{
		InitialWeights: first.Weights, InitialAmounts: first.Amounts, Mean: last.ExpectedFund, Variance: variance, SD: last.SD,
		RisklessFund: last.RisklessFund, Survival: model.Life.Survival(float64(model.Years)), RefundCost: last.RefundCost, Years: years, Warnings: []string{},
	}
	for _, risk := range evenly(0, 2, 41) {
		result.Frontier = append(result.Frontier, FrontierPoint{risk * last.SD, risk * risk * variance, last.RisklessFund + risk*gain})
	}
	for step := -1.0; step <= 1; step++ {
		averse, paid := model, model
		averse.RiskAversion *= math.Exp2(step)
		paid.RiskFree += step / 100
		result.ByRiskAversion = append(result.ByRiskAversion, FrontierVariant{averse.RiskAversion, frontierYears(averse)})
		result.ByRiskFree = append(result.ByRiskFree, FrontierVariant{paid.RiskFree, frontierYears(paid)})
	}
	if last.ExpectedFund < 1.645*last.SD {
		result.Warnings = append(result.Warnings, "This rule leaves a debt in more than one case in twenty. A higher risk aversion takes less risk.")
	}
	return result
}

func frontierYears(model meanvariance.Model) []FrontierYear {
	refunding, keeping := model, model
	refunding.Refund, keeping.Refund = true, false
	refunded, kept := refunding.RisklessFunds(), keeping.RisklessFunds()
	riskless := kept
	if model.Refund {
		riskless = refunded
	}
	years := make([]FrontierYear, len(riskless))
	for year, fund := range riskless {
		amounts := model.Amounts(float64(year))
		gain, variance := model.Gain(float64(year))
		years[year] = FrontierYear{
			Year: year, Amounts: amounts, WeightsAtBalance: sharesOf(amounts, model.Balance), Weights: sharesOf(amounts, fund+gain),
			ExpectedFund: fund + gain, SD: math.Sqrt(variance), RisklessFund: fund, RefundCost: kept[year] - refunded[year],
		}
	}
	return years
}

func sharesOf(amounts []float64, fund float64) []float64 {
	if fund < leastMoney {
		return nil
	}
	return floats.ScaleTo(make([]float64, len(amounts)), 1/fund, amounts)
}
