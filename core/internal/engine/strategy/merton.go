package strategy

// Merton holds (μ − ρ) / (γh), at the current cash rate and variance (Goral and Talawar 2025).
type Merton struct{ Mu, RiskAversion float64 }

// Weights implements Strategy.
func (m Merton) Weights(state State, out []float64) {
	for i := range out {
		out[i] = (m.Mu - state.Safe[i]) / (m.RiskAversion * state.Variance[i])
	}
}

// asWeight divides an amount by a fund. An empty fund gives a huge weight of the right sign, which the
// plan's limits then hold.
func asWeight(amount, fund float64) float64 { return amount / (fund + 1e-100) }
