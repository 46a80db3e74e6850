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
	// groups sorts those paths by who is alive. The ladder's columns have an entry for each path of one group.
	groups                         [Both + 1][]int
	ladderDiscounts, ladderReturns []float64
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
		ladderDiscounts: make([]float64, paths), ladderReturns: make([]float64, paths),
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
//
// Each step is a short loop over the paths on which the same people are alive. A processor overlaps the passes of a short loop, but
// not those of one that does the whole year.
func (w *worker) liveYear(year int) {
	living := w.living[:0]
	for _, path := range w.living {
		if alive := w.aliveAt(year, path); alive != 0 {
			living, w.groups[alive] = append(living, path), append(w.groups[alive], path)
		}
	}
	w.living, w.situation.Year = living, year
	for alive, paths := range w.groups {
		if len(paths) == 0 {
			continue
		}
		w.situation.Alive, w.groups[alive] = Alive(alive), paths[:0]
		w.priceLadder(paths)
		if year >= w.Household.SpendingStarts {
			w.spendAll(paths)
		}
		for i := range w.Strategies {
			w.chooseWeights(i, paths)
			w.grow(i, paths)
		}
	}
}

// priceLadder fills in the ladderDiscounts and the ladderReturns, in the order of the paths.
func (w *worker) priceLadder(paths []int) {
	year := w.situation.Year
	plan, discounts, returns := &w.Household.years[year][w.situation.Alive], w.ladderDiscounts[:len(paths)], w.ladderReturns[:len(paths)]
	if plan.ladderBefore == nil {
		market.Fill(discounts, 1)
		return
	}
	gapsBefore, gapsAfter, central := w.draws[year].rateGap, w.draws[year+1].rateGap, plan.ladderBefore.Central()
	for k, path := range paths {
		discounts[k], returns[k] = gapsBefore[path], gapsAfter[path]
	}
	plan.ladderBefore.Fill(discounts, discounts)
	plan.ladderAfter.Fill(returns, returns)
	for k, price := range discounts {
		perUnit := 1 / price
		discounts[k], returns[k] = central*perUnit, returns[k]*perUnit-1
	}
}

func (w *worker) spendAll(paths []int) {
	s := &w.situation
	now, plan := &w.draws[s.Year], &w.Household.years[s.Year][s.Alive]
	for k, path := range paths {
		s.RateGap, s.LadderDiscount = now.rateGap[path], w.ladderDiscounts[k]
		for _, level := range plan.levelIncomes {
			s.LevelFactors[level.index] = w.levelFactor(level.index, s.Year, path)
		}
		w.Household.fillIn(s, now.priceLevel[path])
		for i := range w.Strategies {
			w.spend(&w.Strategies[i], &w.lives[i][path])
		}
	}
}

func (w *worker) chooseWeights(strategy int, paths []int) {
	s, investor, lives := &w.situation, w.Strategies[strategy].Investor, w.lives[strategy]
	savesAll := s.Year < w.Household.SpendingStarts
	for k, path := range paths {
		life := &lives[path]
		d := &life.decision
		if life.openingFund = life.fund; savesAll {
			d.Savings = life.fund
		}
		s.LastWeight, s.LadderDiscount = d.Weight, w.ladderDiscounts[k]
		d.Weight = investor.Weight(s, d.Savings)
	}
}

func (w *worker) grow(strategy int, paths []int) {
	now, plan := &w.draws[w.situation.Year], &w.Household.years[w.situation.Year][w.situation.Alive]
	holdsLadder := plan.ladderBefore != nil && w.Strategies[strategy].Holding == economy.Matched
	lives, held, step := w.lives[strategy], now.defensive[w.holdingColumns[strategy]], ledger.Step{Carry: plan.step.Carry}
	for k, path := range paths {
		life, defensive := &lives[path], held[path]
		if holdsLadder {
			defensive = w.ladderReturns[k]
		}
		life.grown = step.Next(life.decision.Savings, life.decision.Weight, now.equity[path], defensive)
		life.fund = atLeast(life.grown+plan.step.Pay, 0)
	}
}

// spend makes and scores a life's withdrawal in a year of spending.
func (w *worker) spend(strategy *Strategy, life *life) {
	s, d := &w.situation, &life.decision
	s.Fund, s.Multiplier, s.LastWithdrawal, s.LastWeight = life.fund, life.multiplier, d.Withdrawal, d.Weight
	w.Household.SetAnnuityShare(s, life.annuityShare)
	w.Household.withdraw(strategy, s, d)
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
