package charts

import "github.com/glidepath-dc/glidepath/internal/view"

// Scatter shows series that do not share their horizontal values, such as a frontier and the
// strategies around it. Each point has a tooltip of its own.
type Scatter Lines

// Chart builds the scatter chart.
func (s Scatter) Chart() view.Chart {
	s.Y.FitToData = true
	chart, plot := Lines(s).asLinked().build()
	plot.Trigger = "item"
	axis := &plot.XAxisList[0]
	axis.Min, axis.Max, axis.Scale = axisEnd(s.X.Min, nil), axisEnd(s.X.Max, nil), new(true)
	chart.Spec.Option, chart.Records = echartsOption(plot), s.records
	return chart
}

func (s Scatter) records() [][]string {
	records := [][]string{{"Series", "Point", s.X.csvHeading(), s.Y.csvHeading()}}
	for _, series := range s.Series {
		for i, x := range series.X {
			label := ""
			if series.Labels != nil {
				label = series.Labels[i]
			}
			records = append(records, []string{series.Name, label, s.X.csvCell(x), s.Y.csvCell(series.Y[i])})
		}
	}
	return records
}
