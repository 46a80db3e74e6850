// Package shortrate gives the best equity weight when the interest rate moves, and the fund that results (Goral and
// Talawar 2025).
//
// The fund F holds a share u in equity, which has expected return α and volatility σ. The rest earns the short rate r.
// For risk aversion γ:
//
//	dF = F[r + u(α − r)]dt + Fuσ dW, with the best weight u = (α − r) / (γσ²)
//
// That weight is exact when the rate's shocks are independent of equity's. Given a path of the rate, the final fund is
// lognormal, so only the rate has to be simulated to find the expected fund and its certainty equivalent (the certain
// amount with the same utility).
package shortrate

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Investor holds assumptions about equity, a risk aversion, and limits on the weight, which may be infinite.
type Investor struct {
	ExpectedReturn, Volatility, RiskAversion float64
	MinWeight, MaxWeight                     float64
}

// Weight is the best weight at a rate.
func (v Investor) Weight(rate float64) float64 {
	return ledger.Clip((v.ExpectedReturn-rate)/(v.RiskAversion*v.Volatility*v.Volatility), v.MinWeight, v.MaxWeight)
}

// Frozen returns an investor who picks the best weight for this rate and never changes it.
func (v Investor) Frozen(rate float64) Investor {
	v.MinWeight = v.Weight(rate)
	v.MaxWeight = v.MinWeight
	return v
}

// Exact returns the expected final value of a fund of 1, and its certainty equivalent, when the rate follows Vasicek's
// model. Either may be +Inf. It reports false for a fitted rate model, and unless the weight is either unlimited or
// fixed.
func (v Investor) Exact(rate market.Rate, years float64) (expected, certaintyEquivalent float64, ok bool) {
	if rate.Changes != nil {
		return 0, 0, false
	}
	alpha, variance := v.ExpectedReturn, v.Volatility*v.Volatility
	// growth is the fund's expected growth rate, minus riskPenalty times half its variance, as a polynomial in r.
	growth := func(riskPenalty float64) quadratic {
		u := v.MinWeight
		return quadratic{u*alpha - riskPenalty*u*u*variance/2, 1 - u, 0}
	}
	switch {
	case math.IsInf(v.MinWeight, -1) && math.IsInf(v.MaxWeight, 1):
		growth = func(riskPenalty float64) quadratic {
			k := (1 - riskPenalty/(2*v.RiskAversion)) / (v.RiskAversion * variance)
			return quadratic{k * alpha * alpha, 1 - 2*k*alpha, k}
		}
	case v.MinWeight != v.MaxWeight:
		return 0, 0, false
	}
	expected = math.Exp(exponentialMean(rate, growth(0), 1, years))
	return expected, math.Exp(exponentialMean(rate, growth(v.RiskAversion), 1-v.RiskAversion, years)), true
}

// quadratic holds the coefficients of 1, r and r².
type quadratic [3]float64

func (q quadratic) plus(step float64, other quadratic) quadratic {
	return quadratic{q[0] + step*other[0], q[1] + step*other[1], q[2] + step*other[2]}
}

// exponentialMean returns ln E[exp(p∫f(r)dt)] / p for the power p, which is E[∫f(r)dt] at p = 0. By the Feynman–Kac
// formula it is quadratic in the starting rate, with coefficients that solve Riccati equations.
func exponentialMean(rate market.Rate, f quadratic, power, years float64) float64 {
	kappa, driftAtZero, variance := rate.Reversion, rate.Reversion*rate.LongRun, rate.Volatility*rate.Volatility
	slope := func(q quadratic) quadratic {
		return quadratic{
			f[0] + driftAtZero*q[1] + variance*(q[2]+power*q[1]*q[1]/2),
			f[1] + 2*driftAtZero*q[2] - kappa*q[1] + 2*variance*power*q[1]*q[2],
			f[2] - 2*kappa*q[2] + 2*variance*power*q[2]*q[2],
		}
	}
	stiffness := 1 + kappa + math.Sqrt(variance*math.Abs(power*f[2]))
	steps := int(min(40*years*stiffness, 4e6))
	var q quadratic
	h := years / float64(steps)
	for range steps { // This is the fourth-order Runge–Kutta method.
		k1 := slope(q)
		k2 := slope(q.plus(h/2, k1))
		k3 := slope(q.plus(h/2, k2))
		q = q.plus(h/6, k1.plus(2, k2).plus(2, k3).plus(1, slope(q.plus(h, k3))))
		if !(math.Abs(q[2]) < 1e100) {
			return math.Inf(1)
		}
	}
	return q[0] + rate.Start*(q[1]+rate.Start*q[2])
}
