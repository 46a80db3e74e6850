package simulate

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// onePeriodRun holds 100 in equity for a year, so the final fund is normal with mean 105 and deviation 10.
func onePeriodRun() Run {
	plan := &ledger.Ledger{
		PerYear: 1, Balance: 100, AfterFee: 1, MaxWeight: 1, Contributions: []float64{0}, LumpSums: []float64{0}, Deaths: []float64{0},
	}
	equity := market.NewModelled(market.Model{Kind: market.Constant, Mu: 0.05, Omega: 0.01, Start: 0.01})
	return Run{
		Ledger: plan, Market: &market.Market{PerYear: 1, Equity: equity}, Paths: 200_001, Yearly: true, Goal: 95, Edges: []float64{105},
		Strategies: []Entry{{Strategy: strategy.Mix(plan, 1.5), Target: 105, RiskAversion: 3}},
	}
}

func TestMeasuresOfANormalFund(t *testing.T) {
	result, err := Simulate(t.Context(), onePeriodRun())
	if err != nil {
		t.Fatal(err)
	}
	outcome, normal := result.Outcomes[0], distuv.UnitNormal
	for _, c := range []struct {
		what              string
		got, want, within float64
	}{
		{"mean", outcome.Mean.Value, 105, 0.001},
		{"deviation", outcome.Deviation, 10, 0.08},
		{"clipped weight", outcome.Weights[0].Mean, 1, 0},
		{"5th percentile", outcome.Final().Quantile(0.05), 105 + 10*normal.Quantile(0.05), 0.15},
		{"goal chance", outcome.GoalChance.Value, normal.CDF(1), 0.003},
		{"mean miss", outcome.MeanMiss, 10 * (normal.Prob(1)/normal.CDF(-1) - 1), 0.08},
		{"RMS shortfall", outcome.RMSShortfall.Value, 10 / math.Sqrt2, 0.06},
		{"certainty equivalent", outcome.CertaintyEquivalent.Value, 105 - 3*100/(2*105.0), 0.06},
		{"share below the edge", outcome.Bands[0], 0.5, 0.001},
		// The pairs' means are 1 with chance p and otherwise a half.
		{"chance's standard error", outcome.GoalChance.Error, 0.5 * math.Sqrt(0.6827*0.3173/100_000), 2e-5},
	} {
		if !(math.Abs(c.got-c.want) <= c.within) {
			t.Errorf("the %s is %g, want %g", c.what, c.got, c.want)
		}
	}
}

func TestAFundTooLargeToCountIsAnError(t *testing.T) {
	run := onePeriodRun()
	run.Market.Crash = &market.Crash{Return: 1e20}
	if _, err := Simulate(t.Context(), run); !errors.Is(err, ErrRunaway) {
		t.Errorf("got %v", err)
	}
}

func TestChunksCoverEveryPathOnce(t *testing.T) {
	for _, paths := range []int{1, BlockSize, BlockSize + 1, 100_003} {
		chunks, next, total := Chunks{Paths: paths}, 0, 0
		for chunk := range chunks.Count() {
			err := chunks.EachBlock(t.Context(), chunk, func(block, size int) {
				if block != next {
					t.Errorf("block %d came in place of %d", block, next)
				}
				next, total = next+1, total+size
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		if total != paths {
			t.Errorf("%d paths were run, want %d", total, paths)
		}
	}
}
