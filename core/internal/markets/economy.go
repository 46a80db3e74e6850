package markets

import (
	"cmp"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	defaultHalfLife = 5.0
	defaultDuration = 8.0
)

// NewEconomy checks an economy for a plan of the given frequency. The fields of its refusals are relative to it.
func NewEconomy(e study.Economy, perYear int) (*economy.Model, error) {
	realRate, rateErr := newProcess(e.RealRate)
	inflation, inflationErr := newProcess(e.Inflation.EconomyRate)
	model := &economy.Model{
		RealRate: realRate, Inflation: inflation, Surprise: e.Inflation.Surprise, TermPremium: e.TermPremium,
		Duration: *cmp.Or(e.Duration, new(defaultDuration)),
	}
	return model, invalid.First(
		invalid.Under("real_rate", rateErr),
		invalid.Under("inflation", inflationErr),
		invalid.Share("inflation.surprise", model.Surprise, 0, 0.2),
		invalid.Share("term_premium", model.TermPremium, -0.05, 0.1),
		// The tolerance admits a month typed as 0.083333.
		invalid.Range("duration", model.Duration, math.Floor(1e6/float64(perYear))/1e6, 100),
	)
}

func newProcess(rate study.EconomyRate) (economy.Process, error) {
	if err := invalid.Required("long_run", rate.LongRun, "the yearly rate that it returns to", invalid.YearlyRate); err != nil {
		return economy.Process{}, err
	}
	start, halfLife := *cmp.Or(rate.Start, rate.LongRun), *cmp.Or(rate.HalfLife, new(defaultHalfLife))
	process := economy.Process{
		LongRun: math.Log1p(*rate.LongRun), Start: math.Log1p(start), Volatility: rate.Volatility,
		Reversion: math.Ln2 / max(halfLife, 1e-9),
	}
	err := invalid.First(
		invalid.YearlyRate("start", start),
		invalid.Positive("half_life", halfLife, 1000),
		invalid.Share("volatility", rate.Volatility, 0, 0.1),
	)
	if err == nil && process.Deviation(limits.MaxYears) > maxRateDeviation {
		err = invalid.OutOfRange("volatility", "%s%% with a half-life of %s years lets the rate wander by %.0f points; lower one of them",
			invalid.Number(100*rate.Volatility), invalid.Number(halfLife), 100*process.Deviation(limits.MaxYears))
	}
	return process, err
}

// maxRateDeviation bounds a rate's long-run standard deviation, so that the prices of long bonds stay within a float64.
const maxRateDeviation = 0.2

// Holding is the defensive holding that a strategy names.
func Holding(name string) economy.Holding { return cmp.Or(economy.Holding(name), economy.Cash) }

// CheckHolding checks a strategy's defensive field.
func CheckHolding(name string) error {
	return invalid.OptionalOneOf("defensive", name, "cash", "bonds", "linked", "matched")
}

// NewJump checks a jump for a plan of the given length. It is nil if none was asked for.
func NewJump(jump *study.Jump, periods int) (*market.Jump, error) {
	if jump == nil {
		return nil, nil
	}
	err := invalid.First(invalid.Range("period", jump.Period, 0, periods-1), invalid.Share("change", jump.Change, -0.2, 0.2))
	return &market.Jump{Period: jump.Period, Change: jump.Change}, err
}
