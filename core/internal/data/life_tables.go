package data

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/engine/mortality"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

// LifeTables reads each life table once in a study, however many plans are priced from it.
type LifeTables struct {
	Env      study.Env
	mutex    sync.Mutex
	loaded   map[study.Mortality][]deathRates
	warnings []string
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
	columns, err := l.deathRates(ctx, m)
	if err != nil {
		return nil, err
	}
	var lives []mortality.Table
	for _, column := range columns {
		switch {
		case span.Age < column.firstAge:
			return nil, ageError{error: invalid.Field(span.Field, "death rates are needed from age %d, but the life table starts at age %d",
				span.Age, column.firstAge)}
		case span.Age > column.lastAge():
			return nil, span.refuseBeyond(float64(column.lastAge()))
		}
		lives = append(
			lives, mortality.NewTable(column.rates[span.Age-column.firstAge:], m.Improvement, m.TableAge+float64(span.YearsAhead)),
		)
	}
	life := mortality.Mixed(lives[0], lives[len(lives)-1])
	if life.Horizon() < float64(span.Years) {
		return nil, span.refuseBeyond(float64(span.Age) + life.Horizon())
	}
	return life, nil
}

// deathRates reads the one column of rates that a mortality names, or the two that it mixes.
func (l *LifeTables) deathRates(ctx context.Context, m study.Mortality) ([]deathRates, error) {
	m.Improvement, m.TableAge = 0, 0
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if columns, found := l.loaded[m]; found {
		return columns, nil
	}
	t, err := LoadTable(ctx, TableSource{File: m.File, Dataset: m.Dataset, Sheet: m.Sheet, Decimal: m.Decimal}, l.Env)
	if err != nil {
		return nil, err
	}
	layout, err := newLifeTableLayout(t)
	if err != nil {
		return nil, err
	}
	sources, err := layout.choose(m.Column)
	if err != nil {
		return nil, err
	}
	columns := make([]deathRates, len(sources))
	for i, source := range sources {
		if columns[i], err = layout.read(source); err != nil {
			return nil, err
		}
	}
	if l.loaded == nil {
		l.loaded = map[study.Mortality][]deathRates{}
	}
	l.loaded[m], l.warnings = columns, slices.Concat(l.warnings, layout.warnings, endsEarlyWarning(columns[len(columns)-1]))
	return columns, nil
}

// lifeTableWarnings says what a plan would find doubtful in a life table, or why it would refuse it.
func lifeTableWarnings(t *table.Table) []string {
	const unusable = "Plans will refuse this life table. "
	layout, err := newLifeTableLayout(t)
	if err == nil {
		sources := layout.deathRatesAmong(layout.sources)
		if len(sources) == 0 {
			return []string{"This table has no column of one-year death rates (qx), judging by its headings."}
		}
		// One column that can be read is enough, since a plan names the one that it uses.
		for _, source := range sources[:min(len(sources), 30)] {
			rates, readErr := layout.read(source)
			if readErr == nil {
				return append(layout.warnings, endsEarlyWarning(rates)...)
			}
			err = cmp.Or(err, readErr)
		}
	}
	if refusal, ok := errors.AsType[*invalid.Error](err); ok {
		return []string{unusable + refusal.Sentence()}
	}
	return []string{unusable + err.Error()}
}

// endsEarlyWarning warns of a table that stops while more than one in twenty of those alive at 65 would still be.
func endsEarlyWarning(d deathRates) []string {
	alive := 1.0
	for _, rate := range d.rates[min(max(65-d.firstAge, 0), len(d.rates)-1) : len(d.rates)-1] {
		alive *= 1 - rate
	}
	if alive <= 0.05 || d.lastAge() >= 105 {
		return nil
	}
	return []string{fmt.Sprintf("The life table ends at age %d, when many people are still alive. Nobody is taken to outlive it, so "+
		"lives are too short and annuities too cheap. Use a table that goes on to 105 or more.", d.lastAge())}
}

// Warnings lists what is doubtful in the tables that have been read so far.
func (l *LifeTables) Warnings() []string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Clone(l.warnings)
}
