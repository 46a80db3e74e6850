package data

import (
	"context"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// keepHalfYearEnds keeps the quarterly observations that end a half-year.
func (o *Observations) keepHalfYearEnds() {
	kept := 0
	for i, date := range o.Dates {
		if PeriodNumber(date, 4)%2 == 1 {
			o.Values[kept], o.Dates[kept] = o.Values[i], date
			kept++
		}
	}
	o.Values, o.Dates = o.Values[:kept], o.Dates[:kept]
}

// PlanFrequency is the frequency at which a plan's series are read. Half-years are made from quarters.
func PlanFrequency(perYear int) string {
	switch perYear {
	case 1:
		return "yearly"
	case 12:
		return "monthly"
	}
	return "quarterly"
}

// LoadReturns reads a series as simple returns, one for each period of a plan.
func LoadReturns(ctx context.Context, s study.Series, perYear int, env study.Env) (*Observations, error) {
	return loadReturns(ctx, s, perYear, env, nil)
}

func loadReturns(ctx context.Context, s study.Series, perYear int, env study.Env, repair func(*table.Series)) (*Observations, error) {
	if s.Log {
		return nil, invalid.Field("log", "is for fits only: a fund compounds simple returns; leave it out")
	}
	if s.Values == nil {
		if s.Frequency != "" && s.Frequency != PlanFrequency(perYear) {
			return nil, invalid.Field("frequency", "%.40q does not match the plan's periods_per_year, %d; leave it out",
				s.Frequency, perYear)
		}
		s.Frequency = PlanFrequency(perYear)
	}
	returns, err := loadSeries(ctx, s, env, repair)
	if err != nil {
		return nil, err
	}
	if returns.Kind == string(series.Rate) {
		return nil, invalid.Field("kind", `is "rate"; use a series of prices or returns`)
	}
	for i, value := range returns.Values {
		if value < -1 || value > 100 {
			return nil, invalid.Field("", "has a return of %s%% at observation %d; check its kind and unit", invalid.Number(100*value), i+1)
		}
	}
	if perYear == 2 && returns.Dates != nil {
		returns.pairQuarters()
	}
	return returns, nil
}

// pairQuarters compounds quarterly returns into calendar half-years, and leaves out any half with one missing.
func (o *Observations) pairQuarters() {
	var values []float64
	var dates []time.Time
	o.Gaps = nil
	for i := 1; i < len(o.Values); i++ {
		if quarter := PeriodNumber(o.Dates[i], 4); quarter%2 == 0 || PeriodNumber(o.Dates[i-1], 4) != quarter-1 {
			continue
		}
		if last := len(dates) - 1; last >= 0 && PeriodNumber(o.Dates[i], 2) != PeriodNumber(dates[last], 2)+1 {
			o.Gaps = append(o.Gaps, series.Gap{Index: len(dates), After: dates[last], Before: o.Dates[i]})
		}
		values, dates = append(values, (1+o.Values[i-1])*(1+o.Values[i])-1), append(dates, o.Dates[i])
	}
	o.Values, o.Dates, o.Frequency, o.PerYear = values, dates, "half-yearly", 2
}

// PeriodNumber counts a plan's calendar periods from the year 0 to the one that holds a date.
func PeriodNumber(date time.Time, perYear int) int {
	return date.Year()*perYear + (int(date.Month())-1)*perYear/12
}

// PeriodStart is the first day of a numbered period.
func PeriodStart(number, perYear int) time.Time {
	return time.Date(0, time.Month(1+number*12/perYear), 1, 0, 0, 0, 0, time.UTC)
}
