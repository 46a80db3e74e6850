package portfolio

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/strictjson"
	"github.com/glidepath-dc/glidepath/core/study"
)

func runJSON(t *testing.T, text string, files map[string]string) (*study.PortfolioResult, error) {
	t.Helper()
	var request study.PortfolioRequest
	if err := strictjson.Decode([]byte(text), &request); err != nil {
		t.Fatal(err)
	}
	return Run(t.Context(), request, study.Env{FindDataset: func(_ context.Context, name string) (*study.Dataset, error) {
		if content, found := files[name]; found {
			return &study.Dataset{Data: []byte(content), Kind: "return", Unit: "percent"}, nil
		}
		return nil, nil
	}})
}

func mustRun(t *testing.T, request study.PortfolioRequest) *study.PortfolioResult {
	t.Helper()
	result, err := Run(t.Context(), request, study.Env{})
	if err == nil {
		_, err = json.Marshal(result) // which refuses NaN
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func randomRequest(assets, periods int) study.PortfolioRequest {
	random := rand.New(rand.NewPCG(7, 7))
	request := study.PortfolioRequest{Frequency: "monthly", MaxWeight: new(0.3), Details: true}
	common := make([]float64, periods)
	for k := range common {
		common[k] = random.NormFloat64()
	}
	for i := range assets {
		values, size, loading := make([]float64, periods), 0.01+0.03*random.Float64(), random.Float64()
		for k := range values {
			values[k] = 0.006 + size*(loading*common[k]+random.NormFloat64())
		}
		request.Assets = append(request.Assets, study.PortfolioAsset{Name: fmt.Sprint("A", i), Series: &study.Series{Values: values}})
	}
	for _, m := range Methods() {
		s := study.PortfolioStrategy{Type: m.Name}
		switch m.Name {
		case "fixed":
			s.Weights = map[string]float64{"A0": 0.5, "A1": 0.5}
		case "target_volatility":
			s.Volatility = new(0.08)
		}
		request.Strategies = append(request.Strategies, s)
	}
	request.Walk = &study.PortfolioWalk{WindowYears: 3, Rebalance: "quarterly", TradingCost: 0.002}
	return request
}

func TestLaterReturnsNeverChangeAnEarlierWeight(t *testing.T) {
	const changedFrom = 60 // the period of the ninth rebalancing
	for _, method := range []string{"sample", "ledoit_wolf", "garch"} {
		request := randomRequest(5, 72)
		request.Covariance, request.Strategies[2].Volatility = method, new(0.12)
		before := mustRun(t, request)
		for i, a := range request.Assets {
			floats.AddConst(0.01*float64(i), a.Series.Values[changedFrom:])
		}
		after := mustRun(t, request)
		for i, s := range after.Strategies {
			for r, was := range before.Strategies[i].Backtest.Rebalancings[:9] {
				if !slices.Equal(was.Weights, s.Backtest.Rebalancings[r].Weights) {
					t.Errorf("%s, %s: rebalancing %d saw ahead", method, s.Type, r)
				}
			}
		}
		if reflect.DeepEqual(before.Strategies[1].Backtest.Rebalancings[11], after.Strategies[1].Backtest.Rebalancings[11]) {
			t.Errorf("%s: the change never reached the weights", method)
		}
	}
}

func TestReorderingOrRenamingAssetsChangesNothingElse(t *testing.T) {
	request := randomRequest(7, 90)
	before := mustRun(t, request)
	slices.Reverse(request.Assets)
	for _, rename := range []bool{false, true} {
		if rename { // The study sorts by name, so only new names put the solvers' inputs in another order.
			for i := range request.Assets {
				request.Assets[i].Name = fmt.Sprint("A", i)
			}
			request.Strategies[8].Weights = map[string]float64{"A5": 0.5, "A6": 0.5}
		}
		for i, s := range mustRun(t, request).Strategies {
			was := before.Strategies[i]
			if slices.Reverse(s.Weights); !floats.EqualApprox(s.Weights, was.Weights, 1e-9) ||
				!floats.EqualApprox(s.Backtest.Returns, was.Backtest.Returns, 1e-9) {
				t.Errorf("%s: %v, but it was %v", s.Type, s.Weights, was.Weights)
			}
		}
	}
}

const twoAssets = `"assets": [{"name": "A", "expected_return": 0.1, "volatility": 0.2},
	{"name": "B", "expected_return": 0.04, "volatility": 0.1}], "correlation": [[1, 0], [0, 1]]`

func TestTwoIndependentAssetsMatchTheClosedForms(t *testing.T) {
	result, err := runJSON(t, `{`+twoAssets+`, "risk_free": 0.02, "frontier_at": [0.046, 0.07], "strategies": [{"type": "min_variance"},
		{"type": "max_sharpe"}, {"type": "risk_parity"}, {"type": "target_volatility", "volatility": 0.1}]}`, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := []float64{result.Frontier[0].Weights[0], result.Frontier[1].Weights[0]}
	for _, s := range result.Strategies {
		got = append(got, s.Weights[0])
	}
	if want := []float64{0.1, 0.5, 0.2, 0.5, 1.0 / 3, 0.4}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	const table = `"table": {"dataset": "d"}`
	files := map[string]string{"d": "date,A,B,Flat\n2020-01-31,1,-1,0.1\n2020-02-29,-2,2,0.1\n2020-03-31,60,-60,0.1\n2020-04-30,1,-1,0.1\n"}
	for _, c := range []struct{ request, field, says string }{
		{request: twoAssets + `, "max_weight": 0.4`, field: "max_weight", says: "at most 40% in “A” and “B”; weights that add to 100%"},
		{
			request: twoAssets + `, "min_weight": 0.3, "groups": [{"name": "G", "assets": ["A"], "min": 0.8}]`,
			field:   "groups[0].min", says: "at least 80% in the group “G”; at least 30% in “B”",
		},
		{
			request: twoAssets + `, "frontier_at": [0.2], "strategies": [{"type": "equal"}]`,
			field:   "frontier_at[0]", says: "use 0.04 to 0.1",
		},
		{
			request: twoAssets + `, "strategies": [{"type": "target_volatility", "volatility": 0.05}]`,
			field:   "strategies[0].volatility", says: "8.944",
		},
		{
			request: twoAssets + `, "risk_free": 0.1, "strategies": [{"type": "max_sharpe"}]`,
			field:   "strategies[0]", says: "nothing beats cash",
		},
		{
			request: twoAssets + `, "strategies": [{"type": "fixed", "weights": {"A": 0.5}}]`,
			field:   "strategies[0].weights", says: "add to 50%",
		},
		{request: twoAssets + `, "walk": {}`, field: "walk", says: "histories"},
		{request: table + `, "strategies": [{"type": "hrp"}]`, field: "strategies[0]", says: "constant “Flat”"},
		{
			request: `"table": {"dataset": "d", "columns": ["A", "B"]}, "strategies": [{"type": "risk_parity"}]`,
			field:   "strategies[0]", says: "singular",
		},
		{request: table + `, "frequency": "daily"`, field: "frequency", says: "finer"},
		{request: table + `, "strategies": [{"type": "min_cvar"}], "walk": {}`, field: "walk.window_years", says: "min_cvar needs"},
		{
			request: table + `, "min_weight": -2, "max_weight": 3,
				"strategies": [{"type": "fixed", "weights": {"A": -1, "B": 2}}], "walk": {}`,
			field: "strategies[0]", says: "loses the whole fund in the period from 2020-03-01",
		},
		{
			request: table + `, "assets": [{"name": "S", "series": {"dataset": "us-stocks"}}]`,
			field:   "table", says: "“S” ends on 2019-12-31",
		},
		{request: `"assets": [{"name": "Y", "series": {"dataset": "us-bills"}}]`, field: "assets[0].series.kind", says: "rate_as"},
	} {
		_, err := runJSON(t, "{"+c.request+"}", files)
		refusal, refused := errors.AsType[*study.InputError](err)
		if !refused || refusal.Field != c.field || !strings.Contains(strings.ReplaceAll(refusal.Message, `"S"`, "“S”"), c.says) {
			t.Errorf("%s: got %v, want %s: %s", c.request, err, c.field, c.says)
		}
	}
}

func TestDuplicateAndConstantAssetsGetARightAnswer(t *testing.T) {
	result, err := runJSON(t, `{"table": {"dataset": "d"}, "strategies": [{"type": "min_variance"}, {"type": "max_sharpe"}]}`,
		map[string]string{"d": "date,A,Twin,Flat\n2020-01-31,1,1,0.1\n2020-02-29,-2,-2,0.1\n2020-03-31,6,6,0.1\n"})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range result.Strategies {
		if math.Abs(s.Weights[2]-1) > 1e-9 || s.Sharpe != nil || s.Volatility != 0 {
			t.Errorf("%+v", s)
		}
	}
	for _, part := range []string{"“Flat” are constant", "“A” and “Twin” duplicate", "singular"} {
		if !strings.Contains(fmt.Sprint(result.Warnings), part) {
			t.Errorf("%q is not in %q", part, result.Warnings)
		}
	}
}

func TestHistoriesAreLinedUp(t *testing.T) {
	files := map[string]string{
		"home":   "date,r\n2024-01-02,1\n2024-01-03,10\n2024-01-04,10\n2024-01-05,1\n",
		"abroad": "date,r\n2024-01-02,2\n2024-01-04,3\n2024-01-05,4\n",
	}
	result, err := runJSON(t, `{"details": true, "strategies": [{"type": "equal"}],
		"assets": [{"name": "H", "series": {"dataset": "home"}},
		{"name": "A", "series": {"dataset": "abroad"}}]}`, files)
	if err != nil || !floats.EqualApprox(result.Assets[0].Returns, []float64{0.01, 0.21, 0.01}, 1e-12) {
		t.Errorf("a holiday: %+v, %v", result, err)
	}
	result, err = runJSON(t, `{"details": true, "strategies": [{"type": "equal"}],
		"assets": [{"name": "M", "series": {"dataset": "hedge-funds", "column": "CTA Global"}},
		{"name": "Y", "series": {"dataset": "us-stocks-yearly"}}]}`, nil)
	if err != nil || result.Frequency != "yearly" || result.Start != "1997-01-01" || result.End != "2020-12-31" {
		t.Errorf("months and years: %+v, %v", result, err)
	}
}

func TestMeasuresAgainstTheBenchmark(t *testing.T) {
	// The fund earns twice the benchmark's return, and 1% a month besides.
	result, err := runJSON(t, `{"table": {"dataset": "d"}, "walk": {},
		"strategies": [{"type": "fixed", "weights": {"Fund": 1}}, {"type": "fixed", "weights": {"Index": 1}}]}`,
		map[string]string{"d": "date,Fund,Index\n2020-01-31,5,2\n2020-02-29,-7,-4\n2020-03-31,-3,-2\n2020-04-30,17,8\n"})
	if err != nil {
		t.Fatal(err)
	}
	b := result.Strategies[0].Backtest
	got := []float64{*b.Beta, *b.Alpha, *b.TrackingError, *b.InformationRatio, *b.UpCapture, *b.DownCapture, b.Crises[0].Return}
	trackingError := math.Sqrt(12 * 0.0084 / 3)
	if want := []float64{2, 0.12, trackingError, 0.24 / trackingError, 2.2, 10.0 / 6, 0.93*0.97 - 1}; !floats.EqualApprox(
		got,
		want,
		1e-12,
	) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWindowInWhichNothingBeatsCashHoldsTheLeastVariance(t *testing.T) {
	request := randomRequest(5, 72)
	for _, a := range request.Assets {
		floats.AddConst(-0.05, a.Series.Values[:36])
		floats.AddConst(0.1, a.Series.Values[36:])
	}
	request.Strategies = request.Strategies[:2]
	result := mustRun(t, request)
	least, sharpe := result.Strategies[0], result.Strategies[1]
	if !floats.EqualApprox(least.Backtest.Rebalancings[0].Weights, sharpe.Backtest.Rebalancings[0].Weights, 1e-9) ||
		!strings.Contains(fmt.Sprint(sharpe.Notes), "nothing beat cash") {
		t.Errorf("%v, %q", sharpe.Backtest.Rebalancings[0], sharpe.Notes)
	}
}

func TestASingularCovarianceNamesItsAssets(t *testing.T) {
	content := "date,A,Blend,C,Other\n"
	for month, r := range [][3]float64{{1, 2, 5}, {-2, 1, 1}, {6, -3, 2}, {0, 4, -4}, {3, 3, 0}, {-1, -5, 3}} {
		content += fmt.Sprintf("2020-%02d-01,%g,%g,%g,%g\n", month+1, r[0], (r[0]+r[1])/2, r[1], r[2])
	}
	result, err := runJSON(t, `{"table": {"dataset": "d"}, "strategies": [{"type": "min_variance"}]}`, map[string]string{"d": content})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(fmt.Sprint(result.Warnings), "a mix of “A”, “Blend” and “C”, perhaps") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
}

func TestABenchmarkMayIgnoreTheLimits(t *testing.T) {
	result, err := runJSON(t, "{"+twoAssets+`, "max_weight": 0.7, "strategies": [
		{"type": "fixed", "weights": {"A": 1}}, {"type": "fixed", "weights": {"A": 1}, "ignore_limits": true}]}`, nil)
	if err != nil {
		t.Fatal(err)
	}
	if limited, free := result.Strategies[0].Weights[0], result.Strategies[1].Weights[0]; math.Abs(limited-0.7) > 1e-12 || free != 1 {
		t.Errorf("they hold %v and %v of A", limited, free)
	}
}

func TestAWalkWithTooManyWeightsToReportIsRefused(t *testing.T) {
	request := randomRequest(100, 1800)
	_, err := Run(t.Context(), request, study.Env{})
	// 100 assets and 9 strategies, with 588 rebalancings and twice 1,764 months.
	if err == nil || !strings.Contains(err.Error(), "3.7 million weights") {
		t.Errorf("got %v", err)
	}
}
