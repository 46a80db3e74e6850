package planner

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

const (
	inBritain = "&country=uk&currency=GBP&tax_free=25&separate=yes&band=4&band1-from=12570&band1-rate=20&band2-from=50270&band2-rate=40" +
		"&band3-from=100000&band3-rate=60&band4-from=125140&band4-rate=45"
	withoutTax = "&country=none&band=0"
	retiree    = "age=68&work=retired&other=24000&balance=550000&spending=44000"
	couple     = "people=2&age=58&retire=65&salary=90000&other=28000&partner_age=55&partner_retire=64&partner_salary=50000" +
		"&partner_own=6&partner_employer=4&partner_other=17000&balance=620000&spending=66000"
)

// households are as varied as a planner's clients.
var households = map[string]string{
	"young":   "age=25&salary=48000&own=5&employer=4&balance=8000&spending=34000&other=20000",
	"midlife": "balance=210000&spending=36000",
	"retired": retiree,
	"couple":  couple,
	"poor":    "age=59&retire=66&salary=32000&own=3&employer=3&balance=25000&spending=26000&other=16000",
	"rich": "people=2&age=62&work=retired&other=45000&partner_age=60&partner_work=retired&partner_other=25000&balance=6000000" +
		"&spending=180000&legacy=1",
	"British": "age=52&retire=60&paid=month&own_amount=800&employer_amount=400&balance=380000&spending=30000&other=12548" + inBritain,
	"British couple": "people=2&age=70&work=retired&other=12548&partner_age=66&partner_work=retired&partner_other=11000&balance=180000" +
		"&spending=38000&incomes=1&incomes1-amount=9000&incomes1-survivor=50&incomes1-rises=never" + inBritain,
	"early": "age=38&retire=48&salary=150000&own=35&balance=700000&spending=50000&other=0" + withoutTax,
	"old":   "age=88&work=retired&other=19000&balance=120000&spending=32000&expenses=1&expenses1-amount=20000&expenses1-from=92",
}

// openHousehold opens a plan of today's version. A key that is repeated takes its last value.
func openHousehold(t *testing.T, rawQuery string) *page.Run {
	t.Helper()
	return openPlanner(t, must(url.ParseQuery("v=4&date=2026-06-30&example=none&lives=1000&"+rawQuery)))
}

func blocksOf(run *page.Run) []view.Block {
	results := must(run.Results(true))
	return slices.Concat(results.Summary, results.Detail)
}

func numberIn(text string) float64 {
	return must(strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(regexp.MustCompile(`[\d,.]+`).FindString(text)), 64))
}

// figureOf returns the large figure whose label starts as given.
func figureOf(t *testing.T, blocks []view.Block, label string) view.Figure {
	t.Helper()
	for _, block := range blocks {
		figures, _ := block.(view.Figures)
		if at := slices.IndexFunc(figures, func(f view.Figure) bool { return strings.HasPrefix(f.Label, label) }); at >= 0 {
			return figures[at]
		}
	}
	t.Fatalf("no figure is labelled %q in %v", label, blocks)
	return view.Figure{}
}

func fileOf(t *testing.T, run *page.Run, name string) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := must(run.File(name)).Write(&file); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestUnusualHouseholdsGetEveryTabAndFile(t *testing.T) {
	broken := regexp.MustCompile(`NaN|Inf\b|%!`)
	for name, query := range map[string]string{
		"young":      households["young"],
		"British":    households["British couple"],
		"no fund":    retiree + "&balance=0",
		"no pension": retiree + "&other=0&balance=1000",
		"no need":    retiree + "&spending=12000",
		"aged 104":   retiree + "&age=104",
		"no equity":  couple + "&max=0&holding=cash&annuity=15000&lump=1&lump1-age=70&lump1-amount=-900k",
		"age gap":    couple + "&age=85&work=retired&partner_age=40",
		"no work":    retiree + "&work=none",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for tab := range strings.FieldsSeq("outlook years ways rule annuity history risk gap stress versions") {
				results := must(openHousehold(t, query+"&lives=200&tab="+tab).Results(true))
				if text := fmt.Sprint(results.Summary, results.Detail); len(results.Detail) == 0 || broken.MatchString(text) {
					t.Errorf("the tab %s shows %.2000s", tab, text)
				}
			}
			for file, start := range map[string]string{"pdf": "%PDF", "xlsx": "PK", "plan": "{"} {
				if !strings.HasPrefix(fileOf(t, openHousehold(t, query+"&lives=200"), file).String(), start) {
					t.Errorf("the %s file is of another kind", file)
				}
			}
		})
	}
}

func TestASmallChangeDoesNotFlipAHouseholdsAdvice(t *testing.T) {
	for name, query := range households {
		advice := func(change string) (equity, spending, poor float64) {
			blocks := must(openHousehold(t, query+change).Results(false)).Summary
			blocks = slices.DeleteFunc(blocks, func(b view.Block) bool { _, isFigures := b.(view.Figures); return !isFigures })
			read := func(label string) float64 { return numberIn(figureOf(t, blocks, label).Value) }
			return read("Equity today"), read("Spend"), read("Poor")
		}
		equity, spending, poor := advice("")
		scaled := func(key string, factor float64) string {
			return fmt.Sprintf("&%s=%.0f", key, factor*numberIn(must(url.ParseQuery(query)).Get(key)))
		}
		for _, change := range []string{
			scaled("balance", 0.98), scaled("balance", 1.02), scaled("spending", 0.99), scaled("spending", 1.01),
			"&fee=0.55", "&return=7.1",
		} {
			if e, s, p := advice(change); math.Abs(e-equity) > 4 || math.Abs(s/spending-1) > 0.025 || math.Abs(p/poor-1) > 0.025 {
				t.Errorf("%s: %s turns %g%%, %g and %g into %g%%, %g and %g", name, change, equity, spending, poor, e, s, p)
			}
		}
	}
}

func TestEachChangeThatClosesAHouseholdsGapGivesTheWantedChance(t *testing.T) {
	for _, name := range []string{"young", "couple", "British", "British couple", "rich"} {
		cards, _ := must(openHousehold(t, households[name]).Panel("gap"))[1].(view.Figures)
		for _, card := range cards {
			if card.Link == nil {
				if !strings.HasPrefix(card.Note, "Now "+card.Value) {
					t.Errorf("%s has nothing to apply for %v", name, card)
				}
				continue
			}
			applied := openPlanner(t, must(url.Parse(card.Link.Href)).Query())
			chance := numberIn(figureOf(t, must(applied.Panel("history")), "A fixed budget lasts").Value)
			if chance < 90 || chance > 91 && card.Label != "Retire at" { // whole years may overshoot
				t.Errorf("%s: %s %s gives %g%%", name, card.Label, card.Value, chance)
			}
		}
	}
}

func TestDoubtfulInputsAreReadOrQuestioned(t *testing.T) {
	for _, pay := range []string{"&pay=draw", "&pay=annuity"} {
		answer := func(query string) string {
			summary := fmt.Sprint(must(openHousehold(t, query+pay).Results(false)).Summary)
			return regexp.MustCompile(`/\w*\?\S+`).ReplaceAllString(summary, "") // addresses hold the inputs as typed
		}
		for typed, plain := range map[string]string{
			"balance=1.2m": "balance=1200000", "age=15 March 1981": "age=45", "age=1981-09-15": "age=44", "retire=2046": "retire=65",
			"paid=month&own_amount=350&employer_amount=0": "own=6&employer=0",
		} {
			if got, want := answer(typed), answer(plain); got != want {
				t.Errorf("%s gives %s, want %s", typed+pay, got, want)
			}
		}
		for typed, question := range map[string]string{
			"salary=70": "For $70,000, type 70k", "own=0.06": "Check “Client pays in”", "other=230.25": "if for a week, 11,973",
			"balance=£210,000": "Check “Fund today”",
		} {
			pagetest.WantAll(t, answer(typed), question)
		}
	}
}

func TestAHouseholdIsToldWhatItMustKnow(t *testing.T) {
	for query, want := range map[string]string{
		households["old"]:                         "A 35% crash would take about $32,000",
		households["early"]:                       "spending falls under half of the goal at",
		households["British"] + "&retire=55":      "may be locked or penalised until about 57",
		households["British"]:                     "starts at 67, 7 years after spending does",
		retiree + "&annuity=90000":                "more than the fund holds today",
		retiree + "&balance=3m" + inBritain:       "only £268,275 free of tax",
		retiree + inBritain:                       "American life table",
		couple + "&work=retired":                  "keep $5,000 a year going in",
		couple + "&pay=annuity":                   "leaves out the partner",
		households["rich"]:                        "whatever you do not spend adds to your estate",
		households["rich"] + "&tab=ways":          "the estate is worth more to you than any spending",
		couple + "&tab=years":                     "From 100 the partner is alone",
		couple + "&tab=gap":                       "the first is the client's and the second the partner's",
		couple + "&tab=stress":                    "The partner dies at 57",
		retiree + "&example=midlife&other=18,000": "Still an example's figures, not the client's: state pension.",
	} {
		pagetest.WantAll(t, fmt.Sprint(blocksOf(openHousehold(t, query))), want)
	}
}

// A single person with no Social Security pays 10% from 16,100 and 12% from 28,500.
func TestEveryTabGivesTheSameFirstYear(t *testing.T) {
	for _, name := range []string{"young", "poor", "British", "retired"} {
		run := openHousehold(t, households[name]+"&tab=ways")
		results := must(run.Results(true))
		want := figureOf(t, results.Summary, "Spend").Value
		for _, block := range []view.Block{results.Detail[0], must(run.Panel("ranges"))[0]} {
			table, _ := block.(view.Table)
			row := table.Rows[slices.IndexFunc(table.Rows, func(row view.Row) bool { return row.Strong })]
			if got := row.Cells[slices.Index(table.Columns, "First year")-1].Text; got != want {
				t.Errorf("%s: %q has %s, and the answer %s", name, table.Title, got, want)
			}
		}
	}
}

func TestAnAnnuityThatTakesMostOfTheFundComesWithASmallerOne(t *testing.T) {
	advice, _ := must(openHousehold(t, retiree).Panel("annuity"))[0].(view.Notice)
	share := numberIn(regexp.MustCompile(`\d+% of the fund`).FindString(advice.Text))
	if share <= 50 || len(advice.Links) != 2 {
		t.Fatalf("the advice is %v", advice)
	}
	answer := fmt.Sprint(must(openPlanner(t, must(url.Parse(advice.Links[1].Href)).Query()).Results(false)).Summary[0])
	if price := numberIn(regexp.MustCompile(`for about \S+`).FindString(answer)); price > 550_000/2 || price < 550_000/3 {
		t.Errorf("the smaller annuity gives %s", answer)
	}
}

func TestASurplusCanBeLeftInsteadOfSpent(t *testing.T) {
	spendingAndOffer := func(run *page.Run) (spending float64, offer string) {
		summary := must(run.Results(false)).Summary
		for _, block := range summary {
			if notice, _ := block.(view.Notice); strings.HasPrefix(notice.Text, "There is more") && notice.Links != nil {
				offer = notice.Links[0].Href
			}
		}
		return numberIn(figureOf(t, summary, "Spend").Value), offer
	}
	before, offer := spendingAndOffer(openHousehold(t, retiree+"&balance=3m"))
	after, secondOffer := spendingAndOffer(openPlanner(t, must(url.Parse(offer)).Query()))
	if after > 0.8*before || after < 44_000 || secondOffer != "" {
		t.Errorf("spending goes from %g to %g, and the page then offers %q", before, after, secondOffer)
	}
}

func TestTheWorkbooksYearsBalanceAndItsTaxMatchesAHandCalculation(t *testing.T) {
	kept := url.QueryEscape("v=4&date=2026-06-30&example=none&lives=1000&" + retiree)
	book := must(excelize.OpenReader(fileOf(t, openHousehold(t, retiree+"&other=0&balance=1m&kept="+kept), "xlsx")))
	rows := must(book.GetRows("Year by year", excelize.Options{RawCellValue: true}))
	for _, row := range rows[1:] {
		cell := func(heading string) float64 { return must(strconv.ParseFloat(row[slices.Index(rows[0], heading)], 64)) }
		drawn := cell("From the fund")
		tax := 0.1*max(drawn-16_100, 0) + 0.02*max(drawn-28_500, 0)
		if math.Abs(cell("Tax")+tax) > 0.01 || math.Abs(cell("Spending")-drawn+tax) > 0.01 ||
			math.Abs(cell("Fund at the start")-drawn+cell("Growth")-cell("Fund at the end")) > 0.01 {
			t.Errorf("under %q, %q does not add up", rows[0], row)
		}
	}
	if len(rows) != 1+100-68 {
		t.Errorf("the sheet has %d rows", len(rows))
	}
	pagetest.WantAll(t, fmt.Sprint(must(book.GetRows("Two versions"))), "[Fund today $550,000 $1,000,000]", "A fixed budget lasts")
}

func TestAHouseholdsPlanFileReopensAndItsRequestGivesThePagesFigures(t *testing.T) {
	run := openHousehold(t, households["British couple"])
	file, blocks := fileOf(t, run, "plan").Bytes(), blocksOf(run)
	reopened := openPlanner(t, must(url.Parse(must(PlanAddress(bytes.NewReader(file))))).Query())
	if got := blocksOf(reopened)[0]; got != blocks[0] {
		t.Errorf("the file opens as %v, want %v", got, blocks[0])
	}
	var plan struct{ Request core.LifetimeRequest }
	if err := json.Unmarshal(file, &plan); err != nil {
		t.Fatal(err)
	}
	strategies := must(core.Lifetime(t.Context(), plan.Request, core.Env{})).Strategies
	for label, want := range map[string]float64{
		"Equity today": 100 * strategies[0].Today.Weight, "A fixed budget lasts": 100 * *strategies[1].Simulated.GoalChance,
	} {
		if got := numberIn(figureOf(t, blocks, label).Value); math.Abs(got-want) > 0.5001 {
			t.Errorf("%s is %g on the page, and %g from the request", label, got, want)
		}
	}
}

func TestOnlyNewPlansDrawOnTheFund(t *testing.T) {
	for query, want := range map[string]string{"v=4&age=50": "lifetime", "age=50": "project", "v=3&age=50": "project"} {
		if kind, _, _ := openPlanner(t, must(url.ParseQuery(query))).Study(); kind != want {
			t.Errorf("%s is a %s study", query, kind)
		}
	}
}
