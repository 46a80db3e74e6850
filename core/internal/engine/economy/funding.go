package economy

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
)

// SafeChance is the chance at which a goal counts as safe, and safeScore is its standard normal quantile.
const (
	SafeChance = 0.999
	safeScore  = 3.090232306167813
)

// Return is a defensive holding's return in one period, as a solver sees it. With z standard normal, the holding grows
// by (1 + Median)·exp(Deviation·z), and equity's gross return is multiplied by exp(EquityLoading·z).
type Return struct{ Median, Deviation, EquityLoading float64 }

// Funding measures a plan against its goal, for one defensive holding.
//
// Every holding is expected to earn the real rate plus a constant. So its returns relative to the goal's price are
// independent from period to period, and a solver needs only the fund, measured in that price, as its state.
type Funding struct {
	// Returns has the holding's return in each period, relative to the goal's price.
	Returns []Return
	// Steps is the plan's rule for each period on the central path.
	Steps []ledger.Step

	goal    *Goal
	holding Holding
	// matchesGoal says that money already in the holding has no risk relative to the goal.
	matchesGoal bool
	// periods has an entry for the start of each period and one for the end.
	periods         []fundingPeriod
	standardReturns func() []Return
}

// fundingPeriod holds values at the start of a period, discounted at the holding's returns after fees.
type fundingPeriod struct {
	// goalValue is the goal's, on the central path. The fund and the payments must be worth cushion times that to be safe.
	goalValue, cushion       float64
	goalInflationSensitivity float64
	// released is the part of the safe fund that PhasedIn leaves unprotected.
	released float64
	// payments is the value of the payments still to come. Lump sums are nominal, so their part of it also falls with the
	// price level, and by lumpSumSensitivity for each unit of inflation's gap.
	payments                     *Curve
	lumpSums, lumpSumSensitivity float64
}

// exposure is the change in a value from one standard deviation of each of a period's shocks.
type exposure struct{ rate, inflation, surprise float64 }

func (e exposure) plus(scale float64, other exposure) exposure {
	return exposure{
		rate:      e.rate + scale*other.rate,
		inflation: e.inflation + scale*other.inflation,
		surprise:  e.surprise + scale*other.surprise,
	}
}

func (e exposure) dot(other exposure) float64 {
	return e.rate*other.rate + e.inflation*other.inflation + e.surprise*other.surprise
}

// NewFunding takes the volatility of the salary in one period, which makes the contributions less certain.
func NewFunding(goal *Goal, holding Holding, plan *ledger.Ledger, salaryVolatility float64) *Funding {
	forecast, end := goal.forecast, plan.Periods()
	f := &Funding{
		goal: goal, holding: holding, Steps: forecast.Steps(plan), Returns: make([]Return, end), periods: make([]fundingPeriod, end+1),
	}
	discounts := make([]float64, end+1)
	discounts[end] = 1
	for k := end - 1; k >= 0; k-- {
		f.Returns[k] = forecast.relativeReturn(holding, k, goal.Growth(holding, k), f.goalExposure(k))
		discounts[k] = discounts[k+1] / ((1 + f.Returns[k].Median) * f.Steps[k].Carry)
	}
	rateSensitivities, inflationSensitivities := make([]float64, end), make([]float64, end)
	for ahead := range end {
		years := float64(ahead+1) * forecast.Step
		rateSensitivities[ahead] = forecast.RealRate.Sensitivity(years)
		inflationSensitivities[ahead] = forecast.Inflation.Sensitivity(years)
	}
	cost := goal.PricesAt(0, 0).Total
	for k := range f.periods {
		period := &f.periods[k]
		period.goalValue, period.goalInflationSensitivity = cost*discounts[k], goal.inflationSensitivity(k)
		values := make([]float64, end-k)
		for ahead := range values {
			due := k + ahead
			discount := discounts[k] / discounts[due+1]
			values[ahead] = f.Steps[due].Pay * discount
			lumpSum := plan.LumpSums[due] / forecast.PriceLevels[due+1] * discount
			period.lumpSums += lumpSum
			period.lumpSumSensitivity += lumpSum * inflationSensitivities[ahead]
		}
		period.payments = NewCurve(values, rateSensitivities[:end-k], forecast.RealRate.Deviation(float64(k)*forecast.Step))
	}
	f.matchesGoal = !slices.ContainsFunc(f.Returns, func(r Return) bool { return r.Deviation > 0 })
	f.findCushions(plan, salaryVolatility)
	f.standardReturns = sync.OnceValue(f.findStandardReturns)
	return f
}

// shockSizes is the standard deviation of each of a period's shocks.
func (f *Forecast) shockSizes() exposure {
	return exposure{rate: f.RealRate.Deviation(f.Step), inflation: f.Inflation.Deviation(f.Step), surprise: f.Surprise * math.Sqrt(f.Step)}
}

// goalExposure is that of the goal's log value in a period.
func (f *Funding) goalExposure(period int) exposure {
	ladder, shocks := f.goal.ladder[period+1], f.goal.forecast.shockSizes()
	return exposure{
		rate:      ladder.Slope() / ladder.Central() * shocks.rate,
		inflation: -f.goal.inflationSensitivity(period+1) * shocks.inflation,
	}
}

// exposureOf is that of a holding's log value. The matched holding has the goal's exposure to the real rate.
func (f *Forecast) exposureOf(holding Holding, goal exposure) exposure {
	if holding == Matched {
		return exposure{rate: goal.rate}
	}
	shocks, yearsLeft := f.shockSizes(), f.Maturity(holding)-f.Step
	e := exposure{rate: -f.RealRate.Sensitivity(yearsLeft) * shocks.rate}
	if holding != Linked {
		e.inflation, e.surprise = -f.Inflation.Sensitivity(yearsLeft)*shocks.inflation, -shocks.surprise
	}
	return e
}

// RiskAgainst is the standard deviation in one period of a holding's log return, relative to real zeros that have the given
// sensitivity to the real rate. The holding may not be Matched.
func (f *Forecast) RiskAgainst(holding Holding, sensitivity float64) float64 {
	relative := f.exposureOf(holding, exposure{}).plus(sensitivity, exposure{rate: f.shockSizes().rate})
	return math.Sqrt(relative.dot(relative))
}

// relativeReturn takes the holding's gross return on the central path, and the goal's exposure.
func (f *Forecast) relativeReturn(holding Holding, period int, growth float64, goal exposure) Return {
	relative := f.exposureOf(holding, goal).plus(-1, goal)
	r := Return{Median: growth - 1, Deviation: math.Sqrt(relative.dot(relative))}
	if r.Deviation > 0 {
		// Equity does not earn the real rate, so it is exposed only to the change in what the goal will cost at the end.
		shocks, yearsToEnd := f.shockSizes(), float64(f.Periods()-period-1)*f.Step
		equity := exposure{rate: -f.RealRate.Sensitivity(yearsToEnd) * shocks.rate, surprise: -shocks.surprise}.plus(-1, goal)
		r.EquityLoading = equity.dot(relative) / r.Deviation
	}
	return r
}

// findCushions treats the final fund over the goal's cost as lognormal. Its variance is summed over the periods left,
// from the exposures of the fund and of the payments still to come.
func (f *Funding) findCushions(plan *ledger.Ledger, salaryVolatility float64) {
	shocks, end := f.goal.forecast.shockSizes(), len(f.Returns)
	holdings, goals, payments := make([]exposure, end), make([]exposure, end), make([]exposure, end)
	for k := range end {
		next := &f.periods[k+1]
		goals[k] = f.goalExposure(k)
		holdings[k] = f.goal.forecast.exposureOf(f.holding, goals[k])
		payments[k] = exposure{
			rate:      next.payments.Slope() * shocks.rate,
			inflation: -next.lumpSumSensitivity * shocks.inflation,
			surprise:  -(plan.Payment(k) + next.lumpSums) * shocks.surprise,
		}
	}
	cushion, leastTotal := 1.0, 1e-9*plan.Deposits()
	f.periods[end].cushion = cushion
	for start := end - 1; start >= 0; start-- {
		// The exposures depend a little on the cushion itself, so start from the next period's and repeat.
		for range 2 {
			variance := 0.0
			for k := start; k < end; k++ {
				// The path that just fails uses up its cushion evenly over the periods left.
				next, cushionLeft := &f.periods[k+1], 1+(cushion-1)*float64(end-k-1)/float64(end-start)
				toCome := next.payments.Central() + f.Steps[k].Pay
				invested := max(next.goalValue*cushionLeft-toCome, 0)
				total := max(invested+toCome, leastTotal)
				net := exposure{}.plus(invested/total, holdings[k]).plus(1/total, payments[k]).plus(-1, goals[k])
				salary := salaryVolatility * (next.payments.Central() - next.lumpSums) / total
				variance += net.dot(net) + salary*salary
			}
			cushion = math.Exp(safeScore * math.Sqrt(min(variance, maxLogVariance)))
		}
		f.periods[start].cushion = cushion
	}
}

// maxLogVariance keeps a cushion finite in the most extreme economy.
const maxLogVariance = 100

// Position is how a plan stands on one path at the start of a period.
type Position struct {
	// GoalRatio is the goal's value over its value on the central path.
	GoalRatio float64
	// Payments is the value of the payments still to come.
	Payments float64
	// SafeFund is the fund from which the holding alone reaches the goal with SafeChance.
	SafeFund float64
	// LockFund is the fund above which only the surplus may be risked. It is SafeFund, unless the holding matches the goal
	// exactly. Then it is the goal's value less the payments to come, since only those payments are still at risk.
	LockFund float64
}

// Value fills in the GoalRatio and the Payments of the first paths of a block.
func (f *Funding) Value(period int, state *State, goalRatios, payments []float64) {
	values, ladder := &f.periods[period], f.goal.ladder[period]
	if state.Ladder == ladder {
		copy(goalRatios, state.LadderPrices)
	} else {
		ladder.Fill(state.RateGap, goalRatios)
	}
	floats.Scale(1/ladder.Central(), goalRatios)
	values.payments.Fill(state.RateGap, payments)
	for i := 0; values.goalInflationSensitivity != 0 && i < len(goalRatios); i++ {
		goalRatios[i] *= math.Exp(-values.goalInflationSensitivity * state.InflationGap[i])
	}
	for i := 0; values.lumpSums != 0 && i < len(payments); i++ {
		deflator := f.goal.forecast.PriceLevels[period] / state.PriceLevel[i]
		payments[i] += values.lumpSums*(deflator-1) - values.lumpSumSensitivity*state.InflationGap[i]*deflator
	}
}

// Levels is what the fund and the payments to come must be worth together, on the central path, for the fund to be at its
// SafeFund and at its LockFund.
type Levels struct{ Safe, Lock float64 }

// Levels gives those of a period.
func (f *Funding) Levels(period int) Levels {
	values := &f.periods[period]
	levels := Levels{Safe: values.goalValue*values.cushion - values.released, Lock: values.goalValue * values.cushion}
	if f.matchesGoal {
		levels.Lock = values.goalValue
	}
	return levels
}

// At gives the position of a path.
func (l Levels) At(goalRatio, payments float64) Position {
	return Position{GoalRatio: goalRatio, Payments: payments, SafeFund: l.Safe*goalRatio - payments, LockFund: l.Lock*goalRatio - payments}
}

// phaseInYears is how long PhasedIn takes to protect the whole safe fund.
const phaseInYears = 15

// PhasedIn returns a Funding whose SafeFund is the true one only over the plan's last years. Over the phaseInYears before those,
// it rises from nothing. A young member's fund is small beside the payments to come, so locking it in would gain little
// chance, and would make the weight swing from all to nothing on a small change in the goal.
func (f *Funding) PhasedIn(lastYears float64) *Funding {
	phased := *f
	phased.periods = slices.Clone(f.periods)
	for k := range phased.periods {
		yearsLeft := float64(len(f.Returns)-k) * f.goal.forecast.Step
		phased.periods[k].released = ledger.Clip((yearsLeft-lastYears)/phaseInYears, 0, 1) * max(f.CentralPosition(k).SafeFund, 0)
	}
	return &phased
}

// Payments is the value at a period's start of the payments still to come, by the real rate's gap.
func (f *Funding) Payments(period int) *Curve { return f.periods[period].payments }

// GoalInflationSensitivity is how much the logarithm of the goal's value falls for each unit of inflation's gap.
func (f *Funding) GoalInflationSensitivity(period int) float64 {
	return f.periods[period].goalInflationSensitivity
}

// CentralPosition values the plan on the central path. The period may be the plan's end.
func (f *Funding) CentralPosition(period int) Position {
	return f.Levels(period).At(1, f.periods[period].payments.Central())
}
