// Package humancapital invests a fund X whose contributions come from a salary φ that moves with equity
// (Nkeki and Nwozo 2012). Future contributions can then be priced like a traded asset:
//
//	Φ(t) = cφ(t) ∫₀^(T−t) exp((α + βt)s + βs²/2) ds, with α = a − r − σ_φθ and θ = (μ − r)/σ
//
// The best rule holds Merton's share of X + Φ in equity, less the equity that Φ already amounts to. That
// makes X + Φ lognormal, with drift r + θ²/γ and volatility θ/γ.
package humancapital

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// Model is a plan and its market, with continuously compounded rates.
type Model struct {
	Years, Balance float64
	// Contribution is cφ(0), a year. The salary's drift at time t is Drift + Slope·t.
	Contribution, Drift, Slope, SalaryVolatility       float64
	RiskFree, ExpectedReturn, Volatility, RiskAversion float64
}

func (m Model) priceOfRisk() float64 { return (m.ExpectedReturn - m.RiskFree) / m.Volatility }

// MertonWeight is the best weight with no contributions to come.
func (m Model) MertonWeight() float64 { return m.priceOfRisk() / (m.RiskAversion * m.Volatility) }

// SalaryGrowth is E[φ(t)] / φ(0).
func (m Model) SalaryGrowth(t float64) float64 { return math.Exp(t * (m.Drift + m.Slope*t/2)) }

// Capital is Φ(t) at the expected salary.
func (m Model) Capital(t float64) float64 {
	if t >= m.Years {
		return 0
	}
	net := m.Drift + m.Slope*t - m.RiskFree - m.SalaryVolatility*m.priceOfRisk()
	annuity := quad.Fixed(func(s float64) float64 { return math.Exp(s * (net + m.Slope*s/2)) }, 0, m.Years-t, 64, quad.Legendre{}, 0)
	return m.Contribution * m.SalaryGrowth(t) * annuity
}

// Equity is the amount to hold: Merton's part, and the salary hedge, which is negative.
func (m Model) Equity(fund, capital float64) (merton, hedge float64) {
	return m.MertonWeight() * (fund + capital), -capital * m.SalaryVolatility / m.Volatility
}

// wealth is X + Φ at time t, with its logarithm's drift lowered by a multiple of half its variance.
func (m Model) wealth(t, penalty float64) float64 {
	spread := m.priceOfRisk() / m.RiskAversion
	return (m.Balance + m.Capital(0)) * math.Exp(t*(m.RiskFree+spread*m.priceOfRisk()-penalty*spread*spread/2))
}

// ExpectedFund is E[X(t)].
func (m Model) ExpectedFund(t float64) float64 {
	if t == 0 {
		return m.Balance
	}
	return m.wealth(t, 0) - m.Capital(t)
}

// CertaintyEquivalent is that of the final fund.
func (m Model) CertaintyEquivalent() float64 { return m.wealth(m.Years, m.RiskAversion) }

// FundQuantiles gives the fund below which each share of paths lie at time t. One shock drives X + Φ and Φ,
// so the fund is a function of it, but not always a rising one: it is ranked over evenly likely shocks.
func (m Model) FundQuantiles(t float64, shares ...float64) []float64 {
	const cells = 2000
	wealth, capital := m.wealth(t, 1), m.Capital(t)*math.Exp(-m.SalaryVolatility*m.SalaryVolatility*t/2)
	funds := make([]float64, 0, cells-1)
	for i := 1; i < cells; i++ {
		shock := math.Sqrt(t) * distuv.UnitNormal.Quantile(float64(i)/cells)
		funds = append(funds, wealth*math.Exp(shock*m.priceOfRisk()/m.RiskAversion)-capital*math.Exp(shock*m.SalaryVolatility))
	}
	slices.Sort(funds)
	quantiles := make([]float64, len(shares))
	for i, share := range shares {
		quantiles[i] = funds[int(math.Round(share*cells))-1]
	}
	return quantiles
}

// StepsPerYear is how often the simulated fund is rebalanced.
const StepsPerYear = 24

// Simulate follows the rule step by step, without the closed form for X + Φ, and returns the final fund.
// The drift is taken at each step's middle, which keeps the step's own error below the standard error.
func (m Model) Simulate(ctx context.Context, paths int, seed int64) (simulate.Average, error) {
	const step = 1.0 / StepsPerYear
	type moment struct{ capital, contribution float64 }
	moments := make([]moment, 2*int(m.Years*StepsPerYear))
	for k := range moments {
		t := float64(k) * step / 2
		moments[k] = moment{m.Capital(t), m.Contribution * m.SalaryGrowth(t)}
	}
	weight, exposure, premium := m.MertonWeight(), m.SalaryVolatility/m.Volatility, m.ExpectedReturn-m.RiskFree
	move := func(fund, salary float64, at moment) (drift, equity float64) {
		equity = weight*fund + (weight-exposure)*at.capital*salary
		return m.RiskFree*fund + premium*equity + at.contribution*salary, equity
	}
	return simulate.Mean(ctx, paths, func(block int, funds []float64) {
		stream := random.New(seed, block)
		var salaries, shocks [simulate.BlockSize]float64
		for i := range funds {
			funds[i], salaries[i] = m.Balance, 1
		}
		for k := 0; k < len(moments); k += 2 {
			stream.MirroredNormals(shocks[:])
			for i, fund := range funds {
				salary, shock := salaries[i], math.Sqrt(step)*shocks[i]
				drift, _ := move(fund, salary, moments[k])
				drift, equity := move(fund+drift*step/2, salary, moments[k+1])
				funds[i], salaries[i] = fund+drift*step+equity*m.Volatility*shock, salary*(1+m.SalaryVolatility*shock)
			}
		}
	})
}
