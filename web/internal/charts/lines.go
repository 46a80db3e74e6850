package charts

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	echarts "github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
)

// Lines shows series against one horizontal axis, of numbers or dates.
type Lines struct {
	Title, Note string
	X, Y        Axis
	Series      []Series
	Marks       []Mark
	// Large gives more height to a chart whose points would otherwise crowd.
	Large bool
}

// Chart builds the line chart.
func (l Lines) Chart() view.Chart { return l.asLinked().Chart() }

func (l Lines) asLinked() Linked {
	return Linked{Title: l.Title, Note: l.Note, X: l.X, Panels: []Panel{{Y: l.Y, Series: l.Series, Marks: l.Marks, large: l.Large}}}
}

// Fan returns the series of a fan chart: the band from the 5th to the 95th percentile, the middle half, and the median.
func Fan(color view.Color, x []float64, spreads []core.Spread) []Series {
	return []Series{
		{
			Name:  "9 paths in 10",
			Color: color,
			Style: Band,
			X:     x,
			Low:   Column(spreads, func(s core.Spread) float64 { return s.P5 }),
			Y:     Column(spreads, func(s core.Spread) float64 { return s.P95 }),
		},
		{
			Name:  "Middle half",
			Color: color,
			Style: Band,
			X:     x,
			Low:   Column(spreads, func(s core.Spread) float64 { return s.P25 }),
			Y:     Column(spreads, func(s core.Spread) float64 { return s.P75 }),
		},
		{Name: "Median", Color: color, X: x, Y: Column(spreads, func(s core.Spread) float64 { return s.P50 })},
	}
}

// Linked stacks panels on one horizontal axis. They share the pointer and the zoom.
type Linked struct {
	Title, Note string
	X           Axis
	Panels      []Panel
}

// Panel is one of a Linked chart's plots.
type Panel struct {
	Y      Axis
	Series []Series
	Marks  []Mark
	// Tall gives the panel the full height of a single chart.
	Tall  bool
	large bool
}

// The layout of a plot, in pixels.
const (
	plotHeight, panelHeight         = 240, 120
	largePlotHeight                 = 400
	spaceAbovePlot, spaceBelowPlots = 32, 48
	spaceBetweenPanels              = 26
	zoomHeight                      = 22
)

// Chart builds the chart of stacked panels.
func (l Linked) Chart() view.Chart {
	chart, plot := l.build()
	chart.Spec.Option = echartsOption(plot)
	return chart
}

// build returns the chart without its option, and the plot from which the caller makes the option.
func (l Linked) build() (view.Chart, *echarts.Line) {
	chart := view.Chart{Title: l.Title, Note: l.Note, Spec: view.ChartSpec{X: l.X.spec()}, Records: l.records}
	plot := echarts.NewLine()
	plot.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "axis"}
	plot.XAxisList, plot.YAxisList = nil, nil
	var all []Series
	var indexes []int
	for i, panel := range l.Panels {
		height := panelHeight
		if panel.Tall || len(l.Panels) == 1 {
			height = plotHeight
		}
		if panel.large {
			height = largePlotHeight
		}
		chart.Height += spaceAbovePlot
		plot.GridList = append(plot.GridList, opts.Grid{
			Top:    strconv.Itoa(chart.Height),
			Height: strconv.Itoa(height),
			Left:   "56",
			Right:  "20",
		})
		chart.Height += height + spaceBetweenPanels
		plot.ExtendXAxis(l.xAxisOption(i))
		plot.ExtendYAxis(panel.Y.yAxisOption(i))
		for _, series := range panel.Series {
			plot.MultiSeries = append(plot.MultiSeries, series.option(i))
		}
		if panel.Marks != nil {
			plot.MultiSeries = append(plot.MultiSeries, marksOption(panel.Marks, i))
		}
		chart.Spec.Y = append(chart.Spec.Y, panel.Y.spec())
		all, indexes = append(all, panel.Series...), append(indexes, i)
	}
	chart.Height += spaceBelowPlots - spaceBetweenPanels
	chart.Legend = legendOf(all)
	if len(l.Panels) > 1 {
		plot.AxisPointer = &opts.AxisPointer{Link: []opts.AxisPointerLink{{XAxisIndex: indexes}}}
		plot.DataZoomList = []opts.DataZoom{{Type: "slider", XAxisIndex: indexes, FilterMode: "none", End: 100}}
		chart.Height += zoomHeight
	}
	return chart, plot
}

// xAxisOption gives every panel's horizontal axis the same ends, so that the panels line up.
func (l Linked) xAxisOption(panel int) opts.XAxis {
	axis := opts.XAxis{Type: "value", GridIndex: panel}
	if xs := l.xValues(); len(xs) > 1 {
		axis.Min, axis.Max = axisEnd(l.X.Min, jsonNumber(xs[0])), axisEnd(l.X.Max, jsonNumber(xs[len(xs)-1]))
	}
	switch {
	case l.X.Unit == Date:
		axis.Type = "time"
	case panel == len(l.Panels)-1:
		axis.Name = l.X.Label
	}
	if l.X.Unit == Year {
		axis.MinInterval = 1
	}
	return axis
}

// xValues returns every horizontal value of any series, sorted and without repeats.
func (l Linked) xValues() []float64 {
	seen := map[float64]bool{}
	for _, panel := range l.Panels {
		for _, series := range panel.Series {
			for _, x := range series.X {
				if isFinite(x) {
					seen[x] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// records returns the chart's CSV data, with a row for each horizontal value and a column for each series.
func (l Linked) records() [][]string {
	xs := l.xValues()
	records := [][]string{{l.X.csvHeading()}}
	for _, x := range xs {
		records = append(records, []string{l.X.csvCell(x)})
	}
	add := func(heading string, axis Axis, at, values []float64) {
		for row := range records {
			records[row] = append(records[row], "")
		}
		column := len(records[0]) - 1
		records[0][column] = heading
		for i, x := range at {
			if row, found := slices.BinarySearch(xs, x); found {
				records[row+1][column] = axis.csvCell(values[i])
			}
		}
	}
	for _, panel := range l.Panels {
		for _, series := range panel.Series {
			heading := cmp.Or(series.Name, l.Title) + ": " + panel.Y.csvHeading()
			if series.Style == Band {
				add(heading+", from", panel.Y, series.X, series.Low)
				heading += ", to"
			}
			add(heading, panel.Y, series.X, series.Y)
		}
	}
	return records
}

func echartsOption(plot *echarts.Line) any {
	plot.Legend.Show = opts.Bool(false) // the page draws its own legend, which wraps and works by keyboard
	return plot.JSON()
}
