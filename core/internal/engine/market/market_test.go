package market

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

func TestStudentShocksKeepTheirRank(t *testing.T) {
	for _, nu := range []float64{2.5, 5, 40} {
		shocks, distribution := NewShocks(nu), distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}
		for score := -5.0; score < 0; score += 0.37 {
			if off := distribution.CDF(shocks.At(score))/distuv.UnitNormal.CDF(score) - 1; math.Abs(off) > 1e-5 {
				t.Errorf("nu %g, score %g: the chance is off by %g", nu, score, off)
			}
		}
	}
}

func TestTrackersFollowThePlainEquation(t *testing.T) {
	for _, m := range []Model{
		{Kind: GJR, Mu: 0.01, Omega: 0.003, Alpha: 0.02, Gamma: 0.4, Beta: 0.3, Start: 0.005},
		{Kind: EGARCH, Mu: 0.01, Omega: -1.4, Alpha: 0.3, Gamma: -0.13, Beta: 0.7, Nu: 6, Start: 0.005},
	} {
		paths := (&Market{PerYear: 4, Equity: NewModelled(m)}).Open(8)
		own, observer, variance := paths.Variances(m), NewTracker(m, 8), m.Start
		paths.Reset(1, 0)
		for period := range 50 {
			paths.Draw(period)
			observer.Observe(paths.Returns)
			variance = m.Next(variance, paths.Returns[3]-m.Mu)
			if math.Abs(own[3]/variance-1) > 1e-7 || math.Abs(observer.Variance[3]/variance-1) > 1e-7 {
				t.Fatalf("%s, period %d: %g and %g, want %g", m.Kind, period, own[3], observer.Variance[3], variance)
			}
		}
	}
}

func TestVasicekRateHasItsExactSpread(t *testing.T) {
	paths := (&Rate{Start: 0.01, LongRun: 0.05, Reversion: 0.2, Volatility: 0.02}).Open(100_000)
	paths.Reset(random.New(1))
	for range 20 {
		paths.Advance(0.25)
	}
	mean, variance := stat.MeanVariance(paths.Level, nil)
	if math.Abs(mean-(0.05-0.04/math.E)) > 1e-12 || math.Abs(variance/(0.001*(1-math.Exp(-2)))-1) > 0.02 {
		t.Errorf("mean %g, variance %g", mean, variance)
	}
}

func TestBootstrapBlocksHaveTheirMeanLengthAndWrapAround(t *testing.T) {
	stream, position, continued := random.New(1), -1, 0
	const draws, size = 100_000, 5
	for range draws {
		next := NextInBlock(&stream, position, size, 4)
		if next == (position+1)%size {
			continued++
		}
		position = next
	}
	// A new block lands on the next observation by chance one time in five.
	if share := float64(continued) / draws; math.Abs(share-(0.75+0.25/size)) > 0.005 {
		t.Errorf("%g of the draws follow the one before", share)
	}
}

func TestSalaryHasItsVolatilityAndCorrelation(t *testing.T) {
	model := Model{Kind: Constant, Mu: 0.01, Omega: 0.0064, Start: 0.0064}
	paths := (&Market{PerYear: 4, Equity: NewModelled(model), Salary: Salary{Volatility: 0.1, Correlation: 0.6}}).Open(100_000)
	paths.Reset(1, 0)
	paths.Draw(0)
	paths.Advance(0)
	mean, deviation := stat.MeanStdDev(paths.Salary, nil)
	correlation := stat.Correlation(paths.Salary, paths.Returns, nil)
	if math.Abs(mean-1) > 0.001 || math.Abs(deviation-0.1) > 0.002 || math.Abs(correlation-0.6) > 0.015 {
		t.Errorf("mean %g, deviation %g, correlation %g", mean, deviation, correlation)
	}
}

func TestAFallRaisesGJRsVarianceMoreThanARise(t *testing.T) {
	model := Model{Kind: GJR, Omega: 0.001, Alpha: 0.1, Gamma: 0.2, Beta: 0.5}
	got := []float64{model.Next(0.01, 0.1), model.Next(0.01, -0.1), model.LongRun()}
	if want := []float64{0.007, 0.009, 0.001 / 0.3}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}
