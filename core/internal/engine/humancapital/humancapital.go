// Package humancapital gives the best investment rule for a fund whose contributions come from a salary that moves with
// equity (Nkeki and Nwozo 2012).
//
// The fund is X, the salary φ and the contribution rate c. The salary has drift a + βt and volatility σ_φ. Equity has
// expected return μ and volatility σ, cash earns r, the plan ends at T, and risk aversion is γ. Because the salary's
// risk can be hedged with equity, future contributions have a market value, called human capital:
//
//	Φ(t) = cφ(t) ∫₀^(T−t) exp((α + βt)s + βs²/2) ds, with α = a − r − σ_φθ and θ = (μ − r)/σ
//
// The best rule holds Merton's share θ/(γσ) of total wealth X + Φ in equity, less the equity exposure that Φ already
// has. Total wealth is then lognormal, with drift r + θ²/γ and volatility θ/γ.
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
	// Contribution is the yearly contribution at the start, cφ(0). The salary's drift at time t is Drift + Slope·t.
	Contribution, Drift, Slope, SalaryVolatility       float64
	RiskFree, ExpectedReturn, Volatility, RiskAversion float64
}

func (m Model) priceOfRisk() float64 { return (m.ExpectedReturn - m.RiskFree) / m.Volatility }

// MertonWeight is the best weight with no contributions to come.
func (m Model) MertonWeight() float64 { return m.priceOfRisk() / (m.RiskAversion * m.Volatility) }

// SalaryGrowth is E[φ(t)] / φ(0).
func (m Model) SalaryGrowth(t float64) float64 { return math.Exp(t * (m.Drift + m.Slope*t/2)) }

// Capital is the human capital Φ(t), at the expected salary.
func (m Model) Capital(t float64) float64 {
	if t >= m.Years {
		return 0
	}
	netGrowth := m.Drift + m.Slope*t - m.RiskFree - m.SalaryVolatility*m.priceOfRisk()
	annuity := quad.Fixed(func(s float64) float64 { return math.Exp(s * (netGrowth + m.Slope*s/2)) }, 0, m.Years-t, 64, quad.Legendre{}, 0)
	return m.Contribution * m.SalaryGrowth(t) * annuity
}

// Equity returns the two parts of the amount to hold in equity: Merton's part, and the salary hedge, which is negative.
func (m Model) Equity(fund, capital float64) (merton, hedge float64) {
	return m.MertonWeight() * (fund + capital), -capital * m.SalaryVolatility / m.Volatility
}

// totalWealth summarises the lognormal X + Φ at time t. A riskPenalty of 0 gives its mean, 1 its median, and γ its
// certainty equivalent.
func (m Model) totalWealth(t, riskPenalty float64) float64 {
	volatility := m.priceOfRisk() / m.RiskAversion
	return (m.Balance + m.Capital(0)) * math.Exp(t*(m.RiskFree+volatility*m.priceOfRisk()-riskPenalty*volatility*volatility/2))
}

// ExpectedFund is E[X(t)].
func (m Model) ExpectedFund(t float64) float64 {
	if t == 0 {
		return m.Balance
	}
	return m.totalWealth(t, 0) - m.Capital(t)
}

// CertaintyEquivalent is the certain amount that has the same utility as the final fund.
func (m Model) CertaintyEquivalent() float64 { return m.totalWealth(m.Years, m.RiskAversion) }

// FundQuantiles returns the quantiles of the fund at time t. One shock drives both X + Φ and Φ, so the fund is a
// function of that shock. The function is not always increasing, so it is evaluated at equally likely shocks and
// sorted.
func (m Model) FundQuantiles(t float64, shares ...float64) []float64 {
	const cells = 2000
	totalWealth, capital := m.totalWealth(t, 1), m.Capital(t)*math.Exp(-m.SalaryVolatility*m.SalaryVolatility*t/2)
	funds := make([]float64, 0, cells-1)
	for i := 1; i < cells; i++ {
		shock := math.Sqrt(t) * distuv.UnitNormal.Quantile(float64(i)/cells)
		funds = append(funds, totalWealth*math.Exp(shock*m.priceOfRisk()/m.RiskAversion)-capital*math.Exp(shock*m.SalaryVolatility))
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

// Simulate checks the closed forms by following the rule step by step, and returns the mean final fund. The drift is
// evaluated at the middle of each step, which keeps the discretisation error below the standard error.
func (m Model) Simulate(ctx context.Context, paths int, seed int64) (simulate.Average, error) {
	const step = 1.0 / StepsPerYear
	type timePoint struct{ capital, contribution float64 }
	timePoints := make([]timePoint, 2*int(m.Years*StepsPerYear))
	for k := range timePoints {
		t := float64(k) * step / 2
		timePoints[k] = timePoint{capital: m.Capital(t), contribution: m.Contribution * m.SalaryGrowth(t)}
	}
	weight, exposure, premium := m.MertonWeight(), m.SalaryVolatility/m.Volatility, m.ExpectedReturn-m.RiskFree
	driftAndEquity := func(fund, salary float64, at timePoint) (drift, equity float64) {
		equity = weight*fund + (weight-exposure)*at.capital*salary
		return m.RiskFree*fund + premium*equity + at.contribution*salary, equity
	}
	return simulate.Mean(ctx, paths, func(block int, funds []float64) {
		stream := random.New(seed, block)
		var salaries, shocks [simulate.BlockSize]float64
		for i := range funds {
			funds[i], salaries[i] = m.Balance, 1
		}
		for k := 0; k < len(timePoints); k += 2 {
			stream.AntitheticNormals(shocks[:])
			for i, fund := range funds {
				salary, shock := salaries[i], math.Sqrt(step)*shocks[i]
				drift, _ := driftAndEquity(fund, salary, timePoints[k])
				drift, equity := driftAndEquity(fund+drift*step/2, salary, timePoints[k+1])
				funds[i], salaries[i] = fund+drift*step+equity*m.Volatility*shock, salary*(1+m.SalaryVolatility*shock)
			}
		}
	})
}
