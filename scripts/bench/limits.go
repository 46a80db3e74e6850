package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// oversizedRequest is a request just beyond one limit. FILE in the request is replaced by the path of a file that holds
// data. The refusal must contain says, which shows that it was refused for that limit and not for another fault.
type oversizedRequest struct {
	limit, says, kind, request string
	data                       []byte
}

// repeated joins copies of a JSON value with commas.
func repeated(value string, count int) string { return strings.Repeat(","+value, count)[1:] }

const (
	plainEquity = `"equity": {"model": "constant", "omega": 0.01}`
	builtInLife = `{"dataset": "us-life-2019", "column": "unisex"}`
)

// economy is the fields of a market with an economy. rate is more fields of its real rate, each after a comma.
func economy(rate string) string {
	return plainEquity + `, "economy": {"real_rate": {"long_run": 0.01` + rate + `}, "inflation": {"long_run": 0.02}}`
}

func lifetimeRequest(mortality, plan, rest string, strategies int) string {
	return fmt.Sprintf(`{"plan": {"people": [{"age": 20, "mortality": %s}], "spending": 1%s}, "market": {%s}, "strategies": [%s]%s}`,
		mortality, plan, economy(""), repeated(`{"type": "optimal"}`, strategies), rest)
}

func oversizedProjections() []oversizedRequest {
	project := func(limit, says, plan, market string, paths, strategies int) oversizedRequest {
		return oversizedRequest{limit: limit, says: says, kind: "project", request: fmt.Sprintf(
			`{"plan": {"balance": 1, %s}, "market": {%s}, "paths": %d, "strategies": [%s]}`,
			plan, market, paths, repeated(`{"type": "target", "target": 2}`, strategies))}
	}
	const longest, tooManySteps = `"years": 80, "periods_per_year": 12`, "steps"
	return []oversizedRequest{
		project("80 years", "plan.years", `"years": 81`, plainEquity, 100, 1),
		project("2,000,000 paths", "paths: ", `"years": 1`, plainEquity, 2_000_001, 1),
		project("12 strategies", "strategies: ", `"years": 80`, plainEquity, 100, 13),
		project("2 × 10⁹ steps", tooManySteps, longest, plainEquity, 2_000_000, 2),
		project("2 × 10⁹ steps in an economy", tooManySteps, longest, economy(""), 2_000_000, 2),
		project("A rate that wanders by 20 points", "wander", longest, economy(`, "volatility": 0.1, "half_life": 1000`), 100, 1),
	}
}

func oversizedLifetimes() []oversizedRequest {
	lifetime := func(limit, says, plan, rest string, strategies int) oversizedRequest {
		return oversizedRequest{
			limit: "A lifetime's " + limit, says: says, kind: "lifetime", request: lifetimeRequest(builtInLife, plan, rest, strategies),
		}
	}
	return []oversizedRequest{
		lifetime("2 × 10⁹ steps", "steps", "", `, "paths": 2000000`, 12),
		lifetime("12 strategies", "strategies: ", "", "", 13),
		lifetime("50 incomes", "at most 50", `, "incomes": [`+repeated(`{"amount": 1}`, 51)+`]`, "", 1),
		lifetime("30 tax bands", "at most 30", `, "tax": {"bands": [`+repeated(`[1, 0.2]`, 31)+`]}`, "", 1),
		lifetime("20,000 probes", "probes: ", "", `, "probes": [`+repeated(`{"year": 1, "fund": 1}`, 20_001)+`]`, 1),
	}
}

func oversizedPortfolios() []oversizedRequest {
	portfolio := func(limit, says, rest string, data []byte) oversizedRequest {
		return oversizedRequest{limit: limit, says: says, kind: "portfolio", request: portfolioOfFile("FILE", rest), data: data}
	}
	small := factorReturns(5, 120)
	return []oversizedRequest{
		portfolio("500 assets", "at most 500", "", factorReturns(501, 1000)),
		portfolio("500 assets, given 16,000", "at most 500", "", factorReturns(16_000, 300)),
		portfolio("3,000,000 weights in a walk", "3 million", `, "details": true, "walk": {"window_years": 1}`, factorReturns(500, 2100)),
		portfolio("100 groups", "at most 100", `, "groups": [`+repeated(`{"assets": ["Asset 1"], "max": 1}`, 101)+`]`, small),
		portfolio("1,000 frontier points", "frontier_at: ", `, "frontier_at": [`+repeated("0.05", 1001)+`]`, small),
		portfolio("200 resamples", "resamples: ", `, "resamples": 201`, small),
	}
}

// measureRefusals exceeds each limit in turn, with the process's memory capped at 1 GB, and prints what the refusal
// costs.
func (b *bench) measureRefusals() error {
	files, err := oversizedFiles()
	if err != nil {
		return err
	}
	request, data := filepath.Join(b.dir, "request.json"), filepath.Join(b.dir, "data")
	fmt.Println("\n| Limit | Refused in | Peak memory |\n| --- | --- | --- |")
	for _, e := range slices.Concat(oversizedProjections(), oversizedLifetimes(), oversizedPortfolios(), files) {
		text := strings.Replace(e.request, "FILE", fmt.Sprintf("%q", data), 1)
		if err := cmp.Or(os.WriteFile(request, []byte(text), 0o600), os.WriteFile(data, e.data, 0o600)); err != nil {
			return err
		}
		// It is meant to fail. The status is checked below.
		u, _ := execute(".", "prlimit", "--data=1000000000", b.program("dashboard"), "run", e.kind, request)
		if u.status != 2 || !strings.HasPrefix(u.stderr, "dashboard: ") || !strings.Contains(u.stderr, e.says) {
			err = errors.Join(err, fmt.Errorf("%s: exit status %d: %.300s", e.limit, u.status, u.stderr))
			continue
		}
		fmt.Fprint(os.Stderr, u.stderr)
		fmt.Printf("| %s | %s | %.0f MB |\n", e.limit, duration(u.seconds), u.megabytes)
	}
	return err
}
