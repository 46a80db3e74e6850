package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data/series"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// Series is one column of numbers, oldest first and in the file's own unit.
type Series struct {
	series.Raw
	// Column and Sheet name what was read. Columns and Sheets list the possible choices.
	Column, Sheet   string
	Columns, Sheets []string
	// Kind and Percent are set if the heading or the cells indicate them.
	Kind    series.Kind
	Percent bool
	// PercentSigns says that the cells themselves are percentages, and not only the heading.
	PercentSigns bool
	Warnings     []string
}

// ReadSeries reads one column and its dates. With an error it returns a series in which only Columns and Sheets are
// set, so that the caller can offer a choice.
func ReadSeries(data []byte, options Options) (*Series, error) {
	result, sheets, err := readBestSheet(data, options, func(s *sheet) (*Series, int, error) { return s.readSeries(options) })
	if result == nil {
		result = &Series{}
	}
	if err != nil {
		result = &Series{Columns: result.Columns}
	}
	result.Sheets = sheets
	return result, err
}

// readSeries reads a series from one sheet. The sheet's rank is higher if it has the requested column, dates, and at
// least three rows.
func (s *sheet) readSeries(options Options) (result *Series, rank int, err error) {
	c, err := s.columns(options)
	if err != nil {
		return nil, 0, err
	}
	s, l, stacked := c.sheet, c.layout, c.stacked
	result, rank = &Series{Columns: c.headings, Sheet: s.name, Warnings: slices.Concat(s.warnings, l.warnings)}, l.rank()
	if err := s.checkWidths(l); err != nil {
		return nil, rank, err
	}
	if stacked != nil {
		return result, rank, s.readStacked(result, l, stacked, options)
	}
	choice, err := chooseColumn(result.Columns, options.Column)
	if err != nil {
		return result, rank, err
	}
	if options.Column == "" && len(result.Columns) > 1 && l.header.isInflationAdjusted(l.numeric[choice]) {
		return result, rank, invalid.Field("column", "is needed, because %.60q looks adjusted for inflation; use one of %s",
			result.Columns[choice], quoteAll(result.Columns))
	}
	if options.Column != "" {
		rank += 6
	}
	result.Column = result.Columns[choice]
	return result, rank, s.readColumn(result, l, l.numeric[choice], options)
}

// readStacked reads one series from a table that holds several, one row at a time.
func (s *sheet) readStacked(result *Series, l *layout, stacked *stack, options Options) error {
	headings := result.Columns
	result.Columns = stacked.choices(headings)
	name, heading, err := stacked.choose(headings, options.Column)
	if err != nil {
		return err
	}
	choice, err := chooseColumn(headings, heading)
	if err != nil {
		return invalid.Field("column", "%.60q has several columns of numbers; add one of %s to its name", name, quoteAll(headings))
	}
	l.keepRowsOf(stacked, name)
	// The heading, and not the name, says what kind of series it is.
	result.Column = headings[choice]
	err = s.readColumn(result, l, l.numeric[choice], options)
	if result.Column = name; len(headings) > 1 {
		result.Column += " " + headings[choice]
	}
	return err
}

// chooseColumn returns the index of the wanted column or, if none is named, of the one most likely to be a closing
// price.
func chooseColumn(names []string, wanted string) (int, error) {
	if wanted != "" {
		if i := findName(names, wanted); i >= 0 {
			return i, nil
		}
		return 0, invalid.Field("column", "%.60q is not a column of numbers; use one of %s", wanted, quoteAll(names))
	}
	ranks := make([]int, len(names))
	for i, name := range names {
		ranks[i] = closingPriceRank(name)
	}
	best := slices.Index(ranks, slices.Max(ranks))
	if slices.Contains(ranks[best+1:], ranks[best]) {
		return 0, invalid.Field("column", "is needed, because several columns hold numbers; use one of %s", quoteAll(names))
	}
	return best, nil
}

// readColumn fills result with the dates and values of one column.
func (s *sheet) readColumn(result *Series, l *layout, column int, options Options) error {
	if err := l.checkUndatedRows(column, &result.Warnings); err != nil {
		return err
	}
	if l.dateColumn >= 0 {
		var err error
		if result.Dates, err = resolveDates(l.dateCells, l.rows, l.dateColumn, options.DateOrder, &result.Warnings); err != nil {
			return err
		}
	}
	if err := s.readValues(result, l, column, options.Decimal); err != nil {
		return err
	}
	if len(result.Values) > MaxObservations {
		return errTooManyRows()
	}
	result.PercentSigns = result.Percent
	result.Percent = result.Percent || l.header.indicatesPercent(column)
	if result.Kind = kindOf(result.Column); result.Percent && result.Kind == series.Price {
		result.Kind = ""
	}
	if result.Dates == nil {
		return nil
	}
	return result.sortAndDeduplicate(l.dateCells[0].hasTime)
}

// spanOfYears matches the label of an average, such as "1928-2022" or "10 years".
var spanOfYears = regexp.MustCompile(`(?i)^(\d{4} ?([-–—]|to) ?(\d{4}|present|today)|\d{1,3}[ -]?(y|yrs?|years?))\b`)

// checkUndatedRows skips notes and totals with a warning, but refuses an observation whose date is missing or
// malformed.
func (l *layout) checkUndatedRows(column int, warnings *[]string) error {
	var notes rowList
	for _, row := range l.undatedRows {
		date, beforeLastRow := row.Cell(l.dateColumn), row.Number < l.rows[len(l.rows)-1].Number
		if isNumber(row.Cell(column)) && !spanOfYears.MatchString(date) && (date == "" && beforeLastRow ||
			date != "" && (isDigit(date[0]) || beforeLastRow && !containsWord(date, totalWords))) {
			return invalid.Field("", "row %d has a value, but %.40q is not a date like those of the other rows; "+
				"correct or remove that row", row.Number, date)
		}
		notes.add(row.Number)
	}
	notes.report(warnings, "notes and totals")
	return nil
}

// readValues fills in the values and their row numbers, and drops the dates whose value is missing.
func (s *sheet) readValues(result *Series, l *layout, column int, decimal string) error {
	numbers, votes := make([]parsedNumber, len(l.rows)), &markVotes{}
	for i, row := range l.rows {
		numbers[i] = parsedNumber{withPoint: math.NaN(), withComma: math.NaN()}
		if cell := row.Cell(column); !isMissing(cell) {
			if numbers[i] = parseNumber(cell); !numbers[i].valid() {
				return invalid.Field("", "row %d has %.40q in column %.60q, which is not a number; correct it, "+
					"or leave it blank", row.Number, cell, result.Column)
			}
			votes.add(numbers[i], cell, row.Number)
			result.Percent = result.Percent || numbers[i].percent
		}
	}
	mark, err := s.decimalMark(decimal, votes, func() *markVotes { return countMarks(l.rows, l.dateColumn) }, &result.Warnings)
	if err != nil {
		return err
	}
	result.Values, result.Rows = make([]float64, 0, len(l.rows)), make([]int, 0, len(l.rows))
	var missing rowList
	for i, n := range numbers {
		row, value := &l.rows[i], s.value(n, mark)
		switch {
		case !n.valid():
			missing.add(row.Number)
			continue
		case math.IsNaN(value):
			return invalid.Field("decimal", `row %d has %.40q, which is not a number with the decimal mark %q; `+
				`correct that row, or use the other of "." and ","`, row.Number, row.Cell(column), string(mark))
		case result.Percent && !n.percent && value != 0:
			return invalid.Field("", "row %d has %.40q without the percent sign of other rows, "+
				"so its unit is unclear; write all values in the same way", row.Number, row.Cell(column))
		}
		if result.Dates != nil {
			result.Dates[len(result.Values)] = result.Dates[i]
		}
		result.Values, result.Rows = append(result.Values, value), append(result.Rows, row.Number)
	}
	if len(result.Values) == 0 {
		return errNoNumbers()
	}
	if result.Dates != nil {
		result.Dates = result.Dates[:len(result.Values)]
	}
	missing.report(&result.Warnings, "missing values")
	return nil
}

// sortAndDeduplicate sorts the series oldest first. A date that is repeated with the same value is kept once, and one
// with different values is refused.
func (s *Series) sortAndDeduplicate(hasTime bool) error {
	if s.Dates[0].After(s.Dates[len(s.Dates)-1]) {
		slices.Reverse(s.Dates)
		slices.Reverse(s.Values)
		slices.Reverse(s.Rows)
	}
	for i := 1; i < len(s.Dates); i++ {
		if s.Dates[i].Before(s.Dates[i-1]) {
			s.Warnings = append(s.Warnings, fmt.Sprintf("The dates are out of order, as at row %d (%s) and row %d (%s), and were sorted.",
				s.Rows[i-1], s.Dates[i-1].Format(time.DateOnly), s.Rows[i], s.Dates[i].Format(time.DateOnly)))
			s.sort()
			break
		}
	}
	var repeats []int
	kept := 1
	for i := 1; i < len(s.Dates); i++ {
		switch last := kept - 1; {
		case !s.Dates[i].Equal(s.Dates[last]):
			s.Dates[kept], s.Values[kept], s.Rows[kept] = s.Dates[i], s.Values[i], s.Rows[i]
			kept++
		case s.Values[i] == s.Values[last]:
			repeats = append(repeats, s.Rows[i])
		default:
			advice := "keep one row for each date, and one series in each file"
			if hasTime {
				advice = "keep only each day's close"
			}
			return invalid.Field("", "has a duplicate date: row %d and row %d are both %s, with the values %s and %s; %s",
				s.Rows[last], s.Rows[i],
				s.Dates[i].Format(time.DateOnly), invalid.Number(s.Values[last]), invalid.Number(s.Values[i]), advice)
		}
	}
	s.Dates, s.Values, s.Rows = s.Dates[:kept], s.Values[:kept], s.Rows[:kept]
	var duplicates rowList
	slices.Sort(repeats)
	for _, row := range repeats {
		duplicates.add(row)
	}
	duplicates.report(&s.Warnings, "duplicate dates with the same value")
	return nil
}

func (s *Series) sort() {
	order := make([]int, len(s.Dates))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(s.Dates[a].Compare(s.Dates[b]), a-b) })
	s.Dates, s.Values, s.Rows = pick(s.Dates, order), pick(s.Values, order), pick(s.Rows, order)
}

func pick[T any](list []T, order []int) []T {
	picked := make([]T, len(order))
	for i, from := range order {
		picked[i] = list[from]
	}
	return picked
}
