// Package rates is the study of investing while the interest rate moves.
package rates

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
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/markets"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const maxVariants = 27

// Run finds the best weight while the interest rate moves, after Goral and Talawar (2025).
func Run(ctx context.Context, request study.RatesRequest, env study.Env) (*study.RatesResult, error) {
	paths := limits.Paths(request.Paths)
	if err := check(request, paths); err != nil {
		return nil, err
	}
	rate, err := markets.NewRate(ctx, request.Rate, env)
	if err != nil {
		return nil, invalid.Under("rate", err)
	}
	own := newInvestor(
		request, study.Investor{ExpectedReturn: request.ExpectedReturn, Volatility: request.Volatility, RiskAversion: request.RiskAversion},
	)
	investors := []shortrate.Investor{own, own.Frozen(rate.Start)}
	for _, variant := range request.Variants {
		investors = append(investors, newInvestor(request, variant))
	}
	if err := limits.CheckSteps(paths, request.Years*(shortrate.StepsPerYear*len(investors)+rate.StepsPerYear()),
		"paths × months × investors, and any fitted rate's steps"); err != nil {
		return nil, err
	}
	simulated, err := shortrate.Simulate(ctx, shortrate.Run{
		Rate: rate.Rate, Investors: investors, Years: request.Years, Paths: paths, Seed: limits.Seed(request.Seed), Progress: env.Progress,
	})
	if errors.Is(err, simulate.ErrRunaway) {
		return nil, invalid.Field("risk_aversion",
			"%s makes the rule borrow so much that the fund has no meaningful size; raise it, or set min_weight and max_weight",
			invalid.Number(request.RiskAversion))
	}
	if err != nil {
		return nil, err
	}
	result := report(request, rate, investors, simulated)
	result.Paths = paths
	return result, nil
}

func weightLimits(r study.RatesRequest) (low, high float64) {
	return *cmp.Or(r.MinWeight, new(math.Inf(-1))), *cmp.Or(r.MaxWeight, new(math.Inf(1)))
}

func newInvestor(r study.RatesRequest, v study.Investor) shortrate.Investor {
	low, high := weightLimits(r)
	return shortrate.Investor{
		ExpectedReturn: v.ExpectedReturn,
		Volatility:     v.Volatility,
		RiskAversion:   v.RiskAversion,
		MinWeight:      low,
		MaxWeight:      high,
	}
}

func check(r study.RatesRequest, paths int) error {
	return invalid.First(
		invalid.Range("years", r.Years, 1, limits.MaxYears), invalid.Positive("balance", r.Balance, invalid.MaxMoney),
		limits.CheckInvestor(study.Investor{ExpectedReturn: r.ExpectedReturn, Volatility: r.Volatility, RiskAversion: r.RiskAversion}),
		limits.CheckWeightLimits(*cmp.Or(r.MinWeight, new(-1.0*limits.MaxLeverage)), *cmp.Or(r.MaxWeight, new(1.0*limits.MaxLeverage))),
		limits.CheckPaths(paths),
		invalid.Each("variants", r.Variants, maxVariants, func(_ int, v study.Investor) error { return limits.CheckInvestor(v) }),
	)
}

func report(r study.RatesRequest, rate *markets.Rate, investors []shortrate.Investor, simulated *shortrate.Result) *study.RatesResult {
	outlooks := make([]study.RatesOutlook, len(investors))
	for i, v := range investors {
		outlooks[i] = reportOutlook(r, rate, v, simulated.Investors[i])
	}
	drawn := simulated.Drawn
	result := &study.RatesResult{
		RatesOutlook: outlooks[0], Frozen: outlooks[1], Variants: outlooks[2:], Rate: rate.Report(),
		Simulated: study.RatesCheck{
			ExpectedFund:          r.Balance * drawn.Expected.Value,
			ExpectedFundSE:        r.Balance * drawn.Expected.Error,
			CertaintyEquivalent:   r.Balance * drawn.CertaintyEquivalent.Value,
			CertaintyEquivalentSE: r.Balance * drawn.CertaintyEquivalent.Error,
		},
		Warnings: results.Distinct(slices.Concat(rate.Warnings, results.CappedVarianceWarning("The rate's", simulated.Capped))),
	}
	if best, frozen := result.CertaintyEquivalent, result.Frozen.CertaintyEquivalent; best != nil && frozen != nil {
		result.IgnoringCost = results.FiniteOrNil(1 - *frozen / *best)
	}
	if result.ExpectedFund == nil || result.CertaintyEquivalent == nil {
		result.Warnings = append(result.Warnings, "Without weight limits, rare paths of the rate make the fund so large that "+
			"its mean is infinite. Set limits, or go by the percentiles.")
	}
	low, high := rate.Start-0.01, rate.Start+0.01
	for year := range simulated.Funds {
		fan := study.RatesYear{
			Year:   year,
			Rate:   results.Spread(&simulated.Rates[year], 1),
			Weight: results.Spread(&simulated.Weights[year], 1),
			Fund:   results.Spread(&simulated.Funds[year], r.Balance),
		}
		result.Fan, low, high = append(result.Fan, fan), min(low, fan.Rate.P5), max(high, fan.Rate.P95)
	}
	result.Surface = results.Surface(results.EvenlySpaced(
		math.Floor(100*low)/100, math.Ceil(100*high)/100, 21,
	), results.EvenlySpaced(r.RiskAversion/2, 3*r.RiskAversion, 21),
		func(rate, riskAversion float64) float64 {
			v := investors[0]
			v.RiskAversion = riskAversion
			return v.Weight(rate)
		})
	return result
}

func reportOutlook(r study.RatesRequest, rate *markets.Rate, v shortrate.Investor, simulated shortrate.InvestorResult) study.RatesOutlook {
	floats.Scale(r.Balance, simulated.Funds)
	o := study.RatesOutlook{InitialWeight: v.Weight(rate.Start), MeanFunds: simulated.Funds, MeanWeights: simulated.Weights}
	expected, certain, exact := v.Exact(*rate.Rate, float64(r.Years))
	if o.Exact = exact; !exact {
		expected, certain = simulated.Expected.Value, simulated.CertaintyEquivalent.Value
		o.ExpectedFundSE, o.CertaintyEquivalentSE = r.Balance*simulated.Expected.Error, r.Balance*simulated.CertaintyEquivalent.Error
	}
	o.ExpectedFund, o.CertaintyEquivalent = results.FiniteOrNil(r.Balance*expected), results.FiniteOrNil(r.Balance*certain)
	return o
}
