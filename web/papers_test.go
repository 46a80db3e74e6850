package web

import (
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
)

func wantText(t *testing.T, b *browsertest.Browser, texts ...string) {
	t.Helper()
	results := b.Text("#results")
	for _, text := range texts {
		if !strings.Contains(results, text) {
			t.Errorf("%s lacks %q in:\n%s", b.Address(), text, results)
		}
	}
}

func wantAgreement(t *testing.T, b *browsertest.Browser) {
	t.Helper()
	if results := b.Text("#results"); !strings.Contains(results, "They agree") || strings.Contains(results, "They differ") {
		t.Errorf("%s: the formula and the simulation do not agree:\n%s", b.Address(), results)
	}
}

func TestRatesPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/rates")
	wantAgreement(t, b)
	reviewTabs(b, "rates",
		tab{label: "Outlook", charts: 3},
		tab{label: "Other investors", charts: 3},
		tab{label: "The rule", charts: 1},
	)
	wantFiguresToChange(t, b, "start", "2")
	wantText(t, b, "51.4%") // (7% − 2%) ÷ (3 × 18%²)

	b.Press("Outlook")
	b.Press("The paper's investor")
	wantText(t, b, "19.4%", "Second differences")
	wantAgreement(t, b)
	b.Screenshot("rates-paper")
}

func TestSalaryPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/salary")
	wantAgreement(t, b)
	reviewTabs(b, "salary",
		tab{label: "Weights", charts: 2},
		tab{label: "Wealth", charts: 2},
		tab{label: "Without borrowing", charts: 2},
		tab{label: "The rule", charts: 1},
	)
	wantFiguresToChange(t, b, "salary", "80k")

	b.Press("Weights")
	b.Press("The paper's example")
	wantText(t, b, "$49,628", "$49,890", "$1,108,278", "$6,078,720", "This rule borrows")
	b.Screenshot("salary-paper")
}

func TestFrontierPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/frontier")
	wantAgreement(t, b)
	reviewTabs(b, "frontier",
		tab{label: "Efficient frontier", charts: 2},
		tab{label: "Weights", charts: 2},
		tab{label: "Sensitivity", charts: 2},
		tab{label: "Fund and refunds", charts: 2},
	)
	b.Press("Weights")
	wantFiguresToChange(t, b, "assets", "<b>Gold</b>; 2; 15\nLoans; 1; 8\nProperty; 2.5; 14")
	wantText(t, b, "<b>Gold</b>")
	b.Set("correlation", "1\n0.9; 1\n-0.9; 0.9; 1")
	if message := b.Text("#field-correlation.invalid .message"); !strings.Contains(message, "positive definite") {
		t.Errorf("an impossible correlation gets %q", message)
	}

	b.Press("The paper's example")
	b.Press("Efficient frontier")
	wantText(t, b, "$76.36", "21.8%", "lacks a square root")
	b.Screenshot("frontier-paper")
}
