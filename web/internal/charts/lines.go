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
}

// Chart frames the lines.
func (l Lines) Chart() view.Chart { return l.linked().Chart() }

func (l Lines) linked() Linked {
	return Linked{Title: l.Title, Note: l.Note, X: l.X, Panels: []Panel{{Y: l.Y, Series: l.Series, Marks: l.Marks}}}
}

// Fan gives the series of a fan chart: two bands and the median. Add others, such as a target, as needed.
func Fan(color view.Color, x []float64, spreads []core.Spread) []Series {
	return []Series{
		{Name: "9 paths in 10", Color: color, Style: Band, X: x,
			Low: Column(spreads, func(s core.Spread) float64 { return s.P5 }), Y: Column(spreads, func(s core.Spread) float64 { return s.P95 })},
		{Name: "Middle half", Color: color, Style: Band, X: x,
			Low: Column(spreads, func(s core.Spread) float64 { return s.P25 }), Y: Column(spreads, func(s core.Spread) float64 { return s.P75 })},
		{Name: "Median", Color: color, X: x, Y: Column(spreads, func(s core.Spread) float64 { return s.P50 })},
	}
}

// Linked stacks panels on one horizontal axis, with one pointer and one zoom.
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
	// Tall gives it the height of a chart of its own.
	Tall bool
}

// The layout of a plot, in pixels.
const (
	plotHeight, panelHeight = 240, 120
	aboveAPlot, belowPlots  = 32, 48
	betweenPanels           = 26
	zoomHeight              = 22
)

// Chart frames the panels.
func (l Linked) Chart() view.Chart {
	chart, plot := l.build()
	chart.Spec.Option = options(plot)
	return chart
}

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
		chart.Height += aboveAPlot
		plot.GridList = append(plot.GridList, opts.Grid{Top: strconv.Itoa(chart.Height), Height: strconv.Itoa(height), Left: "56", Right: "20"})
		chart.Height += height + betweenPanels
		plot.ExtendXAxis(l.horizontal(i))
		plot.ExtendYAxis(panel.Y.vertical(i))
		for _, series := range panel.Series {
			plot.MultiSeries = append(plot.MultiSeries, series.option(i))
		}
		if panel.Marks != nil {
			plot.MultiSeries = append(plot.MultiSeries, marksOption(panel.Marks, i))
		}
		chart.Spec.Y = append(chart.Spec.Y, panel.Y.spec())
		all, indexes = append(all, panel.Series...), append(indexes, i)
	}
	chart.Height += belowPlots - betweenPanels
	chart.Legend = legendOf(all)
	if len(l.Panels) > 1 {
		plot.AxisPointer = &opts.AxisPointer{Link: []opts.AxisPointerLink{{XAxisIndex: indexes}}}
		plot.DataZoomList = []opts.DataZoom{{Type: "slider", XAxisIndex: indexes, FilterMode: "none", End: 100}}
		chart.Height += zoomHeight
	}
	return chart, plot
}

// horizontal gives every panel the same ends, or they would not line up.
func (l Linked) horizontal(panel int) opts.XAxis {
	axis := opts.XAxis{Type: "value", GridIndex: panel}
	if xs := l.xs(); len(xs) > 1 {
		axis.Min, axis.Max = end(l.X.Min, datum(xs[0])), end(l.X.Max, datum(xs[len(xs)-1]))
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

// xs is every horizontal value that any series has, in order.
func (l Linked) xs() []float64 {
	seen := map[float64]bool{}
	for _, panel := range l.Panels {
		for _, series := range panel.Series {
			for _, x := range series.X {
				if finite(x) {
					seen[x] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// records has a row for each horizontal value and a column for each series.
func (l Linked) records() [][]string {
	xs := l.xs()
	records := [][]string{{l.X.heading()}}
	for _, x := range xs {
		records = append(records, []string{l.X.cell(x)})
	}
	add := func(heading string, axis Axis, at, values []float64) {
		for row := range records {
			records[row] = append(records[row], "")
		}
		column := len(records[0]) - 1
		records[0][column] = heading
		for i, x := range at {
			if row, found := slices.BinarySearch(xs, x); found {
				records[row+1][column] = axis.cell(values[i])
			}
		}
	}
	for _, panel := range l.Panels {
		for _, series := range panel.Series {
			heading := cmp.Or(series.Name, l.Title) + ": " + panel.Y.heading()
			if series.Style == Band {
				add(heading+", from", panel.Y, series.X, series.Low)
				heading += ", to"
			}
			add(heading, panel.Y, series.X, series.Y)
		}
	}
	return records
}

func options(plot *echarts.Line) any {
	plot.Legend.Show = opts.Bool(false) // the frame has its own, which wraps and takes the keyboard
	return plot.JSON()
}
