package frontier

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) frontierTab(run *page.Run) ([]view.Block, error) {
	type point = core.FrontierPoint
	f, r := run.Format, in.result
	plot := func(title, note string, x charts.Axis, chosenRisk float64, risk func(point) float64) view.Chart {
		return charts.Scatter{
			Title: title,
			Note:  note,
			X:     x,
			Y:     charts.Axis{Label: "Expected fund, future money", Unit: charts.Money},
			Series: []charts.Series{
				{
					Name:  "Efficient frontier",
					Color: view.Blue,
					X:     charts.Column(r.Frontier, risk),
					Y:     charts.Column(r.Frontier, func(p point) float64 { return p.Mean }),
				},
				{Name: "Your choice", Color: view.Ink, Style: charts.Points, X: []float64{chosenRisk}, Y: []float64{r.Mean}},
			},
		}.Chart()
	}
	blocks := []view.Block{
		view.Columns{
			plot("Against the standard deviation", "A straight line: each unit of risk buys the same return.",
				charts.Axis{Label: "Standard deviation", Unit: charts.Money}, r.SD, func(p point) float64 { return p.SD }),
			plot("Against the variance", "The same frontier is a square root here.",
				charts.Axis{Label: "Variance, money squared"}, r.Variance, func(p point) float64 { return p.Variance }),
		},
		kit.SimulationCheckTable(
			f,
			"The simulation follows the pool month by month on "+f.Count(r.Simulated.Paths)+" paths.",
			kit.SimulationCheck{
				Label:          "Expected fund",
				Formula:        r.Mean,
				Simulated:      r.Simulated.Mean,
				SimulatedError: r.Simulated.MeanSE,
			},
			kit.SimulationCheck{
				Label:          "Standard deviation",
				Formula:        r.SD,
				Simulated:      r.Simulated.SD,
				SimulatedError: r.Simulated.SDSE,
			},
		),
	}
	if run.Form.Matches(paperPreset(), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			kit.PaperRow{
				Figure:  "The frontier",
				Here:    "Straight in the standard deviation",
				Printed: "Straight in the variance",
				Why:     "Its equation 41 lacks a square root.",
			},
			kit.PaperRow{
				Figure:  "The refund",
				Here:    "Costs survivors " + f.Money(r.RefundCost),
				Printed: "The opposite sign",
				Why:     "Its equation 5 has the wrong sign on the refund.",
			},
			kit.PaperRow{
				Figure:  "Equity today",
				Here:    f.Percent(r.InitialWeights[0], 1),
				Printed: "Only plotted",
				Why:     "Its equations 36 and 37 need the factor e^(r(t − T)).",
			},
		))
	}
	return blocks, nil
}

func (in *inputs) ageAxis() (charts.Axis, []float64) {
	ages := charts.Steps(float64(in.base.Age), float64(in.base.Age+in.base.Years), in.base.Years+1)
	return charts.Axis{Label: "Age", Unit: charts.Year}, ages
}

// weightOf returns one asset's weight, or the total for allRiskyAssets. It is NaN for an empty fund, which has no
// weights.
func weightOf(weights []float64, asset int) float64 {
	switch {
	case weights == nil:
		return math.NaN()
	case asset == allRiskyAssets:
		return floats.Sum(weights)
	}
	return weights[asset]
}

func (in *inputs) weightsTab(run *page.Run) ([]view.Block, error) {
	type year = core.FrontierYear
	f, r := run.Format, in.result
	axis, ages := in.ageAxis()
	plot := func(title, note string, pick func(year) []float64) view.Chart {
		chart := charts.Lines{Title: title, Note: note, X: axis, Y: kit.ShareOfFundAxis()}
		for i, asset := range in.request().Assets {
			chart.Series = append(chart.Series, charts.Series{
				Name:  asset.Name,
				Color: charts.NthColor(i),
				X:     ages,
				Y:     charts.Column(r.Years, func(y year) float64 { return weightOf(pick(y), i) }),
			})
		}
		chart.Series = append(chart.Series, charts.Series{
			Name:  "Cash",
			Color: view.Grey,
			Style: charts.Dashed,
			X:     ages,
			Y:     charts.Column(r.Years, func(y year) float64 { return 1 - weightOf(pick(y), allRiskyAssets) }),
		})
		return chart.Chart()
	}
	plots := view.Columns{
		plot("The weights along the expected fund", "What a member can expect to hold.", func(y year) []float64 {
			return y.Weights
		}),
	}
	if r.InitialWeights != nil {
		plots = append(plots, plot(
			"The weights if the fund stayed as it starts",
			"The rule sets amounts, which grow toward retirement whatever the fund does.",
			func(y year) []float64 { return y.WeightsAtBalance },
		))
	}
	table := view.Table{
		Title:   "What to hold today",
		Columns: []string{"Asset", "Premium", "Volatility", "Amount", "Share of the fund"},
	}
	for i, asset := range in.request().Assets {
		table.Rows = append(table.Rows, view.Row{Label: asset.Name, Color: charts.NthColor(i), Cells: view.Cells(
			f.Percent(asset.Premium, 1),
			f.Percent(asset.Volatility, 1),
			f.Money(r.InitialAmounts[i]),
			f.Percent(weightOf(r.InitialWeights, i), 1),
		)})
	}
	table.Rows = append(table.Rows, view.Row{
		Label: "Cash",
		Color: view.Grey,
		Cells: view.Cells(format.Undefined, format.Undefined,
			f.Money(in.base.Balance-floats.Sum(r.InitialAmounts)), f.Percent(1-weightOf(r.InitialWeights, allRiskyAssets), 1)),
	})
	return []view.Block{plots, table}, nil
}

func (in *inputs) sensitivityTab(run *page.Run) ([]view.Block, error) {
	f, subject := run.Format, "Risky assets"
	if in.sensitivityAsset != allRiskyAssets {
		subject = in.request().Assets[in.sensitivityAsset].Name
	}
	axis, ages := in.ageAxis()
	plot := func(input string, variants []core.FrontierVariant, write func(float64) string) view.Chart {
		chart := charts.Lines{
			Title: subject + " at another " + input,
			X:     axis,
			Y:     kit.ShareOfFundAxis(),
			Note:  "Each along its own expected fund.",
		}
		for i, variant := range variants {
			chart.Series = append(chart.Series, charts.Series{
				Name:  write(variant.Value),
				Color: charts.NthColor(i),
				X:     ages,
				Y: charts.Column(variant.Years, func(y core.FrontierYear) float64 {
					return weightOf(y.Weights, in.sensitivityAsset)
				}),
			})
		}
		return chart.Chart()
	}
	return []view.Block{view.Columns{
		plot("risk aversion", in.result.ByRiskAversion, func(value float64) string { return f.Significant(value, 2) }),
		plot("cash rate", in.result.ByRiskFree, f.Rate),
	}}, nil
}

func (in *inputs) fundTab(*page.Run) ([]view.Block, error) {
	axis, ages := in.ageAxis()
	column := func(pick func(core.FrontierYear) float64) []float64 { return charts.Column(in.result.Years, pick) }
	meanPlusDeviations := func(count float64) []float64 {
		return column(func(y core.FrontierYear) float64 { return y.ExpectedFund + count*y.SD })
	}
	const normalPercentile95 = 1.6448536269514722
	fund := charts.Lines{Title: "A survivor's fund", X: axis, Y: kit.FundAxis(), Series: []charts.Series{
		{
			Name:  "9 outcomes in 10",
			Color: view.Blue,
			Style: charts.Band,
			X:     ages,
			Low:   meanPlusDeviations(-normalPercentile95),
			Y:     meanPlusDeviations(normalPercentile95),
		},
		{Name: "Expected", Color: view.Blue, X: ages, Y: meanPlusDeviations(0)},
		{
			Name:  "All in cash",
			Color: view.Grey,
			Style: charts.Dashed,
			X:     ages,
			Y:     column(func(y core.FrontierYear) float64 { return y.RisklessFund }),
		},
	}}
	cost := charts.Lines{
		Title: "What refunding premiums takes from a survivor",
		X:     axis,
		Y:     charts.Axis{Label: "Cost so far, future money", Unit: charts.Money},
		Note:  "It is the same for every strategy.",
		Series: []charts.Series{
			{
				Name:  "Cost",
				Color: view.Orange,
				Style: charts.Area,
				X:     ages,
				Y:     column(func(y core.FrontierYear) float64 { return y.RefundCost }),
			},
		},
	}
	return []view.Block{view.Columns{fund.Chart(), cost.Chart()}}, nil
}
