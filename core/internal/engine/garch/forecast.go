package garch

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Outlook is the variance of one future period.
type Outlook struct {
	// Mean is E[h]. Low and High are the 5th and 95th percentiles of h.
	Mean, Low, High float64
}

const forecastPaths = 4000

// Forecast looks so many periods ahead of a state. The percentiles are simulated. The mean is exact,
// except for EGARCH with t shocks: that has none, so it is the mean of the capped paths.
func (s *Stepper) Forecast(from State, periods int) []Outlook {
	source := rand.NewPCG(1, 1)
	draw := rand.New(source).NormFloat64
	if nu := s.model.Nu; nu != 0 {
		draw = distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu, Src: source}.Rand
	}
	outlooks := make([]Outlook, periods)
	paths, variances := slices.Repeat([]State{from}, forecastPaths), make([]float64, forecastPaths)
	for k := range outlooks {
		for i := range paths {
			variances[i] = paths[i].Variance
			s.Step(&paths[i], draw())
		}
		slices.Sort(variances)
		outlooks[k] = Outlook{stat.Mean(variances, nil), variances[forecastPaths/20], variances[forecastPaths-1-forecastPaths/20]}
	}
	switch {
	case s.model.Kind != EGARCH:
		variance := from.Variance
		for k := range outlooks {
			outlooks[k].Mean, variance = variance, s.advance(&from, variance, variance/2)
		}
	case s.model.Nu == 0:
		s.expectLogNormal(from, outlooks)
	}
	return outlooks
}

// expectLogNormal uses that EGARCH's ln h is its path without news, plus a·(|z| − E|z|) + b·z for each
// independent shock on the way, where a and b are the equation's responses to one impulse.
func (s *Stepper) expectLogNormal(quiet State, outlooks []Outlook) {
	impulses := *s
	impulses.model.Omega = 0
	half := func(x float64) float64 { return math.Exp(x*x/2) * distuv.UnitNormal.CDF(x) }
	var bySize, bySign State
	level, fromShocks, impulse := quiet.level[0], 0.0, 1.0
	for k := range outlooks {
		outlooks[k].Mean = math.Exp(min(level+fromShocks, max(s.maxLevel, level)))
		a, b := impulses.advance(&bySize, impulse, 0), impulses.advance(&bySign, 0, impulse)
		fromShocks += math.Log(half(a+b)+half(a-b)) - a*s.meanSize
		level, impulse = s.advance(&quiet, 0, 0), 0
	}
}
