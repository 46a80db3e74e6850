package charts

import (
	echarts "github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// Style is how a series is drawn.
type Style int

// The styles.
const (
	Line Style = iota
	Thin
	Dashed
	// Step holds each value until the next.
	Step
	Area
	Bar
	Points
	// Joined is points with a line through them.
	Joined
	// Band fills from Low up to Y.
	Band
	// Outline steps through the middles of a histogram's bins.
	Outline
)

// Series is a named run of points. Series of one name share an entry in the legend.
type Series struct {
	Name  string
	Color view.Color
	Style Style
	X, Y  []float64
	// Low is the lower edge of a Band.
	Low []float64
	// Labels name the points in the tooltips of a Scatter.
	Labels []string
}

// Mark is a labelled line across a chart, at a value of the horizontal axis unless it is Level.
type Mark struct {
	Label string
	At    float64
	Level bool
}

type point struct {
	Name  string  `json:"name,omitempty"`
	Value []datum `json:"value"`
}

func (s Series) data() any {
	rows := make([][]datum, len(s.X))
	for i, x := range s.X {
		rows[i] = []datum{datum(x), datum(s.Y[i])}
		if s.Style == Band {
			rows[i] = append(rows[i], datum(s.Low[i]))
		}
	}
	if s.Labels == nil {
		return rows
	}
	points := make([]point, len(rows))
	for i, row := range rows {
		points[i] = point{Name: s.Labels[i], Value: row}
	}
	return points
}

func (s Series) option(panel int) echarts.SingleSeries {
	color := string(s.Color)
	option := echarts.SingleSeries{
		Name: s.Name, Type: "line", XAxisIndex: panel, YAxisIndex: panel, Data: s.data(),
		Symbol: "circle", SymbolSize: 7, ShowSymbol: opts.Bool(s.Style == Joined || len(s.X) == 1),
		ItemStyle: &opts.ItemStyle{Color: color}, LineStyle: &opts.LineStyle{Width: 2},
	}
	switch s.Style {
	case Thin:
		option.LineStyle.Width = 1
	case Dashed:
		option.LineStyle = &opts.LineStyle{Width: 1.5, Type: "dashed"}
	case Step:
		option.Step, option.LineStyle.Width = "end", 1.5
	case Area:
		option.AreaStyle, option.LineStyle.Width = &opts.AreaStyle{Opacity: opts.Float(0.12)}, 1.5
	case Outline:
		option.Step, option.AreaStyle, option.LineStyle.Width = "middle", &opts.AreaStyle{Opacity: opts.Float(0.1)}, 1.5
	case Bar:
		option.Type, option.BarMaxWidth, option.BarGap = "bar", "36", "10%"
	case Points:
		option.Type, option.SymbolSize = "scatter", 12
		if len(s.X) > 20 {
			option.SymbolSize = 5
		}
	case Band:
		// ECharts cannot stack areas on a numeric axis, so the script draws a band as a polygon.
		option.Type, option.Encode = "custom", &opts.Encode{X: 0, Y: []int{1, 2}}
	}
	return option
}

func (s Series) legend() view.LegendEntry {
	shape := "line"
	switch s.Style {
	case Dashed:
		shape = "dashed"
	case Points:
		shape = "dot"
	case Bar, Outline:
		shape = "box"
	case Band:
		shape = "band"
	}
	return view.LegendEntry{Name: s.Name, Color: s.Color, Shape: shape}
}

// legendOf has one entry a name, and none when a lone series is named by the title. Bands overlap,
// so each after the first looks darker than it is drawn.
func legendOf(series []Series) []view.LegendEntry {
	var entries []view.LegendEntry
	named, banded := map[string]bool{"": true}, map[view.Color]bool{}
	for _, s := range series {
		if named[s.Name] {
			continue
		}
		entry := s.legend()
		if s.Style == Band && banded[s.Color] {
			entry.Shape = "band inner"
		}
		named[s.Name], banded[s.Color] = true, banded[s.Color] || s.Style == Band
		entries = append(entries, entry)
	}
	if len(entries) < 2 {
		return nil
	}
	return entries
}

// marksOption carries the marks on a series of their own, so that they stay when another is switched off.
func marksOption(marks []Mark, panel int) echarts.SingleSeries {
	lines := &opts.MarkLines{MarkLineStyle: opts.MarkLineStyle{
		Symbol: []string{"none", "none"}, LineStyle: &opts.LineStyle{Color: string(view.Ink), Type: "dashed", Width: 1},
	}}
	for _, mark := range marks {
		switch {
		case !finite(mark.At):
		case mark.Level:
			lines.Data = append(lines.Data, opts.MarkLineNameYAxisItem{Name: mark.Label, YAxis: datum(mark.At)})
		default:
			lines.Data = append(lines.Data, opts.MarkLineNameXAxisItem{Name: mark.Label, XAxis: datum(mark.At)})
		}
	}
	return echarts.SingleSeries{Type: "line", XAxisIndex: panel, YAxisIndex: panel, MarkLines: lines}
}
