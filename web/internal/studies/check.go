package studies

import (
	"math"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// check sets an amount from a formula beside the same from a simulation.
type check struct {
	label                             string
	formula, simulated, standardError float64
	// formulaError is the standard error of a formula that is itself averaged over paths.
	formulaError float64
}

func checkTable(f format.Style, note string, checks ...check) view.Table {
	table := view.Table{Title: "The formula against a simulation", Columns: []string{"Figure", "Formula", "Simulated", "Gap, in standard errors", "Verdict"},
		Note: note + " A gap of up to 3 standard errors is within the noise."}
	for _, c := range checks {
		// Without risk there is no noise, and only the simulation's steps part the two.
		gap := math.Abs(c.simulated-c.formula) / max(math.Hypot(c.standardError, c.formulaError), 1e-4*math.Abs(c.formula), 1e-9)
		verdict := "They agree"
		if math.IsNaN(gap) {
			verdict = "No finite value"
		} else if gap > 3 {
			verdict = "They differ"
		}
		table.Rows = append(table.Rows, view.Row{Label: c.label, Cells: []view.Cell{
			estimateCell(f, c.formula, c.formulaError), estimateCell(f, c.simulated, c.standardError), {Text: f.Number(gap, 1)}, {Text: verdict, Marked: gap > 3},
		}})
	}
	return table
}

// paperTable has rows of a label, our figure, the printed one and the reason for any difference.
func paperTable(rows ...[4]string) view.Table {
	table := view.Table{Title: "Beside the paper", Prose: true, Columns: []string{"Figure", "Here", "As printed", "Why"}}
	for _, row := range rows {
		table.Rows = append(table.Rows, view.Row{Label: row[0], Cells: view.Cells(row[1:]...)})
	}
	return table
}
