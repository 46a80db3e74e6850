// Package strategy maps what is known at the start of a period to an equity weight. Solved policies, closed forms
// and rules of thumb all have the same interface, so each runs in any market.
package strategy

import (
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
}

// Setting is the plan and the market that a strategy is built for.
type Setting struct {
	Ledger *ledger.Ledger
	// CashReturn is the return on cash in one period.
	CashReturn float64
	// Model describes equity's returns.
	Model  market.Model
	Salary market.Salary
	// ReusePolicy allows a cached policy for a nearby target.
	ReusePolicy bool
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
	read := func(p Point) Reading {
		var out [1]float64
		s.Weights(State{
			Period:     p.Period,
			Fund:       []float64{p.Fund},
			Variance:   []float64{p.Variance},
			Salary:     []float64{p.Salary},
			CashReturn: []float64{p.CashReturn},
		}, out[:])
		return Reading{Weight: out[0]}
	}
	if solved, ok := s.(pointReader); ok {
		read = solved.reader()
	}
	return func(p Point) Reading {
		reading := read(p)
		reading.Weight = plan.Clip(reading.Weight)
		return reading
	}
}
