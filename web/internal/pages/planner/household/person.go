package household

import (
	"fmt"
	"math"
	"time"

	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// The ways of working, and of stating contributions.
const (
	working, retired, notWorking = "working", "retired", "none"

	byShare, byMonth, byYear = "share", "month", "year"
)

// earliestYear tells a typed year from a typed age.
const earliestYear = 1000

// Person is the client or their partner.
type Person struct {
	// Name is "Client" or "Partner".
	Name string
	Sex  string
	// Age, RetirementAge and PensionAge are set by Check, since they may depend on the plan's date.
	Age, RetirementAge, PensionAge int
	Salary, SalaryGrowth           float64
	// Own and Employer are shares of the salary or amounts, as PaysShare tells.
	Own, Employer float64
	StatePension  float64

	// prefix starts the keys of the person's fields.
	prefix, work, paidAs           string
	ageOrYear, retirementAgeOrYear int
	born                           time.Time
	typedPensionAge                *int
}

// Works reports whether the person has yet to retire.
func (p *Person) Works() bool { return p.work == working }

// WorksAt reports whether the person will still be working at an age.
func (p *Person) WorksAt(age int) bool { return p.Works() && age < p.RetirementAge }

// Key returns the address's key for one of the person's fields.
func (p *Person) Key(field string) string { return p.prefix + field }

// PaysShare reports whether contributions are shares of the salary.
func (p *Person) PaysShare() bool { return p.paidAs == byShare }

// OwnKey returns the key of the field that holds Own.
func (p *Person) OwnKey() string { return p.Key(kit.Either(p.PaysShare(), "own", "own_amount")) }

// Yearly converts a contribution, in the unit of Own and Employer, to an amount a year.
func (p *Person) Yearly(contribution float64) float64 {
	switch p.paidAs {
	case byShare:
		return contribution * p.Salary
	case byMonth:
		return 12 * contribution
	}
	return contribution
}

// Contribution is what the person and their employer pay in this year.
func (p *Person) Contribution() float64 { return p.Yearly(p.Own + p.Employer) }

// ShareOfSalary is Contribution as a share of the salary, which must not be 0.
func (p *Person) ShareOfSalary() float64 {
	if p.PaysShare() {
		return p.Own + p.Employer
	}
	return p.Contribution() / p.Salary
}

// OwnChange describes what the person must pay so that, with their employer's part, a yearly amount goes in.
type OwnChange struct {
	// Value and Unit write it for a sentence, and FieldText for the form.
	Value, Unit, FieldText string
	// Monthly is how much more that is each month.
	Monthly float64
}

// OwnFor returns the change that pays in at least a yearly amount. It is not ok if that takes more than the salary.
func (p *Person) OwnFor(f format.Style, yearly float64) (change OwnChange, ok bool) {
	step, scale := 1.0, 1.0
	if p.PaysShare() {
		step, scale = 0.001, 100
	}
	own := 0.0
	if yearly > 0 {
		own = max(math.Ceil((yearly/p.Yearly(1)-p.Employer)/step-1e-6)*step, 0)
	}
	change.Value, change.Unit = p.WriteContribution(f, own)
	change.FieldText, change.Monthly = f.Short(scale*own), p.Yearly(own-p.Own)/12
	return change, !math.IsInf(own, 0) && (p.Salary == 0 || p.Yearly(own+p.Employer) <= p.Salary*(1+1e-9))
}

// WriteContribution writes a contribution as it is typed, and returns the words that follow it.
func (p *Person) WriteContribution(f format.Style, contribution float64) (value, unit string) {
	if p.PaysShare() {
		return f.Rate(contribution), " of salary"
	}
	return f.Money(contribution), " a " + p.paidAs
}

// PersonGroup returns the fields of the client, for index 0, or of the partner.
func (in *Inputs) PersonGroup(index int) forms.Group {
	p, path := &in.people[index], fmt.Sprintf("plan.people[%d].", index)
	*p = Person{Name: []string{"Client", "Partner"}[index], prefix: []string{"", "partner_"}[index], work: working}
	// The partner has no defaults, so that a couple's plan never holds an invented figure.
	personal := func(field forms.Field, example string) forms.Field {
		if index > 0 {
			field.IsAwaited, field.IsExample = always, in.isExample(p.Key(field.Name), "")
			return field
		}
		return in.FromExample(field, example)
	}
	paysAmount := func() bool { return p.Works() && !p.PaysShare() }
	paysShare := func() bool { return p.Works() && p.PaysShare() }
	fields := []forms.Field{
		personal(forms.Field{
			Name: "age", Label: "Age or birth date", Value: forms.WholeOrDate(&p.ageOrYear, &p.born),
			RequestPaths: []string{path + "age"},
			Hint:         "45, 15 March 1981, or 1981. A year alone gives the age reached in the year of the plan's date.",
		}, "45"),
		{
			Name: "sex", Label: "Sex", Default: "unisex", Hint: "It chooses the life table.",
			Value: forms.Choice(&p.Sex, kit.Option("unisex", "Unisex"), kit.Option("female", "Female"), kit.Option("male", "Male")),
		},
		{
			Name: "work", Label: "Work", Default: working, When: in.Draws,
			Value: forms.Choice(&p.work,
				kit.Option(working, "Working"), kit.Option(retired, "Retired"), kit.Option(notWorking, "No paid work")),
			Hint: "Spending from the fund starts when the first of you retires, or now if one has. " +
				"For a partner who lives on the other's pay, choose “No paid work”.",
		},
		personal(forms.Field{
			Name: RetirementField, Label: "Retire at", Value: forms.Whole(&p.retirementAgeOrYear), When: p.Works,
			Hint: "An age, or a year such as 2045.", RequestPaths: []string{path + "retirement_age"}, Question: questionRetirement,
		}, "67"),
		personal(forms.Field{
			Name: "salary", Label: "Yearly salary", Value: forms.Money(&p.Salary), When: p.Works, Question: QuestionYearly,
		}, "70,000"),
		{
			Name: "growth", Label: "Salary growth", Default: "3.5", Value: forms.Percent(&p.SalaryGrowth), When: p.Works,
			Hint: "The yearly growth, with inflation included. Contributions grow with it.", Usual: forms.Range{0, 0.1},
			RequestPaths: []string{path + "contribution_growth"},
		},
		{
			Name: "paid", Label: "Contributions are", Default: byShare, When: p.Works, Wide: true,
			Value: forms.Choice(&p.paidAs,
				kit.Option(byShare, "A share of the salary"), kit.Option(byMonth, "An amount a month"),
				kit.Option(byYear, "An amount a year")),
		},
		personal(forms.Field{
			Name: "own", Label: p.Name + " pays in", Value: forms.Percent(&p.Own), When: paysShare,
			Limits: forms.Range{0, 1}, Usual: forms.Range{0, 0.4}, RequestPaths: []string{path + "contribution"},
		}, "6"),
		personal(forms.Field{
			Name: "employer", Label: "Employer pays in", Value: forms.Percent(&p.Employer), When: paysShare,
			Limits: forms.Range{0, 1}, Usual: forms.Range{0, 0.4},
		}, "5"),
		{
			Name: "own_amount", Label: p.Name + " pays in", Value: forms.Money(&p.Own), When: paysAmount, IsAwaited: always,
			Question: questionContribution, RequestPaths: []string{path + "contribution"},
		},
		{
			Name: "employer_amount", Label: "Employer pays in", Value: forms.Money(&p.Employer), When: paysAmount, IsAwaited: always,
			Question: questionContribution,
		},
		personal(forms.Field{
			Name: "other", Label: "State pension", Value: forms.Money(&p.StatePension), Question: questionPension,
			Hint: "The yearly amount before tax, from the client's own forecast. It rises with prices." + fullPensions(),
		}, "18,000"),
		{
			Name: PensionAgeField, Label: "Paid from age", WhenEmpty: "the country's", FormerDefaults: Former("67"),
			Value: forms.Whole(&p.typedPensionAge), Usual: forms.Range{55, 75}, Limits: forms.Range{0, 110},
			Hint: "Empty, it follows the country and the year of birth. After an earlier retirement, the fund has to pay until then.",
		},
	}
	// A projection's request, which is for the client alone, has its own paths.
	projectionPaths := map[string]string{
		"age": "age", RetirementField: "retirement_age", "salary": "salary", "growth": "salary_growth", "own": "contribution_rate",
		"own_amount": "contribution", "other": "other_income", PensionAgeField: "other_income_age",
	}
	for i := range fields {
		if path, found := projectionPaths[fields[i].Name]; found && index == 0 {
			fields[i].RequestPaths = append(fields[i].RequestPaths, "plan."+path)
		}
		fields[i].Name = p.Key(fields[i].Name)
	}
	return forms.Group{Title: p.Name, Fields: fields, When: func() bool { return index == 0 || in.IsCouple() }}
}

func fullPensions() (text string) {
	for _, c := range countries() {
		if f := format.New("", c.Currency); c.FullWeeklyPension > 0 {
			text += fmt.Sprintf(" %s: the full one is %s a year.", c.Label, f.Money(52*c.FullWeeklyPension))
		}
	}
	return text
}

// AgeAt reads a number that may be an age or a calendar year as an age of the person.
func (in *Inputs) AgeAt(p *Person, ageOrYear int) int {
	if ageOrYear >= earliestYear {
		return p.Age + ageOrYear - in.Date().Year()
	}
	return ageOrYear
}

// checkPerson works out a person's ages, and refuses figures that cannot be.
func (in *Inputs) checkPerson(p *Person) error {
	date := in.Date()
	birthYear := date.Year() - p.ageOrYear
	switch p.Age = p.ageOrYear; {
	case !p.born.IsZero():
		if birthYear, p.Age = p.born.Year(), date.Year()-p.born.Year(); p.born.AddDate(p.Age, 0, 0).After(date) {
			p.Age--
		}
	case p.ageOrYear >= earliestYear:
		birthYear, p.Age = p.ageOrYear, date.Year()-p.ageOrYear
	}
	p.RetirementAge = in.AgeAt(p, p.retirementAgeOrYear)
	for _, rule := range in.Country().PensionAges {
		if birthYear >= rule.BornFrom {
			p.PensionAge = rule.Age
		}
	}
	if p.typedPensionAge != nil {
		p.PensionAge = *p.typedPensionAge
	}
	switch {
	case p.Age < 0 || p.Age > 110:
		return FieldError(p.Key("age"), "this is neither an age up to 110 nor a birth year from %d to %d", date.Year()-110, date.Year())
	case p.Works() && p.RetirementAge <= p.Age:
		return FieldError(p.Key(RetirementField), "%d is not after today's age, %d; use %d or later, or %s",
			p.RetirementAge, p.Age, p.Age+1,
			kit.Either(in.Draws(), "choose “Retired”", "for a retired client choose to draw on the fund, and open its Annuity tab"))
	case p.Works() && p.RetirementAge > 110:
		return FieldError(p.Key(RetirementField), "this is neither an age up to 110 nor a year up to %d", date.Year()+110-p.Age)
	case p.PaysShare() && p.Own+p.Employer > 1:
		return FieldError(p.OwnKey(), "with the employer's share, this is more than the whole salary")
	case p.Salary > 0 && p.Yearly(p.Own) > p.Salary:
		return FieldError(p.OwnKey(), "this is more than the whole salary; is it an amount a %s?", p.paidAs)
	}
	for _, amount := range []struct {
		key   string
		value float64
	}{
		{key: p.Key("salary"), value: p.Salary}, {key: p.OwnKey(), value: p.Own},
		{key: p.Key("employer_amount"), value: p.Employer}, {key: p.Key("other"), value: p.StatePension},
	} {
		if amount.value < 0 {
			return FieldError(amount.key, "this cannot be below zero")
		}
	}
	return nil
}
