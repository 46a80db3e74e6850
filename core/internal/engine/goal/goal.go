// Package goal chooses the target that best reaches a client's goal. A fund steered to a target F nears it
// from below and almost never passes it, so F must lie above the goal G. A higher F raises the chance of G
// less and less, while the poor outcomes keep getting worse. The rule is:
//
//   - F lies between G and 2G, and is allowed only if its 5th percentile is no worse than a target-date fund's.
//   - Of those allowed, take the smallest whose chance is within one point of the best.
//
// A fund from which the defensive holding alone reaches G is safe, and risks only its surplus. In an economy that holding
// has risks of its own, so safe means a chance of 99.9%, and a safe fund holds all of its surplus in equity.
package goal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// Status says how a goal stands today.
type Status string

// The statuses.
const (
	Secured    Status = "secured"      // the fund is safe already
	Reachable  Status = "reachable"    // the strategy has at least an even chance
	OutOfReach Status = "out_of_reach" // no allowed target has an even chance
)

// Choice is the strategy for a goal.
type Choice struct {
	Status   Status
	Strategy strategy.Strategy
	// Target is nil when the strategy is the target-date path.
	Target *strategy.Target
	// Margin is F/G − 1.
	Margin float64
}

const (
	// minChance is the least chance at which a goal counts as reachable.
	minChance = 0.5
	// chanceTolerance is how much chance is given up for a smaller target, whose poor outcomes are better.
	chanceTolerance = 0.01
)

// The search has paths of its own, so that the strategy does not depend on a request's paths or seed.
const (
	searchPaths = 8192
	searchSeed  = 0x676f616c
	candidates  = 7
)

// Choose finds the strategy for a final fund. The simulator may be nil.
func Choose(ctx context.Context, in strategy.Setting, simulator simulate.Simulator, goal float64) (Choice, error) {
	search := newSearch(in, simulator, goal)
	results, err := search.simulateCandidates(ctx)
	if err != nil {
		return Choice{}, err
	}
	margin, chance, allowed := results.best()
	secured := results.secured
	switch {
	case secured && in.Economy != nil && !allowed:
		// The target matters only if the fund slips below the safe level, and then only its chance counts.
		results.benchmarkFifthPercentile = 0
		margin, _, _ = results.best()
	case secured && in.Economy == nil && (!allowed || results.cashIsAllowed):
		margin = 0
	case !secured && in.Economy != nil && chance < results.benchmarkChance && results.benchmarkChance >= minChance:
		// With a risky holding, a fund can be far ahead of every target and still not be safe.
		return Choice{Status: Reachable, Strategy: strategy.TargetDate(in.Ledger)}, nil
	case statusOf(secured, chance) == OutOfReach:
		return Choice{Status: OutOfReach, Strategy: strategy.TargetDate(in.Ledger)}, nil
	}
	target, err := strategy.NewTarget(ctx, in, goal*(1+margin))
	if err != nil {
		return Choice{}, err
	}
	return Choice{Status: statusOf(secured, chance), Strategy: search.locked(target), Target: target, Margin: margin}, nil
}

// Keep steers to a target that was chosen earlier, whatever the fund is now, so that a review agrees with the rule that
// the client was given. Its status comes from that target's own chance.
func Keep(ctx context.Context, in strategy.Setting, simulator simulate.Simulator, goal, margin float64) (Choice, error) {
	target, err := strategy.NewTarget(ctx, in, goal*(1+margin))
	if err != nil {
		return Choice{}, err
	}
	search := newSearch(in, simulator, goal)
	outcomes, secured, err := search.simulate(ctx, []strategy.Strategy{search.locked(target)})
	if err != nil {
		return Choice{}, err
	}
	status := statusOf(secured, outcomes[0].GoalChance.Value)
	return Choice{Status: status, Strategy: search.locked(target), Target: target, Margin: margin}, nil
}

// search tries strategies for one goal.
type search struct {
	strategy.Setting
	simulator simulate.Simulator
	goal      float64
	// thresholds are the funds from which the defensive holding reaches the goal at its median return.
	thresholds []float64
}

func newSearch(in strategy.Setting, simulator simulate.Simulator, goal float64) search {
	if simulator == nil {
		simulator = simulate.Simulate
	}
	return search{Setting: in, simulator: simulator, goal: goal, thresholds: in.Thresholds(goal)}
}

// locked steers to a target until the goal is safe.
func (s search) locked(target *strategy.Target) strategy.Strategy {
	if s.Economy == nil {
		return strategy.Guarded{Target: target, Safe: s.thresholds}
	}
	return strategy.InEconomy{Strategy: target, Funding: cmp.Or(s.Economy.Locked, s.Economy.Funding), Locks: true}
}

// simulate runs strategies on the search's own paths, and also finds whether the goal is secured.
func (s search) simulate(ctx context.Context, tried []strategy.Strategy) (outcomes []simulate.Outcome, secured bool, err error) {
	run := simulate.Run{
		Ledger: s.Ledger, Paths: searchPaths, Seed: searchSeed, Goal: s.goal, FundsOnly: true,
		Market: &market.Market{
			PerYear: s.Ledger.PerYear, Equity: market.NewModelled(s.Model), CashReturn: s.DefensiveReturn(0), Salary: s.Salary,
			ReturnUncertainty: s.ReturnUncertainty,
		},
	}
	safeFund, holding := s.thresholds[0], economy.Cash
	if s.Economy != nil {
		run.Market.Economy, safeFund, holding = s.Economy.Economy, s.Economy.Funding.CentralPosition(0).SafeFund, s.Economy.Holding
	}
	secured = s.Ledger.Balance >= safeFund*(1-1e-12)
	if len(tried) > candidates {
		run.Screen = func(rough []simulate.Outcome, paths int, worthwhile []bool) {
			screen(rough, paths, secured, worthwhile)
		}
	}
	// An economy's safe fund comes from an approximation, so a simulation without equity has to confirm it.
	confirms := secured && s.Economy != nil
	if confirms {
		tried = append(slices.Clip(tried), strategy.Mix(s.Ledger, 0))
	}
	for _, each := range tried {
		run.Strategies = append(run.Strategies, simulate.Entry{Strategy: each, Holding: holding, Model: &s.Model})
	}
	result, err := s.simulator(ctx, run)
	if err != nil {
		return nil, false, err
	}
	if confirms {
		secured = result.Outcomes[len(tried)-1].GoalChance.Value >= economy.SafeChance || s.Economy.Goal.PricesAt(0, 0).Total == 0
	}
	return result.Outcomes, secured, nil
}

// statusOf takes the best chance of any allowed target, which is zero if none is allowed.
func statusOf(secured bool, bestChance float64) Status {
	switch {
	case secured:
		return Secured
	case bestChance >= minChance:
		return Reachable
	}
	return OutOfReach
}

// candidateResults holds the results of the candidate targets, indexed by the logarithm of their margin F/G − 1.
type candidateResults struct {
	logMargins, chances, fifthPercentiles []float64
	// The benchmark is the target-date path.
	benchmarkFifthPercentile, benchmarkChance float64
	// cashIsAllowed says that the defensive holding's median fund is at least the benchmark's 5th percentile.
	cashIsAllowed bool
	secured       bool
}

func (s search) simulateCandidates(ctx context.Context) (candidateResults, error) {
	withoutEquity := s.Ledger.Balance
	for period, step := range s.Steps() {
		withoutEquity = step.Next(withoutEquity, 0, 0, s.DefensiveReturn(period))
	}
	// The best margin is of the order of the gap that equity has to close.
	least := min(max(0.15*(1-withoutEquity/s.goal), 0.002), 0.05)
	t := candidateResults{logMargins: floats.Span(make([]float64, candidates), math.Log(least), 0)}
	tried := make([]strategy.Strategy, candidates+1)
	tried[candidates] = strategy.TargetDate(s.Ledger)
	err := parallel.Each(ctx, candidates, nil, func(_, i int) error {
		target, err := strategy.NearTarget(ctx, s.Setting, s.goal*(1+math.Exp(t.logMargins[i])))
		tried[i] = s.locked(target)
		return err
	})
	if err != nil {
		return t, err
	}
	outcomes, secured, err := s.simulate(ctx, tried)
	if err != nil {
		return t, err
	}
	for _, outcome := range outcomes[:candidates] {
		t.chances, t.fifthPercentiles = append(t.chances, outcome.GoalChance.Value), append(
			t.fifthPercentiles, outcome.Final().Quantile(0.05),
		)
	}
	benchmark := &outcomes[candidates]
	t.benchmarkFifthPercentile, t.benchmarkChance = benchmark.Final().Quantile(0.05), benchmark.GoalChance.Value
	t.cashIsAllowed, t.secured = withoutEquity >= t.benchmarkFifthPercentile, secured
	return t, nil
}

// best applies the rule to smooth curves through the candidates, so that the answer moves smoothly with the
// plan. It returns the chosen margin and the best allowed chance.
func (t candidateResults) best() (margin, bestChance float64, allowed bool) {
	var chance, fifthPercentile interp.FritschButland
	_ = chance.Fit(t.logMargins, t.chances) // Fit returns no error
	_ = fifthPercentile.Fit(t.logMargins, t.fifthPercentiles)
	var allowedMargins []float64
	for _, x := range floats.Span(make([]float64, 1000), t.logMargins[0], 0) {
		if fifthPercentile.Predict(x) >= t.benchmarkFifthPercentile*(1-1e-9) {
			allowedMargins, bestChance = append(allowedMargins, x), max(bestChance, chance.Predict(x))
		}
	}
	for _, x := range allowedMargins {
		if chance.Predict(x) >= bestChance-chanceTolerance {
			return math.Exp(x), bestChance, true
		}
	}
	return 0, 0, false
}
