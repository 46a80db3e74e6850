package tearsheet

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// Levels returns what 1 invested at the start was worth at each of the Dates.
func (f Fund) Levels() []float64 {
	levels := []float64{1}
	for k, value := range f.Returns {
		levels = append(levels, levels[k]*(1+value))
	}
	return levels
}

// widestEvenScale is the most that the highest value may be of the lowest on an even scale. Beyond it, the early years look flat.
const widestEvenScale = 30

// Growth charts what 1 invested at the start became.
func (c Comparison) Growth() charts.Lines {
	axis, times := c.Timeline()
	chart := charts.Lines{
		Title: "The growth of 1", X: axis, Y: charts.Axis{Label: "Value, in the money of the day", FitToData: true},
		Note: "Net of costs, with nothing paid in or out.",
	}
	low, high := 1.0, 1.0
	for _, fund := range c.Funds {
		levels := fund.Levels()
		low, high = min(low, slices.Min(levels)), max(high, slices.Max(levels))
		chart.Series = append(chart.Series, fund.series(times, levels))
	}
	if low > 0 && high/low > widestEvenScale {
		chart.Y.Logarithmic = true
		chart.Note += " The scale is logarithmic, so equal returns have equal slopes."
	}
	return chart
}

// Drawdowns charts each fund's fall from its last peak.
func (c Comparison) Drawdowns() charts.Lines {
	axis, times := c.Timeline()
	chart := charts.Lines{
		Title: "The fall from the last peak", X: axis, Y: charts.Axis{Label: "Drawdown", Unit: charts.Percent},
		Note: "Measured at " + c.periodEnds() + " on returns alone, so payments do not hide a fall.",
	}
	for _, fund := range c.Funds {
		falls, peak := fund.Levels(), 1.0
		for k, level := range falls {
			peak = max(peak, level)
			falls[k] = level/peak - 1
		}
		chart.Series = append(chart.Series, fund.series(times, falls))
	}
	return chart
}

// Rolling charts the return, volatility, Sharpe ratio and beta over a moving window. It is nil if the record is too short.
func (c Comparison) Rolling() (all []charts.Lines) {
	windows := c.Benchmark().Rolling
	if len(windows) < 2 {
		return nil
	}
	axis, times := c.Timeline()
	ends := charts.Column(windows, func(w core.RollingMeasures) float64 { return times[w.End] })
	add := func(title string, y charts.Axis, pick func(core.RollingMeasures) float64) {
		chart := charts.Lines{Title: title + " over the last " + kit.YearsText(c.Benchmark().RollingYears), X: axis, Y: y}
		for _, fund := range c.Funds {
			chart.Series = append(chart.Series, fund.series(ends, charts.Column(fund.Rolling, pick)))
		}
		all = append(all, chart)
	}
	add("Return", charts.Axis{Label: "Return a year", Unit: charts.Percent}, func(w core.RollingMeasures) float64 { return w.Return })
	add("Volatility", charts.Axis{Label: "Volatility a year", Unit: charts.Percent}, func(w core.RollingMeasures) float64 {
		return format.Value(w.Volatility)
	})
	add("Sharpe ratio", charts.Axis{Label: "Sharpe ratio"}, func(w core.RollingMeasures) float64 { return format.Value(w.Sharpe) })
	add("Beta", charts.Axis{Label: "Beta against the benchmark"}, func(w core.RollingMeasures) float64 { return format.Value(w.Beta) })
	return all
}

// RollingBlocks shows the Rolling charts on a page, or says why there are none.
func (c Comparison) RollingBlocks() []view.Block {
	var columns view.Columns
	for _, chart := range c.Rolling() {
		columns = append(columns, chart.Chart())
	}
	if columns == nil {
		text := "Rolling measures need a record that is longer than " + kit.YearsText(c.Benchmark().RollingYears) + "."
		return []view.Block{view.Notice{Level: view.Info, Text: text}}
	}
	return []view.Block{columns}
}

// YearBars charts the return in each year.
func (c Comparison) YearBars() view.Chart {
	chart := charts.Bars{
		Title: "The return in each year",
		X:     charts.Axis{Label: "Year"},
		Y:     charts.Axis{Label: "Return", Unit: charts.Percent},
	}
	for _, year := range c.Benchmark().ByYear {
		chart.Categories = append(chart.Categories, yearLabel(year))
	}
	for _, fund := range c.Funds {
		returns := charts.Column(fund.ByYear, func(y core.YearReturn) float64 { return y.Return })
		chart.Series = append(chart.Series, fund.series(nil, returns))
	}
	return chart.Chart()
}
