// Package markets checks the market that a request describes, and fits whatever it asks to have fitted. Package
// market in the engine then draws paths from the result.
package markets

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/fitting"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

const historyModel = "history"

// Equity is an Equity that has been checked, and fitted if it asked to be.
type Equity struct {
	PerYear int
	// Model is what a strategy is solved for. For history it is the constant model with the same two moments.
	Model market.Model
	Fit   *study.FitResult
	// History holds the returns to resample, in blocks whose mean length is blockYears.
	History    []float64
	blockYears float64
	Warnings   []string
}

// NewEquity resolves an equity model. The fields of its refusals are relative to it.
func NewEquity(ctx context.Context, e study.Equity, perYear int, env study.Env) (*Equity, error) {
	if err := CheckEquity(e); err != nil {
		return nil, err
	}
	m := &Equity{PerYear: perYear}
	if e.Fit == nil {
		m.Model = market.Model{Kind: market.Kind(e.Model), Mu: e.Mu, Omega: e.Omega, Alpha: e.Alpha, Gamma: e.Gamma, Beta: e.Beta, Nu: e.Nu}
		if err := checkParameters(e, m.Model, perYear); err != nil {
			return nil, err
		}
		return m, m.ApplyOverrides(e)
	}
	returns, err := data.LoadReturns(ctx, *e.Fit, perYear, env)
	if err == nil {
		m.Warnings = returns.Warnings
		err = invalid.RenameField("series", "", returns.PrepareForFit(nil))
	}
	if err == nil {
		err = m.Estimate(ctx, e, returns.Values)
	}
	if err != nil {
		return nil, invalid.Under("fit", err)
	}
	if m.Fit != nil {
		m.Warnings = slices.Concat(m.Fit.Warnings, m.Warnings)
		fitting.DescribeSample(m.Fit, returns)
	}
	if returns.MayLackDividends() && e.ExpectedReturn == nil {
		m.Warnings = append(m.Warnings, data.NoDividendsWarning)
	}
	return m, m.ApplyOverrides(e)
}

// Estimate fits the model to returns, or keeps them for resampling.
func (m *Equity) Estimate(ctx context.Context, e study.Equity, returns []float64) (err error) {
	if e.Model == historyModel {
		mean, variance := stat.PopMeanVariance(returns, nil)
		m.Model = market.Model{Kind: market.Constant, Mu: mean, Omega: variance}
		m.History, m.blockYears = slices.Clone(returns), *cmp.Or(e.BlockYears, new(5.0))
	} else {
		if m.Fit, err = fitting.Values(ctx, returns, study.FitRequest{Model: e.Model, Shocks: e.Shocks}); err != nil {
			return invalid.RenameField("series", "", err)
		}
		m.Model = modelFromFit(m.Fit)
		m.Model.Nu = cmp.Or(e.Nu, m.Model.Nu)
		m.anchorLongRun(stat.PopVariance(returns, nil))
	}
	yearly, volatility := YearlyRate(m.Model.Mu, m.PerYear), math.Sqrt(m.Model.LongRun()*float64(m.PerYear))
	switch {
	case !(yearly >= -0.5 && yearly <= 1):
		return invalid.Field("", "gives a mean return of %.3g%% a year, outside -50%% to 100%%; check the series' kind and unit",
			100*yearly)
	case !(volatility > 1e-9 && volatility <= limits.MaxYearlyVolatility):
		return invalid.Field("",
			"gives a %s model whose variance has no usable long-run level (persistence %.4f); use a longer history or another model",
			e.Model, m.Model.Persistence())
	}
	if sample := stat.StdDev(returns, nil) * math.Sqrt(float64(m.PerYear)); volatility > 1.5*sample || volatility < sample/1.5 {
		m.Warnings = append(m.Warnings, fmt.Sprintf("The fitted %s model's long-run volatility, %.1f%% a year, "+
			"is far from the history's %.1f%%. Try a longer history or another model.", e.Model, 100*volatility, 100*sample))
	}
	return nil
}

// anchorLongRun replaces the long-run variance of a fit that is barely stationary with the sample's variance. Such a
// fit's own long-run variance is a ratio of two numbers near zero, and so is meaningless. Next period's variance
// hardly changes.
func (m *Equity) anchorLongRun(sampleVariance float64) {
	const maxPersistence, maxRatio = 0.999, 9
	model, persistence := &m.Model, m.Model.Persistence()
	if ratio := model.LongRun() / sampleVariance; persistence < 0.99 || ratio < maxRatio && ratio > 1.0/maxRatio {
		return
	}
	if model.Kind == market.EGARCH {
		model.Beta = min(model.Beta, maxPersistence)
		model.Omega = (1 - model.Beta) * math.Log(sampleVariance)
	} else {
		shrink := min(max(1-model.Omega/sampleVariance, 0), maxPersistence) / persistence
		model.Alpha, model.Gamma, model.Beta = shrink*model.Alpha, shrink*model.Gamma, shrink*model.Beta
		model.Omega = (1 - model.Persistence()) * sampleVariance
	}
	m.Warnings = append(m.Warnings, fmt.Sprintf(
		"The fitted %s model has no meaningful long-run variance (persistence %.4f), "+
			"so plans use a persistence of %.4f and the history's variance as the long run.",
		model.Kind, persistence, model.Persistence()))
}

// modelFromFit is a fit of order (1, 1) with a constant mean.
func modelFromFit(r *study.FitResult) market.Model {
	m := fitting.Model(r)
	return market.Model{
		Kind: market.Kind(r.Model), Mu: m.Mu, Omega: m.Omega, Nu: m.Nu,
		Alpha: floats.Sum(m.Alpha), Gamma: floats.Sum(m.Gamma), Beta: floats.Sum(m.Beta),
	}
}

// ApplyOverrides applies the expected return and the first period's variance.
func (m *Equity) ApplyOverrides(e study.Equity) error {
	if e.ExpectedReturn != nil {
		*m = *m.WithYearlyReturn(*e.ExpectedReturn)
	}
	longRun := m.Model.LongRun()
	m.Model.Start = longRun
	switch {
	case e.Variance == nil || *e.Variance == longRun:
	case m.Model.Kind == market.Constant:
		m.Warnings = append(m.Warnings, fmt.Sprintf("The first period's variance is not used: the %s model has none of its own.", e.Model))
	default:
		m.Model.Start = *e.Variance
		return invalid.Range("variance", *e.Variance, longRun/market.VarianceCap, longRun*market.VarianceCap)
	}
	return nil
}

// WithYearlyReturn is the same market, moved to another arithmetic mean.
func (m *Equity) WithYearlyReturn(yearly float64) *Equity {
	moved := *m
	moved.Model.Mu, moved.History = ledger.PerPeriod(yearly, m.PerYear), slices.Clone(m.History)
	floats.AddConst(moved.Model.Mu-m.Model.Mu, moved.History)
	return &moved
}

// Source is the generator of simulated returns.
func (m *Equity) Source() market.Equity {
	if m.History != nil {
		return market.NewBootstrap(m.History, m.blockYears*float64(m.PerYear))
	}
	return market.NewModelled(m.Model)
}

// Report describes the model for a result.
func (m *Equity) Report() study.EquityModel {
	model, longRun := m.Model, m.Model.LongRun()
	report := study.EquityModel{
		Model: string(model.Kind), Mu: model.Mu, Omega: model.Omega, Alpha: model.Alpha, Gamma: model.Gamma, Beta: model.Beta,
		LongRunVariance: longRun, Variance: model.Start, Persistence: model.Persistence(), Fit: m.Fit,
		ExpectedReturn: YearlyRate(model.Mu, m.PerYear), Volatility: math.Sqrt(longRun * float64(m.PerYear)),
		// The median growth of a lognormal return with the same mean and variance.
		CompoundReturn: YearlyRate((1+model.Mu)/math.Sqrt(1+longRun/(1+model.Mu)/(1+model.Mu))-1, m.PerYear),
	}
	if m.History != nil {
		report.Model = historyModel
	}
	if model.Nu > 0 {
		report.Nu = &model.Nu
	}
	for step := -15; step <= 15; step++ {
		surprise := float64(step) / 5 * math.Sqrt(longRun)
		report.NewsImpact = append(report.NewsImpact, study.NewsImpact{Surprise: surprise, Variance: model.Next(longRun, surprise)})
	}
	return report
}

// YearlyRate compounds a period's return over a year.
func YearlyRate(perPeriod float64, perYear int) float64 {
	return math.Expm1(math.Log1p(perPeriod) * float64(perYear))
}
