// Package meanvariance is the time-consistent strategy for E[L_T] − (γ/2)·Var[L_T] in a fund that survivors
// share (Akpanibah et al. 2019). With force of mortality π, premiums k and covariance Σ:
//
//	dL = [(r + π)L + amounts·k + b(1 − tπ)]dt + noise, without tπ when nothing is refunded
//	amounts = Σ⁻¹k / (γH(t)), where H(t) = exp(∫_t^T (r + π) ds)
//
// The risky assets then add ST/γ to the mean and ST/γ² to the variance, where S = kᵀΣ⁻¹k.
package meanvariance

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// Assets are the risky assets.
type Assets struct {
	premiums []float64
	// root is the lower Cholesky factor of Σ, and direction is Σ⁻¹k.
	root      mat.TriDense
	direction []float64
}

// NewAssets fails if the correlations are not positive definite.
func NewAssets(premiums, volatilities []float64, correlation func(i, j int) float64) (assets *Assets, ok bool) {
	n := len(premiums)
	correlations, ratios := mat.NewSymDense(n, nil), mat.NewVecDense(n, floats.DivTo(make([]float64, n), premiums, volatilities))
	for i := range n {
		for j := i; j < n; j++ {
			correlations.SetSym(i, j, correlation(i, j))
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(correlations) || factor.Cond() > 1e10 || factor.SolveVecTo(ratios, ratios) != nil {
		return nil, false
	}
	assets = &Assets{premiums: premiums, direction: floats.DivTo(make([]float64, n), ratios.RawVector().Data, volatilities)}
	factor.LTo(&assets.root)
	for i := range n {
		for j := range i + 1 {
			assets.root.SetTri(i, j, assets.root.At(i, j)*volatilities[i])
		}
	}
	return assets, true
}

// SquaredSharpe is S, the square of the best Sharpe ratio that the assets offer.
func (a *Assets) SquaredSharpe() float64 { return floats.Dot(a.premiums, a.direction) }

// Model is a plan and its market, with continuously compounded rates.
type Model struct {
	*Assets
	Years                                         int
	Life                                          mortality.Life
	Refund                                        bool
	Balance, Contribution, RiskFree, RiskAversion float64
}

// growth is H(t), what a survivor's unit in cash at time t comes to at the end.
func (m Model) growth(t float64) float64 {
	end := float64(m.Years)
	return math.Exp(m.RiskFree*(end-t)) * m.Life.Survival(t) / m.Life.Survival(end)
}

// Amounts is the money to hold in each asset at time t, whatever the fund.
func (m Model) Amounts(t float64) []float64 {
	return floats.ScaleTo(make([]float64, len(m.direction)), 1/(m.RiskAversion*m.growth(t)), m.direction)
}

// RisklessFunds is the fund at the start of each year, and at the end, with no risky assets.
func (m Model) RisklessFunds() []float64 {
	paidIn := func(t float64) float64 {
		if m.Refund {
			return m.Contribution * (1 - t*m.Life.Force(t)) * m.growth(t)
		}
		return m.Contribution * m.growth(t)
	}
	funds, final := []float64{m.Balance}, m.Balance*m.growth(0)
	for year := range m.Years { // a table's force jumps at each birthday
		t := float64(year)
		final += quad.Fixed(paidIn, t, t+1, 12, quad.Legendre{}, 0)
		funds = append(funds, final/m.growth(t+1))
	}
	return funds
}

// Gain is what the risky assets have added to the fund's mean and variance by time t.
func (m Model) Gain(t float64) (mean, variance float64) {
	scale := 1 / (m.RiskAversion * m.growth(t))
	return m.SquaredSharpe() * t * scale, m.SquaredSharpe() * t * scale * scale
}

// StepsPerYear is how often the simulated fund trades, and settles deaths.
const StepsPerYear = 12

// Simulate follows the pool step by step, without the closed forms, and returns the final fund less centre.
// Paths are independent: mirrored pairs would give the mean with no error at all, and so check nothing.
func (m Model) Simulate(ctx context.Context, paths int, seed int64, centre float64) (simulate.Average, error) {
	const step = 1.0 / StepsPerYear
	type month struct{ carry, pay, spread float64 }
	months := make([]month, m.Years*StepsPerYear)
	for k := range months {
		start, middle, end := float64(k)/StepsPerYear, (float64(k)+0.5)/StepsPerYear, float64(k+1)/StepsPerYear
		amounts, alive := m.Amounts(middle), m.Life.Survival(end)
		var exposures mat.VecDense
		exposures.MulVec(m.root.T(), mat.NewVecDense(len(amounts), amounts))
		// Money that moves in the middle of the step earns half its interest, and is shared among those left at its end.
		interest := math.Exp(m.RiskFree * step / 2)
		shared := interest * m.Life.Survival(middle) / alive
		months[k] = month{
			carry: interest * interest * m.Life.Survival(start) / alive, spread: shared * exposures.Norm(2) * math.Sqrt(step),
			pay: shared * (m.Contribution + floats.Dot(amounts, m.premiums)) * step,
		}
		if m.Refund {
			months[k].pay -= interest * (m.Life.Survival(start) - alive) / alive * m.Contribution * middle
		}
	}
	return simulate.Mean(ctx, paths, func(block int, funds []float64) {
		stream := random.New(seed, block)
		var shocks [2 * simulate.BlockSize]float64
		clear(funds)
		floats.AddConst(m.Balance, funds)
		for _, month := range months {
			stream.MirroredNormals(shocks[:])
			for i, fund := range funds {
				funds[i] = fund*month.carry + month.pay + month.spread*shocks[2*i]
			}
		}
		floats.AddConst(-centre, funds)
	})
}
