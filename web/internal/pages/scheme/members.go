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
	advice := view.Section{
		Text: "A gap is closed by paying in more, retiring later or aiming lower, not by taking more risk. " +
			"The Planner page finds how much for one member.",
	}
	return append([]view.Block{advice}, in.memberPage(run, "Members off track, the lowest chance first", behind)...)
}

func (in *inputs) membersTab(run *page.Run) []view.Block {
	return in.memberPage(run, "Members, in the order of the list", in.result.Members)
}

func (in *inputs) memberPage(run *page.Run, title string, members []core.MemberResult) []view.Block {
	return pageOfRows(in, run, members, func(m core.MemberResult) string { return m.ID },
		func(shown []core.MemberResult) view.Table { return in.memberTable(run.Format, title, shown) })
}

func (in *inputs) memberTable(f format.Style, title string, members []core.MemberResult) view.Table {
	table := view.Table{
		Title: title,
		Columns: []string{
			"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal",
			"Middle income from the fund",
		},
	}
	for _, m := range members {
		table.Rows = append(table.Rows, view.Row{
			Label: m.ID,
			Cells: view.Cells(strconv.Itoa(m.Age), strconv.Itoa(m.Years), f.Money(m.Balance), f.Money(m.Salary),
				f.Percent(m.Weight, 0), in.chanceText(f, m.GoalChance), in.incomeText(f, m.MedianIncome)),
		})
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
