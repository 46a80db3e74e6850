package rates

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func rateAxis() charts.Axis { return charts.Axis{Label: "Interest rate", Unit: charts.Percent} }

func (in *inputs) years() []float64 {
	return charts.Steps(0, float64(in.base.Years), in.base.Years+1)
}

func (in *inputs) outlookTab(run *page.Run) ([]view.Block, error) {
	f, r, years := run.Format, in.result, in.years()
	var rates, weights, funds []core.Spread
	for _, year := range r.Fan {
		rates, weights, funds = append(rates, year.Rate), append(weights, year.Weight), append(funds, year.Fund)
	}
	expected := charts.Series{Name: "Mean", Color: view.Ink, Style: charts.Dashed, X: years, Y: r.MeanFunds}
	blocks := []view.Block{
		view.Columns{
			charts.Lines{
				Title:  "The interest rate",
				X:      kit.YearsAxis(),
				Y:      rateAxis(),
				Series: charts.Fan(view.Green, years, rates),
				Marks:  []charts.Mark{{Label: "Long run", At: r.Rate.LongRun, Horizontal: true}},
			}.Chart(),
			charts.Lines{
				Title:  "The best share in equity",
				X:      kit.YearsAxis(),
				Y:      kit.WeightAxis(),
				Series: charts.Fan(view.Blue, years, weights),
			}.Chart(),
		},
		charts.Lines{
			Title:  "The fund",
			X:      kit.YearsAxis(),
			Y:      kit.FundAxis(),
			Series: append(charts.Fan(view.Blue, years, funds), expected),
		}.Chart(),
		view.Table{
			Title:   "What ignoring the rate's movement costs",
			Columns: []string{"Strategy", "Expected fund", "Certainty equivalent"},
			Note:    "Cash earns the moving rate in both.",
			Rows: []view.Row{
				{Label: "Follow the rate", Cells: outlookCells(f, r.RatesOutlook)},
				{Label: "Keep today's weight", Cells: outlookCells(f, r.Frozen)},
			},
		},
	}
	method := "The formula is a closed form. The simulation draws the rate and equity month by month."
	if !r.Exact {
		method = "Limits and fitted shocks have no closed form, so the formula is averaged over simulated rates. " +
			"The simulation draws equity's shocks too."
	}
	blocks = append(blocks, kit.SimulationCheckTable(f, method,
		kit.SimulationCheck{
			Label:          "Expected fund",
			Formula:        format.Value(r.ExpectedFund),
			Simulated:      r.Simulated.ExpectedFund,
			SimulatedError: r.Simulated.ExpectedFundSE,
			FormulaError:   r.ExpectedFundSE,
		},
		kit.SimulationCheck{
			Label:          "Certainty equivalent",
			Formula:        format.Value(r.CertaintyEquivalent),
			Simulated:      r.Simulated.CertaintyEquivalent,
			SimulatedError: r.Simulated.CertaintyEquivalentSE,
			FormulaError:   r.CertaintyEquivalentSE,
		}))
	if run.Form.Matches(paperPreset(run.Site), "paths", "seed") {
		blocks = append(blocks, kit.PaperTable(
			kit.PaperRow{
				Figure:  "Equity today",
				Here:    f.Percent(r.InitialWeight, 1),
				Printed: "Not printed",
				Why:     "The paper gives the rule, and plots funds for nine investors. They are under “Other investors”.",
			},
			kit.PaperRow{
				Figure:  "The data",
				Here:    fmt.Sprintf("%s %s changes", f.Count(r.Rate.Fit.N), r.Rate.Fit.Frequency),
				Printed: "227 daily, in 2022",
				Why:     "This example takes the paper's year and its EGARCH(2, 2) once a data set named DGS10 is saved.",
			},
			kit.PaperRow{
				Figure:  "The rate's shocks",
				Here:    "First differences",
				Printed: "Second differences",
				Why:     "Differencing twice leaves both of its fits with a moving-average root at 1.",
			},
			kit.PaperRow{
				Figure:  "The rate's level",
				Here:    "Reverts",
				Printed: "None given",
				Why:     "Twenty years of changes with no pull to a level can end anywhere.",
			},
		))
	}
	return blocks, nil
}

func outlookCells(f format.Style, o core.RatesOutlook) []view.Cell {
	return []view.Cell{
		kit.EstimateCell(f, format.Value(o.ExpectedFund), o.ExpectedFundSE),
		kit.EstimateCell(f, format.Value(o.CertaintyEquivalent), o.CertaintyEquivalentSE),
	}
}

func (in *inputs) ruleTab(run *page.Run) ([]view.Block, error) {
	blocks := []view.Block{kit.SurfaceChart(in.result.Surface, charts.Surface{
		Title: "The best share in equity, by rate and risk aversion",
		X:     rateAxis(),
		Y:     charts.Axis{Label: "Risk aversion"},
		Z:     kit.WeightAxis(),
		Note:  "The share is (expected return − rate) ÷ (risk aversion × volatility²), within the limits.",
	})}
	if fit := in.result.Rate.Fit; fit != nil {
		blocks = append(blocks, fitTable(run.Format, fit))
	}
	return blocks, nil
}

func fitTable(f format.Style, fit *core.FitResult) view.Table {
	table := view.Table{
		Title:   "The model of the rate's changes: " + kit.ModelLabel(fit.Model),
		Columns: []string{"Parameter", "Estimate"},
		Note: fmt.Sprintf("%s The log-likelihood, for changes as decimals, is %s. The mean is removed before simulating.",
			kit.ParameterNote, f.Number(fit.LogLik, 2)),
	}
	add := func(name string, values []float64, standardErrors []*float64) {
		for lag, value := range values {
			row := view.Row{Label: name, Cells: []view.Cell{kit.ParameterCell(f, value, standardErrors[lag])}}
			if len(values) > 1 {
				row.Label += fmt.Sprintf(", lag %d", lag+1)
			}
			table.Rows = append(table.Rows, row)
		}
	}
	estimates, errorsOf, names := fit.Params, fit.StdErrors, kit.ParameterColumns()
	add(names[0], []float64{estimates.Mu}, []*float64{errorsOf.Mu})
	add("AR", estimates.AR, errorsOf.AR)
	add("MA", estimates.MA, errorsOf.MA)
	add(names[1], []float64{estimates.Omega}, []*float64{errorsOf.Omega})
	add(names[2], estimates.Alpha, errorsOf.Alpha)
	add(names[3], estimates.Gamma, errorsOf.Gamma)
	add(names[4], estimates.Beta, errorsOf.Beta)
	if estimates.Nu != nil {
		add("ν, degrees of freedom", []float64{*estimates.Nu}, []*float64{errorsOf.Nu})
	}
	return table
}

func (in *inputs) investorsTab(run *page.Run) ([]view.Block, error) {
	f := run.Format
	table := view.Table{
		Title:   "Each investor, on the same rates",
		Columns: []string{"Equity", "Risk aversion", "Equity today", "Expected fund", "Certainty equivalent"},
	}
	var plots view.Columns
	for m, market := range in.markets {
		name := fmt.Sprintf("%s return, %s volatility", f.Rate(market[0]), f.Rate(market[1]))
		plot := charts.Lines{Title: "The mean fund at " + name, X: kit.YearsAxis(), Y: kit.FundAxis()}
		for a, aversion := range in.riskAversions {
			o := in.result.Variants[m*len(in.riskAversions)+a]
			plot.Series = append(plot.Series, charts.Series{
				Name:  "Risk aversion " + f.Short(aversion),
				Color: charts.NthColor(a),
				X:     in.years(),
				Y:     o.MeanFunds,
			})
			table.Rows = append(table.Rows, view.Row{
				Label: name,
				Color: charts.NthColor(a),
				Cells: append(view.Cells(f.Short(aversion), f.Percent(o.InitialWeight, 0)), outlookCells(f, o)...),
			})
			if o.ExpectedFund == nil || o.InitialWeight > 2 {
				plot.Note = "A rule that borrows heavily owes most of its mean to rare paths, which a simulation seldom meets."
				table.Note = "A dash is a mean that unlimited borrowing leaves with no finite value."
			}
		}
		plots = append(plots, plot.Chart())
	}
	return []view.Block{table, plots}, nil
}
