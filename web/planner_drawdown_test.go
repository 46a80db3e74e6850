package web

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
)

func inputValue(b *browsertest.Browser, name string) string {
	return browsertest.Eval[string](b, `document.getElementById("input-`+name+`").value`)
}

func TestPlannerFromABlankClientToTheReport(t *testing.T) {
	b := browse(t)
	b.Open("/")
	wantParts(t, b.Text("#summary"), "Still an example's figures")
	b.Press("New client")
	if b.Count(".figures") != 0 || inputValue(b, "other") != "" {
		t.Errorf("a blank client shows %q", b.Text("#summary"))
	}
	b.Review("drawdown-blank")
	b.Press("United Kingdom")
	b.Set("people", "2")
	for _, input := range [][2]string{
		{"client", clientName}, {"firm", "Harbour Advice"}, {"notes", "Review after the house is sold."}, {"date", "2026-06-30"},
		{"age", "15 September 1968"}, {"retire", "2033"}, {"salary", "72k"}, {"paid", "month"}, {"own_amount", "500"},
		{"employer_amount", "300"}, {"other", "12,548"}, {"partner_age", "61"}, {"partner_work", "none"}, {"partner_other", "9,000"},
		{"balance", "£1.2m"}, {"spending", "55,000"},
	} {
		b.Set(input[0], input[1])
	}
	b.Press("Add income")
	b.Set("incomes1-amount", "6,000")
	b.Press("Add expense")
	b.Set("expenses1-amount", "8,000")
	b.Set("expenses1-to", "75")
	if address := b.Address(); strings.Contains(address, "client") || strings.Contains(address, "Harbour") {
		t.Errorf("the address is %s", address)
	}
	b.Review("drawdown-couple")

	onPage := append(
		browsertest.Eval[[]string](b, `[...document.querySelectorAll(".answer .lead, .figures .value")].map((e) => e.innerText)`),
		clientName, "Harbour Advice", "Review after the house is sold.", "£1,200,000", "keep £9,600 a year going in", "from age 64",
	)
	for _, tab := range []string{
		"Outlook", "Year by year", "Ways to spend", "The rule", "Annuity", "History", "Risk and reward", "Stress tests",
	} {
		b.Press(tab)
		onPage = append(onPage, browsertest.Eval[[]string](b,
			`[...document.querySelectorAll("#detail tbody tr")].map((row) => row.innerText.replace(/Choose|Chosen/, ""))`)...)
	}
	text, pages := pdfText(t, b.Download("Report (PDF)"))
	if pages > 12 || len(onPage) < 120 || strings.Contains(text, "example") {
		t.Errorf("the report has %d pages, and the page has %d figures: %s", pages, len(onPage), text)
	}
	for _, want := range onPage {
		if !strings.Contains(text, oneLine(want)) {
			t.Errorf("the report lacks %q", oneLine(want))
		}
	}

	figures, file := b.Text(".figures"), filepath.Join(t.TempDir(), "plan.json")
	if err := os.WriteFile(file, b.Download("Plan file (JSON)"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open("/")
	b.Upload("#upload", file)
	b.WaitFor(`location.search.includes("plan=")`)
	b.Settle()
	if inputValue(b, "client") != clientName || inputValue(b, "notes") == "" || b.Text(".figures") != figures {
		t.Errorf("the plan file opens for %q with %q, want %q", inputValue(b, "client"), b.Text(".figures"), figures)
	}
}

func TestThePlannersNameBelongsToItsPlan(t *testing.T) {
	for _, pay := range []string{"draw", "annuity"} {
		t.Run(pay, func(t *testing.T) {
			b := browse(t)
			start := "/?v=4&lives=500&paths=500&pay=" + pay
			b.Open(start)
			b.Set("client", "Ann")
			b.Set("balance", "333,000")
			wantPlan := func(after, name, balance string) {
				t.Helper()
				if inputValue(b, "client") != name || inputValue(b, "balance") != balance {
					t.Errorf("after %s, the plan is for %q with %s", after, inputValue(b, "client"), inputValue(b, "balance"))
				}
			}
			b.Press("Open in Strategy")
			if got := inputValue(b, "balance"); got != "333,000" || b.Text("#problem") != "" {
				t.Errorf("Strategy opens with a fund of %s and the problem %q", got, b.Text("#problem"))
			}
			b.Press("Planner")
			wantPlan("coming back", "Ann", "333,000")
			b.Press("Cautious")
			wantPlan("changing the markets", "Ann", "333,000")
			printed := browsertest.Eval[string](b, `dispatchEvent(new Event("beforeprint")), document.querySelector(".title").textContent`)
			wantParts(t, printed, "Plan for Ann")
			b.Print("planner-" + pay)

			plan := b.Address()
			b.Press("Behind")
			wantPlan("opening an example", "", "90,000")
			b.Open(plan)
			wantPlan("opening its address", "Ann", "333,000")
			b.Open(start)
			wantPlan("opening another address", "", "210,000")
		})
	}
}

func TestPlannerTabsForDrawingOnTheFund(t *testing.T) {
	b := browse(t)
	b.Open("/")
	b.Review("drawdown-home")
	b.Press("Couple")
	reviewTabs(b, "drawdown",
		tab{label: "Outlook", charts: 4},
		tab{label: "Year by year", charts: 1},
		tab{label: "Ways to spend", charts: 2},
		tab{label: "The rule", charts: 2},
		tab{label: "Annuity", charts: 1},
		tab{label: "History", charts: 1},
		tab{label: "Risk and reward", charts: 0},
		tab{label: "Closing the gap", charts: 0},
		tab{label: "Stress tests", charts: 0},
		tab{label: "Two versions", charts: 0},
	)
	b.Press("Keep this version")
	wantFiguresToChange(t, b, "partner_retire", "60")
	if differs := oneLine(b.Text(".columns .card:last-child tbody")); differs != "Partner, retire at 64 (example) 60" {
		t.Errorf("the versions differ in %q", differs)
	}
	b.CheckCharts(1)
	b.Review("drawdown-versions")
	b.SetDisplay(browsertest.Narrow, browsertest.Light)
	if browsertest.Eval[bool](b, `[...document.querySelectorAll("#detail .scroll")].some((box) => box.scrollWidth > box.clientWidth)`) {
		t.Error("a phone does not show both versions")
	}
}
