package volatility

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) timeAxis() (charts.Axis, []float64) {
	if dates := in.result.Diagnostics.Dates; dates != nil {
		return charts.Axis{Label: "Date", Unit: charts.Date}, charts.Dates(dates...)
	}
	return charts.Axis{Label: "Observation"}, charts.Steps(1, float64(in.result.N), in.result.N)
}

func (in *inputs) volatilityAxis() charts.Axis {
	_, span := in.annualisation()
	return charts.Axis{Label: "Volatility, " + span, Unit: charts.Percent}
}

func (in *inputs) volatilityChart() view.Chart {
	axis, x := in.timeAxis()
	scale, _ := in.annualisation()
	m := in.examined()
	return charts.Downsampled(charts.Lines{
		Title: "Volatility as the model saw it at each date",
		Note:  "From " + fullModelLabel(m.VolatilityModel) + ", given the observations before that date.",
		X:     axis,
		Y:     in.volatilityAxis(),
		Series: []charts.Series{{
			Name:  "Volatility",
			Color: kit.ModelColor(m.Model),
			Style: charts.Area,
			X:     x,
			Y:     charts.Column(in.result.Diagnostics.Volatility, func(v float64) float64 { return scale * v }),
		}},
	})
}

func (in *inputs) modelTab(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	axis, x := in.timeAxis()
	d, m, seriesLabel := in.result.Diagnostics, in.examined(), "Return"
	if in.isRate() {
		seriesLabel = [...]string{"Rate", "Change in the rate", "Second difference of the rate"}[in.difference]
	}
	return []view.Block{parameterTable(run.Format, m), charts.Downsampled(charts.Lines{
		Title: "Actual against fitted values",
		Note:  "The fitted value is what the model expected a period before. With a constant mean it is a flat line.",
		X:     axis,
		Y:     charts.Axis{Label: seriesLabel, Unit: charts.Percent},
		Series: []charts.Series{
			{Name: "Actual", Color: view.Grey, Style: charts.Thin, X: x, Y: d.Actual},
			{Name: "Fitted", Color: view.Ink, Style: charts.Thin, X: x, Y: d.Fitted},
		},
	}), in.volatilityChart()}, nil
}

// flatten lists the value for each parameter in the order μ, AR, MA, ω, α, γ and β.
func flatten[T any](p core.Parameters[T]) []T {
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
	names := flatten(core.Parameters[string]{
		Mu:    "μ, mean",
		Omega: "ω, level",
		AR:    lags("AR%c, past value", p.AR),
		MA:    lags("MA%c, past shock", p.MA),
		Alpha: lags("α%c, a shock's size", p.Alpha),
		Gamma: lags("γ%c, a shock's sign", p.Gamma),
		Beta:  lags("β%c, past variance", p.Beta),
	})
	estimates := flatten(p)
	if p.Nu != nil {
		names, estimates = append(names, "ν, degrees of freedom"), append(estimates, *p.Nu)
	}
	table := view.Table{
		Title:   "Parameters of " + fullModelLabel(m.VolatilityModel),
		Columns: []string{"Parameter", "Estimate", "Standard error", "t", "p", "Robust error", "Robust t", "Robust p"},
		Note: "Per period, in decimals. Robust errors hold even if the shocks do not have the assumed distribution. " +
			"A p value under 0.05 says that the parameter " +
			"is unlikely to be zero. A dash marks a figure that cannot be calculated, as for a parameter on its bound.",
	}
	for i, name := range names {
		valueIn := func(figures core.Parameters[*float64]) float64 {
			return format.Value(append(flatten(figures), figures.Nu)[i])
		}
		table.Rows = append(table.Rows, view.Row{Label: name, Cells: view.Cells(
			f.Significant(estimates[i], 4),
			f.Significant(valueIn(fit.StdErrors), 2),
			f.Number(valueIn(fit.TValues), 2),
			pValueText(f, valueIn(fit.PValues)),
			f.Significant(valueIn(fit.RobustStdErrors), 2),
			f.Number(valueIn(fit.RobustTValues), 2),
			pValueText(f, valueIn(fit.RobustPValues)),
		)})
	}
	return table
}
