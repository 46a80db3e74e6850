package lifetime

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/engine/household"
	"github.com/glidepath-dc/glidepath/core/internal/engine/ledger"
	"github.com/glidepath-dc/glidepath/core/internal/engine/tax"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/internal/plans"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	// maxYears is the longest that anyone may live from today.
	maxYears = 130
	// maxSpanAge bounds the ages of incomes and expenses, which may lie beyond any life.
	maxSpanAge  = 200
	maxRows     = 50
	maxTaxBands = 30
	// minSpending keeps amounts that are measured in years of spending within range.
	minSpending = 1e-6
)

// newPlan checks a household and converts its ages to years from today. The fields of its refusals are relative to it.
func newPlan(ctx context.Context, request study.Household, tables *data.LifeTables) (plan household.Plan, err error) {
	plan = household.Plan{Spending: request.Spending, SurvivorSpending: *cmp.Or(request.SurvivorSpending, new(0.7))}
	maxWeight := *cmp.Or(request.MaxWeight, new(1.0))
	if count := len(request.People); count < 1 || count > 2 {
		return plan, invalid.OutOfRange("people", "has %d entries; give one person or two", count)
	}
	err = invalid.First(
		invalid.Money("balance", request.Balance),
		invalid.Share("fee", request.Fee, 0, 0.5),
		limits.CheckWeightLimits(request.MinWeight, maxWeight),
		invalid.Positive("spending", request.Spending, invalid.MaxMoney),
		invalid.Range("spending", request.Spending, minSpending, invalid.MaxMoney),
		invalid.Share("survivor_spending", plan.SurvivorSpending, 0.05, 2),
	)
	if err != nil {
		return plan, err
	}
	years, err := addPeople(ctx, &plan, request.People, tables)
	if err != nil {
		return plan, err
	}
	plan.Ledger = &ledger.Ledger{
		PerYear: 1, Balance: request.Balance, AfterFee: 1 - request.Fee, MinWeight: request.MinWeight, MaxWeight: maxWeight,
		Contributions: make([]float64, years), LumpSums: make([]float64, years), Deaths: make([]float64, years),
	}
	if err := plans.CheckLumpSums(request.LumpSums, years); err != nil {
		return plan, err
	}
	err = invalid.First(
		plans.AddLumpSums(plan.Ledger, request.LumpSums),
		addExpenses(&plan, request.Expenses),
		addIncomes(&plan, request),
		invalid.Under("tax", addTax(&plan, request.Tax)),
		invalid.Under("annuity", addAnnuity(&plan, request.Annuity)),
	)
	return plan, err
}

// addPeople also sets when spending starts, and returns the number of years in which anyone can be alive.
func addPeople(ctx context.Context, plan *household.Plan, people []study.Person, tables *data.LifeTables) (years int, err error) {
	var retirements []int
	firstToRetire := 0
	for i, request := range people {
		person, err := newPerson(ctx, request, tables)
		if err != nil {
			return 0, invalid.Under(fmt.Sprintf("people[%d]", i), err)
		}
		if request.RetirementAge != nil {
			if len(retirements) == 0 || person.RetiresIn < retirements[0] {
				firstToRetire = i
			}
			retirements = append(retirements, person.RetiresIn)
		}
		plan.People, years = append(plan.People, person), max(years, len(person.Survival))
	}
	if len(retirements) > 0 {
		plan.SpendingStarts = slices.Min(retirements)
	}
	if plan.SpendingStarts >= years {
		return 0, invalid.Field(fmt.Sprintf("people[%d].retirement_age", firstToRetire),
			"%d comes after everyone has died under their mortality; use an earlier age", *people[firstToRetire].RetirementAge)
	}
	return years, nil
}

func newPerson(ctx context.Context, request study.Person, tables *data.LifeTables) (household.Person, error) {
	person := household.Person{Age: request.Age, Contribution: request.Contribution, ContributionGrowth: request.ContributionGrowth}
	err := invalid.First(
		invalid.Range("age", request.Age, 1, limits.MaxAge),
		invalid.Optional(request.RetirementAge, func(age int) error { return invalid.Range("retirement_age", age, 0, limits.MaxAge) }),
		invalid.Money("contribution", request.Contribution),
		invalid.YearlyRate("contribution_growth", request.ContributionGrowth),
	)
	if err != nil {
		return person, err
	}
	if request.RetirementAge != nil {
		person.RetiresIn = max(*request.RetirementAge-request.Age, 0)
	}
	life, err := tables.Life(ctx, request.Mortality, data.LifeSpan{Age: request.Age, Field: "age"})
	if err != nil {
		return person, data.UnderMortality("mortality", err)
	}
	if life.Horizon() > maxYears {
		return person, invalid.OutOfRange("mortality", "lets this person live %s more years; use one that ends within %d",
			invalid.Number(life.Horizon()), maxYears)
	}
	for year := 0.0; life.Survival(year) > 0; year++ {
		person.Survival = append(person.Survival, life.Survival(year))
	}
	return person, nil
}

// spanOfYears converts a span of ages to years from today. One that has already begun starts in year 0.
func spanOfYears(fromAge, toAge *int, defaultFromAge, ageToday int) (from, to int, err error) {
	first, end := *cmp.Or(fromAge, &defaultFromAge), *cmp.Or(toAge, new(math.MaxInt32))
	err = invalid.First(
		invalid.Range("from_age", first, 0, maxSpanAge),
		invalid.Optional(toAge, func(age int) error { return invalid.Range("to_age", age, 0, maxSpanAge) }),
	)
	if err == nil && fromAge != nil && end <= first {
		err = invalid.Conflict("to_age", "%d is not after from_age, %d; it is the first age that is left out", end, first)
	}
	return max(first-ageToday, 0), end - ageToday, err
}

func addExpenses(plan *household.Plan, expenses []study.Expense) error {
	age := plan.People[0].Age
	return invalid.Each("expenses", expenses, maxRows, func(_ int, expense study.Expense) error {
		from, to, err := spanOfYears(expense.FromAge, expense.ToAge, age, age)
		plan.Expenses = append(plan.Expenses, household.Expense{Amount: expense.Amount, From: from, To: to})
		return invalid.First(invalid.Money("amount", expense.Amount), err)
	})
}

func addIncomes(plan *household.Plan, request study.Household) error {
	return invalid.Each("incomes", request.Incomes, maxRows, func(_ int, income study.Income) error {
		if income.Person < 0 || income.Person >= len(request.People) {
			return invalid.OutOfRange("person", "%d is nobody in people; use 0 for the first person, or 1 for a second", income.Person)
		}
		person := request.People[income.Person]
		from, to, err := spanOfYears(income.FromAge, income.ToAge, *cmp.Or(person.RetirementAge, &person.Age), person.Age)
		if income.Pay {
			if income.FromAge != nil || income.ToAge != nil {
				return invalid.Conflict("pay", "lasts until the person retires; leave out from_age and to_age")
			}
			from, to = plan.SpendingStarts, plan.People[income.Person].RetiresIn
		}
		added := household.Income{
			Person: income.Person, Amount: income.Amount, From: from, To: to, Level: !*cmp.Or(income.Indexed, new(true)),
			SurvivorShare:  income.SurvivorShare,
			TaxableShare:   *cmp.Or(income.TaxableShare, new(1.0)),
			SocialSecurity: income.SocialSecurity,
		}
		plan.Incomes = append(plan.Incomes, added)
		if added.SocialSecurity && added.TaxableShare != 1 {
			return invalid.Conflict("taxable_share", "cannot be combined with social_security, which has its own rule; leave one out")
		}
		return invalid.First(
			invalid.Money("amount", income.Amount), err,
			invalid.Share("survivor_share", added.SurvivorShare, 0, 1), invalid.Share("taxable_share", added.TaxableShare, 0, 1),
		)
	})
}

// maxMarginalRate leaves something of every unit withdrawn, so that more withdrawn always means more to spend.
const maxMarginalRate = 0.99

func addTax(plan *household.Plan, request *study.Tax) error {
	if request == nil {
		return nil
	}
	plan.Tax = tax.Rules{TaxFreeShare: request.TaxFreeShare, Separate: request.Separate}
	mostRate := maxMarginalRate
	if slices.ContainsFunc(plan.Incomes, func(income household.Income) bool { return income.SocialSecurity }) {
		if request.Separate {
			return invalid.Conflict("separate", "cannot be combined with a social_security income, which is taxed on joint income")
		}
		mostRate = math.Floor(100*maxMarginalRate/(1+tax.MaxBenefitShare)) / 100
	}
	err := invalid.Each("bands", request.Bands, maxTaxBands, func(i int, band []float64) error {
		if len(band) != 2 {
			return invalid.Field("", "has %d numbers; use [income from which it applies, marginal rate]", len(band))
		}
		if i > 0 && band[0] <= request.Bands[i-1][0] {
			return invalid.Field("", "starts at %s, which is not above the band before it; list the bands in rising order",
				invalid.Number(band[0]))
		}
		plan.Tax.Bands = append(plan.Tax.Bands, tax.Band{From: band[0], Rate: band[1]})
		return invalid.First(invalid.Money("[0]", band[0]), invalid.Share("[1]", band[1], 0, mostRate))
	})
	return invalid.First(err, invalid.Share("tax_free_share", request.TaxFreeShare, 0, 1))
}

func addAnnuity(plan *household.Plan, request *study.LifetimeAnnuity) error {
	if request == nil {
		return nil
	}
	plan.Annuity = household.Annuity{
		Income:        request.Income,
		SurvivorShare: *cmp.Or(request.SurvivorShare, new(1.0)),
		Loading:       request.Loading,
	}
	return invalid.First(
		invalid.Money("income", request.Income),
		invalid.Share("survivor_share", plan.Annuity.SurvivorShare, 0, 1),
		invalid.Share("loading", request.Loading, -0.5, 1),
	)
}

// planWarnings names the inputs that have no effect.
func planWarnings(request study.Household, plan household.Plan) (warnings []string) {
	const endsEarly = "%s ends before spending starts, so it is left out. To pay it into the fund or out of it, enter it as lump sums."
	for i, income := range plan.Incomes {
		if income.To <= max(plan.SpendingStarts, income.From) {
			warnings = append(warnings, fmt.Sprintf(endsEarly, cmp.Or(request.Incomes[i].Name, fmt.Sprintf("Income %d", i+1))))
		}
	}
	for i, expense := range plan.Expenses {
		if expense.To <= plan.SpendingStarts {
			warnings = append(warnings, fmt.Sprintf(endsEarly, fmt.Sprintf("Expense %d", i+1)))
		}
	}
	for i, person := range plan.People {
		if person.Contribution > 0 && person.RetiresIn == 0 {
			warnings = append(warnings, fmt.Sprintf("Person %d does not work, so their contribution is not paid.", i+1))
		}
	}
	return warnings
}
