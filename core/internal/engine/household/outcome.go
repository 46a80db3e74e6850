package household

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// Outcome is the result of one strategy.
type Outcome struct {
	// These are chances among the lives that reach spending. They are nil if none does.
	GoalChance, CutChance, FloorChance *simulate.Estimate
	// SteadyShare is the constant share of the goal that, with no estate, has the same mean score. It is nil if there is none.
	SteadyShare *simulate.Estimate
	// These are means over all lives.
	Score, Estate, TaxPaid, AnnuityCost simulate.Estimate
	Estates                             simulate.Distribution
	// LowestShares is the distribution of the least share of the goal that a life spends in any year.
	LowestShares simulate.Distribution
	// These have a distribution for each year, over the paths on which someone is alive, if the run asked for them.
	Funds, Spending, Weights []simulate.Distribution
	// StartChances has the chance of meeting the goal from each start in history, or NaN if no life reached spending.
	StartChances []float64
}

// sums are one strategy's totals over a chunk of paths.
type sums struct {
	met, cut, floored, utility   simulate.Ratio
	estate, taxPaid, annuityCost simulate.Average
	lowestShares                 float64
	// These have an entry for each year, or for each start in history.
	alive, funds, spending, weights, startsMet, startsReached []float64
}

func (run *Run) newSums() []sums {
	all := make([]sums, len(run.Strategies))
	byYear := func() []float64 { return make([]float64, run.Household.Years()) }
	for s := range all {
		all[s] = sums{
			alive: byYear(), funds: byYear(), spending: byYear(), weights: byYear(),
			startsMet: make([]float64, run.Starts), startsReached: make([]float64, run.Starts),
		}
	}
	return all
}

// fundDetail is coarser than that of a projection's fans, since a lifetime has many more years to keep.
const fundDetail = 7

func (run *Run) newOutcomes() []Outcome {
	h, all := run.Household, make([]Outcome, len(run.Strategies))
	typicalFund := h.Spending + h.Ledger.Deposits()
	for s := range all {
		o := &all[s]
		o.Estates, o.LowestShares = simulate.NewAmounts(typicalFund, simulate.YearlyDetail), simulate.NewAmounts(1, simulate.FinalDetail)
		for year := 0; run.Yearly && year < h.Years(); year++ {
			o.Funds = append(o.Funds, simulate.NewAmounts(typicalFund, fundDetail))
			o.Spending = append(o.Spending, simulate.NewAmounts(64*h.Spending, simulate.YearlyDetail))
			o.Weights = append(o.Weights, simulate.NewBounded(h.Ledger.MinWeight, h.Ledger.MaxWeight))
		}
	}
	return all
}

func (w *worker) recordYear(year int, totals []sums) {
	for s := 0; w.Yearly && s < len(w.Strategies); s++ {
		add := func(into *simulate.Distribution, sum *float64, of func(*life) float64) (count float64) {
			values := w.values[:0]
			for _, path := range w.living {
				values = append(values, of(&w.lives[s][path]))
			}
			*sum += into.Add(values)
			return float64(len(values))
		}
		outcome, total := &w.outcomes[s], &totals[s]
		total.alive[year] += add(&outcome.Funds[year], &total.funds[year], func(l *life) float64 { return l.openingFund })
		add(&outcome.Spending[year], &total.spending[year], func(l *life) float64 { return l.decision.Spending })
		add(&outcome.Weights[year], &total.weights[year], func(l *life) float64 { return l.decision.Weight })
	}
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// recordLives adds a finished block to the totals.
func (w *worker) recordLives(firstPath int, totals []sums) {
	for s, lives := range w.lives {
		lives, total := lives[:w.size], &totals[s]
		column := func(of func(*life) float64) []float64 {
			values := make([]float64, len(lives))
			for i := range lives {
				values[i] = of(&lives[i])
			}
			return values
		}
		reached := column(func(l *life) float64 { return indicator(l.goals > 0) })
		met := column(func(l *life) float64 { return indicator(l.goals > 0 && l.lowestShare >= MetShare) })
		total.met.Add(met, reached)
		total.cut.Add(column(func(l *life) float64 { return indicator(l.lowestShare < CutShare) }), reached)
		total.floored.Add(column(func(l *life) float64 { return indicator(l.lowestShare <= FloorShare) }), reached)
		scores := column(func(l *life) float64 { return l.score + w.Preferences.Legacy(l.fund, w.Household.Spending) })
		total.utility.Add(scores, column(func(l *life) float64 { return l.goals }))
		estates := column(func(l *life) float64 { return l.fund })
		total.estate.Add(estates)
		w.outcomes[s].Estates.Add(estates)
		total.taxPaid.Add(column(func(l *life) float64 { return l.taxPaid }))
		total.annuityCost.Add(column(func(l *life) float64 { return l.annuityCost }))
		lowest := column(func(l *life) float64 { return l.lowestShare })
		if lowest = slices.DeleteFunc(lowest, func(share float64) bool { return math.IsInf(share, 1) }); len(lowest) > 0 {
			total.lowestShares += w.outcomes[s].LowestShares.Add(lowest)
		}
		for i := 0; w.Starts > 0 && i < len(lives); i++ {
			total.startsMet[(firstPath+i)%w.Starts] += met[i]
			total.startsReached[(firstPath+i)%w.Starts] += reached[i]
		}
	}
}

func (s *sums) merge(other *sums) {
	s.met.Merge(other.met)
	s.cut.Merge(other.cut)
	s.floored.Merge(other.floored)
	s.utility.Merge(other.utility)
	s.estate.Merge(other.estate)
	s.taxPaid.Merge(other.taxPaid)
	s.annuityCost.Merge(other.annuityCost)
	s.lowestShares += other.lowestShares
	floats.Add(s.alive, other.alive)
	floats.Add(s.funds, other.funds)
	floats.Add(s.spending, other.spending)
	floats.Add(s.weights, other.weights)
	floats.Add(s.startsMet, other.startsMet)
	floats.Add(s.startsReached, other.startsReached)
}

func (o *Outcome) merge(other *Outcome) {
	o.Estates.Merge(&other.Estates)
	o.LowestShares.Merge(&other.LowestShares)
	for year := range o.Funds {
		o.Funds[year].Merge(&other.Funds[year])
		o.Spending[year].Merge(&other.Spending[year])
		o.Weights[year].Merge(&other.Weights[year])
	}
}

// finish turns totals into estimates. It reports false if some amount was too large to count.
func (o *Outcome) finish(total *sums, run *Run) bool {
	o.GoalChance, o.CutChance, o.FloorChance = total.met.Estimate(), total.cut.Estimate(), total.floored.Estimate()
	o.Score, o.Estate = total.utility.Numerator.Estimate(), total.estate.Estimate()
	o.TaxPaid, o.AnnuityCost = total.taxPaid.Estimate(), total.annuityCost.Estimate()
	if utility := total.utility.Estimate(); utility != nil {
		if share, slope, ok := run.Preferences.SteadyShare(utility.Value); ok {
			o.SteadyShare = &simulate.Estimate{Value: share, Error: slope * utility.Error}
		}
	}
	o.Estates.Mean = o.Estate.Value
	o.LowestShares.Settle(total.lowestShares)
	o.StartChances = floats.DivTo(make([]float64, run.Starts), total.startsMet, total.startsReached)
	runaway := o.Estates.Runaway() || o.LowestShares.Runaway()
	for year := range o.Funds {
		o.Funds[year].Settle(total.funds[year])
		o.Spending[year].Settle(total.spending[year])
		o.Weights[year].Settle(total.weights[year])
		runaway = runaway || o.Funds[year].Runaway() || o.Spending[year].Runaway()
	}
	return !runaway
}
