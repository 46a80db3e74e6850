package charts

import (
	"slices"

	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// Bars compares series over named categories. Each series has a Y for each category, and no X.
type Bars struct {
	Title, Note string
	X, Y        Axis
	Categories  []string
	Series      []Series
	Marks       []Mark
	// Stacked piles the bars of each category. A series whose Style is Dashed is then drawn as a line over them.
	Stacked bool
}

// Chart builds the bar chart.
func (b Bars) Chart() view.Chart {
	series := slices.Clone(b.Series)
	for i := range series {
		series[i].X = Steps(0, float64(len(b.Categories)-1), len(b.Categories))
		if !b.Stacked || series[i].Style != Dashed {
			series[i].Style = Bar
		}
	}
	linked := Lines{Title: b.Title, Note: b.Note, X: b.X, Y: b.Y, Series: series, Marks: b.Marks}.asLinked()
	chart, plot := linked.build()
	for i, s := range series {
		if b.Stacked && s.Style == Bar {
			plot.MultiSeries[i].Stack = "total"
		}
	}
	plot.XAxisList[0] = opts.XAxis{Type: "category", Name: b.X.Label, Data: b.Categories}
	chart.Spec.Option = echartsOption(plot)
	chart.Records = func() [][]string {
		records := linked.records()
		for i, record := range records[1:] {
			record[0] = b.Categories[i]
		}
		return records
	}
	return chart
}

// Histogram overlays distributions that share their Edges. Each series has a Y for each bin, and no X.
type Histogram struct {
	Title, Note string
	// Y defaults to the share of paths.
	X, Y   Axis
	Edges  []float64
	Series []Series
	Marks  []Mark
}

// Chart builds the histogram, with a CSV row for each bin.
func (h Histogram) Chart() view.Chart {
	lines := h.Lines()
	h.Y = lines.Y
	chart := lines.Chart()
	chart.Records = h.records
	return chart
}

// Lines returns the histogram as stepped outlines, which the PDF report can draw too.
func (h Histogram) Lines() Lines {
	if h.Y.Label == "" {
		h.Y = Axis{Label: "Share of paths", Unit: Percent}
	}
	// A stepped line through the middle of each bin outlines it. A zero half a bin beyond each end closes the outline.
	var middles []float64
	if last := len(h.Edges) - 1; last > 0 {
		middles = append(middles, h.Edges[0]-(h.Edges[1]-h.Edges[0])/2)
		for i := range last {
			middles = append(middles, (h.Edges[i]+h.Edges[i+1])/2)
		}
		middles = append(middles, h.Edges[last]+(h.Edges[last]-h.Edges[last-1])/2)
	}
	series := slices.Clone(h.Series)
	for i, s := range series {
		series[i].Style = Outline
		series[i].X = middles
		series[i].Y = slices.Concat([]float64{0}, s.Y, []float64{0})
	}
	if len(middles) > 0 {
		low, high := h.Edges[0], h.Edges[len(h.Edges)-1]
		for _, mark := range h.Marks {
			if isFinite(mark.At) && !mark.Horizontal {
				low, high = min(low, mark.At), max(high, mark.At)
			}
		}
		h.X.Min, h.X.Max = &low, &high
	}
	return Lines{Title: h.Title, Note: h.Note, X: h.X, Y: h.Y, Series: series, Marks: h.Marks}
}

func (h Histogram) records() [][]string {
	records := [][]string{{h.X.csvHeading() + ", from", h.X.csvHeading() + ", to"}}
	for bin := range len(h.Edges) - 1 {
		records = append(records, []string{h.X.csvCell(h.Edges[bin]), h.X.csvCell(h.Edges[bin+1])})
	}
	for _, series := range h.Series {
		records[0] = append(records[0], series.Name+": "+h.Y.csvHeading())
		for bin, share := range series.Y {
			records[bin+1] = append(records[bin+1], h.Y.csvCell(share))
		}
	}
	return records
}
