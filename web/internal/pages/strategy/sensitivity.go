package strategy

import (
	"fmt"
	"math"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// sweepInputs holds the inputs of the Sensitivity tab, which solves the policy again for other parameters.
type sweepInputs struct {
	// vary is "alpha", "gamma", "beta", or "sets" of all three.
	vary   string
	values []float64
	sets   [][]float64
	// hold says what stays fixed while the parameters vary: "omega", or the long-run "volatility".
	hold string
}

func (in *inputs) sweepGroup() forms.Group {
	sweep := &in.sweep
	thesisFigure := func(label, model, sets string) forms.Preset {
		return forms.Preset{
			Label: label,
			Texts: forms.Texts{"models": "garch,gjr,egarch", "model": model, "vary": "sets", "sets": sets, "hold": "omega"},
		}
	}
	return forms.Group{
		Tabs: []string{"parameters"},
		When: func() bool { return in.mainModel != "constant" },
		Presets: []forms.Preset{
			thesisFigure("GARCH at fixed persistence", "garch", "0.7; 0; 0.1\n0.4; 0; 0.4\n0.1; 0; 0.7"),
			thesisFigure("GJR at fixed persistence", "gjr", gjrSets),
			{
				Label: "EGARCH by sign",
				Texts: forms.Texts{
					"models": "garch,gjr,egarch", "model": "egarch", "vary": "gamma",
					"values": "-0.75; -0.45; -0.15", "hold": "omega",
				},
			},
		},
		Fields: []forms.Field{
			{Name: "vary", Label: "Vary", Default: "alpha", Value: forms.Choice(
				&sweep.vary,
				kit.Option("alpha", "α, size"),
				kit.Option("gamma", "γ, sign"),
				kit.Option("beta", "β, memory"),
				kit.Option("sets", "All three"),
			)},
			{
				Name:    "hold",
				Label:   "Keep fixed",
				Default: "omega",
				Value: forms.Choice(
					&sweep.hold,
					kit.Option("omega", "ω, level"),
					kit.Option("volatility", "Long-run volatility"),
				),
				Hint: "With ω fixed, as in the thesis, other parameters also move the long-run volatility.",
			},
			{
				Name:         "values",
				Label:        "Values",
				WhenEmpty:    "a range",
				Wide:         true,
				Value:        forms.List(&sweep.values, forms.AsNumber, 8),
				RequestPaths: []string{"strategies[].assumes"},
				When:         func() bool { return sweep.vary != "sets" },
			},
			{
				Name:         "sets",
				Label:        "α; γ; β, a set on each line",
				Default:      gjrSets,
				Value:        forms.Rows(&sweep.sets, 8, forms.AsNumber, forms.AsNumber, forms.AsNumber),
				RequestPaths: []string{"strategies[].assumes"},
				When:         func() bool { return sweep.vary == "sets" },
			},
		},
	}
}

// gjrSets holds the parameters of the thesis's figure 5.2. Each set has a persistence of 0.8.
const gjrSets = "0.3; 0.4; 0.3\n0.5; 0.4; 0.1\n0.3; 0.8; 0.1\n0.1; 0.8; 0.3"

// models returns a copy of the main model for each set of parameters, and a name for each.
func (s sweepInputs) models(f format.Style, mainModel core.EquityModel) (models []core.Equity, names []string) {
	add := func(name string, alpha, gamma, beta float64) {
		e := core.Equity{
			Model: mainModel.Model,
			Mu:    mainModel.Mu,
			Omega: mainModel.Omega,
			Alpha: alpha,
			Gamma: gamma,
			Beta:  beta,
		}
		if mainModel.Nu != nil {
			e.Shocks, e.Nu = "t", *mainModel.Nu
		}
		if e.Model == "garch" && gamma != 0 {
			e.Model = "gjr" // GJR is GARCH with a γ term
		}
		// A set that is not stationary keeps its ω, so that core refuses it for the right reason.
		switch oneMinusPersistence := 1 - alpha - gamma/2 - beta; {
		case s.hold == "omega":
		case e.Model == "egarch":
			e.Omega = (1 - beta) * math.Log(mainModel.LongRunVariance)
		case oneMinusPersistence > 0:
			e.Omega = oneMinusPersistence * mainModel.LongRunVariance
		}
		models, names = append(models, e), append(names, name)
	}
	for _, set := range s.sets {
		add(fmt.Sprintf("α %s, γ %s, β %s", f.Short(set[0]), f.Short(set[1]), f.Short(set[2])), set[0], set[1], set[2])
	}
	for _, value := range s.sweptValues(mainModel) {
		switch s.vary {
		case "alpha":
			add("α "+f.Short(value), value, mainModel.Gamma, mainModel.Beta)
		case "gamma":
			add("γ "+f.Short(value), mainModel.Alpha, value, mainModel.Beta)
		case "beta":
			add("β "+f.Short(value), mainModel.Alpha, mainModel.Gamma, value)
		}
	}
	return models, names
}

// sweptValues returns the values that the user typed, or else four that keep the model stationary.
func (s sweepInputs) sweptValues(mainModel core.EquityModel) []float64 {
	if s.values != nil {
		return s.values
	}
	var low, high float64
	switch headroom := 0.7 * (1 - mainModel.Persistence); {
	case mainModel.Model == "egarch" && s.vary == "alpha":
		high = 0.6
	case mainModel.Model == "egarch" && s.vary == "gamma":
		low = -0.6
	case mainModel.Model == "egarch" && s.hold == "omega":
		low = mainModel.Beta - headroom/4
		high = mainModel.Beta + headroom/8 // the long-run variance is exponential in 1 / (1 − β)
	case mainModel.Model == "egarch":
		high = 0.9
	case s.vary == "alpha":
		low, high = max(0, -mainModel.Gamma), mainModel.Alpha+headroom
	case s.vary == "gamma":
		high = max(mainModel.Gamma+2*headroom, 0)
	default:
		high = mainModel.Beta + headroom
	}
	// Rounding both ends towards the middle keeps every value within the bounds.
	values := charts.Steps(math.Ceil(1000*low), math.Floor(1000*high), 4)
	return charts.Column(values, func(thousandths float64) float64 { return math.Round(thousandths) / 1000 })
}

func (in *inputs) sensitivityTab(run *page.Run) ([]view.Block, error) {
	if in.mainModel == "constant" {
		return []view.Block{noClusteringNotice()}, nil
	}
	f, sections, request := run.Format, in.newCrossSections(run.Format), in.request(in.mainModel)
	request.SolveOnly, request.Probes = true, sections.probes
	models, names := in.sweep.models(f, in.result.Equity)
	for i := range models {
		other := request.Strategies[0]
		other.Assumes = &models[i]
		request.Strategies = append(request.Strategies, other)
	}
	result, err := in.project(run, request, run.Env)
	if err != nil {
		return nil, err
	}
	news := newsImpactChart()
	table := view.Table{
		Title:   "The policy for each set of parameters",
		Columns: []string{"Parameters", "ω, level", "Persistence", "Yearly volatility", "Equity today", "RMS shortfall"},
	}
	for i, strategy := range result.Strategies {
		series := charts.Series{Name: kit.ModelLabel(in.mainModel) + " as it is", Color: view.Ink, Style: charts.Dashed}
		model := result.Equity
		if i > 0 {
			series, model = charts.Series{Name: names[i-1], Color: charts.NthColor(i - 1)}, *strategy.Assumes
		}
		sections.add(series, strategy.Solved.Weights)
		news.Series = append(news.Series, in.newsImpactSeries(series, model))
		table.Rows = append(table.Rows, view.Row{Label: series.Name, Color: series.Color, Cells: view.Cells(
			f.Significant(model.Omega, 4), f.Number(model.Persistence, 2), f.Percent(model.Volatility, 1),
			f.Percent(strategy.Solved.InitialWeight, 0), solvedMoney(f, format.Value(strategy.Solved.RMSShortfall)))})
	}
	return []view.Block{view.Columns{sections.byFund.Chart(), sections.byVolatility.Chart()}, news.Chart(), table}, nil
}

func noClusteringNotice() view.Notice {
	return view.Notice{
		Level: view.Info,
		Text:  "Constant variance has no clustering. Under “Answer with”, choose GARCH, GJR or EGARCH.",
	}
}
