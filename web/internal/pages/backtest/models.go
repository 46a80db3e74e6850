package backtest

import (
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func noModelsNotice() []view.Block {
	return []view.Block{
		view.Notice{Level: view.Info, Text: "None of these strategies has a model of volatility. Add one, such as GJR."},
	}
}

func (in *inputs) refitsTab(run *page.Run) ([]view.Block, error) {
	var blocks []view.Block
	for _, r := range in.strategyResults() {
		if len(r.Refits) > 0 {
			blocks = append(blocks, in.refitsTable(run.Format, r))
		}
	}
	if blocks == nil {
		return noModelsNotice(), nil
	}
	return blocks, nil
}

// refitsTable has a row for each refit. Its note gives their failures and warnings.
func (in *inputs) refitsTable(f format.Style, r strategyResult) view.Table {
	table := view.Table{
		Title:   "The parameters at each refit: " + r.Name,
		Columns: slices.Concat([]string{"Used from", "Fitted on"}, kit.ParameterColumns(), []string{"Persistence"}),
	}
	notes := []string{kit.ParameterNote}
	for _, refit := range r.Refits {
		row := view.Row{Label: format.Month(refit.Date)}
		if refit.Date == "" {
			row.Label = in.comparison(f).DateLabel(refit.Period)
		}
		if refit.Fit == nil {
			dashes := slices.Repeat([]string{format.Undefined}, len(table.Columns)-2)
			row.Cells = append(view.Cells("Failed"), view.Cells(dashes...)...)
			notes = append(notes, row.Label+": "+refit.Failure)
		} else {
			row.Cells = fitCells(f, refit.Fit)
			for _, warning := range kit.SeriousWarnings(refit.Fit.Warnings, refit.Fit) {
				// A warning that every fit has is given once, without a date.
				if !everyFitWarns(r.Refits, warning) {
					notes = append(notes, row.Label+": "+warning)
				} else if !slices.Contains(notes, warning) {
					notes = append(notes, warning)
				}
			}
		}
		table.Rows = append(table.Rows, row)
	}
	table.Note = strings.Join(notes, " ")
	return table
}

func everyFitWarns(refits []core.Refit, warning string) bool {
	return !slices.ContainsFunc(refits, func(refit core.Refit) bool {
		return refit.Fit != nil && !slices.Contains(refit.Fit.Warnings, warning)
	})
}

// fitCells returns a fit's window, its parameters and its persistence.
func fitCells(f format.Style, fit *core.FitResult) []view.Cell {
	firstLag := func(lags []float64) float64 {
		if len(lags) == 0 {
			return 0
		}
		return lags[0]
	}
	model := core.EquityModel{
		Model: fit.Model,
		Mu:    fit.Params.Mu,
		Omega: fit.Params.Omega,
		Alpha: firstLag(fit.Params.Alpha),
		Gamma: firstLag(fit.Params.Gamma),
		Beta:  firstLag(fit.Params.Beta),
		Fit:   fit,
	}
	window := view.Cell{Text: f.Count(fit.N) + " returns"}
	if fit.FirstDate != "" {
		window.Note = format.Month(fit.FirstDate) + " to " + format.Month(fit.LastDate)
	}
	return slices.Concat([]view.Cell{window}, kit.ParameterCells(f, model), view.Cells(f.Number(fit.Persistence, 2)))
}

func (in *inputs) valueAtRiskTab(run *page.Run) ([]view.Block, error) {
	f := run.Format
	axis, times := in.comparison(run.Format).Timeline()
	ends, equity := times[1:], in.equitySeries(times[1:])
	chart := charts.Lines{
		Title:  "Equity's return against each model's 5% value at risk",
		X:      axis,
		Y:      charts.Axis{Label: "Return in a period", Unit: charts.Percent},
		Note:   "A dot marks a return below some model's line.",
		Series: []charts.Series{equity},
	}
	breaches := charts.Series{Name: "Breach", Color: view.Ink, Style: charts.Points}
	table := view.Table{
		Title: "Did the models forecast their risk correctly?",
		Columns: []string{
			"Model", "Breaches", "Expected", "Their number (Kupiec)", "Their clustering (Christoffersen)", "Both",
		},
		Note: "Each test shows its p value above its statistic. A p value below 0.05 is marked, " +
			"and is evidence against the model. With so few breaches the tests are weak.",
	}
	testCell := func(statistic, p float64) view.Cell {
		cell := view.Cell{Text: f.Number(p, 3), Note: f.Number(statistic, 2), Marked: p < 0.05}
		if p < 0.001 {
			cell.Text = "<" + f.Number(0.001, 3)
		}
		return cell
	}
	for _, r := range in.strategyResults() {
		v := r.ValueAtRisk
		if v == nil {
			continue
		}
		table.Rows = append(table.Rows, r.row(view.Cell{Text: f.Count(v.Breaches)}, view.Cell{Text: f.Number(v.Expected, 1)},
			testCell(v.Kupiec, v.KupiecP), testCell(v.Independence, v.IndependenceP), testCell(v.Coverage, v.CoverageP)))
		atRisk := r.ledgerColumn(func(row core.LedgerRow) float64 { return math.Max(format.Value(row.ReturnAtRisk), -1) })
		chart.Series = append(chart.Series, r.series(charts.Line, ends, atRisk))
		for k, row := range r.Ledger {
			if row.Breach && !slices.Contains(breaches.X, ends[k]) {
				breaches.X, breaches.Y = append(breaches.X, ends[k]), append(breaches.Y, equity.Y[k])
			}
		}
	}
	if table.Rows == nil {
		return noModelsNotice(), nil
	}
	chart.Series = append(chart.Series, breaches)
	return []view.Block{table, chart.Chart()}, nil
}
