package study

// SalaryRequest asks how to invest when contributions come from a salary that moves one for one with
// equity's shocks. Its rates are continuously compounded.
type SalaryRequest struct {
	// The plan's length in years.
	Years int `json:"years" required:"true" min:"1" max:"80"`
	// The fund today.
	Balance float64 `json:"balance" min:"0"`
	// The yearly salary today.
	Salary float64 `json:"salary" min:"0"`
	// The share of the salary that is paid in.
	ContributionRate float64 `json:"contribution_rate" min:"0" max:"1"`
	// The salary's expected yearly growth today.
	SalaryDrift float64 `json:"salary_drift" min:"-0.5" max:"1"`
	// How much that growth changes each year.
	SalaryDriftSlope float64 `json:"salary_drift_slope"`
	// The salary's yearly volatility.
	SalaryVolatility float64 `json:"salary_volatility" min:"0" max:"1"`
	// The yearly rate on cash.
	RiskFree float64 `json:"risk_free" min:"-0.5" max:"1"`
	// Equity's expected yearly return.
	ExpectedReturn float64 `json:"expected_return" min:"-0.5" max:"1"`
	// Equity's yearly volatility.
	Volatility float64 `json:"volatility" required:"true" min:"0.0001" max:"3"`
	// The relative risk aversion of power utility.
	RiskAversion float64 `json:"risk_aversion" required:"true" above:"0" max:"50"`
	// The number of paths in the simulations that check the formulas; 20,000 by default.
	Paths *int `json:"paths,omitempty" min:"4" max:"2000000"`
	// The seed of the random paths; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
}

// SalaryResult is the best rule, and what comes of it.
type SalaryResult struct {
	// The value today of all future contributions.
	FutureContributions float64 `json:"future_contributions"`
	// The amount to hold in equity today.
	InitialEquity float64 `json:"initial_equity"`
	// That amount as a share of the fund, or null if the fund is empty.
	InitialWeight *float64 `json:"initial_weight"`
	// The weight once no contributions are left to come.
	FinalWeight float64 `json:"final_weight"`
	// The mean final fund.
	ExpectedFund float64 `json:"expected_fund"`
	// The median final fund.
	MedianFund float64 `json:"median_fund"`
	// The sure final fund that is worth as much.
	CertaintyEquivalent float64 `json:"certainty_equivalent"`
	// Whether the weight passes 1 in some year, along the expected fund.
	Borrows bool `json:"borrows"`
	// Whether it falls below 0 in some year.
	SellsShort bool `json:"sells_short"`
	// The plan in each year.
	Years []SalaryYear `json:"years"`
	// A simulation that follows the rule step by step, as a check on expected_fund.
	Simulated SimulatedMean `json:"simulated"`
	// The best strategy with weights from 0 to 1, rebalanced quarterly, or null if the inputs are too extreme to solve.
	NoBorrowing *StrategyResult `json:"no_borrowing"`
	// The weight over the year (x) and the fund (y), at the expected salary.
	Surface Surface `json:"surface"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
}

// SalaryYear is the plan at the start of a year, at the expected salary.
type SalaryYear struct {
	// Years from today.
	Year int `json:"year"`
	// The expected salary.
	Salary float64 `json:"salary"`
	// The value of the contributions still to come.
	FutureContributions float64 `json:"future_contributions"`
	// The spread of the fund. It may be negative, since the rule borrows against future contributions.
	Fund Spread `json:"fund"`
	// The expected fund if nothing were paid in.
	WithoutContributions float64 `json:"without_contributions"`
	// The weight at the expected fund. It and the next three are null where that fund is not above zero.
	Weight *float64 `json:"weight"`
	// The part of the weight that Merton's rule gives.
	MertonWeight *float64 `json:"merton_weight"`
	// The part that offsets the equity risk in the salary.
	HedgeWeight *float64 `json:"hedge_weight"`
	// The share in cash.
	CashWeight *float64 `json:"cash_weight"`
}

// SimulatedMean is the mean final fund in a simulation, with its standard error.
type SimulatedMean struct {
	// The number of simulated paths.
	Paths int `json:"paths"`
	// The mean final fund.
	Mean float64 `json:"mean"`
	// The standard error of mean.
	MeanSE float64 `json:"mean_se"`
}
