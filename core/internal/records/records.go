// Package records measures a fund's returns through history, for the backtest and the portfolio study alike.
package records

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/internal/results"
	"github.com/glidepath-dc/glidepath/core/study"
)

const worstDrawdowns = 5

// Comparison is what the funds of one study share: their periods, and the benchmark.
type Comparison struct {
	// Starts and Ends are each period's first and last day. They are nil without dates.
	Starts, Ends []time.Time
	Benchmark    performance.Record
	// Seed is that of the bootstrap.
	Seed int64
}

// Measure measures a fund, given its trades in each period as shares of the fund.
func (c Comparison) Measure(record performance.Record, traded []float64, isBenchmark bool) study.TrackRecord {
	depths, falls := record.Drawdowns()
	deepest := slices.Max(depths)
	measured := study.TrackRecord{
		TimeWeightedReturn: record.TimeWeighted(),
		Volatility:         results.FiniteOrNil(record.Volatility()),
		Sharpe:             results.FiniteOrNil(record.Sharpe()),
		Sortino:            results.FiniteOrNil(record.Sortino()),
		MaxDrawdown:        deepest,
		Calmar:             results.FiniteOrNil(record.TimeWeighted() / deepest),
		Turnover:           floats.Sum(traded) * record.PerYear / float64(len(traded)),
		Drawdowns:          []study.Drawdown{},
		ByYear:             c.byYear(record),
		RecordDetail:       c.detail(record),
	}
	for _, fall := range falls[:min(len(falls), worstDrawdowns)] {
		entry := study.Drawdown{Depth: fall.Depth, Peak: fall.Peak, Trough: fall.Trough, Open: fall.Open}
		if !fall.Open {
			entry.Recovery = &fall.Recovery
		}
		measured.Drawdowns = append(measured.Drawdowns, entry)
	}
	if !isBenchmark && measured.Sharpe != nil {
		if low, high, ok := performance.SharpeInterval(record, c.Benchmark, c.Seed); ok {
			measured.SharpeDifference = &study.Interval{Estimate: *measured.Sharpe - c.Benchmark.Sharpe(), Low: low, High: high}
		}
	}
	return measured
}

func (c Comparison) detail(record performance.Record) study.RecordDetail {
	up, down := record.Capture(c.Benchmark)
	detail := study.RecordDetail{
		Beta:             results.FiniteOrNil(record.Beta(c.Benchmark)),
		Alpha:            results.FiniteOrNil(record.Alpha(c.Benchmark)),
		TrackingError:    results.FiniteOrNil(record.TrackingError(c.Benchmark)),
		InformationRatio: results.FiniteOrNil(record.InformationRatio(c.Benchmark)),
		UpCapture:        results.FiniteOrNil(up),
		DownCapture:      results.FiniteOrNil(down),
		Returns:          record.Returns,
		ByMonth:          c.byMonth(record),
		Crises:           c.crises(record),
	}
	detail.RollingYears, detail.Rolling = c.rolling(record)
	return detail
}

func (c Comparison) rolling(record performance.Record) (years int, windows []study.RollingMeasures) {
	perYear, periods := int(record.PerYear), len(record.Returns)
	switch {
	case perYear == 1:
		years = 10
	case perYear >= 12 && periods < 5*perYear:
		years = 1
	default:
		years = 3
	}
	windows = []study.RollingMeasures{}
	for length, end := years*perYear, periods; end >= length; end -= max(perYear/12, 1) {
		window := record.Between(end-length, end)
		windows = append(windows, study.RollingMeasures{
			End:        end,
			Return:     window.TimeWeighted(),
			Volatility: results.FiniteOrNil(window.Volatility()),
			Sharpe:     results.FiniteOrNil(window.Sharpe()),
			Beta:       results.FiniteOrNil(window.Beta(c.Benchmark.Between(end-length, end))),
		})
	}
	slices.Reverse(windows)
	return years, windows
}

// eachRun calls visit for each run of periods that have the same key.
func eachRun(periods int, key func(period int) int, visit func(from, to int)) {
	from := 0
	for to := 1; to <= periods; to++ {
		if to == periods || key(to) != key(from) {
			visit(from, to)
			from = to
		}
	}
}

func (c Comparison) byYear(record performance.Record) (years []study.YearReturn) {
	perYear := int(record.PerYear)
	yearOf := func(period int) int {
		if c.Ends == nil {
			return 1 + period/perYear
		}
		return c.Ends[period].Year()
	}
	eachRun(len(record.Returns), yearOf, func(from, to int) {
		partial := to-from < perYear
		if perYear > 12 && c.Ends != nil { // Years differ in their numbers of weeks and of trading days.
			partial = c.Ends[from].YearDay() > 7 || c.Ends[to-1].YearDay() < 359
		}
		years = append(years, study.YearReturn{Year: yearOf(from), Return: record.Between(from, to).Total(), Partial: partial})
	})
	return years
}

func (c Comparison) byMonth(record performance.Record) []study.MonthReturn {
	months := []study.MonthReturn{}
	eachRun(len(c.Ends), func(period int) int { return 12*c.Ends[period].Year() + int(c.Ends[period].Month()) }, func(from, to int) {
		year, month, _ := c.Ends[from].Date()
		months = append(months, study.MonthReturn{Year: year, Month: int(month), Return: record.Between(from, to).Total()})
	})
	return months
}
