package kit

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
)

func YearsAxis() charts.Axis { return charts.Axis{Label: "Years from today", Unit: charts.Year} }

func WeightAxis() charts.Axis { return charts.Axis{Label: "Share in equity", Unit: charts.Percent} }

func FundAxis() charts.Axis { return charts.Axis{Label: "Fund, future money", Unit: charts.Money} }

func ShareOfFundAxis() charts.Axis {
	return charts.Axis{Label: "Share of the fund", Unit: charts.Percent}
}

// RoundUp is the least round number, of two digits at most, that is not below a positive value.
func RoundUp(value float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(value))))
	for _, multiple := range []float64{1, 1.2, 1.5, 2, 2.4, 3, 3.6, 4.5, 6, 7.5, 9} {
		if multiple*unit >= value {
			return multiple * unit
		}
	}
	return 10 * unit
}

// SplitFan splits a simulated fan for charts. Weights has one year fewer than years.
func SplitFan(fan []core.FanYear) (years []float64, funds, weights []core.Spread) {
	for _, year := range fan {
		years, funds = append(years, float64(year.Year)), append(funds, year.Fund)
		if year.Weight != nil {
			weights = append(weights, *year.Weight)
		}
	}
	return years, funds, weights
}

func Means(spreads []core.Spread) []float64 {
	return charts.Column(spreads, func(s core.Spread) float64 { return s.Mean })
}

func SurfaceChart(values core.Surface, chart charts.Surface) view.Chart {
	chart.Xs, chart.Ys, chart.Values = values.X, values.Y, slices.Concat(values.Z...)
	return chart.Chart()
}
