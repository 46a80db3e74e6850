package scheme

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) offTrackTab(run *page.Run) []view.Block {
	behind := slices.DeleteFunc(slices.Clone(in.result.Members), func(m core.MemberResult) bool { return !m.OffTrack })
	if len(behind) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "No member who was run is off track."}}
	}
	slices.SortStableFunc(behind, func(a, b core.MemberResult) int {
		return cmp.Or(cmp.Compare(*a.GoalChance, *b.GoalChance), cmp.Compare(a.Years, b.Years))
	})
	blocks := []view.Block{in.gapSection(run.Format)}
	if in.findContributions {
		blocks = append(blocks, in.gapTable(run.Format))
	}
	return append(blocks, pageOfMembers(in, run, behind, in.offTrackTable)...)
}

func (in *inputs) offTrackTable(f format.Style, members []core.MemberResult) view.Table {
	const title = "Members off track, the lowest chance first"
	if !in.findContributions {
		table := in.memberTable(f, members)
		table.Title = title
		return table
	}
	table := view.Table{
		Title:   title,
		Columns: []string{"Member", "Chance of the goal", "Pays in", "Needs", "Extra a year", "Age", "Years to go", "Fund", "Salary"},
	}
	for _, m := range members {
		pays, needs, extra := format.Undefined, "No salary", format.Undefined
		if m.ContributionRate != nil {
			pays, needs = f.Rate(*m.ContributionRate), "Over 100%"
		}
		if m.RequiredRate != nil {
			needs, extra = f.Rate(*m.RequiredRate), costText(f, extraRate(m)*m.Salary)
		}
		table.Rows = append(table.Rows, view.Row{
			Label: m.ID,
			Cells: append(view.Cells(in.chanceText(f, m.GoalChance), pays, needs, extra), factsOf(f, m)...),
		})
	}
	return table
}

// factsOf gives what the list says of a member. It follows the results, so that a phone shows those without scrolling.
func factsOf(f format.Style, m core.MemberResult) []view.Cell {
	return view.Cells(strconv.Itoa(m.Age), strconv.Itoa(m.Years), f.Money(m.Balance), f.Money(m.Salary))
}

func (in *inputs) membersTab(run *page.Run) []view.Block {
	return pageOfMembers(in, run, in.result.Members, in.memberTable)
}

func pageOfMembers(in *inputs, run *page.Run, members []core.MemberResult,
	tableOf func(format.Style, []core.MemberResult) view.Table) []view.Block {
	return pageOfRows(in, run, members, func(m core.MemberResult) string { return m.ID },
		func(shown []core.MemberResult) view.Table { return tableOf(run.Format, shown) })
}

func (in *inputs) memberTable(f format.Style, members []core.MemberResult) view.Table {
	table := view.Table{
		Title: "Members, in the order of the list",
		Columns: []string{
			"Member", "Equity today", "Chance of the goal", "Middle income from the fund", "Age", "Years to go", "Fund", "Salary",
		},
	}
	for _, m := range members {
		results := view.Cells(f.Percent(m.Weight, 0), in.chanceText(f, m.GoalChance), in.incomeText(f, m.MedianIncome))
		table.Rows = append(table.Rows, view.Row{Label: m.ID, Cells: append(results, factsOf(f, m)...)})
	}
	return table
}

func (in *inputs) rejectedTab(run *page.Run) []view.Block {
	if len(in.result.Rejected) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "Every row of the list was run."}}
	}
	return pageOfRows(in, run, in.result.Rejected, func(row core.RejectedRow) string { return row.ID },
		func(shown []core.RejectedRow) view.Table { return kit.RejectedTable("Rows left out", shown) })
}
