package core

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const coupleRequest = `{
	"plan": {
		"people": [
			{"age": 55, "retirement_age": 65, "contribution": 12000, "mortality": {"dataset": "us-life-2019", "column": "male_qx"}},
			{"age": 53, "retirement_age": 63, "contribution": 8000, "mortality": {"dataset": "us-life-2019", "column": "female_qx"}}],
		"balance": 450000, "fee": 0.004, "spending": 60000, "tax": {"bands": [[12570, 0.2], [50270, 0.4]], "tax_free_share": 0.25},
		"incomes": [{"amount": 22000, "from_age": 67, "survivor_share": 0.3}, {"person": 1, "amount": 15000, "from_age": 67}]},
	"market": {"equity": {"model": "constant", "mu": 0.07, "omega": 0.0289}, "economy": ` + movingEconomy + `},
	"strategies": [{"type": "optimal", "defensive": "matched"}], "paths": 4000}`

// retireeRequest lives for twenty years in a world where nothing earns anything after inflation.
const retireeRequest = `{
	"plan": {"people": [{"age": 65, "mortality": {"lives_to": 85}}], "balance": 500000, "spending": 20000},
	"market": {"equity": {"model": "constant", "mu": 0.07, "omega": 0.0289},
		"economy": {"real_rate": {"long_run": 0}, "inflation": {"long_run": 0.05}}},
	"strategies": [{"type": "mix", "weight": 0}], "paths": 100}`

func ruleStrategies(holding string) []LifetimeStrategy {
	var rules []LifetimeStrategy
	for i, spend := range []SpendingRule{
		{}, {Rule: "percent", Rate: new(0.05)}, {Rule: "amortized", Rate: new(0.025)}, {Rule: "guardrails", Rate: new(0.025)},
		{Rule: "amortized", Rate: new(0.01)},
	} {
		rules = append(rules, LifetimeStrategy{Type: "mix", Weight: new(0.6 - 0.3*float64(i/4)), Defensive: holding, Spend: &spend})
	}
	return rules
}

func randomHousehold(tb testing.TB, seed uint64) LifetimeRequest {
	r, request := rand.New(rand.NewPCG(seed, 0)), decode[LifetimeRequest](tb, coupleRequest)
	plan, oneIn := &request.Plan, func(n int) bool { return r.IntN(n) == 0 }
	plan.People, plan.Incomes, plan.Spending = plan.People[:1+r.IntN(2)], nil, 30_000+70_000*r.Float64()
	plan.Balance, plan.MaxWeight = plan.Spending*25*r.Float64()*r.Float64(), new(0.6+0.4*r.Float64())
	usTax := oneIn(2)
	if plan.Tax.Separate = !usTax; usTax {
		plan.Tax = &Tax{Bands: [][]float64{{16_100, 0.1}, {28_500, 0.12}, {66_500, 0.22}, {121_800, 0.24}}}
	} else {
		plan.Tax.Bands = append(plan.Tax.Bands, []float64{100_000, 0.6}, []float64{125_140, 0.45})
	}
	age := 35 + r.IntN(45)
	for i := range plan.People {
		person := &plan.People[i]
		person.Age, person.RetirementAge, person.Contribution = age-r.IntN(8), new(60+r.IntN(9)), plan.Spending*0.25*r.Float64()
		plan.Incomes = append(plan.Incomes, Income{
			Person:         i,
			Amount:         plan.Spending * (0.15 + 0.25*r.Float64()),
			FromAge:        new(67),
			SocialSecurity: usTax,
			SurvivorShare:  0.5 * r.Float64(),
		})
	}
	if oneIn(3) {
		plan.Incomes = append(plan.Incomes, Income{Amount: plan.Spending * 0.3 * r.Float64(), Indexed: new(false)})
	}
	if oneIn(3) {
		plan.Expenses = []Expense{{Amount: plan.Spending * 0.5 * r.Float64(), FromAge: new(85)}}
	}
	if oneIn(3) {
		plan.LumpSums = []LumpSum{{Year: 1 + r.IntN(15), Amount: plan.Spending * (4*r.Float64() - 1)}}
	}
	if oneIn(4) {
		plan.Annuity = &LifetimeAnnuity{Income: plan.Spending * 0.2 * r.Float64(), Loading: 0.08}
	}
	request.Preferences = Preferences{RiskAversion: new(2 + 4*r.Float64()), LegacyValue: float64(r.IntN(3)/2) * 0.3}
	holding := holdings[r.IntN(len(holdings))]
	request.Strategies, request.Paths = append(
		[]LifetimeStrategy{{Type: "optimal", Defensive: holding}}, ruleStrategies(holding)...,
	), new(2000)
	return request
}

var households = flag.Int("households", 20, "how many random households TestRandomHouseholds tries; ten times as many if CI=true")

func TestRandomHouseholds(t *testing.T) {
	count := *households
	if os.Getenv("CI") == "true" {
		count *= 10
	}
	destitute := 0
	for seed := range uint64(count) {
		request := randomHousehold(t, seed)
		results := mustRun(t, Lifetime, request).Strategies
		best := results[0].Simulated
		// Below the floor, less spending scores no worse, so a household that usually lives there gains by gambling. The solver has
		// no floor, so that it never advises that.
		floorDecides := *best.FloorChance > 0.5
		if floorDecides {
			destitute++
		}
		for _, s := range results {
			if rule := s.Simulated; !floorDecides && rule.Score > best.Score+2**best.ScoreSE {
				t.Errorf("household %d: %s scores %.0f, and the best policy only %.0f ± %.0f",
					seed, s.Rule, rule.Score, best.Score, *best.ScoreSE)
			}
			fund := request.Plan.Balance
			for _, flow := range s.CashFlows {
				checkNear(t, "the opening fund", flow.Fund, fund, 0)
				checkNear(t, "spending", flow.Spending, floats.Sum(flow.Incomes)+flow.Annuity+flow.Withdrawal-flow.Tax, 1e-6)
				fund = flow.Closing
				checkNear(
					t,
					"the closing fund",
					fund,
					flow.Fund-flow.AnnuityCost-flow.Withdrawal+flow.Growth+flow.Contributions+flow.LumpSums,
					1e-5,
				)
			}
		}
		checkScaling(t, request)
	}
	if destitute > count/100 {
		t.Errorf("%d of %d households usually spend under the floor, so their policies were not compared", destitute, count)
	}
}

// checkScaling leaves out Social Security, whose thresholds are fixed amounts.
func checkScaling(t *testing.T, request LifetimeRequest) {
	const scale = 64
	plan := &request.Plan
	for i := range plan.Incomes {
		plan.Incomes[i].SocialSecurity = false
	}
	request.Paths, request.Strategies = new(64), request.Strategies[:5:5]
	before := mustRun(t, Lifetime, request).Strategies
	amounts := []*float64{&plan.Balance, &plan.Spending}
	for i := range plan.People {
		amounts = append(amounts, &plan.People[i].Contribution)
	}
	for i := range plan.Incomes {
		amounts = append(amounts, &plan.Incomes[i].Amount)
	}
	for _, band := range plan.Tax.Bands {
		amounts = append(amounts, &band[0])
	}
	if plan.Expenses != nil {
		amounts = append(amounts, &plan.Expenses[0].Amount)
	}
	if plan.LumpSums != nil {
		amounts = append(amounts, &plan.LumpSums[0].Amount)
	}
	if plan.Annuity != nil {
		amounts = append(amounts, &plan.Annuity.Income)
	}
	for _, amount := range amounts {
		*amount *= scale
	}
	for i, after := range mustRun(t, Lifetime, request).Strategies {
		was := before[i]
		checkNear(t, after.Rule+": the weight", after.Today.Weight, was.Today.Weight, 1e-9)
		checkNear(t, after.Rule+": the score", after.Simulated.Score/scale, was.Simulated.Score, 1e-9*math.Abs(was.Simulated.Score))
		checkNear(t, after.Rule+": the tax", after.Simulated.TaxPaid/scale, was.Simulated.TaxPaid, 1e-6)
	}
}

func TestTheSolversValueIsWhatTheSimulationGives(t *testing.T) {
	for seed := range uint64(6) {
		request := randomHousehold(t, seed)
		request.Market.Economy = decode[LifetimeRequest](t, retireeRequest).Market.Economy
		request.Strategies, request.Paths, request.Preferences.LegacyValue = request.Strategies[:1], new(20_000), 0
		s := mustRun(t, Lifetime, request).Strategies[0]
		checkNear(t, fmt.Sprint("household ", seed), *s.Solved.SteadySpending, *s.Simulated.SteadySpending,
			4**s.Simulated.SteadySpendingSE+0.002**s.Solved.SteadySpending)
	}
}

func TestTheBestPolicyDoesNotDependOnTodaysFund(t *testing.T) {
	request := decode[LifetimeRequest](t, coupleRequest)
	request.SolveOnly, request.Probes = true, []LifetimeProbe{{Fund: 300_000}, {Year: 12, Fund: 700_000}}
	first := mustRun(t, Lifetime, request).Strategies[0]
	request.Plan.Balance = 300_000
	review := mustRun(t, Lifetime, request).Strategies[0]
	if !slices.Equal(first.Solved.Spending, review.Solved.Spending) || review.Today.Weight != first.Solved.Weights[0] {
		t.Errorf("the rule was %+v, and is now %+v", first.Solved, review.Solved)
	}
}

func TestAYearWithNothingToSpendIsAFailure(t *testing.T) {
	request := decode[LifetimeRequest](t, retireeRequest)
	request.Plan.Balance = 19 * 20_000
	s := mustRun(t, Lifetime, request).Strategies[0].Simulated
	if *s.GoalChance != 0 || *s.CutChance != 1 || *s.FloorChance != 1 {
		t.Errorf("the chances are %g, %g and %g", *s.GoalChance, *s.CutChance, *s.FloorChance)
	}
	checkNear(t, "the score of the one year at the floor", s.Score, 20_000*(1-1000)/3.0, 1e-3)
}

func TestAStressWithNoShockChangesNothing(t *testing.T) {
	request := decode[LifetimeRequest](t, coupleRequest)
	calm := mustRun(t, Lifetime, request)
	request.Stress = &LifetimeStress{Stress: Stress{RealRate: &Jump{Period: 3}, Inflation: &Jump{}}, LivesTo: []*int{nil, nil}}
	if !reflect.DeepEqual(calm, mustRun(t, Lifetime, request)) {
		t.Error("the stressed result differs")
	}
	request.Stress.LivesTo = []*int{new(60), new(100)}
	stressed := mustRun(t, Lifetime, request).Strategies[0]
	if stressed.Today != calm.Strategies[0].Today || len(stressed.Fan) != 47 ||
		stressed.CashFlows[5].Alive[0] || !stressed.CashFlows[4].Alive[0] {
		t.Errorf("with fixed deaths, today is %+v and the fan has %d years", stressed.Today, len(stressed.Fan))
	}
}

func TestALevelPensionLosesItsValueOnEachPathsOwnPrices(t *testing.T) {
	request := decode[LifetimeRequest](t, retireeRequest)
	request.Plan.Incomes = []Income{{Amount: 10_000, FromAge: new(70), Indexed: new(false)}}
	request.Strategies[0].Spend = &SpendingRule{Rule: "percent", Rate: new(0.0)}
	request.Market.Economy.Inflation.Surprise, request.Paths = 0.03, new(20_000)
	fan := mustRun(t, Lifetime, request).Strategies[0].Fan
	checkNear(t, "the first year's pension", fan[5].Spending.P5, 10_000, 1e-6)
	checkNear(t, "the median, nine years on", fan[14].Spending.P50, 10_000/math.Pow(1.05, 9), 15)
	checkNear(t, "the 5th percentile", fan[14].Spending.P5, 10_000/math.Pow(1.05, 9)*math.Exp(-1.6449*0.03*3), 30)
}

func TestSwappingThePartnersChangesNothing(t *testing.T) {
	request := decode[LifetimeRequest](t, coupleRequest)
	request.Plan.Tax.Separate, request.Plan.Annuity = true, &LifetimeAnnuity{Income: 5000, SurvivorShare: new(0.5)}
	request.Strategies = append(request.Strategies, ruleStrategies("bonds")...)
	before := mustRun(t, Lifetime, request).Strategies
	slices.Reverse(request.Plan.People)
	request.Plan.Incomes[0].Person, request.Plan.Incomes[1].Person = 1, 0
	for i, after := range mustRun(t, Lifetime, request).Strategies {
		checkNear(t, after.Rule+": the chance", *after.Simulated.GoalChance, *before[i].Simulated.GoalChance, 0)
		checkNear(t, after.Rule+": steady spending", *after.Simulated.SteadySpending, *before[i].Simulated.SteadySpending, 0.01)
	}
}

func TestTaxBandsRiseWithPricesButSocialSecuritysThresholdsDoNot(t *testing.T) {
	request := decode[LifetimeRequest](t, retireeRequest)
	request.Plan.Tax, request.Plan.Incomes = &Tax{Bands: [][]float64{{10_000, 0.2}}}, []Income{{Amount: 30_000}}
	flows := mustRun(t, Lifetime, request).Strategies[0].CashFlows
	checkNear(t, "the first year's tax", flows[0].Tax, 4000, 1e-9)
	checkNear(t, "the last year's tax", flows[19].Tax, 4000, 1e-9)
	request.Plan.Incomes = []Income{{Amount: 10_000}, {Amount: 30_000, SocialSecurity: true}}
	flows = mustRun(t, Lifetime, request).Strategies[0].CashFlows
	checkNear(t, "the first year's tax on benefits", flows[0].Tax, 0, 1e-9)
	checkNear(t, "the tax on benefits after four years", flows[4].Tax, 0.2*0.5*25_000*(1-math.Pow(1.05, -4)), 1e-6)
}

func TestAFundThatIsTooSmallBuysPartOfTheAnnuity(t *testing.T) {
	request := decode[LifetimeRequest](t, retireeRequest)
	request.Plan.Balance, request.Plan.Annuity = 100_000, &LifetimeAnnuity{Income: 20_000}
	request.Strategies = append(request.Strategies, LifetimeStrategy{Type: "optimal"})
	for _, s := range mustRun(t, Lifetime, request).Strategies {
		checkNear(t, s.Rule+": the cost", s.Simulated.AnnuityCost, 100_000, 1e-6)
		checkNear(t, s.Rule+": the income", s.CashFlows[7].Annuity, 5000, 1e-6)
	}
}

func TestEachRequiredChangeGivesALifetimeItsChance(t *testing.T) {
	request := decode[LifetimeRequest](t, coupleRequest)
	request.Strategies, request.RequiredChance = ruleStrategies("bonds")[:1], new(0.9)
	required := mustRun(t, Lifetime, request).Strategies[0].Required
	checkNear(t, "the ratio of the contributions", required.Contributions[0]/required.Contributions[1], 1.5, 1e-9)
	for lever, change := range map[string]func(*Household){
		"spending": func(h *Household) { h.Spending = *required.Spending },
		"contribution": func(h *Household) {
			h.People[0].Contribution, h.People[1].Contribution = required.Contributions[0], required.Contributions[1]
		},
		"retirement": func(h *Household) {
			h.People[0].RetirementAge, h.People[1].RetirementAge = required.RetirementAge, new(*required.RetirementAge-2)
		},
	} {
		changed := request
		changed.RequiredChance, changed.Plan.People = nil, slices.Clone(request.Plan.People)
		change(&changed.Plan)
		chance := *mustRun(t, Lifetime, changed).Strategies[0].Simulated.GoalChance
		if chance < 0.9 || chance > 0.905 && lever != "retirement" {
			t.Errorf("the required %s gives a chance of %g", lever, chance)
		}
	}
}

func TestEveryStartInHistoryIsLivedEquallyOften(t *testing.T) {
	request := decode[LifetimeRequest](t, coupleRequest)
	request.Strategies, request.Market.History = ruleStrategies("bonds")[:1], builtInHistory()
	request.Plan.Spending = 75_000
	result := mustRun(t, Lifetime, request)
	s, starts, mean := result.Strategies[0], *result.History.Starts, 0.0
	for _, start := range s.Starts {
		mean += *start.GoalChance / float64(starts)
	}
	checkNear(t, "the mean of the starts' chances", mean, *s.Simulated.GoalChance, 0.003)
	if starts != 152-result.Years+1 || result.Paths%starts != 0 || s.Starts[0].Start != "1871-01-01" || s.Simulated.GoalChanceSE != nil {
		t.Errorf("%d paths from %d starts, the first on %s", result.Paths, starts, s.Starts[0].Start)
	}
}

func TestLifetimeRefusesBadInput(t *testing.T) {
	checkRefusals(t, "lifetime", coupleRequest, map[string][2]string{
		"market.economy":           {`, "economy": ` + movingEconomy, ``},
		"plan.spending":            {`"spending": 60000`, `"spending": 0`},
		"plan.people[0].age":       {`"age": 55`, `"age": 120`},
		"plan.people[1].mortality": {`{"dataset": "us-life-2019", "column": "female_qx"}`, `{"de_moivre": 500}`},
		"plan.incomes[1].person":   {`"person": 1`, `"person": 2`},
		"plan.incomes[0].to_age":   {`"survivor_share"`, `"to_age": 67, "survivor_share"`},
		"plan.tax.bands[1][1]":     {`0.4]`, `40]`},
		"plan.tax.separate": {`0.25},` + "\n\t\t" + `"incomes": [{`,
			`0.25, "separate": true}, "incomes": [{"social_security": true, `},
		"plan.lump_sums":            {`"fee"`, `"lump_sums": [{"year": 0, "amount": -1e6}], "fee"`},
		"strategies[0].weight":      {`"optimal"`, `"mix"`},
		"strategies[0].spend.rule":  {`"optimal"`, `"optimal", "spend": {"rule": "goal"}`},
		"strategies[0].spend.rate":  {`"optimal"`, `"mix", "weight": 0.5, "spend": {"rule": "amortized"}`},
		"strategies[0].spend.step":  {`"optimal"`, `"mix", "weight": 0.5, "spend": {"step": 0.1}`},
		"preferences.risk_aversion": {`"paths"`, `"preferences": {"risk_aversion": 0}, "paths"`},
		"stress.lives_to[1]":        {`"paths"`, `"stress": {"lives_to": [null, 50]}, "paths"`},
		"probes[0].year":            {`"paths"`, `"probes": [{"year": 90}], "paths"`},
		"market.history":            {`"economy"`, `"history": {"equity": {"values": [0.1]}, "prices": {"values": [1, 2]}}, "economy"`},
	})
}

// BenchmarkLifetime solves a couple's policy and simulates 20,000 lives.
func BenchmarkLifetime(b *testing.B) {
	for _, paths := range []int{20_000, 200_000} {
		b.Run(fmt.Sprint(paths), func(b *testing.B) {
			request := decode[LifetimeRequest](b, coupleRequest)
			request.Paths = &paths
			for b.Loop() {
				mustRun(b, Lifetime, request)
			}
		})
	}
}
