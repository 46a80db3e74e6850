package kit

import (
	"math"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// SimulationCheck compares an amount from a formula with the same amount from a simulation.
type SimulationCheck struct {
	Label                              string
	Formula, Simulated, SimulatedError float64
	// FormulaError is the standard error of a formula that is itself averaged over paths, and otherwise zero.
	FormulaError float64
}

// SimulationCheckTable shows whether each formula agrees with its simulation to within three standard errors.
func SimulationCheckTable(f format.Style, note string, checks ...SimulationCheck) view.Table {
	table := view.Table{
		Title:   "The formula against a simulation",
		Columns: []string{"Figure", "Formula", "Simulated", "Gap, in standard errors", "Verdict"},
		Note:    note + " A gap of up to 3 standard errors is within the noise.",
	}
	for _, c := range checks {
		// A plan without risk has no standard error, but the simulation's discrete steps still leave a small difference.
		// The floor of 0.01% keeps that from counting as a disagreement.
		standardError := max(math.Hypot(c.SimulatedError, c.FormulaError), 1e-4*math.Abs(c.Formula), 1e-9)
		gap := math.Abs(c.Simulated-c.Formula) / standardError
		verdict := "They agree"
		if math.IsNaN(gap) {
			verdict = "No finite value"
		} else if gap > 3 {
			verdict = "They differ"
		}
		table.Rows = append(table.Rows, view.Row{Label: c.Label, Cells: []view.Cell{
			EstimateCell(f, c.Formula, c.FormulaError),
			EstimateCell(f, c.Simulated, c.SimulatedError),
			{Text: f.Number(gap, 1)},
			{Text: verdict, Marked: gap > 3},
		}})
	}
	return table
}

// PaperRow holds a figure as the page gives it and as a paper printed it, with the reason for any difference.
type PaperRow struct{ Figure, Here, Printed, Why string }

// PaperTable compares the page's figures with those printed in a paper.
func PaperTable(rows ...PaperRow) view.Table {
	table := view.Table{Title: "Beside the paper", Prose: true, Columns: []string{"Figure", "Here", "As printed", "Why"}}
	for _, row := range rows {
		table.Rows = append(table.Rows, view.Row{Label: row.Figure, Cells: view.Cells(row.Here, row.Printed, row.Why)})
	}
	return table
}
