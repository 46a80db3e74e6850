package table

import (
	"math"
	"slices"
	"strings"
	"time"
)

// MemberFields are the things that a member list's columns can hold, each with the headings that payrolls give it. A heading
// is compared by its letters and digits alone, in lower case, once any unit such as "(£)" or "%" is taken off.
func MemberFields() []MemberField {
	return []MemberField{
		{Name: "id", headings: "id memberid member memberno membernumber memberref membershipno membershipnumber employeeno " +
			"employeenumber " +
			"employeeid employeeref empno empid staffno staffnumber staffid payrollno payrollnumber payrollid payrollref participantid " +
			"personnelno personnelnumber workerid reference ref"},
		{Name: "age", headings: "age currentage agenow agelastbirthday attainedage"},
		{Name: "date_of_birth", headings: "dateofbirth dob birthdate birthday born birth"},
		{Name: "sex", headings: "sex gender"},
		{Name: "balance", headings: "balance fundvalue fund accountbalance accountvalue potvalue pot potsize pensionpot currentvalue " +
			"currentbalance totalbalance totalfund totalfundvalue currentfund currentfundvalue fundbalance planbalance vestedbalance"},
		{Name: "salary", headings: "salary pensionablesalary pensionablepay pensionableearnings annualsalary annualpay basicsalary " +
			"basesalary basicpay basepay grosssalary annualcompensation compensation eligiblecompensation earnings pay"},
		{Name: "contribution_rate", headings: "contributionrate totalcontributionrate totalrate totalcontribution contribution"},
		{Name: "employee_rate", headings: "employeerate ee eerate eecont eecontrib eecontribution eecontributionrate employee " +
			"employeecontribution employeecontributionrate membercontribution membercontributionrate memberrate deferral deferralrate"},
		{Name: "employer_rate", headings: "employerrate er errate ercont ercontrib ercontribution ercontributionrate employer " +
			"employercontribution employercontributionrate companycontribution employermatch match matchrate"},
		{Name: "retirement_age", headings: "retirementage nra normalretirementage tra targetretirementage sra selectedretirementage " +
			"npa normalpensionage retireage retage"},
		{Name: "currency", headings: "currency ccy currencycode"},
	}
}

// MemberField is one thing that a member list can say of a member.
type MemberField struct {
	Name     string
	headings string
}

// Find returns the column of a header that holds the field, or −1. Earlier headings in the field's list are preferred.
func (f MemberField) Find(header []string) int {
	plain := make([]string, min(len(header), 500))
	for column := range plain {
		parts := slices.DeleteFunc(words(header[column]), func(word string) bool {
			return inVocabulary(word, percentWords) || inVocabulary(word, currencies) || word == "pa" || word == "years"
		})
		// "Employee" and "Employer" alone are names, unless they are marked as percentages.
		plain[column] = strings.Join(parts, "")
		if inVocabulary(plain[column], " employee employer ") && !IndicatesPercent(header[column]) {
			plain[column] = ""
		}
	}
	for heading := range strings.FieldsSeq(f.headings) {
		if column := slices.Index(plain, heading); column >= 0 {
			return column
		}
	}
	return -1
}

// IsMemberListHeader reports whether headings name an age or a date of birth, together with an ID or a salary.
func IsMemberListHeader(header []string) bool {
	has := map[string]bool{}
	for _, field := range MemberFields() {
		has[field.Name] = field.Find(header) >= 0
	}
	return (has["age"] || has["date_of_birth"]) && (has["id"] || has["salary"])
}

// BirthDate reads a cell as a date that is not after today. A year of two digits is the latest that would do. dayFirst
// decides a date such as 01/02/1980. A later date is returned too, though it is not ok.
func (t *Table) BirthDate(cell string, dayFirst bool, today time.Time) (born time.Time, ok bool) {
	date := parseDateCell(cell)
	if form := date.dateForm.family(); form != fullDate && form != compactDate && form != serialDate {
		return born, false
	}
	year, month, day := int(date.year), int(date.month), int(date.day)
	if date.dateForm == ambiguousOrder && !dayFirst {
		month, day = day, month
	}
	if date.shortYear {
		year = today.Year() - (today.Year()-year)%100
	}
	born = time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if int(born.Month()) != month || born.Day() != day {
		return time.Time{}, false
	}
	if date.dateForm == serialDate && t.source.from1904 {
		born = born.AddDate(0, 0, daysTo1904)
	}
	return born, !born.After(today)
}

// voteWithAmounts settles a member list's decimal mark from its salaries and balances. Money is not written to three decimal
// places, so the mark in 30,000 or 30.000 groups thousands.
func (t *Table) voteWithAmounts(votes *markVotes) {
	for _, field := range MemberFields() {
		column := field.Find(t.Header)
		if column < 0 || field.Name != "salary" && field.Name != "balance" {
			continue
		}
		for _, row := range t.Rows {
			switch n := parseNumber(row.Cell(column)); {
			case !n.valid() || !n.isAmbiguous():
			case math.Abs(n.withPoint) > math.Abs(n.withComma):
				votes.point++
			case math.Abs(n.withComma) > math.Abs(n.withPoint):
				votes.comma++
			}
		}
	}
}
