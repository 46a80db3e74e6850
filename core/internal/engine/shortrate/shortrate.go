// Package shortrate invests a fund while the interest rate moves (Goral and Talawar 2025):
//
//	dF = F[r + u(α − r)]dt + Fuσ dW, with the best weight u = (α − r) / (γσ²)
//
// That weight is exact when the rate's shocks are independent of equity's. Given a path of the rate, the
// final fund is lognormal, so only the rate needs simulating for the expected fund and its utility.
package shortrate

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
)

// Investor is a view of equity, an appetite for risk, and limits on the weight, which may be infinite.
type Investor struct {
	ExpectedReturn, Volatility, RiskAversion float64
	MinWeight, MaxWeight                     float64
}

// Weight is the best weight at a rate.
func (v Investor) Weight(rate float64) float64 {
	return ledger.Clip((v.ExpectedReturn-rate)/(v.RiskAversion*v.Volatility*v.Volatility), v.MinWeight, v.MaxWeight)
}

// Frozen is the investor who picks the weight for today's rate and never changes it.
func (v Investor) Frozen(rate float64) Investor {
	v.MinWeight = v.Weight(rate)
	v.MaxWeight = v.MinWeight
	return v
}

// Exact gives the expected growth of the fund and its certainty equivalent under Vasicek's rate. It has no
// answer for a fitted rate, or for limits that bind only sometimes. A growth is +Inf where none is finite.
func (v Investor) Exact(rate market.Rate, years float64) (expected, certain float64, ok bool) {
	if rate.Changes != nil {
		return 0, 0, false
	}
	alpha, variance := v.ExpectedReturn, v.Volatility*v.Volatility
	// growth is the fund's expected rate of growth, less a share of its variance, as a polynomial in r.
	growth := func(penalty float64) quadratic {
		u := v.MinWeight
		return quadratic{u*alpha - penalty*u*u*variance/2, 1 - u, 0}
	}
	switch {
	case math.IsInf(v.MinWeight, -1) && math.IsInf(v.MaxWeight, 1):
		growth = func(penalty float64) quadratic {
			k := (1 - penalty/(2*v.RiskAversion)) / (v.RiskAversion * variance)
			return quadratic{k * alpha * alpha, 1 - 2*k*alpha, k}
		}
	case v.MinWeight != v.MaxWeight:
		return 0, 0, false
	}
	expected = math.Exp(tiltedMean(rate, growth(0), 1, years))
	return expected, math.Exp(tiltedMean(rate, growth(v.RiskAversion), 1-v.RiskAversion, years)), true
}

// quadratic holds the coefficients of 1, r and r².
type quadratic [3]float64

func (q quadratic) plus(step float64, other quadratic) quadratic {
	return quadratic{q[0] + step*other[0], q[1] + step*other[1], q[2] + step*other[2]}
}

// tiltedMean is ln E[exp(p∫f(r)dt)] / p, which is E[∫f(r)dt] at p = 0. By Feynman and Kac it is quadratic in
// the starting rate, with coefficients that solve Riccati equations.
func tiltedMean(rate market.Rate, f quadratic, power, years float64) float64 {
	kappa, pull, noise := rate.Reversion, rate.Reversion*rate.LongRun, rate.Volatility*rate.Volatility
	slope := func(q quadratic) quadratic {
		return quadratic{
			f[0] + pull*q[1] + noise*(q[2]+power*q[1]*q[1]/2),
			f[1] + 2*pull*q[2] - kappa*q[1] + 2*noise*power*q[1]*q[2],
			f[2] - 2*kappa*q[2] + 2*noise*power*q[2]*q[2],
		}
	}
	stiffness := 1 + kappa + math.Sqrt(noise*math.Abs(power*f[2]))
	steps := int(min(40*years*stiffness, 4e6))
	var q quadratic
	h := years / float64(steps)
	for range steps { // Runge and Kutta's fourth-order rule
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
