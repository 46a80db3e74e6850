package report

import (
	"math"
	"slices"

	"codeberg.org/go-pdf/fpdf"

	"github.com/glidepath-dc/glidepath/web/internal/charts"
)

const chartHeight = 64.0

// Charts draws lines, bands and histograms as vectors, side by side.
func (p *PDF) Charts(all ...charts.Lines) {
	const between = 8.0
	p.need(chartHeight + noteFace().leading())
	bottom := p.y
	width := (textWidth+between)/float64(len(all)) - between
	for i, chart := range all {
		x := margin + float64(i)*(width+between)
		p.chart(chart, x, width)
		bottom = max(bottom, p.lines(noteFace(), x, p.y+chartHeight, left, p.wrap(noteFace(), width, chart.Note)))
	}
	p.y = bottom + blockGap
}

// scale maps an axis's values to places on the page.
type scale struct{ low, high, step, from, to float64 }

func (s scale) at(value float64) float64 {
	return s.from + (s.to-s.from)*(min(max(value, s.low), s.high)-s.low)/(s.high-s.low)
}

func (s scale) ticks() []float64 {
	var ticks []float64
	for n := math.Ceil(s.low/s.step - 1e-9); n*s.step <= s.high+1e-9*s.step && len(ticks) < 20; n++ {
		ticks = append(ticks, n*s.step)
	}
	return ticks
}

// newScale covers the values in about five round steps. An upright one runs from zero to a whole step.
func newScale(axis charts.Axis, values []float64, upright bool) scale {
	s := scale{low: slices.Min(values), high: slices.Max(values)}
	if upright {
		s.low = min(s.low, 0)
	}
	if axis.Min != nil && axis.Max != nil {
		s.low, s.high = *axis.Min, *axis.Max
	}
	if !(s.high > s.low) {
		s.high = s.low + 1
	}
	rough := (s.high - s.low) / 6
	unit := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, multiple := range []float64{10, 5, 2, 1} {
		if multiple*unit >= rough {
			s.step = multiple * unit
		}
	}
	if axis.Unit == charts.Year {
		s.step = max(s.step, 1)
	}
	if upright {
		s.high = math.Ceil(s.high/s.step-1e-9) * s.step
	}
	return s
}

func (p *PDF) tick(axis charts.Axis, value float64) string {
	switch axis.Unit {
	case charts.Percent:
		return p.style.Rate(value)
	case charts.Money:
		return p.style.MoneyBrief(value)
	}
	return p.style.Short(value)
}

func (p *PDF) chart(chart charts.Lines, x0, width float64) {
	var xs, ys []float64
	for _, series := range chart.Series {
		xs, ys = append(xs, series.X...), append(ys, series.Y...)
	}
	for _, mark := range chart.Marks {
		if mark.Level {
			ys = append(ys, 1.05*mark.At) // with room for its label
		}
	}
	small := face{size: 6.8, color: muted}
	x, y := newScale(chart.X, xs, false), newScale(chart.Y, ys, true)
	labels := slices.Max(charts.Column(y.ticks(), func(value float64) float64 { return p.width(small, p.tick(chart.Y, value)) }))
	x.from, x.to, y.from, y.to = x0+labels+2, x0+width-2, p.y+chartHeight-9.5, p.y+16.5

	p.text(titleFace(), x0, p.y, left, chart.Title)
	p.legend(chart.Series, small, x0, p.y+5.2)
	p.text(small, x0, p.y+10.4, left, chart.Y.Label)
	for _, value := range y.ticks() {
		p.rule(x.from, x.to, y.at(value), ruling)
		p.text(small, x.from-1.5, y.at(value)-small.leading()/2, right, p.tick(chart.Y, value))
	}
	p.rule(x.from, x.to, y.from, edge)
	for _, value := range x.ticks() {
		p.text(small, x.at(value), y.from+1, centre, p.tick(chart.X, value))
	}
	p.text(small, (x.from+x.to)/2, y.from+5, centre, chart.X.Label)
	for _, series := range chart.Series {
		p.series(series, x, y)
	}
	for _, mark := range chart.Marks {
		p.mark(mark, x, y)
	}
}

func (p *PDF) legend(all []charts.Series, f face, x, y float64) {
	depth := 0.0
	for _, series := range all {
		color, middle := paint(series.Color), y+f.leading()/2
		switch series.Style {
		case charts.Band:
			depth += bandOpacity * (1 - depth)
			p.fill(color.tint(depth), x, middle-1.1, 3.6, 2.2, 0)
		default:
			p.fill(color, x, middle-0.3, 3.6, 0.6, 0)
		}
		p.text(f, x+4.6, y, left, series.Name)
		x += p.width(f, series.Name) + 7
	}
}

const bandOpacity = 0.19

func (p *PDF) series(series charts.Series, x, y scale) {
	var points []fpdf.PointType
	add := func(across, up float64) { points = append(points, fpdf.PointType{X: x.at(across), Y: y.at(up)}) }
	for i, across := range series.X {
		if series.Style == charts.Outline && i > 0 {
			between := (series.X[i-1] + across) / 2
			add(between, series.Y[i-1])
			add(between, series.Y[i])
		}
		add(across, series.Y[i])
	}
	for i, low := range slices.Backward(series.Low) {
		add(series.X[i], low)
	}
	color := paint(series.Color)
	p.doc.SetFillColor(color.parts())
	if series.Style == charts.Band || series.Style == charts.Outline {
		p.doc.SetAlpha(bandOpacity, "Normal")
		p.doc.Polygon(points, "F")
		p.doc.SetAlpha(1, "Normal")
	}
	switch {
	case series.Style == charts.Band:
	case len(points) == 1:
		p.doc.Circle(points[0].X, points[0].Y, 0.8, "F")
	default:
		p.pen(color, 0.45)
		if series.Style == charts.Dashed {
			p.doc.SetDashPattern([]float64{1.4, 1}, 0)
			defer p.doc.SetDashPattern(nil, 0)
		}
		p.doc.MoveTo(points[0].X, points[0].Y)
		for _, point := range points[1:] {
			p.doc.LineTo(point.X, point.Y)
		}
		p.doc.DrawPath("D")
	}
}

func (p *PDF) mark(mark charts.Mark, x, y scale) {
	label := face{size: 6.8, color: ink}
	p.pen(ink, 0.22)
	p.doc.SetDashPattern([]float64{1, 0.8}, 0)
	if mark.Level {
		p.doc.Line(x.from, y.at(mark.At), x.to, y.at(mark.At))
		p.text(label, x.from+1, y.at(mark.At)-label.leading()-0.3, left, mark.Label)
	} else {
		p.doc.Line(x.at(mark.At), y.from, x.at(mark.At), y.to)
		p.text(label, x.at(mark.At), y.to-label.leading(), centre, mark.Label)
	}
	p.doc.SetDashPattern(nil, 0)
}
