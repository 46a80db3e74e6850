package charts

import (
	"math"

	echarts "github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// Surface shows a value over two inputs, in 3D and as a flat heat map.
type Surface struct {
	Title, Note string
	X, Y, Z     Axis
	// Xs and Ys rise in even steps. Values has one value for each pair, with x varying fastest.
	Xs, Ys, Values []float64
}

// Chart builds the surface and its heat map.
func (s Surface) Chart() view.Chart {
	return view.Chart{
		Title:   s.Title,
		Note:    s.Note,
		Height:  380,
		Records: s.records,
		Spec: view.ChartSpec{
			Option:  s.heatMapOption(),
			Surface: s.surfaceOption(),
			X:       s.X.spec(),
			Y:       []view.ChartAxis{s.Y.spec()},
			Z:       new(s.Z.spec()),
		},
	}
}

func (s Surface) surfaceOption() any {
	points := make([][]jsonNumber, len(s.Values))
	for i, value := range s.Values {
		points[i] = []jsonNumber{jsonNumber(s.Xs[i%len(s.Xs)]), jsonNumber(s.Ys[i/len(s.Xs)]), jsonNumber(value)}
	}
	plot := echarts.NewSurface3D()
	plot.Legend.Show = opts.Bool(false)
	plot.XAxis3D = opts.XAxis3D{Type: "value", Name: s.X.Label, Min: jsonNumber(s.Xs[0]), Max: jsonNumber(s.Xs[len(s.Xs)-1])}
	plot.YAxis3D = opts.YAxis3D{Type: "value", Name: s.Y.Label, Min: jsonNumber(s.Ys[0]), Max: jsonNumber(s.Ys[len(s.Ys)-1])}
	plot.ZAxis3D = opts.ZAxis3D{Type: "value", Name: s.Z.Label, Min: axisEnd(s.Z.Min, nil), Max: axisEnd(s.Z.Max, nil)}
	plot.VisualMapList = s.colorScale()
	// The series is set directly, because go-echarts' AddSeries would make it a scatter3D.
	plot.MultiSeries = echarts.MultiSeries{{Type: "surface", CoordSystem: "cartesian3D", Shading: "color", Data: points}}
	return plot.JSON()
}

func (s Surface) heatMapOption() any {
	cells := make([][]jsonNumber, len(s.Values))
	for i, value := range s.Values {
		cells[i] = []jsonNumber{jsonNumber(i % len(s.Xs)), jsonNumber(i / len(s.Xs)), jsonNumber(value)}
	}
	plot := echarts.NewLine()
	plot.Tooltip = opts.Tooltip{Show: opts.Bool(true), Trigger: "item"}
	plot.GridList = []opts.Grid{{Top: "32", Bottom: "92", Left: "56", Right: "20"}}
	plot.XAxisList = []opts.XAxis{{Type: "category", Name: s.X.Label, Data: categories(s.Xs)}}
	plot.YAxisList = []opts.YAxis{{Type: "category", Name: s.Y.Label, Data: categories(s.Ys)}}
	plot.VisualMapList = s.colorScale()
	plot.MultiSeries = echarts.MultiSeries{{Type: "heatmap", Data: cells}}
	return echartsOption(plot)
}

func categories(values []float64) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = Axis{}.csvCell(value)
	}
	return texts
}

// colorScale uses viridis, whose lightness rises steadily, so it works for colour-blind readers and in grey print.
// go-echarts leaves an end of zero out of the JSON, and charts.js puts it back.
func (s Surface) colorScale() []opts.VisualMap {
	low, high := math.Inf(1), math.Inf(-1)
	for _, value := range s.Values {
		if isFinite(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	if s.Z.Min != nil && s.Z.Max != nil {
		low, high = *s.Z.Min, *s.Z.Max
	}
	if low > high {
		low, high = 0, 0
	}
	if low == high {
		high++
	}
	return []opts.VisualMap{{
		Type:      "continuous",
		Min:       float32(low),
		Max:       float32(high),
		Dimension: "2",
		InRange: &opts.VisualMapInRange{
			Color: []string{"#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"},
		},
	}}
}

func (s Surface) records() [][]string {
	records := [][]string{{s.X.csvHeading(), s.Y.csvHeading(), s.Z.csvHeading()}}
	for i, value := range s.Values {
		records = append(records, []string{s.X.csvCell(s.Xs[i%len(s.Xs)]), s.Y.csvCell(s.Ys[i/len(s.Xs)]), s.Z.csvCell(value)})
	}
	return records
}
