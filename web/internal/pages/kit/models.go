package kit

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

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

const ParameterNote = "Parameters are for one period. ± is a standard error, which an estimate on its bound lacks."

func ParameterColumns() []string {
	return []string{"μ, mean", "ω, level", "α, size", "γ, sign", "β, memory"}
}

// ParameterCell shows a model's parameter over its standard error, if it has one.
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

// ParameterCells are μ, ω, α, γ and β. Those that the model lacks are dashes.
func ParameterCells(f format.Style, m core.EquityModel) []view.Cell {
	var errors core.Parameters[*float64]
	if m.Fit != nil {
		errors = m.Fit.StdErrors
		if m.Mu != m.Fit.Params.Mu {
			errors.Mu = nil // the user set the mean
		}
	}
	lag := func(present bool, value float64, errors []*float64) view.Cell {
		if !present {
			return view.Cell{Text: format.Undefined}
		}
		return ParameterCell(f, value, append(slices.Clip(errors), nil)[0])
	}
	clusters := m.Model != "constant"
	return []view.Cell{
		ParameterCell(f, m.Mu, errors.Mu), ParameterCell(f, m.Omega, errors.Omega),
		lag(clusters, m.Alpha, errors.Alpha), lag(clusters && m.Model != "garch", m.Gamma, errors.Gamma), lag(clusters, m.Beta, errors.Beta),
	}
}
