// Package tearsheet shows funds' records through history as charts, tables, workbook sheets and a committee's report. The Backtest
// and Portfolio pages share it.
package tearsheet

import (
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// Fund is one strategy's record.
type Fund struct {
	Name  string
	Color view.Color
	core.TrackRecord
}

func (f Fund) series(x, y []float64) charts.Series {
	return charts.Series{Name: f.Name, Color: f.Color, X: x, Y: y}
}

// Comparison holds funds that ran over the same periods. The last is the benchmark.
type Comparison struct {
	Funds []Fund
	// Dates has the start and then the end of each period, so period k runs from Dates[k] to Dates[k+1]. They may all be empty.
	Dates   []string
	PerYear int
	Format  format.Style
}

// Benchmark is the fund that the others are compared with.
func (c Comparison) Benchmark() Fund { return c.Funds[len(c.Funds)-1] }

// Timeline returns the time axis, and the position of each of the Dates on it. A history without dates counts years instead.
func (c Comparison) Timeline() (charts.Axis, []float64) {
	if c.Dates[0] == "" {
		years := charts.Steps(0, float64(len(c.Dates)-1)/float64(c.PerYear), len(c.Dates))
		return charts.Axis{Label: "Years from the start", Unit: charts.Year}, years
	}
	return charts.Axis{Label: "Date", Unit: charts.Date}, charts.Dates(c.Dates...)
}

// DateLabel writes one of the Dates.
func (c Comparison) DateLabel(index int) string {
	if c.Dates[0] == "" {
		return "period " + strconv.Itoa(index)
	}
	return format.Month(c.Dates[index])
}

// periodEnds says when funds are valued, as in "at quarter ends".
func (c Comparison) periodEnds() string {
	return map[int]string{
		1: "year ends", 2: "half-year ends", 4: "quarter ends", 12: "month ends", 52: "week ends", 252: "daily closes",
	}[c.PerYear]
}

func (c Comparison) names(first string) []string {
	columns := []string{first}
	for _, fund := range c.Funds {
		columns = append(columns, fund.Name)
	}
	return columns
}
