package scenarios

import (
	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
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
func rulesOf(run simulate.Run, tables *lineTables) (rules []rule, ok bool) {
	stepsOf := (*ledger.Ledger).Steps
	if economy := run.Market.Economy; economy != nil {
		stepsOf = economy.Steps
	}
	steps := stepsOf(run.Ledger)
	for _, entry := range run.Strategies {
		r := rule{steps: make([]vector.Rule, run.Ledger.Periods())}
		for k, step := range steps {
			r.steps[k] = vector.Rule{
				Carry: float32(step.Carry), Pay: float32(step.Pay),
				Low: float32(run.Ledger.MinWeight), High: float32(run.Ledger.MaxWeight), Lock: vector.Unlimited, Safe: vector.Unlimited,
			}
		}
		if !r.follow(entry.Strategy, run, entry, tables) {
			return nil, false
		}
		rules = append(rules, r)
	}
	return rules, true
}

func (r *rule) follow(s strategy.Strategy, run simulate.Run, entry simulate.Entry, tables *lineTables) (ok bool) {
	switch s := s.(type) {
	case strategy.Schedule:
		for k, weight := range s {
			r.steps[k].Low = float32(run.Ledger.Clip(weight))
			r.steps[k].High = r.steps[k].Low
		}
		return true
	case *strategy.Target:
		r.steer(s, tables, entry.Model.LongRun())
		return true
	case strategy.Guarded:
		for k := range r.steps {
			r.steps[k].Lock = float32(s.Safe[k])
		}
		return r.follow(s.Target, run, entry, tables)
	case strategy.InEconomy:
		r.funding = s.Funding
		for k := 0; s.Locks && k < len(r.steps); k++ {
			position := s.Funding.CentralPosition(k)
			r.steps[k].Lock, r.steps[k].Safe = float32(position.LockFund), float32(position.SafeFund)
		}
		return r.follow(s.Strategy, run, entry, tables)
	}
	return false
}

// steer rescales the lines of a target's policy to the plan's money.
func (r *rule) steer(target *strategy.Target, tables *lineTables, typicalVariance float64) {
	policy, scales := target.Policy()
	for k, lines := range tables.of(policy, len(r.steps), typicalVariance) {
		step := &r.steps[k]
		if step.LeastRisky = lines.LeastRisky; scales[k] == 0 {
			continue
		}
		scale := float32(scales[k])
		step.Slopes, step.Offset, step.LinesPerUnit = lines.Slopes, lines.Offset, lines.LinesPerUnit*scale
		for i, base := range lines.Bases {
			step.Bases[i] = base / scale
		}
	}
}
