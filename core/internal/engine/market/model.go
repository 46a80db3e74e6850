// Package market supplies the paths on which strategies are tried: equity returns from a model, a
// bootstrap or history itself, with a cash rate and a salary beside them.
package market

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Kind names a variance equation.
type Kind string

// The variance equations, at order (1, 1), for a surprise e = √h·z.
const (
	Constant Kind = "constant" // h = ω
	GARCH    Kind = "garch"    // h' = ω + αe² + βh
	GJR      Kind = "gjr"      // h' = ω + (α + γ·[e < 0])e² + βh
	EGARCH   Kind = "egarch"   // ln h' = ω + α(|z| − E|z|) + γz + β ln h
)

// VarianceCap is the multiple of its long run that EGARCH's variance may not pass: with t shocks it has
// no finite moments.
const VarianceCap = 1000

// varianceFloor is the least multiple of its long run that EGARCH's variance may reach. Without it, a model that
// observes another market's returns could divide by zero.
const varianceFloor = 1e-6

// Model is equity's simple return over one period: Mu plus a surprise, floored at −100%.
type Model struct {
	Kind                          Kind
	Mu, Omega, Alpha, Gamma, Beta float64
	// Nu is the degrees of freedom of Student's t shocks, or 0 for normal ones.
	Nu float64
	// Start is the first period's variance.
	Start float64
}

// Persistence is the share of a departure from the long run that is left a period later.
func (m Model) Persistence() float64 {
	if m.Kind == EGARCH {
		return m.Beta
	}
	return m.Alpha + m.Gamma/2 + m.Beta
}

// LongRun is the variance that the model returns to.
func (m Model) LongRun() float64 {
	level := m.Omega / (1 - m.Persistence())
	if m.Kind == EGARCH {
		return math.Exp(level)
	}
	return level
}

// Return is equity's return for a surprise.
func (m Model) Return(surprise float64) float64 { return floored(m.Mu + surprise) }

func floored(equity float64) float64 {
	if equity < -1 {
		return -1
	}
	return equity
}

// Next is the variance that follows a period with the given variance and surprise.
func (m Model) Next(variance, surprise float64) float64 {
	if m.Kind == Constant {
		return m.Omega
	}
	if m.Kind != EGARCH {
		return quadratic(m.Omega, m.Alpha, m.Gamma, m.Beta, variance, surprise)
	}
	equation := m.logEquation()
	next := equation.next(math.Log(variance), surprise/math.Sqrt(variance))
	return math.Exp(min(max(next, equation.Floor), equation.Cap))
}

// quadratic is the variance equation of GARCH and GJR. It has no branch on the surprise's sign, which a processor
// could not predict.
func quadratic(omega, alpha, gamma, beta, variance, surprise float64) float64 {
	return omega + beta*variance + surprise*((alpha+gamma/2)*surprise-gamma/2*math.Abs(surprise))
}

// logEquation is the variance equation of EGARCH, with its constants computed once.
type logEquation struct{ vector.Logarithmic }

func (m Model) logEquation() logEquation {
	centre := m.Omega / (1 - m.Beta)
	return logEquation{Logarithmic: vector.Logarithmic{
		Mu: m.Mu, Level: m.Omega - m.Alpha*meanAbsShock(m.Nu), Alpha: m.Alpha, Gamma: m.Gamma, Beta: m.Beta,
		Floor: centre + math.Log(varianceFloor), Cap: centre + math.Log(VarianceCap),
		ExpTable: powersOfTwo().forKernels(),
	}}
}

func (e *logEquation) next(logVariance, shock float64) float64 {
	return e.Level + e.Alpha*math.Abs(shock) + e.Gamma*shock + e.Beta*logVariance
}
