// Package strategy maps what is known at the start of a period to an equity weight. Solved policies, closed forms
// and rules of thumb all have the same interface, so each runs in any market.
package strategy

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Strategy chooses weights. It must be safe for concurrent use.
type Strategy interface {
	// Weights fills in the weight for each of len(out) paths. The caller clips them to the plan's limits.
	Weights(state State, out []float64)
}

// State is what is known at the start of a period. Each slice has an entry for each path.
type State struct {
	// Period counts from 0.
	Period int
	Fund   []float64
	// Variance is that of the coming period's equity return, by the strategy's own model. It is nil for a strategy
	// that has no model.
	Variance []float64
	// Salary is a multiple of the expected salary.
	Salary []float64
	// CashReturn is the return that cash will earn in the period.
	CashReturn []float64
	// Economy is empty unless the market has one. The fund is then in trend money (see package economy).
	Economy economy.State
	// Scratch is working space, at least as long as Fund.
	Scratch [3][]float64
}

// Setting is the plan and the market that a strategy is built for.
type Setting struct {
	Ledger *ledger.Ledger
	// CashReturn is the return on cash in one period.
	CashReturn float64
	// Model describes equity's returns.
	Model  market.Model
	Salary market.Salary
	// ReusePolicy allows a cached policy for a nearby target, and in an economy for a goal of nearly the same duration.
	ReusePolicy bool
	// ReturnUncertainty is the standard error of equity's expected yearly return.
	ReturnUncertainty float64
	// Defensive has the return in each period on whatever is not in equity. If it is nil, that is CashReturn.
	Defensive []economy.Return
	// Economy is nil unless interest rates and inflation move.
	Economy *Economy
}

// Economy is the part of a Setting that describes moving rates and inflation.
type Economy struct {
	*market.Economy
	Holding economy.Holding
	Funding *economy.Funding
	// Locked replaces Funding in the lock of a goal. It may be nil.
	Locked *economy.Funding
}

// Steps is the plan's rule for each period, as a solver should expect it.
func (in Setting) Steps() []ledger.Step {
	if in.Economy != nil {
		return slices.Clone(in.Economy.Funding.Steps)
	}
	return in.Ledger.Steps()
}

// DefensiveReturn is the median return in a period on whatever is not in equity.
func (in Setting) DefensiveReturn(period int) float64 {
	if in.Defensive == nil {
		return in.CashReturn
	}
	return in.Defensive[period].Median
}

// Thresholds gives, for each period and for the end, the fund from which the defensive holding alone reaches a final
// fund, if it earns its median return.
func (in Setting) Thresholds(final float64) []float64 {
	return ledger.ThresholdsAt(in.Steps(), in.DefensiveReturn, final)
}

// Adapt prepares a solved policy for the setting's economy, if it has one.
func (in Setting) Adapt(solved Strategy) Strategy {
	if in.Economy == nil {
		return solved
	}
	return InEconomy{Strategy: solved, Funding: in.Economy.Funding}
}

// Point is the State of a single path.
type Point struct {
	Period                             int
	Fund, Variance, Salary, CashReturn float64
}

// Reading is a strategy's choice at a Point.
type Reading struct {
	Weight float64
	// Value is the RMS shortfall or the certainty equivalent, if the strategy was solved for one.
	Value *float64
}

// pointReader is a solved strategy. It can optimise a single point afresh, which is more accurate than the table
// that its Weights method interpolates.
type pointReader interface{ reader() func(Point) Reading }

// Reader gives a function that reads a strategy one point at a time, within the plan's limits. The function is not
// safe for concurrent use.
func Reader(s Strategy, plan *ledger.Ledger) func(Point) Reading {
	read := unclippedReader(s)
	return func(p Point) Reading {
		reading := read(p)
		reading.Weight = plan.Clip(reading.Weight)
		return reading
	}
}

func unclippedReader(s Strategy) func(Point) Reading {
	if solved, ok := s.(pointReader); ok {
		return solved.reader()
	}
	return func(p Point) Reading {
		var out [1]float64
		s.Weights(State{
			Period:     p.Period,
			Fund:       []float64{p.Fund},
			Variance:   []float64{p.Variance},
			Salary:     []float64{p.Salary},
			CashReturn: []float64{p.CashReturn},
			Economy:    economy.State{RateGap: []float64{0}, InflationGap: []float64{0}, PriceLevel: []float64{1}},
			Scratch:    [3][]float64{{0}, {0}, {0}},
		}, out[:])
		return Reading{Weight: out[0]}
	}
}
