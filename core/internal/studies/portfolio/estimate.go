package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/allocation"
	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// estimate is what is assumed of the assets, in yearly terms, from a window of history and from any typed figures.
type estimate struct {
	allocation.Market
	// returns is the window's history, or nil if there is none.
	returns [][]float64
	// cash is the mean return on cash in a period, times the periods in a year.
	cash      float64
	shrinkage *float64
	// unconverged lists the assets whose GJR fits did not converge.
	unconverged []int
	// frontier is nil until a strategy needs it.
	frontier allocation.Frontier
}

func (p *portfolio) estimateWholeSpan(ctx context.Context) (*estimate, error) {
	if p.history == nil {
		return p.typedEstimate(), nil
	}
	if p.Covariance == "garch" && p.history.periods() < data.MinFitObservations {
		return nil, invalid.Field("covariance", `"garch" needs %d periods, but the histories share %s`,
			data.MinFitObservations, p.history.coverage())
	}
	return p.estimateWindow(ctx, 0, p.history.periods())
}

// estimateWindow sees the periods from one up to but not including another.
func (p *portfolio) estimateWindow(ctx context.Context, from, to int) (*estimate, error) {
	window := make([][]float64, len(p.assets))
	for i, returns := range p.history.Returns {
		window[i] = returns[from:to]
	}
	e, err := p.estimateFrom(ctx, window, p.Covariance)
	if failure, failed := errors.AsType[*covariance.FitError](err); failed {
		return nil, invalid.Field("covariance", `"garch" cannot fit %.60q on the %d periods from %s; use "ledoit_wolf"`,
			p.assets[failure.Asset].Name, to-from, p.history.describe(from))
	}
	if err != nil {
		return nil, err
	}
	e.cash = stat.Mean(p.history.cash[from:to], nil) * float64(p.history.PerYear)
	return e, nil
}

func (p *portfolio) estimateFrom(ctx context.Context, returns [][]float64, method string) (e *estimate, err error) {
	e = &estimate{Market: allocation.Market{Limits: p.limits, Means: make([]float64, len(returns))}, returns: returns}
	switch method {
	case "ledoit_wolf":
		e.shrinkage = new(0.0)
		e.Covariance, *e.shrinkage = covariance.LedoitWolf(returns)
	case "garch":
		if e.Covariance, e.unconverged, err = covariance.GARCH(ctx, returns); err != nil {
			return nil, err
		}
	default:
		e.Covariance = covariance.Sample(returns)
	}
	perYear := float64(p.history.PerYear)
	for i, row := range e.Covariance {
		floats.Scale(perYear, row)
		e.Means[i] = perYear * stat.Mean(returns[i], nil)
	}
	p.applyTypedFigures(e)
	return e, nil
}

func (p *portfolio) applyTypedFigures(e *estimate) {
	deviations, changed := e.Covariance.Deviations(), false
	for i, a := range p.assets {
		if a.ExpectedReturn != nil {
			e.Means[i] = *a.ExpectedReturn
		}
		if a.Volatility != nil {
			deviations[i], changed = *a.Volatility, true
		}
	}
	if changed {
		e.Covariance = covariance.FromCorrelation(e.Covariance.Correlation(), deviations)
	}
}

func (p *portfolio) typedEstimate() *estimate {
	e := &estimate{Market: allocation.Market{Limits: p.limits, Means: make([]float64, len(p.assets))}, cash: p.RiskFree.Constant}
	for _, a := range p.assets {
		row := make([]float64, len(p.assets))
		for j, b := range p.assets {
			row[j] = (p.Correlation[a.place][b.place] + p.Correlation[b.place][a.place]) / 2
		}
		e.Covariance = append(e.Covariance, row)
	}
	p.applyTypedFigures(e)
	return e
}

// checkTypedMarket checks a request whose assets have no history.
func (p *portfolio) checkTypedMarket() error {
	const needsHistory = "needs the assets' histories; give each a series, or leave it out"
	switch {
	case p.Walk != nil:
		return invalid.Conflict("walk", needsHistory)
	case p.Resamples > 0:
		return invalid.Conflict("resamples", needsHistory)
	case p.Frequency != "":
		return invalid.Conflict("frequency", needsHistory)
	case p.Covariance != "" && p.Covariance != "sample":
		return invalid.Conflict("covariance", needsHistory)
	case p.RiskFree.History != nil:
		return invalid.Conflict("risk_free", "is a series, but the assets have no history; give a yearly rate")
	}
	for _, a := range p.assets {
		if a.ExpectedReturn == nil {
			return invalid.Missing(a.field+".expected_return", "is missing; give one for %.60q, or a series", a.Name)
		}
		if a.Volatility == nil {
			return invalid.Missing(a.field+".volatility", "is missing; give one for %.60q, or a series", a.Name)
		}
	}
	if len(p.assets) == 1 && p.Correlation == nil {
		p.Correlation = [][]float64{{1}}
	}
	return invalid.Under("correlation", checkCorrelation(p.Correlation, len(p.assets)))
}

// checkCorrelation allows a singular matrix, since assets may repeat each other.
func checkCorrelation(matrix [][]float64, n int) error {
	const rounding = 1e-9
	if matrix == nil {
		return invalid.Missing("", "is missing; assets without a history need a matrix of %d by %[1]d", n)
	}
	if len(matrix) != n || slices.ContainsFunc(matrix, func(row []float64) bool { return len(row) != n }) {
		return invalid.Field("", "is not %d by %[1]d; give a row and a column for each asset", n)
	}
	shifted := mat.NewSymDense(n, nil)
	for i, row := range matrix {
		for j, entry := range row {
			switch {
			case !(math.Abs(entry) <= 1+rounding):
				return invalid.Range(fmt.Sprintf("[%d][%d]", i, j), entry, -1, 1)
			case i == j && math.Abs(entry-1) > rounding:
				return invalid.Field(
					fmt.Sprintf("[%d][%d]", i, j),
					"is %s, but an asset's correlation with itself is 1",
					invalid.Number(entry),
				)
			case math.Abs(entry-matrix[j][i]) > rounding:
				return invalid.Field(fmt.Sprintf("[%d][%d]", i, j), "differs from [%d][%d]; the matrix must be symmetric", j, i)
			}
			shifted.SetSym(i, j, entry)
		}
		shifted.SetSym(i, i, 1+rounding)
	}
	if !new(mat.Cholesky).Factorize(shifted) {
		return invalid.Field("", "is not positive semidefinite: some mix of the assets would have a negative variance; check the figures")
	}
	return nil
}

func (e *estimate) volatility(weights []float64) float64 {
	return math.Sqrt(e.Covariance.Variance(weights))
}

// riskShares returns each asset's share of the variance, or nil if the variance is only rounding error.
func (e *estimate) riskShares(weights []float64) []float64 {
	const leastVariance = 1e-15
	shares := e.Covariance.Contributions(weights)
	variance := floats.Sum(shares)
	if variance < leastVariance {
		return nil
	}
	floats.Scale(1/variance, shares)
	return shares
}

// warnOfEstimate names what makes the whole span's covariance singular or doubtful.
func (p *portfolio) warnOfEstimate(e *estimate) {
	if names := p.listAssets(func(i int) bool { return e.returns != nil && covariance.IsConstant(e.returns[i]) }); names != "" {
		p.warn("The returns of %s are constant.", names)
	}
	if names := p.listAssets(func(i int) bool { return slices.Contains(e.unconverged, i) }); names != "" {
		p.warn("The GJR fit did not converge for %s, so the forecast is doubtful.", names)
	}
	correlation := e.Covariance.Correlation()
	isDuplicate := func(i int) bool {
		return slices.ContainsFunc(slices.Concat(correlation[i][:i], correlation[i][i+1:]), func(c float64) bool { return c > 1-1e-12 })
	}
	if names := p.listAssets(isDuplicate); names != "" {
		p.warn("%s duplicate each other, with a correlation of 1. Other splits of weight between them may be just as good.", names)
	} else if e.returns == nil || len(e.returns[0]) > len(p.assets) {
		if mix := risklessMix(correlation); mix != nil {
			p.warn("The covariance is singular: a mix of %s, perhaps with short sales, has no risk. Other weights may be just as good.",
				p.listAssets(func(i int) bool { return math.Abs(mix[i]) > 1e-6 }))
		}
	}
	if e.returns != nil {
		p.warnIfSingular("span", len(e.returns[0]))
	}
}

// risklessMix returns a mix of the standardised assets that has no variance, or nil if there is none. It regresses each asset on
// those before it, by a Cholesky factor, and stops at the first that they explain.
func risklessMix(correlation covariance.Matrix) []float64 {
	const leastUnexplained = 1e-10
	factor := make([][]float64, len(correlation))
	for i := range factor {
		row := make([]float64, i+1)
		for j := range i {
			row[j] = (correlation[i][j] - floats.Dot(row[:j], factor[j][:j])) / factor[j][j]
		}
		if unexplained := 1 - floats.Dot(row, row); unexplained > leastUnexplained {
			row[i], factor[i] = math.Sqrt(unexplained), row
			continue
		}
		mix := make([]float64, len(correlation))
		mix[i] = -1
		for j := i - 1; j >= 0; j-- {
			mix[j] = row[j] / factor[j][j]
			floats.AddScaled(row[:j], -mix[j], factor[j][:j])
		}
		return mix
	}
	return nil
}

func (p *portfolio) warnIfSingular(what string, periods int) {
	if periods <= len(p.assets) && (p.Covariance == "" || p.Covariance == "sample") {
		p.warn("The %s has %d periods for %d assets, so the sample covariance is singular, and some mixes only appear to have no risk. "+
			"Use the Ledoit–Wolf estimate, or more periods.", what, periods, len(p.assets))
	}
}
