package core

import (
	"context"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const movingEconomy = `{"real_rate": {"long_run": 0.005, "volatility": 0.013},
	"inflation": {"long_run": 0.025, "volatility": 0.012, "surprise": 0.02}, "term_premium": 0.01}`

const economyRequest = `{
	"plan": {"age": 45, "retirement_age": 65, "periods_per_year": 1, "balance": 170000, "salary": 70000, "contribution_rate": 0.11,
		"salary_growth": 0.035, "fee": 0.005, "goal": {"income": 38000}, "other_income": 18000, "other_income_age": 67,
		"annuity": {"mortality": {"dataset": "us-life-2019", "column": "unisex"}, "indexed": true, "loading": 0.05}},
	"market": {"equity": {"model": "constant", "mu": 0.07, "omega": 0.0289}, "economy": ` + movingEconomy + `},
	"strategies": [{"type": "goal", "defensive": "matched"}], "paths": 10000, "money": "today"}`

var holdings = []string{"cash", "bonds", "linked", "matched"}

func builtInHistory() *History {
	return &History{
		Equity: Series{Dataset: "us-stocks-yearly"},
		Prices: Series{Dataset: "us-inflation-yearly"},
		Bonds:  &Series{Dataset: "us-bonds-yearly"},
	}
}

func TestAStillEconomyGivesTheOldMarketsResults(t *testing.T) {
	old := decode[ProjectRequest](t, thesisRequest)
	old.Plan = Plan{
		Age:              new(50),
		Years:            12,
		Balance:          20_000,
		Salary:           9000,
		ContributionRate: 0.1,
		SalaryGrowth:     0.03,
		SalaryVolatility: 0.04,
		Fee:              0.004,
		Inflation:        0.02, LumpSums: []LumpSum{{Year: 5, Amount: 3000}}, Goal: &Goal{Income: new(3200.0)}, OtherIncome: 1000,
		OtherIncomeAge: new(66), Annuity: &Annuity{Rate: 0.03, Escalation: 0.01, Mortality: &Mortality{DeMoivre: 100}},
		Pooling: &Pooling{Mortality: Mortality{DeMoivre: 150}, RefundPremiums: true},
	}
	old.Market.RiskFree, old.Paths, old.Strategies = 0.03, new(4000), nil
	for _, kind := range StrategyTypes() {
		old.Strategies = append(old.Strategies, exampleOf(kind))
	}
	want := mustRun(t, Project, old)
	for _, holding := range holdings {
		still := old
		still.Plan.Inflation, still.Market.RiskFree, still.Strategies = 0, 0, slices.Clone(old.Strategies)
		still.Plan.Annuity = &Annuity{Escalation: 0.01, Mortality: old.Plan.Annuity.Mortality}
		still.Market.Economy = &Economy{
			RealRate: EconomyRate{LongRun: new(1.03/1.02 - 1)}, Inflation: Inflation{EconomyRate: EconomyRate{LongRun: new(0.02)}},
		}
		for i := range still.Strategies {
			still.Strategies[i].Defensive = holding
		}
		got := mustRun(t, Project, still)
		checkNear(t, "the goal's fund", *got.GoalFund / *want.GoalFund, 1, 1e-9)
		checkNear(t, "the cash fund", got.CashFund/want.CashFund, 1, 0.002)
		for i, s := range got.Strategies {
			what, was := holding+", "+s.Type, want.Strategies[i]
			checkNear(t, what+": today's weight", s.Solved.InitialWeight, was.Solved.InitialWeight, 0.002)
			// The goal strategy differs by design once it is safe, since it then invests all of its surplus.
			if s.Type == "goal" {
				checkNear(t, what+": the chance", *s.Simulated.GoalChance, *was.Simulated.GoalChance, 0.01)
				continue
			}
			checkNear(t, what+": the chance", *s.Simulated.GoalChance, *was.Simulated.GoalChance, 0)
			checkNear(t, what+": the mean", s.Simulated.Mean/was.Simulated.Mean, 1, 1e-7)
			checkNear(t, what+": the income", *s.Simulated.MedianIncome / *was.Simulated.MedianIncome, 1, 0.001)
		}
	}
}

func TestNoStrategySeesARateBeforeItIsKnown(t *testing.T) {
	const jumpPeriod = 6
	request := decode[ProjectRequest](t, economyRequest)
	request.Paths, request.Strategies = new(512), nil
	for _, kind := range StrategyTypes() {
		s := exampleOf(kind)
		s.Assumes, s.Defensive = nil, "bonds"
		request.Strategies = append(request.Strategies, s)
	}
	before := mustRun(t, Project, request)
	request.Stress = &Stress{RealRate: &Jump{Period: jumpPeriod, Change: -0.03}, Inflation: &Jump{Period: jumpPeriod, Change: 0.01}}
	for i, s := range mustRun(t, Project, request).Strategies {
		was := before.Strategies[i].Fan
		if !reflect.DeepEqual(s.Fan[:jumpPeriod+1], was[:jumpPeriod+1]) || reflect.DeepEqual(s.Fan[jumpPeriod+1], was[jumpPeriod+1]) {
			t.Errorf("%s does not first react in the year after the jump", s.Type)
		}
	}
}

func TestCashReturnsAreNotKnownUntilTheyAreEarned(t *testing.T) {
	weightsWith := func(lastCash float64) []float64 {
		request := decode[BacktestRequest](t, `{"plan": {"years": 3, "periods_per_year": 1, "balance": 1},
			"series": {"values": [0.1, 0, 0.05]},
			"strategies": [{"type": "merton", "risk_aversion": 4, "assumes": {"model": "constant", "mu": 0.07, "omega": 0.03}}]}`)
		request.RiskFree.History = &Series{Kind: "return", Values: []float64{0.01, 0.04, lastCash}}
		return mustRun(t, Backtest, request).Strategies[0].Weights
	}
	if weights := weightsWith(0.02); !slices.Equal(weights, weightsWith(0.06)) || math.Abs(weights[2]-0.03/0.12) > 1e-12 {
		t.Errorf("the weights are %v", weights)
	}
}

func TestTheSafeFundReachesTheGoalOnAllButOnePathInAThousand(t *testing.T) {
	for _, indexed := range []bool{true, false} {
		for _, holding := range holdings {
			request := decode[ProjectRequest](t, economyRequest)
			request.Plan.Annuity.Indexed, request.Plan.LumpSums = indexed, []LumpSum{{Year: 12, Amount: 60_000}}
			request.Strategies, request.SolveOnly = []Strategy{{Type: "mix", Weight: new(0.0), Defensive: holding}}, true
			request.Plan.Balance = mustRun(t, Project, request).Strategies[0].Solved.SafeFunds[0]
			request.SolveOnly, request.Paths = false, new(40_000)
			missed := 1 - *mustRun(t, Project, request).Strategies[0].Simulated.GoalChance
			if missed > 0.002 || missed < 0.00002 {
				t.Errorf("%s, indexed %t: the goal is missed on %g of paths", holding, indexed, missed)
			}
		}
	}
}

func TestAKeptTargetGivesOneRuleWhateverTheFund(t *testing.T) {
	request := decode[ProjectRequest](t, economyRequest)
	request.SolveOnly = true
	request.Probes = []Probe{{Fund: 170_000}, {Fund: 215_000}, {Fund: 400_000}, {Period: 10, Fund: 350_000}}
	first := mustRun(t, Project, request).Strategies[0].Solved
	request.Strategies[0].SetParameter("margin", *first.Margin)
	for i, probe := range request.Probes[:3] {
		request.Plan.Balance = probe.Fund
		review := mustRun(t, Project, request).Strategies[0].Solved
		if !slices.Equal(review.Weights, first.Weights) || review.InitialWeight != first.Weights[i] {
			t.Errorf("with %g the rule is %v and today's weight %g; it was %v",
				probe.Fund, review.Weights, review.InitialWeight, first.Weights)
		}
	}
}

func TestASecuredPlanHoldsItsSurplusInEquity(t *testing.T) {
	request := decode[ProjectRequest](t, economyRequest)
	request.Plan.Balance = 1_500_000
	for _, holding := range holdings {
		request.Strategies[0].Defensive = holding
		s := mustRun(t, Project, request).Strategies[0]
		checkNear(t, holding+": the weight", s.Solved.InitialWeight, 1-s.Solved.SafeFunds[0]/1_500_000, 1e-9)
		if *s.Solved.Status != "secured" || *s.Simulated.GoalChance < 0.999 {
			t.Errorf("%s is %s with a chance of %g", holding, *s.Solved.Status, *s.Simulated.GoalChance)
		}
	}
}

func TestSteeringBeatsTheTargetDatePathWithEveryHolding(t *testing.T) {
	request := decode[ProjectRequest](t, economyRequest)
	request.Strategies = append(request.Strategies, TargetDatePath())
	var chances []float64
	for _, holding := range holdings {
		request.Strategies[0].Defensive, request.Strategies[1].Defensive = holding, holding
		results := mustRun(t, Project, request).Strategies
		steered, path := results[0].Simulated, results[1].Simulated
		if *steered.GoalChance < *path.GoalChance+0.04 || steered.P5 < 0.97*path.P5 {
			t.Errorf("%s: chance %g against %g, 5th percentile %g against %g",
				holding, *steered.GoalChance, *path.GoalChance, steered.P5, path.P5)
		}
		chances = append(chances, *steered.GoalChance)
	}
	if !slices.IsSorted(chances) {
		t.Errorf("the chances with %v are %v, which do not rise as the holding comes closer to the goal", holdings, chances)
	}
}

func TestEachStartInHistoryIsOnePath(t *testing.T) {
	request := decode[ProjectRequest](t, `{"plan": {"years": 2, "periods_per_year": 1, "balance": 100, "contribution": 10,
			"goal": {"fund": 125}},
		"market": {"equity": {"model": "constant", "mu": 0.07, "omega": 0.03}, "economy": `+movingEconomy+`,
			"history": {"equity": {"values": [0.2, -0.1, 0.3]}, "prices": {"values": [0.1, 0, 0.05], "kind": "return"},
				"bonds": {"values": [0, 0.1, 0.02], "kind": "return"}}},
		"strategies": [{"type": "mix", "weight": 0.5, "defensive": "bonds"}], "money": "today"}`)
	result := mustRun(t, Project, request)
	s := result.Strategies[0]
	// The second contribution has kept up with the first year's inflation, less the long run's.
	checkNear(t, "the first start", s.Starts[0].Fund, (120+10*1.1/1.025)/1.1, 1e-9)
	checkNear(t, "the second start", s.Starts[1].Fund, (110*1.16+10/1.025)/1.05, 1e-9)
	text, err := json.Marshal(s.Simulated)
	if err != nil || *result.History.Starts != 2 || s.WorstStart.Period != 0 || *s.Simulated.GoalChance != 0.5 ||
		!strings.Contains(string(text), `"mean_se":null`) || !strings.Contains(string(text), `"goal_chance_se":null`) {
		t.Errorf("got %s, %v", text, err)
	}
	request.Market.History.Wrap = true
	checkNear(t, "the start that wraps", mustRun(t, Project, request).Strategies[0].Starts[2].Fund, (126*1.1+10*1.05/1.025)/1.155, 1e-9)
}

// Over all the starts of a wrapped history, the mean log growth is the history's own mean.
func TestCentredHistoryHasTheModelsMeanGrowth(t *testing.T) {
	request := decode[ProjectRequest](t, economyRequest)
	request.Plan, request.Paths = Plan{Years: 10, PeriodsPerYear: 1, Balance: 1}, new(100_000)
	request.Strategies = []Strategy{{Type: "merton", RiskAversion: new(1.0), Defensive: "bonds"}}
	for _, weight := range []float64{0, 1} {
		request.Plan.MinWeight, request.Plan.MaxWeight, request.Market.History = weight, &weight, nil
		model := *mustRun(t, Project, request).Strategies[0].Simulated.CertaintyEquivalent
		request.Market.History = builtInHistory()
		request.Market.History.Wrap, request.Market.History.Centre = true, true
		checkNear(t, "growth from every start", *mustRun(t, Project, request).Strategies[0].Simulated.CertaintyEquivalent/model, 1, 0.006)
		request.Market.History.BlockYears = new(3.0)
		checkNear(t, "resampled growth", *mustRun(t, Project, request).Strategies[0].Simulated.CertaintyEquivalent/model, 1, 0.01)
	}
}

func TestAnUncertainReturnIsDrawnOnceAPath(t *testing.T) {
	s := mustRun(t, Project, decode[ProjectRequest](t, `{"plan": {"years": 10, "balance": 1}, "paths": 50000,
		"market": {"equity": {"model": "constant", "mu": 0.01, "omega": 1e-12}, "return_uncertainty": 0.02},
		"strategies": [{"type": "mix", "weight": 1}]}`)).Strategies[0].Simulated
	checkNear(t, "the 95th percentile", s.P95/math.Pow(1.01+1.6449*0.02/4, 40), 1, 0.006)
}

func TestASchemesMembersMatchTheirOwnProjections(t *testing.T) {
	request := decode[ProjectRequest](t, economyRequest)
	alone := mustRun(t, Project, request).Strategies[0]
	members := Members{List: []Member{{ID: "a", Age: 45, Balance: request.Plan.Balance, Salary: request.Plan.Salary}}}
	member := mustRun(t, Scheme, SchemeRequest{Members: members, Project: request}).Members[0]
	checkNear(t, "the chance", *member.GoalChance, *alone.Simulated.GoalChance, 0.01)
	checkNear(t, "the income", *member.MedianIncome / *alone.Simulated.MedianIncome, 1, 0.01)
}

func TestASavedDataSetKeepsANameThatWasBuiltInLater(t *testing.T) {
	env := Env{FindDataset: func(_ context.Context, name string) (*Dataset, error) {
		return &Dataset{Name: name, Data: []byte("age,qx\n65,0.5\n66,1\n")}, nil
	}}
	request := decode[ProjectRequest](t, thesisRequest)
	request.Plan.Age, request.Plan.Annuity, request.SolveOnly = new(45), &Annuity{Mortality: &Mortality{Dataset: "us-life-2019"}}, true
	result, err := Project(t.Context(), request, env)
	if err != nil {
		t.Fatal(err)
	}
	checkNear(t, "the factor", *result.AnnuityFactor, 1.5-11.0/24, 1e-12)
}

func TestEconomyRefusesBadInput(t *testing.T) {
	const history = `"history": {"equity": {"dataset": "us-stocks-yearly"}, "prices": {"dataset": "us-inflation-yearly"}`
	checkRefusals(t, "project", economyRequest, map[string][2]string{
		"market.risk_free":                    {`"economy"`, `"risk_free": 0.01, "economy"`},
		"market.rate":                         {`"economy"`, `"rate": {}, "economy"`},
		"plan.inflation":                      {`"fee"`, `"inflation": 0.02, "fee"`},
		"plan.annuity.rate":                   {`"loading"`, `"rate": 0.02, "loading"`},
		"plan.annuity.escalation":             {`"loading"`, `"escalation": 0.02, "loading"`},
		"plan.other_income_age":               {`67`, `200`},
		"market.economy.real_rate.long_run":   {`"long_run": 0.005, `, ``},
		"market.economy.real_rate.half_life":  {`0.005, "vol`, `0.005, "half_life": 0, "vol`},
		"market.economy.inflation.volatility": {`0.012`, `0.09, "half_life": 500`},
		"market.economy.duration":             {`"term_premium"`, `"duration": 0.5, "term_premium"`},
		"strategies[0].defensive":             {`"matched"`, `"gold"`},
		"strategies[0].defensive no economy":  {`, "economy": ` + movingEconomy, ``},
		"strategies[0].parameters.margin":     {`"matched"`, `"matched", "parameters": {"margin": 5}`},
		"stress.real_rate.period":             {`"paths"`, `"stress": {"real_rate": {"period": 20, "change": 0.01}}, "paths"`},
		"market.history no economy":           {`"economy": ` + movingEconomy, history + `}`},
		"market.history too short":            {`"economy"`, history + `, "from": "2010"}, "economy"`},
		"market.history.cash.kind":            {`"economy"`, history + `, "cash": {"dataset": "us-stocks"}}, "economy"`},
		"market.history.bonds": {`},` + "\n\t" + `"strategies": [{"type": "goal", "defensive": "matched"`,
			`, ` + history + `}}, "strategies": [{"type": "goal", "defensive": "bonds"`},
	})
}
