package report

import (
	"math"
	"slices"
	"strconv"

	"codeberg.org/go-pdf/fpdf"

	"github.com/glidepath-dc/glidepath/web/internal/charts"
)

const chartHeight = 64.0

// Charts draws charts of lines, bands and histograms side by side, as vector graphics.
func (p *PDF) Charts(all ...charts.Lines) {
	const gap = 8.0
	p.ensureRoom(chartHeight + noteStyle().lineHeight())
	bottom := p.y
	width := (contentWidth+gap)/float64(len(all)) - gap
	for i, chart := range all {
		x := margin + float64(i)*(width+gap)
		p.drawChart(chart, x, width)
		bottom = max(bottom, p.drawLines(noteStyle(), x, p.y+chartHeight, left, p.wrap(noteStyle(), width, chart.Note)))
	}
	p.y = bottom + blockGap
}

// scale maps the values of an axis to positions on the page.
type scale struct {
	// low and high are the values at the ends of the axis, and step is the distance between its ticks.
	low, high, step float64
	// from and to are the positions of low and high.
	from, to float64
}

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

// newScale covers the values in about five round steps. A vertical scale includes zero and ends on a whole step.
func newScale(axis charts.Axis, values []float64, vertical bool) scale {
	s := scale{low: slices.Min(values), high: slices.Max(values)}
	if vertical {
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
	if vertical {
		s.low = math.Floor(s.low/s.step+1e-9) * s.step
		s.high = math.Ceil(s.high/s.step-1e-9) * s.step
	}
	return s
}

func (p *PDF) tickLabel(axis charts.Axis, value float64) string {
	switch axis.Unit {
	case charts.Percent:
		return p.style.Rate(value)
	case charts.Money:
		return p.style.MoneyBrief(value)
	case charts.Year:
		return strconv.Itoa(int(math.Round(value))) // a calendar year has no thousands separator
	}
	return p.style.Short(value)
}

func (p *PDF) drawChart(chart charts.Lines, x0, width float64) {
	var xs, ys []float64
	for _, series := range chart.Series {
		xs, ys = append(xs, series.X...), slices.Concat(ys, series.Y, series.Low)
	}
	for _, mark := range chart.Marks {
		if mark.Horizontal {
			ys = append(ys, 1.05*mark.At) // with room for its label
		}
	}
	small := textStyle{size: 6.8, color: mutedColor}
	x, y := newScale(chart.X, xs, false), newScale(chart.Y, ys, true)
	labelWidth := slices.Max(charts.Column(y.ticks(), func(value float64) float64 {
		return p.textWidth(small, p.tickLabel(chart.Y, value))
	}))
	x.from, x.to, y.from, y.to = x0+labelWidth+2, x0+width-2, p.y+chartHeight-9.5, p.y+16.5

	p.drawText(titleStyle(), x0, p.y, left, chart.Title)
	p.drawLegend(chart.Series, small, x0, p.y+5.2)
	p.drawText(small, x0, p.y+10.4, left, chart.Y.Label)
	for _, value := range y.ticks() {
		p.horizontalLine(x.from, x.to, y.at(value), gridColor)
		p.drawText(small, x.from-1.5, y.at(value)-small.lineHeight()/2, right, p.tickLabel(chart.Y, value))
	}
	p.horizontalLine(x.from, x.to, y.from, axisColor)
	for _, value := range x.ticks() {
		p.drawText(small, x.at(value), y.from+1, centre, p.tickLabel(chart.X, value))
	}
	p.drawText(small, (x.from+x.to)/2, y.from+5, centre, chart.X.Label)
	for _, series := range chart.Series {
		p.drawSeries(series, x, y)
	}
	for _, mark := range chart.Marks {
		p.drawMark(mark, x, y)
	}
}

func (p *PDF) drawLegend(all []charts.Series, f textStyle, x, y float64) {
	opacity := 0.0
	for _, series := range all {
		color, middle := paletteColor(series.Color), y+f.lineHeight()/2
		switch series.Style {
		case charts.Band:
			opacity += bandOpacity * (1 - opacity)
			p.fillRectangle(color.tint(opacity), x, middle-1.1, 3.6, 2.2, 0)
		default:
			p.fillRectangle(color, x, middle-0.3, 3.6, 0.6, 0)
		}
		p.drawText(f, x+4.6, y, left, series.Name)
		x += p.textWidth(f, series.Name) + 7
	}
}

const bandOpacity = 0.19

func (p *PDF) drawSeries(series charts.Series, x, y scale) {
	var points []fpdf.PointType
	add := func(xValue, yValue float64) {
		points = append(points, fpdf.PointType{X: x.at(xValue), Y: y.at(yValue)})
	}
	for i, xValue := range series.X {
		if series.Style == charts.Outline && i > 0 {
			gap := (series.X[i-1] + xValue) / 2
			add(gap, series.Y[i-1])
			add(gap, series.Y[i])
		}
		add(xValue, series.Y[i])
	}
	for i, low := range slices.Backward(series.Low) {
		add(series.X[i], low)
	}
	color := paletteColor(series.Color)
	p.doc.SetFillColor(color.components())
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
		p.setPen(color, 0.45)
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

func (p *PDF) drawMark(mark charts.Mark, x, y scale) {
	label := textStyle{size: 6.8, color: textColor}
	p.setPen(textColor, 0.22)
	p.doc.SetDashPattern([]float64{1, 0.8}, 0)
	if mark.Horizontal {
		p.doc.Line(x.from, y.at(mark.At), x.to, y.at(mark.At))
		p.drawText(label, x.from+1, y.at(mark.At)-label.lineHeight()-0.3, left, mark.Label)
	} else {
		p.doc.Line(x.at(mark.At), y.from, x.at(mark.At), y.to)
		p.drawText(label, x.at(mark.At), y.to-label.lineHeight(), centre, mark.Label)
	}
	p.doc.SetDashPattern(nil, 0)
}
