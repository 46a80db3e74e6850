package core

// ProjectResult is what came of each strategy. Its amounts are in the money that the request asked for.
type ProjectResult struct {
	Years          int    `json:"years"`
	PeriodsPerYear int    `json:"periods_per_year"`
	Paths          int    `json:"paths"`
	Money          string `json:"money"`
	// Equity is the market's model, as it was typed or fitted.
	Equity EquityModel `json:"equity"`
	// AnnuityFactor is the price of an income of 1 a year, if the plan has an annuity.
	AnnuityFactor *float64 `json:"annuity_factor"`
	// GoalFund is the final fund that meets the plan's goal, if it has one.
	GoalFund *float64 `json:"goal_fund"`
	// SafeFunds has, for each year from 0 to the last, the fund from which cash alone reaches the goal.
	SafeFunds []float64 `json:"safe_funds,omitempty"`
	// PaidIn is the balance plus the expected payments, and CashFund what cash alone would make of them.
	PaidIn     float64          `json:"paid_in"`
	CashFund   float64          `json:"cash_fund"`
	Strategies []StrategyResult `json:"strategies"`
	// VarianceCapped counts the simulated steps at which EGARCH's variance met 1,000 times its long run.
	VarianceCapped int      `json:"variance_capped"`
	Warnings       []string `json:"warnings"`
}

// EquityModel is a model's parameters for one period of the plan.
type EquityModel struct {
	Model string   `json:"model"`
	Mu    float64  `json:"mu"`
	Omega float64  `json:"omega"`
	Alpha float64  `json:"alpha"`
	Gamma float64  `json:"gamma"`
	Beta  float64  `json:"beta"`
	Nu    *float64 `json:"nu"`
	// LongRunVariance is a period's, and Variance the first period's.
	LongRunVariance float64 `json:"long_run_variance"`
	Variance        float64 `json:"variance"`
	Persistence     float64 `json:"persistence"`
	// ExpectedReturn (arithmetic), CompoundReturn and Volatility are yearly.
	ExpectedReturn float64 `json:"expected_return"`
	CompoundReturn float64 `json:"compound_return"`
	Volatility     float64 `json:"volatility"`
	// NewsImpact is the next variance after a surprise in the return, from the long-run variance.
	NewsImpact []NewsImpact `json:"news_impact"`
	// Fit is present when the model was fitted.
	Fit *FitResult `json:"fit,omitempty"`
}

// NewsImpact is one point of a news-impact curve.
type NewsImpact struct {
	Surprise float64 `json:"surprise"`
	Variance float64 `json:"variance"`
}

// StrategyResult is one strategy, solved and simulated.
type StrategyResult struct {
	Type string `json:"type"`
	Name string `json:"name,omitempty"`
	// Assumes is present when the strategy has an equity model of its own.
	Assumes    *EquityModel    `json:"assumes,omitempty"`
	Solved     Solved          `json:"solved"`
	Simulated  *Simulated      `json:"simulated"`
	Fan        []FanYear       `json:"fan"`
	Histograms []YearHistogram `json:"histograms,omitempty"`
	Required   *Required       `json:"required,omitempty"`
	// Notes name each risk that the strategy was simulated with but not solved for.
	Notes []string `json:"notes"`
}

// Solved is what is known of a strategy before it is simulated.
type Solved struct {
	// Status is "secured", "reachable" or "out_of_reach" for a goal strategy, and otherwise null.
	Status              *string  `json:"status"`
	Target              *float64 `json:"target"`
	RMSShortfall        *float64 `json:"rms_shortfall"`
	CertaintyEquivalent *float64 `json:"certainty_equivalent"`
	// InitialWeight is the weight to hold today.
	InitialWeight float64 `json:"initial_weight"`
	// Weights has the weight at each probe.
	Weights []float64 `json:"weights"`
	// Values has the RMS shortfall, or the certainty equivalent, at each probe, for "target" and "utility".
	Values []float64 `json:"values,omitempty"`
	// Thresholds has, for each year from 0 to the last, the fund from which cash alone reaches the target.
	Thresholds []float64 `json:"thresholds,omitempty"`
}

// Simulated describes the final fund. A field that ends in SE is the standard error of its namesake.
type Simulated struct {
	Mean   float64 `json:"mean"`
	MeanSE float64 `json:"mean_se"`
	SD     float64 `json:"sd"`
	P1     float64 `json:"p1"`
	P5     float64 `json:"p5"`
	P50    float64 `json:"p50"`
	P95    float64 `json:"p95"`
	P1SE   float64 `json:"p1_se"`
	P5SE   float64 `json:"p5_se"`
	P50SE  float64 `json:"p50_se"`
	P95SE  float64 `json:"p95_se"`
	// RMSShortfall is measured from the strategy's own target. A strategy without one uses the plan's goal
	// or else the request's first target, so that rules can be compared with solved policies.
	RMSShortfall          *float64 `json:"rms_shortfall"`
	RMSShortfallSE        *float64 `json:"rms_shortfall_se"`
	CertaintyEquivalent   *float64 `json:"certainty_equivalent"`
	CertaintyEquivalentSE *float64 `json:"certainty_equivalent_se"`
	GoalChance            *float64 `json:"goal_chance"`
	GoalChanceSE          *float64 `json:"goal_chance_se"`
	// MeanMiss is the average shortfall from the goal's fund, over the paths that miss it.
	MeanMiss *float64 `json:"mean_miss"`
	// MedianIncome is the yearly annuity that the median fund buys, without the plan's other income.
	MedianIncome *float64 `json:"median_income"`
	// MeanReturn is the money-weighted yearly return that gives the mean fund.
	MeanReturn *float64 `json:"mean_return"`
	// Bands has the share of paths below, between and above the request's edges.
	Bands []float64 `json:"bands"`
}

// FanYear is the spread of the fund and the weight at the start of a year. The last year has no weight.
type FanYear struct {
	Year   int     `json:"year"`
	Fund   Spread  `json:"fund"`
	Weight *Spread `json:"weight"`
}

// Spread is the percentiles and the mean of a simulated figure.
type Spread struct {
	P5   float64 `json:"p5"`
	P25  float64 `json:"p25"`
	P50  float64 `json:"p50"`
	P75  float64 `json:"p75"`
	P95  float64 `json:"p95"`
	Mean float64 `json:"mean"`
}

// YearHistogram is the distribution of the fund and the weight at the start of a year. All strategies of
// a result share its edges. The last year has no weight.
type YearHistogram struct {
	Year   int        `json:"year"`
	Fund   Histogram  `json:"fund"`
	Weight *Histogram `json:"weight"`
}

// Histogram has the share of paths between each pair of edges. The end bins hold the tails too.
type Histogram struct {
	Edges  []float64 `json:"edges"`
	Shares []float64 `json:"shares"`
}

// Required is what would reach the goal with the required chance, each changed alone.
type Required struct {
	// Contribution or ContributionRate is set, whichever the plan uses, unless no affordable one would do.
	Contribution     *float64 `json:"contribution"`
	ContributionRate *float64 `json:"contribution_rate"`
	// Years is the shortest plan that would do, near the plan's own, and RetirementAge the age at its end.
	Years         *int `json:"years"`
	RetirementAge *int `json:"retirement_age"`
	// Goal is the highest that would do, in the form of the plan's own.
	Goal *Goal `json:"goal"`
}
