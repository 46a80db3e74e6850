package scheme

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// maxTableRows is how many rows a table on the page shows. The downloads have all of them.
const maxTableRows = 200

func (in *inputs) offTrackTab(run *page.Run) []view.Block {
	behind := slices.DeleteFunc(slices.Clone(in.result.Members), func(m core.MemberResult) bool { return !m.OffTrack })
	if len(behind) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "No member who was run is off track."}}
	}
	slices.SortStableFunc(behind, func(a, b core.MemberResult) int {
		return cmp.Or(cmp.Compare(*a.GoalChance, *b.GoalChance), cmp.Compare(a.Years, b.Years))
	})
	return []view.Block{
		view.Section{
			Text: "A gap is closed by paying in more, retiring later or aiming lower, not by taking more risk. " +
				"The Planner page finds how much for one member.",
		},
		in.memberTable(run.Format, "Members off track, the lowest chance first", behind),
	}
}

func (in *inputs) membersTab(run *page.Run) []view.Block {
	return []view.Block{in.memberTable(run.Format, "Members, in the order of the list", in.result.Members)}
}

func (in *inputs) memberTable(f format.Style, title string, members []core.MemberResult) view.Table {
	table := view.Table{
		Title: title,
		Note:  truncationNote(f, len(members)),
		Columns: []string{
			"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal",
			"Middle income from the fund",
		},
	}
	for _, m := range members[:min(len(members), maxTableRows)] {
		table.Rows = append(table.Rows, view.Row{
			Label: m.ID,
			Cells: view.Cells(strconv.Itoa(m.Age), strconv.Itoa(m.Years), f.Money(m.Balance), f.Money(m.Salary),
				f.Percent(m.Weight, 0), in.chanceText(f, m.GoalChance), in.incomeText(f, m.MedianIncome)),
		})
	}
	return table
}

func truncationNote(f format.Style, count int) string {
	if count <= maxTableRows {
		return ""
	}
	return fmt.Sprintf("These are the first %d of %s. The workbook has them all.", maxTableRows, f.Count(count))
}

func (in *inputs) rejectedTab(run *page.Run) []view.Block {
	if len(in.result.Rejected) == 0 {
		return []view.Block{view.Notice{Level: view.Success, Text: "Every row of the list was run."}}
	}
	return []view.Block{rejectedTable(run.Format, in.result.Rejected)}
}

func rejectedTable(f format.Style, rows []core.RejectedRow) view.Table {
	table := view.Table{
		Title:   "Rows left out",
		Note:    truncationNote(f, len(rows)),
		Prose:   true,
		Columns: []string{"Row in the file", "Member", "Why"},
	}
	for _, row := range rows[:min(len(rows), maxTableRows)] {
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(row.Row), Cells: view.Cells(row.ID, row.Reason)})
	}
	return table
}
