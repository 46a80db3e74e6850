package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/web/internal/charts"
)

const chartHeight, largeChartHeight = 64.0, 100.0

// Charts draws charts of lines, bands and histograms side by side, as vector graphics.
func (p *PDF) Charts(all ...charts.Lines) {
	const gap = 8.0
	width, notes := (contentWidth+gap)/float64(len(all))-gap, noteStyle().lineHeight()
	height := chartHeight
	for _, chart := range all {
		if chart.Large {
			height = largeChartHeight
		}
		notes = max(notes, heightOf(noteStyle(), p.wrap(noteStyle(), width, chart.Note)))
	}
	p.ensureRoom(height + notes)
	bottom := p.y
	for i, chart := range all {
		x := margin + float64(i)*(width+gap)
		p.drawChart(chart, x, width, height)
		bottom = max(bottom, p.drawLines(noteStyle(), x, p.y+height, left, p.wrap(noteStyle(), width, chart.Note)))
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
	var s scale
	if values = slices.DeleteFunc(values, math.IsNaN); len(values) > 0 {
		s.low, s.high = slices.Min(values), slices.Max(values)
	}
	if vertical && !axis.FitToData && !axis.Logarithmic {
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
	if axis.Unit == charts.Year || axis.Logarithmic {
		s.step = max(s.step, 1)
	}
	if axis.Unit == charts.Date && s.step < 1 {
		s.step = math.Ceil(rough*4) / 4 // whole quarters
	}
	if vertical {
		s.low = math.Floor(s.low/s.step+1e-9) * s.step
		s.high = math.Ceil(s.high/s.step-1e-9) * s.step
	}
	return s
}

func (p *PDF) tickLabel(axis charts.Axis, value float64) string {
	if axis.Logarithmic {
		value = math.Pow(10, value)
	}
	switch axis.Unit {
	case charts.Percent:
		return p.style.Rate(value)
	case charts.Money:
		return p.style.MoneyBrief(value)
	case charts.Date:
		month := time.Date(0, time.Month(1+math.Round(12*value)), 1, 0, 0, 0, 0, time.UTC)
		if month.Month() == time.January {
			return month.Format("2006")
		}
		return month.Format("Jan 2006")
	case charts.Year:
		return strconv.Itoa(int(math.Round(value))) // a calendar year has no thousands separator
	}
	return p.style.Short(value)
}

// drawable puts dates in years and a logarithmic axis's values in powers of ten, on which round ticks fall. It gives each
// layer of a stack its upper edge as Y.
func drawable(series charts.Series, x, y charts.Axis) charts.Series {
	if y.Logarithmic {
		series.Y = charts.Column(series.Y, math.Log10)
	}
	if x.Unit == charts.Date {
		series.X = charts.Column(series.X, func(milliseconds float64) float64 { return 1970 + milliseconds/(365.2425*24*3600e3) })
	}
	if series.Style == charts.Layer {
		series.Y = floats.AddTo(make([]float64, len(series.Y)), series.Low, series.Y)
	}
	return series
}

func (p *PDF) drawChart(chart charts.Lines, x0, width, height float64) {
	var xs, ys []float64
	chart.Series = slices.Clone(chart.Series)
	for i := range chart.Series {
		chart.Series[i] = drawable(chart.Series[i], chart.X, chart.Y)
		series := chart.Series[i]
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
	p.drawText(p.shrinkToFit(titleStyle(), width, chart.Title), x0, p.y, left, chart.Title)
	lastLegendLine := p.drawLegend(chart.Series, small, x0, p.y+5.2, width)
	p.drawText(small, x0, lastLegendLine+5.2, left, chart.Y.Label)
	x.from, x.to, y.from, y.to = x0+labelWidth+2, x0+width-2, p.y+height-9.5, lastLegendLine+11.3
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

// drawLegend lists each name once, on as many lines as it needs. It returns the top of the last line.
func (p *PDF) drawLegend(all []charts.Series, f textStyle, x0, y, width float64) float64 {
	x, opacity := x0, 0.0
	for i, series := range all {
		if slices.ContainsFunc(all[:i], func(earlier charts.Series) bool { return earlier.Name == series.Name }) {
			continue
		}
		name := fmt.Sprintf("%.50s", series.Name)
		if x > x0 && x+4.6+p.textWidth(f, name) > x0+width {
			x, y = x0, y+f.lineHeight()
		}
		color, middle := paletteColor(series.Color), y+f.lineHeight()/2
		switch series.Style {
		case charts.Band:
			opacity += bandOpacity * (1 - opacity)
			p.fillRectangle(color.tint(opacity), x, middle-1.1, 3.6, 2.2, 0)
		case charts.Layer:
			p.fillRectangle(color, x, middle-1.1, 3.6, 2.2, 0)
		case charts.Points, charts.Named:
			p.fillRectangle(color, x+1, middle-0.9, 1.8, 1.8, 0.9)
		default:
			p.fillRectangle(color, x, middle-0.3, 3.6, 0.6, 0)
		}
		p.drawText(f, x+4.6, y, left, name)
		x += p.textWidth(f, name) + 7
	}
	return y
}

const bandOpacity = 0.19

func (p *PDF) drawSeries(series charts.Series, x, y scale) {
	var points []fpdf.PointType
	add := func(xValue, yValue float64) {
		if !math.IsNaN(xValue + yValue) {
			points = append(points, fpdf.PointType{X: x.at(xValue), Y: y.at(yValue)})
		}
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
	case series.Style == charts.Band, len(points) == 0:
	case series.Style == charts.Layer:
		p.doc.Polygon(points, "F")
	case series.Style == charts.Points, series.Style == charts.Named:
		p.drawPoints(series, points, x)
	case len(points) == 1:
		p.doc.Circle(points[0].X, points[0].Y, 0.8, "F")
	default:
		if p.setPen(color, 0.45); series.Style == charts.Faint {
			p.setPen(color.tint(0.5), 0.15)
		}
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

func (p *PDF) drawPoints(series charts.Series, points []fpdf.PointType, x scale) {
	radius := 1.1
	if series.Style == charts.Named {
		radius = 0.6
	}
	for _, point := range points {
		p.doc.Circle(point.X, point.Y, radius, "F")
	}
	if series.Style != charts.Named || len(points) > charts.MostNamedPoints {
		return
	}
	for i, point := range points {
		// A label slides from left-aligned to right-aligned across the plot, so that it stays inside.
		p.drawText(textStyle{size: 6, color: mutedColor}, point.X, point.Y+0.6, alignment((point.X-x.from)/(x.to-x.from)), series.Labels[i])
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
