package mortality

import (
	"math"
	"slices"
	"testing"
)

func checkClose(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9) {
		t.Errorf("%s = %.12g, want %.12g", name, got, want)
	}
}

func TestDeMoivreSpreadsDeathsEvenly(t *testing.T) {
	life := DeMoivre{YearsLeft: 40}
	checkClose(t, "survival to 10 years", life.Survival(10), 0.75)
	checkClose(t, "survival beyond the horizon", life.Survival(41), 0)
	checkClose(t, "force at 10 years", life.Force(10), 1.0/30)
}

func TestTableMultipliesYearlySurvivalRates(t *testing.T) {
	life := NewTable([]float64{0.1, 0.2, 0.5, 0.7}, 0, 0)
	for year, want := range []float64{1, 0.9, 0.72, 0.36, 0} {
		checkClose(t, "survival", life.Survival(float64(year)), want)
	}
	checkClose(t, "survival to mid-year", life.Survival(1.5), 0.9*math.Sqrt(0.8))
	checkClose(t, "force", life.Force(1.5), -math.Log(0.8))
	checkClose(t, "horizon", life.Horizon(), 3)
	if force := life.Force(3); !math.IsInf(force, 1) {
		t.Errorf("force at the horizon = %g, want +Inf", force)
	}
	checkClose(t, "horizon with a certain death", NewTable([]float64{0.1, 1, 0.5, 1}, 0, 0).Horizon(), 1)
}

func TestImprovementCompoundsFromTheDateOfTheTable(t *testing.T) {
	life := NewTable([]float64{0.4, 0.8, 1}, 0.5, 2)
	checkClose(t, "survival", life.Survival(2), (1-0.4/4)*(1-0.8/8))
}

func TestMixedAveragesSurvival(t *testing.T) {
	life := Mixed(NewTable([]float64{0.5, 1}, 0, 0), NewTable([]float64{0.1, 0.5, 1}, 0, 0))
	checkClose(t, "survival to 1 year", life.Survival(1), 0.7)
	checkClose(t, "survival to 2 years", life.Survival(2), 0.225)
}

func TestAnnuityFactorMatchesAGeometricSeries(t *testing.T) {
	life := NewTable(slices.Repeat([]float64{0.05}, 31), 0, 0)
	ratio := 0.95 * 1.02 / 1.04
	want := 1.1 * ((1-math.Pow(ratio, 31))/(1-ratio) - 11.0/24)
	checkClose(t, "annuity factor", AnnuityFactor(life, 0.04, 0.02, 0.1), want)
}
