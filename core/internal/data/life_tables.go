package data

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// LifeTables reads each life table once in a study, however many plans are priced from it.
type LifeTables struct {
	Env    study.Env
	mutex  sync.Mutex
	loaded map[TableSource]*table.Table
}

// LifeSpan is the part of a life that a study needs.
type LifeSpan struct {
	// Age is the age at which the span starts, and YearsAhead is how far from today that is.
	Age, YearsAhead int
	// Years is how long someone must be able to survive from then.
	Years int
	// Field is the one to blame when the mortality does not cover those ages.
	Field string
}

// ageError is a refusal of an age that the mortality does not cover. It blames a field of the plan, not of the mortality.
type ageError struct{ error }

func (u ageError) Unwrap() error { return u.error }

// UnderMortality puts a refusal of a mortality below its field, unless an age is at fault.
func UnderMortality(field string, err error) error {
	if outside, ok := errors.AsType[ageError](err); ok {
		return outside.error
	}
	return invalid.Under(field, err)
}

func (s LifeSpan) refuseBeyond(lastAge float64) error {
	return ageError{error: invalid.Field(s.Field,
		"the plan runs to age %d, but nobody lives beyond age %s under this mortality; end the plan earlier",
		s.Age+s.Years, invalid.Number(lastAge))}
}

// Life checks a mortality, and gives the chances of survival over a span.
func (l *LifeTables) Life(ctx context.Context, m study.Mortality, span LifeSpan) (mortality.Life, error) {
	if m.LivesTo != 0 {
		if m != (study.Mortality{LivesTo: m.LivesTo}) {
			return nil, invalid.Conflict("lives_to", "cannot be combined with de_moivre or a life table's fields; give one of them")
		}
		if err := invalid.Range("lives_to", m.LivesTo, span.Age+span.Years+1, 200); err != nil {
			return nil, err
		}
		return mortality.Certain{Years: float64(m.LivesTo - span.Age)}, nil
	}
	if m.DeMoivre != 0 {
		if m != (study.Mortality{DeMoivre: m.DeMoivre}) {
			return nil, invalid.Conflict("de_moivre", "cannot be combined with a life table's fields; give one or the other")
		}
		if err := invalid.Range("de_moivre", m.DeMoivre, 1, 1000); err != nil {
			return nil, err
		}
		if float64(span.Age+span.Years) >= m.DeMoivre {
			return nil, span.refuseBeyond(m.DeMoivre)
		}
		return mortality.DeMoivre{YearsLeft: m.DeMoivre - float64(span.Age)}, nil
	}
	if m.File == "" && m.Dataset == "" {
		return nil, invalid.Missing("", "has no source; give one of de_moivre, lives_to, dataset and file")
	}
	if err := invalid.First(
		invalid.Share("improvement", m.Improvement, -0.05, 0.1), invalid.Range("table_age", m.TableAge, 0, 200),
	); err != nil {
		return nil, err
	}
	t, err := l.table(ctx, TableSource{File: m.File, Dataset: m.Dataset, Sheet: m.Sheet, Decimal: m.Decimal})
	if err != nil {
		return nil, err
	}
	ages, columns, err := deathRateColumns(t, m.Column)
	if err != nil {
		return nil, err
	}
	var lives []mortality.Table
	for _, column := range columns {
		first, rates, err := deathRates(t, ages, column)
		switch {
		case err != nil:
			return nil, err
		case span.Age < first:
			return nil, ageError{error: invalid.Field(span.Field, "death rates are needed from age %d, but the life table starts at age %d",
				span.Age, first)}
		case span.Age >= first+len(rates):
			return nil, span.refuseBeyond(float64(first + len(rates) - 1))
		}
		lives = append(lives, mortality.NewTable(rates[span.Age-first:], m.Improvement, m.TableAge+float64(span.YearsAhead)))
	}
	life := mortality.Mixed(lives[0], lives[len(lives)-1])
	if life.Horizon() < float64(span.Years) {
		return nil, span.refuseBeyond(float64(span.Age) + life.Horizon())
	}
	return life, nil
}

func (l *LifeTables) table(ctx context.Context, source TableSource) (*table.Table, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if t, found := l.loaded[source]; found {
		return t, nil
	}
	t, err := LoadTable(ctx, source, l.Env)
	if err != nil {
		return nil, err
	}
	if l.loaded == nil {
		l.loaded = map[TableSource]*table.Table{}
	}
	l.loaded[source] = t
	return t, nil
}

// deathRateColumns finds the column of ages, and the one column of rates or the two that "unisex" mixes.
func deathRateColumns(t *table.Table, name string) (ages int, columns []int, err error) {
	ages = max(t.Column("age"), t.Column("x"), 0)
	var others, male, female []int
	var names []string
	for column, heading := range t.Header {
		if column == ages {
			continue
		}
		others, names = append(others, column), append(names, heading)
		switch lower := strings.ToLower(heading); {
		case strings.Contains(lower, "female") || strings.Contains(lower, "women"):
			female = append(female, column)
		case strings.Contains(lower, "male") || slices.Contains(strings.Fields(strings.ReplaceAll(lower, "_", " ")), "men"):
			male = append(male, column)
		}
	}
	if len(male) == 1 && len(female) == 1 {
		names = append(names, "unisex")
	}
	switch {
	case len(others) == 0:
		return 0, nil, invalid.Field("", "has only one column; a life table needs ages and one-year death rates")
	case name != "" && slices.Contains(others, t.Column(name)):
		return ages, []int{t.Column(name)}, nil
	case len(others) == 1 && (name == "" || name == "unisex"):
		return ages, others, nil
	case name == "unisex" && len(male) == 1 && len(female) == 1:
		return ages, []int{male[0], female[0]}, nil
	}
	return 0, nil, invalid.OneOf("column", name, names[:min(len(names), 30)]...)
}

// deathRates reads a column, in the order of age, and the age at which it starts.
func deathRates(t *table.Table, ages, column int) (first int, rates []float64, err error) {
	byAge, first := map[int]float64{}, math.MaxInt
	for _, row := range t.Rows {
		if err := t.Check(row); err != nil {
			return 0, nil, err
		}
		// The last age is often written as 110+.
		age, isAge := t.Number(strings.TrimRight(row.Cell(ages), "+ "))
		rate, isRate := t.Number(row.Cell(column))
		_, repeated := byAge[int(age)]
		switch {
		case !isAge && !isRate, strings.TrimSpace(row.Cell(column)) == "":
			continue // a note, or a column that ends before its neighbour
		case !isAge || age != math.Trunc(age) || age < 0 || age > 200:
			return 0, nil, invalid.Field("", "row %d: %.40q is not an age; use whole years from 0 to 200", row.Number, row.Cell(ages))
		case !isRate || rate < 0 || rate > 1:
			return 0, nil, invalid.Field("column", "row %d: %.40q is not a one-year death rate; use a decimal from 0 to 1",
				row.Number, row.Cell(column))
		case repeated:
			return 0, nil, invalid.Field("", "row %d repeats age %d; a life table has one row for each age", row.Number, int(age))
		}
		byAge[int(age)], first = rate, min(first, int(age))
	}
	if len(byAge) == 0 {
		return 0, nil, invalid.Field("column", "%.60q holds no death rates", t.Header[column])
	}
	for age := first; age < first+len(byAge); age++ {
		rate, found := byAge[age]
		if !found {
			return 0, nil, invalid.Field("", "has no death rate for age %d; a life table needs every age from its first to its last", age)
		}
		rates = append(rates, rate)
	}
	// Survival chances lie from 0 to 1 too, and would otherwise price an annuity at almost nothing.
	if rates[0] > 0.5 && rates[0] > rates[len(rates)-1] {
		return 0, nil, invalid.Field("column", "%.60q falls with age from %s, as chances of surviving do; use a column of death rates",
			t.Header[column], invalid.Number(rates[0]))
	}
	return first, rates, nil
}
