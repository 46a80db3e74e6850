// Package economy models the real interest rate and inflation, and prices bonds and annuities from them.
//
// The real rate r and expected inflation π are continuously compounded. Each reverts to its long run x̄ at the speed
// κ, with Gaussian shocks (Vasicek 1977). For either of them, and a span of n years:
//
//	B(n) = (1 − e^(−κn)) / κ       S(n) = x̄n + (x − x̄)·B(n)
//	a real zero costs     P(n) = exp(−S_r(n) − term premium·(n − B_r(n)))
//	a nominal zero costs  N(n) = P(n)·exp(−S_π(n))
//
// Terms used in this package:
//   - The central path is the one on which every shock is zero. It is each rate's median.
//   - A gap is a path's rate less the central path's. The logarithm of every zero's price is linear in the gaps.
//   - Trend money is nominal money as it would be if inflation had always been at its long run. It is today's money
//     times a known factor, so a plan in trend money looks like one with certain inflation. Funds are simulated and
//     solved in it.
//   - The price level is a path's prices divided by that trend, so nominal money is trend money times the price level.
package economy

import "math"

// Process is a rate that reverts to its long run.
type Process struct {
	LongRun, Start float64
	// Reversion is κ, and Volatility is that of the shocks. Both are yearly.
	Reversion, Volatility float64
}

// Sensitivity is B(n): how much a gap today adds to the rate's expected sum over the next years.
func (p Process) Sensitivity(years float64) float64 {
	return -math.Expm1(-p.Reversion*years) / p.Reversion
}

// Remaining is the share of a gap that is expected to be left after some years.
func (p Process) Remaining(years float64) float64 { return math.Exp(-p.Reversion * years) }

// Deviation is the standard deviation of the rate some years after it was known.
func (p Process) Deviation(years float64) float64 {
	return p.Volatility * math.Sqrt(-math.Expm1(-2*p.Reversion*years)/(2*p.Reversion))
}

// expectedSum is S(n), from a level of the rate.
func (p Process) expectedSum(years, level float64) float64 {
	return p.expectedSumOf(years, p.Sensitivity(years), level)
}

// expectedSumOf is expectedSum for a caller that has the sensitivity already.
func (p Process) expectedSumOf(years, sensitivity, level float64) float64 {
	return p.LongRun*years + (level-p.LongRun)*sensitivity
}

func (p Process) centralAt(years float64) float64 {
	return p.LongRun + (p.Start-p.LongRun)*p.Remaining(years)
}

// Model is the whole economy.
type Model struct {
	RealRate, Inflation Process
	// Surprise is the yearly volatility of inflation around what was expected.
	Surprise float64
	// TermPremium is what a very long bond yields above the short rate.
	TermPremium float64
	// Duration is the years to maturity at which Bonds and Linked are kept.
	Duration float64
}

// RealZero is P(n), the price of 1 in today's money that is paid in some years.
func (m Model) RealZero(years, realRate float64) float64 {
	return m.realZeroOf(years, m.RealRate.Sensitivity(years), realRate)
}

// realZeroOf is RealZero for a caller that has the sensitivity already.
func (m Model) realZeroOf(years, sensitivity, realRate float64) float64 {
	return math.Exp(-m.RealRate.expectedSumOf(years, sensitivity, realRate) - m.TermPremium*(years-sensitivity))
}

// NominalZero is N(n), the price of a nominal 1 that is paid in some years.
func (m Model) NominalZero(years, realRate, inflation float64) float64 {
	return m.RealZero(years, realRate) * math.Exp(-m.Inflation.expectedSum(years, inflation))
}

// AtLongRun is the same economy with both rates starting at their long run.
func (m Model) AtLongRun() Model {
	m.RealRate.Start, m.Inflation.Start = m.RealRate.LongRun, m.Inflation.LongRun
	return m
}

// Holding is what a strategy holds instead of equity.
type Holding string

// The defensive holdings.
const (
	Cash    Holding = "cash"    // nominal zeros of one period
	Bonds   Holding = "bonds"   // nominal zeros, kept at the model's duration
	Linked  Holding = "linked"  // real zeros, kept at the model's duration
	Matched Holding = "matched" // a Ladder of real zeros, in proportion to what the goal needs
)

// State is the economy on a block of paths. Each slice has an entry for each path.
type State struct {
	RateGap, InflationGap []float64
	PriceLevel            []float64
	// LadderPrices are the values of Ladder at RateGap, which save reading that curve again. Ladder may be nil.
	Ladder       *Curve
	LadderPrices []float64
}
