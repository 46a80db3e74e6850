package tearsheet

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// Direction says which value of a measure is the best.
type Direction int

// The directions. With Neither, no value is marked.
const (
	Highest Direction = 1
	Neither Direction = 0
	Lowest  Direction = -1
)

// Measure is a row of the tear sheet, on the page and in the workbook.
type Measure struct {
	Label string
	Unit  charts.Unit
	Best  Direction
	// Values has a value for each fund.
	Values []float64
	// Definition explains the measure in terms of the columns of a fund's sheet in the workbook.
	Definition string
	// isRelative marks a comparison with the benchmark.
	isRelative bool
}

func (c Comparison) measure(label string, unit charts.Unit, best Direction, pick func(Fund) *float64, definition string) Measure {
	values := charts.Column(c.Funds, func(f Fund) float64 { return format.Value(pick(f)) })
	return Measure{Label: label, Unit: unit, Best: best, Values: values, Definition: definition}
}

// OwnMeasures are those that need no benchmark. Any further measures of drawdown are put after the maximum drawdown.
func (c Comparison) OwnMeasures(drawdowns ...Measure) []Measure {
	return slices.Concat([]Measure{
		c.measure("Time-weighted return", charts.Percent, Highest, func(f Fund) *float64 { return &f.TimeWeightedReturn },
			"PRODUCT(1 + Return) ^ (P / n) − 1, with n periods and P of them a year"),
		c.measure("Volatility", charts.Percent, Lowest, func(f Fund) *float64 { return f.Volatility }, "STDEV.S(Return) × √P"),
		c.measure("Sharpe ratio", charts.Number, Highest, func(f Fund) *float64 { return f.Sharpe },
			"AVERAGE(x) / STDEV.S(x) × √P, with x = Return − Cash return"),
		c.measure("Sortino ratio", charts.Number, Highest, func(f Fund) *float64 { return f.Sortino },
			"AVERAGE(x) / √AVERAGE(MIN(x, 0)²) × √P"),
		c.measure("Maximum drawdown, at "+c.periodEnds(), charts.Percent, Lowest, func(f Fund) *float64 { return &f.MaxDrawdown },
			"The largest fall of the running PRODUCT(1 + Return), which opens at 1"),
	}, drawdowns, []Measure{
		c.measure("Calmar ratio", charts.Number, Highest, func(f Fund) *float64 { return f.Calmar },
			"Time-weighted return / maximum drawdown at "+c.periodEnds()),
		c.measure("Turnover a year", charts.Percent, Lowest, func(f Fund) *float64 { return &f.Turnover }, "SUM(Traded) × P / n"),
	})
}

// BenchmarkMeasures compare each fund with the benchmark. There are none if the benchmark is alone.
func (c Comparison) BenchmarkMeasures() []Measure {
	if len(c.Funds) == 1 {
		return nil
	}
	measures := []Measure{
		c.measure("Beta", charts.Number, Neither, func(f Fund) *float64 { return f.Beta },
			"SLOPE(Return, b), where b is the Return on the benchmark's sheet, which is the last"),
		c.measure("Alpha", charts.Percent, Highest, func(f Fund) *float64 { return f.Alpha },
			"P × (AVERAGE(x) − Beta × AVERAGE(b − Cash return))"),
		c.measure("Tracking error", charts.Percent, Neither, func(f Fund) *float64 { return f.TrackingError }, "STDEV.S(Return − b) × √P"),
		c.measure("Information ratio", charts.Number, Highest, func(f Fund) *float64 { return f.InformationRatio },
			"P × AVERAGE(Return − b) / Tracking error"),
		c.measure("Up capture", charts.Percent, Neither, func(f Fund) *float64 { return f.UpCapture },
			"AVERAGE(Return) / AVERAGE(b), over the periods with b > 0"),
		c.measure("Down capture", charts.Percent, Neither, func(f Fund) *float64 { return f.DownCapture },
			"AVERAGE(Return) / AVERAGE(b), over the periods with b < 0"),
	}
	for i, m := range measures {
		measures[i].isRelative = true
		m.Values[len(c.Funds)-1] = math.NaN() // The benchmark's comparison with itself says nothing.
	}
	return measures
}

func (m Measure) format(f format.Style, value float64) string {
	switch m.Unit {
	case charts.Money:
		return f.Money(value)
	case charts.Percent:
		return f.Percent(value, 2)
	}
	return f.Number(value, 2)
}

// Sheet is the tear sheet, with the best of each measure marked. The note explains any measures that the page adds.
func (c Comparison) Sheet(measures []Measure, note string) view.Table {
	sheet := view.Table{
		Title:   "Tear sheet",
		Columns: c.names("Measure"),
		Note: "Returns are yearly and net of fees and costs. " + note +
			" The Sharpe ratio is the return above cash for each unit of volatility, and the Sortino ratio counts only the swings " +
			"below cash. A drawdown is a fall from a peak, and the Calmar ratio is the return divided by the worst one.",
	}
	if len(c.Funds) > 1 {
		sheet.Note += " Beta is how far a strategy moves with the benchmark, “" + c.Benchmark().Name + "”, and alpha is the return that " +
			"this leaves unexplained. The information ratio is the return above the benchmark's over the tracking error, which is its " +
			"volatility. Capture is the share of the benchmark's rises or falls that a strategy had. The best of a line is marked."
	}
	for _, m := range measures {
		row := view.Row{Label: m.Label}
		for _, value := range m.Values {
			text := m.format(c.Format, value)
			// Values that are written the same count as a tie.
			beaten := slices.ContainsFunc(m.Values, func(other float64) bool {
				return float64(m.Best)*(other-value) > 0 && m.format(c.Format, other) != text
			})
			losesToBenchmark := m.isRelative && value <= 0
			isBest := len(c.Funds) > 1 && m.Best != Neither && !beaten && !losesToBenchmark && !math.IsNaN(value)
			row.Cells = append(row.Cells, view.Cell{Text: text, Marked: isBest})
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

// WorkbookSheet is the tear sheet with each measure's definition, followed by the Sharpe ratios' intervals and the crises.
func (c Comparison) WorkbookSheet(measures []Measure) report.Sheet {
	const bootstrap = "A percentile of the difference in 2,000 stationary-bootstrap resamples of both sheets' x"
	var low, high []float64
	for _, fund := range c.Funds {
		low, high = append(low, math.NaN()), append(high, math.NaN())
		if d := fund.SharpeDifference; d != nil {
			low[len(low)-1], high[len(high)-1] = d.Low, d.High
		}
	}
	measures = append(slices.Clip(measures),
		Measure{Label: "Sharpe ratio less the benchmark's, 2.5%", Values: low, Definition: bootstrap},
		Measure{Label: "Sharpe ratio less the benchmark's, 97.5%", Values: high, Definition: bootstrap},
	)
	for i, crisis := range c.Benchmark().Crises {
		measures = append(measures, c.measure(crisis.Name, charts.Percent, Highest, func(f Fund) *float64 { return &f.Crises[i].Return },
			"PRODUCT(1 + Return) − 1, from "+crisis.Start+" to "+crisis.End))
	}
	cellOf := map[charts.Unit]func(float64) report.Cell{
		charts.Money:   report.Money,
		charts.Percent: report.Percent,
		charts.Number:  report.Number,
	}
	sheet := report.Sheet{Name: "Tear sheet", Headings: append(c.names("Measure"), "Definition")}
	for _, m := range measures {
		row := []report.Cell{report.Text(m.Label)}
		for _, value := range m.Values {
			row = append(row, cellOf[m.Unit](value))
		}
		sheet.Rows = append(sheet.Rows, append(row, report.Text(m.Definition)))
	}
	for _, definition := range [][2]string{
		{"A month's or a year's return", "PRODUCT(1 + Return) − 1, over the periods that end in it"},
		{"Rolling measures", "As above, over the last " + kit.YearsText(c.Benchmark().RollingYears) + " at each date"},
	} {
		blanks := slices.Repeat([]report.Cell{report.Text("")}, len(c.Funds))
		row := slices.Concat([]report.Cell{report.Text(definition[0])}, blanks, []report.Cell{report.Text(definition[1])})
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
