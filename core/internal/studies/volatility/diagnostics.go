package volatility

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/engine/garch"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

const archLags = 5

func residualTest(test series.ChiSquared) study.ResidualTest {
	statistic := max(test.Statistic, 0)
	return study.ResidualTest{
		Statistic: statistic,
		Freedom:   test.Freedom,
		PValue:    distuv.ChiSquared{K: float64(test.Freedom)}.Survival(statistic),
	}
}

func clustering(constant garch.Model, values []float64) study.ResidualTest {
	residuals, _ := constant.Filter(values)
	floats.Scale(1/math.Sqrt(constant.Omega), residuals)
	return residualTest(series.ARCHLM(residuals, archLags))
}

func diagnose(model garch.Model, observed *data.Observations, horizon int) (study.Diagnostics, error) {
	residuals, variances := model.Filter(observed.Values)
	if variances == nil {
		return study.Diagnostics{}, invalid.Field("examine", "names a model whose variance overflows on this series; choose another")
	}
	n := len(observed.Values)
	d := study.Diagnostics{
		Actual:     observed.Values,
		Fitted:     floats.SubTo(make([]float64, n), observed.Values, residuals),
		Volatility: make([]float64, n),
	}
	for _, date := range observed.Dates {
		d.Dates = append(d.Dates, date.Format(time.DateOnly))
	}
	shocks := make([]float64, n)
	for i, e := range residuals {
		d.Volatility[i] = math.Sqrt(variances[i])
		shocks[i] = e / d.Volatility[i]
	}
	squares, lags := series.Squares(shocks), min(n/4, 24)
	d.ACF, d.SquaredACF = series.Autocorrelations(shocks, lags), series.Autocorrelations(squares, lags)
	d.ACFBand = 1.96 / math.Sqrt(float64(n))
	// Each test has at least ten lags, and five more than the model fitted.
	meanLags, varianceLags := len(model.AR)+len(model.MA), len(model.Alpha)+len(model.Beta)
	d.LjungBox = residualTest(series.LjungBox(shocks, max(10, meanLags+5), meanLags))
	d.SquaredLjungBox = residualTest(series.LjungBox(squares, max(10, varianceLags+5), varianceLags))
	d.ARCHLM, d.JarqueBera = residualTest(series.ARCHLM(shocks, archLags)), residualTest(series.JarqueBera(shocks))
	d.QQ = quantilePairs(shocks, model.Nu)

	stepper := model.Stepper()
	for i, outlook := range stepper.Forecast(stepper.After(observed.Values, residuals, variances), horizon) {
		d.Forecast = append(
			d.Forecast,
			study.VolatilityForecast{
				Period:   i + 1,
				Expected: math.Sqrt(outlook.Mean),
				P5:       math.Sqrt(outlook.Low),
				P95:      math.Sqrt(outlook.High),
			},
		)
	}
	return d, nil
}

// quantilePairs keeps every point in the tails, where a QQ plot is read, and fewer toward the middle.
func quantilePairs(shocks []float64, nu float64) []study.QuantilePair {
	quantile := distuv.UnitNormal.Quantile
	if nu != 0 {
		quantile = distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}.Quantile
	}
	sorted, n := slices.Sorted(slices.Values(shocks)), len(shocks)
	var pairs []study.QuantilePair
	for i := 0; i < n; i += 1 + min(i, n-1-i)/50 {
		pairs = append(pairs, study.QuantilePair{Expected: quantile((float64(i) + 0.5) / float64(n)), Observed: sorted[i]})
	}
	return pairs
}
