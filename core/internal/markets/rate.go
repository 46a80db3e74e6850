package markets

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/fitting"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// Rate is a Rate that has been checked, with its shocks fitted if it asked for that.
type Rate struct {
	*market.Rate
	fit      *study.FitResult
	Warnings []string
}

// NewRate resolves a rate. The fields of its refusals are relative to it.
func NewRate(ctx context.Context, r study.Rate, env study.Env) (*Rate, error) {
	if r.Volatility != nil && *r.Volatility != 0 && r.Shocks != nil {
		return nil, invalid.Conflict("volatility", "cannot be given together with shocks; use one of them")
	}
	m := &Rate{}
	if r.EstimateFrom != nil {
		var err error
		if r, m.Warnings, err = estimateRate(ctx, r, env); err != nil {
			return nil, invalid.Under("estimate_from", err)
		}
	}
	if r.Shocks != nil {
		r.Volatility = new(0.0)
	}
	err := invalid.First(
		invalid.Required("start", r.Start, "today's rate", invalid.YearlyRate),
		invalid.Required("long_run", r.LongRun, "the level that the rate returns to", invalid.YearlyRate),
		invalid.Required("half_life", r.HalfLife, "the years in which a gap to the long run halves", invalid.Within(0.001, 1e6)),
		invalid.Required("volatility", r.Volatility, "the rate's yearly volatility, or shocks to fit", invalid.ShareWithin(0, 0.5)),
	)
	if err != nil {
		return nil, err
	}
	m.Rate = &market.Rate{Start: *r.Start, LongRun: *r.LongRun, Reversion: math.Ln2 / *r.HalfLife, Volatility: *r.Volatility}
	if r.Shocks == nil {
		return m, nil
	}
	return m, invalid.Under("shocks", m.fitShocks(ctx, *r.Shocks, env))
}

// estimateRate fills in what was left out. The level is the sample mean, and the reversion comes from regressing
// each gap from it on the one before, which is exact for Vasicek's model at any frequency.
func estimateRate(ctx context.Context, r study.Rate, env study.Env) (study.Rate, []string, error) {
	history, err := data.LoadRates(ctx, *r.EstimateFrom, env)
	if err != nil {
		return r, nil, err
	}
	if history.PerYear == 0 {
		return r, nil, invalid.Field("", "has no regular dates, so the length of a step is unknown; use a dated series")
	}
	if err := history.PrepareForFit(nil); err != nil {
		return r, nil, invalid.RenameField("series", "", err)
	}
	rates, step := history.Values, 1/float64(history.PerYear)
	before, after := rates[:len(rates)-1], rates[1:]
	intercept, slope := stat.LinearRegression(before, after, nil, false)
	if r.HalfLife == nil {
		if !(slope > 0 && slope < 1) {
			return r, nil, invalid.Field("",
				"shows no return to a level: each gap from the mean is %.4f times the one before; use a longer history, or give half_life",
				slope)
		}
		r.HalfLife = new(-math.Ln2 * step / math.Log(slope))
		if years := float64(len(rates)) * step; years < 10**r.HalfLife {
			history.Warnings = append(history.Warnings, fmt.Sprintf(
				"The rate's history, %.0f years, is under ten of its estimated half-lives, "+
					"so the half-life and the long-run level are rough.", years))
		}
	}
	squares := 0.0
	for i, rate := range after {
		surprise := rate - intercept - slope*before[i]
		squares += surprise * surprise / float64(len(after)-2)
	}
	twiceReversion := 2 * math.Ln2 / *r.HalfLife
	r.Volatility = cmp.Or(r.Volatility, new(math.Sqrt(squares*twiceReversion/-math.Expm1(-twiceReversion*step))))
	r.Start, r.LongRun = cmp.Or(r.Start, &rates[len(rates)-1]), cmp.Or(r.LongRun, new(stat.Mean(rates, nil)))
	return r, history.Warnings, nil
}

// Report describes the rate for a result.
func (m *Rate) Report() study.RateModel {
	report := study.RateModel{Start: m.Start, LongRun: m.LongRun, HalfLife: math.Ln2 / m.Reversion, Fit: m.fit}
	if m.fit == nil {
		report.Volatility = &m.Volatility
	}
	return report
}

func (m *Rate) fitShocks(ctx context.Context, request study.FitRequest, env study.Env) error {
	if _, err := fitting.Spec(request); err != nil {
		return err
	}
	if request.Difference != nil && *request.Difference != 1 {
		return invalid.Field("difference", "%d does not give the rate's changes, which are what is simulated; use 1", *request.Difference)
	}
	changes, err := fitting.Load(ctx, request.Series, new(1), env)
	switch {
	case err != nil:
		return err
	case changes.Kind != "rate":
		return invalid.Field("series.kind", `is %q; use a series of kind "rate"`, changes.Kind)
	case changes.PerYear == 0:
		return invalid.Field("series", "has no regular dates, so the length of a step is unknown; use a dated series")
	}
	request.Difference = nil
	if m.fit, err = fitting.Values(ctx, changes.Values, request); err != nil {
		return err
	}
	fitting.DescribeSample(m.fit, changes)
	m.Warnings = append(m.Warnings, m.fit.Warnings...)
	model := fitting.Model(m.fit)
	stepper := model.Stepper()
	m.Changes = &market.RateChanges{
		PerYear: changes.PerYear, Shocks: market.NewShocks(model.Nu),
		Open: func(paths int) market.ChangePaths {
			return &fittedChanges{stepper: stepper, start: stepper.Start(m.fit.NextVariance), states: make([]garch.State, paths)}
		},
	}
	return nil
}

// StepsPerYear is the work of simulating the rate, beyond a plan's own periods.
func (m *Rate) StepsPerYear() int {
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
