package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Limits on a volatility study.
const (
	maxVolatilityModels = 200
	// maxVolatilityWork bounds models × observations.
	maxVolatilityWork = 5_000_000
	maxHorizon        = 1000
)

// Volatility fits several models to a series in parallel, ranks them, and examines one.
func Volatility(ctx context.Context, request VolatilityRequest, env Env) (*VolatilityResult, error) {
	specs, examine, err := request.specs()
	if err != nil {
		return nil, err
	}
	data, err := loadForFit(ctx, request.Series, request.Difference, env)
	if err != nil {
		return nil, err
	}
	n := len(data.Values)
	if len(specs)*n > maxVolatilityWork {
		return nil, invalid.Field("models", "%d models are too many for %d observations; use at most %d, or a shorter or coarser series", len(specs), n, maxVolatilityWork/n)
	}
	result := &VolatilityResult{
		N: n, Frequency: data.Frequency, PeriodsPerYear: data.PerYear, Warnings: append([]string{}, data.Warnings...),
		Ranking: make([]RankedModel, len(specs)),
	}
	result.FirstDate, result.LastDate = data.span()
	err = parallel.Each(ctx, len(specs), env.Progress, func(_, i int) (err error) {
		result.Ranking[i], err = fitCandidate(ctx, data.Values, specs[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	flat := result.Ranking[0]
	if flat.Fit == nil {
		return nil, invalid.Field("series", "cannot be fitted even with constant variance: %s", flat.Failure)
	}
	result.Clustering = clustering(flat.Fit.garchModel(), data.Values)
	rankModels(result.Ranking, request.RankBy == "aic")
	if examine != nil {
		result.Examined = slices.IndexFunc(result.Ranking, func(m RankedModel) bool {
			spec, _ := m.spec() // it was made from a spec
			return spec == *examine
		})
	}
	examined := result.Ranking[result.Examined]
	if examined.Fit == nil {
		return nil, invalid.Field("examine", "names a model that failed: %s; choose another", examined.Failure)
	}
	horizon := max(data.PerYear, 20)
	if data.PerYear == 12 {
		horizon = 36
	}
	result.Diagnostics, err = diagnose(examined.Fit.garchModel(), data, *cmp.Or(request.Horizon, &horizon))
	return result, err
}

func (m VolatilityModel) spec() (garch.Spec, error) {
	return FitRequest{Model: m.Model, Order: m.Order, ARMA: m.ARMA, Shocks: m.Shocks}.spec()
}

// specs lists each model once. The first is constant variance, with the first model's mean.
func (r VolatilityRequest) specs() (specs []garch.Spec, examine *garch.Spec, err error) {
	models := r.Models
	if models == nil {
		models = []VolatilityModel{{Model: "garch"}, {Model: "gjr"}, {Model: "egarch"}}
	}
	if len(models) > maxVolatilityModels {
		return nil, nil, invalid.Field("models", "has %d models; use at most %d", len(models), maxVolatilityModels)
	}
	err = invalid.First(optionalOneOf("rank_by", r.RankBy, "bic", "aic"), invalid.Range("horizon", *cmp.Or(r.Horizon, new(1)), 1, maxHorizon))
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
		spec, err := model.spec()
		if err != nil {
			return nil, nil, invalid.Under(fmt.Sprintf("models[%d]", i), err)
		}
		if i == 0 {
			specs[0].AR, specs[0].MA = spec.AR, spec.MA
		}
		add(spec)
	}
	if r.Examine != nil {
		spec, err := r.Examine.spec()
		if err != nil {
			return nil, nil, invalid.Under("examine", err)
		}
		add(spec)
		examine = &spec
	}
	return specs, examine, nil
}

func fitCandidate(ctx context.Context, values []float64, spec garch.Spec) (RankedModel, error) {
	candidate := RankedModel{Parameters: spec.Size(), VolatilityModel: VolatilityModel{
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
	candidate.Fit = newFitResult(fitted, len(values))
	return candidate, nil
}

// rankModels ranks by both criteria, and leaves the models in the order of one.
func rankModels(models []RankedModel, byAIC bool) {
	for _, aic := range []bool{!byAIC, byAIC} {
		score := func(m RankedModel) float64 {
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
		slices.SortStableFunc(models, func(a, b RankedModel) int { return cmp.Compare(score(a), score(b)) })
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
