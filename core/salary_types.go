package core

// SalaryRequest asks how to invest when contributions come from a salary that moves one for one with
// equity's shocks. Its rates are continuously compounded.
type SalaryRequest struct {
	Years            int     `json:"years"`
	Balance          float64 `json:"balance"`
	Salary           float64 `json:"salary"`
	ContributionRate float64 `json:"contribution_rate"`
	// The salary's drift t years from now is SalaryDrift + SalaryDriftSlope·t.
	SalaryDrift      float64 `json:"salary_drift"`
	SalaryDriftSlope float64 `json:"salary_drift_slope"`
	SalaryVolatility float64 `json:"salary_volatility"`
	RiskFree         float64 `json:"risk_free"`
	// ExpectedReturn and Volatility are equity's.
	ExpectedReturn float64 `json:"expected_return"`
	Volatility     float64 `json:"volatility"`
	RiskAversion   float64 `json:"risk_aversion"`
	// Paths (20,000) and Seed (1) are for the simulations beside the formulas.
	Paths *int   `json:"paths,omitempty"`
	Seed  *int64 `json:"seed,omitempty"`
}

// SalaryResult is the best rule, and what comes of it.
type SalaryResult struct {
	// FutureContributions is their value today.
	FutureContributions float64 `json:"future_contributions"`
	// InitialEquity is the amount to hold today. InitialWeight is its share of the fund, and null if that is empty.
	InitialEquity       float64  `json:"initial_equity"`
	InitialWeight       *float64 `json:"initial_weight"`
	FinalWeight         float64  `json:"final_weight"`
	ExpectedFund        float64  `json:"expected_fund"`
	MedianFund          float64  `json:"median_fund"`
	CertaintyEquivalent float64  `json:"certainty_equivalent"`
	// Borrows and SellsShort say that the weight along the expected fund passes 1, or falls below 0.
	Borrows    bool         `json:"borrows"`
	SellsShort bool         `json:"sells_short"`
	Years      []SalaryYear `json:"years"`
	// Simulated follows the rule step by step, as a check on ExpectedFund.
	Simulated SimulatedMean `json:"simulated"`
	// NoBorrowing is the best strategy with weights from 0 to 1, rebalanced quarterly. It is null if the
	// simulation leaves no meaningful figure.
	NoBorrowing *StrategyResult `json:"no_borrowing"`
	// Surface is the weight over the year (x) and the fund (y), at the expected salary.
	Surface  Surface  `json:"surface"`
	Warnings []string `json:"warnings"`
}

// SalaryYear is the plan at the start of a year, at the expected salary.
type SalaryYear struct {
	Year                int     `json:"year"`
	Salary              float64 `json:"salary"`
	FutureContributions float64 `json:"future_contributions"`
	// Fund may be negative: the rule borrows against future contributions.
	Fund Spread `json:"fund"`
	// WithoutContributions is the expected fund if nothing were paid in. Its weight would be FinalWeight throughout.
	WithoutContributions float64 `json:"without_contributions"`
	// Weight is MertonWeight plus HedgeWeight, at the expected fund, and the rest is cash. All four are null
	// where that fund is not above zero.
	Weight       *float64 `json:"weight"`
	MertonWeight *float64 `json:"merton_weight"`
	HedgeWeight  *float64 `json:"hedge_weight"`
	CashWeight   *float64 `json:"cash_weight"`
}

// SimulatedMean is the mean final fund in a simulation, with its standard error.
type SimulatedMean struct {
	Paths  int     `json:"paths"`
	Mean   float64 `json:"mean"`
	MeanSE float64 `json:"mean_se"`
}
