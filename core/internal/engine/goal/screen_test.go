package goal

import (
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/engine/simulate"
)

func TestScreenKeepsOnlyWhatCouldAffectTheChoice(t *testing.T) {
	rising, certain := []float64{0.3, 0.5, 0.7, 0.8, 0.88, 0.89, 0.89, 0.6}, slices.Repeat([]float64{1}, 8)
	allAllowed := []float64{13, 13, 13, 13, 13, 13, 13, 10}
	for name, c := range map[string]struct {
		chances, fifthPercentiles []float64
		secured                   bool
		want                      string
	}{
		"the top of the curve":       {chances: rising, fifthPercentiles: allAllowed, want: "---xxxx-"},
		"a limit near the benchmark": {chances: rising, fifthPercentiles: []float64{13, 13, 12, 10, 8, 7, 6, 10}, want: "-xxxx--x"},
		"nothing allowed":            {chances: rising, fifthPercentiles: []float64{8, 8, 8, 8, 8, 8, 8, 10}, want: "-------x"},
		"hopeless":                   {chances: slices.Repeat([]float64{0.2}, 8), fifthPercentiles: allAllowed, want: "--------"},
		"secured":                    {chances: certain, fifthPercentiles: allAllowed, secured: true, want: "--------"},
		"secured, but a tie": {
			chances: certain, fifthPercentiles: slices.Repeat([]float64{10}, 8), secured: true, want: "xxxxxxxx",
		},
	} {
		rough, worthwhile := make([]simulate.Outcome, candidates+1), slices.Repeat([]bool{true}, candidates+1)
		for i := range rough {
			rough[i].GoalChance.Value, rough[i].Funds = c.chances[i], []simulate.Distribution{simulate.NewAmounts(10, simulate.FinalDetail)}
			rough[i].Final().Add(c.fifthPercentiles[i : i+1])
		}
		screen(rough, 1024, c.secured, worthwhile)
		got := ""
		for _, kept := range worthwhile {
			got += map[bool]string{true: "x", false: "-"}[kept]
		}
		if got != c.want {
			t.Errorf("%s: kept %s, want %s", name, got, c.want)
		}
	}
}
