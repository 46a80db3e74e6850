// Package garch fits, filters and simulates time series with an ARMA mean and a GARCH-family variance:
//
//	x(t) − μ = Σ ar(i)·(x(t−i) − μ) + Σ ma(j)·e(t−j) + e(t),   e(t) = √h(t)·z(t)
//	GARCH, GJR:  h(t)    = ω + Σ (α(i) + γ(i)·[e(t−i) < 0])·e(t−i)² + Σ β(j)·h(t−j)
//	EGARCH:      ln h(t) = ω + Σ α(i)·(|z(t−i)| − E|z|) + γ(i)·z(t−i) + Σ β(j)·ln h(t−j)
//
// Here x is the series, e the residual and h its conditional variance. The shock z has unit variance, and is normal or
// Student's t with ν degrees of freedom. α weighs the size of past shocks, γ their sign, and β past variances. GARCH is
// from Bollerslev (1986), GJR from Glosten, Jagannathan and Runkle (1993), and EGARCH from Nelson (1991).
//
// The recursions start as in Fiorentini, Calzolari and Panattoni (1996). Before the sample, x − μ and e are 0 in the
// mean equation. In the variance equation h and e² equal the mean squared residual s, and the sign term is s/2. EGARCH
// has ln h = ln s and no shock terms.
//
// Fit maximises the likelihood. In this package's names, byX is the derivative of the log-likelihood with respect to X,
// and a score is the gradient of one observation's log-likelihood.
package garch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// MaxOrder is the most lags that any part of a model may have.
const MaxOrder = 5

// Kind is the form of the variance equation.
type Kind string

// The variance equations.
const (
	Constant Kind = "constant"
	GARCH    Kind = "garch"
	GJR      Kind = "gjr"
	EGARCH   Kind = "egarch"
)

// Spec is a model's kind and orders, without its parameter values.
type Spec struct {
	Kind                    Kind
	ShockLags, VarianceLags int
	AR, MA                  int
	StudentT                bool
}

// Model is a kind of model with its parameter values. The lengths of the slices are its orders.
type Model struct {
	Kind      Kind
	Mu, Omega float64
	// Nu is the degrees of freedom of t shocks, and 0 for normal ones.
	Nu                         float64
	AR, MA, Alpha, Gamma, Beta []float64
}

// Spec returns the model's kind and orders.
func (m Model) Spec() Spec {
	return Spec{Kind: m.Kind, ShockLags: len(m.Alpha), VarianceLags: len(m.Beta), AR: len(m.AR), MA: len(m.MA), StudentT: m.Nu != 0}
}

// Persistence is the share of a departure from the long-run variance (or its logarithm, for EGARCH) that is expected to
// carry forward. It is below 1 in a stationary model.
func (m Model) Persistence() float64 {
	if m.Kind == EGARCH {
		return floats.Sum(m.Beta)
	}
	return floats.Sum(m.Alpha) + floats.Sum(m.Gamma)/2 + floats.Sum(m.Beta)
}

// LongRunVariance is the level that the variance of e reverts to.
func (m Model) LongRunVariance() float64 {
	level := m.Omega / (1 - m.Persistence())
	if m.Kind == EGARCH {
		return math.Exp(level)
	}
	return level
}

// HalfLife is the number of periods in which a departure from the long-run variance halves, at the
// rate of its slowest component. At order (1, 1) that is ln ½ / ln persistence.
func (m Model) HalfLife() float64 {
	carry := make([]float64, max(len(m.Alpha), len(m.Beta)))
	copy(carry, m.Beta)
	if m.Kind != EGARCH {
		floats.Add(carry[:len(m.Alpha)], m.Alpha)
		floats.AddScaled(carry[:len(m.Gamma)], 0.5, m.Gamma)
	}
	return math.Log(0.5) / math.Log(largestModulus(inverseRoots(carry, 1)))
}

// layout holds the position of each group of parameters in a vector. The order is μ, ar, ma, ω, α, γ, β, ν.
type layout struct {
	Spec
	ar, ma, omega, alpha, gamma, beta, nu, size int
}

func (s Spec) layout() layout {
	l := layout{Spec: s, ar: 1}
	l.ma = l.ar + s.AR
	l.omega = l.ma + s.MA
	l.alpha = l.omega + 1
	l.gamma = l.alpha + s.ShockLags
	l.beta = l.gamma
	if s.Kind == GJR || s.Kind == EGARCH {
		l.beta += s.ShockLags
	}
	l.nu = l.beta + s.VarianceLags
	l.size = l.nu
	if s.StudentT {
		l.size++
	}
	return l
}

// Size is the number of parameters.
func (s Spec) Size() int { return s.layout().size }

// model interprets a parameter vector as a model. The model's slices share the vector's memory.
func (l *layout) model(v []float64) Model {
	m := Model{
		Kind: l.Kind, Mu: v[0], Omega: v[l.omega], AR: v[l.ar:l.ma:l.ma], MA: v[l.ma:l.omega:l.omega],
		Alpha: v[l.alpha:l.gamma:l.gamma], Gamma: v[l.gamma:l.beta:l.beta], Beta: v[l.beta:l.nu:l.nu],
	}
	if l.StudentT {
		m.Nu = v[l.nu]
	}
	return m
}

// vector converts a model to a parameter vector, with zeros for any lags that the model lacks.
func (l *layout) vector(m Model) []float64 {
	v := make([]float64, l.size)
	v[0], v[l.omega] = m.Mu, m.Omega
	copy(v[l.ar:l.ma], m.AR)
	copy(v[l.ma:l.omega], m.MA)
	copy(v[l.alpha:l.gamma], m.Alpha)
	copy(v[l.gamma:l.beta], m.Gamma)
	copy(v[l.beta:l.nu], m.Beta)
	if l.StudentT {
		v[l.nu] = m.Nu
	}
	return v
}

// Filter runs the model over a series. It returns the residuals and their variances, with one extra variance for the
// period after the last. The variances are nil if the recursion overflows.
func (m Model) Filter(values []float64) (residuals, variances []float64) {
	l := m.Spec().layout()
	k := newGeneralKernel(l, values)
	ok := k.filter(l.model(l.vector(m)))
	residuals = slices.Clone(k.residual[MaxOrder : MaxOrder+len(values)])
	if !ok {
		return residuals, nil
	}
	variances = slices.Clone(k.level[MaxOrder : MaxOrder+len(values)+1])
	if m.Kind == EGARCH {
		for t, level := range variances {
			variances[t] = math.Exp(level)
		}
	}
	return residuals, variances
}
