package portfolio

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/allocation"
	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// method describes a type of strategy, and says how it chooses weights.
type method struct {
	study.PortfolioMethod
	// dividesByRisk marks a method that has no answer for an asset without variance.
	dividesByRisk bool
	weigh         func(ctx context.Context, in decision) (choice, error)
}

// decision is what a method chooses from. The estimate may be nil for a method that estimates nothing.
type decision struct {
	*estimate
	strategy strategy
	// previous is weights within the limits. In a walk they are the last ones chosen, so that solvers start near the answer.
	previous []float64
}

// choice is a method's weights.
type choice struct {
	weights       []float64
	movedToLimits bool
	// unattainable says why the method's aim cannot be met, if it cannot. The weights are then those of least variance.
	unattainable error
}

func methods() []method {
	describe := func(name, label, color, summary string) study.PortfolioMethod {
		return study.PortfolioMethod{
			Name:      name,
			Label:     label,
			Color:     color,
			Summary:   summary,
			Estimates: name != "fixed" && name != "equal",
		}
	}
	return []method{
		{
			PortfolioMethod: describe("min_variance", "Minimum variance", "blue", "The least variance within the limits."),
			weigh:           minVariance,
		},
		{
			PortfolioMethod: describe("max_sharpe", "Maximum Sharpe", "orange", "The most return above cash for each unit of volatility."),
			weigh:           maxSharpe,
		},
		{
			PortfolioMethod: describe("target_volatility", "Target volatility", "wine", "The highest expected return within a volatility."),
			weigh:           targetVolatility,
		},
		{
			PortfolioMethod: describe("min_cvar", "Minimum CVaR", "indigo", "The least mean loss in the worst 5% of periods."),
			weigh:           minCVaR,
		},
		{
			PortfolioMethod: describe("risk_parity", "Risk parity", "green", "Every asset has the same share of the variance."),
			dividesByRisk:   true,
			weigh:           riskParity,
		},
		{
			PortfolioMethod: describe("hrp", "Hierarchical risk parity", "pink", "Shares risk between clusters of similar assets."),
			dividesByRisk:   true,
			weigh:           fromCovariance(allocation.HierarchicalRiskParity),
		},
		{
			PortfolioMethod: describe("inverse_volatility", "Inverse volatility", "olive", "Less of each asset, the more volatile it is."),
			dividesByRisk:   true,
			weigh:           fromCovariance(allocation.InverseVolatility),
		},
		{PortfolioMethod: describe("equal", "Equal weights", "grey", "The same weight for every asset."), weigh: presetWeights},
		{PortfolioMethod: describe("fixed", "Fixed weights", "amber", "The weights that you give."), weigh: presetWeights},
	}
}

// Methods describes every type of strategy.
func Methods() (described []study.PortfolioMethod) {
	for _, m := range methods() {
		described = append(described, m.PortfolioMethod)
	}
	return described
}

func presetWeights(_ context.Context, in decision) (choice, error) {
	return choice{weights: in.strategy.preset}, nil
}

func fromCovariance(weigh func(covariance.Matrix) []float64) func(context.Context, decision) (choice, error) {
	return func(_ context.Context, in decision) (choice, error) {
		return choice{weights: weigh(in.Covariance)}, nil
	}
}

func riskParity(ctx context.Context, in decision) (choice, error) {
	weights, err := allocation.RiskParity(ctx, in.Covariance)
	if errors.Is(err, allocation.ErrRisklessMix) {
		err = invalid.Field("", "“Risk parity” has no answer, because the covariance is singular and %v; "+
			"use the Ledoit–Wolf covariance or more periods", err)
	}
	return choice{weights: weights}, err
}

func minVariance(ctx context.Context, in decision) (choice, error) {
	if in.frontier != nil {
		return choice{weights: in.frontier[0].Weights}, nil
	}
	weights, err := in.MinVariance(ctx, in.previous)
	return choice{weights: weights}, err
}

func minCVaR(ctx context.Context, in decision) (choice, error) {
	weights, err := allocation.MinCVaR(ctx, in.returns, in.Limits, in.previous)
	return choice{weights: weights}, err
}

func (in decision) traceFrontier(ctx context.Context) (err error) {
	if in.frontier == nil {
		in.frontier, err = in.Frontier(ctx, in.previous)
	}
	return err
}

func maxSharpe(ctx context.Context, in decision) (choice, error) {
	if err := in.traceFrontier(ctx); err != nil {
		return choice{}, err
	}
	if weights, found := in.frontier.MaxSharpe(in.cash); found {
		return choice{weights: weights}, nil
	}
	return choice{weights: in.frontier[0].Weights, unattainable: invalid.Field("",
		"“Maximum Sharpe” has no answer, because nothing beats cash: the highest expected return within the limits is %.2f%%, "+
			"and cash earns %.2f%%; leave this strategy out, or change the assets or their expected returns",
		100*in.frontier.Top().Mean, 100*in.cash)}, nil
}

func targetVolatility(ctx context.Context, in decision) (choice, error) {
	if err := in.traceFrontier(ctx); err != nil {
		return choice{}, err
	}
	target := *in.strategy.Volatility
	chosen := choice{weights: in.frontier.AtVariance(target * target)}
	if least := math.Sqrt(in.frontier[0].Variance); target < least*(1-1e-9) {
		chosen.unattainable = invalid.OutOfRange("volatility", "a volatility of %s cannot be had: the least within the limits is %s",
			percent(target), percent(math.Ceil(1e6*least)/1e6))
	}
	return chosen, nil
}

// strategy is an entry of the request's strategies that has been checked.
type strategy struct {
	study.PortfolioStrategy
	method method
	// preset has the weights of a method that estimates nothing.
	preset []float64
}

func strategyField(i int) string { return fmt.Sprintf("strategies[%d]", i) }

func (p *portfolio) checkStrategies() error {
	if len(p.Strategies) == 0 {
		return invalid.Missing("strategies", `is missing; give at least one, such as {"type": "min_variance"}`)
	}
	all := methods()
	var names []string
	for _, m := range all {
		names = append(names, m.Name)
	}
	return invalid.Each("strategies", p.Strategies, maxStrategies, func(_ int, entry study.PortfolioStrategy) (err error) {
		if err := invalid.OneOf("type", entry.Type, names...); err != nil {
			return err
		}
		s := strategy{PortfolioStrategy: entry, method: all[slices.Index(names, entry.Type)]}
		switch {
		case s.Weights != nil && s.Type != "fixed":
			err = invalid.Conflict("weights", `applies only to the type "fixed"; leave it out`)
		case s.IgnoreLimits && s.Type != "fixed":
			err = invalid.Conflict("ignore_limits", `applies only to the type "fixed"; leave it out`)
		case s.Volatility != nil && s.Type != "target_volatility":
			err = invalid.Conflict("volatility", `applies only to the type "target_volatility"; leave it out`)
		case s.Type == "min_cvar" && p.history == nil:
			err = invalid.Conflict("type", "min_cvar needs the assets' histories; give each a series")
		case s.Type == "target_volatility":
			err = invalid.Required("volatility", s.Volatility, "the most yearly volatility to accept",
				invalid.ShareWithin(1e-6, limits.MaxYearlyVolatility))
		case s.Type == "equal":
			s.preset = slices.Repeat([]float64{1 / float64(len(p.assets))}, len(p.assets))
		case s.Type == "fixed":
			s.preset, err = p.fixedWeights(s.Weights)
		}
		p.strategies = append(p.strategies, s)
		return err
	})
}

func (p *portfolio) fixedWeights(byName map[string]float64) ([]float64, error) {
	if len(byName) == 0 {
		return nil, invalid.Missing("weights", "is missing; give the fixed weight of at least one asset")
	}
	weights := make([]float64, len(p.assets))
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		i, err := p.findAsset("weights", name)
		if err = invalid.First(err, checkWeight("weights", new(byName[name]))); err != nil {
			return nil, err
		}
		weights[i] += byName[name]
	}
	// Thirds typed to four places should pass.
	sum := floats.Sum(weights)
	if math.Abs(sum-1) > 2e-4 {
		return nil, invalid.Field("weights", "the fixed weights add to %s; make them add to 100%%", percent(sum))
	}
	floats.Scale(1/sum, weights)
	return weights, nil
}

// choose returns a strategy's weights, moved within the limits if its method knows nothing of them.
func (p *portfolio) choose(ctx context.Context, i int, e *estimate, previous []float64) (choice, error) {
	s := p.strategies[i]
	if s.method.dividesByRisk {
		var constant []string
		for j, a := range p.assets {
			if e.Covariance[j][j] == 0 {
				constant = append(constant, a.Name)
			}
		}
		if constant != nil {
			return choice{}, invalid.Field(strategyField(i), "“%s” divides by each asset's volatility, which is 0 for the constant %s; "+
				"leave out the strategy or the asset, or give the asset a volatility", s.method.Label, data.ListNames(constant))
		}
	}
	chosen, err := s.method.weigh(ctx, decision{estimate: e, strategy: s, previous: previous})
	if err == nil && !s.IgnoreLimits && !p.limits.Allow(chosen.weights, 1e-8) {
		chosen.movedToLimits = true
		chosen.weights, err = p.limits.Nearest(ctx, chosen.weights, previous)
	}
	return chosen, invalid.Under(strategyField(i), err)
}
