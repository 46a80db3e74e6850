package backtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/parallel"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const maxCohorts = 500

// cohortStarts lists every possible start that is a whole number of years from the plan's own.
func (b *backtester) cohortStarts(own int) ([]int, error) {
	starts := slices.DeleteFunc(b.history.starts(b.window, b.periods), func(start int) bool { return (start-own)%b.history.PerYear != 0 })
	if len(starts) > maxCohorts {
		return nil, invalid.Field("cohorts", "would run the plan from %d start years; use a history that gives at most %d",
			len(starts), maxCohorts)
	}
	return starts, nil
}

func (b *backtester) addCohorts(ctx context.Context, result *study.BacktestResult, starts []int) error {
	outcomes, err := b.runCohorts(ctx, starts)
	if err != nil {
		return err
	}
	// A start is kept only if every strategy could run from it, so that all are judged on the same history.
	cohorts := make([][]study.Cohort, len(b.types))
	for _, outcome := range outcomes {
		if slices.Contains(outcome, nil) {
			continue
		}
		for i, cohort := range outcome {
			cohorts[i] = append(cohorts[i], *cohort)
		}
	}
	benchmark := cohorts[len(cohorts)-1]
	for i := range cohorts {
		result.Strategies[i].Cohorts = summariseCohorts(cohorts[i], benchmark)
	}
	result.Strategies[len(cohorts)-1].Cohorts.BeatsBenchmark = nil
	if left := len(starts) - len(benchmark); left > 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"%d of %d start years are left out, because a model could not be fitted on their first window.", left, len(starts)))
	}
	return nil
}

// runCohorts gives an outcome for each start and strategy, or nil where the first window has no model.
func (b *backtester) runCohorts(ctx context.Context, starts []int) ([][]*study.Cohort, error) {
	outcomes := make([][]*study.Cohort, len(starts))
	for c := range outcomes {
		outcomes[c] = make([]*study.Cohort, len(b.types))
	}
	// A task takes one strategy through the starts that share refit dates, so that each is solved once.
	// The phase of a start is its position in the cycle of refits.
	var phases []int
	for _, start := range starts {
		phases = append(phases, start%b.refitEvery)
	}
	slices.Sort(phases)
	phases = slices.Compact(phases)
	err := parallel.Each(ctx, len(b.types)*len(phases), nil, func(_, task int) error {
		i, phase := task/len(phases), phases[task%len(phases)]
		walker := b.newWalker(i)
		for c, start := range starts {
			if start%b.refitEvery != phase {
				continue
			}
			w, err := walker.walk(ctx, start)
			if _, refused := errors.AsType[*invalid.Error](err); refused {
				b.progress.add(b.periods - 1)
				continue
			}
			if err != nil {
				return err
			}
			outcome, err := b.outcome(start, w)
			if outcomes[c][i] = &outcome; err != nil {
				return err
			}
		}
		return nil
	})
	return outcomes, err
}

// summariseCohorts needs at least one cohort, which the plan's own start provides.
func summariseCohorts(cohorts, benchmark []study.Cohort) *study.CohortSummary {
	fund := func(c study.Cohort) float64 { return *cmp.Or(c.RealFinalFund, &c.FinalFund) }
	var funds []float64
	wins := 0.0
	for c, cohort := range cohorts {
		funds = append(funds, fund(cohort))
		if cohort.FinalFund > benchmark[c].FinalFund*(1+1e-12) {
			wins++
		}
	}
	return &study.CohortSummary{
		Real: cohorts[0].RealFinalFund != nil, Fund: *results.SampleSpread(funds),
		Worst:          slices.MinFunc(cohorts, func(a, b study.Cohort) int { return cmp.Compare(fund(a), fund(b)) }),
		BeatsBenchmark: new(wins / float64(len(cohorts))), Cohorts: cohorts,
	}
}
