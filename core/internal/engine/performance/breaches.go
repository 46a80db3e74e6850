package performance

import "math"

// Kupiec is the likelihood-ratio statistic for breaches of a value at risk coming at the given rate.
// Like Independence, it is chi-squared with one degree of freedom if the model is right.
func Kupiec(breaches []bool, rate float64) float64 {
	var all tally
	for _, breach := range breaches {
		all.add(breach)
	}
	return max(2*(all.bestLikelihood()-all.likelihood(rate)), 0)
}

// Independence is Christoffersen's statistic for a breach being no likelier after another.
func Independence(breaches []bool) float64 {
	var all, afterCalm, afterBreach tally
	for k := 1; k < len(breaches); k++ {
		all.add(breaches[k])
		if breaches[k-1] {
			afterBreach.add(breaches[k])
		} else {
			afterCalm.add(breaches[k])
		}
	}
	return max(2*(afterCalm.bestLikelihood()+afterBreach.bestLikelihood()-all.bestLikelihood()), 0)
}

type tally struct{ calm, breaches float64 }

func (t *tally) add(breach bool) {
	if breach {
		t.breaches++
	} else {
		t.calm++
	}
}

func (t tally) bestLikelihood() float64 { return t.likelihood(t.breaches / (t.breaches + t.calm)) }

func (t tally) likelihood(rate float64) (log float64) {
	if t.breaches > 0 {
		log += t.breaches * math.Log(rate)
	}
	if t.calm > 0 {
		log += t.calm * math.Log1p(-rate)
	}
	return log
}
