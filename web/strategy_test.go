package web

import (
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
)

// tab is the label of one of a page's tabs, and the number of charts on it.
type tab struct {
	label  string
	charts int
}

// reviewTabs opens each tab in turn, and checks its charts and its accessibility.
func reviewTabs(b *browsertest.Browser, name string, tabs ...tab) {
	for i, tab := range tabs {
		if i > 0 {
			b.Press(tab.label)
		}
		b.CheckCharts(tab.charts)
		b.Review(name + "-" + strings.ToLower(strings.ReplaceAll(tab.label, " ", "-")))
	}
}

// wantFiguresToChange sets a field, and fails unless the large figures and the address follow.
func wantFiguresToChange(t *testing.T, b *browsertest.Browser, name, text string) {
	t.Helper()
	before := b.Text(".figures")
	b.Set(name, text)
	if after := b.Text(".figures"); after == before || after == "" || !strings.Contains(b.Address(), name+"=") {
		t.Errorf("after setting %s, the figures at %s are %q; problem: %q", name, b.Address(), after, b.Text("#problem"))
	}
}

func TestStrategyPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/strategy")
	if got := b.Count(`glide-chart[data-drawn="surface"]`); got != 2 {
		t.Errorf("%d surfaces are drawn in 3D, want 2", got)
	}
	reviewTabs(b, "strategy",
		tab{label: "Policy", charts: 2},
		tab{label: "Cross-sections", charts: 3},
		tab{label: "Sensitivity", charts: 3},
		tab{label: "Outcomes", charts: 7},
		tab{label: "Frontier", charts: 2},
		tab{label: "Worth of clustering", charts: 2},
	)
	wantFiguresToChange(t, b, "target", "6,5")

	b.Press("Policy")
	b.Click("[data-flat]")
	b.WaitFor(`document.querySelector('glide-chart[data-drawn="flat"]')`)
	b.CheckCharts(2)
	b.Screenshot("strategy-heat-map")
	b.Print("strategy")
	if csv := string(b.Download("CSV")); strings.Count(csv, "\n") != 1+31*21 {
		t.Errorf("the surface's CSV has %d lines", strings.Count(csv, "\n"))
	}
}

func TestABadFieldKeepsWhatWasTypedAndTheLastResults(t *testing.T) {
	b := browse(t)
	b.Open("/strategy?tab=sections")
	if browsertest.Eval[bool](b, `performance.getEntriesByType("resource").some(({name}) => name.includes("echarts-gl"))`) {
		t.Error("a tab without a surface loaded the 3D library")
	}
	good := b.Text(".figures")
	b.Set("years", "200")
	typed := browsertest.Eval[string](b, `document.getElementById("input-years").value`)
	message := b.Text("#field-years.invalid .message")
	if !strings.Contains(message, "80") || typed != "200" || b.Text(".figures") != good {
		t.Errorf("the field holds %q and says %q, and the figures are %q", typed, message, b.Text(".figures"))
	}
	b.Review("strategy-refusal")

	wantFiguresToChange(t, b, "years", "30")
	if b.Count(".invalid") != 0 || b.Text("#problem") != "" {
		t.Error("the mark stayed after the field was corrected")
	}
	browsertest.Eval[bool](b, `history.back(), true`)
	b.WaitFor(`document.getElementById("input-years")?.value === "20"`)
	b.Settle()
	if got := b.Text(".figures"); got != good {
		t.Errorf("going back shows %q, want %q", got, good)
	}
}

func TestTheFormWorksWithoutScripts(t *testing.T) {
	b := browse(t)
	b.DisableScripts()
	b.Open("/strategy")
	b.Fill("#input-years", "12")
	b.Press("Update")
	if answer := b.Text(".answer"); !strings.Contains(answer, "in 12 years") {
		t.Errorf("the answer is %q", answer)
	}
}

func TestEveryStrategyTabWorksInAnEconomy(t *testing.T) {
	s := quietServer()
	for tab, want := range map[string]string{
		"policy": "bond fund alone would reach", "sections": "bond fund alone would reach", "parameters": "Sensitivity",
		"outcomes": "How inflation may move", "frontier": "fixed mixes hold ordinary bonds", "clustering": "knowing about clustering",
	} {
		body := shown(t, s, "/strategy?v=3&economy=yes&holding=linked&moving=yes&years=3&paths=400&models=gjr&tab="+tab)
		wantParts(t, body, "Hold the rest in index-linked bonds of about 8 years", want)
	}
}
