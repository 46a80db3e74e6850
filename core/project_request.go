package core

// ProjectRequest asks for strategies to be solved, and simulated on the same random paths.
type ProjectRequest struct {
	Plan       Plan       `json:"plan"`
	Market     Market     `json:"market"`
	Strategies []Strategy `json:"strategies"`
	// Paths is 20,000 by default.
	Paths *int `json:"paths,omitempty"`
	// Seed is 1 by default.
	Seed *int64 `json:"seed,omitempty"`
	// Probes are states at which each strategy reports its weight; 20,000 at most.
	Probes []Probe `json:"probes,omitempty"`
	// Bands are rising edges of money-weighted return.
	Bands []float64 `json:"bands,omitempty"`
	// Money is "nominal" (the default), or "today" to deflate every amount in the result.
	Money string `json:"money,omitempty"`
	// RequiredChance asks what contribution would reach the plan's goal with this chance.
	RequiredChance *float64 `json:"required_chance,omitempty"`
	// RequiredLevers lists what may change to that end: "contribution" (the default), "retirement_age" and "goal".
	RequiredLevers []string `json:"required_levers,omitempty"`
	// HistogramYears are the years at which to report histograms of the fund and the weight.
	HistogramYears []int `json:"histogram_years,omitempty"`
	// SolveOnly leaves out the simulation, and with it each strategy's Simulated and Fan.
	SolveOnly bool `json:"solve_only,omitempty"`
	// Stress changes the simulated market, while every strategy stays as it was solved.
	Stress *Stress `json:"stress,omitempty"`
}

// Plan is what a member has, pays in and hopes for. Amounts are nominal, except the goal and other income.
type Plan struct {
	// Years is the plan's length. Give it, or Age and RetirementAge.
	Years         int  `json:"years,omitempty"`
	Age           *int `json:"age,omitempty"`
	RetirementAge *int `json:"retirement_age,omitempty"`
	// PeriodsPerYear is 1, 2, 4 (the default) or 12.
	PeriodsPerYear int     `json:"periods_per_year,omitempty"`
	Balance        float64 `json:"balance,omitempty"`
	// Contribution is paid at the end of each period. Give it, or a yearly Salary and ContributionRate.
	Contribution      float64 `json:"contribution,omitempty"`
	Salary            float64 `json:"salary,omitempty"`
	ContributionRate  float64 `json:"contribution_rate,omitempty"`
	SalaryGrowth      float64 `json:"salary_growth,omitempty"`
	SalaryVolatility  float64 `json:"salary_volatility,omitempty"`
	SalaryCorrelation float64 `json:"salary_correlation,omitempty"`
	Fee               float64 `json:"fee,omitempty"`
	Inflation         float64 `json:"inflation,omitempty"`
	MinWeight         float64 `json:"min_weight,omitempty"`
	// MaxWeight is 1 by default.
	MaxWeight *float64  `json:"max_weight,omitempty"`
	LumpSums  []LumpSum `json:"lump_sums,omitempty"`
	Goal      *Goal     `json:"goal,omitempty"`
	// OtherIncome is a year's income in today's money, such as a state pension. It counts toward an income goal.
	OtherIncome float64  `json:"other_income,omitempty"`
	Annuity     *Annuity `json:"annuity,omitempty"`
	Pooling     *Pooling `json:"pooling,omitempty"`
}

// LumpSum is paid in, or taken out if negative, Year years from today.
type LumpSum struct {
	Year   int     `json:"year"`
	Amount float64 `json:"amount"`
}

// Goal holds one of a fund or a yearly income, in today's money, or an income as a share of final salary.
type Goal struct {
	Fund        *float64 `json:"fund,omitempty"`
	Income      *float64 `json:"income,omitempty"`
	Replacement *float64 `json:"replacement,omitempty"`
}

// Annuity prices a life income at retirement: from a rate and a life table, or by a quoted Factor.
type Annuity struct {
	Rate       float64    `json:"rate,omitempty"`
	Mortality  *Mortality `json:"mortality,omitempty"`
	Escalation float64    `json:"escalation,omitempty"`
	Loading    float64    `json:"loading,omitempty"`
	Factor     *float64   `json:"factor,omitempty"`
}

// Pooling shares the funds of members who die among those who survive.
type Pooling struct {
	Mortality      Mortality `json:"mortality"`
	RefundPremiums bool      `json:"refund_premiums,omitempty"`
	PremiumsPaid   float64   `json:"premiums_paid,omitempty"`
}

// Mortality is de Moivre's law, or a table of one-year death rates by age.
type Mortality struct {
	// DeMoivre is the last age.
	DeMoivre float64 `json:"de_moivre,omitempty"`
	Dataset  string  `json:"dataset,omitempty"`
	File     string  `json:"file,omitempty"`
	// Column names the death rates. "unisex" mixes a male and a female column, half and half at the first age used.
	Column  string `json:"column,omitempty"`
	Sheet   string `json:"sheet,omitempty"`
	Decimal string `json:"decimal,omitempty"`
	// Improvement is the yearly fall in death rates, and TableAge the table's own age in years.
	Improvement float64 `json:"improvement,omitempty"`
	TableAge    float64 `json:"table_age,omitempty"`
}

// Market is the world in which a plan is simulated.
type Market struct {
	// RiskFree is the effective yearly rate on cash.
	RiskFree float64 `json:"risk_free"`
	Equity   Equity  `json:"equity"`
	// Rate makes the simulated cash rate move, while solvers assume RiskFree.
	Rate *Rate `json:"rate,omitempty"`
}

// Equity is a model of equity's return over one period of the plan: typed parameters, or a Fit to a series.
type Equity struct {
	// Model is "constant", "garch", "gjr", "egarch", or "history" for a stationary bootstrap of Fit.
	Model string  `json:"model"`
	Mu    float64 `json:"mu,omitempty"`
	Omega float64 `json:"omega,omitempty"`
	Alpha float64 `json:"alpha,omitempty"`
	Gamma float64 `json:"gamma,omitempty"`
	Beta  float64 `json:"beta,omitempty"`
	Fit   *Series `json:"fit,omitempty"`
	// BlockYears is the bootstrap's mean block length; 5 by default.
	BlockYears *float64 `json:"block_years,omitempty"`
	// Shocks is "normal" (the default) or "t", with Nu degrees of freedom.
	Shocks string  `json:"shocks,omitempty"`
	Nu     float64 `json:"nu,omitempty"`
	// ExpectedReturn is yearly and arithmetic. It replaces the mean.
	ExpectedReturn *float64 `json:"expected_return,omitempty"`
	// Variance is the first period's; the long run by default.
	Variance *float64 `json:"variance,omitempty"`
}

// Rate is a continuously compounded interest rate that reverts to a long-run level.
type Rate struct {
	Start   *float64 `json:"start,omitempty"`
	LongRun *float64 `json:"long_run,omitempty"`
	// HalfLife is in years.
	HalfLife *float64 `json:"half_life,omitempty"`
	// Volatility gives Gaussian shocks (Vasicek). Shocks gives those of a fitted model of rate changes instead.
	Volatility *float64    `json:"volatility,omitempty"`
	Shocks     *FitRequest `json:"shocks,omitempty"`
	// EstimateFrom is a rate series that supplies whichever of the figures above are left out.
	EstimateFrom *Series `json:"estimate_from,omitempty"`
}

// Strategy chooses the equity weight each period.
type Strategy struct {
	// Type is "target", "goal", "utility", "mix", "glide", "merton", "salary" or "mean_variance".
	Type string `json:"type"`
	// Name labels the strategy in the result.
	Name string `json:"name,omitempty"`
	// Target is the nominal fund that "target" steers to. TargetReturn gives it as a yearly growth rate instead.
	Target       *float64 `json:"target,omitempty"`
	TargetReturn *float64 `json:"target_return,omitempty"`
	RiskAversion *float64 `json:"risk_aversion,omitempty"`
	// Weight is the fixed weight of "mix".
	Weight *float64 `json:"weight,omitempty"`
	// Points are the [years to go, weight] pairs of "glide".
	Points [][]float64 `json:"points,omitempty"`
	// Assumes is the equity model that the strategy is solved for; the market's by default. Given only a
	// model's name, it is fitted to the market's series.
	Assumes *Equity `json:"assumes,omitempty"`
}

// Probe is a state at the start of a period. Fund and Salary are nominal. Variance is that of the coming
// period, and the long run by default; Salary is the expected one by default.
type Probe struct {
	Period   int      `json:"period"`
	Fund     float64  `json:"fund"`
	Variance *float64 `json:"variance,omitempty"`
	Salary   *float64 `json:"salary,omitempty"`
}

// Stress is a change to the simulated market that no strategy foresaw.
type Stress struct {
	// Equity replaces the market's equity model.
	Equity *Equity `json:"equity,omitempty"`
	// ReturnShift is added to equity's expected yearly return.
	ReturnShift float64 `json:"return_shift,omitempty"`
	Crash       *Crash  `json:"crash,omitempty"`
}

// Crash makes equity lose the share Fall of its value in one period, on every path.
type Crash struct {
	Period int     `json:"period"`
	Fall   float64 `json:"fall"`
}
