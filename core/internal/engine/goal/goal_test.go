package goal

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
	"github.com/glidepath-dc/glidepath/core/internal/engine/strategy"
)

// linearResults has chances and 5th percentiles that are straight lines in the log margin x, from x = −4 to 0.
func linearResults(chanceAt, fifthPercentileAt func(x float64) float64, benchmark float64) candidateResults {
	results := candidateResults{logMargins: []float64{-4, -3, -2, -1, 0}, benchmarkFifthPercentile: benchmark}
	for _, x := range results.logMargins {
		results.chances = append(results.chances, chanceAt(x))
		results.fifthPercentiles = append(results.fifthPercentiles, fifthPercentileAt(x))
	}
	return results
}

func TestTheSmallestTargetWithinOnePointOfTheBestAllowedIsChosen(t *testing.T) {
	chanceAt := func(x float64) float64 { return 0.9 + 0.05*x }
	fifthPercentileAt := func(x float64) float64 { return 100 - 10*x }
	// A benchmark of 110 allows x up to −1, where the chance is 85%. The chance is 84% at x = −1.2.
	margin, chance, allowed := linearResults(chanceAt, fifthPercentileAt, 110).best()
	if !allowed || math.Abs(chance-0.85) > 0.001 || math.Abs(math.Log(margin)+1.2) > 0.01 {
		t.Errorf("log margin %g, chance %g, allowed %t", math.Log(margin), chance, allowed)
	}
	if _, _, allowed := linearResults(chanceAt, fifthPercentileAt, 141).best(); allowed {
		t.Error("a target is allowed although each has a worse 5th percentile than the benchmark")
	}
}

func tenYearSetting() strategy.Setting {
	return strategy.Setting{
		Ledger: &ledger.Ledger{
			PerYear: 2, Balance: 100, AfterFee: 1, MaxWeight: 1,
			Contributions: make([]float64, 20), LumpSums: make([]float64, 20), Deaths: make([]float64, 20),
		},
		Model: market.Model{Kind: market.Constant, Mu: 0.03, Omega: 0.0128, Start: 0.0128},
	}
}

func TestStatusFollowsTheChance(t *testing.T) {
	in := tenYearSetting()
	var statuses []Status
	lowestChance := 1.0
	for goal := 100.0; goal < 200; goal += 2 {
		choice, err := Choose(t.Context(), in, nil, goal)
		if err != nil {
			t.Fatal(err)
		}
		statuses = append(statuses, choice.Status)
		if choice.Status == OutOfReach {
			if !reflect.DeepEqual(choice.Strategy, strategy.TargetDate(in.Ledger)) {
				t.Errorf("a goal of %g is out of reach, but its strategy is not the target-date path", goal)
			}
			continue
		}
		result, err := simulate.Simulate(t.Context(), simulate.Run{
			Ledger: in.Ledger, Market: &market.Market{PerYear: 2, Equity: market.NewModelled(in.Model)}, Paths: 20_000, Goal: goal,
			Strategies: []simulate.Entry{{Strategy: choice.Strategy, Model: &in.Model}, {Strategy: strategy.TargetDate(in.Ledger)}},
		})
		if err != nil {
			t.Fatal(err)
		}
		steered, benchmark := &result.Outcomes[0], &result.Outcomes[1]
		lowestChance = min(lowestChance, steered.GoalChance.Value)
		if got, least := steered.Final().Quantile(0.05), benchmark.Final().Quantile(0.05); got < 0.97*least {
			t.Errorf("for a goal of %g the 5th percentile is %g, against the target-date path's %g", goal, got, least)
		}
		if choice.Status == Secured && steered.GoalChance.Value < 1 {
			t.Errorf("a secured goal of %g has a chance of %g", goal, steered.GoalChance.Value)
		}
	}
	if statuses[1] != Reachable || !slices.Equal(slices.Compact(statuses), []Status{Secured, Reachable, OutOfReach}) {
		t.Errorf("as the goal rises, the statuses are %v", statuses)
	}
	if lowestChance < 0.46 || lowestChance > 0.54 {
		t.Errorf("the last reachable goal has a chance of %g, want about a half", lowestChance)
	}
}

func TestAnEvenChanceIsTheLeastThatIsReachable(t *testing.T) {
	got := []Status{statusOf(false, 0.499), statusOf(false, 0.5), statusOf(true, 0)}
	if !slices.Equal(got, []Status{OutOfReach, Reachable, Secured}) {
		t.Errorf("got %v", got)
	}
}
