package performance

import "math"

// Kupiec is Kupiec's (1995) likelihood-ratio statistic for the hypothesis that breaches occur at the given rate. If
// they do, it is chi-squared with one degree of freedom.
func Kupiec(breaches []bool, rate float64) float64 {
	var all breachCounts
	for _, breach := range breaches {
		all.add(breach)
	}
	return max(2*(all.maxLogLikelihood()-all.logLikelihood(rate)), 0)
}

// Independence is Christoffersen's (1998) likelihood-ratio statistic for the hypothesis that a breach does not change
// the chance of one in the next period. If so, it is chi-squared with one degree of freedom.
func Independence(breaches []bool) float64 {
	var all, afterNonBreach, afterBreach breachCounts
	for k := 1; k < len(breaches); k++ {
		all.add(breaches[k])
		if breaches[k-1] {
			afterBreach.add(breaches[k])
		} else {
			afterNonBreach.add(breaches[k])
		}
	}
	return max(2*(afterNonBreach.maxLogLikelihood()+afterBreach.maxLogLikelihood()-all.maxLogLikelihood()), 0)
}

type breachCounts struct{ nonBreaches, breaches float64 }

func (t *breachCounts) add(breach bool) {
	if breach {
		t.breaches++
	} else {
		t.nonBreaches++
	}
}

func (t breachCounts) maxLogLikelihood() float64 {
	return t.logLikelihood(t.breaches / (t.breaches + t.nonBreaches))
}

func (t breachCounts) logLikelihood(rate float64) (log float64) {
	if t.breaches > 0 {
		log += t.breaches * math.Log(rate)
	}
	if t.nonBreaches > 0 {
		log += t.nonBreaches * math.Log1p(-rate)
	}
	return log
}
