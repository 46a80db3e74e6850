package household

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
)

// The names of the incomes that Plan adds to those that were typed.
const (
	StatePensionName = "State pension"
	PayName          = "Pay"
)

// Plan returns the household for a lifetime study, without its spending goal. Check must have run.
func (in *Inputs) Plan() core.Household {
	plan := core.Household{
		Balance: in.Balance, Fee: in.Fee, MaxWeight: new(in.MaxWeight), Tax: in.taxRules(),
		// The typed incomes come first, so that an index in one of core's errors is that of the row.
		Incomes: slices.Concat(in.typedIncomes(), in.statePensions(), in.laterPay()),
	}
	for _, p := range in.People() {
		person := core.Person{Age: p.Age, Mortality: in.Mortality(p)}
		switch p.work {
		case working:
			person.RetirementAge = new(p.RetirementAge)
			person.Contribution, person.ContributionGrowth = p.Contribution(), in.realGrowth(p)
		case retired:
			person.RetirementAge = new(p.Age)
		}
		plan.People = append(plan.People, person)
	}
	for _, r := range in.expenses {
		from, to := in.ages(in.Client(), r.span)
		plan.Expenses = append(plan.Expenses, core.Expense{Amount: r.amount, FromAge: from, ToAge: to})
	}
	for _, lump := range in.LumpSums() {
		plan.LumpSums = append(plan.LumpSums, core.LumpSum{Year: lump.Age - in.Client().Age, Amount: lump.Amount})
	}
	return plan
}

func (in *Inputs) realGrowth(p *Person) float64 {
	return (1+p.SalaryGrowth)/(1+in.Economy.Inflation) - 1
}

func (in *Inputs) statePensions() (incomes []core.Income) {
	socialSecurity := in.Country().SocialSecurity
	for i, p := range in.People() {
		if p.StatePension == 0 {
			continue
		}
		pension := core.Income{
			Name: StatePensionName, Person: i, Amount: p.StatePension, FromAge: new(p.PensionAge), SocialSecurity: socialSecurity,
		}
		if socialSecurity && in.IsCouple() {
			// A survivor keeps the larger benefit, so they gain what this one exceeds their own by.
			pension.SurvivorShare = max(1-in.people[1-i].StatePension/p.StatePension, 0)
		}
		incomes = append(incomes, pension)
	}
	return incomes
}

// laterPay returns the pay, less their own contributions, of a partner who works on after the other has retired. It is level in
// today's money, at what they earn in the middle of those years.
func (in *Inputs) laterPay() []core.Income {
	if !in.IsCouple() {
		return nil
	}
	for i, p := range in.People() {
		other, start := in.people[1-i], 0
		if other.Works() {
			start = other.RetirementAge - other.Age
		}
		if end := p.RetirementAge - p.Age; p.Works() && other.work != notWorking && end > start && p.Salary > 0 {
			pay := (p.Salary - p.Yearly(p.Own)) * math.Pow(1+in.realGrowth(p), float64(start+end-1)/2)
			return []core.Income{{Name: PayName, Person: i, Amount: pay, Pay: true}}
		}
	}
	return nil
}
