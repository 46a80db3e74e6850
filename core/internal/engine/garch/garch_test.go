package garch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func shockSource(nu float64, seed uint64) func() float64 {
	source := rand.NewPCG(seed, 7)
	if nu == 0 {
		return rand.New(source).NormFloat64
	}
	return distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu, Src: source}.Rand
}

func simulate(m Model, n int) []float64 {
	stepper, draw := m.Stepper(), shockSource(m.Nu, 1)
	state, values := stepper.Start(m.LongRunVariance()), make([]float64, n)
	for i := range values {
		values[i] = m.Mu + stepper.Step(&state, draw())
	}
	return values
}

// eachModel runs a test on every kind of model, at first and higher orders, with and without ARMA terms and t shocks.
func eachModel(t *testing.T, test func(*testing.T, Model)) {
	list := func(values ...float64) []float64 { return values }
	for _, m := range []Model{
		{Kind: Constant, Omega: 1},
		{Kind: GARCH, Omega: 0.05, Alpha: list(0.1), Beta: list(0.85)},
		{Kind: GARCH, Omega: 0.5, Alpha: list(0.3, 0.2)},
		{Kind: GARCH, Omega: 0.1, Alpha: list(0.2), Beta: list(0.3, 0.4)},
		{Kind: GJR, Omega: 0.05, Alpha: list(0.04), Gamma: list(0.12), Beta: list(0.85)},
		{Kind: GJR, Omega: 0.1, Alpha: list(0.06, 0.08), Gamma: list(0.1, 0.06), Beta: list(0.68)},
		{Kind: EGARCH, Omega: 0.01, Alpha: list(0.2), Gamma: list(-0.1), Beta: list(0.93)},
		{Kind: EGARCH, Omega: 0.01, Alpha: list(0.35, 0.1), Gamma: list(-0.15, 0.1), Beta: list(0.1, 0.7)},
	} {
		for variant := range 4 {
			m.Mu, m.Nu, m.AR, m.MA = 0.05, float64(7*(variant%2)), nil, nil
			if variant >= 2 {
				m.AR, m.MA = list(0.5, -0.2), list(0.3)
			}
			model := m
			t.Run(fmt.Sprint(m.Spec()), func(t *testing.T) {
				t.Parallel()
				test(t, model)
			})
		}
	}
}

func mustFit(t *testing.T, values []float64, spec Spec) *Fitted {
	t.Helper()
	fitted, err := Fit(t.Context(), values, spec)
	if err != nil || !fitted.Converged {
		t.Fatalf("got %+v, %v", fitted, err)
	}
	return fitted
}

func TestParametersAreRecovered(t *testing.T) {
	eachModel(t, func(t *testing.T, m Model) {
		fitted, l := mustFit(t, simulate(m, 8000), m.Spec()), m.Spec().layout()
		got, plain, robust := l.vector(fitted.Model), l.vector(fitted.StdErrors), l.vector(fitted.RobustStdErrors)
		for i, want := range l.vector(m) {
			// The model is right, so the two standard errors estimate the same thing.
			if !(math.Abs(got[i]-want) < 4*plain[i] && plain[i] < 0.15*max(want, 1) && math.Abs(math.Log(robust[i]/plain[i])) < 0.4) {
				t.Errorf("parameter %d is %.4f ± %.4f (robust %.4f), want %v", i, got[i], plain[i], robust[i], want)
			}
		}
	})
}

func TestGradientsAgreeWithDifferences(t *testing.T) {
	eachModel(t, func(t *testing.T, m Model) {
		p := newProblem(m.Spec(), simulate(m, 300))
		x, gradient, unused := p.coordinates(m), make([]float64, p.size), make([]float64, p.size)
		p.Value(x, gradient)
		for i, at := range x {
			const step = 1e-6
			x[i] = at + step
			above := p.Value(x, unused)
			x[i] = at - step
			want := (above - p.Value(x, unused)) / (2 * step)
			if x[i] = at; !(math.Abs(gradient[i]-want) < 1e-5*(1+math.Abs(want))) {
				t.Errorf("coordinate %d has slope %v, want %v", i, gradient[i], want)
			}
		}
	})
}

// The two kernels and the stepper implement the same equations separately. Gonum supplies the reference densities.
func TestKernelsAgreeWithTheStepper(t *testing.T) {
	eachModel(t, func(t *testing.T, m Model) {
		values, l := simulate(m, 300), m.Spec().layout()
		residuals, variances := m.Filter(values)
		want := 0.0
		for i, e := range residuals {
			if m.Nu == 0 {
				want += distuv.Normal{Sigma: math.Sqrt(variances[i])}.LogProb(e)
			} else {
				want += distuv.StudentsT{Sigma: math.Sqrt(variances[i] * (m.Nu - 2) / m.Nu), Nu: m.Nu}.LogProb(e)
			}
		}
		for _, k := range []kernel{newKernel(l, values), newGeneralKernel(l, values)} {
			if got := k.logLik(l.vector(m), make([]float64, l.size)); math.Abs(got-want) > 1e-8 {
				t.Errorf("%T has log-likelihood %v, want %v", k, got, want)
			}
		}
		stepper := m.Stepper()
		state := stepper.After(values[:100], residuals, variances)
		for i := 100; i < len(values); i++ {
			x := m.Mu + stepper.Step(&state, residuals[i]/math.Sqrt(variances[i]))
			if math.Abs(x-values[i]) > 1e-9 || math.Abs(state.Variance/variances[i+1]-1) > 1e-9 {
				t.Fatalf("at %d the stepper has %v and %v, want %v and %v", i, x, state.Variance, values[i], variances[i+1])
			}
		}
	})
}

func TestFitDoesNotDependOnUnits(t *testing.T) {
	eachModel(t, func(t *testing.T, m Model) {
		values, l := simulate(m, 600), m.Spec().layout()
		base := mustFit(t, values, m.Spec())
		for _, unit := range []float64{1e-7, 1e5} {
			other := mustFit(t, floats.ScaleTo(make([]float64, len(values)), unit, values), m.Spec())
			got, want := l.vector(other.Model.rescaled(0, 1/unit)), l.vector(base.Model)
			if shift := other.LogLik - base.LogLik + 600*math.Log(unit); math.Abs(shift) > 1e-4 || !floats.EqualApprox(got, want, 2e-3) {
				t.Errorf("times %v: the log-likelihood moved by %v, and the parameters from %v to %v", unit, shift, want, got)
			}
		}
	})
}

func TestForecastsAgreeWithSimulation(t *testing.T) {
	eachModel(t, func(t *testing.T, m Model) {
		if m.AR != nil {
			return // The mean equation does not affect the variance.
		}
		stepper, draw := m.Stepper(), shockSource(m.Nu, 2)
		from := stepper.Start(3)
		stepper.Step(&from, -2)
		forecast := stepper.Forecast(from, 9)[8]
		variances, inside := make([]float64, 40_000), 0.0
		for i := range variances {
			state := from
			for range 8 {
				stepper.Step(&state, draw())
			}
			if variances[i] = state.Variance; state.Variance >= forecast.Low && state.Variance <= forecast.High {
				inside += 1.0 / 40_000
			}
		}
		mean, deviation := stat.MeanStdDev(variances, nil)
		tolerance := 4 * deviation / 200
		if m.Kind == EGARCH && m.Nu != 0 {
			tolerance = 4 * deviation / math.Sqrt(forecastPaths)
		}
		if math.Abs(forecast.Mean-mean) > tolerance || m.Kind != Constant && math.Abs(inside-0.9) > 0.02 {
			t.Errorf("got %+v; simulation has mean %v, with %v inside the band", forecast, mean, inside)
		}
	})
}
