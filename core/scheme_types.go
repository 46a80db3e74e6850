package core

// SchemeRequest asks for one strategy to be run for every member of a scheme. A member's figures do not
// depend on who else is in the list, so a large scheme may be run in parts.
type SchemeRequest struct {
	Members Members `json:"members"`
	// Project is the request whose plan each member completes. Only its first strategy is run.
	Project ProjectRequest `json:"project"`
}

// Members is a table with a row a member, in a File or a Dataset, or else a List; 200,000 at most.
type Members struct {
	File    string   `json:"file,omitempty"`
	Dataset string   `json:"dataset,omitempty"`
	Sheet   string   `json:"sheet,omitempty"`
	Decimal string   `json:"decimal,omitempty"`
	List    []Member `json:"list,omitempty"`
}

// Member is one row of a member list.
type Member struct {
	// Row is its number in the file. In a List it is the place, from 1, by default.
	Row     int     `json:"row,omitempty"`
	ID      string  `json:"id"`
	Age     int     `json:"age"`
	Balance float64 `json:"balance"`
	Salary  float64 `json:"salary"`
	// ContributionRate and RetirementAge are the plan's by default.
	ContributionRate *float64 `json:"contribution_rate,omitempty"`
	RetirementAge    *int     `json:"retirement_age,omitempty"`
}

// MemberList is a table of members as it was read.
type MemberList struct {
	Members  []Member
	Rejected []RejectedRow
	Warnings []string
}

// RejectedRow is a row that could not be run.
type RejectedRow struct {
	Row    int    `json:"row"`
	ID     string `json:"id"`
	Reason string `json:"reason"`
}

// SchemeResult is what came of each member, in the order of the list.
type SchemeResult struct {
	Members  []MemberResult `json:"members"`
	Rejected []RejectedRow  `json:"rejected"`
	Summary  SchemeSummary  `json:"summary"`
	Warnings []string       `json:"warnings"`
}

// MemberResult is one member's outlook. MedianFund and MedianIncome are in the request's money.
type MemberResult struct {
	Row     int     `json:"row"`
	ID      string  `json:"id"`
	Age     int     `json:"age"`
	Years   int     `json:"years"`
	Balance float64 `json:"balance"`
	Salary  float64 `json:"salary"`
	// Weight is the one to hold today.
	Weight       float64  `json:"weight"`
	Status       *string  `json:"status"`
	GoalChance   *float64 `json:"goal_chance"`
	MedianFund   float64  `json:"median_fund"`
	MedianIncome *float64 `json:"median_income"`
	// OffTrack says that the chance is below the request's required_chance, or a half if it has none.
	OffTrack bool `json:"off_track"`
}

// SchemeSummary describes the whole scheme, and its members of each age.
type SchemeSummary struct {
	MemberGroup
	ByAge []AgeGroup `json:"by_age"`
}

// AgeGroup is the members of one age.
type AgeGroup struct {
	Age int `json:"age"`
	MemberGroup
}

// MemberGroup describes some members. A spread is null if none of them has its figure.
type MemberGroup struct {
	Count    int     `json:"count"`
	OffTrack int     `json:"off_track"`
	Balance  float64 `json:"balance"`
	// EquityShare is the share of Balance to hold in equity today. It is null if there is no money.
	EquityShare  *float64 `json:"equity_share"`
	Weight       *Spread  `json:"weight"`
	GoalChance   *Spread  `json:"goal_chance"`
	MedianIncome *Spread  `json:"median_income"`
}
