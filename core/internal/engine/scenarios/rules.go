package scenarios

import (
	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// rule is a strategy in the form that the vector kernel takes.
type rule struct {
	steps []vector.Rule
	// funding is nil unless the strategy measures its fund against the goal in an economy.
	funding *economy.Funding
}

// rulesOf converts a run's strategies. It can convert schedules, and strategies that steer to a target.
func rulesOf(run simulate.Run) (rules []rule, ok bool) {
	for _, entry := range run.Strategies {
		r := rule{steps: make([]vector.Rule, run.Ledger.Periods())}
		for k, step := range run.Ledger.Steps() {
			r.steps[k] = vector.Rule{
				Carry: float32(step.Carry), Low: float32(run.Ledger.MinWeight), High: float32(run.Ledger.MaxWeight),
				Lock: vector.Unlimited, Safe: vector.Unlimited,
			}
		}
		if !r.follow(entry.Strategy, run, entry) {
			return nil, false
		}
		rules = append(rules, r)
	}
	return rules, true
}

func (r *rule) follow(s strategy.Strategy, run simulate.Run, entry simulate.Entry) (ok bool) {
	switch s := s.(type) {
	case strategy.Schedule:
		for k, weight := range s {
			r.steps[k].Low = float32(run.Ledger.Clip(weight))
			r.steps[k].High = r.steps[k].Low
		}
		return true
	case *strategy.Target:
		r.tabulate(s, entry.Model.LongRun())
		return true
	case strategy.Guarded:
		for k := range r.steps {
			r.steps[k].Lock = float32(s.Safe[k])
		}
		return r.follow(s.Target, run, entry)
	case strategy.InEconomy:
		r.funding = s.Funding
		for k := 0; s.Locks && k < len(r.steps); k++ {
			position := s.Funding.CentralPosition(k)
			r.steps[k].Lock, r.steps[k].Safe = float32(position.LockFund), float32(position.SafeFund)
		}
		return r.follow(s.Strategy, run, entry)
	}
	return false
}

// tabulate fits lines to the amount that a target's policy holds in equity. Seven lines run evenly from an empty fund to the
// cutoff. The eighth is zero, which leaves the least risky weight beyond it.
func (r *rule) tabulate(target *strategy.Target, typicalVariance float64) {
	const lines = vector.Lines - 1
	const calm, stormy, nearCutoff = 2 * lines, 2*lines + 1, 2*lines - 2
	// Each line passes through the policy at its part's two Gauss points, so that its errors cancel. Funds gather just below
	// the cutoff, so the last line is fitted there.
	var positions, funds, variances, weights [2*lines + 2]float64
	for i := range lines {
		positions[2*i], positions[2*i+1] = float64(i)+0.211, float64(i)+0.789
	}
	positions[nearCutoff], positions[nearCutoff+1] = lines-0.6, lines-1e-5
	positions[calm], positions[stormy] = positions[nearCutoff], positions[nearCutoff]
	market.Fill(variances[:], typicalVariance)
	variances[calm], variances[stormy] = typicalVariance*0.6, typicalVariance*1.5
	for k := range r.steps {
		step := &r.steps[k]
		cutoff, leastRisky := target.Cutoff(k)
		if step.LeastRisky = float32(leastRisky); cutoff <= 0 {
			continue
		}
		width := cutoff / lines
		floats.ScaleTo(funds[:], width, positions[:])
		target.Weights(strategy.State{Period: k, Fund: funds[:], Variance: variances[:]}, weights[:])
		// The weight is nearly proportional to the precision, and the offset makes it right at two more variances.
		offset := 0.0
		if slope := (weights[calm] - weights[stormy]) / (1/variances[calm] - 1/variances[stormy]); slope > 0 {
			offset = min(max(weights[nearCutoff]/slope-1/typicalVariance, -0.5/typicalVariance), 10/typicalVariance)
		}
		step.LinesPerUnit, step.Offset = float32(1/width), float32(offset)
		for i := range lines {
			from, to := funds[2*i], funds[2*i+1]
			left, right := weights[2*i]*from, weights[2*i+1]*to
			slope, scale := (right-left)/(to-from), 1/(1/typicalVariance+offset)
			step.Bases[i], step.Slopes[i] = float32((left-slope*from)*scale), float32(slope*scale)
		}
	}
}
