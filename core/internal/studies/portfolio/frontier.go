package portfolio

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/allocation"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	defaultFrontierPoints   = 50
	resampledFrontierPoints = 20
	// meanTolerance lets a return at an end of the frontier be typed with fewer digits than it has.
	meanTolerance = 1e-9
)

func (p *portfolio) frontierPoints(ctx context.Context, e *estimate) (points []study.EfficientPortfolio, err error) {
	means, leastRisky, top := p.FrontierAt, e.frontier[0].Mean, e.frontier.Top().Mean
	if len(means) == 0 {
		means = results.EvenlySpaced(leastRisky, top, defaultFrontierPoints)
	}
	// Below the return of least variance lies the inefficient branch, which is the frontier of the negated returns.
	var inefficient allocation.Frontier
	if slices.Min(means) < leastRisky-meanTolerance || slices.Max(means) > top+meanTolerance {
		negated := e.Market
		negated.Means = floats.ScaleTo(make([]float64, len(e.Means)), -1, e.Means)
		if inefficient, err = negated.Frontier(ctx, e.frontier[0].Weights); err != nil {
			return nil, err
		}
		// A singular covariance may give the least variance to a range of returns, which joins the two branches.
		inefficient = slices.Insert(inefficient, 0, allocation.Corner{Weights: e.frontier[0].Weights, Mean: -leastRisky})
		p.warn("Expected returns below %s are not efficient: a higher one can be had with no more risk.", percent(leastRisky))
	}
	for i, mean := range means {
		weights := e.frontier.AtMean(mean)
		if inefficient != nil {
			if bottom := -inefficient.Top().Mean; mean > top+meanTolerance || mean < bottom-meanTolerance {
				return nil, invalid.OutOfRange(fmt.Sprintf("frontier_at[%d]", i),
					"an expected return of %s cannot be had within the limits; use %s to %s",
					invalid.Number(mean), invalid.Number(bottom), invalid.Number(top))
			}
			if mean < leastRisky {
				weights = inefficient.AtMean(-mean)
			}
		}
		points = append(points, study.EfficientPortfolio{
			ExpectedReturn: floats.Dot(weights, e.Means), Volatility: e.volatility(weights), Weights: inRequestOrder(p.assets, weights),
		})
	}
	return points, ctx.Err()
}

// resampleFrontiers draws whole periods by the stationary bootstrap, which keeps the assets' correlations and short runs of time.
func (p *portfolio) resampleFrontiers(ctx context.Context) ([]study.ResampledFrontier, error) {
	if p.Resamples == 0 {
		return nil, nil
	}
	method := p.Covariance
	if method == "garch" {
		method = "sample"
		p.warn("The resampled frontiers use the sample covariance, because a resampled history has no latest period to forecast from.")
	}
	periods, frontiers := p.history.periods(), make([]study.ResampledFrontier, p.Resamples)
	stream, draws := random.New(limits.Seed(p.Seed)), make([][]int, p.Resamples)
	for r := range draws {
		period := -1
		for range periods {
			period = market.NextInBlock(&stream, period, periods, math.Ceil(math.Cbrt(float64(periods))))
			draws[r] = append(draws[r], period)
		}
	}
	return frontiers, parallel.Each(ctx, p.Resamples, nil, func(_, r int) error {
		returns := make([][]float64, len(p.assets))
		for i, actual := range p.history.Returns {
			returns[i] = make([]float64, periods)
			for k, period := range draws[r] {
				returns[i][k] = actual[period]
			}
		}
		e, err := p.estimateFrom(ctx, returns, method)
		if err != nil {
			return err
		}
		frontier, err := e.Frontier(ctx, p.feasible)
		if err != nil {
			return err
		}
		frontiers[r].ExpectedReturns = results.EvenlySpaced(frontier[0].Mean, frontier.Top().Mean, resampledFrontierPoints)
		for _, mean := range frontiers[r].ExpectedReturns {
			frontiers[r].Volatilities = append(frontiers[r].Volatilities, e.volatility(frontier.AtMean(mean)))
		}
		return nil
	})
}
