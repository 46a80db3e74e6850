package charts

import (
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// stretches is about how many pixels wide a chart can be.
const stretches = 1200

// Long frames lines that may have far more points than a screen has pixels. Each is drawn through the
// lowest and highest point of each short stretch, so that no spike is lost. The CSV has every point.
func Long(lines Lines) view.Chart {
	drawn := lines
	drawn.Series = slices.Clone(lines.Series)
	for i, s := range lines.Series {
		if len(s.X) <= 2*stretches {
			continue
		}
		kept := []int{0, len(s.X) - 1}
		for stretch := range stretches {
			from := stretch * len(s.X) / stretches
			part := s.Y[from : (stretch+1)*len(s.X)/stretches]
			kept = append(kept, from+max(slices.Index(part, slices.Min(part)), 0), from+max(slices.Index(part, slices.Max(part)), 0))
		}
		slices.Sort(kept)
		kept = slices.Compact(kept)
		drawn.Series[i].X = Column(kept, func(at int) float64 { return s.X[at] })
		drawn.Series[i].Y = Column(kept, func(at int) float64 { return s.Y[at] })
	}
	chart := drawn.Chart()
	chart.Records = lines.linked().records
	return chart
}
