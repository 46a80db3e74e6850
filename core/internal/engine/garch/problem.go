package garch

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/maximize"
)

// These bounds on the parameters apply to data with unit variance.
const (
	minOmega = 1e-9
	// maxRoot bounds persistence and each partial autocorrelation.
	maxRoot      = 1 - 1e-6
	minNu, maxNu = 2.05, 500.0
)

// problem presents the likelihood to the optimiser, in coordinates that make every constraint linear. It uses partial
// autocorrelations for the ARMA polynomials and for EGARCH's β, α + γ instead of GJR's γ, and 1/ν instead of ν.
type problem struct {
	layout
	kernel kernel
	region maximize.Region
	// params, gradient and jacobian (∂param/∂coordinate, by rows) hold the values at the latest point.
	params, gradient, jacobian []float64
}

func newProblem(spec Spec, values []float64) *problem {
	l := spec.layout()
	p := &problem{
		layout: l, kernel: newKernel(l, values),
		params: make([]float64, l.size), gradient: make([]float64, l.size), jacobian: make([]float64, l.size*l.size),
		region: maximize.Region{Low: slices.Repeat([]float64{math.Inf(-1)}, l.size), High: slices.Repeat([]float64{math.Inf(1)}, l.size)},
	}
	bound := func(from, to int, low, high float64) {
		for i := from; i < to; i++ {
			p.region.Low[i], p.region.High[i] = low, high
		}
	}
	bound(l.ar, l.omega, -maxRoot, maxRoot)
	bound(l.nu, l.size, 1/maxNu, 1/minNu)
	if l.Kind == EGARCH {
		bound(l.beta, l.nu, -maxRoot, maxRoot)
		if l.ShockLags == 1 && l.VarianceLags <= 1 {
			bound(l.alpha, l.gamma, 0, math.Inf(1))
			bound(l.beta, l.nu, 0, maxRoot)
		}
		return p
	}
	bound(l.omega, l.alpha, minOmega, math.Inf(1))
	bound(l.alpha, l.nu, 0, math.Inf(1))
	p.region.Weights, p.region.Limit = make([]float64, l.size), maxRoot
	for i := l.alpha; i < l.nu; i++ {
		p.region.Weights[i] = 1
		if l.Kind == GJR && i < l.beta {
			p.region.Weights[i] = 0.5
		}
	}
	return p
}

// coordinates converts a model, which may have fewer lags, to a point in the feasible region.
func (p *problem) coordinates(m Model) []float64 {
	x := p.vector(m)
	toPartials(x[p.ar:p.ma], 1)
	toPartials(x[p.ma:p.omega], -1)
	switch p.Kind {
	case EGARCH:
		toPartials(x[p.beta:p.nu], 1)
	case GJR:
		for i := range p.ShockLags {
			x[p.gamma+i] += x[p.alpha+i]
		}
	}
	if p.StudentT {
		x[p.nu] = 1 / x[p.nu]
	}
	p.region.Clamp(x)
	return x
}

// moveTo sets params and jacobian for the point x.
func (p *problem) moveTo(x []float64) {
	copy(p.params, x)
	for i := range x {
		p.jacobian[i*p.size+i] = 1
	}
	p.expand(x, p.ar, p.ma, 1)
	p.expand(x, p.ma, p.omega, -1)
	switch p.Kind {
	case EGARCH:
		p.expand(x, p.beta, p.nu, 1)
	case GJR:
		for i := range p.ShockLags {
			p.params[p.gamma+i] -= x[p.alpha+i]
			p.jacobian[(p.gamma+i)*p.size+p.alpha+i] = -1
		}
	}
	if p.StudentT {
		nu := 1 / x[p.nu]
		p.params[p.nu], p.jacobian[p.nu*p.size+p.nu] = nu, -nu*nu
	}
}

// expand converts the partial autocorrelations x[from:to] to coefficients, in params and jacobian.
func (p *problem) expand(x []float64, from, to int, sign float64) {
	if from == to {
		return
	}
	c, slopes := fromPartials(x[from:to])
	for i := range to - from {
		p.params[from+i] = sign * c[i]
		for j := range to - from {
			p.jacobian[(from+i)*p.size+from+j] = sign * slopes[i][j]
		}
	}
}

// modelAt returns the model at a point. It shares no memory with the problem.
func (p *problem) modelAt(x []float64) Model {
	p.moveTo(x)
	return p.model(slices.Clone(p.params))
}

// Value is the log-likelihood at x, with its gradient.
func (p *problem) Value(x, gradient []float64) float64 {
	p.moveTo(x)
	value := p.kernel.logLik(p.params, p.gradient)
	clear(gradient)
	for i, g := range p.gradient {
		for j, slope := range p.jacobian[i*p.size:][:p.size] {
			gradient[j] += g * slope
		}
	}
	return value
}

// Curvature is the outer product of the scores, which near the maximum is close to the negative
// Hessian (Berndt, Hall, Hall and Hausman, 1974).
func (p *problem) Curvature(x, into []float64) {
	p.moveTo(x)
	n := p.size
	p.kernel.outerScores(p.params, into)
	half := make([]float64, n*n)
	for i := range n {
		for j := range n {
			for k := range n {
				half[i*n+j] += into[i*n+k] * p.jacobian[k*n+j]
			}
		}
	}
	clear(into)
	for i := range n {
		for j := range n {
			for k := range n {
				into[i*n+j] += p.jacobian[k*n+i] * half[k*n+j]
			}
		}
	}
}
