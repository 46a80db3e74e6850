// Package household follows one or two people from today until the last death, a year at a time and in today's money.
// In each year:
//
//  1. Those who are alive get their incomes, and have a spending goal.
//  2. A rule withdraws from the fund, or saves into it. Spending is the incomes plus the withdrawal, less tax.
//  3. The rest is invested for the year. The fee comes off, and contributions and lump sums are added.
//  4. Each person may die, independently of the other. After the last death the fund is the estate.
//
// Before spending starts, only steps 3 and 4 happen. Years count from 0, and a span of years leaves out its end.
package household

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/glidepath-dc/glidepath/core/internal/engine/economy"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/market"
	"github.com/glidepath-dc/glidepath/core/internal/engine/tax"
)

// Alive is the set of people who are alive, with one bit for each.
type Alive uint8

// Both is the set of two people. A table indexed by Alive needs Both + 1 entries.
const Both Alive = 3

// Has reports whether a person, counted from 0, is in the set.
func (a Alive) Has(person int) bool { return a>>person&1 == 1 }

// Person is one member of a household.
type Person struct {
	Age int
	// Survival is the chance of being alive at the start of each year. It ends with the last year in which that is possible.
	Survival []float64
	// The person pays Contribution, growing at ContributionGrowth, at the end of each year before RetiresIn.
	RetiresIn                        int
	Contribution, ContributionGrowth float64
}

// survivesYear is the chance that someone who is alive at a year's start is alive at the next.
func (p *Person) survivesYear(year int) float64 {
	if year+1 >= len(p.Survival) {
		return 0
	}
	return p.Survival[year+1] / p.Survival[year]
}

// Income is paid to a person over a span of years. If they have died, a partner gets SurvivorShare of it.
type Income struct {
	Person   int
	Amount   float64
	From, To int
	// A Level income stays the same in nominal money from its first year on. Any other rises with prices.
	Level                       bool
	SurvivorShare, TaxableShare float64
	SocialSecurity              bool
}

// Expense is added to the spending goal over a span of years.
type Expense struct {
	Amount   float64
	From, To int
}

// Annuity is an indexed income that is bought as spending starts. It falls to SurvivorShare when either of two has died.
type Annuity struct{ Income, SurvivorShare, Loading float64 }

// Plan is everything that a household has and wants.
type Plan struct {
	People []Person
	// Ledger has the balance, the fee, the limits on the weight and the lump sums, for one period a year until the last
	// possible death. Its contributions are not used, since they depend on who is alive.
	Ledger *ledger.Ledger
	// SpendingStarts is the first year of spending.
	SpendingStarts int
	// Spending is the yearly goal after tax. One survivor of two needs SurvivorSpending of it.
	Spending, SurvivorSpending float64
	Expenses                   []Expense
	Incomes                    []Income
	Tax                        tax.Rules
	Annuity                    Annuity
}

// Household is a Plan in an economy, with each year's figures worked out in advance.
type Household struct {
	Plan
	Forecast *economy.Forecast
	// Everyone is the set of people who are alive today.
	Everyone Alive

	// lifespanStreams has the label of each person's random lifespans.
	lifespanStreams [2]int
	// years is indexed by the year and then by who is alive.
	years [][Both + 1]yearPlan
	// annuityPrices is the price of the whole annuity, by who is alive as spending starts.
	annuityPrices [Both + 1]*economy.Curve
}

// yearPlan holds one year's figures for one set of living people.
type yearPlan struct {
	goal, annuity float64
	// indexed counts only the incomes that rise with prices.
	indexed tax.Year
	// levelIncomes lists the others that are paid in the year.
	levelIncomes []levelIncome
	step         ledger.Step
	// The matched ladder's price at the year's start and end. They are nil if no later withdrawal is expected.
	ladderBefore, ladderAfter *economy.Curve
}

// levelIncome is the amount of one of the household's incomes in a year, if inflation stays at its long run.
type levelIncome struct {
	index  int
	amount float64
}

// New prepares a plan for simulation and solving.
func New(plan Plan, model economy.Model) *Household {
	h := &Household{
		Plan: plan, Forecast: economy.NewForecast(model, 1, plan.Ledger.Periods()), Everyone: 1<<len(plan.People) - 1,
		years: make([][Both + 1]yearPlan, plan.Ledger.Periods()),
	}
	for year := range h.years {
		for alive := Alive(1); alive <= h.Everyone; alive++ {
			h.years[year][alive] = h.newYearPlan(year, alive)
		}
	}
	// The labels follow the people's own details, so that listing them in the other order changes nothing.
	h.lifespanStreams = [2]int{market.FreeStream, market.FreeStream + 1}
	if h.Everyone == Both && h.describe(0) > h.describe(1) {
		slices.Reverse(h.lifespanStreams[:])
	}
	h.priceAnnuity()
	h.priceLadders()
	return h
}

// Years is the number of years in which anyone can be alive.
func (h *Household) Years() int { return len(h.years) }

func (h *Household) newYearPlan(year int, alive Alive) yearPlan {
	trendPrices := math.Exp(h.Forecast.Inflation.LongRun * float64(year))
	plan := yearPlan{
		goal: h.Goal(year, alive), annuity: h.annuityIncome(year, alive),
		indexed: tax.Year{Rules: &h.Tax, People: bits.OnesCount8(uint8(alive)), Prices: trendPrices},
		step:    ledger.Step{Carry: h.Ledger.AfterFee, Pay: h.Contributions(year, alive) + h.Ledger.LumpSums[year]},
	}
	for i, income := range h.Incomes {
		switch amount := h.IncomeAtTrend(i, year, alive); {
		case !income.Level:
			h.addIncome(&plan.indexed, i, alive, amount)
		case amount > 0:
			plan.levelIncomes = append(plan.levelIncomes, levelIncome{index: i, amount: amount})
		}
	}
	return plan
}

// Goal is the spending goal in a year.
func (h *Household) Goal(year int, alive Alive) float64 {
	if year < h.SpendingStarts {
		return 0
	}
	goal := h.Spending
	if alive != h.Everyone {
		goal *= h.SurvivorSpending
	}
	for _, expense := range h.Expenses {
		if year >= expense.From && year < expense.To {
			goal += expense.Amount
		}
	}
	return goal
}

// Contributions is what the living pay in at a year's end.
func (h *Household) Contributions(year int, alive Alive) (total float64) {
	for i, person := range h.People {
		if alive.Has(i) && year < person.RetiresIn {
			total += person.Contribution * math.Pow(1+person.ContributionGrowth, float64(year))
		}
	}
	return total
}

// Step is the ledger's rule for what is left invested in a year.
func (h *Household) Step(year int, alive Alive) ledger.Step { return h.years[year][alive].step }

// IncomeAtTrend is one income's amount in a year, if inflation stays at its long run.
func (h *Household) IncomeAtTrend(index, year int, alive Alive) float64 {
	income := &h.Incomes[index]
	if year < max(income.From, h.SpendingStarts) || year >= income.To {
		return 0
	}
	amount := income.Amount
	if !alive.Has(income.Person) {
		amount *= income.SurvivorShare
	}
	if income.Level {
		amount *= math.Exp(-h.Forecast.Inflation.LongRun * float64(year-income.From))
	}
	return amount
}

func (h *Household) addIncome(to *tax.Year, index int, alive Alive, amount float64) {
	income, receiver := &h.Incomes[index], 0
	if alive == Both {
		receiver = income.Person
	}
	to.Income += amount
	if income.SocialSecurity {
		to.Benefits += amount
	} else {
		to.Taxable[receiver] += amount * income.TaxableShare
	}
}

// annuityIncome is what the whole annuity pays in a year.
func (h *Household) annuityIncome(year int, alive Alive) float64 {
	switch {
	case year < h.SpendingStarts:
		return 0
	case alive != h.Everyone:
		return h.Annuity.Income * h.Annuity.SurvivorShare
	}
	return h.Annuity.Income
}

// NextChances gives the chance of each set of people being alive a year later. Its first entry is the chance that nobody is.
func (h *Household) NextChances(year int, alive Alive) (chances [Both + 1]float64) {
	var survives [2]float64
	for i := range h.People {
		if alive.Has(i) {
			survives[i] = h.People[i].survivesYear(year)
		}
	}
	first, second := survives[0], survives[1]
	return [Both + 1]float64{(1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second}
}

// Expected gives the expectation of an amount in each year from a given one on, knowing who is alive at its start.
// The amount counts as zero once everyone has died.
func (h *Household) Expected(from int, alive Alive, amount func(year int, alive Alive) float64) []float64 {
	expected := make([]float64, h.Years()-from)
	var chances [Both + 1]float64
	chances[alive] = 1
	for year := from; year < h.Years(); year++ {
		var next [Both + 1]float64
		for state := Alive(1); state <= h.Everyone; state++ {
			if chances[state] > 0 {
				expected[year-from] += chances[state] * amount(year, state)
				moves := h.NextChances(year, state)
				floats.AddScaled(next[:], chances[state], moves[:])
			}
		}
		chances = next
	}
	return expected
}

// MostAlive is the largest set of people who can be alive in a year.
func (h *Household) MostAlive(year int) (alive Alive) {
	for i, person := range h.People {
		if year < len(person.Survival) {
			alive |= 1 << i
		}
	}
	return alive
}

// describe writes down everything that is particular to one person.
func (h *Household) describe(person int) string {
	var incomes []string
	for _, income := range h.Incomes {
		if income.Person == person {
			income.Person = 0
			incomes = append(incomes, fmt.Sprint(income))
		}
	}
	slices.Sort(incomes)
	return fmt.Sprint(h.People[person], incomes)
}
