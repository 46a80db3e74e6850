package core

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
)

const thesisRequest = `{
	"plan": {"years": 20, "balance": 300, "contribution": 300},
	"market": {"risk_free": 0.01, "equity": {"model": "gjr", "mu": 0.01385, "omega": 0.002987, "alpha": 0.01317,
			"gamma": 0.4024, "beta": 0.3367}},
	"strategies": [{"type": "target", "target_return": 0.04}], "paths": 20000}`

func TestMixHasItsExactMeanAndSpread(t *testing.T) {
	s := mustRun(t, Project, decode[ProjectRequest](t, `{
		"plan": {"years": 10, "periods_per_year": 2, "balance": 1000, "contribution": 50, "salary_growth": 0.03, "fee": 0.01},
		"market": {"risk_free": 0.02, "equity": {"model": "constant", "mu": 0.03, "omega": 0.01}},
		"strategies": [{"type": "mix", "weight": 0.6}], "paths": 200000}`)).Strategies[0].Simulated
	safe, kept := math.Sqrt(1.02)-1, math.Sqrt(0.99)
	growth := (1 + safe + 0.6*(0.03-safe)) * kept
	mean, square := 1000.0, 1e6
	for k := range 20 {
		pay := 50 * math.Pow(1.03, float64(k)/2)
		square = square*(growth*growth+0.36*0.01*kept*kept) + 2*pay*growth*mean + pay*pay
		mean = mean*growth + pay
	}
	checkNear(t, "mean", s.Mean, mean, 4*s.MeanSE)
	checkNear(t, "sd", s.SD/math.Sqrt(square-mean*mean), 1, 0.01)
}

func TestStandardErrorsMatchTheScatterOverSeeds(t *testing.T) {
	request := decode[ProjectRequest](t, thesisRequest)
	request.Paths = new(2000)
	var sum, squares, claimed float64
	const seeds = 100
	for seed := range int64(seeds) {
		request.Seed = &seed
		s := mustRun(t, Project, request).Strategies[0].Simulated
		sum, squares, claimed = sum+s.Mean, squares+s.Mean*s.Mean, claimed+s.MeanSE/seeds
	}
	checkNear(t, "scatter ÷ standard error", math.Sqrt((squares-sum*sum/seeds)/(seeds-1))/claimed, 1, 0.25)
}

// With no limit binding, each period multiplies the squared gap to the threshold by (1 + ρ)²h / (m² + h).
func TestTargetMatchesTheUnconstrainedClosedForm(t *testing.T) {
	solved := mustRun(t, Project, decode[ProjectRequest](t, `{
		"plan": {"years": 2, "balance": 1000, "max_weight": 20},
		"market": {"risk_free": 0, "equity": {"model": "constant", "mu": 0.002, "omega": 0.0064}},
		"strategies": [{"type": "target", "target": 1100}], "solve_only": true}`)).Strategies[0].Solved
	const m, h = 0.002, 0.0064
	checkNear(t, "weight", solved.InitialWeight, 100*m/(m*m+h)/1000, 1e-4)
	checkNear(t, "RMS shortfall", *solved.RMSShortfall, 100*math.Pow(h/(m*m+h), 4), 0.01)
}

func TestSolvedValuesAreWhatTheSimulationGives(t *testing.T) {
	for name, equity := range map[string]string{
		"garch":  `{"model": "garch", "mu": 0.01461, "omega": 0.002208, "alpha": 0.1272, "beta": 0.5248, "variance": 0.02}`,
		"egarch": `{"model": "egarch", "mu": 0.01291, "omega": -1.4468, "alpha": 0.3104, "gamma": -0.1293, "beta": 0.7163}`,
		"gjr t": `{"model": "gjr", "mu": 0.01385, "omega": 0.002987, "alpha": 0.01317, "gamma": 0.4024, "beta": 0.3367, ` +
			`"shocks": "t", "nu": 6}`,
	} {
		request := decode[ProjectRequest](t, thesisRequest)
		request.Market.Equity, request.Paths = decode[Equity](t, equity), new(100_000)
		request.Plan.Age, request.Plan.Fee = new(50), 0.005
		request.Plan.Pooling = &Pooling{Mortality: Mortality{DeMoivre: 140}, RefundPremiums: true}
		request.Strategies = []Strategy{
			{Type: "target", TargetReturn: new(0.05)},
			{Type: "utility", RiskAversion: new(3.0)},
			{Type: "mix", Weight: new(0.6)},
		}
		results := mustRun(t, Project, request).Strategies
		target, utility, mix := results[0], results[1], results[2].Simulated
		checkNear(t, name+" shortfall", *target.Simulated.RMSShortfall, *target.Solved.RMSShortfall, 4**target.Simulated.RMSShortfallSE)
		checkNear(t, name+" certainty equivalent", *utility.Simulated.CertaintyEquivalent / *utility.Solved.CertaintyEquivalent, 1, 0.01)
		if *mix.RMSShortfall <= *target.Simulated.RMSShortfall || *mix.CertaintyEquivalent >= *utility.Simulated.CertaintyEquivalent {
			t.Errorf("%s: a fixed mix beats a solved strategy at its own aim", name)
		}
	}
}

func TestUtilityWithoutContributionsIsMertonsWeight(t *testing.T) {
	for _, riskAversion := range []float64{1, 2.5, 6} {
		results := mustRun(t, Project, decode[ProjectRequest](t, fmt.Sprintf(`{
			"plan": {"years": 10, "periods_per_year": 12, "balance": 500}, "solve_only": true, "probes": [{"period": 90, "fund": 2000}],
			"market": {"risk_free": 0, "equity": {"model": "constant", "mu": 0.002, "omega": 0.0025}},
			"strategies": [{"type": "utility", "risk_aversion": %g}, {"type": "merton",
			"risk_aversion": %[1]g}]}`, riskAversion))).Strategies
		for _, s := range results {
			checkNear(t, s.Type+" today", s.Solved.InitialWeight, 0.8/riskAversion, 0.003)
			checkNear(t, s.Type+" later", s.Solved.Weights[0], 0.8/riskAversion, 0.003)
		}
	}
}

func TestResultsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	risky := strings.NewReplacer(
		`"contribution": 300`, `"salary": 9000, "contribution_rate": 0.1, "salary_volatility": 0.05, "goal": {"fund": 25000}`,
		`"risk_free": 0.01`, `"risk_free": 0.01, "rate": {"start": 0.01, "long_run": 0.02, "half_life": 4, "volatility": 0.01}`,
		`{"type": "target", "target_return": 0.04}`, `{"type": "goal"}, {"type": "salary", "risk_aversion": 4}`, `20000`, `5001`,
	).Replace(thesisRequest)
	for kind, request := range map[string]string{
		"project":  risky,
		"backtest": builtInBacktest,
		"rates":    vasicekRequest,
		"lifetime": coupleRequest,
		"salary":   salaryRequest,
		"frontier": frontierRequest,
	} {
		var first []byte
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			result, err := studyOf(t, kind).Run(t.Context(), []byte(request), Env{})
			text, jsonErr := json.Marshal(result)
			if err != nil || jsonErr != nil {
				t.Fatal(kind, err, jsonErr)
			}
			if first != nil && !bytes.Equal(first, text) {
				t.Errorf("%s differs on %d cores", kind, cores)
			}
			first = text
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := studyOf(t, kind).Run(ctx, []byte(request), Env{}); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled %s gives %v", kind, err)
		}
	}
}

func TestHistoryMarketKeepsTheHistorysMean(t *testing.T) {
	returns := slices.Repeat([]float64{0.1, -0.05, 0.02, 0.05}, 10)
	request := decode[ProjectRequest](t, `{"plan": {"years": 6, "periods_per_year": 1, "balance": 1}, "market": {"risk_free": 0},
		"strategies": [{"type": "mix", "weight": 1}], "paths": 100000}`)
	request.Market.Equity = Equity{Model: "history", Fit: &Series{Values: returns}, BlockYears: new(1.0)}
	s := mustRun(t, Project, request).Strategies[0].Simulated
	checkNear(t, "mean", s.Mean, math.Pow(1.03, 6), 4*s.MeanSE)
}

func TestStressLeavesTheStrategyAsSolved(t *testing.T) {
	request := decode[ProjectRequest](t, thesisRequest)
	calm := mustRun(t, Project, request).Strategies[0]
	request.Stress = &Stress{Crash: &Crash{Period: 79, Fall: 0.35}, ReturnShift: -0.02}
	stressed := mustRun(t, Project, request).Strategies[0]
	if *calm.Solved.RMSShortfall != *stressed.Solved.RMSShortfall || stressed.Simulated.Mean > 0.9*calm.Simulated.Mean {
		t.Errorf("calm %+v, stressed %+v", calm.Simulated, stressed.Simulated)
	}
}

func TestProjectRefusesBadInput(t *testing.T) {
	checkRefusals(t, "project", thesisRequest, map[string][2]string{
		"plan.years":                  {`"years": 20`, `"years": 81`},
		"plan.yeers":                  {`"years"`, `"yeers"`},
		"plan.balance":                {`"balance": 300`, `"balance": "300"`},
		"plan.balance empty":          {`, "balance": 300, "contribution": 300`, ``},
		"plan.min_weight":             {`"years": 20`, `"years": 20, "min_weight": 0.8, "max_weight": 0.5`},
		"plan.retirement_age":         {`"years": 20`, `"age": 70, "retirement_age": 65`},
		"plan.annuity":                {`"years": 20`, `"years": 20, "goal": {"income": 100}`},
		"market.risk_free":            {`0.01,`, `4,`},
		"market.equity.beta":          {`0.3367`, `0.9`},
		"market.equity.nu":            {`"gjr"`, `"gjr", "shocks": "t"`},
		"market.rate.half_life":       {`0.01,`, `0.01, "rate": {"start": 0, "long_run": 0, "volatility": 0},`},
		"strategies[0].target_return": {`0.04`, `4`},
		"strategies[0].type":          {`"target", "target_return": 0.04`, `"goal"`},
		"strategies[0].weight":        {`"target", "target_return": 0.04`, `"mix", "weight": 60`},
		"paths":                       {`20000`, `2000001`},
		"probes[0].period":            {`20000`, `20, "probes": [{"period": 80, "fund": 1}]`},
	})
}

// BenchmarkProject shows how time grows with paths and periods.
func BenchmarkProject(b *testing.B) {
	for _, size := range []struct{ years, paths int }{{8, 100_000}, {20, 100_000}, {80, 100_000}, {20, 1_000_000}} {
		b.Run(fmt.Sprintf("%dy-%dpaths", size.years, size.paths), func(b *testing.B) {
			request := decode[ProjectRequest](b, thesisRequest)
			request.Plan.Years, request.Paths = size.years, &size.paths
			for b.Loop() {
				mustRun(b, Project, freshMarket(request))
			}
		})
	}
}

func TestAThresholdFarAboveTheTargetIsSolved(t *testing.T) {
	request := decode[ProjectRequest](t, thesisRequest)
	request.Plan.Fee, request.Paths = 0.4, new(4000)
	s := mustRun(t, Project, request).Strategies[0]
	checkNear(t, "shortfall", *s.Simulated.RMSShortfall / *s.Solved.RMSShortfall, 1, 0.002)
}

func TestAProblemBeyondArithmeticIsRefused(t *testing.T) {
	checkRefusals(t, "project", `{"plan": {"years": 25, "periods_per_year": 1, "contribution": 1, "fee": 0.01,
			"salary_growth": 1, "max_weight": 1},
		"market": {"risk_free": -0.5, "equity": {"model": "garch", "omega": 0.01, "expected_return": 0.03}},
		"strategies": [{"type": "utility", "risk_aversion": 3}],
			"paths": 100}`, map[string][2]string{"plan.max_weight": {`"max_weight": 1`, `"max_weight": 1000`}})
}

func TestAWithdrawalThatCannotBePaidIsNamed(t *testing.T) {
	for amount, unpaid := range map[float64]bool{-100: false, -900_000: true} {
		request := decode[ProjectRequest](t, thesisRequest)
		request.Plan.LumpSums, request.Strategies = []LumpSum{{Year: 10, Amount: amount}}, []Strategy{{Type: "mix", Weight: new(0.5)}}
		past := mustRun(
			t, Backtest, BacktestRequest{Series: Series{Dataset: "us-stocks"}, Plan: request.Plan, Strategies: request.Strategies},
		)
		for _, notes := range [][]string{mustRun(t, Project, request).Strategies[0].Notes, past.Strategies[0].Notes} {
			if strings.Contains(strings.Join(notes, ""), "year 10 empties the fund") != unpaid {
				t.Errorf("a withdrawal of %g gives the notes %q", amount, notes)
			}
		}
	}
}
