package garch

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// ErrNoFit means that the likelihood could not be computed at any starting point.
var ErrNoFit = errors.New("the likelihood cannot be computed on these observations")

// Fitted is a maximum-likelihood estimate, in the units of the data.
type Fitted struct {
	Model  Model
	LogLik float64
	// Converged is true if a new search from the estimate found nothing higher, or if the first search on a long sample
	// ended at a clear maximum.
	Converged bool
	// StdErrors come from the Hessian, and RobustStdErrors from the sandwich estimator of Bollerslev and Wooldridge
	// (1992). A standard error that cannot be computed is NaN.
	StdErrors, RobustStdErrors Model
	// NextVariance is the variance of the period after the last observation.
	NextVariance float64
	Warnings     []string
	// BoundWarning is the one of the Warnings that names the estimates on their bounds, if there is one.
	BoundWarning string
}

// Fit estimates a model by maximum likelihood. The values must be finite, not all equal, and more than MaxOrder in
// number. They are standardised first, so the estimate does not depend on their unit.
func Fit(ctx context.Context, values []float64, spec Spec) (*Fitted, error) {
	standard, mean, deviation := standardize(values)
	s := searcher{ctx: ctx, values: standard, found: map[Spec]*estimate{}}
	best := s.search(spec)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if math.IsInf(best.Value, -1) {
		return nil, ErrNoFit
	}
	p := best.problem
	fitted := &Fitted{LogLik: best.Value - float64(len(values))*math.Log(deviation), Converged: best.Converged}
	fitted.NextVariance = p.kernel.nextVariance(p.vector(p.modelAt(best.X))) * deviation * deviation
	uncertainty := p.uncertainty(best.X, deviation)
	fitted.StdErrors, fitted.RobustStdErrors = p.model(uncertainty.plain), p.model(uncertainty.robust)
	fitted.Model = p.modelAt(best.X).rescaled(mean, deviation)
	fitted.Warnings, fitted.BoundWarning = best.warnings(fitted.Model, len(values), uncertainty.singular)
	return fitted, nil
}

func standardize(values []float64) (standard []float64, mean, deviation float64) {
	mean, deviation = stat.PopMeanStdDev(values, nil)
	standard = make([]float64, len(values))
	for i, x := range values {
		standard[i] = (x - mean) / deviation
	}
	return standard, mean, deviation
}

// rescaled converts a model of x into the model of mean + deviation·x.
func (m Model) rescaled(mean, deviation float64) Model {
	m.Mu = mean + deviation*m.Mu
	if m.Kind == EGARCH {
		m.Omega += 2 * math.Log(deviation) * (1 - floats.Sum(m.Beta))
	} else {
		m.Omega *= deviation * deviation
	}
	return m
}
