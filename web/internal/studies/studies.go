// Package studies declares the study pages: what each asks, and what it shows of core's results.
package studies

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func modelLabel(model string) string {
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

func yearsAxis() charts.Axis  { return charts.Axis{Label: "Years from today", Unit: charts.Year} }
func weightAxis() charts.Axis { return charts.Axis{Label: "Share in equity", Unit: charts.Percent} }
func fundAxis() charts.Axis   { return charts.Axis{Label: "Fund, future money", Unit: charts.Money} }

func yearsText(years int) string {
	if years == 1 {
		return "1 year"
	}
	return strconv.Itoa(years) + " years"
}

// warnings gives each distinct text a notice.
func warnings(texts ...string) []view.Block {
	var blocks []view.Block
	for i, text := range texts {
		if !slices.Contains(texts[:i], text) {
			blocks = append(blocks, view.Notice{Level: view.Warning, Text: text})
		}
	}
	return blocks
}

// serious leaves out the warning of a parameter on its bound, which is usual and which tables of parameters explain.
func serious(texts []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return strings.HasPrefix(text, "A bound was reached") })
}

const parameterNote = "Parameters are for one period. ± is a standard error, which an estimate on its bound lacks."

// roundUp is the least round number, of two digits at most, that is not below a positive value.
func roundUp(value float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(value))))
	for _, multiple := range []float64{1, 1.2, 1.5, 2, 2.4, 3, 3.6, 4.5, 6, 7.5, 9} {
		if multiple*unit >= value {
			return multiple * unit
		}
	}
	return 10 * unit
}

// fanOf splits a simulated fan for charts. Weights has one year fewer than years.
func fanOf(fan []core.FanYear) (years []float64, funds, weights []core.Spread) {
	for _, year := range fan {
		years, funds = append(years, float64(year.Year)), append(funds, year.Fund)
		if year.Weight != nil {
			weights = append(weights, *year.Weight)
		}
	}
	return years, funds, weights
}

func means(spreads []core.Spread) []float64 {
	return charts.Column(spreads, func(s core.Spread) float64 { return s.Mean })
}

// estimateCell shows a simulated amount over its standard error.
func estimateCell(f format.Style, amount, standardError float64) view.Cell {
	cell := view.Cell{Text: f.MoneyWithin(amount, standardError)}
	if standardError > 1e-9*math.Abs(amount) {
		cell.Note = "± " + f.Significant(standardError, 2)
	}
	return cell
}

// percentileCell is estimateCell for a percentile, which is read from a histogram accurate to 0.1%.
func percentileCell(f format.Style, amount, standardError float64) view.Cell {
	if standardError > 0 {
		standardError = max(standardError, math.Abs(amount)/2000)
	}
	return estimateCell(f, amount, standardError)
}

// parameterCell shows a model's parameter over its standard error, if it has one.
func parameterCell(f format.Style, value float64, standardError *float64) view.Cell {
	cell := view.Cell{Text: f.Significant(value, 4)}
	if math.Abs(value) < 1e-9 {
		cell.Text = "0"
	}
	if standardError != nil {
		cell.Note = "± " + f.Significant(*standardError, 2)
	}
	return cell
}

// parameterCells are μ, ω, α, γ and β. Those that the model lacks are dashes.
func parameterCells(f format.Style, m core.EquityModel) []view.Cell {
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
		return parameterCell(f, value, append(slices.Clip(errors), nil)[0])
	}
	clusters := m.Model != "constant"
	return []view.Cell{
		parameterCell(f, m.Mu, errors.Mu), parameterCell(f, m.Omega, errors.Omega),
		lag(clusters, m.Alpha, errors.Alpha), lag(clusters && m.Model != "garch", m.Gamma, errors.Gamma), lag(clusters, m.Beta, errors.Beta),
	}
}

func parameterColumns() []string {
	return []string{"μ, mean", "ω, level", "α, size", "γ, sign", "β, memory"}
}

// restOfFund says what a weight in equity, shown in whole points, leaves in cash.
func restOfFund(weight float64) string {
	switch points := math.Round(100 * weight); {
	case points > 100:
		return "Partly with borrowed money"
	case points == 100:
		return "Nothing is in cash"
	case points == 0:
		return "All is in cash"
	case points < 0:
		return "Sold short, for more cash"
	}
	return "The rest is in cash"
}
