package garch

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// VarianceForecast is the forecast of the variance h in one future period.
type VarianceForecast struct {
	// Mean is E[h]. Low and High are the 5th and 95th percentiles of h.
	Mean, Low, High float64
}

const forecastPaths = 4000

// Forecast forecasts the variance for the given number of periods after a state. The percentiles are simulated. The
// mean is exact, except for EGARCH with t shocks, which has no finite mean and so gets the mean of the capped paths.
func (s *Stepper) Forecast(from State, periods int) []VarianceForecast {
	source := rand.NewPCG(1, 1)
	draw := rand.New(source).NormFloat64
	if nu := s.model.Nu; nu != 0 {
		draw = distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu, Src: source}.Rand
	}
	forecasts := make([]VarianceForecast, periods)
	paths, variances := slices.Repeat([]State{from}, forecastPaths), make([]float64, forecastPaths)
	for k := range forecasts {
		for i := range paths {
			variances[i] = paths[i].Variance
			s.Step(&paths[i], draw())
		}
		slices.Sort(variances)
		forecasts[k] = VarianceForecast{
			Mean: stat.Mean(variances, nil),
			Low:  variances[forecastPaths/20],
			High: variances[forecastPaths-1-forecastPaths/20],
		}
	}
	switch {
	case s.model.Kind != EGARCH:
		variance := from.Variance
		for k := range forecasts {
			forecasts[k].Mean, variance = variance, s.advance(&from, variance, variance/2)
		}
	case s.model.Nu == 0:
		s.setEGARCHMeans(from, forecasts)
	}
	return forecasts
}

// setEGARCHMeans sets the exact mean variances of EGARCH with normal shocks. Its ln h is the path with no shocks, plus
// a·(|z| − E|z|) + b·z for each earlier shock z, where a and b are the equation's impulse responses. The shocks are
// independent, so their expected exponentials multiply.
func (s *Stepper) setEGARCHMeans(withoutShocks State, forecasts []VarianceForecast) {
	impulses := *s
	impulses.model.Omega = 0
	halfLineMean := func(x float64) float64 { return math.Exp(x*x/2) * distuv.UnitNormal.CDF(x) }
	var bySize, bySign State
	level, fromShocks, impulse := withoutShocks.level[0], 0.0, 1.0
	for k := range forecasts {
		forecasts[k].Mean = math.Exp(min(level+fromShocks, max(s.maxLevel, level)))
		a, b := impulses.advance(&bySize, impulse, 0), impulses.advance(&bySign, 0, impulse)
		fromShocks += math.Log(halfLineMean(a+b)+halfLineMean(a-b)) - a*s.meanAbsolute
		level, impulse = s.advance(&withoutShocks, 0, 0), 0
	}
}
