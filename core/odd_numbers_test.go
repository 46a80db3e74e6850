package core

import (
	"encoding/json"
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var oddRequests = flag.Int("odd", 40, "how many odd requests of each kind TestOddNumbersGetAnAnswerOrARefusal sends")

func TestOddNumbersGetAnAnswerOrARefusal(t *testing.T) {
	const plan = `"plan": {"age": 60, "years": 3, "periods_per_year": 2, "balance": 1000, "salary": 900,
			"contribution_rate": 0.1, "salary_growth": 0.02,
		"salary_volatility": 0.05, "salary_correlation": 0.3, "fee": 0.01, "inflation": 0.02, "min_weight": 0, "max_weight": 1,
		"lump_sums": [{"year": 2, "amount": 50}], "goal": {"income": 100}, "other_income": 10, "annuity": {"rate": 0.03,
			"mortality": {"de_moivre": 100}},
		"pooling": {"mortality": {"de_moivre": 110}, "refund_premiums": true, "premiums_paid": 10}}`
	const egarch = `{"model": "egarch", "mu": 0.03, "omega": -1.2, "alpha": 0.3, "gamma": -0.1, "beta": 0.7, "shocks": "t", "nu": 6}`
	strategies := strings.ReplaceAll(`"strategies": [{"type": "goal"@}, {"type": "target", "target": 1700@},
			{"type": "utility", "risk_aversion": 3@},
		{"type": "salary", "risk_aversion": 3@}, {"type": "mean_variance", "risk_aversion": 0.01@}, {"type": "mix",
			"weight": 0.5}]`, "@", `, "assumes": `+egarch)
	requests := map[string]string{
		"project": `{` + plan + `, ` + strings.ReplaceAll(strategies, `, "assumes": `+egarch, "") + `, "paths": 64,
			"money": "today", "bands": [0.01], "histogram_years": [1],
			"probes": [{"period": 1, "fund": 500, "variance": 0.01, "salary": 800}], "market": {"risk_free": 0.02, "equity": ` + egarch + `,
			"rate": {"start": 0.02, "long_run": 0.03, "half_life": 4, "volatility": 0.01}}}`,
		"backtest": `{` + plan + `, ` + strategies + `, "series": {"values": [0.1, -0.2, 0.05, 0.3, 0.0, -0.1, 0.02, 0.04]}, ` +
			`"risk_free": 0.01, "trading_cost": 0.01, "refit_years": 2, "cohorts": true}`,
		"rates":    `{"paths": 64, ` + vasicekRequest[1:],
		"salary":   `{"paths": 64, ` + salaryRequest[1:],
		"frontier": `{"paths": 64, ` + frontierRequest[1:],
	}
	requests["project for decades"] = strings.NewReplacer(`"age": 60, "years": 3, "periods_per_year": 2`,
		`"age": 20, "years": 40, "periods_per_year": 1`,
		`"model": "egarch", "mu": 0.03, "omega": -1.2, "alpha": 0.3, "gamma": -0.1, "beta": 0.7, "shocks": "t", "nu": 6`,
		`"model": "constant", "mu": 0.06, "omega": 0.015`,
	).Replace(requests["project"])
	requests["project in an economy"] = strings.NewReplacer(
		`"paths": 10000`, `"paths": 64`, `"age": 45`, `"age": 61`, `"defensive": "matched"}`,
		`"defensive": "matched"}, {"type": "goal", "defensive": "cash"}, {"type": "utility", "risk_aversion": 3, "defensive": "bonds"}`,
		`"long_run": 0.005`, `"long_run": 0.005, "start": 0.01, "half_life": 5`, `"term_premium"`, `"duration": 8, "term_premium"`,
	).Replace(economyRequest)
	requests["lifetime"] = strings.NewReplacer(
		`"paths": 4000`, `"paths": 16, "preferences": {"risk_aversion": 3, "surplus_value": 0.3, "legacy_value": 0.1}`,
		`"age": 55, "retirement_age": 65`, `"age": 95, "retirement_age": 97`, `"age": 53, "retirement_age": 63`, `"age": 96`,
		`"fee"`, `"min_weight": 0, "max_weight": 1, "annuity": {"income": 9000}, "lump_sums": [{"year": 3, "amount": 1}], "fee"`,
		`"matched"}`, `"matched"}, {"type": "optimal"}, {"type": "mix", "weight": 1, "spend": {"rule": "guardrails", "rate": 0.02}}`,
	).Replace(coupleRequest)
	odd := strings.Fields("0 0 1 1 -1 2 5 50 0.5 -0.5 0.999 -0.999 2.001 1e-9 1e-300 0.0001 1000 -1000 1e15 -1e15 1e300")
	number := regexp.MustCompile(`-?\d[\d.]*`)
	for kind, request := range requests {
		places, answered := number.FindAllStringIndex(request, -1), 0
		for seed := range uint64(*oddRequests) {
			r, changed := rand.New(rand.NewPCG(seed, 0)), request
			for i := len(places) - 1; i >= 0; i-- {
				if r.IntN(len(places)) < 2 {
					changed = changed[:places[i][0]] + odd[r.IntN(len(odd))] + changed[places[i][1]:]
				}
			}
			result, err := studyOf(t, strings.Fields(kind)[0]).Run(t.Context(), []byte(changed), Env{})
			if err == nil {
				answered++
				_, err = json.Marshal(result)
			}
			refusal, refused := errors.AsType[*InputError](err)
			if err != nil && (!refused || refusal.Field == "" || strings.Contains(refusal.Message, "NaN")) {
				t.Errorf("%s: %v\n%s", kind, err, strings.Join(strings.Fields(changed), " "))
			}
		}
		if answered == 0 {
			t.Errorf("every %s request was refused", kind)
		}
	}
}
