package markets

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// ApplyStress changes the simulated market for a plan of the given length. The fields of its refusals are relative to the
// stress, which may be nil.
func (m *Market) ApplyStress(ctx context.Context, stress *study.Stress, periods int) error {
	if stress == nil {
		return nil
	}
	if err := invalid.First(m.stressEquity(ctx, stress), m.addJumps(stress, periods)); err != nil {
		return err
	}
	return invalid.Optional(stress.Crash, func(crash study.Crash) error {
		m.crash = &market.Crash{Period: crash.Period, Return: -crash.Fall}
		return invalid.First(invalid.Range("crash.period", crash.Period, 0, periods-1), invalid.Share("crash.fall", crash.Fall, 0, 1))
	})
}

func (m *Market) stressEquity(ctx context.Context, stress *study.Stress) (err error) {
	if stress.Equity != nil {
		if m.History != nil {
			return invalid.Conflict("equity", "cannot be used with market.history, which supplies equity's returns")
		}
		if m.Simulated, err = m.OtherEquity(ctx, *stress.Equity); err != nil {
			return invalid.Under("equity", err)
		}
	}
	if stress.ReturnShift == 0 {
		return nil
	}
	before := m.Simulated.Model.Mu
	yearly := YearlyRate(before, m.Equity.PerYear)
	if err := invalid.Share("return_shift", stress.ReturnShift, -0.5-yearly, 1-yearly); err != nil {
		return err
	}
	m.Simulated = m.Simulated.WithYearlyReturn(yearly + stress.ReturnShift)
	if m.History != nil {
		scaleGrowth(m.History.Equity, (1+m.Simulated.Model.Mu)/(1+before))
	}
	return nil
}

func (m *Market) addJumps(stress *study.Stress, periods int) error {
	newJump := func(field string, request *study.Jump) (*market.Jump, error) {
		if request != nil && (m.Economy == nil || m.History != nil) {
			return nil, invalid.Conflict(field, "needs market.economy, and cannot be used with market.history")
		}
		jump, err := NewJump(request, periods)
		return jump, invalid.Under(field, err)
	}
	var rateErr, inflationErr error
	m.rateJump, rateErr = newJump("real_rate", stress.RealRate)
	m.inflationJump, inflationErr = newJump("inflation", stress.Inflation)
	return invalid.First(rateErr, inflationErr)
}

// LastStressedPeriod is the latest period that a stress names, or -1. A plan must be long enough to include it.
func LastStressedPeriod(stress *study.Stress) int {
	last := -1
	if stress == nil {
		return last
	}
	if stress.Crash != nil {
		last = stress.Crash.Period
	}
	for _, jump := range []*study.Jump{stress.RealRate, stress.Inflation} {
		if jump != nil {
			last = max(last, jump.Period)
		}
	}
	return last
}
