package records

import (
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/engine/performance"
	"github.com/glidepath-dc/glidepath/core/study"
)

// crisis is a run of whole months in which US stocks fell.
type crisis struct {
	name         string
	year         int
	month        time.Month
	monthsLasted int
}

func knownCrises() []crisis {
	return []crisis{
		{name: "The Great Crash", year: 1929, month: time.September, monthsLasted: 34},
		{name: "The oil crisis", year: 1973, month: time.January, monthsLasted: 21},
		{name: "Black Monday", year: 1987, month: time.September, monthsLasted: 3},
		{name: "Russia's default", year: 1998, month: time.July, monthsLasted: 2},
		{name: "The dot-com bust", year: 2000, month: time.September, monthsLasted: 25},
		{name: "The global financial crisis", year: 2007, month: time.November, monthsLasted: 16},
		{name: "The euro debt crisis", year: 2011, month: time.May, monthsLasted: 5},
		{name: "The Covid crash", year: 2020, month: time.February, monthsLasted: 2},
		{name: "The inflation shock", year: 2022, month: time.January, monthsLasted: 9},
	}
}

func (c Comparison) crises(record performance.Record) []study.CrisisReturn {
	covered := []study.CrisisReturn{}
	if c.Ends == nil || record.PerYear < 4 {
		return covered
	}
	const closedDays = 3 // A month may begin or end with days on which markets are closed.
	for _, known := range knownCrises() {
		start := time.Date(known.year, known.month, 1, 0, 0, 0, 0, time.UTC)
		after := start.AddDate(0, known.monthsLasted, 0)
		from, _ := slices.BinarySearchFunc(c.Ends, start, time.Time.Compare)
		to, _ := slices.BinarySearchFunc(c.Starts, after, time.Time.Compare)
		if from >= to || c.Starts[from].After(start.AddDate(0, 0, closedDays)) || c.Ends[to-1].Before(after.AddDate(0, 0, -1-closedDays)) {
			continue
		}
		covered = append(covered, study.CrisisReturn{
			Name: known.name, Start: c.Starts[from].Format(time.DateOnly), End: c.Ends[to-1].Format(time.DateOnly),
			Return: record.Between(from, to).Total(),
		})
	}
	return covered
}
