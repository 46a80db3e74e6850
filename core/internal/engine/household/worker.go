package household

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/random"
)

// worker steps blocks of lives on one core.
type worker struct {
	*Run
	paths *market.Paths
	// draws is the market of the current block, and size the number of its paths that are in use.
	draws []yearDraws
	size  int
	// living lists the paths on which someone is alive in the current year.
	living []int
	// holdingColumns has each strategy's index in the run's Holdings.
	holdingColumns []int
	situation      Situation
	// These have an entry for each path. A lifespan is the number of years that a person starts alive.
	lifespans [][2]int
	values    []float64
	// lives is indexed by strategy and then path.
	lives    [][]life
	outcomes []Outcome
}

// life holds one strategy's values on one path.
type life struct {
	fund, openingFund, grown, annuityShare, multiplier float64
	decision                                           Decision
	// These are totals so far. lowestShare is the least share of the goal that has been spent in a year.
	score, goals, taxPaid, annuityCost, lowestShare float64
}

func newWorker(run *Run, paths int) *worker {
	w := &worker{
		Run: run, paths: run.Market.Open(paths), outcomes: run.newOutcomes(),
		lifespans: make([][2]int, paths), values: make([]float64, paths),
		situation: Situation{LevelFactors: make([]float64, len(run.Household.Incomes))},
	}
	if run.Draws == nil {
		w.draws = run.newDraws(paths)
	}
	for _, s := range run.Strategies {
		w.holdingColumns = append(w.holdingColumns, slices.Index(run.Holdings(), s.marketHolding()))
		w.lives = append(w.lives, make([]life, paths))
	}
	return w
}

// runBlock follows a block of paths to the last death, and calls afterYear as each year ends.
func (w *worker) runBlock(block, size int, afterYear func(year int)) {
	if w.size = size; w.Draws == nil {
		w.draw(w.paths, block, w.draws)
	} else {
		w.draws = w.Draws.block(block, func() []yearDraws { return w.draw(w.paths, block, w.newDraws(len(w.values))) })
	}
	lastYear := w.drawLifespans(block)
	w.living = w.living[:0]
	for path := range size {
		w.living = append(w.living, path)
		for _, lives := range w.lives {
			lives[path] = life{fund: w.Household.Ledger.Balance, annuityShare: 1, multiplier: 1, lowestShare: math.Inf(1)}
		}
	}
	for year := range lastYear {
		w.liveYear(year)
		afterYear(year)
	}
}

// drawLifespans gives each person's lifespan on every path, in antithetic pairs, and returns the longest.
func (w *worker) drawLifespans(block int) (longest int) {
	h := w.Household
	for index, person := range h.People {
		stream, chance := random.New(w.Seed, block, h.lifespanStreams[index]), 0.0
		for i := range w.size {
			if chance = 1 - chance; i%2 == 0 {
				chance = stream.Uniform()
			}
			lifespan := sort.Search(len(person.Survival), func(year int) bool { return person.Survival[year] <= chance })
			w.lifespans[i][index] = cmp.Or(w.Lifespans[index], lifespan)
			longest = max(longest, w.lifespans[i][index])
		}
	}
	return longest
}

func (w *worker) aliveAt(year, path int) (alive Alive) {
	if year < w.lifespans[path][0] {
		alive = 1
	}
	if year < w.lifespans[path][1] {
		alive |= 2
	}
	return alive
}

// levelFactor is a level income's real amount over its amount at long-run inflation.
func (w *worker) levelFactor(income, year, path int) float64 {
	return w.draws[min(w.Household.Incomes[income].From, year)].priceLevel[path] / w.draws[year].priceLevel[path]
}

// liveYear takes every life through a year. Strategies see only the Situation, which holds nothing of the year's returns.
func (w *worker) liveYear(year int) {
	h, s, now, gapsAfter := w.Household, &w.situation, &w.draws[year], w.draws[year+1].rateGap
	plans, spends, living := &h.years[year], year >= h.SpendingStarts, w.living[:0]
	s.Year = year
	for _, path := range w.living {
		if s.Alive = w.aliveAt(year, path); s.Alive == 0 {
			continue
		}
		living = append(living, path)
		plan, ladderReturn := &plans[s.Alive], 0.0
		if s.RateGap, s.LadderDiscount = now.rateGap[path], 1; plan.ladderBefore != nil {
			perUnit := 1 / plan.ladderBefore.At(s.RateGap)
			s.LadderDiscount, ladderReturn = plan.ladderBefore.Central()*perUnit, plan.ladderAfter.At(gapsAfter[path])*perUnit-1
		}
		if spends {
			for _, level := range plan.levelIncomes {
				s.LevelFactors[level.index] = w.levelFactor(level.index, year, path)
			}
			h.fillIn(s, now.priceLevel[path])
		}
		for i := range w.Strategies {
			strategy, life, defensive := &w.Strategies[i], &w.lives[i][path], ladderReturn
			d := &life.decision
			if s.LastWeight, life.openingFund = d.Weight, life.fund; spends {
				w.spend(strategy, life)
			} else {
				d.Savings, d.Weight = life.fund, strategy.Investor.Weight(s, life.fund)
			}
			if plan.ladderBefore == nil || strategy.Holding != economy.Matched {
				defensive = now.defensive[w.holdingColumns[i]][path]
			}
			life.grown = ledger.Step{Carry: plan.step.Carry}.Next(d.Savings, d.Weight, now.equity[path], defensive)
			life.fund = atLeast(life.grown+plan.step.Pay, 0)
		}
	}
	w.living = living
}

// spend makes and scores a life's decision in a year of spending.
func (w *worker) spend(strategy *Strategy, life *life) {
	s, d := &w.situation, &life.decision
	s.Fund, s.Multiplier, s.LastWithdrawal = life.fund, life.multiplier, d.Withdrawal
	w.Household.SetAnnuityShare(s, life.annuityShare)
	w.Household.Decide(strategy, s, d)
	life.annuityShare, life.multiplier = s.AnnuityShare, s.Multiplier
	share := d.Spending / s.Goal
	life.score += s.Goal * w.Preferences.Utility(atLeast(share, FloorShare))
	life.goals += s.Goal
	life.taxPaid += d.Tax
	life.annuityCost += d.AnnuityCost
	if share < life.lowestShare {
		life.lowestShare = share
	}
}
