package household

import "math"

// Preferences say how a life is scored. With γ the risk aversion, f(x) = (x^(1−γ) − 1) / (1 − γ), x the year's spending over
// its goal G, and L ten years of the household's spending goal, a life scores
//
//	Σ G·u(x) + LegacyValue·L·f(1 + estate/L)      u(x) = f(x) up to 1, and SurplusValue·f(x) above
type Preferences struct{ RiskAversion, SurplusValue, LegacyValue float64 }

// LegacyYears is L, in years of spending.
const LegacyYears = 10

// power is f.
func (p Preferences) power(x float64) float64 {
	if p.RiskAversion == 1 {
		return math.Log(x)
	}
	// Whole risk aversions are usual, and multiplying is much faster than a power.
	if whole := int(p.RiskAversion); float64(whole) == p.RiskAversion && x < 1e9 {
		power := x
		for range whole - 2 {
			power *= x
		}
		return (power - 1) / (power * (p.RiskAversion - 1))
	}
	return math.Expm1((1-p.RiskAversion)*math.Log(x)) / (1 - p.RiskAversion)
}

// Utility is u.
func (p Preferences) Utility(shareOfGoal float64) float64 {
	switch {
	case math.Abs(shareOfGoal-1) < 1e-12: // most years meet the goal exactly, and need no logarithm
		return 0
	case shareOfGoal > 1:
		return p.SurplusValue * p.power(shareOfGoal)
	}
	return p.power(shareOfGoal)
}

// Legacy is the score of an estate, given the yearly spending goal.
func (p Preferences) Legacy(estate, spending float64) float64 {
	if p.LegacyValue == 0 {
		return 0
	}
	return p.LegacyValue * LegacyYears * spending * p.power(1+estate/(LegacyYears*spending))
}

// SteadyShare is the inverse of Utility: the constant share of the goal that scores a given mean utility. It also gives its
// derivative. There is none if no share scores as much.
func (p Preferences) SteadyShare(utility float64) (share, slope float64, ok bool) {
	weight := 1.0
	if utility > 1e-12 {
		weight = p.SurplusValue
	}
	logShare := utility / weight
	if exponent := 1 - p.RiskAversion; exponent != 0 {
		logShare = math.Log1p(exponent*logShare) / exponent
	}
	share = math.Exp(logShare)
	slope = math.Pow(share, p.RiskAversion) / weight
	return share, slope, share > 0 && slope < math.MaxFloat64
}
