package kit

import (
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// InputRows returns a workbook row with a label, a value and a unit for each of the page's inputs.
func InputRows(run *page.Run) [][]report.Cell {
	var rows [][]report.Cell
	for _, input := range run.Form.Inputs() {
		row := []report.Cell{report.Text(input.Label)}
		switch {
		case input.Number == nil:
			row = append(row, report.Text(input.Text))
		case input.Unit == "%":
			row = append(row, report.Percent(*input.Number))
		default:
			row = append(row, report.Number(*input.Number), report.Text(input.Unit))
		}
		rows = append(rows, row)
	}
	return rows
}
