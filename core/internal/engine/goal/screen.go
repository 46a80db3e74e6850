package goal

import "github.com/glidepath-dc/glidepath/core/internal/engine/simulate"

// These allow for the error of simulate.ScreenPaths paths, by about four standard errors.
const (
	roughChanceError     = 0.06
	roughPercentileError = 0.08
)

// screen takes rough outcomes of the candidates and then the benchmark, and says which could affect the choice. Those are the ends
// of each stretch between two candidates that may be allowed, and may come near both the best chance and an even one.
func screen(rough []simulate.Outcome) []bool {
	benchmark := &rough[candidates]
	benchmarkPercentile, leastChance := benchmark.Final().Quantile(0.05), minChance
	var percentiles [candidates]float64
	for i := range percentiles {
		if percentiles[i] = rough[i].Final().Quantile(0.05); percentiles[i] > benchmarkPercentile*(1+roughPercentileError) {
			leastChance = max(leastChance, rough[i].GoalChance.Value-chanceTolerance)
		}
	}
	worthwhile := make([]bool, len(rough))
	worthwhile[candidates] = benchmark.GoalChance.Value >= minChance-roughChanceError
	for i := 1; i < candidates; i++ {
		mayBeAllowed := max(percentiles[i-1], percentiles[i]) >= benchmarkPercentile*(1-roughPercentileError)
		if mayBeAllowed && max(rough[i-1].GoalChance.Value, rough[i].GoalChance.Value) >= leastChance-roughChanceError {
			worthwhile[i-1], worthwhile[i], worthwhile[candidates] = true, true, true
		}
	}
	return worthwhile
}
