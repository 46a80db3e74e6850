package table

import (
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// stack describes a table that holds several series one row at a time, each row with a date, a name and its values.
type stack struct {
	nameColumn int
	// names are in the order in which they first appear.
	names []string
}

const (
	maxStackedSeries = 10_000
	// identifierWords head a column that names a series, even though it holds numbers.
	identifierWords = " id code permno isin cusip sedol number no "
)

// findStack returns nil unless dates repeat, and one column tells the rows of each date apart.
func (l *layout) findStack() *stack {
	if l.dateColumn < 0 || !l.datesRepeat() {
		return nil
	}
	for column := range min(len(l.rows[0].Cells), 50) {
		isValue := slices.Contains(l.numeric, column) && (len(l.numeric) == 1 || !containsWord(l.header.row.Cell(column), identifierWords))
		if column == l.dateColumn || isValue || inVocabulary(foldText(l.header.row.Cell(column)), dateWords) {
			continue
		}
		if found := l.stackBy(column); found != nil {
			return found
		}
	}
	return nil
}

// datesRepeat reports whether a fair share of the rows have the date of another.
func (l *layout) datesRepeat() bool {
	keys := make([]int32, len(l.dateCells))
	for i, date := range l.dateCells {
		keys[i] = date.key()
	}
	slices.Sort(keys)
	return 10*len(slices.Compact(keys)) <= 9*len(l.rows)
}

func (d dateCell) key() int32 { return int32(d.year)*10_000 + int32(d.month)*100 + int32(d.day) }

func (l *layout) stackBy(column int) *stack {
	found, indexes := &stack{nameColumn: column}, map[string]int64{}
	pairs := make([]int64, len(l.rows))
	for i, row := range l.rows {
		name := row.Cell(column)
		index, known := indexes[name]
		if !known {
			if name == "" || len(found.names) == maxStackedSeries {
				return nil
			}
			index = int64(len(found.names))
			indexes[name], found.names = index, append(found.names, name)
		}
		pairs[i] = index<<32 + int64(l.dateCells[i].key())
	}
	slices.Sort(pairs)
	// A few repeats are left for the usual check on duplicate dates, which names them.
	if len(found.names) < 2 || 2*len(found.names) > len(l.rows) || 20*len(slices.Compact(pairs)) < 19*len(l.rows) {
		return nil
	}
	l.numeric = slices.DeleteFunc(l.numeric, func(numeric int) bool { return numeric == column })
	return found
}

// choices lists the series on offer: each name, with each heading after it if several columns hold numbers.
func (s *stack) choices(headings []string) []string {
	if len(headings) == 1 {
		return s.names
	}
	var choices []string
	for _, name := range s.names {
		for _, heading := range headings[:min(len(headings), 20)] {
			choices = append(choices, name+" "+heading)
		}
	}
	return choices
}

// choose splits a wanted series into its name and its heading. The heading is "" if the name alone was given.
func (s *stack) choose(headings []string, wanted string) (name, heading string, err error) {
	if i := findName(s.names, wanted); i >= 0 {
		return s.names[i], "", nil
	}
	choices := s.choices(headings)
	if i := findName(choices, wanted); i >= 0 {
		perName := len(choices) / len(s.names)
		return s.names[i/perName], headings[i%perName], nil
	}
	if wanted == "" {
		return "", "", invalid.Field("column", "is needed, because several series are stacked in the file's rows; use one of %s",
			quoteAll(choices))
	}
	return "", "", invalid.Field("column", "must name one of the series that are stacked in the file's rows; use one of %s",
		quoteAll(choices))
}

// keepRowsOf drops the rows of every other series.
func (l *layout) keepRowsOf(s *stack, name string) {
	kept := 0
	for i, row := range l.rows {
		if row.Cell(s.nameColumn) == name {
			l.rows[kept], l.dateCells[kept] = row, l.dateCells[i]
			kept++
		}
	}
	l.rows, l.dateCells = l.rows[:kept], l.dateCells[:kept]
}
