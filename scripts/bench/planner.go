package main

import "fmt"

func (b *bench) plannerRows() []row {
	oneSolve := b.solver("gjr", 0)
	rows := []row{
		{
			work: "A lifetime: a couple's policy and 20,000 paths", peer: solve, aim: "4",
			ownTime: b.benchmark("core", "Lifetime/20000", "10x"), peerTime: oneSolve,
		},
		{
			work: "A lifetime of 200,000 paths", peer: tenth, aim: "about 1",
			ownTime: b.benchmark("core", "Lifetime/200000", "2x"), peerTime: scaled(10, b.benchmark("core", "Lifetime/20000", "10x")),
		},
	}
	for _, plan := range []struct {
		name, label string
		slowTabs    []string
	}{
		{name: "draw", label: "drawing on the fund", slowTabs: []string{"annuity", "risk", "gap", "stress"}},
		{name: "annuity", label: "buying an annuity", slowTabs: []string{"outlook", "holdings", "risk", "gap", "stress"}},
	} {
		add := func(part, label, aim, count string) {
			rows = append(rows, row{
				work: fmt.Sprintf("The Planner at 25, %s: %s", plan.label, label), peer: solve, aim: aim,
				ownTime: b.benchmark("web", "Planner/"+plan.name+"/"+part, count), peerTime: oneSolve,
			})
		}
		add("answer", "the first answer", "4", "10x")
		for _, tab := range plan.slowTabs {
			add(tab, "`tab="+tab+"`", "1", "3x")
		}
		add("pdf", "the PDF", "1", "3x")
	}
	return rows
}
