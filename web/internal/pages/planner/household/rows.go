package household

import (
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// The keys of the lists. LumpLinesField holds the lump sums of older addresses, as lines of text.
const (
	incomeList, expenseList, lumpList = "incomes", "expenses", "lump"

	LumpLinesField = "lumps"
)

const maxRows = 12

// span is the ages, or the years, at which an income or an expense starts and stops. Either may be nil.
type span struct{ from, to *int }

func (s *span) fields(whenNoStart string) []forms.Field {
	return []forms.Field{
		{Name: "from", Label: "Starts at age", WhenEmpty: whenNoStart, Value: forms.Whole(&s.from), Hint: "An age or a year."},
		{Name: "to", Label: "Stops at age", WhenEmpty: "never", Value: forms.Whole(&s.to), Hint: "The first age at which it is not paid."},
	}
}

// ages returns a span as ages of a person.
func (in *Inputs) ages(p *Person, s span) (from, to *int) {
	if s.from != nil {
		from = new(in.AgeAt(p, *s.from))
	}
	if s.to != nil {
		to = new(in.AgeAt(p, *s.to))
	}
	return from, to
}

type income struct {
	span
	kind, rises                         string
	person                              int
	amount, survivorShare, taxableShare float64
}

type expense struct {
	span
	amount float64
}

// LumpSum is paid into the fund at an age of the client, or taken out if it is negative.
type LumpSum struct {
	Age    int
	Amount float64
	// key is that of the field which holds the age.
	key string
}

// withPaths points core's errors about a row at its fields.
func withPaths(path string, fields []forms.Field) []forms.Field {
	for i, field := range fields {
		if name, found := map[string]string{"amount": "amount", "from": "from_age", "to": "to_age"}[field.Name]; found {
			fields[i].RequestPaths = []string{path + name}
		}
	}
	return fields
}

// IncomesGroup returns the rows of incomes besides the state pension.
func (in *Inputs) IncomesGroup() forms.Group {
	list := &forms.RowList{Name: incomeList, Noun: "income", Max: maxRows, Fields: func(row int) []forms.Field {
		r := new(income)
		in.incomes = append(in.incomes, r)
		return withPaths(fmt.Sprintf("plan.incomes[%d].", row), slices.Concat([]forms.Field{
			{Name: "kind", Label: "Kind", Default: "Pension", Value: forms.Choice(&r.kind,
				kit.Option("Pension", "Pension"), kit.Option("Work", "Work"), kit.Option("Rent", "Rent"), kit.Option("Other", "Other"))},
			{Name: "amount", Label: "A year, before tax", Value: forms.Money(&r.amount), IsAwaited: always, Question: questionRow},
			{
				Name: "whose", Label: "Paid to", Default: "0", When: in.IsCouple,
				Value: forms.Choice(&r.person, kit.Option("0", "Client"), kit.Option("1", "Partner")),
			},
			{
				Name: "survivor", Label: "Survivor gets", Default: "0", When: in.IsCouple, Value: forms.Percent(&r.survivorShare),
				Limits: forms.Range{0, 1}, Usual: forms.Range{0, 1},
			},
		}, r.fields("retirement"), []forms.Field{
			{
				Name: "rises", Label: "Rises", Default: "prices",
				Value: forms.Choice(&r.rises, kit.Option("prices", "With prices"), kit.Option("never", "Never")),
				Hint:  "An income that never rises is worth its amount, in today's money, when it starts. It then buys less each year.",
			},
			{
				Name: "taxable", Label: "Taxable", Default: "100", Value: forms.Percent(&r.taxableShare),
				Limits: forms.Range{0, 1}, Usual: forms.Range{0, 1},
			},
		}))
	}}
	return forms.Group{Title: "Other incomes", When: in.Draws, List: list}
}

// ExpensesGroup returns the rows of expenses, which are added to the spending goal.
func (in *Inputs) ExpensesGroup() forms.Group {
	list := &forms.RowList{Name: expenseList, Noun: "expense", Max: maxRows, Fields: func(row int) []forms.Field {
		r := new(expense)
		in.expenses = append(in.expenses, r)
		return withPaths(fmt.Sprintf("plan.expenses[%d].", row), append([]forms.Field{{
			Name: "amount", Label: "A year", Value: forms.Money(&r.amount), IsAwaited: always, Question: questionRow, Wide: true,
			Hint: "It is added to the spending goal, as for a mortgage, travel or care. The ages are the client's.",
		}}, r.fields("retirement")...))
	}}
	return forms.Group{Title: "Extra expenses", When: in.Draws, List: list}
}

// LumpSumsGroup returns the rows of lump sums.
func (in *Inputs) LumpSumsGroup() forms.Group {
	list := &forms.RowList{Name: lumpList, Noun: "lump sum", Max: maxRows}
	list.Fields = func(row int) []forms.Field {
		r := &LumpSum{key: list.Key(row, "age")}
		in.lumpRows = append(in.lumpRows, r)
		return []forms.Field{
			{Name: "age", Label: "At age", Value: forms.Whole(&r.Age), IsAwaited: always, Hint: "The client's age, or a year."},
			{
				Name: "amount", Label: "Amount", Value: forms.Money(&r.Amount), IsAwaited: always, RequestPaths: []string{"plan.lump_sums"},
				Hint: "In today's money, and free of tax. A minus sign takes money out.", Question: questionFund,
			},
		}
	}
	return forms.Group{Title: "Lump sums", List: list, Fields: []forms.Field{{
		Name: LumpLinesField, Label: "Lump sums: age; amount", WhenEmpty: "none", OnlyIfSet: true, RequestPaths: []string{"plan.lump_sums"},
		Value: forms.Rows(&in.LumpLines, 20, forms.AsWhole, forms.AsMoney),
		Hint:  "One on each line, in today's money, such as 55; 20,000. A minus sign takes money out.",
	}}}
}

// LumpSums lists the lump sums, however they were entered.
func (in *Inputs) LumpSums() (all []LumpSum) {
	for _, line := range in.LumpLines {
		all = append(all, LumpSum{Age: int(line[0]), Amount: line[1], key: LumpLinesField})
	}
	for _, row := range in.lumpRows {
		all = append(all, LumpSum{Age: in.AgeAt(in.Client(), row.Age), Amount: row.Amount, key: row.key})
	}
	return all
}

func (in *Inputs) checkRows() error {
	client := in.Client()
	lastAge := client.RetirementAge
	if in.Draws() {
		lastAge = max(100, client.Age)
	}
	for _, lump := range in.LumpSums() {
		if lump.Age < client.Age || lump.Age > lastAge {
			return FieldError(lump.key, "age %d is outside the plan; use %d to %d", lump.Age, client.Age, lastAge)
		}
	}
	checkSpan := func(list string, row int, p *Person, s span) error {
		if from, to := in.ages(p, s); from != nil && to != nil && *to <= *from {
			return FieldError((&forms.RowList{Name: list}).Key(row, "to"), "it has to stop after it starts; for one year, use %d", *from+1)
		}
		return nil
	}
	for row, r := range in.incomes {
		if err := checkSpan(incomeList, row, &in.people[r.person], r.span); err != nil {
			return err
		}
	}
	for row, r := range in.expenses {
		if err := checkSpan(expenseList, row, client, r.span); err != nil {
			return err
		}
	}
	return nil
}

// typedIncomes returns the rows of incomes for core's request.
func (in *Inputs) typedIncomes() (incomes []core.Income) {
	for row, r := range in.incomes {
		from, to := in.ages(&in.people[r.person], r.span)
		incomes = append(incomes, core.Income{
			Name: fmt.Sprintf("%s (income %d)", r.kind, row+1), Person: r.person, Amount: r.amount, FromAge: from, ToAge: to,
			Indexed: new(r.rises == "prices"), SurvivorShare: r.survivorShare, TaxableShare: new(r.taxableShare),
		})
	}
	return incomes
}
