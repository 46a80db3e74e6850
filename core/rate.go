package core

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/garch"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/market"
)

// rateMarket is a Rate that has been checked, with its shocks fitted if it asked for that.
type rateMarket struct {
	*market.Rate
	fit *FitResult
}

// newRateMarket resolves a rate. The fields of its refusals are relative to it.
func newRateMarket(ctx context.Context, r Rate, env Env) (*rateMarket, error) {
	err := invalid.First(
		invalid.YearlyRate("start", r.Start), invalid.YearlyRate("long_run", r.LongRun),
		invalid.Range("half_life", r.HalfLife, 0.001, 1e6), invalid.Share("volatility", r.Volatility, 0, 0.5),
	)
	if err != nil {
		return nil, err
	}
	m := &rateMarket{Rate: &market.Rate{Start: r.Start, LongRun: r.LongRun, Reversion: math.Ln2 / r.HalfLife, Volatility: r.Volatility}}
	if r.Shocks == nil {
		return m, nil
	}
	if r.Volatility != 0 {
		return nil, invalid.Field("volatility", "cannot be given together with shocks; use one of them")
	}
	return m, invalid.Under("shocks", m.fitShocks(ctx, *r.Shocks, env))
}

func (m *rateMarket) fitShocks(ctx context.Context, request FitRequest, env Env) error {
	if _, err := request.spec(); err != nil {
		return err
	}
	if request.Difference != nil && *request.Difference != 1 {
		return invalid.Field("difference", "%d does not give the rate's changes, which are what is simulated; use 1", *request.Difference)
	}
	changes, err := loadForFit(ctx, request.Series, new(1), env)
	switch {
	case err != nil:
		return err
	case changes.Kind != "rate":
		return invalid.Field("series.kind", `is %q; use a series of kind "rate"`, changes.Kind)
	case changes.PerYear == 0:
		return invalid.Field("series", "has no regular dates, so the length of a step is unknown; use a dated series")
	}
	request.Difference = nil
	if m.fit, err = fitValues(ctx, changes.Values, request); err != nil {
		return err
	}
	m.fit.describe(changes)
	model := m.fit.garchModel()
	stepper := model.Stepper()
	m.Changes = &market.RateChanges{
		PerYear: changes.PerYear, Shocks: market.NewShocks(model.Nu),
		Open: func(paths int) market.ChangePaths {
			return &fittedChanges{stepper, stepper.Start(m.fit.NextVariance), make([]garch.State, paths)}
		},
	}
	return nil
}

// stepsPerYear is the work of simulating the rate, beyond a plan's own periods.
func (m *rateMarket) stepsPerYear() int {
	if m == nil || m.Changes == nil {
		return 0
	}
	return m.Changes.PerYear
}

// fittedChanges steps an ARMA-GARCH model on a block of paths, from the variance at the end of its data.
type fittedChanges struct {
	stepper *garch.Stepper
	start   garch.State
	states  []garch.State
}

func (f *fittedChanges) Reset() {
	for i := range f.states {
		f.states[i] = f.start
	}
}

func (f *fittedChanges) Step(shocks, changes []float64) (capped int) {
	for i, shock := range shocks {
		state := &f.states[i]
		state.Capped = 0
		changes[i] = f.stepper.Step(state, shock)
		capped += state.Capped
	}
	return capped
}
