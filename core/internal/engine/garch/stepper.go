package garch

import "math"

// VarianceCap limits a simulated EGARCH variance, as a multiple of its long-run level. With t shocks the variance has
// no finite moments, and one extreme path would dominate any average.
const VarianceCap = 1000

// Stepper simulates a model one period at a time. It is read-only, so concurrent paths can share one.
type Stepper struct {
	model                  Model
	meanAbsolute, maxLevel float64
	meanLags, levelLags    int
}

// State is one path's recent past, newest first. Copy it to branch a path.
type State struct {
	// Variance is the variance of the next period's residual.
	Variance float64
	// Capped counts the periods in which the variance was held at its cap.
	Capped int

	deviation, residual    [MaxOrder]float64
	magnitude, sign, level [MaxOrder]float64
}

// Stepper prepares the model for simulation.
func (m Model) Stepper() *Stepper {
	s := &Stepper{model: m, meanLags: max(len(m.AR), len(m.MA)), levelLags: max(len(m.Alpha), len(m.Beta))}
	s.meanAbsolute, _ = newDensity(m.Nu).meanAbsolute()
	s.maxLevel = m.Omega/(1-m.Persistence()) + math.Log(VarianceCap)
	return s
}

// Start returns the state of a path that has been at its mean, with the given variance.
func (s *Stepper) Start(variance float64) State {
	state := State{Variance: variance}
	for i := range MaxOrder {
		if s.model.Kind == EGARCH {
			state.level[i] = math.Log(variance)
		} else {
			state.magnitude[i], state.sign[i], state.level[i] = variance, variance/2, variance
		}
	}
	return state
}

// After returns the state at the end of a series, given the residuals and variances from Model.Filter.
func (s *Stepper) After(values, residuals, variances []float64) State {
	n := len(values)
	state := State{Variance: variances[n]}
	for i := range MaxOrder {
		e, h := residuals[n-1-i], variances[n-1-i]
		state.deviation[i], state.residual[i] = values[n-1-i]-s.model.Mu, e
		state.magnitude[i], state.sign[i] = s.shockTerms(e, e/math.Sqrt(h))
		state.level[i] = variances[n-i]
		if s.model.Kind == EGARCH {
			state.level[i] = math.Log(variances[n-i])
		}
	}
	return state
}

// Step advances a path by one period, given a shock z with unit variance. It returns x − μ.
func (s *Stepper) Step(state *State, z float64) float64 {
	m := &s.model
	e := math.Sqrt(state.Variance) * z
	deviation := e
	if s.meanLags > 0 {
		for i, ar := range m.AR {
			deviation += ar * state.deviation[i]
		}
		for j, ma := range m.MA {
			deviation += ma * state.residual[j]
		}
		push(&state.deviation, s.meanLags, deviation)
		push(&state.residual, s.meanLags, e)
	}
	magnitude, sign := s.shockTerms(e, z)
	level := s.advance(state, magnitude, sign)
	if m.Kind != EGARCH {
		state.Variance = level
		return deviation
	}
	if level > s.maxLevel {
		state.level[0] = s.maxLevel
		state.Capped++
	}
	state.Variance = math.Exp(state.level[0])
	return deviation
}

// shockTerms returns the terms that α and γ multiply, for a residual e that equals z standard deviations.
func (s *Stepper) shockTerms(e, z float64) (magnitude, sign float64) {
	if s.model.Kind == EGARCH {
		return math.Abs(z) - s.meanAbsolute, z
	}
	return e * e, e * (e - math.Abs(e)) / 2
}

// advance applies the variance equation, and returns the new variance or its log.
func (s *Stepper) advance(state *State, magnitude, sign float64) float64 {
	m := &s.model
	push(&state.magnitude, s.levelLags, magnitude)
	push(&state.sign, s.levelLags, sign)
	level := m.Omega
	for i, alpha := range m.Alpha {
		level += alpha * state.magnitude[i]
	}
	for i, gamma := range m.Gamma {
		level += gamma * state.sign[i]
	}
	for j, beta := range m.Beta {
		level += beta * state.level[j]
	}
	push(&state.level, s.levelLags, level)
	return level
}

func push(past *[MaxOrder]float64, lags int, value float64) {
	for i := lags - 1; i > 0; i-- {
		past[i] = past[i-1]
	}
	past[0] = value
}
