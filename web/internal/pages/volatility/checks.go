package volatility

import (
	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func (in *inputs) checksTab(run *page.Run) ([]view.Block, error) {
	if in.result == nil {
		return nil, nil
	}
	f, d, m := run.Format, in.result.Diagnostics, in.examined()
	testRow := func(name string, result core.ResidualTest, verdict, ifNotSignificant string) view.Row {
		if result.PValue >= significanceLevel {
			verdict = ifNotSignificant
		}
		return view.Row{
			Label: name,
			Cells: view.Cells(verdict, pValueText(f, result.PValue), f.Number(result.Statistic, 1), f.Count(result.Freedom)),
		}
	}
	notNormal := "The shocks are not normal; try Student's t"
	if m.Shocks == "t" {
		notNormal = "The shocks are not normal, which t shocks allow for"
	}
	color := kit.ModelColor(m.Model)
	correlogram := func(title, note string, values []float64) view.Chart {
		ends := []float64{0, float64(len(values) + 1)}
		return charts.Lines{
			Title: title,
			Note:  note,
			X:     charts.Axis{Label: "Lag, " + in.periodsName(), Unit: charts.Year},
			Y:     charts.Axis{Label: "Correlation"},
			Series: []charts.Series{
				{
					Name:  "Noise, 19 lags in 20",
					Color: view.Grey,
					Style: charts.Band,
					X:     ends,
					Low:   []float64{-d.ACFBand, -d.ACFBand},
					Y:     []float64{d.ACFBand, d.ACFBand},
				},
				{
					Name:  "Autocorrelation",
					Color: color,
					Style: charts.Bar,
					X:     charts.Steps(1, float64(len(values)), len(values)),
					Y:     values,
				},
			},
		}.Chart()
	}
	expected := charts.Column(d.QQ, func(p core.QuantilePair) float64 { return p.Expected })
	diagonal := []float64{expected[0], expected[len(expected)-1]}
	return []view.Block{
		view.Table{
			Title:   "What the model leaves unexplained",
			Prose:   true,
			Columns: []string{"Test", "Verdict at 5%", "p", "Statistic", "Degrees of freedom"},
			Note: "All are on the standardised residuals: each surprise divided by the volatility expected of it. " +
				"A good model leaves them like pure noise.",
			Rows: []view.Row{
				testRow("Ljung-Box", d.LjungBox, "Some of the mean is still predictable", "No pattern is left in the mean"),
				testRow("Ljung-Box on squares", d.SquaredLjungBox, "Some clustering is left", "No clustering is left"),
				testRow("ARCH-LM", d.ARCHLM, "Some clustering is left", "No clustering is left"),
				testRow("Jarque-Bera", d.JarqueBera, notNormal, "The shocks are consistent with a normal distribution"),
			},
		},
		view.Columns{
			correlogram("Autocorrelation of the residuals", "Bars outside the band are a pattern that the mean misses.", d.ACF),
			correlogram(
				"Autocorrelation of their squares", "Bars outside the band are clustering that the model misses.",
				d.SquaredACF,
			),
		},
		charts.Scatter{
			Title: "Residuals against the model's shocks (QQ plot)",
			Note:  "Points that bend away from the line at its ends are tails that the model gets wrong.",
			X:     charts.Axis{Label: "Expected, standard deviations"},
			Y:     charts.Axis{Label: "Observed, standard deviations"},
			Series: []charts.Series{
				{
					Name:  "Residuals",
					Color: color,
					Style: charts.Points,
					X:     expected,
					Y:     charts.Column(d.QQ, func(p core.QuantilePair) float64 { return p.Observed }),
				},
				{Name: "A perfect match", Color: view.Ink, Style: charts.Dashed, X: diagonal, Y: diagonal},
			},
		}.Chart(),
	}, nil
}
