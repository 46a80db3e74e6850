package tearsheet

import (
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func TestGrowthIsLogarithmicOnlyIfItIsWideAndStaysAboveZero(t *testing.T) {
	for _, c := range []struct {
		returns []float64
		want    bool
	}{
		{returns: slices.Repeat([]float64{0.1}, 20), want: false},
		{returns: slices.Repeat([]float64{0.1}, 80), want: true},
		{returns: append(slices.Repeat([]float64{0.1}, 80), -1), want: false},
	} {
		funds := []Fund{{TrackRecord: core.TrackRecord{RecordDetail: core.RecordDetail{Returns: c.returns}}}}
		chart := Comparison{Funds: funds, Dates: make([]string, len(c.returns)+1), PerYear: 1}.Growth()
		if chart.Y.Logarithmic != c.want {
			t.Errorf("over %d years, logarithmic is %v", len(c.returns), chart.Y.Logarithmic)
		}
	}
}

func TestASharpeIntervalShowsWhichSideOfZeroItEnds(t *testing.T) {
	for low, want := range map[float64]string{0.003: "0.003 to 0.040", -0.0004: "−0.0004 to 0.0400", -0.11: "−0.11 to 0.04"} {
		fund := Fund{TrackRecord: core.TrackRecord{SharpeDifference: &core.Interval{Estimate: 0.02, Low: low, High: 0.04}}}
		table := Comparison{Funds: []Fund{fund, {}}, Format: format.New("", "")}.SharpeTables()[0].(view.Table)
		if got := table.Rows[0].Cells[1].Text; got != want {
			t.Errorf("the interval is %q, want %q", got, want)
		}
	}
}
