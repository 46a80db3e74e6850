package markets

import (
	"cmp"
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// HasParameters says whether any parameter was given.
func HasParameters(e study.Equity) bool { return cmp.Or(e.Mu, e.Omega, e.Alpha, e.Gamma, e.Beta) != 0 }

// CheckEquity covers the fields that need no data.
func CheckEquity(e study.Equity) error {
	err := invalid.First(
		invalid.OneOf("model", e.Model, "constant", "garch", "gjr", "egarch", historyModel),
		invalid.OneOf("shocks", cmp.Or(e.Shocks, "normal"), "normal", "t"),
		invalid.Optional(e.ExpectedReturn, func(rate float64) error { return invalid.YearlyRate("expected_return", rate) }),
		invalid.Optional(e.BlockYears, func(years float64) error { return invalid.Positive("block_years", years, limits.MaxYears) }),
		invalid.Optional(e.Variance, func(variance float64) error { return invalid.Positive("variance", variance, 100) }),
	)
	switch {
	case err != nil:
		return err
	case e.Fit != nil && HasParameters(e):
		return invalid.Conflict("fit",
			"cannot be given together with mu, omega, alpha, gamma or beta; to set the mean, use expected_return")
	case e.Model == historyModel && e.Fit == nil:
		return invalid.Missing("fit", `is missing; model "history" resamples a series, such as {"dataset": "us-stocks"}`)
	case e.Model == historyModel && e.Shocks == "t":
		return invalid.Conflict("shocks", `does not apply to model "history", whose shocks are those of the series`)
	case e.Model != historyModel && e.BlockYears != nil:
		return invalid.Conflict("block_years", `applies only to model "history"`)
	case e.Nu != 0 && e.Shocks != "t":
		return invalid.Conflict("nu", `applies only when shocks is "t"`)
	case e.Shocks == "t" && e.Nu == 0 && HasParameters(e):
		return invalid.Missing("nu", "is missing; t shocks need their degrees of freedom, above 2")
	case e.Nu != 0 && !(e.Nu > 2 && e.Nu <= 1e6):
		return invalid.OutOfRange("nu", "%s is out of range; use degrees of freedom above 2 and up to 1000000", invalid.Number(e.Nu))
	}
	return nil
}

// checkParameters refuses parameters that do not make a stationary model of a plausible market.
func checkParameters(e study.Equity, m market.Model, perYear int) error {
	number := invalid.Number
	low, high := ledger.PerPeriod(-0.5, perYear), ledger.PerPeriod(1, perYear)
	switch {
	case !(m.Mu >= low && m.Mu <= high):
		return invalid.Field("mu", "%s a period is outside -50%% to 100%% a year; use %.4f to %.4f", number(m.Mu), low, high)
	case !HasParameters(e):
		return invalid.Missing("omega", "is missing; give the model's parameters, or a series in fit")
	case m.Kind == market.Constant && cmp.Or(m.Alpha, m.Gamma, m.Beta) != 0:
		return invalid.Field("model", `"constant" has no alpha, gamma or beta; leave them out, or use "garch", "gjr" or "egarch"`)
	case m.Kind == market.GARCH && m.Gamma != 0:
		return invalid.Conflict("gamma", `%s does not apply to "garch"; leave it out, or use "gjr"`, number(m.Gamma))
	case m.Kind == market.EGARCH && !(math.Abs(m.Beta) < 1):
		return invalid.Field("beta", "%s lets the variance grow without limit; a stationary EGARCH has beta between -1 and 1",
			number(m.Beta))
	case m.Kind == market.EGARCH:
		return invalid.First(invalid.Range("alpha", m.Alpha, -3, 3), invalid.Range("gamma", m.Gamma, -3, 3), checkVolatility(m, perYear))
	case !(m.Omega > 0):
		return invalid.OutOfRange("omega", "%s is out of range; use a variance above 0", number(m.Omega))
	case !(m.Alpha >= 0):
		return invalid.Field("alpha", "%s could make the variance negative; use 0 or more", number(m.Alpha))
	case !(m.Beta >= 0):
		return invalid.Field("beta", "%s could make the variance negative; use 0 or more", number(m.Beta))
	case !(m.Alpha+m.Gamma >= 0):
		return invalid.Field("gamma", "%s could make the variance negative; use at least minus alpha, %s",
			number(m.Gamma), number(-m.Alpha))
	case m.Kind == market.GARCH && m.Persistence() >= 1:
		return invalid.Field("beta", "the model is not stationary: alpha + beta = %s + %s = %s; use a sum below 1",
			number(m.Alpha), number(m.Beta), number(m.Persistence()))
	case m.Persistence() >= 1:
		return invalid.Field("beta", "the model is not stationary: alpha + gamma/2 + beta = %s + %s + %s = %s; use a sum below 1",
			number(m.Alpha), number(m.Gamma/2), number(m.Beta), number(m.Persistence()))
	}
	return checkVolatility(m, perYear)
}

func checkVolatility(m market.Model, perYear int) error {
	volatility := math.Sqrt(m.LongRun() * float64(perYear))
	if volatility >= 1e-10 && volatility <= limits.MaxYearlyVolatility {
		return nil
	}
	size := fmt.Sprintf("of %.3g%% a year", 100*volatility)
	if !(volatility < 1e6) {
		size = "too large to compute"
	}
	return invalid.Field("omega",
		"%s gives a long-run volatility %s; use parameters for one period, as decimals, that give above 0 and up to %d%%",
		invalid.Number(m.Omega), size, 100*limits.MaxYearlyVolatility)
}
