package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

const (
	historyModel = "history"
	// maxYearlyVolatility is far beyond any market, so more is a variance typed in percent.
	maxYearlyVolatility = 3
)

// equityMarket is an Equity that has been checked, and fitted if it asked to be.
type equityMarket struct {
	perYear int
	// model is what a strategy is solved for. For history it is the constant model with the same two moments.
	model market.Model
	fit   *FitResult
	// history holds the returns to resample, in blocks whose mean length is blockYears.
	history    []float64
	blockYears float64
	warnings   []string
}

// newEquityMarket resolves an equity model. The fields of its refusals are relative to it.
func newEquityMarket(ctx context.Context, e Equity, perYear int, env Env) (*equityMarket, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	m := &equityMarket{perYear: perYear}
	if e.Fit == nil {
		m.model = market.Model{Kind: market.Kind(e.Model), Mu: e.Mu, Omega: e.Omega, Alpha: e.Alpha, Gamma: e.Gamma, Beta: e.Beta, Nu: e.Nu}
		if err := e.checkTyped(m.model, perYear); err != nil {
			return nil, err
		}
		return m, m.adjust(e)
	}
	returns, err := loadReturns(ctx, *e.Fit, perYear, env)
	if err == nil {
		m.warnings = returns.Warnings
		err = refield("series", "", returns.prepareForFit(nil))
	}
	if err == nil {
		err = m.estimate(ctx, e, returns.Values)
	}
	if err != nil {
		return nil, invalid.Under("fit", err)
	}
	if m.fit != nil {
		m.warnings = slices.Concat(m.fit.Warnings, m.warnings)
		m.fit.describe(returns)
	}
	if returns.mayLackDividends() && e.ExpectedReturn == nil {
		m.warnings = append(m.warnings, noDividendsWarning)
	}
	return m, m.adjust(e)
}

func (o *observations) mayLackDividends() bool {
	if o.Dividends == nil {
		return o.Kind == "price"
	}
	return !*o.Dividends
}

const noDividendsWarning = "This series may leave out dividends, which understates equity's return by about 2 to 4% a year. Use total returns, or add a dividend yield."

// estimate fits the model to returns, or keeps them for resampling.
func (m *equityMarket) estimate(ctx context.Context, e Equity, returns []float64) (err error) {
	if e.Model == historyModel {
		mean, variance := stat.PopMeanVariance(returns, nil)
		m.model = market.Model{Kind: market.Constant, Mu: mean, Omega: variance}
		m.history, m.blockYears = slices.Clone(returns), *cmp.Or(e.BlockYears, new(5.0))
	} else {
		if m.fit, err = fitValues(ctx, returns, FitRequest{Model: e.Model, Shocks: e.Shocks}); err != nil {
			return refield("series", "", err)
		}
		m.model = m.fit.marketModel()
		m.model.Nu = cmp.Or(e.Nu, m.model.Nu)
		m.anchor(stat.PopVariance(returns, nil))
	}
	yearly, volatility := yearlyRate(m.model.Mu, m.perYear), math.Sqrt(m.model.LongRun()*float64(m.perYear))
	switch {
	case !(yearly >= -0.5 && yearly <= 1):
		return invalid.Field("", "gives a mean return of %.3g%% a year, outside -50%% to 100%%; check the series' kind and unit", 100*yearly)
	case !(volatility > 1e-9 && volatility <= maxYearlyVolatility):
		return invalid.Field("", "gives a %s model whose variance has no usable long-run level (persistence %.4f); use a longer history or another model", e.Model, m.model.Persistence())
	}
	if sample := stat.StdDev(returns, nil) * math.Sqrt(float64(m.perYear)); volatility > 1.5*sample || volatility < sample/1.5 {
		m.warnings = append(m.warnings, fmt.Sprintf("The fitted %s model's long-run volatility, %.1f%% a year, is far from the history's %.1f%%. Try a longer history or another model.", e.Model, 100*volatility, 100*sample))
	}
	return nil
}

// anchor gives a fit on the edge of stationarity a level to return to. There the long-run variance is a ratio
// of two numbers near zero, and says nothing of the market. The change to next period's variance is slight.
func (m *equityMarket) anchor(sampleVariance float64) {
	const edge, far = 0.999, 9
	model, persistence := &m.model, m.model.Persistence()
	if ratio := model.LongRun() / sampleVariance; persistence < 0.99 || ratio < far && ratio > 1.0/far {
		return
	}
	if model.Kind == market.EGARCH {
		model.Beta = min(model.Beta, edge)
		model.Omega = (1 - model.Beta) * math.Log(sampleVariance)
	} else {
		shrink := min(max(1-model.Omega/sampleVariance, 0), edge) / persistence
		model.Alpha, model.Gamma, model.Beta = shrink*model.Alpha, shrink*model.Gamma, shrink*model.Beta
		model.Omega = (1 - model.Persistence()) * sampleVariance
	}
	m.warnings = append(m.warnings, fmt.Sprintf(
		"The fitted %s model has no long-run variance to speak of (persistence %.4f), so plans use a persistence of %.4f and the history's variance as the long run.",
		model.Kind, persistence, model.Persistence()))
}

// marketModel is a fit of order (1, 1) with a constant mean.
func (r *FitResult) marketModel() market.Model {
	m := r.garchModel()
	return market.Model{
		Kind: market.Kind(r.Model), Mu: m.Mu, Omega: m.Omega, Nu: m.Nu,
		Alpha: floats.Sum(m.Alpha), Gamma: floats.Sum(m.Gamma), Beta: floats.Sum(m.Beta),
	}
}

// adjust applies the expected return and the first period's variance.
func (m *equityMarket) adjust(e Equity) error {
	if e.ExpectedReturn != nil {
		*m = *m.withYearlyReturn(*e.ExpectedReturn)
	}
	longRun := m.model.LongRun()
	m.model.Start = longRun
	switch {
	case e.Variance == nil || *e.Variance == longRun:
	case m.model.Kind == market.Constant:
		m.warnings = append(m.warnings, fmt.Sprintf("The first period's variance is not used: the %s model has none of its own.", e.Model))
	default:
		m.model.Start = *e.Variance
		return invalid.Range("variance", *e.Variance, longRun/market.VarianceCap, longRun*market.VarianceCap)
	}
	return nil
}

// withYearlyReturn is the same market, moved to another arithmetic mean.
func (m *equityMarket) withYearlyReturn(yearly float64) *equityMarket {
	moved := *m
	moved.model.Mu, moved.history = ledger.PerPeriod(yearly, m.perYear), slices.Clone(m.history)
	floats.AddConst(moved.model.Mu-m.model.Mu, moved.history)
	return &moved
}

func (m *equityMarket) source() market.Equity {
	if m.history != nil {
		return market.NewBootstrap(m.history, m.blockYears*float64(m.perYear))
	}
	return market.NewModelled(m.model)
}

func (m *equityMarket) report() EquityModel {
	model, longRun := m.model, m.model.LongRun()
	report := EquityModel{
		Model: string(model.Kind), Mu: model.Mu, Omega: model.Omega, Alpha: model.Alpha, Gamma: model.Gamma, Beta: model.Beta,
		LongRunVariance: longRun, Variance: model.Start, Persistence: model.Persistence(), Fit: m.fit,
		ExpectedReturn: yearlyRate(model.Mu, m.perYear), Volatility: math.Sqrt(longRun * float64(m.perYear)),
		// The median growth of a lognormal return with the same mean and variance.
		CompoundReturn: yearlyRate((1+model.Mu)/math.Sqrt(1+longRun/(1+model.Mu)/(1+model.Mu))-1, m.perYear),
	}
	if m.history != nil {
		report.Model = historyModel
	}
	if model.Nu > 0 {
		report.Nu = &model.Nu
	}
	for step := -15; step <= 15; step++ {
		surprise := float64(step) / 5 * math.Sqrt(longRun)
		report.NewsImpact = append(report.NewsImpact, NewsImpact{surprise, model.Next(longRun, surprise)})
	}
	return report
}

// yearlyRate compounds a period's return over a year.
func yearlyRate(perPeriod float64, perYear int) float64 {
	return math.Expm1(math.Log1p(perPeriod) * float64(perYear))
}
