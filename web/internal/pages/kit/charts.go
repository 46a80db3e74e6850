package kit

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
)

// YearsAxis is the axis for time, in years from today.
func YearsAxis() charts.Axis { return charts.Axis{Label: "Years from today", Unit: charts.Year} }

// WeightAxis is the axis for the share of the fund that is in equity.
func WeightAxis() charts.Axis { return charts.Axis{Label: "Share in equity", Unit: charts.Percent} }

// FundAxis is the axis for a fund in future money.
func FundAxis() charts.Axis { return charts.Axis{Label: "Fund, future money", Unit: charts.Money} }

// ShareOfFundAxis is the axis for the shares of several assets.
func ShareOfFundAxis() charts.Axis {
	return charts.Axis{Label: "Share of the fund", Unit: charts.Percent}
}

// RoundUp returns the smallest round number, of at most two significant digits, that is at least the value. The value
// must be positive.
func RoundUp(value float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(value))))
	for _, multiple := range []float64{1, 1.2, 1.5, 2, 2.4, 3, 3.6, 4.5, 6, 7.5, 9} {
		if multiple*unit >= value {
			return multiple * unit
		}
	}
	return 10 * unit
}

// SplitFan splits a simulated fan into columns for charts. There is one weight fewer than there are years, since
// nothing is invested after the last.
func SplitFan(fan []core.FanYear) (years []float64, funds, weights []core.Spread) {
	for _, year := range fan {
		years, funds = append(years, float64(year.Year)), append(funds, year.Fund)
		if year.Weight != nil {
			weights = append(weights, *year.Weight)
		}
	}
	return years, funds, weights
}

// Means returns the mean of each spread.
func Means(spreads []core.Spread) []float64 {
	return charts.Column(spreads, func(s core.Spread) float64 { return s.Mean })
}

// SurfaceChart fills a chart, which already has its title and axes, with a surface from core.
func SurfaceChart(values core.Surface, chart charts.Surface) view.Chart {
	chart.Xs, chart.Ys, chart.Values = values.X, values.Y, slices.Concat(values.Z...)
	return chart.Chart()
}
