package study

// SchemeRequest asks for a strategy to be run for every member of a scheme. A member's figures do not
// depend on who else is in the list, so a large scheme may be run in parts.
type SchemeRequest struct {
	// The member list.
	Members Members `json:"members" required:"true"`
	// The request that each member's own figures complete. Only its first strategy is run, unless compare is set.
	Project ProjectRequest `json:"project" required:"true"`
	// Prices each member's annuity with the "male" or "female" rates of the plan's life table, where the list gives their sex.
	BySex bool `json:"by_sex,omitempty"`
	// Runs each of the project's strategies, up to three, over the same members and paths.
	Compare bool `json:"compare,omitempty"`
	// Finds the contribution that would put each member who is off track back on it.
	FindContributions bool `json:"find_contributions,omitempty"`
}

// Members is a table with a row a member, in a File or a Dataset, or else a List; 200,000 at most.
type Members struct {
	// The path of a member list. Only the command line and Go programs can read files.
	File string `json:"file,omitempty" local:"true"`
	// The name of a saved member list.
	Dataset string `json:"dataset,omitempty"`
	// The sheet of a workbook that holds the list.
	Sheet string `json:"sheet,omitempty"`
	// The decimal mark, if the file leaves it in doubt.
	Decimal string `json:"decimal,omitempty"`
	// The members themselves.
	List []Member `json:"list,omitempty" max:"200000"`
	// The heading of the column that holds each field, where it is not recognised or should be another. The fields are id, age,
	// date_of_birth, sex, balance, salary, contribution_rate, employee_rate, employer_rate, retirement_age and currency. An empty
	// heading leaves a field out.
	Columns map[string]string `json:"columns,omitempty"`
	// The date of the balances, as YYYY-MM-DD. It is needed to turn dates of birth into ages.
	ValuationDate string `json:"valuation_date,omitempty"`
	// The order of day and month in dates of birth, if the file leaves it in doubt.
	DateOrder string `json:"date_order,omitempty" enum:"dmy,mdy"`
}

// Member is one row of a member list.
type Member struct {
	// The member's row number in the file; by default their place in the list, from 1.
	Row int `json:"row,omitempty"`
	// A text that no other member has.
	ID string `json:"id"`
	// The age today.
	Age int `json:"age"`
	// The fund today.
	Balance float64 `json:"balance"`
	// The yearly salary today.
	Salary float64 `json:"salary"`
	// The share of the salary that is paid in; the plan's by default.
	ContributionRate *float64 `json:"contribution_rate,omitempty"`
	// The age at which the member retires; the plan's by default.
	RetirementAge *int `json:"retirement_age,omitempty"`
	// "male" or "female", if it is known.
	Sex string `json:"sex,omitempty"`
}

// MemberList is a table of members as it was read.
type MemberList struct {
	// The rows that could be read.
	Members []Member
	// The rows that could not.
	Rejected []RejectedRow
	// Sentences about anything doubtful in the file.
	Warnings []string
	// The file's headings, and the heading that was used for each field.
	Headings []string
	Columns  map[string]string
	// The code of the currency that the file states, such as "GBP", or empty.
	Currency string
}

// RejectedRow is a row that could not be run.
type RejectedRow struct {
	// The row number in the file.
	Row int `json:"row"`
	// The member's ID, if the row has one.
	ID string `json:"id"`
	// What is wrong, and what would do.
	Reason string `json:"reason"`
}

// SchemeResult is what came of each member, in the order of the list.
type SchemeResult struct {
	// The outlook of each member who could be run.
	Members []MemberResult `json:"members"`
	// The rows that could not be run.
	Rejected []RejectedRow `json:"rejected"`
	// The whole scheme, and its members of each age.
	Summary SchemeSummary `json:"summary"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
	// The code of the currency that the member list states, if it does.
	Currency string `json:"currency,omitempty"`
	// The results of the second and third strategies, if the request compares them.
	Alternatives []SchemeAlternative `json:"alternatives,omitempty"`
}

// SchemeAlternative is what comes of the same members under another strategy.
type SchemeAlternative struct {
	// The outlook of each member, in the same order as under the first strategy.
	Members []MemberResult `json:"members"`
	// The whole scheme, and its members of each age.
	Summary SchemeSummary `json:"summary"`
}

// MemberResult is one member's outlook. Its final fund and incomes are in the request's money.
type MemberResult struct {
	// The member's row number in the file.
	Row int `json:"row"`
	// The member's ID.
	ID string `json:"id"`
	// The age today.
	Age int `json:"age"`
	// The years to retirement.
	Years int `json:"years"`
	// The fund today.
	Balance float64 `json:"balance"`
	// The yearly salary today.
	Salary float64 `json:"salary"`
	// The weight to hold today.
	Weight float64 `json:"weight"`
	// "secured", "reachable" or "out_of_reach" under a goal strategy, and otherwise null.
	Status *string `json:"status"`
	// The chance of reaching the goal, if the plan has one.
	GoalChance *float64 `json:"goal_chance"`
	// The median final fund, in the money that the request asked for.
	MedianFund float64 `json:"median_fund"`
	// The median yearly annuity, in the same money, if the plan has an annuity.
	MedianIncome *float64 `json:"median_income"`
	// Whether the chance is below the request's required_chance, or below a half if it has none.
	OffTrack bool `json:"off_track"`
	// The yearly annuity that 19 paths in 20 exceed, if the plan has an annuity.
	PoorIncome *float64 `json:"poor_income,omitempty"`
	// The share of the salary that is paid in today, if the member has a salary.
	ContributionRate *float64 `json:"contribution_rate,omitempty"`
	// The least share of the salary, in whole percents, that would put the member back on track. It is left out unless
	// find_contributions is set, the member is off track and has a salary, and the whole salary would be enough.
	RequiredRate *float64 `json:"required_rate,omitempty"`
}

// SchemeSummary describes the whole scheme, and its members of each age.
type SchemeSummary struct {
	MemberGroup
	// The members of each age, youngest first.
	ByAge []AgeGroup `json:"by_age"`
}

// AgeGroup is the members of one age.
type AgeGroup struct {
	// The members' age today.
	Age int `json:"age"`
	MemberGroup
}

// MemberGroup describes some members. A spread is null if none of them has its figure.
type MemberGroup struct {
	// The number of members.
	Count int `json:"count"`
	// The number who are off track.
	OffTrack int `json:"off_track"`
	// The sum of their funds today.
	Balance float64 `json:"balance"`
	// The share of that sum to hold in equity today, or null if there is no money.
	EquityShare *float64 `json:"equity_share"`
	// The spread of their weights.
	Weight *Spread `json:"weight"`
	// The spread of their chances.
	GoalChance *Spread `json:"goal_chance"`
	// The spread of their median incomes.
	MedianIncome *Spread `json:"median_income"`
	// The spread of their poor incomes.
	PoorIncome *Spread `json:"poor_income,omitempty"`
}
