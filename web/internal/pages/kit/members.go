package kit

import (
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// CountOf writes a count with its noun, which must form its plural with an s.
func CountOf(f format.Style, count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return f.Count(count) + " " + noun
}

// RejectedTable lists the rows of a member list that cannot be used, each with the reason.
func RejectedTable(title string, rows []core.RejectedRow) view.Table {
	table := view.Table{Title: title, Prose: true, Columns: []string{"Row in the file", "Member", "Why"}}
	for _, row := range rows {
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(row.Row), Cells: view.Cells(row.ID, row.Reason)})
	}
	return table
}
