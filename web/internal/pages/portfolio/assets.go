package portfolio

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

const (
	// mostInCorrelationTable is the most assets whose correlations are written out. More are drawn as a heat map.
	mostInCorrelationTable = 14
	mostInHeatMap          = 100

	correlationNote = "Blue pairs move together, and orange pairs in opposite directions."
)

func (in *inputs) assetsTab(run *page.Run) ([]view.Block, error) {
	if len(in.result.Assets) > mostInCorrelationTable {
		return []view.Block{in.assetTableOfEstimates(run.Format), in.correlationHeatMap()}, nil
	}
	return []view.Block{in.assetTableOfEstimates(run.Format), in.correlationTable(run.Format)}, nil
}

func (in *inputs) numberedName(i int) string {
	return fmt.Sprintf("%d. %s", i+1, in.result.Assets[i].Name)
}

func (in *inputs) assetTableOfEstimates(f format.Style) view.Table {
	r := in.result
	table := view.Table{
		Title:   "What is assumed of each asset",
		Columns: []string{"Asset", "Expected return", "Volatility", "Sharpe ratio", "History's mean", "Its standard error"},
		Note: fmt.Sprintf("Yearly figures, from %s %s returns from %s to %s, when cash earned %s a year. Typed figures are marked. "+
			"A true mean may well be two standard errors from history's.",
			f.Count(r.Observations), r.Frequency, format.Month(r.Start), format.Month(r.End), f.Percent(r.CashReturn, 1)),
	}
	if r.Shrinkage != nil {
		table.Note += " The covariance is shrunk " + f.Percent(*r.Shrinkage, 0) + " of the way to its target."
	}
	for i, a := range r.Assets {
		cells := view.Cells(f.Percent(a.ExpectedReturn, 1), f.Percent(a.Volatility, 1), f.Number(format.Value(a.Sharpe), 2),
			f.Percent(format.Value(a.HistoricalReturn), 1), f.Percent(format.Value(a.HistoricalReturnSE), 1))
		cells[0].Marked, cells[1].Marked = in.assets[i].ExpectedReturn != nil, in.assets[i].Volatility != nil
		table.Rows = append(table.Rows, view.Row{Label: in.numberedName(i), Cells: cells})
	}
	return table
}

func (in *inputs) correlationTable(f format.Style) view.Table {
	table := view.Table{
		Title:   "Correlations",
		Columns: []string{"Asset"},
		Note:    correlationNote,
	}
	for i, correlations := range in.result.Correlation {
		row := view.Row{Label: in.numberedName(i)}
		for _, correlation := range correlations {
			row.Cells = append(row.Cells, view.Cell{Text: f.Number(correlation, 2), Shade: math.Round(100*correlation) / 100})
		}
		table.Columns, table.Rows = append(table.Columns, f.Count(i+1)), append(table.Rows, row)
	}
	return table
}

func (in *inputs) correlationHeatMap() view.Chart {
	n := min(len(in.result.Assets), mostInHeatMap)
	heatMap := charts.Correlations{Title: "Correlations", Note: correlationNote}
	if n < len(in.result.Assets) {
		heatMap.Note += fmt.Sprintf(" These are the first %d assets, and the workbook has them all.", n)
	}
	for i, row := range in.result.Correlation[:n] {
		heatMap.Names, heatMap.Values = append(heatMap.Names, in.result.Assets[i].Name), append(heatMap.Values, row[:n])
	}
	return heatMap.Chart()
}

// stackByAsset piles up shares of the assets, given a vector over the assets for each x. A nil vector is a gap. If there are more
// assets than colours, those with the least weight are shown together, so charts of the same weights share their colours.
func (in *inputs) stackByAsset(x []float64, shares, weights [][]float64) []charts.Series {
	colors := []view.Color{
		view.Blue, view.Amber, view.Green, view.Pink, view.Sky, view.Orange, view.Indigo, view.Olive, view.Wine, view.Brown,
	}
	var all []charts.Series
	held := map[string]float64{}
	for i, asset := range in.result.Assets {
		values := charts.Column(shares, func(vector []float64) float64 {
			if vector == nil {
				return math.NaN()
			}
			return vector[i]
		})
		all = append(all, charts.Series{Name: asset.Name, X: x, Y: values})
		for _, vector := range weights {
			held[asset.Name] += math.Abs(vector[i])
		}
	}
	if len(all) > len(colors) {
		slices.SortStableFunc(all, func(a, b charts.Series) int { return cmp.Compare(held[b.Name], held[a.Name]) })
		others := charts.Series{Name: "All other assets", X: x, Y: make([]float64, len(x))}
		for _, s := range all[len(colors):] {
			for k, value := range s.Y {
				others.Y[k] += value
			}
		}
		all, colors = append(all[:len(colors)], others), append(colors, view.Grey)
	}
	for i := range all {
		all[i].Color = colors[i]
	}
	return charts.Stacked(all)
}

// shareAxis ends at 0 and 100% unless some layer lies beyond them.
func shareAxis(label string, layers []charts.Series) charts.Axis {
	axis := charts.Axis{Label: label, Unit: charts.Percent}
	isNegative := func(y float64) bool { return y < -1e-6 }
	if !slices.ContainsFunc(layers, func(s charts.Series) bool { return slices.ContainsFunc(s.Y, isNegative) }) {
		axis.Min, axis.Max = new(0.0), new(1.0)
	}
	return axis
}
