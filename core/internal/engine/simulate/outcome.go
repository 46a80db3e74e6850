package simulate

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Outcome is the result of one strategy.
type Outcome struct {
	// Funds has a distribution for the start of each year, if they were asked for, and always one for the end.
	// Weights has none for the end.
	Funds, Weights []Distribution
	Mean           Estimate
	Deviation      float64
	// These are set when their target, risk aversion or goal was given.
	RMSShortfall, CertaintyEquivalent, GoalChance Estimate
	// MeanMiss is the average shortfall from the goal, over the paths that miss it.
	MeanMiss float64
	// Bands has the share of paths below, between and above the run's edges.
	Bands []float64
	// Incomes is the annuity that each final fund buys at its own path's prices, once the bridge is paid for. It is empty
	// unless the market has an economy and the plan an annuity.
	Incomes Distribution
	// Paths is set if the run asked to keep them.
	Paths []PathResult
}

// PathResult is how one path ended.
type PathResult struct {
	// Fund and Income are in the run's reported money. TrendFund is the same fund in trend money.
	Fund, Income, TrendFund float64
	// GoalShare is the fund over what the goal costs on that path, or zero if there is no goal.
	GoalShare float64
	Reached   bool
}

// Final is the distribution of the final fund.
func (o *Outcome) Final() *Distribution { return &o.Funds[len(o.Funds)-1] }

// sums are one strategy's totals over a chunk.
type sums struct {
	funds, weights []float64
	// centredFund is the final fund less its typical size. Centring keeps rounding error out of the variance.
	centredFund, squaredShortfall, utility, reached, miss Average
	bands                                                 []int
}

func (run *Run) recordedYears() int {
	if run.Yearly {
		return run.Ledger.Years()
	}
	return 0
}

// PricesAnnuity reports whether the outcomes have Incomes.
func (run *Run) PricesAnnuity() bool {
	return !run.FundsOnly && run.Market.Economy != nil && run.Market.Economy.Goal.Annuity != nil
}

func (run *Run) newSums() []sums {
	all, years := make([]sums, len(run.Strategies)), run.recordedYears()
	for p := range all {
		all[p] = sums{funds: make([]float64, years+1), weights: make([]float64, years), bands: make([]int, len(run.Edges)+1)}
	}
	return all
}

// NewOutcomes makes an outcome with empty distributions for each strategy.
func (run *Run) NewOutcomes() []Outcome { return run.newOutcomes(run.typicalFunds()) }

func (run *Run) newOutcomes(typicalFunds []float64) []Outcome {
	all := make([]Outcome, len(run.Strategies))
	for p := range all {
		for year := range run.recordedYears() {
			all[p].Funds = append(all[p].Funds, NewAmounts(typicalFunds[year], YearlyDetail))
			all[p].Weights = append(all[p].Weights, NewBounded(run.Ledger.MinWeight, run.Ledger.MaxWeight))
		}
		all[p].Funds = append(all[p].Funds, NewAmounts(typicalFunds[len(typicalFunds)-1], FinalDetail))
		if run.PricesAnnuity() {
			factor := run.Market.Economy.Goal.PricesAt(0, 0).AnnuityFactor
			all[p].Incomes = NewAmounts(typicalFunds[len(typicalFunds)-1]/factor, FinalDetail)
		}
	}
	return all
}

// A fund that was steered exactly onto its goal has reached it, even if rounding leaves it a little short.
const goalTolerance = 1 - 1e-10

// priceGoal works out what the goal costs on each path at the plan's end.
func (w *worker) priceGoal(size int) {
	if w.Market.Economy == nil {
		return
	}
	goal, state := w.Market.Economy.Goal, &w.paths.Economy
	centralCost := goal.PricesAt(0, 0).Total
	for i := range size {
		w.prices[i] = goal.PricesAt(state.RateGap[i], state.InflationGap[i])
		if centralCost > 0 {
			w.goals[i] = w.Goal * (w.prices[i].Total / centralCost)
		}
	}
}

// inReportedMoney converts amounts to nominal money if the run asks for that. The result lasts until the next call.
func (w *worker) inReportedMoney(amounts []float64) []float64 {
	if !w.Nominal || w.Market.Economy == nil {
		return amounts
	}
	return floats.MulTo(w.reported[:len(amounts)], amounts, w.paths.Economy.PriceLevel[:len(amounts)])
}

func (w *worker) recordFinal(p, firstPath int, funds []float64, total *sums) {
	values := w.scratch[0][:len(funds)]
	measure := func(into *Average, of func(path int) float64) {
		for i := range values {
			values[i] = of(i)
		}
		into.Add(values)
	}
	entry, reported := w.Strategies[p], w.inReportedMoney(funds)
	total.funds[len(total.funds)-1] += w.outcomes[p].Final().Add(reported)
	measure(&total.centredFund, func(i int) float64 { return reported[i] - w.typicalFinalFund })
	if entry.Target > 0 {
		measure(&total.squaredShortfall, func(i int) float64 {
			shortfall := max(entry.Target-funds[i], 0)
			return shortfall * shortfall
		})
	}
	if entry.RiskAversion > 0 {
		measure(&total.utility, func(i int) float64 { return Utility(funds[i], w.typicalFinalFund, entry.RiskAversion) })
	}
	if w.Goal > 0 {
		measure(&total.reached, func(i int) float64 { return 0.5 + math.Copysign(0.5, funds[i]-w.goals[i]*goalTolerance) })
		measure(&total.miss, func(i int) float64 { return max(w.goals[i]*goalTolerance-funds[i], 0) })
	}
	if len(w.Edges) > 0 {
		for _, fund := range funds {
			total.bands[sort.SearchFloat64s(w.Edges, fund/goalTolerance)]++
		}
	}
	var kept []PathResult
	if w.KeepPaths {
		kept = w.keptPaths[p*w.Paths+firstPath:][:len(funds)]
	}
	for i := range kept {
		if kept[i].Fund, kept[i].TrendFund = reported[i], funds[i]; w.Goal > 0 {
			kept[i].GoalShare, kept[i].Reached = funds[i]/w.goals[i], funds[i] >= w.goals[i]*goalTolerance
		}
	}
	if w.PricesAnnuity() {
		for i, fund := range funds {
			values[i] = max(fund-w.prices[i].Bridge, 0) / w.prices[i].AnnuityFactor
		}
		incomes := w.inReportedMoney(values)
		w.outcomes[p].Incomes.Add(incomes)
		for i := range kept {
			kept[i].Income = incomes[i]
		}
	}
}

func (s *sums) merge(other *sums) {
	for year, sum := range other.funds {
		s.funds[year] += sum
	}
	for year, sum := range other.weights {
		s.weights[year] += sum
	}
	for band, count := range other.bands {
		s.bands[band] += count
	}
	s.centredFund.Merge(other.centredFund)
	s.squaredShortfall.Merge(other.squaredShortfall)
	s.utility.Merge(other.utility)
	s.reached.Merge(other.reached)
	s.miss.Merge(other.miss)
}

func (o *Outcome) merge(other *Outcome) {
	o.Incomes.Merge(&other.Incomes)
	for year := range o.Funds {
		o.Funds[year].Merge(&other.Funds[year])
	}
	for year := range o.Weights {
		o.Weights[year].Merge(&other.Weights[year])
	}
}

func (o *Outcome) finish(total *sums, entry Entry, typicalFinalFund float64) {
	for year, sum := range total.funds {
		o.Funds[year].Settle(sum)
	}
	for year, sum := range total.weights {
		o.Weights[year].Settle(sum)
	}
	o.Mean, o.Deviation = Estimate{Value: o.Final().Mean, Error: total.centredFund.Error()}, total.centredFund.Deviation()
	if entry.Target > 0 && total.squaredShortfall.Mean() > 0 {
		root := math.Sqrt(total.squaredShortfall.Mean())
		o.RMSShortfall = Estimate{Value: root, Error: total.squaredShortfall.Error() / (2 * root)}
	}
	if entry.RiskAversion > 0 {
		o.CertaintyEquivalent = CertaintyEquivalent(total.utility, typicalFinalFund, entry.RiskAversion)
	}
	if total.reached.count > 0 {
		o.GoalChance = Estimate{Value: total.reached.Mean(), Error: total.reached.Error()}
		if o.GoalChance.Value < 1 {
			o.MeanMiss = total.miss.Mean() / (1 - o.GoalChance.Value)
		}
	}
	o.Bands = []float64{}
	if len(total.bands) > 1 {
		for _, count := range total.bands {
			o.Bands = append(o.Bands, float64(count)/float64(total.centredFund.count))
		}
	}
}
