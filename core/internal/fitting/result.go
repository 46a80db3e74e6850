package fitting

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

// DescribeSample adds what is known of the observations that were fitted.
func DescribeSample(r *study.FitResult, observed *data.Observations) {
	r.Frequency = observed.Frequency
	r.FirstDate, r.LastDate = observed.DateSpan()
	AddWarnings(r, observed.Warnings...)
}

// AddWarnings adds the warnings that a fit does not have yet.
func AddWarnings(r *study.FitResult, warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(r.Warnings, warning) {
			r.Warnings, r.WarningCodes = append(r.Warnings, warning), append(r.WarningCodes, study.WarningCaution)
		}
	}
}

func NewResult(fitted *garch.Fitted, n int) *study.FitResult {
	m, spec := fitted.Model, fitted.Model.Spec()
	size := float64(spec.Size())
	result := &study.FitResult{
		Model: string(m.Kind), Order: [2]int{spec.ShockLags, spec.VarianceLags}, ARMA: [2]int{spec.AR, spec.MA}, Shocks: "normal",
		N: n, Converged: fitted.Converged, LogLik: fitted.LogLik,
		AIC: 2*size - 2*fitted.LogLik, BIC: size*math.Log(float64(n)) - 2*fitted.LogLik,
		Warnings:     []string{},
		WarningCodes: []string{},
		Params:       study.Parameters[float64]{Mu: m.Mu, Omega: m.Omega, AR: m.AR, MA: m.MA, Alpha: m.Alpha, Gamma: m.Gamma, Beta: m.Beta},
		Persistence:  m.Persistence(), LongRunVariance: results.FiniteOrNil(m.LongRunVariance()), NextVariance: fitted.NextVariance,
	}
	AddWarnings(result, fitted.Warnings...)
	if i := slices.Index(result.Warnings, fitted.BoundWarning); i >= 0 {
		result.WarningCodes[i] = study.WarningOnBound
	}
	if spec.StudentT {
		result.Shocks, result.Params.Nu = "t", &m.Nu
	}
	if m.Kind != garch.Constant {
		result.HalfLife = results.FiniteOrNil(m.HalfLife())
	}
	stdError := func(_, stdError float64) float64 { return stdError }
	tValue := func(estimate, stdError float64) float64 { return estimate / stdError }
	pValue := func(estimate, stdError float64) float64 { return math.Erfc(math.Abs(estimate/stdError) / math.Sqrt2) }
	plain, robust := fitted.StdErrors, fitted.RobustStdErrors
	result.StdErrors, result.RobustStdErrors = perParameter(m, plain, stdError), perParameter(m, robust, stdError)
	result.TValues, result.RobustTValues = perParameter(m, plain, tValue), perParameter(m, robust, tValue)
	result.PValues, result.RobustPValues = perParameter(m, plain, pValue), perParameter(m, robust, pValue)
	return result
}

// perParameter computes a statistic of each estimate and its standard error.
func perParameter(m, stdErrors garch.Model, statistic func(estimate, stdError float64) float64) study.Parameters[*float64] {
	each := func(estimates, stdErrors []float64) []*float64 {
		list := make([]*float64, len(estimates))
		for i := range list {
			list[i] = results.FiniteOrNil(statistic(estimates[i], stdErrors[i]))
		}
		return list
	}
	p := study.Parameters[*float64]{
		Mu: results.FiniteOrNil(statistic(m.Mu, stdErrors.Mu)), Omega: results.FiniteOrNil(statistic(m.Omega, stdErrors.Omega)),
		AR: each(m.AR, stdErrors.AR), MA: each(m.MA, stdErrors.MA),
		Alpha: each(m.Alpha, stdErrors.Alpha), Gamma: each(m.Gamma, stdErrors.Gamma), Beta: each(m.Beta, stdErrors.Beta),
	}
	if m.Nu != 0 {
		p.Nu = results.FiniteOrNil(statistic(m.Nu, stdErrors.Nu))
	}
	return p
}

// Model is the fitted model, ready to filter or simulate.
func Model(r *study.FitResult) garch.Model {
	p := r.Params
	m := garch.Model{Kind: garch.Kind(r.Model), Mu: p.Mu, Omega: p.Omega, AR: p.AR, MA: p.MA, Alpha: p.Alpha, Gamma: p.Gamma, Beta: p.Beta}
	if p.Nu != nil {
		m.Nu = *p.Nu
	}
	return m
}
