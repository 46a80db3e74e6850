package web

import (
	"fmt"
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func TestEveryPageIsInAGroupOfTheNavigation(t *testing.T) {
	for _, p := range pages() {
		if path, _, _ := p.About(); !slices.Contains(page.Groups(), p.NavigationGroup()) {
			t.Errorf("%s has the group %q; give its Spec one of page.Groups", path, p.NavigationGroup())
		}
	}
}

func TestTheNavigationShowsEveryGroupOnAWideScreen(t *testing.T) {
	b := browse(t)
	b.Open("/salary?paths=200")
	b.Set("currency", "EUR")
	for i, want := range [][]string{
		{"Advice", "Planner", "Scheme"},
		{"Investment research", "Strategy", "Backtest", "Portfolio", "Volatility"},
		{"The papers' models", "Rates", "Salary", "Frontier"},
		{"Workspace", "Data", "Saved", "Manual"},
	} {
		wantParts(t, b.Text(fmt.Sprintf("#navigation > :nth-child(%d)", i+1)), want...)
	}
	if current := b.Text(`#navigation [aria-current="page"]`); current != "Salary" {
		t.Errorf("the current page is marked as %q", current)
	}
	b.Review("navigation")
	b.Press("Frontier")
	wantParts(t, b.Address(), "/frontier?currency=EUR")
}

func TestThePhoneMenuWorksByKeyboardWithoutScripts(t *testing.T) {
	b := browse(t)
	b.Open("/salary?paths=200")
	b.SetDisplay(browsertest.Narrow, browsertest.Dark)
	b.Click("#menu")
	b.Audit()
	b.Screenshot("navigation-menu")

	b.DisableScripts()
	b.Open("/salary?paths=200")
	const isOpen = `document.getElementById("navigation").checkVisibility()`
	if browsertest.Eval[bool](b, isOpen) {
		t.Error("the menu is open before it is asked for")
	}
	b.Type(kb.Tab + kb.Tab + kb.Enter) // past the skip link to the menu's button
	b.WaitFor(isOpen)
	b.Type(kb.Escape)
	b.WaitFor("!" + isOpen)
	b.Type(kb.Enter)
	b.WaitFor(isOpen)
	b.Type(kb.Tab + kb.Enter)
	b.WaitFor(`location.pathname === "/"`)
}
