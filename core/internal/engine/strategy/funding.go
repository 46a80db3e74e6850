package strategy

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// InEconomy adapts a policy that was solved on an economy's central path to the paths around it. It reads the policy at
// the fund that would be equally well placed on the central path, and holds the same amount in equity relative to the
// goal's value.
type InEconomy struct {
	Strategy Strategy
	// Funding measures the plan against its goal.
	Funding *economy.Funding
	// Locks protects a goal that has been reached: see lock.
	Locks bool
}

// Weights implements Strategy.
func (s InEconomy) Weights(state State, out []float64) {
	funds, centralPayments := state.Fund, s.Funding.CentralPosition(state.Period).Payments
	n, levels := len(funds), s.Funding.Levels(state.Period)
	equivalents, goalRatios, payments := state.Scratch[0][:n], state.Scratch[1][:n], state.Scratch[2][:n]
	s.Funding.Value(state.Period, &state.Economy, goalRatios, payments)
	funding := vector.Funding{
		Funds: funds, GoalRatios: goalRatios, Payments: payments, Equivalents: equivalents,
		CentralPayments: centralPayments, Lock: levels.Lock, Safe: levels.Safe, Tolerance: thresholdTolerance,
	}
	if !s.Locks {
		funding.Tolerance = math.NaN()
	}
	for i := funding.FindEquivalents(); i < n; i++ {
		equivalents[i] = max(funds[i]+payments[i]-centralPayments*goalRatios[i], vector.LeastFundShare*funds[i]) / goalRatios[i]
	}
	state.Fund = equivalents
	s.Strategy.Weights(state, out)
	for i := funding.Adapt(out); i < n; i++ {
		fund := funds[i]
		if fund > 0 {
			out[i] *= equivalents[i] * goalRatios[i] / fund
		}
		position := levels.At(goalRatios[i], payments[i])
		out[i] = s.lock(out[i], fund, position.LockFund, position.SafeFund)
	}
}

// A Point is always on the central path.
func (s InEconomy) reader() func(Point) Reading {
	read := unclippedReader(s.Strategy)
	return func(p Point) Reading {
		reading, position := read(p), s.Funding.CentralPosition(p.Period)
		if s.Locks {
			return Reading{Weight: s.lock(reading.Weight, p.Fund, position.LockFund, position.SafeFund)}
		}
		return reading
	}
}

// lock lets a fund above lockFund risk no more than its surplus over that level. Whatever lies above safeFund is not needed
// for the goal at all, and is always held in equity.
func (s InEconomy) lock(weight, fund, lockFund, safeFund float64) float64 {
	switch {
	case !s.Locks || fund < lockFund*thresholdTolerance:
		return weight
	case safeFund <= 0:
		return 1
	case fund == 0:
		return weight
	}
	return max(min(weight*fund, fund-lockFund), fund-safeFund, 0) / fund
}
