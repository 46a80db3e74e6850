// Package volatility is the study that ranks several volatility models on a series, and examines one.
package volatility

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/fitting"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Limits on a volatility study.
const (
	maxVolatilityModels = 200
	// maxVolatilityWork bounds models × observations.
	maxVolatilityWork = 5_000_000
	// maxUnchangedForT is the share of unchanged observations above which a fit with t shocks is not ranked.
	maxUnchangedForT = 0.4
	maxHorizon       = 1000
)

// Run fits several models to a series in parallel, ranks them, and examines one.
func Run(ctx context.Context, request study.VolatilityRequest, env study.Env) (*study.VolatilityResult, error) {
	specs, examine, err := listSpecs(request)
	if err != nil {
		return nil, err
	}
	observed, err := fitting.Load(ctx, request.Series, request.Difference, env)
	if err != nil {
		return nil, err
	}
	n := len(observed.Values)
	if len(specs)*n > maxVolatilityWork {
		return nil, invalid.Field("models", "%d models are too many for %d observations; use at most %d, or a shorter or coarser series",
			len(specs), n, maxVolatilityWork/n)
	}
	result := &study.VolatilityResult{
		N: n, Frequency: observed.Frequency, PeriodsPerYear: observed.PerYear, Warnings: append([]string{}, observed.Warnings...),
		Ranking: make([]study.RankedModel, len(specs)),
	}
	result.FirstDate, result.LastDate = observed.DateSpan()
	err = parallel.Each(ctx, len(specs), env.Progress, func(_, i int) (err error) {
		result.Ranking[i], err = fitCandidate(ctx, observed.Values, specs[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	// The likelihood of t shocks grows without limit as the distribution collapses onto a value that often repeats.
	for i := range result.Ranking {
		if model := &result.Ranking[i]; model.Shocks == "t" && model.Fit != nil && observed.UnchangedShare() > maxUnchangedForT {
			model.Failure = "so many observations are unchanged that the t distribution collapses onto them"
		}
	}
	constant := result.Ranking[0]
	if constant.Fit == nil {
		return nil, invalid.Field("series", "cannot be fitted even with constant variance: %s", constant.Failure)
	}
	result.Clustering = clustering(fitting.Model(constant.Fit), observed.Values)
	rankModels(result.Ranking, request.RankBy == "aic")
	if examine != nil {
		result.Examined = slices.IndexFunc(result.Ranking, func(m study.RankedModel) bool {
			spec, _ := specOf(m.VolatilityModel) // it was made from a spec
			return spec == *examine
		})
	}
	examined := result.Ranking[result.Examined]
	if examined.Fit == nil {
		return nil, invalid.Field("examine", "names a model that failed: %s; choose another", examined.Failure)
	}
	horizon := max(observed.PerYear, 20)
	if observed.PerYear == 12 {
		horizon = 36
	}
	result.Diagnostics, err = diagnose(fitting.Model(examined.Fit), observed, *cmp.Or(request.Horizon, &horizon))
	return result, err
}

func specOf(m study.VolatilityModel) (garch.Spec, error) {
	return fitting.Spec(study.FitRequest{Model: m.Model, Order: m.Order, ARMA: m.ARMA, Shocks: m.Shocks})
}

// listSpecs lists each model once. The first is constant variance, with the first model's mean.
func listSpecs(r study.VolatilityRequest) (specs []garch.Spec, examine *garch.Spec, err error) {
	models := r.Models
	if models == nil {
		models = []study.VolatilityModel{{Model: "garch"}, {Model: "gjr"}, {Model: "egarch"}}
	}
	if len(models) > maxVolatilityModels {
		return nil, nil, invalid.Field("models", "has %d models; use at most %d", len(models), maxVolatilityModels)
	}
	err = invalid.First(
		invalid.OptionalOneOf("rank_by", r.RankBy, "bic", "aic"), invalid.Range("horizon", *cmp.Or(r.Horizon, new(1)), 1, maxHorizon),
	)
	if err != nil {
		return nil, nil, err
	}
	specs = []garch.Spec{{Kind: garch.Constant}}
	add := func(spec garch.Spec) {
		if !slices.Contains(specs, spec) {
			specs = append(specs, spec)
		}
	}
	for i, model := range models {
		spec, err := specOf(model)
		if err != nil {
			return nil, nil, invalid.Under(fmt.Sprintf("models[%d]", i), err)
		}
		if i == 0 {
			specs[0].AR, specs[0].MA = spec.AR, spec.MA
		}
		add(spec)
	}
	if r.Examine != nil {
		spec, err := specOf(*r.Examine)
		if err != nil {
			return nil, nil, invalid.Under("examine", err)
		}
		add(spec)
		examine = &spec
	}
	return specs, examine, nil
}

func fitCandidate(ctx context.Context, values []float64, spec garch.Spec) (study.RankedModel, error) {
	candidate := study.RankedModel{Parameters: spec.Size(), VolatilityModel: study.VolatilityModel{
		Model: string(spec.Kind), Order: []int{spec.ShockLags, spec.VarianceLags}, ARMA: []int{spec.AR, spec.MA}, Shocks: "normal",
	}}
	if spec.StudentT {
		candidate.Shocks = "t"
	}
	fitted, err := garch.Fit(ctx, values, spec)
	switch {
	case errors.Is(err, garch.ErrNoFit):
		candidate.Failure = err.Error()
		return candidate, nil
	case err != nil:
		return candidate, err
	case !fitted.Converged:
		candidate.Failure = "the search did not converge"
	}
	candidate.Fit = fitting.NewResult(fitted, len(values))
	return candidate, nil
}

// rankModels ranks by both criteria, and leaves the models in the order of one.
func rankModels(models []study.RankedModel, byAIC bool) {
	for _, aic := range []bool{!byAIC, byAIC} {
		score := func(m study.RankedModel) float64 {
			switch {
			case m.Fit == nil:
				return math.Inf(1)
			case m.Failure != "":
				return math.MaxFloat64
			case aic:
				return m.Fit.AIC
			}
			return m.Fit.BIC
		}
		slices.SortStableFunc(models, func(a, b study.RankedModel) int { return cmp.Compare(score(a), score(b)) })
		for i := range models {
			switch {
			case models[i].Failure != "":
			case aic:
				models[i].AICRank = new(i + 1)
			default:
				models[i].BICRank = new(i + 1)
			}
		}
	}
}
