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

// sweepInputs choose other parameters to solve the policy for.
type sweepInputs struct {
	// vary is "alpha", "gamma", "beta", or "sets" of all three.
	vary   string
	values []float64
	sets   [][]float64
	// hold is "omega" or "volatility".
	hold string
}

func (in *inputs) sweepGroup() forms.Group {
	sweep := &in.sweep
	figure := func(label, model, sets string) forms.Preset {
		return forms.Preset{Label: label, Texts: forms.Texts{"models": "garch,gjr,egarch", "model": model, "vary": "sets", "sets": sets, "hold": "omega"}}
	}
	return forms.Group{
		Tabs: []string{"parameters"}, When: func() bool { return in.lead != "constant" },
		Presets: []forms.Preset{
			figure("GARCH at fixed persistence", "garch", "0.7; 0; 0.1\n0.4; 0; 0.4\n0.1; 0; 0.7"),
			figure("GJR at fixed persistence", "gjr", gjrSets),
			{Label: "EGARCH by sign", Texts: forms.Texts{"models": "garch,gjr,egarch", "model": "egarch", "vary": "gamma", "values": "-0.75; -0.45; -0.15", "hold": "omega"}},
		},
		Fields: []forms.Field{
			{Name: "vary", Label: "Vary", Default: "alpha", Value: forms.Choice(&sweep.vary,
				kit.Option("alpha", "α, size"), kit.Option("gamma", "γ, sign"), kit.Option("beta", "β, memory"), kit.Option("sets", "All three"))},
			{Name: "hold", Label: "Keep fixed", Default: "omega", Value: forms.Choice(&sweep.hold, kit.Option("omega", "ω, level"), kit.Option("volatility", "Long-run volatility")),
				Hint: "With ω fixed, as in the thesis, other parameters also move the long-run volatility."},
			{Name: "values", Label: "Values", Blank: "a range", Wide: true, Value: forms.List(&sweep.values, forms.AsNumber, 8),
				Paths: []string{"strategies[].assumes"}, When: func() bool { return sweep.vary != "sets" }},
			{Name: "sets", Label: "α; γ; β, a set on each line", Default: gjrSets, Value: forms.Rows(&sweep.sets, 8, forms.AsNumber, forms.AsNumber, forms.AsNumber),
				Paths: []string{"strategies[].assumes"}, When: func() bool { return sweep.vary == "sets" }},
		},
	}
}

// gjrSets are those of the thesis's figure 5.2, each with a persistence of 0.8.
const gjrSets = "0.3; 0.4; 0.3\n0.5; 0.4; 0.1\n0.3; 0.8; 0.1\n0.1; 0.8; 0.3"

// models are the lead model with each set of parameters, and their names.
func (s sweepInputs) models(f format.Style, lead core.EquityModel) (models []core.Equity, names []string) {
	add := func(name string, alpha, gamma, beta float64) {
		e := core.Equity{Model: lead.Model, Mu: lead.Mu, Omega: lead.Omega, Alpha: alpha, Gamma: gamma, Beta: beta}
		if lead.Nu != nil {
			e.Shocks, e.Nu = "t", *lead.Nu
		}
		if e.Model == "garch" && gamma != 0 {
			e.Model = "gjr" // which is GARCH with a sign term
		}
		// A set that is not stationary keeps its ω, so that core refuses it for the right reason.
		switch spare := 1 - alpha - gamma/2 - beta; {
		case s.hold == "omega":
		case e.Model == "egarch":
			e.Omega = (1 - beta) * math.Log(lead.LongRunVariance)
		case spare > 0:
			e.Omega = spare * lead.LongRunVariance
		}
		models, names = append(models, e), append(names, name)
	}
	for _, set := range s.sets {
		add(fmt.Sprintf("α %s, γ %s, β %s", f.Short(set[0]), f.Short(set[1]), f.Short(set[2])), set[0], set[1], set[2])
	}
	for _, value := range s.swept(lead) {
		switch s.vary {
		case "alpha":
			add("α "+f.Short(value), value, lead.Gamma, lead.Beta)
		case "gamma":
			add("γ "+f.Short(value), lead.Alpha, value, lead.Beta)
		case "beta":
			add("β "+f.Short(value), lead.Alpha, lead.Gamma, value)
		}
	}
	return models, names
}

// swept is the user's values, or else four that keep the model stationary.
func (s sweepInputs) swept(lead core.EquityModel) []float64 {
	if s.values != nil {
		return s.values
	}
	var low, high float64
	switch spare := 0.7 * (1 - lead.Persistence); {
	case lead.Model == "egarch" && s.vary == "alpha":
		high = 0.6
	case lead.Model == "egarch" && s.vary == "gamma":
		low = -0.6
	case lead.Model == "egarch" && s.hold == "omega":
		low, high = lead.Beta-spare/4, lead.Beta+spare/8 // the long-run variance is exponential in 1 / (1 − β)
	case lead.Model == "egarch":
		high = 0.9
	case s.vary == "alpha":
		low, high = max(0, -lead.Gamma), lead.Alpha+spare
	case s.vary == "gamma":
		high = max(lead.Gamma+2*spare, 0)
	default:
		high = lead.Beta + spare
	}
	// Rounding inwards keeps every value within the bounds.
	values := charts.Steps(math.Ceil(1000*low), math.Floor(1000*high), 4)
	return charts.Column(values, func(thousandths float64) float64 { return math.Round(thousandths) / 1000 })
}

func (in *inputs) sensitivity(run *page.Run) ([]view.Block, error) {
	if in.lead == "constant" {
		return []view.Block{noClustering()}, nil
	}
	f, cuts, request := run.Format, in.newCuts(run.Format), in.request(in.lead)
	request.SolveOnly, request.Probes = true, cuts.probes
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
	news := newsChart()
	table := view.Table{Title: "The policy for each set of parameters",
		Columns: []string{"Parameters", "ω, level", "Persistence", "Yearly volatility", "Equity today", "RMS shortfall"}}
	for i, strategy := range result.Strategies {
		series, model := charts.Series{Name: kit.ModelLabel(in.lead) + " as it is", Color: view.Ink, Style: charts.Dashed}, result.Equity
		if i > 0 {
			series, model = charts.Series{Name: names[i-1], Color: charts.NthColor(i - 1)}, *strategy.Assumes
		}
		cuts.add(series, strategy.Solved.Weights)
		news.Series = append(news.Series, in.newsSeries(series, model))
		table.Rows = append(table.Rows, view.Row{Label: series.Name, Color: series.Color, Cells: view.Cells(
			f.Significant(model.Omega, 4), f.Number(model.Persistence, 2), f.Percent(model.Volatility, 1),
			f.Percent(strategy.Solved.InitialWeight, 0), solvedMoney(f, format.Value(strategy.Solved.RMSShortfall)))})
	}
	return []view.Block{view.Columns{cuts.byFund.Chart(), cuts.byVolatility.Chart()}, news.Chart(), table}, nil
}

func noClustering() view.Notice {
	return view.Notice{Level: view.Info, Text: "Constant variance has no clustering. Under “Answer with”, choose GARCH, GJR or EGARCH."}
}
