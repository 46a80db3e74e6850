package strategy

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) outcomesTab(run *page.Run) ([]view.Block, error) {
	bands, histogramYears := in.returnBands(), []int{in.result.Years / 2, in.result.Years}
	if in.histogramYears != nil {
		histogramYears = nil
		for _, year := range in.histogramYears {
			histogramYears = append(histogramYears, int(year))
		}
	}
	slices.Sort(histogramYears)
	results, err := in.projectEachModel(run, func(request *core.ProjectRequest) {
		request.Bands, request.HistogramYears = bands, slices.Compact(slices.Clone(histogramYears))
	})
	if err != nil {
		return nil, err
	}
	mainResult := results[slices.Index(in.comparedModels(), in.mainModel)].Strategies[0]
	color := kit.ModelColor(in.mainModel)
	years, funds, weights := kit.SplitFan(mainResult.Fan)
	threshold := charts.Series{
		Name:  "Threshold",
		Color: view.Ink,
		Style: charts.Dashed,
		X:     years,
		Y:     mainResult.Solved.Thresholds,
	}
	fundFan := charts.Lines{
		Title:  "The fund over time, " + kit.ModelLabel(in.mainModel),
		X:      kit.YearsAxis(),
		Y:      kit.FundAxis(),
		Note:   "From the threshold, " + in.reachesTarget(),
		Series: append(charts.Fan(color, years, funds), threshold),
	}
	weightFan := charts.Lines{
		Title:  "Equity over time, " + kit.ModelLabel(in.mainModel),
		X:      kit.YearsAxis(),
		Y:      kit.WeightAxis(),
		Series: charts.Fan(color, years[:len(weights)], weights),
	}
	meanFund := charts.Lines{Title: "The average fund in each model", X: kit.YearsAxis(), Y: kit.FundAxis()}
	meanWeight := charts.Lines{Title: "The average share in equity in each model", X: kit.YearsAxis(), Y: kit.WeightAxis()}
	for _, result := range results {
		_, funds, weights := kit.SplitFan(result.Strategies[0].Fan)
		series := modelSeries(result.Equity.Model)
		series.X, series.Y = years, kit.Means(funds)
		meanFund.Series = append(meanFund.Series, series)
		series.X, series.Y = years[:len(weights)], kit.Means(weights)
		meanWeight.Series = append(meanWeight.Series, series)
	}
	meanFund.Series = append(meanFund.Series, threshold)
	blocks := []view.Block{
		view.Columns{fundFan.Chart(), weightFan.Chart(), meanFund.Chart(), meanWeight.Chart()},
		bandTable(run.Format, bands, results),
	}
	if in.risks.inEconomy {
		inflation, realRate := kit.EconomyFans(in.result.Economy, kit.YearsAxis(), 0)
		blocks = append(blocks, view.Columns{inflation.Chart(), realRate.Chart()})
	}
	if run.Form.Matches(thesisPreset("", "4"), "paths", "seed", "models", "model") && in.bands == nil {
		blocks = append(blocks, thesisBandTable(run.Format, bands))
	}
	for i := range mainResult.Histograms {
		blocks = append(blocks, in.histograms(mainResult, results, i))
	}
	return blocks, nil
}

// returnBands returns the edges of the return bands: those that the user typed, or else four edges half a point apart
// that end at the target's return.
func (in *inputs) returnBands() []float64 {
	if in.bands != nil {
		return in.bands
	}
	top := 0.04
	if in.target.TargetReturn != nil {
		top = *in.target.TargetReturn
	} else if mean := in.result.Strategies[0].Simulated.MeanReturn; mean != nil {
		top = math.Ceil(*mean*200) / 200
	}
	top = min(max(top, -0.48), 1)
	return charts.Column([]float64{0.015, 0.01, 0.005, 0}, func(below float64) float64 {
		return math.Round((top-below)*1e6) / 1e6
	})
}

func bandColumns(f format.Style, edges []float64) []string {
	columns := []string{"Model", "Below " + f.Rate(edges[0])}
	for i := 1; i < len(edges); i++ {
		columns = append(columns, f.Short(100*edges[i-1])+" to "+f.Rate(edges[i]))
	}
	return append(columns, "Above "+f.Rate(edges[len(edges)-1]))
}

func bandTable(f format.Style, edges []float64, results []*core.ProjectResult) view.Table {
	table := view.Table{
		Title:   "The chance of each average yearly return",
		Columns: append(bandColumns(f, edges), "Mean fund"),
		Note: "Money-weighted returns, on " + f.Count(results[0].Paths) +
			" paths of each model's own market. " + kit.Either(results[0].Economy == nil,
			"The fund nears its target from below and seldom passes it.", "Each path's own inflation moves its target."),
	}
	for _, result := range results {
		simulated := result.Strategies[0].Simulated
		row := view.Row{Label: kit.ModelLabel(result.Equity.Model), Color: kit.ModelColor(result.Equity.Model)}
		for _, share := range simulated.Bands {
			row.Cells = append(row.Cells, view.Cell{Text: f.Chance(share, result.Paths), Shade: share})
		}
		row.Cells = append(row.Cells, kit.EstimateCell(f, simulated.Mean, simulated.MeanSE))
		table.Rows = append(table.Rows, row)
	}
	return table
}

func thesisBandTable(f format.Style, edges []float64) view.Table {
	table := view.Table{
		Title:   "As printed in the thesis's Table 2",
		Columns: bandColumns(f, edges),
		Note: "The thesis solves on a 20 × 20 grid, and draws one shock for the return and another for the " +
			"variance. Here one shock drives both.",
	}
	for i, shares := range [][]float64{
		{0.1494, 0.0633, 0.1192, 0.6620, 0.0061},
		{0.1987, 0.0858, 0.1598, 0.5556, 0.0001},
		{0.2505, 0.0859, 0.1407, 0.4861, 0.0368},
	} {
		model := []string{"garch", "gjr", "egarch"}[i]
		row := view.Row{Label: kit.ModelLabel(model), Color: kit.ModelColor(model)}
		for _, share := range shares {
			row.Cells = append(row.Cells, view.Cell{Text: f.Percent(share, 2), Shade: share})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// histograms shows the main model's fund and every model's weight, in the histogram year with the given index.
func (in *inputs) histograms(mainResult core.StrategyResult, results []*core.ProjectResult, index int) view.Columns {
	histogram := mainResult.Histograms[index]
	series := modelSeries(in.mainModel)
	series.Y = histogram.Fund.Shares
	columns := view.Columns{charts.Histogram{
		Title:  fmt.Sprintf("The fund in year %d, %s", histogram.Year, kit.ModelLabel(in.mainModel)),
		Note:   "The end bars hold the tails too.",
		X:      kit.FundAxis(),
		Edges:  histogram.Fund.Edges,
		Series: []charts.Series{series},
		Marks:  []charts.Mark{{Label: "Threshold", At: mainResult.Solved.Thresholds[histogram.Year]}},
	}.Chart()}
	if histogram.Weight == nil {
		return columns
	}
	weight := charts.Histogram{
		Title: fmt.Sprintf("The share in equity in year %d", histogram.Year),
		X:     kit.WeightAxis(),
		Edges: histogram.Weight.Edges,
	}
	for _, result := range results {
		if other := result.Strategies[0].Histograms[index].Weight; slices.Equal(other.Edges, weight.Edges) {
			series := modelSeries(result.Equity.Model)
			series.Y = other.Shares
			weight.Series = append(weight.Series, series)
		}
	}
	return append(columns, weight.Chart())
}
