// Package goal chooses the target that best reaches a client's goal. A fund steered to a target F nears it
// from below and almost never passes it, so F must lie above the goal G. A higher F raises the chance of G
// less and less, while the poor outcomes keep getting worse. The rule is:
//
//   - F lies between G and 2G, and is allowed only if its 5th percentile is no worse than a target-date fund's.
//   - Of those allowed, take the smallest whose chance is within one point of the best.
package goal

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// Status says how a goal stands today.
type Status string

// The statuses.
const (
	Secured    Status = "secured"      // cash alone reaches the goal
	Reachable  Status = "reachable"    // an allowed target has at least an even chance
	OutOfReach Status = "out_of_reach" // no allowed target has an even chance
)

// Choice is the strategy for a goal.
type Choice struct {
	Status   Status
	Strategy strategy.Strategy
	// Target is nil when the goal is out of reach, and the strategy is the target-date path.
	Target *strategy.Target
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

// Choose finds the strategy for a final fund.
func Choose(ctx context.Context, in strategy.Setting, goal float64) (Choice, error) {
	safe := ledger.Thresholds(in.Ledger.Steps(), in.CashReturn, goal)
	secured := in.Ledger.Balance >= safe[0]*(1-1e-12)
	results, err := simulateCandidates(ctx, in, goal, safe)
	if err != nil {
		return Choice{}, err
	}
	margin, chance, allowed := results.best()
	status := statusOf(secured, chance)
	if status == OutOfReach {
		return Choice{Status: OutOfReach, Strategy: strategy.TargetDate(in.Ledger)}, nil
	}
	if secured && (!allowed || results.cashIsAllowed) {
		margin = 0
	}
	target, err := strategy.NewTarget(ctx, in, goal*(1+margin))
	if err != nil {
		return Choice{}, err
	}
	return Choice{Status: status, Strategy: strategy.Guarded{Target: target, Safe: safe}, Target: target}, nil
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
	// benchmarkFifthPercentile is the target-date path's 5th percentile.
	benchmarkFifthPercentile float64
	// cashIsAllowed says that holding only cash would do at least as well as that.
	cashIsAllowed bool
}

func simulateCandidates(ctx context.Context, in strategy.Setting, goal float64, safe []float64) (candidateResults, error) {
	cash := in.Ledger.CashFunds(in.CashReturn)[in.Ledger.Periods()]
	// The best margin is of the order of the gap that equity has to close.
	least := min(max(0.15*(1-cash/goal), 0.002), 0.05)
	t := candidateResults{logMargins: floats.Span(make([]float64, candidates), math.Log(least), 0)}
	entries := make([]simulate.Entry, candidates+1)
	entries[candidates].Strategy = strategy.TargetDate(in.Ledger)
	err := parallel.Each(ctx, candidates, nil, func(_, i int) error {
		target, err := strategy.NearTarget(ctx, in, goal*(1+math.Exp(t.logMargins[i])))
		entries[i] = simulate.Entry{Strategy: strategy.Guarded{Target: target, Safe: safe}, Model: &in.Model}
		return err
	})
	if err != nil {
		return t, err
	}
	result, err := simulate.Simulate(ctx, simulate.Run{
		Ledger: in.Ledger, Strategies: entries, Paths: searchPaths, Seed: searchSeed, Goal: goal,
		Market: &market.Market{
			PerYear:    in.Ledger.PerYear,
			Equity:     market.NewModelled(in.Model),
			CashReturn: in.CashReturn,
			Salary:     in.Salary,
		},
	})
	if err != nil {
		return t, err
	}
	for _, outcome := range result.Outcomes[:candidates] {
		t.chances, t.fifthPercentiles = append(t.chances, outcome.GoalChance.Value), append(
			t.fifthPercentiles, outcome.Final().Quantile(0.05),
		)
	}
	t.benchmarkFifthPercentile = result.Outcomes[candidates].Final().Quantile(0.05)
	t.cashIsAllowed = cash >= t.benchmarkFifthPercentile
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
