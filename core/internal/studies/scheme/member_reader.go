package scheme

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

// problemHeading heads the column in which MembersCSV records why a row was rejected.
const problemHeading = "rejected_because"

// memberReader reads the rows of a table as members.
type memberReader struct {
	*table.Table
	list *study.MemberList
	// columns has the column of each field, or -1.
	columns map[string]int
	// inPercent says, for each column of rates, whether a number without a percent sign is a percentage.
	inPercent map[string]bool
	// valuationDate and dayFirst are used only for dates of birth.
	valuationDate time.Time
	dayFirst      bool
	hasPartYears  bool
}

var rateFields = []string{"contribution_rate", "employee_rate", "employer_rate"}

func (r *memberReader) warn(format string, args ...any) {
	r.list.Warnings = append(r.list.Warnings, fmt.Sprintf(format, args...))
}

// prepare settles everything that belongs to a whole column.
func (r *memberReader) prepare(source study.Members) error {
	if err := r.findColumns(source.Columns); err != nil {
		return err
	}
	r.inPercent = map[string]bool{}
	for _, field := range rateFields {
		if r.columns[field] >= 0 {
			r.inPercent[field] = r.isInPercent(r.columns[field])
		}
	}
	r.list.Currency = r.commonestCurrency()
	if r.columns["date_of_birth"] < 0 {
		return nil
	}
	if source.ValuationDate == "" {
		return invalid.Missing("valuation_date", "is missing; ages are worked out from the dates of birth at the date of the balances")
	}
	var err error
	if r.valuationDate, err = data.ParseDate("valuation_date", source.ValuationDate, true); err != nil {
		return err
	}
	return r.findDateOrder(source.DateOrder)
}

// findColumns recognises the usual headings, unless the request names a column for the field.
func (r *memberReader) findColumns(chosen map[string]string) error {
	r.columns = map[string]int{}
	var names []string
	var refusal error
	for _, field := range table.MemberFields() {
		names, r.columns[field.Name] = append(names, field.Name), field.Find(r.Header)
		if heading, given := chosen[field.Name]; given {
			if r.columns[field.Name] = r.Column(heading); heading != "" && r.columns[field.Name] < 0 {
				refusal = invalid.UnknownChoice(
					"columns."+field.Name, "%.60q is not a column; use one of %.300s", heading, strings.Join(r.Header, ", "),
				)
			}
		}
	}
	// An age needs no date of birth, and a total rate needs no parts.
	if r.columns["age"] >= 0 {
		r.columns["date_of_birth"] = -1
	}
	if r.columns["contribution_rate"] >= 0 {
		r.columns["employee_rate"], r.columns["employer_rate"] = -1, -1
	}
	for field, column := range r.columns {
		if column >= 0 {
			r.list.Columns[field] = r.Header[column]
		}
	}
	for _, field := range slices.Sorted(maps.Keys(chosen)) {
		refusal = cmp.Or(refusal, invalid.OneOf("columns", field, names...))
	}
	for _, field := range []string{"id", "age", "balance", "salary"} {
		if r.columns[field] < 0 && (field != "age" || r.columns["date_of_birth"] < 0) {
			refusal = cmp.Or(refusal, invalid.Missing("", "has no column %q, only %.300s; a member list needs id, age or date of birth, "+
				"balance and salary, and columns can name each", field, strings.Join(r.Header, ", ")))
		}
	}
	return refusal
}

// isInPercent decides the one unit of a column of rates, from the numbers that have no percent sign.
func (r *memberReader) isInPercent(column int) bool {
	var small, large int
	for _, row := range r.Rows {
		switch value, ok := r.Number(row.Cell(column)); {
		case !ok || value <= 0 || value > 100 || r.Check(row) != nil || strings.Contains(row.Cell(column), "%"):
		case value < leastPercentage:
			small++
		default:
			large++
		}
	}
	heading := r.Header[column]
	headedPercent := table.IndicatesPercent(heading)
	inPercent := large > small || large == small && headedPercent
	switch {
	case inPercent && !headedPercent:
		r.warn("The column %.60q is read in percent, so 4 means 4%% of salary.", heading)
	case !inPercent && headedPercent && small > 0:
		r.warn("The column %.60q is headed as percent but holds fractions, so 0.04 is read as 4%% of salary.", heading)
	}
	return inPercent
}

// leastPercentage divides the two ways of writing a contribution rate. Nobody pays 0.4% of salary, and few pay 50%.
const leastPercentage = 0.5

func (r *memberReader) rate(field, cell string, value float64) (float64, error) {
	switch {
	case strings.Contains(cell, "%") || value == 0:
		return value, nil
	case r.inPercent[field] && value > 0 && value < leastPercentage:
		return 0, invalid.Field(field, "%q is in a column of percentages, but looks like a fraction; write %s%% or %s%%",
			cell, invalid.Number(100*value), invalid.Number(value))
	case r.inPercent[field]:
		return value / 100, nil
	case value >= 1 && value <= 100:
		return 0, invalid.Field(field, "%q is the whole salary or more, in a column of fractions; write %[1]s%% or %s",
			cell, invalid.Number(value/100))
	}
	return value, nil
}

var currencyPattern = regexp.MustCompile(`[£€¥]|\b[A-Z]{3}\b|\$`)

// currencyOf is the currency that a row states in a column of its own, or beside its balance or salary, or "".
func (r *memberReader) currencyOf(row table.Row) string {
	stated := strings.ToUpper(row.Cell(r.columns["currency"]))
	found := currencyPattern.FindString(cmp.Or(stated, row.Cell(r.columns["balance"])+" "+row.Cell(r.columns["salary"])))
	return cmp.Or(map[string]string{"£": "GBP", "€": "EUR", "¥": "JPY", "$": "USD"}[found], found)
}

func (r *memberReader) commonestCurrency() (commonest string) {
	counts := map[string]int{}
	for _, row := range r.Rows {
		if currency := r.currencyOf(row); currency != "" {
			if counts[currency]++; counts[currency] > counts[commonest] {
				commonest = currency
			}
		}
	}
	return cmp.Or(commonest, r.currencyOf(table.Row{Cells: r.Header}))
}

// findDateOrder takes the order in which more of the dates are valid. If that does not decide it and the ages differ, it asks.
func (r *memberReader) findDateOrder(given string) error {
	if r.dayFirst = given != "mdy"; given != "" {
		return invalid.OneOf("date_order", given, "dmy", "mdy")
	}
	lead, doubtful := 0, ""
	for _, row := range r.Rows {
		cell := row.Cell(r.columns["date_of_birth"])
		dayFirst, dayFirstValid := r.BirthDate(cell, true, r.valuationDate)
		monthFirst, monthFirstValid := r.BirthDate(cell, false, r.valuationDate)
		switch {
		case dayFirstValid && !monthFirstValid:
			lead++
		case monthFirstValid && !dayFirstValid:
			lead--
		case dayFirstValid && r.ageOf(dayFirst) != r.ageOf(monthFirst):
			doubtful = cell
		}
	}
	if r.dayFirst = lead >= 0; lead == 0 && doubtful != "" {
		return invalid.Missing("date_order", `is needed, because a date of birth such as %q can be read two ways; use "dmy" or "mdy"`,
			doubtful)
	}
	return nil
}

// ageOf is the age at the last birthday.
func (r *memberReader) ageOf(born time.Time) int {
	age := r.valuationDate.Year() - born.Year()
	if born.AddDate(age, 0, 0).After(r.valuationDate) {
		age--
	}
	return age
}

func (r *memberReader) readRows() {
	problemColumn := r.Column(problemHeading)
	for _, row := range r.Rows {
		member, err := r.member(row)
		if problem := row.Cell(problemColumn); problem != "" {
			err = errors.New(problem)
		}
		if err != nil {
			reject(r.list, member, err)
		} else {
			r.list.Members = append(r.list.Members, member)
		}
	}
	if r.hasPartYears {
		r.warn("Some ages are not whole years. Each is taken as the age at the last birthday.")
	}
	used, unused := append(slices.Collect(maps.Values(r.columns)), problemColumn), []string{}
	for column, heading := range r.Header {
		if !slices.Contains(used, column) {
			unused = append(unused, heading)
		}
	}
	if len(unused) > 0 {
		r.warn("These columns are not used: %.300s.", strings.Join(unused, ", "))
	}
}

// ageFromBirth leaves the cell out of its messages, since the reason is kept with the list and a date of birth is not.
func (r *memberReader) ageFromBirth(cell string) (int, error) {
	switch born, ok := r.BirthDate(cell, r.dayFirst, r.valuationDate); {
	case ok:
		return r.ageOf(born), nil
	case cell == "":
		return 0, invalid.Missing("date_of_birth", "is empty")
	case born.After(r.valuationDate):
		return 0, invalid.Field("date_of_birth", "is after the valuation date")
	}
	return 0, invalid.Field("date_of_birth", "is not a date")
}

// member reads a row, and returns its first fault.
func (r *memberReader) member(row table.Row) (study.Member, error) {
	fault := r.Check(row)
	number := func(field string, needed bool) *float64 {
		cell := row.Cell(r.columns[field])
		value, ok := r.Number(cell)
		var err error
		switch {
		case cell == "" && !needed:
			return nil
		case cell == "":
			err = invalid.Missing(field, "is empty; give a number")
		case !ok:
			err = invalid.Field(field, "%.40q is not a number", cell)
		case strings.HasSuffix(field, "age"):
			err, r.hasPartYears = invalid.Range(field, value, 0, limits.MaxAge), r.hasPartYears || value != math.Floor(value)
		case slices.Contains(rateFields, field):
			if value, err = r.rate(field, cell, value); err == nil {
				err = invalid.Share(field, value, 0, 1)
			}
		default:
			err = invalid.Money(field, value)
		}
		fault = cmp.Or(fault, err)
		return &value
	}
	m := study.Member{Row: row.Number, ID: row.Cell(r.columns["id"]), Sex: data.SexOf(row.Cell(r.columns["sex"]))}
	if column := r.columns["date_of_birth"]; column < 0 {
		m.Age = int(*number("age", true))
	} else {
		age, err := r.ageFromBirth(row.Cell(column))
		m.Age, fault = age, cmp.Or(fault, err)
	}
	m.Balance, m.Salary = *number("balance", true), *number("salary", true)
	for _, field := range rateFields {
		if rate := number(field, false); rate != nil {
			m.ContributionRate = new(*rate + *cmp.Or(m.ContributionRate, new(0.0)))
			fault = cmp.Or(fault, invalid.Share("contribution_rate", *m.ContributionRate, 0, 1))
		}
	}
	if age := number("retirement_age", false); age != nil {
		m.RetirementAge = new(int(*age))
	}
	if currency := r.currencyOf(row); currency != "" && currency != r.list.Currency {
		fault = cmp.Or(fault, invalid.Conflict("currency", "is %s, but most of the list is in %s; nothing is converted",
			currency, r.list.Currency))
	}
	return m, fault
}
