// Package portfolio is the study of many assets: their efficient frontier, the weights that each method gives, and how each method
// would have done when walked forward through history.
//
// The span is the periods that every history covers, and a window is the part of it that one estimate sees.
package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/allocation"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/quadratic"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simplex"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxAssets         = 500
	maxStrategies     = 12
	maxGroups         = 100
	maxFrontierPoints = 1000
	maxResamples      = 200
	// maxReportedWeights keeps a walk, with its JSON, within 1 GB.
	maxReportedWeights = 3_000_000
)

// Run finds the frontier and each strategy's weights, and walks the strategies forward if the request asks for that.
func Run(ctx context.Context, request study.PortfolioRequest, env study.Env) (*study.PortfolioResult, error) {
	p, err := newPortfolio(ctx, request, env)
	if err != nil {
		return nil, err
	}
	if request.RiskFree.History == nil {
		p.warnings = append(p.warnings, results.ZeroCashWarning(request.RiskFree.Constant, env)...)
	}
	result, err := p.run(ctx, env)
	if errors.Is(err, quadratic.ErrStalled) || errors.Is(err, simplex.ErrStalled) {
		return nil, invalid.Field("covariance", `%v; leave out assets that nearly repeat others, or use "ledoit_wolf"`, err)
	}
	return result, err
}

// portfolio is a request that has been checked, with its history loaded.
type portfolio struct {
	study.PortfolioRequest
	// assets is sorted by name, and so is every vector over the assets until it is reported. Their order in the request therefore
	// cannot change a result, even by rounding or where several weights are equally good.
	assets []asset
	// history is nil if the assets have only typed figures.
	history *history
	limits  quadratic.Constraints
	// feasible is some weights within the limits, from which the solvers can start.
	feasible   []float64
	strategies []strategy
	// schedule is nil without a walk.
	schedule *schedule
	warnings []string
}

func newPortfolio(ctx context.Context, request study.PortfolioRequest, env study.Env) (p *portfolio, err error) {
	p = &portfolio{PortfolioRequest: request}
	err = invalid.First(
		invalid.OptionalOneOf("frequency", p.Frequency, "daily", "weekly", "monthly", "quarterly", "yearly"),
		invalid.OptionalOneOf("covariance", p.Covariance, "sample", "ledoit_wolf", "garch"),
		invalid.YearlyRate("risk_free", p.RiskFree.Constant),
		invalid.Range("resamples", p.Resamples, 0, maxResamples),
		invalid.Each("frontier_at", p.FrontierAt, maxFrontierPoints, func(_ int, mean float64) error {
			return invalid.Range("", mean, -1e6, 1e6)
		}),
	)
	if err != nil {
		return nil, err
	}
	if err := p.loadAssets(ctx, env); err != nil {
		return nil, err
	}
	if err := p.setLimits(ctx); err != nil {
		return nil, err
	}
	if err := p.checkStrategies(); err != nil {
		return nil, err
	}
	if p.Walk != nil {
		p.schedule, err = p.newSchedule(*p.Walk)
	}
	return p, invalid.Under("walk", err)
}

func (p *portfolio) run(ctx context.Context, env study.Env) (*study.PortfolioResult, error) {
	whole, err := p.estimateWholeSpan(ctx)
	if err != nil {
		return nil, err
	}
	p.warnOfEstimate(whole)
	if whole.frontier, err = whole.Frontier(ctx, p.feasible); err != nil {
		return nil, err
	}
	result := p.describeAssets(whole)
	if result.Frontier, err = p.frontierPoints(ctx, whole); err != nil {
		return nil, err
	}
	choices := make([]choice, len(p.strategies))
	err = parallel.Each(ctx, len(choices), nil, func(_, i int) (err error) {
		if choices[i], err = p.choose(ctx, i, whole, p.feasible); err == nil {
			err = invalid.Under(strategyField(i), choices[i].unattainable)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, chosen := range choices {
		result.Strategies = append(result.Strategies, p.describeChoice(i, chosen, whole))
	}
	if result.Resampled, err = p.resampleFrontiers(ctx); err != nil {
		return nil, err
	}
	if p.schedule != nil {
		if err := p.addWalk(ctx, result, whole, choices, env.Progress); err != nil {
			return nil, err
		}
	}
	result.Warnings = results.Distinct(p.warnings)
	return result, nil
}

func (p *portfolio) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// inRequestOrder returns a vector over the assets in the order in which the request listed them.
func inRequestOrder[T any](assets []asset, sorted []T) []T {
	if sorted == nil {
		return nil
	}
	listed := make([]T, len(sorted))
	for i, a := range assets {
		listed[a.place] = sorted[i]
	}
	return listed
}

func (p *portfolio) describeAssets(whole *estimate) *study.PortfolioResult {
	result := &study.PortfolioResult{
		PeriodsPerYear: 1, CashReturn: whole.cash, Shrinkage: whole.shrinkage, Strategies: []study.PortfolioStrategyResult{},
	}
	h := p.history
	for i, volatility := range whole.Covariance.Deviations() {
		entry := study.AssetEstimate{
			Name: p.assets[i].Name, ExpectedReturn: whole.Means[i], Volatility: volatility,
			Sharpe:    results.FiniteOrNil((whole.Means[i] - whole.cash) / volatility),
			MinWeight: p.limits.Lower[i], MaxWeight: p.limits.Upper[i],
		}
		if h != nil {
			mean, deviation := stat.MeanStdDev(h.Returns[i], nil)
			entry.HistoricalReturn = new(mean * float64(h.PerYear))
			entry.HistoricalReturnSE = new(deviation * float64(h.PerYear) / math.Sqrt(float64(h.periods())))
			if p.Details {
				entry.Returns = h.Returns[i]
			}
		}
		result.Assets = append(result.Assets, entry)
	}
	result.Assets = inRequestOrder(p.assets, result.Assets)
	if p.Details {
		for _, row := range inRequestOrder(p.assets, whole.Covariance.Correlation()) {
			result.Correlation = append(result.Correlation, inRequestOrder(p.assets, row))
		}
	}
	if h == nil {
		return result
	}
	result.Start, result.End = h.start(0), h.end(h.periods()-1)
	result.Frequency, result.PeriodsPerYear, result.Observations = h.Frequency, h.PerYear, h.periods()
	if p.Details || p.Walk != nil {
		for k, cash := range h.cash {
			result.Periods = append(result.Periods, study.PortfolioPeriod{Start: h.start(k), End: h.end(k), Cash: cash})
		}
	}
	return result
}

func (p *portfolio) describeChoice(i int, chosen choice, whole *estimate) study.PortfolioStrategyResult {
	entry := study.PortfolioStrategyResult{
		Type: p.strategies[i].Type, Name: p.strategies[i].Name, Notes: []string{},
		ExpectedReturn: floats.Dot(chosen.weights, whole.Means),
		Weights:        inRequestOrder(p.assets, chosen.weights),
		RiskShares:     inRequestOrder(p.assets, whole.riskShares(chosen.weights)),
	}
	if entry.RiskShares == nil {
		entry.Notes = append(entry.Notes, "These weights have no risk in the estimate, so they have no Sharpe ratio or risk shares.")
	} else {
		entry.Volatility = whole.volatility(chosen.weights)
		entry.Sharpe = new((entry.ExpectedReturn - whole.cash) / entry.Volatility)
	}
	if whole.returns != nil {
		entry.CVaR = new(allocation.CVaR(whole.returns, chosen.weights))
	}
	if chosen.movedToLimits {
		entry.Notes = append(entry.Notes, "The method's own weights break the limits, so it takes the nearest weights that meet them.")
	}
	return entry
}

// percent writes a share for a message.
func percent(share float64) string {
	return invalid.Number(cmp.Or(math.Round(1e6*share)/1e4, 0)) + "%" // Or turns −0 into 0.
}
