// Package limits holds the bounds and defaults that several studies share, and the checks that apply them.
package limits

import (
	"cmp"
	"errors"

	"github.com/glidepath-dc/glidepath/core/internal/engine/bellman"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	// MaxYears is the longest plan.
	MaxYears = 80
	// MaxAge is the oldest that anyone may be today.
	MaxAge = 130
	// LatestRetirement is the oldest retirement age that is suggested, unless the plan's own is later.
	LatestRetirement = 80
	// MaxLeverage bounds a weight. It is wide enough to leave any closed form unclipped in practice.
	MaxLeverage = 1000
	// MinMoney is the smallest amount that counts as more than nothing. Below it, squared amounts lose their digits.
	MinMoney = 1e-12
	// MaxRiskAversion keeps a power of the fund inside a float64.
	MaxRiskAversion = 50
	// MaxVarianceAversion bounds a risk aversion that is per unit of money.
	MaxVarianceAversion = 1e6
	// MaxYearlyVolatility is far beyond any market, so a higher one is probably a percentage typed as a decimal.
	MaxYearlyVolatility = 3
)

const (
	defaultPaths = 20_000
	// minPaths is two antithetic pairs, the fewest that have a standard error.
	minPaths        = 4
	maxPaths        = 2_000_000
	maxSteps        = 2e9
	minRiskAversion = 1e-18
)

// Paths is a request's number of paths, or the default.
func Paths(paths *int) int { return *cmp.Or(paths, new(defaultPaths)) }

// Seed is a request's seed, or the default.
func Seed(seed *int64) int64 { return *cmp.Or(seed, new(int64(1))) }

// CheckPaths refuses too few or too many paths.
func CheckPaths(paths int) error { return invalid.Range("paths", paths, minPaths, maxPaths) }

// CheckSteps refuses a simulation of too many steps. The message quotes howCounted.
func CheckSteps(paths, stepsPerPath int, howCounted string) error {
	if steps := float64(paths) * float64(stepsPerPath); steps > maxSteps {
		return invalid.OutOfRange("paths", "%d makes %.3g simulated steps (%s), above the limit of 2 × 10^9; use at most %d paths",
			paths, steps, howCounted, int(maxSteps)/stepsPerPath)
	}
	return nil
}

// CheckWeightLimits checks min_weight and max_weight.
func CheckWeightLimits(low, high float64) error {
	if low > high {
		return invalid.Conflict("min_weight", "%s%% is above max_weight, %s%%; use no more than that",
			invalid.Number(100*low), invalid.Number(100*high))
	}
	return invalid.First(invalid.Share("min_weight", low, -MaxLeverage, MaxLeverage), invalid.Share("max_weight", high, 0, MaxLeverage))
}

// CheckRiskAversion checks risk_aversion.
func CheckRiskAversion(riskAversion, most float64) error {
	if riskAversion > 0 && riskAversion < minRiskAversion {
		return invalid.Range("risk_aversion", riskAversion, minRiskAversion, most)
	}
	return invalid.Positive("risk_aversion", riskAversion, most)
}

// CheckAssetVolatility checks a risky asset's yearly volatility.
func CheckAssetVolatility(volatility float64) error {
	return invalid.Share("volatility", volatility, 0.0001, MaxYearlyVolatility)
}

// CheckInvestor checks a view of equity and a risk aversion.
func CheckInvestor(investor study.Investor) error {
	return invalid.First(
		invalid.YearlyRate("expected_return", investor.ExpectedReturn),
		CheckAssetVolatility(investor.Volatility),
		CheckRiskAversion(investor.RiskAversion, MaxRiskAversion),
	)
}

// RefuseOverflow turns a solver's or a simulation's overflow into a refusal of the leverage that caused it.
func RefuseOverflow(err error) error {
	if errors.Is(err, simulate.ErrRunaway) || errors.Is(err, bellman.ErrOverflow) {
		return invalid.Field("plan.max_weight", "%v; lower the weight limits or the expected return", err)
	}
	return err
}
