package planner

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// projectAddress projects the plan in a query. Without a version, it is read as an address of the first release.
func projectAddress(t *testing.T, rawQuery string) *projection {
	t.Helper()
	run := openPlanner(t, must(url.ParseQuery("date=2026-06-30&"+rawQuery)))
	in := new(inputs)
	if message := forms.Read(in.form(run.Site), run.Form.Query(nil), "").FirstError(); message != "" {
		t.Fatal(message)
	}
	return must(in.project(run))
}

func textOf(blocks []view.Block, err error) string { return fmt.Sprint(must(blocks, err)) }

func ruleTableOf(p *projection) view.Table {
	table, _ := must(p.ruleTab())[1].(view.Table)
	return table
}

func TestAnEarlyRetirementPaysForTheYearsBeforeTheStatePension(t *testing.T) {
	const plan = "age=42&retire=55&balance=450k&salary=110k&own=15&income=45k&other=18k"
	p, paidEarly := projectAddress(t, plan), projectAddress(t, plan+"&pension_age=55")
	// Twelve payments of 18,000, discounted at real rates between 0.5% and 1.5%.
	if bridge := *p.GoalFund - *paidEarly.GoalFund; p.secured || bridge < 12*18000*math.Pow(1.015, -6) || bridge > 12*18000 {
		t.Errorf("the bridge costs %.0f, and the answer is %q", bridge, p.answer().Text)
	}
	pagetest.WantAll(t, fmt.Sprint(p.warnings()), "starts at 67", "for 12 years")
}

func TestAPlanFileGivesThePrintedRuleWhateverTheFund(t *testing.T) {
	cellsOf := func(p *projection) map[string]string {
		cells, table := map[string]string{}, ruleTableOf(p)
		for _, row := range table.Rows {
			for i, cell := range row.Cells {
				cells[row.Label+" "+table.Columns[i+1]] = cell.Text
			}
		}
		return cells
	}
	printed := projectAddress(t, "v=3")
	var file bytes.Buffer
	if err := printed.writePlan(&file); err != nil {
		t.Fatal(err)
	}
	query := must(url.Parse(must(PlanAddress(&file)))).RawQuery
	for _, balance := range []string{"120k", "290k", "310k"} {
		review, same := cellsOf(projectAddress(t, query+"&balance="+balance)), 0
		for cell, weight := range cellsOf(printed) {
			if now, shown := review[cell]; shown && now != weight {
				t.Errorf("with %s, the cell %s reads %s, and was printed as %s", balance, cell, now, weight)
			} else if shown {
				same++
			}
		}
		if same < 50 {
			t.Errorf("with %s, only %d cells can be compared", balance, same)
		}
	}
}

func TestThePageSaysWhenChoosingTheTargetAgainHelps(t *testing.T) {
	fresh := projectAddress(t, "v=3")
	for kept, want := range map[string]string{fresh.targetText(): "would not help", noTarget: "would help", "0.1": "would help"} {
		pagetest.WantAll(t, textOf(projectAddress(t, "v=3&target="+url.QueryEscape(kept)).keptTargetPanel()), want)
	}
}

func TestTheHeadlinesWeightIsInTheRulesTable(t *testing.T) {
	for _, plan := range []string{"v=3&balance=237123", "v=3&balance=2000k", "v=3&age=62&balance=431k&reviews=4", "v=3&approach=utility"} {
		p := projectAddress(t, plan)
		table := ruleTableOf(p)
		column := slices.Index(table.Columns, p.format.Money(p.request.Plan.Balance)+" now")
		if want := p.weightTodayText(p.recommended()); column < 1 || table.Rows[0].Cells[column-1].Text != want {
			t.Errorf("%s holds %s, and its table has %v under %q", plan, want, table.Rows[0].Cells, table.Columns)
		}
	}
}

func TestTheAdviceIsGradedByItsChance(t *testing.T) {
	grades, last, seen := []string{"far short", "well short", ", short", "a little short", "That gives", "secured"}, 0, map[int]bool{}
	for _, balance := range []int{30, 90, 120, 150, 151, 180, 210, 260, 500} {
		p := projectAddress(t, fmt.Sprintf("balance=%dk", balance))
		text := p.answer().Text
		grade := slices.IndexFunc(grades, func(words string) bool { return strings.Contains(text, words) })
		if grade < last || balance == 151 && grade > last+1 || (*p.recommended().Simulated.GoalChance < 0.74) && grade > 1 {
			t.Errorf("with %dk, after the grade %q, the answer is %q", balance, grades[last], text)
		}
		last, seen[grade] = max(grade, 0), true
	}
	if len(seen) < 5 {
		t.Errorf("only the grades %v were given", seen)
	}
}

func TestRiskIsRuledOutOnlyWithinTheLimitOnEquity(t *testing.T) {
	limited, free := projectAddress(t, "max=20&chance=80"), projectAddress(t, "max=100&chance=80")
	if !limited.leadsWithGap() || free.chanceGap() > 0 {
		t.Fatalf("the gaps are %g with the limit and %g without", limited.chanceGap(), free.chanceGap())
	}
	pagetest.WantAll(t, limited.answer().Detail, "cannot close it within the limit of 20% in equity")
}

func TestAStartThatMissesIsNotRoundedUpToTheGoal(t *testing.T) {
	p := projectAddress(t, "income=44000&other=18000")
	for annuity, want := range map[float64]string{25_000: "$43,000", 25_990: "Just under $44,000", 26_010: "$44,000"} {
		if got := p.startOutcomeText(core.HistoryStart{Income: &annuity}); got != want {
			t.Errorf("an annuity of %g is written as %q, want %q", annuity, got, want)
		}
	}
}

func TestEachRemedySaysWhichStrategyItAssumes(t *testing.T) {
	p := projectAddress(t, "v=3&age=58&balance=150k")
	if !p.target.followsPath {
		t.Fatal("the plan should be too far behind for a target")
	}
	for _, l := range must(p.gapLevers()) {
		if l.needed != "" {
			changed := must(p.variant(p.run.Env, l.changes()))
			pagetest.WantAll(t, l.assumes, "the goal strategy, with "+changed.weightTodayText(changed.recommended())+" in equity",
				"Staying with the target-date path gives")
		}
	}
}

func TestASurplusIsHeldInEquityAndNothingIsCalledCertain(t *testing.T) {
	p := projectAddress(t, "v=3&age=25&balance=3000k&max=90")
	if s := p.recommended(); !p.secured || s.Solved.InitialWeight < 0.8 || p.chanceText(s) != ">99%" {
		t.Errorf("the chance is %s, and the answer %q", p.chanceText(s), p.answer().Text)
	}
	pagetest.WantAll(t, p.answer().Text, "the longest index-linked bonds on sale")
	pagetest.WantAll(t, p.answer().Detail, "years’ duration would match the plan")
	if history := textOf(p.historyPanel()); strings.Contains(history, "100%") || !strings.Contains(history, "Every start") {
		t.Errorf("history gives %s", history)
	}
}

func TestAYoungClientStaysInEquityWhateverTheGoal(t *testing.T) {
	for income := 28_000; income <= 36_000; income += 1000 {
		p := projectAddress(t, fmt.Sprintf("v=4&pay=annuity&age=25&salary=48000&balance=15000&income=%d", income))
		s, benchmark := p.recommended(), strategyNamed(p.Strategies, targetDateName)
		if s.Solved.InitialWeight < 0.75 || *s.Simulated.GoalChance < max(0.88, *benchmark.Simulated.GoalChance) {
			t.Errorf("for %d, the answer is %q", income, p.answer().Text)
		}
	}
}

func TestAMixIsNamedForWhatItHolds(t *testing.T) {
	p := projectAddress(t, "v=3&age=60&max=30")
	if s := strategyNamed(p.Strategies, "30% equity, 70% bonds"); s.Solved.InitialWeight != 0.3 || s.Defensive != "bonds" {
		t.Errorf("the mix holds %g, and the rest in %s", s.Solved.InitialWeight, s.Defensive)
	}
}

func TestMatchedBondsWithstandTheStressesThatHurtCash(t *testing.T) {
	chanceLost := func(holding, stress string) float64 {
		tests := must(projectAddress(t, "v=3&age=57&balance=400k&holding="+holding).stressTests())
		stressed := tests[slices.IndexFunc(tests, func(test stressTest) bool { return strings.HasPrefix(test.name, stress) })]
		return *tests[0].strategies[0].Simulated.GoalChance - *stressed.strategies[0].Simulated.GoalChance
	}
	if matched, cash := chanceLost("matched", "Rates fall"), chanceLost("cash", "Rates fall"); matched > 0.03 || cash < 0.05 {
		t.Errorf("falling rates cost %.2f with matched bonds and %.2f with cash", matched, cash)
	}
	if matched, bonds := chanceLost("matched", "Inflation"), chanceLost("bonds", "Inflation"); matched > 0.03 || bonds < 0.05 {
		t.Errorf("inflation costs %.2f with matched bonds and %.2f with ordinary ones", matched, bonds)
	}
}

func TestALargeDifferenceFromCentredHistoryIsExplained(t *testing.T) {
	explained := 0
	for _, plan := range []string{"v=3", "v=3&balance=130k", "v=3&holding=cash", "v=3&age=30&balance=0&reviews=2"} {
		p := projectAddress(t, plan)
		differs := false
		for _, i := range []int{0, p.indexOf(targetDateName)} {
			centred := must(p.testOnHistory()).centred.Strategies[i]
			differs = differs || math.Abs(*centred.Simulated.GoalChance-*p.compared[i].Simulated.GoalChance) > 0.1
		}
		if text := textOf(p.historyTab()); differs != strings.Contains(text, "weak evidence") {
			t.Errorf("%s differs by more than ten points: %t, and says %s", plan, differs, text)
		} else if differs {
			explained++
		}
	}
	if explained == 0 {
		t.Error("no plan needed an explanation")
	}
}

func TestAUsersOwnHistoryIsUsedOrItsFaultIsNamed(t *testing.T) {
	data := "date,return\n"
	for year := 1980; year < 2000; year++ {
		data += fmt.Sprintf("%d-12-31,%s\n", year, map[bool]string{true: "-0.6", false: "0.05"}[year == 1980])
	}
	own := core.Dataset{Name: "mine", Holds: core.HoldsSeries, Kind: "return", Unit: "decimal", Data: []byte(data)}
	for age, want := range map[string]string{"60": "1980", "30": "covers 20 years, but the plan needs 37"} {
		site := page.Site{Datasets: append(core.BuiltInDatasets(), own)}
		site.Env.FindDataset = func(_ context.Context, name string) (*core.Dataset, error) {
			return map[string]*core.Dataset{own.Name: &own}[name], nil
		}
		query := must(url.ParseQuery("v=3&date=2026&paths=500&tab=history&past_equity=mine&age=" + age))
		first := must(Page().Open(t.Context(), site, query).Results(false)).Detail[0]
		text := fmt.Sprint(first)
		if table, isTable := first.(view.Table); isTable {
			text = table.Rows[1].Cells[3].Text
		}
		pagetest.WantAll(t, text, want)
	}
}
