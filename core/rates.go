package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/shortrate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const maxVariants = 27

// Rates finds the best weight while the interest rate moves, after Goral and Talawar (2025).
func Rates(ctx context.Context, request RatesRequest, env Env) (*RatesResult, error) {
	paths := *cmp.Or(request.Paths, new(defaultPaths))
	if err := request.check(paths); err != nil {
		return nil, err
	}
	rate, err := newRateMarket(ctx, request.Rate, env)
	if err != nil {
		return nil, invalid.Under("rate", err)
	}
	own := request.investor(Investor{request.ExpectedReturn, request.Volatility, request.RiskAversion})
	investors := []shortrate.Investor{own, own.Frozen(rate.Start)}
	for _, variant := range request.Variants {
		investors = append(investors, request.investor(variant))
	}
	if err := checkWork(paths, request.Years*(shortrate.StepsPerYear*len(investors)+rate.stepsPerYear()), "paths × months × investors, and any fitted rate's steps"); err != nil {
		return nil, err
	}
	simulated, err := shortrate.Simulate(ctx, shortrate.Run{
		Rate: rate.Rate, Investors: investors, Years: request.Years, Paths: paths, Seed: seedOf(request.Seed), Progress: env.Progress,
	})
	if errors.Is(err, simulate.ErrRunaway) {
		return nil, invalid.Field("risk_aversion", "%s makes the rule borrow so much that the fund has no meaningful size; raise it, or set min_weight and max_weight", invalid.Number(request.RiskAversion))
	}
	if err != nil {
		return nil, err
	}
	result := request.report(rate, investors, simulated)
	result.Paths = paths
	return result, nil
}

func (r RatesRequest) limits() (low, high float64) {
	return *cmp.Or(r.MinWeight, new(math.Inf(-1))), *cmp.Or(r.MaxWeight, new(math.Inf(1)))
}

func (r RatesRequest) investor(v Investor) shortrate.Investor {
	low, high := r.limits()
	return shortrate.Investor{ExpectedReturn: v.ExpectedReturn, Volatility: v.Volatility, RiskAversion: v.RiskAversion, MinWeight: low, MaxWeight: high}
}

func (r RatesRequest) check(paths int) error {
	return invalid.First(
		invalid.Range("years", r.Years, 1, maxYears), invalid.Positive("balance", r.Balance, invalid.MaxMoney),
		Investor{r.ExpectedReturn, r.Volatility, r.RiskAversion}.check(),
		checkWeightLimits(*cmp.Or(r.MinWeight, new(-1.0*maxLeverage)), *cmp.Or(r.MaxWeight, new(1.0*maxLeverage))), checkPaths(paths),
		checkEach("variants", r.Variants, maxVariants, func(_ int, v Investor) error { return v.check() }),
	)
}

func (v Investor) check() error {
	return invalid.First(
		invalid.YearlyRate("expected_return", v.ExpectedReturn), checkAssetVolatility(v.Volatility), checkAversion(v.RiskAversion, maxRiskAversion),
	)
}

func checkAssetVolatility(volatility float64) error {
	return invalid.Share("volatility", volatility, 0.0001, maxYearlyVolatility)
}

func (r RatesRequest) report(rate *rateMarket, investors []shortrate.Investor, simulated *shortrate.Result) *RatesResult {
	outlooks := make([]RatesOutlook, len(investors))
	for i, v := range investors {
		outlooks[i] = r.outlook(rate, v, simulated.Outlooks[i])
	}
	drawn := simulated.Drawn
	result := &RatesResult{
		RatesOutlook: outlooks[0], Frozen: outlooks[1], Variants: outlooks[2:], Rate: rate.report(),
		Simulated: RatesCheck{r.Balance * drawn.Expected.Value, r.Balance * drawn.Expected.Error, r.Balance * drawn.Certain.Value, r.Balance * drawn.Certain.Error},
		Warnings:  distinct(slices.Concat(rate.warnings, cappedWarning("The rate's", simulated.Capped))),
	}
	if best, frozen := result.CertaintyEquivalent, result.Frozen.CertaintyEquivalent; best != nil && frozen != nil {
		result.IgnoringCost = finiteOrNil(1 - *frozen / *best)
	}
	if result.ExpectedFund == nil || result.CertaintyEquivalent == nil {
		result.Warnings = append(result.Warnings, "Without weight limits, rare paths of the rate make the fund so large that its mean is infinite. Set limits, or go by the percentiles.")
	}
	low, high := rate.Start-0.01, rate.Start+0.01
	for year := range simulated.Funds {
		fan := RatesYear{year, spreadOf(&simulated.Rates[year], 1), spreadOf(&simulated.Weights[year], 1), spreadOf(&simulated.Funds[year], r.Balance)}
		result.Fan, low, high = append(result.Fan, fan), min(low, fan.Rate.P5), max(high, fan.Rate.P95)
	}
	result.Surface = newSurface(evenly(math.Floor(100*low)/100, math.Ceil(100*high)/100, 21), evenly(r.RiskAversion/2, 3*r.RiskAversion, 21),
		func(rate, riskAversion float64) float64 {
			v := investors[0]
			v.RiskAversion = riskAversion
			return v.Weight(rate)
		})
	return result
}

func (r RatesRequest) outlook(rate *rateMarket, v shortrate.Investor, simulated shortrate.Outlook) RatesOutlook {
	floats.Scale(r.Balance, simulated.Funds)
	o := RatesOutlook{InitialWeight: v.Weight(rate.Start), MeanFunds: simulated.Funds, MeanWeights: simulated.Weights}
	expected, certain, exact := v.Exact(*rate.Rate, float64(r.Years))
	if o.Exact = exact; !exact {
		expected, certain = simulated.Expected.Value, simulated.Certain.Value
		o.ExpectedFundSE, o.CertaintyEquivalentSE = r.Balance*simulated.Expected.Error, r.Balance*simulated.Certain.Error
	}
	o.ExpectedFund, o.CertaintyEquivalent = finiteOrNil(r.Balance*expected), finiteOrNil(r.Balance*certain)
	return o
}

func evenly(low, high float64, count int) []float64 {
	return floats.Span(make([]float64, count), low, high)
}

func newSurface(xs, ys []float64, at func(x, y float64) float64) Surface {
	surface := Surface{X: xs, Y: ys}
	for _, y := range ys {
		row := make([]float64, len(xs))
		for i, x := range xs {
			row[i] = at(x, y)
		}
		surface.Z = append(surface.Z, row)
	}
	return surface
}
