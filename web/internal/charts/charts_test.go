package charts

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestGapsAndFormulaLikeNamesInAChartAndItsCSV(t *testing.T) {
	chart := Lines{
		X:      Axis{Label: "Date", Unit: Date},
		Y:      Axis{Label: "Weight", Unit: Percent},
		Series: []Series{{Name: "=1+1", X: Dates("2020-01-31", "2020-02-29"), Y: []float64{-0.25, math.NaN()}}},
	}.Chart()
	spec, err := json.Marshal(chart.Spec)
	if err != nil || !strings.Contains(string(spec), "[[1580428800000,-0.25],[1582934400000,null]]") {
		t.Errorf("the chart is %s, %v", spec, err)
	}
	var csv strings.Builder
	const want = "\uFEFFDate,'=1+1: Weight (decimal)\n2020-01-31,-0.25\n2020-02-29,\n"
	if err := WriteCSV(&csv, chart.Records()); err != nil || csv.String() != want {
		t.Errorf("the CSV is %q, %v", csv.String(), err)
	}
}
