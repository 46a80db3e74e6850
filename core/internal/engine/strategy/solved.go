package strategy

import (
	"context"
	"math"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

var policies = sync.OnceValue(func() *bellman.Cache { return bellman.NewCache(96 << 20) })

// solve works in a unit of money, so that plans which differ only in scale share a policy.
func solve(ctx context.Context, in Setting, unit float64, salary market.Salary, loss bellman.Loss) (*bellman.Policy, error) {
	if in.ReusePolicy && in.Economy != nil {
		in.Defensive = in.Economy.Funding.StandardReturns()
	}
	steps := in.Steps()
	for k := range steps {
		steps[k].Pay = withoutLastBits(steps[k].Pay / unit)
	}
	return policies().Solve(ctx, bellman.Problem{
		Steps:     steps,
		Safe:      in.DefensiveReturn(len(steps) / 2),
		Defensive: in.Defensive,
		MinWeight: in.Ledger.MinWeight,
		MaxWeight: in.Ledger.MaxWeight,
		Model:     in.Model, Salary: salary, Loss: loss,
	})
}

// withoutLastBits rounds to about ten digits, which removes the rounding error of scaling.
func withoutLastBits(x float64) float64 {
	const dropped = 20
	return math.Float64frombits((math.Float64bits(x) + 1<<(dropped-1)) >> dropped << dropped)
}
