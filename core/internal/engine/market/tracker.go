package market

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Tracker follows a model's variance along a block of paths. A market's own tracker is given shocks,
// and a strategy's is given the returns that it observes.
type Tracker struct {
	// Variance is each path's, for the coming period.
	Variance []float64
	// Capped counts the steps since the last Reset at which the variance met VarianceCap.
	Capped int

	model Model
	// EGARCH works with the logarithm of the variance. Its square root is kept too, since the same exp gives both.
	equation    logEquation
	logs, roots []float64
}

// NewTracker makes a tracker for a number of paths, ready at the model's start.
func NewTracker(model Model, paths int) *Tracker {
	t := &Tracker{model: model, Variance: make([]float64, paths)}
	if model.Kind == EGARCH {
		t.equation, t.logs, t.roots = model.logEquation(), make([]float64, paths), make([]float64, paths)
	}
	t.Reset()
	return t
}

// Reset returns every path to the model's start.
func (t *Tracker) Reset() {
	t.Capped = 0
	Fill(t.Variance, t.model.Start)
	Fill(t.logs, math.Log(t.model.Start))
	Fill(t.roots, math.Sqrt(t.model.Start))
}

// Observe moves on by a period in which equity had the given returns.
func (t *Tracker) Observe(returns []float64) {
	m, variance := t.model, t.Variance[:len(returns)]
	if m.Kind == EGARCH {
		for i, equity := range returns {
			t.logs[i] = t.equation.next(t.logs[i], (equity-m.Mu)/t.roots[i])
		}
		t.updateFromLogs(0, len(returns))
		return
	}
	for i, equity := range returns {
		variance[i] = quadratic(m.Omega, m.Alpha, m.Gamma, m.Beta, variance[i], equity-m.Mu)
	}
}

// draw turns unit shocks into returns, and moves on by a period.
func (t *Tracker) draw(shocks, returns []float64) {
	m, variance, returns := t.model, t.Variance[:len(shocks)], returns[:len(shocks)]
	if m.Kind == EGARCH {
		equation, logs, roots := t.equation, t.logs[:len(shocks)], t.roots[:len(shocks)]
		done, capped := equation.Draw(shocks, returns, logs, roots, variance)
		for i := done; i < len(shocks); i++ {
			returns[i] = floored(m.Mu + roots[i]*shocks[i])
			logs[i] = equation.next(logs[i], shocks[i])
		}
		t.Capped += capped
		t.updateFromLogs(done, len(shocks))
		return
	}
	equation := vector.Quadratic{Mu: m.Mu, Omega: m.Omega, Size: m.Alpha + m.Gamma/2, Sign: m.Gamma / 2, Beta: m.Beta}
	for i := equation.Draw(shocks, returns, variance); i < len(shocks); i++ {
		surprise := math.Sqrt(variance[i]) * shocks[i]
		returns[i] = floored(m.Mu + surprise)
		variance[i] = quadratic(m.Omega, m.Alpha, m.Gamma, m.Beta, variance[i], surprise)
	}
}

// updateFromLogs holds the log variances within their floor and cap, and recomputes the variances from them.
func (t *Tracker) updateFromLogs(from, to int) {
	logs, roots, variance := t.logs[from:to], t.roots[from:to], t.Variance[from:to]
	floor, ceiling, powers := t.equation.Floor, t.equation.Cap, powersOfTwo()
	for i, log := range logs {
		if log > ceiling {
			log, logs[i] = ceiling, ceiling
			t.Capped++
		} else if log < floor {
			log, logs[i] = floor, floor
		}
		root := powers.exp(log / 2)
		roots[i], variance[i] = root, root*root
	}
}

// Fill sets every path's entry to one value.
func Fill(paths []float64, value float64) {
	if len(paths) == 0 {
		return
	}
	paths[0] = value
	for done := 1; done < len(paths); done *= 2 {
		copy(paths[done:], paths[:done])
	}
}
