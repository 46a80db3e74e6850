package charts

import (
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// bucketCount is about the greatest width of a chart in pixels.
const bucketCount = 1200

// Downsampled builds a line chart that may have far more points than a screen has pixels. It splits each series into
// buckets and draws the lowest and highest point of each, so that no spike is lost. The CSV file still has every point.
func Downsampled(lines Lines) view.Chart {
	drawn := lines
	drawn.Series = slices.Clone(lines.Series)
	for i, s := range lines.Series {
		if len(s.X) <= 2*bucketCount {
			continue
		}
		kept := []int{0, len(s.X) - 1}
		for bucket := range bucketCount {
			from := bucket * len(s.X) / bucketCount
			part := s.Y[from : (bucket+1)*len(s.X)/bucketCount]
			// A bucket with a gap has NaN as its extremes, which Index cannot find. Its first point is kept instead.
			lowest, highest := slices.Index(part, slices.Min(part)), slices.Index(part, slices.Max(part))
			kept = append(kept, from+max(lowest, 0), from+max(highest, 0))
		}
		slices.Sort(kept)
		kept = slices.Compact(kept)
		drawn.Series[i].X = Column(kept, func(at int) float64 { return s.X[at] })
		drawn.Series[i].Y = Column(kept, func(at int) float64 { return s.Y[at] })
	}
	chart := drawn.Chart()
	chart.Records = lines.asLinked().records
	return chart
}
