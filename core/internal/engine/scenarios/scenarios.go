// Package scenarios simulates many plans in one market, many times faster than package simulate would one by one.
//
// It draws the paths once and keeps them as a scenario set. They are the very paths that simulate would draw, so the two differ
// only by three approximations, which together move a chance by a few tenths of a point:
//   - Amounts have single precision.
//   - A solved policy is read from eight straight lines in each period, which fit in the processor's registers.
//   - In an economy, the logarithm of each price is a quadratic in the real rate and in inflation.
//
// It also applies a run's Screen, and so may leave some outcomes rough.
package scenarios

import (
	"context"
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

// maxBytes limits the size of a scenario set.
const maxBytes = 128 << 20

// Set is a scenario set. It is drawn when it is first used, and again if a longer plan comes, so run the longest plan first. It
// is safe for concurrent use.
//
// The runs that are given to one Set may differ only in their plans and strategies: they must have the same market, seed and
// number of paths, and their entries the same holding and model.
type Set struct {
	mutex  sync.Mutex
	blocks []block
	lines  lineTables
}

// Simulate gives each outcome's final funds, incomes and chance of the goal. A run that the approximations do not suit is passed
// to simulate.Simulate. Which way is taken depends only on the run, and never on those before it.
func (s *Set) Simulate(ctx context.Context, run simulate.Run) (*simulate.Result, error) {
	return s.SimulateInStep(ctx, run, func(int) {})
}

// SimulateInStep calls reach with each block's number before reading it, so that runs can keep in step (see parallel.Lockstep).
func (s *Set) SimulateInStep(ctx context.Context, run simulate.Run, reach func(block int)) (*simulate.Result, error) {
	if !suits(run) {
		return simulate.Simulate(ctx, run)
	}
	rules, ok := rulesOf(run, &s.lines)
	if !ok {
		return simulate.Simulate(ctx, run)
	}
	blocks, err := s.blocksFor(ctx, run)
	if err != nil {
		return nil, err
	}
	return newReplay(run, rules).through(ctx, blocks, reach)
}

// suits reports whether a run is small enough to keep, and has neither leverage nor payments other than contributions.
func suits(run simulate.Run) bool {
	plan, columns := run.Ledger, 4
	if run.Market.Economy != nil {
		columns = 7
	}
	return 4*columns*run.Paths*plan.Periods() <= maxBytes && run.Market.History == nil &&
		plan.MinWeight >= 0 && plan.MaxWeight <= 1 && !plan.RefundPremiums &&
		!slices.ContainsFunc(plan.LumpSums, func(amount float64) bool { return amount != 0 })
}

func (s *Set) blocksFor(ctx context.Context, run simulate.Run) ([]block, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.blocks == nil || len(s.blocks[0]) < run.Ledger.Periods() {
		blocks, err := record(ctx, run)
		if err != nil {
			return nil, err
		}
		s.blocks = blocks
	}
	return s.blocks, nil
}

// holdsLadder reports whether a run's defensive holding depends on its goal, so that its returns cannot be recorded.
func holdsLadder(run simulate.Run) bool {
	return run.Market.Economy != nil && run.Strategies[0].Holding == economy.Matched
}
