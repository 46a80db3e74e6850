package web

import (
	"net/http"
	"strconv"
	"testing"
)

// BenchmarkPlanner times the Planner's first answer, its slow tabs and its files, for a 25-year-old and for a couple. A tab
// is timed with the answer above it and all its panels. Equity's return changes each time, so nothing comes from a cache.
func BenchmarkPlanner(b *testing.B) {
	const young = "/?v=4&date=2026-06-30&age=25&retire=67&salary=48000&balance=15000&spending=30000&income=33000"
	const couple = "/?v=4&date=2026-06-30&people=2&age=58&retire=65&salary=90000&other=28000&balance=620000&spending=66000" +
		"&partner_age=55&partner_retire=64&partner_salary=50000&partner_own=6&partner_employer=4&partner_other=17000"
	s, expected := quietServer(), 7.0
	for _, plan := range []struct {
		name, address string
		tabs          []string
	}{
		{name: "draw", address: young, tabs: []string{"outlook", "ways", "rule", "annuity", "history", "risk", "gap", "stress"}},
		{name: "couple", address: couple, tabs: []string{"outlook", "ways", "rule", "annuity", "history", "risk", "gap", "stress"}},
		{name: "annuity", address: young + "&pay=annuity", tabs: []string{"outlook", "holdings", "history", "risk", "gap", "stress"}},
	} {
		run := func(name, query string) {
			b.Run(plan.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					expected += 0.0001
					response := get(s, plan.address+query+"&return="+strconv.FormatFloat(expected, 'f', 4, 64))
					if response.Code != http.StatusOK {
						b.Fatal(response.Code)
					}
				}
			})
		}
		run("answer", "")
		for _, tab := range plan.tabs {
			run(tab, "&all=yes&tab="+tab)
		}
		run("pdf", "&download=pdf")
	}
}
