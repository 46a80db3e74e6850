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
	// Joined draws points with a line through them.
	Joined
	// Band fills from Low up to Y.
	Band
	// Outline draws a stepped line around the bins of a histogram.
	Outline
	// Layer fills from Low up by Y. Stacked makes such series.
	Layer
	// Faint is for one of many lines that are read together.
	Faint
	// Named draws small points, with their Labels beside them if there are few.
	Named
)

// MostNamedPoints is the most points of a Named series whose labels are drawn.
const MostNamedPoints = 14

// Series is a named sequence of points. Series with the same name share an entry in the legend.
type Series struct {
	Name  string
	Color view.Color
	Style Style
	X, Y  []float64
	// Low is the lower edge of a Band or a Layer.
	Low []float64
	// Labels name the points in the tooltips of a Scatter.
	Labels []string
	// Links, in a Scatter with Labels, has the address that a click on each point opens.
	Links []string
}

// Mark is a labelled line across a chart. It is vertical, at a value of the x axis, unless it is Horizontal.
type Mark struct {
	Label      string
	At         float64
	Horizontal bool
}

type labelledPoint struct {
	Name  string       `json:"name,omitempty"`
	Value []jsonNumber `json:"value"`
	Href  string       `json:"href,omitempty"`
}

func (s Series) data() any {
	rows := make([][]jsonNumber, len(s.X))
	for i, x := range s.X {
		rows[i] = []jsonNumber{jsonNumber(x), jsonNumber(s.Y[i])}
		if s.Style == Band {
			rows[i] = append(rows[i], jsonNumber(s.Low[i]))
		}
		if s.Style == Layer { // a band, and then its own value for the tooltip
			rows[i] = []jsonNumber{jsonNumber(x), jsonNumber(s.Low[i] + s.Y[i]), jsonNumber(s.Low[i]), jsonNumber(s.Y[i])}
		}
	}
	if s.Labels == nil {
		return rows
	}
	points := make([]labelledPoint, len(rows))
	for i, row := range rows {
		points[i] = labelledPoint{Name: s.Labels[i], Value: row}
		if s.Links != nil {
			points[i].Href = s.Links[i]
		}
	}
	return points
}

func (s Series) option(panel int) echarts.SingleSeries {
	color := string(s.Color)
	option := echarts.SingleSeries{
		Name:       s.Name,
		Type:       "line",
		XAxisIndex: panel,
		YAxisIndex: panel,
		Data:       s.data(),
		Symbol:     "circle",
		SymbolSize: 7,
		ShowSymbol: opts.Bool(s.Style == Joined || len(s.X) == 1),
		ItemStyle:  &opts.ItemStyle{Color: color},
		LineStyle:  &opts.LineStyle{Width: 2},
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
		option.Step = "middle"
		option.AreaStyle = &opts.AreaStyle{Opacity: opts.Float(0.1)}
		option.LineStyle.Width = 1.5
	case Bar:
		option.Type, option.BarMaxWidth, option.BarGap = "bar", "36", "10%"
	case Points:
		option.Type, option.SymbolSize = "scatter", 12
		if len(s.X) > 20 {
			option.SymbolSize = 5
		}
	case Faint:
		option.LineStyle = &opts.LineStyle{Width: 1, Opacity: opts.Float(0.4)}
	case Named:
		option.Type, option.Symbol, option.SymbolSize = "scatter", "diamond", 9
		option.Label = &opts.Label{Show: opts.Bool(len(s.X) <= MostNamedPoints), Position: "bottom"}
	case Layer:
		option.Type, option.Encode, option.ItemStyle.Opacity = "custom", &opts.Encode{X: 0, Y: []int{1, 2}}, opts.Float(0.85)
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
	case Points, Named:
		shape = "dot"
	case Bar, Outline, Layer:
		shape = "box"
	case Band:
		shape = "band"
	}
	return view.LegendEntry{Name: s.Name, Color: s.Color, Shape: shape}
}

// legendOf returns one entry for each name, or none if there is only one, since the title then names it. Bands of one
// colour overlap on the chart, so those after the first get a darker swatch.
func legendOf(series []Series) []view.LegendEntry {
	var entries []view.LegendEntry
	listed, hasBand := map[string]bool{"": true}, map[view.Color]bool{}
	for _, s := range series {
		if listed[s.Name] {
			continue
		}
		entry := s.legend()
		if s.Style == Band && hasBand[s.Color] {
			entry.Shape = "band inner"
		}
		listed[s.Name], hasBand[s.Color] = true, hasBand[s.Color] || s.Style == Band
		entries = append(entries, entry)
	}
	if len(entries) < 2 {
		return nil
	}
	return entries
}

// marksOption puts the marks in a series of their own, so that they stay when the user hides another series.
func marksOption(marks []Mark, panel int) echarts.SingleSeries {
	lines := &opts.MarkLines{MarkLineStyle: opts.MarkLineStyle{
		Symbol: []string{"none", "none"}, LineStyle: &opts.LineStyle{Color: string(view.Ink), Type: "dashed", Width: 1},
	}}
	for _, mark := range marks {
		switch {
		case !isFinite(mark.At):
		case mark.Horizontal:
			lines.Data = append(lines.Data, opts.MarkLineNameYAxisItem{Name: mark.Label, YAxis: jsonNumber(mark.At)})
		default:
			lines.Data = append(lines.Data, opts.MarkLineNameXAxisItem{Name: mark.Label, XAxis: jsonNumber(mark.At)})
		}
	}
	return echarts.SingleSeries{Type: "line", XAxisIndex: panel, YAxisIndex: panel, MarkLines: lines}
}
