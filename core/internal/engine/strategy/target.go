package strategy

import (
	"context"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Target minimises the expected squared shortfall from a final fund (Tawichsri 2016).
type Target struct {
	// Fund is the target, and Thresholds the funds from which the defensive holding alone reaches it, period by period.
	Fund       float64
	Thresholds []float64

	policy *bellman.Policy
	// scales turn a fund into the policy's unit, period by period.
	scales []float64
	// Where the policy was solved for a standard target, other is the one on the far side of this target. A reading takes
	// otherShare from it.
	other      *Target
	otherShare float64
}

// NewTarget solves for a target. With ReusePolicy it takes the policy of the nearest standard target instead, and a reading is
// interpolated between the standard targets on either side, since that is the weight that someone will act on.
func NewTarget(ctx context.Context, in Setting, fund float64) (*Target, error) {
	above := standardTargetAbove(in, fund)
	if !in.ReusePolicy || above == fund {
		return newTarget(ctx, in, fund, fund)
	}
	near, far, share := above, above/standardTargetRatio, math.Log(above/fund)/math.Log(standardTargetRatio)
	if share > 0.5 {
		near, far, share = far, near, 1-share
	}
	target, err := newTarget(ctx, in, fund, near)
	if err != nil {
		return nil, err
	}
	target.otherShare = share
	target.other, err = newTarget(ctx, in, fund, far)
	return target, err
}

// NearTarget reuses the policy of the next standard target above the fund, rescaled so that their thresholds match.
// That is exact where no weight limit binds, and close elsewhere. Nearby targets, and members whose plans differ
// mainly in their amounts, can then share a few solves.
func NearTarget(ctx context.Context, in Setting, fund float64) (*Target, error) {
	return newTarget(ctx, in, fund, standardTargetAbove(in, fund))
}

// Standard targets are the total of the payments, times a whole power of standardTargetRatio.
const standardTargetRatio = 1.3

// standardTargetAbove rounds a target up to a standard one. If nothing is paid in there is no need, because all targets
// then differ only in scale.
func standardTargetAbove(in Setting, fund float64) float64 {
	paid := in.Ledger.PaymentsIn()
	if paid == 0 {
		return fund
	}
	return paid * math.Pow(standardTargetRatio, math.Ceil(math.Log(fund/paid)/math.Log(standardTargetRatio)))
}

func newTarget(ctx context.Context, in Setting, fund, solvedFor float64) (*Target, error) {
	policy, err := solve(ctx, in, solvedFor, market.Salary{}, bellman.Shortfall{Target: 1})
	if err != nil {
		return nil, err
	}
	t := &Target{Fund: fund, Thresholds: in.Thresholds(fund), policy: policy}
	for period, threshold := range t.Thresholds {
		scale := 1 / fund
		if solvedFor != fund || in.ReusePolicy {
			scale = max(policy.Threshold(period), 0) / max(threshold, 1e-12*fund)
		}
		t.scales = append(t.scales, scale)
	}
	return t, nil
}

// Weights implements Strategy.
func (t *Target) Weights(state State, out []float64) {
	t.policy.Weights(state.Period, t.scales[state.Period], state.Fund, state.Variance, out)
}

// Policy returns the solved policy, and for each period the scale that turns a fund into its unit.
func (t *Target) Policy() (policy *bellman.Policy, scales []float64) { return t.policy, t.scales }

func (t *Target) reader() func(Point) Reading {
	read := t.policyReader()
	if t.other == nil {
		return read
	}
	readOther := t.other.policyReader()
	return func(p Point) Reading {
		reading, otherShare := read(p), t.otherShare
		// Payments alone may reach the lower standard target. Its policy then says nothing of a fund that has a gap to close.
		switch hasGap := p.Fund < t.Thresholds[p.Period]; {
		case hasGap && t.scales[p.Period] == 0:
			otherShare = 1
		case hasGap && t.other.scales[p.Period] == 0:
			otherShare = 0
		}
		reading.Weight += otherShare * (readOther(p).Weight - reading.Weight)
		return reading
	}
}

func (t *Target) policyReader() func(Point) Reading {
	prober := t.policy.Prober()
	return func(p Point) Reading {
		// A threshold can be near zero or negative, so a fund beyond it is matched by its surplus, and not by their ratio.
		fund, surplus := p.Fund*t.scales[p.Period], p.Fund-t.Thresholds[p.Period]
		if surplus >= 0 {
			fund = max(t.policy.Threshold(p.Period)+surplus/t.Fund, 0)
		}
		weight, value := prober.At(p.Period, fund, p.Variance)
		if cutoff, _ := t.policy.Cutoff(p.Period); surplus >= 0 && fund < cutoff && p.Fund > 0 {
			weight *= fund * t.Fund / p.Fund // the same amount in equity
		}
		return Reading{Weight: weight, Value: new(value * t.Fund)}
	}
}
