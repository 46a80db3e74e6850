package study

// LifetimeRequest asks what one household can spend, and how it should invest, from today until the last death. Steps are
// years, and every amount is in today's money.
type LifetimeRequest struct {
	// The household, and what it has and wants.
	Plan Household `json:"plan" required:"true"`
	// The market. It must have an economy.
	Market Market `json:"market" required:"true"`
	// The strategies to compare.
	Strategies []LifetimeStrategy `json:"strategies" required:"true" min:"1" max:"12"`
	// How spending and the estate are scored.
	Preferences Preferences `json:"preferences,omitzero"`
	// The number of simulated lives; 20,000 by default. On history it is rounded up to the same number for each start.
	Paths *int `json:"paths,omitempty" min:"4" max:"2000000"`
	// The seed of the random paths and lifespans; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
	// States at which each strategy reports its weight and spending.
	Probes []LifetimeProbe `json:"probes,omitempty" max:"20000"`
	// Asks what change to the plan would give this goal_chance.
	RequiredChance *float64 `json:"required_chance,omitempty" min:"0.001" max:"1"`
	// What may change to reach required_chance; all three by default.
	RequiredLevers []string `json:"required_levers,omitempty" enum:"spending,contribution,retirement_age" max:"3"`
	// Leaves out the simulation.
	SolveOnly bool `json:"solve_only,omitempty"`
	// Leaves out each strategy's fan, which saves time.
	NoFans bool `json:"no_fans,omitempty"`
	// A change to the simulated market or lives. Every strategy stays as it was solved.
	Stress *LifetimeStress `json:"stress,omitempty"`
}

// Household is one or two people and their money. A span of ages leaves out its to_age.
type Household struct {
	// The people.
	People []Person `json:"people" required:"true" min:"1" max:"2"`
	// The fund today.
	Balance float64 `json:"balance,omitempty" min:"0"`
	// The share of the fund that fees take each year.
	Fee float64 `json:"fee,omitempty" min:"0" max:"0.5"`
	// The least share of the fund in equity; 0 by default.
	MinWeight float64 `json:"min_weight,omitempty" min:"-1000" max:"1000"`
	// The greatest share of the fund in equity; 1 by default.
	MaxWeight *float64 `json:"max_weight,omitempty" min:"0" max:"1000"`
	// Other amounts paid in or taken out, with no tax. Unlike in a projection, they are in today's money.
	LumpSums []LumpSum `json:"lump_sums,omitempty" max:"1000"`
	// The goal for a year's spending, after tax.
	Spending float64 `json:"spending" required:"true" above:"0"`
	// The share of spending that one survivor of two needs; 0.7 by default.
	SurvivorSpending *float64 `json:"survivor_spending,omitempty" min:"0.05" max:"2"`
	// Amounts that are added to the goal for a span of years.
	Expenses []Expense `json:"expenses,omitempty" max:"50"`
	// Pensions and other incomes, before tax.
	Incomes []Income `json:"incomes,omitempty" max:"50"`
	// The income tax; none by default.
	Tax *Tax `json:"tax,omitempty"`
	// An annuity to buy from the fund as spending starts.
	Annuity *LifetimeAnnuity `json:"annuity,omitempty"`
}

// Person is one member of a household.
type Person struct {
	// The age today.
	Age int `json:"age" required:"true" min:"1" max:"130"`
	// The age at which they stop working. Someone without one does not work. Spending starts when the first retirement age is
	// or would have been reached, or today if that is past or there is none.
	RetirementAge *int `json:"retirement_age,omitempty" min:"0" max:"130"`
	// Their chances of dying.
	Mortality Mortality `json:"mortality" required:"true"`
	// What they pay in at the end of each year until they retire.
	Contribution float64 `json:"contribution,omitempty" min:"0"`
	// The yearly growth of that amount, above inflation.
	ContributionGrowth float64 `json:"contribution_growth,omitempty" min:"-0.5" max:"1"`
}

// Expense is added to the spending goal. Its ages are those that the first person has, or would have had.
type Expense struct {
	// The amount a year, after tax.
	Amount float64 `json:"amount" min:"0"`
	// The first age; today's by default.
	FromAge *int `json:"from_age,omitempty" min:"0" max:"200"`
	// The age at which it has stopped; never by default.
	ToAge *int `json:"to_age,omitempty" min:"0" max:"200"`
}

// Income is paid to one person at the start of each year of spending.
type Income struct {
	// A label for the income.
	Name string `json:"name,omitempty"`
	// Whose it is, as an index in people.
	Person int `json:"person,omitempty" min:"0" max:"1"`
	// The amount a year, before tax.
	Amount float64 `json:"amount" min:"0"`
	// Their first age; by default their retirement age, or else today's.
	FromAge *int `json:"from_age,omitempty" min:"0" max:"200"`
	// The age at which it has stopped; never by default.
	ToAge *int `json:"to_age,omitempty" min:"0" max:"200"`
	// Whether it rises with prices, as it does by default. If not, it is worth amount at from_age, or today if that is past.
	Indexed *bool `json:"indexed,omitempty"`
	// The share that a surviving partner gets, over the ages at which the person would have been paid.
	SurvivorShare float64 `json:"survivor_share,omitempty" min:"0" max:"1"`
	// The share that is taxable; 1 by default.
	TaxableShare *float64 `json:"taxable_share,omitempty" min:"0" max:"1"`
	// Whether it is taxed as US Social Security is, in place of taxable_share.
	SocialSecurity bool `json:"social_security,omitempty"`
	// Whether it is the person's pay, less their own contributions. It then lasts until they retire and takes no ages, so it
	// follows a retirement age that required_chance moves, and falls by what that adds to their contribution.
	Pay bool `json:"pay,omitempty"`
}

// Tax is a system of income tax, whose bands rise with prices.
type Tax struct {
	// Pairs of [income from which it applies, marginal rate] for one person, in rising order of income.
	Bands [][]float64 `json:"bands,omitempty" max:"30"`
	// The share of each withdrawal and annuity payment that is not taxed.
	TaxFreeShare float64 `json:"tax_free_share,omitempty" min:"0" max:"1"`
	// Taxes each income on whoever receives it. By default all income is split equally among the living, as withdrawals
	// always are. It cannot be combined with social_security.
	Separate bool `json:"separate,omitempty"`
}

// LifetimeAnnuity is an income for life that rises with prices. A fund that is too small buys what it can.
type LifetimeAnnuity struct {
	// The income a year, before tax.
	Income float64 `json:"income" min:"0"`
	// The share that is paid once either of two people has died; 1 by default.
	SurvivorShare *float64 `json:"survivor_share,omitempty" min:"0" max:"1"`
	// The insurer's margin, as a share of the fair price.
	Loading float64 `json:"loading,omitempty" min:"-0.5" max:"1"`
}

// LifetimeStrategy chooses the equity weight and the spending each year.
type LifetimeStrategy struct {
	// "mix" or "glide", each with a rule for spending, or "optimal", which solves the weight and the spending together.
	Type string `json:"type" required:"true" enum:"mix,glide,optimal"`
	// A label for the strategy in the result.
	Name string `json:"name,omitempty"`
	// The fixed weight of "mix".
	Weight *float64 `json:"weight,omitempty"`
	// The [years to go, weight] pairs of "glide". The years count to the start of spending, and are negative after it.
	Points [][]float64 `json:"points,omitempty"`
	// What holds the rest of the fund; "cash" by default. "matched" holds each later year's expected withdrawal.
	Defensive string `json:"defensive,omitempty" enum:"cash,bonds,linked,matched"`
	// The rule for spending; by default, to spend the goal.
	Spend *SpendingRule `json:"spend,omitempty"`
}

// SpendingRule says what to withdraw from the fund each year.
type SpendingRule struct {
	// "goal" (the default) spends the goal. "percent" withdraws a share of the fund. "amortized" spreads the fund and later
	// incomes over the years left. "guardrails" spends a multiple of the goal, and changes it when amortized would differ much.
	// "optimal" maximises the score, and goes only with that type of strategy.
	Rule string `json:"rule,omitempty" enum:"goal,percent,amortized,guardrails,optimal"`
	// The share of the fund for "percent", and the real yearly return that "amortized" and "guardrails" assume.
	Rate *float64 `json:"rate,omitempty" min:"-0.5" max:"1"`
	// The age of the younger living person to which "amortized" and "guardrails" plan; 100 by default.
	ToAge *int `json:"to_age,omitempty" min:"1" max:"130"`
	// The share by which "guardrails" cuts or raises spending; 0.1 by default.
	Step *float64 `json:"step,omitempty" min:"0" max:"0.9"`
	// How far, as a share, amortized spending may differ before "guardrails" acts; 0.2 by default.
	Band *float64 `json:"band,omitempty" min:"0" max:"1"`
}

// Preferences say how a life is scored.
type Preferences struct {
	// The relative risk aversion; 4 by default.
	RiskAversion *float64 `json:"risk_aversion,omitempty" min:"0.5" max:"20"`
	// What spending above the goal is worth, beside spending below it; 0.25 by default.
	SurplusValue *float64 `json:"surplus_value,omitempty" min:"0" max:"1"`
	// What the first unit of an estate is worth, beside a unit of spending just below the goal; 0 by default.
	LegacyValue float64 `json:"legacy_value,omitempty" min:"0" max:"100"`
}

// LifetimeProbe is a state at the start of a year, with everyone alive who can be, and before any annuity is bought that year.
type LifetimeProbe struct {
	// Years from today.
	Year int `json:"year" min:"0"`
	// The fund.
	Fund float64 `json:"fund" min:"0"`
}

// LifetimeStress is a change that no strategy foresaw. Its periods are years.
type LifetimeStress struct {
	Stress
	// For each person, the age at which they die on every path, or null to leave it to chance.
	LivesTo []*int `json:"lives_to,omitempty" max:"2"`
}
