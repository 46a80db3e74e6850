package goal

import (
	"math"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

const (
	// screenErrors is how many standard errors a rough figure may be from the one that all the search's paths would give.
	screenErrors = 3.5
	// percentileDeviation is the relative standard error of a candidate's 5th percentile against the benchmark's, times the
	// square root of the number of paths.
	percentileDeviation = 0.6
)

// screen takes the outcomes of the first paths: the candidates', then the benchmark's. It marks those that could still affect the
// choice, which are the ends of each stretch between two candidates that may be allowed, and may come near both the best chance
// and an even one.
func screen(rough []simulate.Outcome, paths int, secured bool, worthwhile []bool) {
	spread := screenErrors * math.Sqrt(1/float64(paths)-1.0/searchPaths)
	chanceError := func(chance float64) float64 { return spread * math.Sqrt(chance*(1-chance)) }
	benchmark := &rough[candidates]
	benchmarkPercentile, bestChance := benchmark.Final().Quantile(0.05), 0.0
	var mayBeAllowed, isAllowed [candidates]bool
	for i := range candidates {
		percentile := rough[i].Final().Quantile(0.05)
		mayBeAllowed[i] = percentile >= benchmarkPercentile*(1-spread*percentileDeviation)
		if isAllowed[i] = percentile > benchmarkPercentile*(1+spread*percentileDeviation); isAllowed[i] {
			bestChance = max(bestChance, rough[i].GoalChance.Value)
		}
	}
	clear(worthwhile[:candidates+1])
	if secured && isAllowed[0] && rough[0].GoalChance.Value == 1 {
		return // No larger target can be better by chanceTolerance.
	}
	leastChance := max(bestChance-chanceTolerance, minChance)
	leastChance -= chanceError(leastChance)
	// In an economy the benchmark is chosen if it has the better chance.
	worthwhile[candidates] = benchmark.GoalChance.Value >= leastChance
	for i := 1; i < candidates; i++ {
		if (mayBeAllowed[i-1] || mayBeAllowed[i]) && max(rough[i-1].GoalChance.Value, rough[i].GoalChance.Value) >= leastChance {
			worthwhile[i-1], worthwhile[i] = true, true
			worthwhile[candidates] = worthwhile[candidates] || !isAllowed[i-1] || !isAllowed[i]
		}
	}
}
