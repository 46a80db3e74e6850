package web

import (
	"html"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
)

func TestEveryTypeOfStrategyRunsOnTheSchemePage(t *testing.T) {
	s := quietServer()
	for _, strategyType := range core.StrategyTypes() {
		body := html.UnescapeString(shown(t, s, "/scheme?retire=61&paths=100&model=constant&strategy="+strategyType.Name))
		wantParts(t, body, "of 30 members", "<dt>Strategy</dt><dd>"+strategyType.Label+"</dd>")
		for _, parameter := range strategyType.Parameters {
			if parameter.Required() {
				wantParts(t, body, "<dt>"+parameter.Label)
			}
		}
	}
}

func TestEveryTypeOfStrategyWithoutAGoalRunsOnTheBacktestPage(t *testing.T) {
	s := quietServer()
	stylesheet := string(must(os.ReadFile("../static/app.css")))
	for _, strategyType := range core.StrategyTypes() {
		wantParts(t, stylesheet, ".color-"+strategyType.Color+" ")
		if strategyType.NeedsGoal {
			continue
		}
		key := strategyType.Name
		if key == "target" {
			key = "gjr" // steering to a target is offered once for each volatility model
		}
		body := shown(t, s, "/backtest?years=2&tab=sheet&benchmark=buy_and_hold&strategies="+key)
		wantParts(t, body, `scope="row"><span class="swatch dot color-`+strategyType.Color)
	}
}

func TestABadParameterMarksItsOwnField(t *testing.T) {
	s := quietServer()
	for address, key := range map[string]string{
		"/backtest?years=2&strategies=gjr,merton&aversion=0":            "aversion",
		"/backtest?years=2&strategies=buy_and_hold&mix=900":             "mix",
		"/scheme?model=constant&strategy=merton&merton_risk_aversion=0": "merton_risk_aversion",
	} {
		response := get(s, address)
		marked := found(`id="field-(\w+)" class="[^"]*invalid`, response.Body.String())
		if response.Code != http.StatusUnprocessableEntity || strings.Join(marked, " ") != key {
			t.Errorf("%s gives status %d and marks %q, want %q", address, response.Code, marked, key)
		}
	}
}

// The built-in history puts GJR's α on its bound, which only the Volatility page should mention.
func TestAParameterOnItsBoundIsNoWarningOnPagesOfAdvice(t *testing.T) {
	s := quietServer()
	request := core.FitRequest{Series: core.Series{Dataset: "us-stocks", Frequency: "quarterly"}, Model: "gjr"}
	fit := must(core.Fit(t.Context(), request, core.Env{}))
	index := slices.Index(fit.WarningCodes, core.WarningOnBound)
	if index < 0 {
		t.Fatalf("no parameter is on its bound: %q", fit.Warnings)
	}
	for _, address := range []string{
		shortPlan + "&paths=200", "/scheme?retire=61&paths=100&strategy=mix", "/strategy?years=2&paths=200",
	} {
		if strings.Contains(html.UnescapeString(shown(t, s, address)), fit.Warnings[index]) {
			t.Errorf("%s warns %q", address, fit.Warnings[index])
		}
	}
}
