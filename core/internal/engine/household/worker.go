package household

import (
	"cmp"
	"math"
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
	// size is the number of paths in use in the current block.
	size int
	// defensiveReturns has each strategy's, from the market. A matched strategy uses them only when it has no ladder.
	defensiveReturns [][]float64
	// These have an entry for each path. A lifespan is the number of years that a person starts alive.
	situations []Situation
	lifespans  [][2]int
	// startLevels holds the price level at which each level income started.
	startLevels [][]float64
	values      []float64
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
		situations: make([]Situation, paths), lifespans: make([][2]int, paths), values: make([]float64, paths),
	}
	for i := range w.situations {
		w.situations[i].LevelFactors = make([]float64, len(run.Household.Incomes))
		w.startLevels = append(w.startLevels, make([]float64, len(run.Household.Incomes)))
	}
	for _, s := range run.Strategies {
		holding := s.Holding
		if holding == economy.Matched {
			holding = economy.Linked
		}
		w.defensiveReturns, w.lives = append(w.defensiveReturns, w.paths.Defensive(holding)), append(w.lives, make([]life, paths))
	}
	return w
}

// runBlock follows a block of paths to the last death, and calls afterYear as each year ends.
func (w *worker) runBlock(block, size int, afterYear func(year int)) {
	w.size = size
	w.paths.Reset(w.Seed, block)
	lastYear := w.drawLifespans(block)
	for _, lives := range w.lives {
		for i := range lives {
			lives[i] = life{fund: w.Household.Ledger.Balance, annuityShare: 1, multiplier: 1, lowestShare: math.Inf(1)}
		}
	}
	for year := range lastYear {
		// Every decision is made before the year's returns are drawn.
		for i := range size {
			w.decide(year, i)
		}
		w.paths.Draw(year)
		w.grow(year)
		afterYear(year)
		w.paths.Advance(year)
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

func (w *worker) decide(year, path int) {
	h, s, state := w.Household, &w.situations[path], &w.paths.Economy
	s.Year, s.Alive, s.RateGap = year, 0, state.RateGap[path]
	for person := range h.People {
		if year < w.lifespans[path][person] {
			s.Alive |= 1 << person
		}
	}
	if s.Alive == 0 {
		return
	}
	level := state.PriceLevel[path]
	for i := range h.Incomes {
		if year <= h.Incomes[i].From {
			w.startLevels[path][i] = level
		}
		s.LevelFactors[i] = w.startLevels[path][i] / level
	}
	h.fillIn(s, level)
	for i := range w.Strategies {
		life := &w.lives[i][path]
		s.Fund, s.Multiplier, s.LastWeight = life.fund, life.multiplier, life.decision.Weight
		h.SetAnnuityShare(s, life.annuityShare)
		life.decision, life.openingFund = h.Decide(&w.Strategies[i], s), life.fund
		life.annuityShare, life.multiplier = s.AnnuityShare, s.Multiplier
		if s.Goal > 0 {
			share := life.decision.Spending / s.Goal
			life.score += s.Goal * w.Preferences.Utility(max(share, FloorShare))
			life.goals += s.Goal
			life.taxPaid += life.decision.Tax
			life.annuityCost += life.decision.AnnuityCost
			life.lowestShare = min(life.lowestShare, share)
		}
	}
}

// grow takes step 3 of a year. The market's returns are in trend money, so they are first converted to today's.
func (w *worker) grow(year int) {
	deflator, gapsAfter := 1/w.Household.Forecast.TrendGrowth(), w.paths.Economy.RateGap
	for path := range w.size {
		s := &w.situations[path]
		if s.Alive == 0 {
			continue
		}
		plan, equity := &w.Household.years[year][s.Alive], (1+w.paths.Returns[path])*deflator-1
		for i := range w.Strategies {
			defensive := (1+w.defensiveReturns[i][path])*deflator - 1
			if w.Strategies[i].Holding == economy.Matched && plan.ladderBefore != nil {
				defensive = plan.ladderAfter.At(gapsAfter[path])/plan.ladderBefore.At(s.RateGap) - 1
			}
			life := &w.lives[i][path]
			life.grown = ledger.Step{Carry: plan.step.Carry}.Next(life.decision.Savings, life.decision.Weight, equity, defensive)
			life.fund = max(life.grown+plan.step.Pay, 0)
		}
	}
}
