package portfolio

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

func (in *inputs) frontierTab(run *page.Run) ([]view.Block, error) {
	chart := in.frontierChart(func(point core.EfficientPortfolio) string { return in.backtestLink(run, point).Href })
	chart.Note += " Click a point of the frontier to backtest it."
	blocks := []view.Block{chart.Chart()}
	if in.walks {
		blocks = append(blocks, in.hindsightTable(run.Format))
	}
	return slices.Concat(
		blocks,
		[]view.Block{in.frontierWeights().Chart(), in.pointTable(run), in.weightTable(run.Format)},
		in.notes(),
	), nil
}

func volatilityAxis() charts.Axis {
	return charts.Axis{Label: "Volatility a year", Unit: charts.Percent}
}

func (in *inputs) frontierVolatilities() []float64 {
	return charts.Column(in.result.Frontier, func(p core.EfficientPortfolio) float64 { return p.Volatility })
}

// frontierChart makes each point of the frontier a link, unless addressOf is nil.
func (in *inputs) frontierChart(addressOf func(core.EfficientPortfolio) string) charts.Scatter {
	r := in.result
	chart := charts.Scatter{
		Title: "The efficient frontier, with hindsight",
		Large: true, X: volatilityAxis(), Y: charts.Axis{Label: "Expected return a year", Unit: charts.Percent},
		Note: "Everything here is estimated from the whole span, so it is not what an investor could have had. " +
			"An asset lies above the frontier if the limits forbid holding it alone.",
	}
	if r.Resampled != nil {
		chart.Note += " Each faint line is the frontier of a resampled history: " +
			"the wider their spread, the less the history tells."
	}
	for _, resampled := range r.Resampled {
		chart.Series = append(chart.Series, charts.Series{
			Name: "Resampled", Color: view.Sky, Style: charts.Faint, X: resampled.Volatilities, Y: resampled.ExpectedReturns,
		})
	}
	assets := charts.Series{Name: "Assets", Color: view.Ink, Style: charts.Named}
	for _, a := range r.Assets {
		assets.X, assets.Y = append(assets.X, a.Volatility), append(assets.Y, a.ExpectedReturn)
		assets.Labels = append(assets.Labels, a.Name)
	}
	frontier := charts.Series{Name: "Frontier", Color: view.Ink, X: in.frontierVolatilities()}
	for _, point := range r.Frontier {
		if frontier.Y = append(frontier.Y, point.ExpectedReturn); addressOf != nil {
			frontier.Labels, frontier.Links = append(frontier.Labels, ""), append(frontier.Links, addressOf(point))
		}
	}
	chart.Series = append(chart.Series, frontier, assets)
	for i, c := range in.chosen() {
		s := r.Strategies[i]
		chart.Series = append(chart.Series, charts.Series{
			Name: s.Name, Color: c.color, Style: charts.Points, X: []float64{s.Volatility}, Y: []float64{s.ExpectedReturn},
		})
	}
	return chart
}

func (in *inputs) frontierWeights() charts.Lines {
	var weights [][]float64
	for _, point := range in.result.Frontier {
		weights = append(weights, point.Weights)
	}
	layers := in.stackByAsset(in.frontierVolatilities(), weights, weights)
	return charts.Lines{
		Title:  "The weights along the frontier",
		X:      volatilityAxis(),
		Y:      shareAxis("Share of the fund", layers),
		Series: layers,
	}
}

// backtestLink leads to the walk of a point of the frontier, and its label is the point's volatility. The point is tested as a
// target volatility, since its own weights come from hindsight.
func (in *inputs) backtestLink(run *page.Run, point core.EfficientPortfolio) view.Link {
	const method = "target_volatility"
	strategies := in.chosenKeys
	if !slices.Contains(strategies, method) {
		strategies = append(slices.Clip(strategies), method)
	}
	// Rounding up keeps the least volatile point within reach.
	percent := math.Max(math.Ceil(1e4*point.Volatility), 1) / 100
	return view.Link{Label: run.Format.Percent(percent/100, 2), Href: run.Address(forms.Texts{
		"strategies": strings.Join(strategies, ","), "volatility": run.Format.Number(percent, 2), "walk": "yes",
		tearsheet.FeaturedField: method, page.TabKey: "growth",
	})}
}

// pointTable offers some points of the frontier for a backtest.
func (in *inputs) pointTable(run *page.Run) view.Table {
	const pointsBetweenRows = 7
	f := run.Format
	table := view.Table{
		Title: "Pick a point to backtest", Columns: []string{"Volatility", "Expected return", "Largest holding"},
		Note: "Follow a volatility's link, and it becomes the strategy “Target volatility”, " +
			"which the walk solves again at each rebalancing.",
	}
	for k := 0; k < len(in.result.Frontier); k += pointsBetweenRows {
		point := in.result.Frontier[k]
		link, largest := in.backtestLink(run, point), slices.Index(point.Weights, slices.Max(point.Weights))
		if k > 0 && link.Label == table.Rows[len(table.Rows)-1].Label {
			continue
		}
		table.Rows = append(table.Rows, view.Row{Label: link.Label, Href: link.Href, Cells: view.Cells(
			f.Percent(point.ExpectedReturn, 2), in.result.Assets[largest].Name+", "+f.Percent(point.Weights[largest], 0),
		)})
	}
	return table
}

func (in *inputs) hindsightTable(f format.Style) view.Table {
	table := view.Table{
		Title: "With hindsight, and walked forward",
		Columns: []string{
			"Strategy",
			"Return, hindsight",
			"Return, walked",
			"Volatility, hindsight",
			"Volatility, walked",
			"Sharpe, hindsight",
			"Sharpe, walked",
		},
		Note: fmt.Sprintf("Both run from %s to %s with the same rebalancing and costs. Hindsight holds the weights from the whole span, "+
			"which nobody could have known. Only the walked figures are a test.",
			format.Month(in.result.Walk.Start), format.Month(in.result.Walk.End)),
	}
	for i, c := range in.chosen() {
		walked, hindsight := in.result.Strategies[i].Backtest, core.InSampleRecord{TimeWeightedReturn: math.NaN()}
		if walked.InSample != nil {
			hindsight = *walked.InSample
		}
		table.Rows = append(table.Rows, view.Row{Label: c.Name, Color: c.color, Cells: view.Cells(
			f.Percent(hindsight.TimeWeightedReturn, 1), f.Percent(walked.TimeWeightedReturn, 1),
			f.Percent(format.Value(hindsight.Volatility), 1), f.Percent(format.Value(walked.Volatility), 1),
			f.Number(format.Value(hindsight.Sharpe), 2), f.Number(format.Value(walked.Sharpe), 2),
		)})
	}
	return table
}

func (in *inputs) weightTable(f format.Style) view.Table {
	strategies := in.result.Strategies
	table := view.Table{
		Title: "Each strategy's weights, from the whole span", Columns: []string{"Asset"},
		Note: "Under each weight is the asset's share of the variance. CVaR is the mean loss in the worst 5% of periods.",
	}
	for _, s := range strategies {
		table.Columns = append(table.Columns, s.Name)
	}
	for i, asset := range in.result.Assets {
		row := view.Row{Label: asset.Name}
		for _, s := range strategies {
			cell := view.Cell{Text: f.Percent(s.Weights[i], 1)}
			if s.RiskShares != nil && s.Weights[i] != 0 {
				cell.Note = f.Percent(s.RiskShares[i], 0) + " of risk"
			}
			row.Cells = append(row.Cells, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	addTotal := func(label string, write func(core.PortfolioStrategyResult) string) {
		row := view.Row{Label: label, Strong: true}
		for _, s := range strategies {
			row.Cells = append(row.Cells, view.Cell{Text: write(s)})
		}
		table.Rows = append(table.Rows, row)
	}
	addTotal("Expected return", func(s core.PortfolioStrategyResult) string { return f.Percent(s.ExpectedReturn, 2) })
	addTotal("Volatility", func(s core.PortfolioStrategyResult) string { return f.Percent(s.Volatility, 2) })
	addTotal("Sharpe ratio", func(s core.PortfolioStrategyResult) string { return f.Number(format.Value(s.Sharpe), 2) })
	addTotal("CVaR", func(s core.PortfolioStrategyResult) string { return f.Percent(format.Value(s.CVaR), 2) })
	return table
}

// notes says where a strategy could not hold what its method asked for.
func (in *inputs) notes() (blocks []view.Block) {
	for _, s := range in.result.Strategies {
		if len(s.Notes) > 0 {
			blocks = append(blocks, view.Notice{Level: view.Info, Text: s.Name + ": " + strings.Join(s.Notes, " ")})
		}
	}
	return blocks
}
