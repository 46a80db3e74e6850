// Package household is the Planner's description of its clients and their markets, which drawing on the fund and buying an
// annuity share: the fields, their checks, and the parts of core's requests that follow from them.
package household

import (
	"cmp"
	"fmt"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// The keys of the fields that other packages refer to.
const (
	NameField       = "client"
	FirmField       = "firm"
	NotesField      = "notes"
	PayField        = "pay"
	RetirementField = "retire"
	PensionAgeField = "pension_age"
	MaxWeightField  = "max"
	AversionField   = "aversion"
	// PlanKeyField holds the random key under which the browser keeps the plan's name and notes.
	PlanKeyField = "plan"
)

// The ways in which the fund can pay.
const (
	Draw    = "draw"
	Annuity = "annuity"
)

// lastAnnuityVersion is the last address version in which every plan bought an annuity.
const lastAnnuityVersion = 3

// Former returns the FormerDefaults of a field whose default changed when plans began to draw on the fund.
func Former(text string) map[int]string { return map[int]string{lastAnnuityVersion: text} }

// Inputs is what the form's shared fields are read into.
type Inputs struct {
	Name, Firm, Notes string
	PlanDate          string
	Balance, Fee      float64
	WantedChance      float64

	MaxWeight, RiskAversion float64
	// Holding is what the advice holds besides equity.
	Holding string

	Economy        kit.Economy
	Past           History
	LifeTable      kit.LifeTable
	AnnuityLoading float64
	Seed           *int64
	equityReturn   float64
	equityHistory  core.Series

	pay, example string
	peopleCount  int
	people       [2]Person
	incomes      []*income
	expenses     []*expense
	lumpRows     []*LumpSum
	// Each of LumpLines is an age and an amount.
	LumpLines [][]float64
	tax       taxInputs
}

// Draws reports whether the household will draw on the fund, instead of buying an annuity with all of it.
func (in *Inputs) Draws() bool { return in.pay != Annuity }

// BuysAnnuity is the opposite of Draws.
func (in *Inputs) BuysAnnuity() bool { return in.pay == Annuity }

// IsCouple reports whether the plan has a partner.
func (in *Inputs) IsCouple() bool { return in.peopleCount == 2 }

// Client returns the first person, whose ages the results go by.
func (in *Inputs) Client() *Person { return &in.people[0] }

// People lists the client and any partner.
func (in *Inputs) People() []*Person {
	return []*Person{&in.people[0], &in.people[1]}[:max(in.peopleCount, 1)]
}

// Date returns the date of the plan.
func (in *Inputs) Date() time.Time {
	date, _ := time.Parse(time.DateOnly, in.PlanDate) // the form has already checked it
	return date
}

// FieldError returns an error that the page shows beside the field with the given key.
func FieldError(key, format string, args ...any) error {
	return &core.InputError{Field: key, Code: core.CodeInvalid, Message: fmt.Sprintf(format, args...)}
}

// Check works out each person's ages. It refuses inputs that core would see only after conversion, so that the message can use
// the planner's terms.
func (in *Inputs) Check() error {
	var first error
	for _, p := range in.People() {
		first = cmp.Or(first, in.checkPerson(p))
	}
	_, err := in.LifeTable.AgeOn(in.PlanDate)
	return cmp.Or(first, err, in.checkRows())
}

// Mortality returns a person's chances of dying.
func (in *Inputs) Mortality(p *Person) core.Mortality {
	mortality := in.LifeTable.Mortality
	mortality.Column = cmp.Or(mortality.Column, p.Sex)
	mortality.TableAge, _ = in.LifeTable.AgeOn(in.PlanDate) // Check reports the error
	if in.LifeTable.IsBuiltIn() && p.Sex != "unisex" {
		mortality.Column += "_qx"
	}
	return mortality
}

// Market returns the market, with the named model of equity's volatility.
func (in *Inputs) Market(model string) core.Market {
	history := in.equityHistory
	history.To = in.PlanDate
	market := core.Market{Equity: core.Equity{Model: model, Fit: &history, ExpectedReturn: new(in.equityReturn)}}
	in.Economy.AddTo(&market)
	return market
}

func always() bool { return true }

// PlanGroup returns the client's name, and who the plan is for.
func (in *Inputs) PlanGroup() forms.Group {
	return forms.Group{Title: "Plan", Fields: []forms.Field{
		{
			Name: NameField, Label: "Name", WhenEmpty: "for the report", Private: true, Value: forms.Text(&in.Name, 80),
			Hint: "It goes into the files that you download and the plans that you save, never into the address or the server's logs.",
		},
		{
			Name: "people", Label: "Planning for", Default: "1", When: in.Draws,
			Value: forms.Choice(&in.peopleCount, kit.Option("1", "One person"), kit.Option("2", "A couple")),
		},
		{Name: PlanKeyField, Label: "Key of the plan", WhenEmpty: "none", SetByLinks: true, Value: forms.Text(new(string), 40)},
		in.exampleField(),
	}}
}

// PayGroup returns the choice of how the fund will pay. It comes first, since it decides which other fields are read.
func (in *Inputs) PayGroup() forms.Group {
	return forms.Group{Title: "How the fund will pay", KeptByPresets: true, Fields: []forms.Field{{
		Name: PayField, Label: "In retirement", Default: Draw, FormerDefaults: Former(Annuity), Wide: true,
		Value: forms.Choice(&in.pay, kit.Option(Draw, "Draw on the fund"), kit.Option(Annuity, "Buy an annuity at retirement")),
		Hint: "Drawing on the fund plans a whole life after tax, for one person or two, and can include an annuity. " +
			"Buying an annuity with all of it plans for one person up to retirement, before tax.",
	}}}
}

// FundGroup returns the fund and its fee.
func (in *Inputs) FundGroup() forms.Group {
	return forms.Group{Title: "Fund", Fields: []forms.Field{
		in.FromExample(forms.Field{
			Name: "balance", Label: "Fund today", Value: forms.Money(&in.Balance), RequestPaths: []string{"plan.balance"},
			Question: questionFund, Hint: "All the pension pots and savings that the plan may use, added together.",
		}, "210,000"),
		{
			Name: "fee", Label: "Yearly fee", Default: "0.5", Value: forms.Percent(&in.Fee),
			Usual: forms.Range{0, 0.03}, Limits: forms.Range{0, 0.05}, RequestPaths: []string{"plan.fee"},
		},
	}}
}

// ChanceField returns the chance wanted.
func (in *Inputs) ChanceField() forms.Field {
	return forms.Field{
		Name: "chance", Label: "Chance wanted", Default: "90", Value: forms.Percent(&in.WantedChance), Limits: forms.Range{0.5, 0.99},
		Hint: "Closing the gap finds the contribution, the retirement age and the goal that give this chance.",
	}
}

// Attitudes lists the ranges of spending that a client can choose from. Each value is a relative risk aversion.
func Attitudes() []forms.Option {
	return []forms.Option{
		kit.Option("8", "Narrow: less, but steadier"),
		kit.Option("4", "Moderate: some ups and downs"),
		kit.Option("2", "Wide: more, with deeper cuts"),
	}
}

// InvestingFields returns the client's attitude, which is asked for only while usesAttitude is true, and what they will hold.
func (in *Inputs) InvestingFields(usesAttitude func() bool) []forms.Field {
	return []forms.Field{
		{
			Name: AversionField, Label: "Range of spending preferred", Default: "4", Wide: true, When: usesAttitude,
			Value:        forms.NumberChoice(&in.RiskAversion, Attitudes()...),
			RequestPaths: []string{"strategies[].risk_aversion", "preferences.risk_aversion"},
			Hint:         "For drawing on the fund, “Risk and reward” shows the ranges in money. Ask the client which they would choose.",
		},
		kit.HoldingChoice(&in.Holding, kit.Matched),
		{
			Name: MaxWeightField, Label: "Most in equity", Default: "80", FormerDefaults: Former("100"),
			Value: forms.Percent(&in.MaxWeight), Limits: forms.Range{0, 1}, Usual: forms.Range{0.1, 1},
			Hint: "The most that the client will hold. Every strategy keeps to it. “Risk and reward” shows what that costs.",
		},
	}
}

// ReportGroup returns the adviser's own words for the report.
func (in *Inputs) ReportGroup() forms.Group {
	return forms.Group{Title: "Adviser's firm and notes", Folded: true, Fields: []forms.Field{
		{
			Name: FirmField, Label: "Firm", WhenEmpty: "for the report", Private: true, Wide: true, Value: forms.Text(&in.Firm, 80),
			Hint: "This browser remembers it for every plan.",
		},
		{Name: NotesField, Label: "Notes", WhenEmpty: "for the report", Private: true, Value: forms.Paragraphs(&in.Notes, 1500)},
	}}
}
