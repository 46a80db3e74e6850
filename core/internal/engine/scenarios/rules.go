package scenarios

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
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
	const lines, calm, stormy = vector.Lines - 1, vector.Lines, vector.Lines + 1
	var funds, variances, weights [vector.Lines + 4]float64
	for i := range variances {
		variances[i] = typicalVariance
	}
	variances[calm], variances[stormy] = typicalVariance*0.6, typicalVariance*1.5
	for k := range r.steps {
		step := &r.steps[k]
		cutoff, leastRisky := target.Cutoff(k)
		if step.LeastRisky = float32(leastRisky); cutoff <= 0 {
			continue
		}
		width := cutoff * (1 - 1e-6) / lines
		for i := range vector.Lines {
			funds[i] = width * max(float64(i), 1e-6)
		}
		funds[calm], funds[stormy] = funds[lines-1], funds[lines-1]
		target.Weights(strategy.State{Period: k, Fund: funds[:], Variance: variances[:]}, weights[:])
		// The weight is nearly proportional to the precision, and the offset makes it right at two more variances.
		offset := 0.0
		if slope := (weights[calm] - weights[stormy]) / (1/variances[calm] - 1/variances[stormy]); slope > 0 {
			offset = min(max(weights[lines-1]/slope-1/typicalVariance, -0.5/typicalVariance), 10/typicalVariance)
		}
		step.LinesPerUnit, step.Offset = float32(1/width), float32(offset)
		for i := range lines {
			left, right := weights[i]*funds[i], weights[i+1]*funds[i+1]
			slope, scale := (right-left)/width, 1/(1/typicalVariance+offset)
			step.Bases[i], step.Slopes[i] = float32((left-slope*funds[i])*scale), float32(slope*scale)
		}
	}
}
