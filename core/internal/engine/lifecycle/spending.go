package lifecycle

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
)

// leastShare is the share of the goal below which utility is taken to be linear. Power utility is −∞ at zero, and a household
// with no income can be left with nothing.
const leastShare = 0.02

// utility is a year's score.
func (s *solver) utility(spending, goal float64) float64 {
	share := spending / goal
	if share >= leastShare {
		return goal * s.Preferences.Utility(share)
	}
	return goal * (s.Preferences.Utility(leastShare) + (share-leastShare)*math.Pow(leastShare, -s.Preferences.RiskAversion))
}

// point pairs an amount, withdrawn or saved, with the level of its marginal value. Between neighbouring points of a list the
// two are linear in each other.
type point struct{ amount, level float64 }

// withdrawalPoints describes the marginal utility of a withdrawal. It has two points at each kink of the tax or of the
// utility: one for the unit before it, and one for the unit after.
func (s *solver) withdrawalPoints(situation *household.Situation) []point {
	taxes, unit := &situation.Tax, s.Household.Spending
	least, most := taxes.WithdrawalFor(leastShare*situation.Goal), 2*gridTop*unit
	kinks := append(taxes.Kinks(), least, most, taxes.WithdrawalFor(situation.Goal))
	kinks = slices.DeleteFunc(kinks, func(withdrawal float64) bool { return withdrawal < least || withdrawal > most })
	slices.Sort(kinks)
	kinks = slices.Compact(kinks)
	var points []point
	for i := 1; i < len(kinks); i++ {
		middle := (kinks[i-1] + kinks[i]) / 2
		_, marginalTax := taxes.Tax(middle)
		worth := 1 - marginalTax
		if taxes.Spending(middle) > situation.Goal {
			worth *= s.Preferences.SurplusValue
		}
		levelPerShare := math.Pow(worth, -1/s.Preferences.RiskAversion)
		if i == 1 {
			points = append(points, point{amount: taxes.WithdrawalFor(0) / unit, level: leastShare * levelPerShare * (1 - 1e-9)})
		}
		for _, withdrawal := range kinks[i-1 : i+1] {
			points = append(points, point{amount: withdrawal / unit, level: taxes.Spending(withdrawal) / situation.Goal * levelPerShare})
		}
	}
	return points
}

// envelope keeps the best withdrawal found so far at each knot of the fund.
type envelope struct {
	*solver
	situation    *household.Situation
	savingsValue *valueFunction
	// These have an entry for each knot.
	values, withdrawals []float64
}

// bestSpending finds the best spending, as a share of the goal, at each knot of the fund, and the value of that fund.
func (s *solver) bestSpending(year int, alive household.Alive, savingsValue *valueFunction) (*valueFunction, spendingRule) {
	situation, knots := s.Household.CentralSituation(year, alive), s.grid.knots
	s.Household.SetAnnuityShare(&situation, s.annuityShare)
	e := &envelope{
		solver: s, situation: &situation, savingsValue: savingsValue,
		values: slices.Repeat([]float64{math.Inf(-1)}, len(knots)), withdrawals: make([]float64, len(knots)),
	}
	for i, fund := range knots {
		e.try(i, fund) // saving nothing needs no equality of marginal values
	}
	points, levels := s.withdrawalPoints(&situation), savingsValue.levels
	for j := 1; j < len(points); j++ {
		low, high := min(points[j-1].level, points[j].level), max(points[j-1].level, points[j].level)
		for i := 1; i < len(knots); i++ {
			before, after := point{amount: knots[i-1], level: levels[i-1]}, point{amount: knots[i], level: levels[i]}
			if (before.level >= low || after.level >= low) && (before.level <= high || after.level <= high) {
				e.tryWhereLevelsMeet(points[j-1], points[j], before, after)
			}
		}
	}
	// A household that saves its income can need more savings than the grid holds, and then keeps its neighbour's spending.
	for i := 1; i < len(knots); i++ {
		if knots[i]-e.withdrawals[i-1] > gridTop/2 {
			e.try(i, e.withdrawals[i-1])
		}
	}
	return e.finish()
}

// tryWhereLevelsMeet takes one segment of withdrawals and one of savings, whose levels overlap. Over the levels that both
// cover, their sum is a fund at which that withdrawal may be best.
func (e *envelope) tryWhereLevelsMeet(withdrawalFrom, withdrawalTo, savingsFrom, savingsTo point) {
	low := max(min(withdrawalFrom.level, withdrawalTo.level), min(savingsFrom.level, savingsTo.level))
	high := min(max(withdrawalFrom.level, withdrawalTo.level), max(savingsFrom.level, savingsTo.level))
	firstWithdrawal, lastWithdrawal := amountsAt(withdrawalFrom, withdrawalTo, low, high)
	firstSavings, lastSavings := amountsAt(savingsFrom, savingsTo, low, high)
	firstFund, lastFund := firstWithdrawal+firstSavings, lastWithdrawal+lastSavings
	knots := e.grid.knots
	for i, _ := slices.BinarySearch(knots, min(firstFund, lastFund)); i < len(knots) && knots[i] <= max(firstFund, lastFund); i++ {
		withdrawal := firstWithdrawal
		if lastFund != firstFund {
			withdrawal += (lastWithdrawal - firstWithdrawal) * (knots[i] - firstFund) / (lastFund - firstFund)
		}
		e.try(i, min(withdrawal, knots[i]))
	}
}

// amountsAt gives a segment's amounts at two levels. A segment with only one level gives both of its ends.
func amountsAt(from, to point, low, high float64) (first, last float64) {
	if from.level == to.level {
		return from.amount, to.amount
	}
	slope := (to.amount - from.amount) / (to.level - from.level)
	return from.amount + (low-from.level)*slope, from.amount + (high-from.level)*slope
}

func (e *envelope) valueOf(knot int, withdrawal float64) float64 {
	unit := e.Household.Spending
	value, _ := e.savingsValue.at(e.grid.knots[knot] - withdrawal)
	return value + e.utility(e.situation.Tax.Spending(withdrawal*unit)/unit, e.situation.Goal/unit)
}

func (e *envelope) try(knot int, withdrawal float64) {
	if value := e.valueOf(knot, withdrawal); value > e.values[knot] {
		e.values[knot], e.withdrawals[knot] = value, withdrawal
	}
}

// finish adds the marginal values. A further unit of fund is saved if anything is, and is otherwise put to its better use.
func (e *envelope) finish() (*valueFunction, spendingRule) {
	v, shares, unit := e.newValueFunction(), make([]float64, len(e.values)), e.Household.Spending
	for i, withdrawal := range e.withdrawals {
		shares[i] = e.situation.Tax.Spending(withdrawal*unit) / e.situation.Goal
		savings := e.grid.knots[i] - withdrawal
		_, marginal := e.savingsValue.at(savings)
		if savings == 0 {
			_, marginalTax := e.situation.Tax.Tax(withdrawal * unit)
			spent := (1 - marginalTax) * v.marginalOf(max(shares[i], leastShare))
			if shares[i] >= 1 {
				spent *= e.Preferences.SurplusValue
			}
			marginal = max(marginal, spent)
		}
		v.set(i, e.values[i], marginal)
	}
	return v, spendingRule{shares: shares, jumps: e.findJumps()}
}

// findJumps finds the cells in which the best withdrawal jumps from one local optimum to another, since anything between the
// two would be worse than either. Elsewhere a larger fund means neither a smaller withdrawal nor smaller savings.
func (e *envelope) findJumps() []float64 {
	jumps := make([]float64, len(e.withdrawals)-1)
	for cell := range len(e.withdrawals) - 1 {
		left, right := e.withdrawals[cell], e.withdrawals[cell+1]
		width := e.grid.knots[cell+1] - e.grid.knots[cell]
		if right-left > -0.01*width && right-left < 1.01*width {
			continue
		}
		leftLead := e.values[cell] - e.valueOf(cell, min(right, e.grid.knots[cell]))
		rightLead := e.values[cell+1] - e.valueOf(cell+1, left)
		if leftLead+rightLead > 0 {
			jumps[cell] = max(leftLead/(leftLead+rightLead), math.SmallestNonzeroFloat64)
		}
	}
	return jumps
}
