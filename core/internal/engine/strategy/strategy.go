// Package strategy maps what is known at the start of a period to an equity weight. Solved policies, closed
// forms and rules of thumb are all strategies, so each runs in any market.
package strategy

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Strategy chooses weights. It is safe for concurrent use.
type Strategy interface {
	// Weights fills in each path's weight. Whoever applies them holds them within the plan's limits.
	Weights(state State, out []float64)
}

// State is what is known on a block of paths at the start of a period.
type State struct {
	Period int
	Fund   []float64
	// Variance is the coming period's, by the strategy's own model.
	Variance []float64
	// Salary is a multiple of the expected one, and Safe the period's return on cash.
	Salary, CashReturn []float64
}

// Setting is the world that a strategy is made for.
type Setting struct {
	Ledger     *ledger.Ledger
	CashReturn float64
	Model      market.Model
	Salary     market.Salary
	// ReusePolicy lets a target borrow a neighbour's solve.
	ReusePolicy bool
}

// Point is a State on one path.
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

// precise is a strategy that can do better for a single point than its table for many.
type precise interface{ reader() func(Point) Reading }

// Reader reads a strategy one point at a time, within the ledger's limits. It is not safe for concurrent use.
func Reader(s Strategy, plan *ledger.Ledger) func(Point) Reading {
	read := func(p Point) Reading {
		var out [1]float64
		s.Weights(State{Period: p.Period, Fund: []float64{p.Fund}, Variance: []float64{p.Variance}, Salary: []float64{p.Salary}, CashReturn: []float64{p.CashReturn}}, out[:])
		return Reading{Weight: out[0]}
	}
	if solved, ok := s.(precise); ok {
		read = solved.reader()
	}
	return func(p Point) Reading {
		reading := read(p)
		reading.Weight = plan.Clip(reading.Weight)
		return reading
	}
}
