package backtest

import (
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core/internal/strictjson"
	"github.com/glidepath-dc/glidepath/core/study"
	"github.com/glidepath-dc/glidepath/internal/testenv"
)

const buyAndHold = `"strategies": [{"type": "mix", "weight": 1}]`

// runOn runs a request whose data set "file" holds the given text.
func runOn(t *testing.T, file, text string) *study.BacktestResult {
	t.Helper()
	var request study.BacktestRequest
	if err := strictjson.Decode([]byte(text), &request); err != nil {
		t.Fatal(err)
	}
	result, err := Run(t.Context(), request, study.Env{FindDataset: func(context.Context, string) (*study.Dataset, error) {
		return &study.Dataset{Data: []byte(file)}, nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestTheDrawdownIsAlsoMeasuredAtTheFilesFrequency(t *testing.T) {
	prices, err := os.ReadFile(testenv.Shared(t, "data/sp500-daily.csv"))
	if err != nil {
		t.Fatal(err)
	}
	result := runOn(t, string(prices), `{"series": {"dataset": "file", "kind": "price"}, "start": "1996",
		"plan": {"years": 20, "balance": 1}, `+buyAndHold+`}`)
	s := result.Strategies[0]
	// The index closed at 1,565.15 on 9 October 2007, and at 676.53 on 9 March 2009.
	if result.FinestFrequency != "daily" || math.Abs(*s.FinestMaxDrawdown-(1-676.53/1565.15)) > 1e-6 ||
		math.Abs(s.MaxDrawdown-0.477) > 1e-3 {
		t.Errorf("%v at %s dates, and %v at quarter ends", *s.FinestMaxDrawdown, result.FinestFrequency, s.MaxDrawdown)
	}
}

// factorFile has 93 months from January 2000. The market earns 1% above cash, apart from a typo in the second month.
func factorFile() string {
	file := "date,Mkt-RF,RF\n"
	for month := range 93 {
		excess := 1
		if month == 1 {
			excess = 100
		}
		file += fmt.Sprintf("%d-%02d-01,%d,0.5\n", 2000+month/12, 1+month%12, excess)
	}
	return file
}

const excessReturns = `"series": {"dataset": "file", "column": "Mkt-RF", "kind": "return", "unit": "percent"`

func TestAPlanMayEndByDateOrWithTheData(t *testing.T) {
	for span, periods := range map[string]int{`"all_data": true`: 93, `"start": "2001", "end": "2002-05"`: 17} {
		result := runOn(t, factorFile(), `{`+excessReturns+`}, "plan": {"balance": 1, "contribution": 1, "periods_per_year": 12}, `+span+`,
			"strategies": [{"type": "target", "target_return": 0.05, "assumes": {"model": "constant", "mu": 0.01, "omega": 0.002}},
			{"type": "mix", "weight": 1}]}`)
		if len(result.Periods) != periods || result.PaidIn != float64(1+periods) {
			t.Errorf("%s: %d periods, with %v paid in", span, len(result.Periods), result.PaidIn)
		}
		// The typo is in the first span only.
		if warned := strings.Contains(fmt.Sprint(result.Warnings), "Equity (file): Check these jumps"); warned != (periods == 93) {
			t.Errorf("%s: %q", span, result.Warnings)
		}
	}
}

func TestAllTheDataSaysWhichSeriesEndsThePlanAndWhen(t *testing.T) {
	result := runOn(t, factorFile(), `{`+excessReturns+`}, "all_data": true, "plan": {"balance": 1, "periods_per_year": 12},
		"risk_free": {"dataset": "file", "column": "RF", "unit": "percent", "kind": "return", "to": "2004-06"}, `+buyAndHold+`}`)
	if !strings.Contains(fmt.Sprint(result.Warnings), "Cash (file): It stops or has a gap after 2004-06-30") {
		t.Errorf("%d periods, with %q", len(result.Periods), result.Warnings)
	}
}

func TestFactorColumnsAreQuestionedAndCanBeAdded(t *testing.T) {
	const rest = `"start": "2001", "plan": {"years": 1, "balance": 1}, ` + buyAndHold +
		`, "risk_free": {"dataset": "file", "column": "RF", "unit": "percent", "kind": `
	remedies := runOn(t, factorFile(), `{`+excessReturns+`}, `+rest+`"rate"}}`).Remedies
	if len(remedies) != 2 || remedies[0].Field+remedies[0].Value != "series.add_columnRF" || remedies[1].Field != "risk_free.kind" {
		t.Errorf("%+v", remedies)
	}
	result := runOn(t, factorFile(), `{`+excessReturns+`, "add_column": "RF"}, `+rest+`"return"}}`)
	if fund := result.Strategies[0].FinalFund; math.Abs(fund-math.Pow(1.015, 12)) > 1e-12 || len(result.Warnings) > 0 {
		t.Errorf("the fund is %v, with %q", fund, result.Warnings)
	}
}
