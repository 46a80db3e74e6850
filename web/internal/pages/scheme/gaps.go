package scheme

import (
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// gaps sums up what it would take to put members back on track.
type gaps struct {
	// closed counts those whom a higher contribution would put back, and cost is the sum of their extra payments in the first year.
	closed int
	cost   float64
	// unreachable counts those who have no salary, or whose whole salary would be too little.
	unreachable int
}

func gapsOf(members []core.MemberResult) (g gaps) {
	for _, m := range members {
		switch {
		case m.RequiredRate != nil:
			g.closed, g.cost = g.closed+1, g.cost+extraRate(m)*m.Salary
		case m.OffTrack:
			g.unreachable++
		}
	}
	return g
}

// extraRate is the share of the salary that a member has to pay in besides what they do, or NaN if none was found.
func extraRate(m core.MemberResult) float64 {
	return format.Value(m.RequiredRate) - format.Value(m.ContributionRate)
}

// costText writes about three digits, since each member's rate is found only to a whole percent.
func costText(f format.Style, cost float64) string {
	if cost == 0 {
		return f.Money(0)
	}
	return f.MoneyWithin(cost, cost/200)
}

// gapSection says in words what would put the members back on track.
func (in *inputs) gapSection(f format.Style) view.Section {
	const remedy = "A gap is closed by paying in more, retiring later or aiming lower, not by taking more risk."
	if !in.findContributions {
		return view.Section{Text: remedy}
	}
	g, payroll, text := gapsOf(in.result.Members), 0.0, ""
	for _, m := range in.result.Members {
		payroll += m.Salary
	}
	if g.closed > 0 {
		text = fmt.Sprintf("Paying in %s more a year, which is %s of all members' salaries, would put %s back on track. ",
			costText(f, g.cost), f.Percent(g.cost/payroll, 1), kit.CountOf(f, g.closed, "member"))
	}
	if g.unreachable > 0 {
		text += fmt.Sprintf("No share of the salary is enough for %s. ", kit.CountOf(f, g.unreachable, "member"))
	}
	return view.Section{Text: text + remedy}
}

// gapTable groups the members who are off track by how much more they need. A few large gaps can make up most of the cost.
func (in *inputs) gapTable(f format.Style) view.Table {
	table := view.Table{
		Title:   "What it would take",
		Columns: []string{"More of the salary", "Members", "Extra a year"},
		Note:    "The higher rate is paid until retirement, by member and employer together. The amounts are those of the first year.",
	}
	from := 0.0
	for _, to := range []float64{2, 5, 10, 20, math.Inf(1)} {
		var members []core.MemberResult
		for _, m := range in.result.Members {
			if points := 100*extraRate(m) - 1e-9; points > from && points <= to {
				members = append(members, m)
			}
		}
		label := "Over " + f.Short(from) + kit.Either(math.IsInf(to, 1), "", ", up to "+f.Short(to)) + " points"
		if from == 0 {
			label = "Up to " + f.Short(to) + " points"
		}
		if g := gapsOf(members); g.closed > 0 {
			table.Rows = append(table.Rows, view.Row{Label: label, Cells: view.Cells(f.Count(g.closed), costText(f, g.cost))})
		}
		from = to
	}
	if count := gapsOf(in.result.Members).unreachable; count > 0 {
		table.Rows = append(table.Rows, view.Row{Label: "No share is enough", Cells: view.Cells(f.Count(count), format.Undefined)})
	}
	return table
}
