// Package charts builds every chart as a go-echarts option, together with its legend and its CSV data.
// NaN and infinite values are drawn as gaps.
package charts

import (
	"math"
	"strconv"
	"time"

	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// Unit says how an axis's figures are written.
type Unit string

// The units. Percent takes decimals, Date takes the values that Dates gives, and Year is a count or
// a calendar year, written without a thousands mark.
const (
	Number  Unit = ""
	Percent Unit = "percent"
	Money   Unit = "money"
	Year    Unit = "year"
	Date    Unit = "date"
	// names is for an axis whose categories are text.
	names Unit = "name"
)

// Axis is one scale of a chart. The label of a money axis says whether it is today's or future money.
type Axis struct {
	Label string
	Unit  Unit
	// Min and Max fix the ends of the axis. Otherwise a vertical axis includes zero, unless FitToData is set.
	Min, Max  *float64
	FitToData bool
	// Logarithmic gives equal ratios equal heights on a vertical axis, whose values must all be above zero.
	Logarithmic bool
}

func (a Axis) spec() view.ChartAxis { return view.ChartAxis{Label: a.Label, Unit: string(a.Unit)} }

// csvHeading names the axis's CSV column. In a CSV file, percentages are decimals.
func (a Axis) csvHeading() string {
	if a.Unit == Percent {
		return a.Label + " (decimal)"
	}
	return a.Label
}

func (a Axis) csvCell(value float64) string {
	switch {
	case !isFinite(value):
		return ""
	case a.Unit == Date:
		return time.UnixMilli(int64(value)).UTC().Format(time.DateOnly)
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}

func (a Axis) yAxisOption(panel int) opts.YAxis {
	axis := opts.YAxis{
		Type:      "value",
		Name:      a.Label,
		GridIndex: panel,
		Scale:     opts.Bool(a.FitToData),
		Min:       axisEnd(a.Min, nil),
		Max:       axisEnd(a.Max, nil),
		AxisLabel: &opts.AxisLabel{},
	}
	if a.Logarithmic {
		axis.Type = "log"
	}
	return axis
}

// axisEnd returns the fixed end of an axis if there is one, and otherwise the fallback.
func axisEnd(fixed *float64, fallback any) any {
	if fixed == nil {
		return fallback
	}
	return jsonNumber(*fixed)
}

// Dates turns YYYY-MM-DD dates into the values of a Date axis.
func Dates(dates ...string) []float64 {
	values := make([]float64, len(dates))
	for i, date := range dates {
		values[i] = math.NaN()
		if day, err := time.Parse(time.DateOnly, date); err == nil {
			values[i] = float64(day.UnixMilli())
		}
	}
	return values
}

// Column returns one number from each item.
func Column[T any](items []T, pick func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = pick(item)
	}
	return values
}

// Steps returns count evenly spaced values from first to last.
func Steps(first, last float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = first + (last-first)*float64(i)/float64(max(count-1, 1))
	}
	return values
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// jsonNumber is a value as it is sent to the browser. A gap is null, since JSON has no NaN, and other values have no
// more digits than a screen can use.
type jsonNumber float64

func (d jsonNumber) MarshalJSON() ([]byte, error) {
	value := float64(d)
	switch {
	case !isFinite(value):
		return []byte("null"), nil
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		return strconv.AppendInt(nil, int64(value), 10), nil
	}
	return strconv.AppendFloat(nil, value, 'g', 7, 64), nil
}
