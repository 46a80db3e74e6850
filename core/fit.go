package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// minFitObservations is the fewest observations that may be fitted.
const minFitObservations = 30

// Fit estimates a model of a series' mean and variance by maximum likelihood.
func Fit(ctx context.Context, request FitRequest, env Env) (*FitResult, error) {
	if _, err := request.spec(); err != nil {
		return nil, err
	}
	data, err := loadForFit(ctx, request.Series, request.Difference, env)
	if err != nil {
		return nil, err
	}
	request.Difference = nil
	result, err := fitValues(ctx, data.Values, request)
	if err != nil {
		return nil, err
	}
	result.describe(data)
	return result, nil
}

// loadForFit loads and differences a series, and checks that it can be fitted.
func loadForFit(ctx context.Context, s Series, difference *int, env Env) (*observations, error) {
	data, err := loadSeries(ctx, s, env)
	if err != nil {
		return nil, invalid.Under("series", err)
	}
	if difference == nil && data.Kind == "rate" {
		difference = new(1)
	}
	return data, data.prepareForFit(difference)
}

func (o *observations) prepareForFit(difference *int) error {
	levels, times := o.Values, 0
	if difference != nil {
		times = *difference
	}
	if err := invalid.Range("difference", times, 0, 2); err != nil {
		return err
	}
	o.difference(times)
	n := len(o.Values)
	if n < minFitObservations {
		dates := ""
		if first, last := o.span(); first != "" {
			dates = fmt.Sprintf(" (%s, %s to %s)", o.Frequency, first, last)
		}
		return invalid.Field("series", "has %d observations%s; a fit needs at least %d", n, dates, minFitObservations)
	}
	// Differences of a straight line vary only by rounding.
	size := max(slices.Max(levels), -slices.Min(levels))
	if spread := slices.Max(o.Values) - slices.Min(o.Values); spread <= 1e-12*size || spread < 1e-100 {
		return invalid.Field("series", "is constant: its %d observations do not vary, and a fit needs %d that do", n, minFitObservations)
	}
	// Differencing noise leaves a first autocorrelation of −½.
	if times > 0 {
		if rho := stat.Correlation(o.Values[1:], o.Values[:n-1], nil); rho < -0.35 {
			o.Warnings = append(o.Warnings, fmt.Sprintf("The series looks over-differenced: each change has a correlation of %.2f with the one before. Try difference %d.", rho, times-1))
		}
	}
	return nil
}

// describe adds what is known of the observations that were fitted.
func (r *FitResult) describe(data *observations) {
	r.Frequency = data.Frequency
	r.FirstDate, r.LastDate = data.span()
	r.Warnings = append(r.Warnings, data.Warnings...)
}

// fitValues fits numbers that are already loaded, and ignores request.Series. It differences them
// only if request.Difference says so.
func fitValues(ctx context.Context, values []float64, request FitRequest) (*FitResult, error) {
	spec, err := request.spec()
	if err != nil {
		return nil, err
	}
	data := &observations{Values: values}
	if err := data.prepareForFit(request.Difference); err != nil {
		return nil, err
	}
	fitted, err := garch.Fit(ctx, data.Values, spec)
	if errors.Is(err, garch.ErrNoFit) {
		return nil, invalid.Field("series", "cannot be fitted by this model: %v", err)
	}
	if err != nil {
		return nil, err
	}
	result := newFitResult(fitted, len(data.Values))
	result.describe(data)
	return result, nil
}

// spec checks the model that a request asks for.
func (r FitRequest) spec() (garch.Spec, error) {
	order, orderErr := lagPair("order", r.Order, 1, "[shock lags, variance lags], such as [1, 1]")
	arma, armaErr := lagPair("arma", r.ARMA, 0, "[p, q], such as [1, 0]")
	err := invalid.First(
		invalid.OneOf("model", r.Model, "constant", "garch", "gjr", "egarch"),
		invalid.OneOf("shocks", cmp.Or(r.Shocks, "normal"), "normal", "t"), orderErr, armaErr,
	)
	spec := garch.Spec{Kind: garch.Kind(r.Model), AR: arma[0], MA: arma[1], StudentT: r.Shocks == "t"}
	if err != nil || spec.Kind == garch.Constant {
		return spec, err
	}
	if order[0] == 0 {
		return spec, invalid.Field("order", `[0, %d] has no shock lag, which is constant variance; use at least [1, %[1]d], or model "constant"`, order[1])
	}
	spec.ShockLags, spec.VarianceLags = order[0], order[1]
	return spec, nil
}

func lagPair(field string, lags []int, usual int, form string) ([2]int, error) {
	if lags == nil {
		return [2]int{usual, usual}, nil
	}
	if len(lags) != 2 {
		return [2]int{}, invalid.Field(field, "has %d numbers; use %s", len(lags), form)
	}
	return [2]int(lags), invalid.First(invalid.Range(field+"[0]", lags[0], 0, garch.MaxOrder), invalid.Range(field+"[1]", lags[1], 0, garch.MaxOrder))
}

func newFitResult(fitted *garch.Fitted, n int) *FitResult {
	m, spec := fitted.Model, fitted.Model.Spec()
	size := float64(spec.Size())
	result := &FitResult{
		Model: string(m.Kind), Order: [2]int{spec.ShockLags, spec.VarianceLags}, ARMA: [2]int{spec.AR, spec.MA}, Shocks: "normal",
		N: n, Converged: fitted.Converged, LogLik: fitted.LogLik,
		AIC: 2*size - 2*fitted.LogLik, BIC: size*math.Log(float64(n)) - 2*fitted.LogLik,
		Warnings:    append([]string{}, fitted.Warnings...),
		Params:      Parameters[float64]{Mu: m.Mu, Omega: m.Omega, AR: m.AR, MA: m.MA, Alpha: m.Alpha, Gamma: m.Gamma, Beta: m.Beta},
		Persistence: m.Persistence(), LongRunVariance: finiteOrNil(m.LongRunVariance()), NextVariance: fitted.NextVariance,
	}
	if spec.StudentT {
		result.Shocks, result.Params.Nu = "t", &m.Nu
	}
	if m.Kind != garch.Constant {
		result.HalfLife = finiteOrNil(m.HalfLife())
	}
	stdError := func(_, stdError float64) float64 { return stdError }
	tValue := func(estimate, stdError float64) float64 { return estimate / stdError }
	pValue := func(estimate, stdError float64) float64 { return math.Erfc(math.Abs(estimate/stdError) / math.Sqrt2) }
	plain, robust := fitted.StdErrors, fitted.RobustStdErrors
	result.StdErrors, result.TValues, result.PValues = perParameter(m, plain, stdError), perParameter(m, plain, tValue), perParameter(m, plain, pValue)
	result.RobustStdErrors, result.RobustTValues, result.RobustPValues = perParameter(m, robust, stdError), perParameter(m, robust, tValue), perParameter(m, robust, pValue)
	return result
}

// perParameter computes a statistic of each estimate and its standard error.
func perParameter(m, stdErrors garch.Model, statistic func(estimate, stdError float64) float64) Parameters[*float64] {
	each := func(estimates, stdErrors []float64) []*float64 {
		list := make([]*float64, len(estimates))
		for i := range list {
			list[i] = finiteOrNil(statistic(estimates[i], stdErrors[i]))
		}
		return list
	}
	p := Parameters[*float64]{
		Mu: finiteOrNil(statistic(m.Mu, stdErrors.Mu)), Omega: finiteOrNil(statistic(m.Omega, stdErrors.Omega)),
		AR: each(m.AR, stdErrors.AR), MA: each(m.MA, stdErrors.MA),
		Alpha: each(m.Alpha, stdErrors.Alpha), Gamma: each(m.Gamma, stdErrors.Gamma), Beta: each(m.Beta, stdErrors.Beta),
	}
	if m.Nu != 0 {
		p.Nu = finiteOrNil(statistic(m.Nu, stdErrors.Nu))
	}
	return p
}

func finiteOrNil(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

// garchModel is the fitted model, ready to filter or simulate.
func (r *FitResult) garchModel() garch.Model {
	p := r.Params
	m := garch.Model{Kind: garch.Kind(r.Model), Mu: p.Mu, Omega: p.Omega, AR: p.AR, MA: p.MA, Alpha: p.Alpha, Gamma: p.Gamma, Beta: p.Beta}
	if p.Nu != nil {
		m.Nu = *p.Nu
	}
	return m
}
