package volatility

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) forecastTab(*page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	d, m := in.result.Diagnostics, in.examined()
	scale, _ := in.annualisation()
	ahead := func(pick func(core.VolatilityForecast) float64) []float64 {
		return charts.Column(d.Forecast, func(f core.VolatilityForecast) float64 { return scale * pick(f) })
	}
	color, x := kit.ModelColor(m.Model), charts.Steps(1, float64(len(d.Forecast)), len(d.Forecast))
	past := append(slices.Clone(d.Volatility[max(0, len(d.Volatility)-len(x)):]), d.Forecast[0].Expected)
	note := "The forecast is the root of the expected variance. The band is simulated, and takes the parameters as known."
	if m.Model == "egarch" && m.Shocks == "t" {
		note += " EGARCH with t shocks has no finite mean, so its variance is capped at 1,000 times the long run."
	}
	return []view.Block{charts.Lines{
		Title: "Volatility, lately and as forecast",
		Note:  note,
		X:     charts.Axis{Label: "After the last observation, " + in.periodsName(), Unit: charts.Year},
		Y:     in.volatilityAxis(),
		Series: []charts.Series{
			{
				Name:  "Past",
				Color: view.Grey,
				X:     charts.Steps(float64(2-len(past)), 1, len(past)),
				Y:     charts.Column(past, func(v float64) float64 { return scale * v }),
			},
			{
				Name:  "9 paths in 10",
				Color: color,
				Style: charts.Band,
				X:     x,
				Low:   ahead(func(f core.VolatilityForecast) float64 { return f.P5 }),
				Y:     ahead(func(f core.VolatilityForecast) float64 { return f.P95 }),
			},
			{Name: "Forecast", Color: color, X: x, Y: ahead(func(f core.VolatilityForecast) float64 { return f.Expected })},
		},
		Marks: []charts.Mark{{Label: "Long run", At: scale * math.Sqrt(format.Value(m.Fit.LongRunVariance)), Horizontal: true}},
	}.Chart()}, nil
}
