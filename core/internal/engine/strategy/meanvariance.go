package strategy

// MeanVariance is the time-consistent rule for E[W] − (γ/2)·Var[W]: it holds the amount (μ − ρ) / (γhH), where
// H is what a unit of gain grows to by the end (Akpanibah et al. 2019). Its γ is per unit of money.
type MeanVariance struct {
	Merton
	growth []float64
}

// NewMeanVariance takes H from the plan's fee and pooling and the setting's cash rate.
func NewMeanVariance(in Setting, riskAversion float64) *MeanVariance {
	steps := in.Ledger.Steps()
	m := &MeanVariance{Merton{in.Model.Mu, riskAversion}, make([]float64, len(steps))}
	later := 1.0
	for k := len(steps) - 1; k >= 0; k-- {
		m.growth[k] = later * steps[k].Carry
		later = m.growth[k] * (1 + in.Safe)
	}
	return m
}

// Weights implements Strategy.
func (m *MeanVariance) Weights(state State, out []float64) {
	m.Merton.Weights(state, out)
	for i, fund := range state.Fund {
		out[i] = asWeight(out[i]/m.growth[state.Period], fund)
	}
}
