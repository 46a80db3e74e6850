package study

// Plan is what a member has, pays in and hopes for. Amounts are nominal, except the goal and other income.
type Plan struct {
	// The plan's length in years. Give it, or age and retirement_age.
	Years int `json:"years,omitempty" max:"80"`
	// The member's age today.
	Age *int `json:"age,omitempty" min:"0" max:"130"`
	// The age at which the plan ends.
	RetirementAge *int `json:"retirement_age,omitempty"`
	// How often the weight is reset and contributions are paid; 4 by default.
	PeriodsPerYear int `json:"periods_per_year,omitempty" enum:"1,2,4,12"`
	// The fund today.
	Balance float64 `json:"balance,omitempty" min:"0"`
	// The amount paid at the end of each period. Give it, or salary and contribution_rate.
	Contribution float64 `json:"contribution,omitempty" min:"0"`
	// The yearly salary today.
	Salary float64 `json:"salary,omitempty" min:"0"`
	// The share of the salary that is paid in.
	ContributionRate float64 `json:"contribution_rate,omitempty" min:"0" max:"1"`
	// The yearly growth of the salary, or of a fixed contribution, with inflation included.
	SalaryGrowth float64 `json:"salary_growth,omitempty" min:"-0.5" max:"1"`
	// The yearly volatility of the salary.
	SalaryVolatility float64 `json:"salary_volatility,omitempty" min:"0" max:"1"`
	// The correlation of the salary's shocks with equity's.
	SalaryCorrelation float64 `json:"salary_correlation,omitempty" min:"-1" max:"1"`
	// The share of the fund that fees take each year.
	Fee float64 `json:"fee,omitempty" min:"0" max:"0.5"`
	// The yearly rise in prices.
	Inflation float64 `json:"inflation,omitempty" min:"-0.5" max:"1"`
	// The least share of the fund in equity; 0 by default.
	MinWeight float64 `json:"min_weight,omitempty" min:"-1000" max:"1000"`
	// The greatest share of the fund in equity; 1 by default.
	MaxWeight *float64 `json:"max_weight,omitempty" min:"0" max:"1000"`
	// Other amounts paid in or taken out.
	LumpSums []LumpSum `json:"lump_sums,omitempty" max:"1000"`
	// What the member wants the fund to provide.
	Goal *Goal `json:"goal,omitempty"`
	// A yearly income in today's money, such as a state pension. It counts toward an income goal.
	OtherIncome float64 `json:"other_income,omitempty" min:"0"`
	// The age at which the other income starts; at retirement by default. An income goal's fund also has to bridge any
	// years before then.
	OtherIncomeAge *int `json:"other_income_age,omitempty" min:"0" max:"130"`
	// How the final fund is turned into an income. An income goal needs it.
	Annuity *Annuity `json:"annuity,omitempty"`
	// Shares the funds of members who die among the survivors.
	Pooling *Pooling `json:"pooling,omitempty"`
}

// LumpSum is paid in, or taken out if negative, Year years from today.
type LumpSum struct {
	// When it is paid, in years from today.
	Year int `json:"year" min:"0"`
	// The amount, which is nominal except in a lifetime. A negative one is a withdrawal.
	Amount float64 `json:"amount"`
}

// Goal holds one of a fund or a yearly income, in today's money, or an income as a share of final salary.
type Goal struct {
	// A final fund, in today's money.
	Fund *float64 `json:"fund,omitempty" above:"0"`
	// A yearly income, in today's money.
	Income *float64 `json:"income,omitempty" above:"0"`
	// A yearly income, as a share of the final salary.
	Replacement *float64 `json:"replacement,omitempty" min:"0.001" max:"5"`
}

// Annuity prices a life income at retirement: from a rate and a life table, or by a quoted Factor.
type Annuity struct {
	// The yearly interest rate at which the payments are discounted.
	Rate float64 `json:"rate,omitempty" min:"-0.5" max:"1"`
	// The death rates of those who buy the annuity.
	Mortality *Mortality `json:"mortality,omitempty"`
	// The yearly rise in the income.
	Escalation float64 `json:"escalation,omitempty" min:"-0.5" max:"1"`
	// The insurer's margin, as a share of the fair price.
	Loading float64 `json:"loading,omitempty" min:"-0.5" max:"1"`
	// A quoted price for an income of 1 a year. It cannot be combined with the fields above.
	Factor *float64 `json:"factor,omitempty" min:"0.01" max:"1000"`
	// Makes the income rise with prices. It cannot be combined with escalation.
	Indexed bool `json:"indexed,omitempty"`
}

// Pooling shares the funds of members who die among those who survive.
type Pooling struct {
	// The death rates of the members.
	Mortality Mortality `json:"mortality" required:"true"`
	// Gives the estate of a member who dies their contributions back.
	RefundPremiums bool `json:"refund_premiums,omitempty"`
	// The contributions paid before today, which a refund also returns.
	PremiumsPaid float64 `json:"premiums_paid,omitempty" min:"0"`
}

// Mortality is de Moivre's law, a fixed age at death, or a table of one-year death rates by age.
type Mortality struct {
	// The last age under de Moivre's law. It cannot be combined with the other fields.
	DeMoivre float64 `json:"de_moivre,omitempty" max:"1000"`
	// The age at which death is certain, and before which it is impossible. It cannot be combined with the other fields.
	LivesTo int `json:"lives_to,omitempty" max:"200"`
	// The name of a built-in or saved life table.
	Dataset string `json:"dataset,omitempty"`
	// The path of a life table. Only the command line and Go programs can read files.
	File string `json:"file,omitempty" local:"true"`
	// The column of death rates, or "male" or "female". "unisex" mixes a male and a female column, half and half at the first age used.
	Column string `json:"column,omitempty"`
	// The sheet of a workbook that holds the table.
	Sheet string `json:"sheet,omitempty"`
	// The decimal mark, if the file leaves it in doubt.
	Decimal string `json:"decimal,omitempty"`
	// The yearly fall in death rates.
	Improvement float64 `json:"improvement,omitempty" min:"-0.05" max:"0.1"`
	// The years since the table's own date, over which death rates have already improved.
	TableAge float64 `json:"table_age,omitempty" min:"0" max:"200"`
}
