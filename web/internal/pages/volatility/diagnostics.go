package volatility

import (
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func (in *inputs) timeAxis() (charts.Axis, []float64) {
	if dates := in.result.Diagnostics.Dates; dates != nil {
		return charts.Axis{Label: "Date", Unit: charts.Date}, charts.Dates(dates...)
	}
	return charts.Axis{Label: "Observation"}, charts.Steps(1, float64(in.result.N), in.result.N)
}

func (in *inputs) volatilityAxis() charts.Axis {
	_, span := in.yearly()
	return charts.Axis{Label: "Volatility, " + span, Unit: charts.Percent}
}

func (in *inputs) volatilityChart() view.Chart {
	axis, x := in.timeAxis()
	scale, _ := in.yearly()
	m := in.examined()
	return charts.Long(charts.Lines{
		Title: "Volatility as the model saw it at each date", Note: "From " + shapeLabel(m.VolatilityModel) + ", given the observations before that date.", X: axis, Y: in.volatilityAxis(),
		Series: []charts.Series{{Name: "Volatility", Color: charts.ColorOf(m.Model), Style: charts.Area, X: x,
			Y: charts.Column(in.result.Diagnostics.Volatility, func(v float64) float64 { return scale * v })}},
	})
}

func (in *inputs) model(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	axis, x := in.timeAxis()
	d, m, what := in.result.Diagnostics, in.examined(), "Return"
	if in.isRate() {
		what = [...]string{"Rate", "Change in the rate", "Second difference of the rate"}[in.difference]
	}
	return []view.Block{parameterTable(run.Format, m), charts.Long(charts.Lines{
		Title: "Actual against fitted values", Note: "The fitted value is what the model expected a period before. With a constant mean it is a flat line.",
		X: axis, Y: charts.Axis{Label: what, Unit: charts.Percent},
		Series: []charts.Series{
			{Name: "Actual", Color: view.Grey, Style: charts.Thin, X: x, Y: d.Actual},
			{Name: "Fitted", Color: view.Ink, Style: charts.Thin, X: x, Y: d.Fitted},
		},
	}), in.volatilityChart()}, nil
}

// inOrder lists a figure for each parameter: μ, AR, MA, ω, α, γ and β.
func inOrder[T any](p core.Parameters[T]) []T {
	return slices.Concat([]T{p.Mu}, p.AR, p.MA, []T{p.Omega}, p.Alpha, p.Gamma, p.Beta)
}

func parameterTable(f format.Style, m core.RankedModel) view.Table {
	fit := m.Fit
	lags := func(pattern string, estimates []float64) (names []string) {
		for i := range estimates {
			names = append(names, fmt.Sprintf(pattern, []rune("₁₂₃₄₅")[i]))
		}
		return names
	}
	p := fit.Params
	names := inOrder(core.Parameters[string]{
		Mu: "μ, mean", Omega: "ω, level", AR: lags("AR%c, past value", p.AR), MA: lags("MA%c, past shock", p.MA),
		Alpha: lags("α%c, a shock's size", p.Alpha), Gamma: lags("γ%c, a shock's sign", p.Gamma), Beta: lags("β%c, past variance", p.Beta),
	})
	estimates := inOrder(p)
	if p.Nu != nil {
		names, estimates = append(names, "ν, degrees of freedom"), append(estimates, *p.Nu)
	}
	table := view.Table{
		Title:   "Parameters of " + shapeLabel(m.VolatilityModel),
		Columns: []string{"Parameter", "Estimate", "Standard error", "t", "p", "Robust error", "Robust t", "Robust p"},
		Note: "Per period, in decimals. Robust errors hold even if the shocks do not have the assumed law. A p value under 0.05 says that the parameter " +
			"is unlikely to be zero. A dash marks a figure that cannot be had, as for a parameter on its bound.",
	}
	for i, name := range names {
		at := func(figures core.Parameters[*float64]) float64 {
			return format.Value(append(inOrder(figures), figures.Nu)[i])
		}
		table.Rows = append(table.Rows, view.Row{Label: name, Cells: view.Cells(f.Significant(estimates[i], 4),
			f.Significant(at(fit.StdErrors), 2), f.Number(at(fit.TValues), 2), pValueText(f, at(fit.PValues)),
			f.Significant(at(fit.RobustStdErrors), 2), f.Number(at(fit.RobustTValues), 2), pValueText(f, at(fit.RobustPValues)))})
	}
	return table
}

func (in *inputs) checks(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	f, d, m := run.Format, in.result.Diagnostics, in.examined()
	test := func(name string, result core.ResidualTest, found, clean string) view.Row {
		if result.PValue >= significance {
			found = clean
		}
		return view.Row{Label: name, Cells: view.Cells(f.Number(result.Statistic, 1), f.Count(result.Freedom), pValueText(f, result.PValue), found)}
	}
	notNormal := "The shocks are not normal; try Student's t"
	if m.Shocks == "t" {
		notNormal = "The shocks are not normal, as this model assumes"
	}
	color := charts.ColorOf(m.Model)
	correlogram := func(title, note string, values []float64) view.Chart {
		ends := []float64{0, float64(len(values) + 1)}
		return charts.Lines{Title: title, Note: note, X: charts.Axis{Label: "Lag, " + in.periods(), Unit: charts.Year}, Y: charts.Axis{Label: "Correlation"}, Series: []charts.Series{
			{Name: "Noise, 19 lags in 20", Color: view.Grey, Style: charts.Band, X: ends, Low: []float64{-d.ACFBand, -d.ACFBand}, Y: []float64{d.ACFBand, d.ACFBand}},
			{Name: "Autocorrelation", Color: color, Style: charts.Bar, X: charts.Steps(1, float64(len(values)), len(values)), Y: values},
		}}.Chart()
	}
	expected := charts.Column(d.QQ, func(p core.QuantilePair) float64 { return p.Expected })
	diagonal := []float64{expected[0], expected[len(expected)-1]}
	return []view.Block{
		view.Table{Title: "What the model leaves unexplained", Prose: true, Columns: []string{"Test", "Statistic", "Degrees of freedom", "p", "Verdict at 5%"},
			Note: "All are on the standardised residuals: each surprise divided by the volatility expected of it. A good model leaves them like pure noise.",
			Rows: []view.Row{
				test("Ljung-Box", d.LjungBox, "Some of the mean is still predictable", "No pattern is left in the mean"),
				test("Ljung-Box on squares", d.SquaredLjungBox, "Some clustering is left", "No clustering is left"),
				test("ARCH-LM", d.ARCHLM, "Some clustering is left", "No clustering is left"),
				test("Jarque-Bera", d.JarqueBera, notNormal, "The shocks pass for normal"),
			}},
		view.Columns{
			correlogram("Autocorrelation of the residuals", "Bars outside the band are a pattern that the mean misses.", d.ACF),
			correlogram("Autocorrelation of their squares", "Bars outside the band are clustering that the model misses.", d.SquaredACF),
		},
		charts.Scatter{Title: "Residuals against the model's shocks (QQ plot)", Note: "Points that bend away from the line at its ends are tails that the model gets wrong.",
			X: charts.Axis{Label: "Expected, standard deviations"}, Y: charts.Axis{Label: "Observed, standard deviations"}, Series: []charts.Series{
				{Name: "Residuals", Color: color, Style: charts.Points, X: expected, Y: charts.Column(d.QQ, func(p core.QuantilePair) float64 { return p.Observed })},
				{Name: "A perfect match", Color: view.Ink, Style: charts.Dashed, X: diagonal, Y: diagonal},
			}}.Chart(),
	}, nil
}

func (in *inputs) forecast(*page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	d, m := in.result.Diagnostics, in.examined()
	scale, _ := in.yearly()
	ahead := func(pick func(core.VolatilityForecast) float64) []float64 {
		return charts.Column(d.Forecast, func(f core.VolatilityForecast) float64 { return scale * pick(f) })
	}
	color, x := charts.ColorOf(m.Model), charts.Steps(1, float64(len(d.Forecast)), len(d.Forecast))
	past := append(slices.Clone(d.Volatility[max(0, len(d.Volatility)-len(x)):]), d.Forecast[0].Expected)
	note := "The forecast is the root of the expected variance. The band is simulated, and takes the parameters as known."
	if m.Model == "egarch" && m.Shocks == "t" {
		note += " EGARCH with t shocks has no finite mean, so its variance is capped at 1,000 times the long run."
	}
	return []view.Block{charts.Lines{
		Title: "Volatility, lately and as forecast", Note: note, X: charts.Axis{Label: "After the last observation, " + in.periods(), Unit: charts.Year}, Y: in.volatilityAxis(),
		Series: []charts.Series{
			{Name: "Past", Color: view.Grey, X: charts.Steps(float64(2-len(past)), 1, len(past)), Y: charts.Column(past, func(v float64) float64 { return scale * v })},
			{Name: "9 paths in 10", Color: color, Style: charts.Band, X: x,
				Low: ahead(func(f core.VolatilityForecast) float64 { return f.P5 }), Y: ahead(func(f core.VolatilityForecast) float64 { return f.P95 })},
			{Name: "Forecast", Color: color, X: x, Y: ahead(func(f core.VolatilityForecast) float64 { return f.Expected })},
		},
		Marks: []charts.Mark{{Label: "Long run", At: scale * math.Sqrt(format.Value(m.Fit.LongRunVariance)), Level: true}},
	}.Chart()}, nil
}
