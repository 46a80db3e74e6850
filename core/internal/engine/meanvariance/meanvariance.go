// Package meanvariance gives the time-consistent mean-variance strategy for a pooled fund, in which survivors share the
// funds of members who die (Akpanibah et al. 2019).
//
// The strategy maximises E[L_T] − (γ/2)·Var[L_T], where L_T is a survivor's fund at the end T and γ is risk aversion.
// Time-consistent means that the investor never wants to revise it later. With cash rate r, force of mortality π,
// yearly contribution b, and risky assets whose expected returns above cash are k and whose covariance is Σ:
//
//	dL = [(r + π)L + amounts·k + b(1 − tπ)]dt + noise
//	amounts = Σ⁻¹k / (γH(t)), where H(t) = exp(∫_t^T (r + π) ds)
//
// The term tπ is the refund of a dead member's contributions, and is absent if there is no refund. The risky assets add
// ST/γ to the final mean and ST/γ² to the final variance, where S = kᵀΣ⁻¹k.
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
	// cholesky is the lower Cholesky factor of Σ, and direction is Σ⁻¹k.
	cholesky  mat.TriDense
	direction []float64
}

// NewAssets describes the risky assets by their expected returns above cash, volatilities and correlations. It reports
// false if the correlations are not positive definite.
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
	factor.LTo(&assets.cholesky)
	for i := range n {
		for j := range i + 1 {
			assets.cholesky.SetTri(i, j, assets.cholesky.At(i, j)*volatilities[i])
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

// growth is H(t), the final value to a survivor of 1 held in cash from time t.
func (m Model) growth(t float64) float64 {
	end := float64(m.Years)
	return math.Exp(m.RiskFree*(end-t)) * m.Life.Survival(t) / m.Life.Survival(end)
}

// Amounts returns the money to hold in each asset at time t. It does not depend on the size of the fund.
func (m Model) Amounts(t float64) []float64 {
	return floats.ScaleTo(make([]float64, len(m.direction)), 1/(m.RiskAversion*m.growth(t)), m.direction)
}

// RisklessFunds is the fund at the start of each year, and at the end, with no risky assets.
func (m Model) RisklessFunds() []float64 {
	contributionValue := func(t float64) float64 {
		if m.Refund {
			return m.Contribution * (1 - t*m.Life.Force(t)) * m.growth(t)
		}
		return m.Contribution * m.growth(t)
	}
	funds, final := []float64{m.Balance}, m.Balance*m.growth(0)
	for year := range m.Years { // Integrate year by year, because a life table's force jumps at each birthday.
		t := float64(year)
		final += quad.Fixed(contributionValue, t, t+1, 12, quad.Legendre{}, 0)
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

// Simulate checks the closed forms by following the pool step by step. It averages the final fund minus centre. The
// paths are independent, because antithetic pairs would give the mean exactly and so check nothing.
func (m Model) Simulate(ctx context.Context, paths int, seed int64, centre float64) (simulate.Average, error) {
	const step = 1.0 / StepsPerYear
	type month struct{ growthFactor, inflow, deviation float64 }
	months := make([]month, m.Years*StepsPerYear)
	for k := range months {
		start, middle, end := float64(k)/StepsPerYear, (float64(k)+0.5)/StepsPerYear, float64(k+1)/StepsPerYear
		amounts, alive := m.Amounts(middle), m.Life.Survival(end)
		var exposures mat.VecDense
		exposures.MulVec(m.cholesky.T(), mat.NewVecDense(len(amounts), amounts))
		// Money that arrives in the middle of a step earns half the step's interest, and is shared among those alive at
		// its end.
		interest := math.Exp(m.RiskFree * step / 2)
		midStepGrowth := interest * m.Life.Survival(middle) / alive
		months[k] = month{
			growthFactor: interest * interest * m.Life.Survival(start) / alive,
			deviation:    midStepGrowth * exposures.Norm(2) * math.Sqrt(step),
			inflow:       midStepGrowth * (m.Contribution + floats.Dot(amounts, m.premiums)) * step,
		}
		if m.Refund {
			months[k].inflow -= interest * (m.Life.Survival(start) - alive) / alive * m.Contribution * middle
		}
	}
	return simulate.Mean(ctx, paths, func(block int, funds []float64) {
		stream := random.New(seed, block)
		var shocks [2 * simulate.BlockSize]float64
		clear(funds)
		floats.AddConst(m.Balance, funds)
		for _, month := range months {
			stream.AntitheticNormals(shocks[:])
			for i, fund := range funds {
				funds[i] = fund*month.growthFactor + month.inflow + month.deviation*shocks[2*i]
			}
		}
		floats.AddConst(-centre, funds)
	})
}
