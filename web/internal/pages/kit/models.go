package kit

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// ModelLabel returns the name of a volatility model as pages write it.
func ModelLabel(model string) string {
	switch model {
	case "garch":
		return "GARCH"
	case "gjr":
		return "GJR"
	case "egarch":
		return "EGARCH"
	}
	return "Constant variance"
}

// ModelColor returns the colour that a volatility model has on every page.
func ModelColor(model string) view.Color {
	switch model {
	case "garch":
		return view.Orange
	case "gjr":
		return view.Blue
	case "egarch":
		return view.Green
	}
	return view.Grey
}

// ParameterNote is the note under a table of a volatility model's parameters.
const ParameterNote = "Parameters are for one period. ± is a standard error. An estimate that is on its bound has none."

// ParameterColumns returns the headings for ParameterCells.
func ParameterColumns() []string {
	return []string{"μ, mean", "ω, level", "α, size", "γ, sign", "β, memory"}
}

// ParameterCell shows a model's parameter, with its standard error below it if it has one.
func ParameterCell(f format.Style, value float64, standardError *float64) view.Cell {
	cell := view.Cell{Text: f.Significant(value, 4)}
	if math.Abs(value) < 1e-9 {
		cell.Text = "0"
	}
	if standardError != nil {
		cell.Note = "± " + f.Significant(*standardError, 2)
	}
	return cell
}

// ParameterCells returns cells for μ, ω, α, γ and β. A parameter that the model lacks is a dash.
func ParameterCells(f format.Style, m core.EquityModel) []view.Cell {
	var standardErrors core.Parameters[*float64]
	if m.Fit != nil {
		standardErrors = m.Fit.StdErrors
		if m.Mu != m.Fit.Params.Mu {
			standardErrors.Mu = nil // the user set the mean
		}
	}
	firstLagCell := func(present bool, value float64, standardErrors []*float64) view.Cell {
		if !present {
			return view.Cell{Text: format.Undefined}
		}
		return ParameterCell(f, value, append(slices.Clip(standardErrors), nil)[0])
	}
	clusters := m.Model != "constant"
	return []view.Cell{
		ParameterCell(f, m.Mu, standardErrors.Mu),
		ParameterCell(f, m.Omega, standardErrors.Omega),
		firstLagCell(clusters, m.Alpha, standardErrors.Alpha),
		firstLagCell(clusters && m.Model != "garch", m.Gamma, standardErrors.Gamma),
		firstLagCell(clusters, m.Beta, standardErrors.Beta),
	}
}
