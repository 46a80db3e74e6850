package study

import "encoding/json"

// ProjectResult is what came of each strategy. Its amounts are in the money that the request asked for.
type ProjectResult struct {
	// The plan's length in years.
	Years int `json:"years"`
	// The number of periods in a year.
	PeriodsPerYear int `json:"periods_per_year"`
	// The number of simulated paths, or 0 if nothing was simulated.
	Paths int `json:"paths"`
	// "nominal" or "today".
	Money string `json:"money"`
	// The market's model, as it was typed or fitted.
	Equity EquityModel `json:"equity"`
	// The price of an income of 1 a year, if the plan has an annuity. In an economy this, goal_fund and cash_fund are
	// medians over paths.
	AnnuityFactor *float64 `json:"annuity_factor"`
	// The final fund that meets the plan's goal, if it has one.
	GoalFund *float64 `json:"goal_fund"`
	// For each year from 0 to the last, the fund from which cash alone reaches the goal. In an economy that means
	// on 99.9% of paths, when rates stand at their medians.
	SafeFunds []float64 `json:"safe_funds,omitempty"`
	// The balance plus the expected payments.
	PaidIn float64 `json:"paid_in"`
	// The final fund if everything stayed in cash.
	CashFund float64 `json:"cash_fund"`
	// The result of each strategy, in the request's order.
	Strategies []StrategyResult `json:"strategies"`
	// The number of simulated steps at which EGARCH's variance was held to 1,000 times its long run.
	VarianceCapped int `json:"variance_capped"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
	// What it costs at retirement to pay the other income until it starts, on the economy's central path. It is part of
	// goal_fund.
	BridgeCost float64 `json:"bridge_cost"`
	// The spread of the real rate and of inflation in each year, if the market has an economy.
	Economy []EconomyYear `json:"economy,omitempty"`
	// The history that supplied the paths, if the market has one.
	History *HistoryUsed `json:"history,omitempty"`
}

// EquityModel is a model's parameters for one period of the plan.
type EquityModel struct {
	// The variance equation, or "history".
	Model string `json:"model"`
	// The mean return of one period.
	Mu float64 `json:"mu"`
	// The constant in the variance equation.
	Omega float64 `json:"omega"`
	// The weight of the last shock's size.
	Alpha float64 `json:"alpha"`
	// The weight of the last shock's sign.
	Gamma float64 `json:"gamma"`
	// The weight of the last variance.
	Beta float64 `json:"beta"`
	// The degrees of freedom of t shocks, or null for normal shocks.
	Nu *float64 `json:"nu"`
	// The variance of one period's return in the long run.
	LongRunVariance float64 `json:"long_run_variance"`
	// The variance of the first period's return.
	Variance float64 `json:"variance"`
	// The share of a departure from the long-run variance that is left a period later.
	Persistence float64 `json:"persistence"`
	// The arithmetic mean return in a year.
	ExpectedReturn float64 `json:"expected_return"`
	// The median yearly growth over a long span.
	CompoundReturn float64 `json:"compound_return"`
	// The yearly volatility in the long run.
	Volatility float64 `json:"volatility"`
	// The next variance after each size of surprise, starting from the long-run variance.
	NewsImpact []NewsImpact `json:"news_impact"`
	// The estimates, if the model was fitted.
	Fit *FitResult `json:"fit,omitempty"`
}

// NewsImpact is one point of a news-impact curve.
type NewsImpact struct {
	// The return less its mean.
	Surprise float64 `json:"surprise"`
	// The next period's variance.
	Variance float64 `json:"variance"`
}

// StrategyResult is one strategy, solved and simulated.
type StrategyResult struct {
	// The strategy's type, as in the request.
	Type string `json:"type"`
	// The strategy's name, as in the request.
	Name string `json:"name,omitempty"`
	// The strategy's own equity model, if it has one.
	Assumes *EquityModel `json:"assumes,omitempty"`
	// What is known before simulating.
	Solved Solved `json:"solved"`
	// The final fund over the simulated paths, or null if nothing was simulated.
	Simulated *Simulated `json:"simulated"`
	// The spread of the fund and the weight in each year.
	Fan []FanYear `json:"fan"`
	// A histogram for each of the request's histogram_years.
	Histograms []YearHistogram `json:"histograms,omitempty"`
	// What would reach the goal with the request's required_chance.
	Required *Required `json:"required,omitempty"`
	// Sentences about risks that the strategy was not solved for, and withdrawals that the fund may not cover.
	Notes []string `json:"notes"`
	// What holds the rest of the fund.
	Defensive string `json:"defensive"`
	// How the plan ended from each start, if the market is a history that was not resampled.
	Starts []HistoryStart `json:"starts,omitempty"`
	// The one of those starts with the smallest final fund after inflation.
	WorstStart *HistoryStart `json:"worst_start,omitempty"`
}

// Solved is what is known of a strategy before it is simulated.
type Solved struct {
	// "secured", "reachable" or "out_of_reach" for a goal strategy, and otherwise null.
	Status *string `json:"status"`
	// The final fund that the strategy steers to, if it has one.
	Target *float64 `json:"target"`
	// The root mean square shortfall from the target, as the solver found it.
	RMSShortfall *float64 `json:"rms_shortfall"`
	// The sure final fund that is worth as much as the strategy's, as the solver found it.
	CertaintyEquivalent *float64 `json:"certainty_equivalent"`
	// The weight to hold today.
	InitialWeight float64 `json:"initial_weight"`
	// The weight at each probe.
	Weights []float64 `json:"weights"`
	// The RMS shortfall or the certainty equivalent at each probe, for "target" and "utility".
	Values []float64 `json:"values,omitempty"`
	// For each year from 0 to the last, the fund from which the defensive holding alone reaches the target.
	Thresholds []float64 `json:"thresholds,omitempty"`
	// How far a goal strategy's target lies above the goal, as a share of it. Give it back as the strategy's margin
	// parameter to keep the same rule at a later review. It is null if the strategy has no target.
	Margin *float64 `json:"margin"`
	// For each year from 0 to the last, the fund from which the strategy's own defensive holding alone reaches the goal.
	SafeFunds []float64 `json:"safe_funds,omitempty"`
	// For each year of the plan, the mean years to maturity of the bonds held. It is left out for cash.
	Durations []float64 `json:"durations,omitempty"`
}

// Simulated describes the final fund. A field that ends in SE is the standard error of its namesake.
type Simulated struct {
	// The mean final fund.
	Mean float64 `json:"mean"`
	// The standard error of mean.
	MeanSE float64 `json:"mean_se" nullable:"true"`
	// The standard deviation of the final fund.
	SD float64 `json:"sd"`
	// The 1st percentile of the final fund.
	P1 float64 `json:"p1"`
	// The 5th percentile of the final fund.
	P5 float64 `json:"p5"`
	// The median final fund.
	P50 float64 `json:"p50"`
	// The 95th percentile of the final fund.
	P95 float64 `json:"p95"`
	// The standard error of p1.
	P1SE float64 `json:"p1_se" nullable:"true"`
	// The standard error of p5.
	P5SE float64 `json:"p5_se" nullable:"true"`
	// The standard error of p50.
	P50SE float64 `json:"p50_se" nullable:"true"`
	// The standard error of p95.
	P95SE float64 `json:"p95_se" nullable:"true"`
	// The root mean square shortfall from the strategy's target. A strategy with no target is measured from the plan's goal,
	// or else from the request's first target, so that rules can be compared with solved policies.
	RMSShortfall *float64 `json:"rms_shortfall"`
	// The standard error of rms_shortfall.
	RMSShortfallSE *float64 `json:"rms_shortfall_se"`
	// The sure final fund that is worth as much, at the strategy's risk aversion or else the request's first.
	CertaintyEquivalent *float64 `json:"certainty_equivalent"`
	// The standard error of certainty_equivalent.
	CertaintyEquivalentSE *float64 `json:"certainty_equivalent_se"`
	// The share of paths that reach the plan's goal.
	GoalChance *float64 `json:"goal_chance"`
	// The standard error of goal_chance.
	GoalChanceSE *float64 `json:"goal_chance_se"`
	// The mean shortfall from the goal's fund, over the paths that miss it.
	MeanMiss *float64 `json:"mean_miss"`
	// The median yearly annuity that the fund buys, without the plan's other income.
	MedianIncome *float64 `json:"median_income"`
	// The money-weighted yearly return that gives the mean fund.
	MeanReturn *float64 `json:"mean_return"`
	// The share of paths below, between and above the request's bands.
	Bands []float64 `json:"bands"`
	// The yearly annuity that the fund buys once any bridge is paid for, without the plan's other income.
	Income *Percentiles `json:"income"`
	// Whether the paths are overlapping starts in history. They are not independent, so every standard error is then zero
	// here and null in JSON.
	Overlapping bool `json:"overlapping"`
}

// MarshalJSON implements [json.Marshaler]. It writes null for the standard errors of overlapping paths.
func (s Simulated) MarshalJSON() ([]byte, error) {
	type fields Simulated
	if !s.Overlapping {
		return json.Marshal(fields(s))
	}
	return json.Marshal(struct {
		fields
		MeanSE *float64 `json:"mean_se"`
		P1SE   *float64 `json:"p1_se"`
		P5SE   *float64 `json:"p5_se"`
		P50SE  *float64 `json:"p50_se"`
		P95SE  *float64 `json:"p95_se"`
	}{fields: fields(s)})
}

// Percentiles describes a simulated amount. Its standard errors are null if the paths overlap.
type Percentiles struct {
	// The 1st percentile.
	P1 float64 `json:"p1"`
	// The 5th percentile.
	P5 float64 `json:"p5"`
	// The median.
	P50 float64 `json:"p50"`
	// The 95th percentile.
	P95 float64 `json:"p95"`
	// The standard error of p1.
	P1SE *float64 `json:"p1_se"`
	// The standard error of p5.
	P5SE *float64 `json:"p5_se"`
	// The standard error of p50.
	P50SE *float64 `json:"p50_se"`
	// The standard error of p95.
	P95SE *float64 `json:"p95_se"`
}

// FanYear is the spread of the fund and the weight at the start of a year. The last year has no weight.
type FanYear struct {
	// Years from today.
	Year int `json:"year"`
	// The spread of the fund.
	Fund Spread `json:"fund"`
	// The spread of the weight, or null at the plan's end.
	Weight *Spread `json:"weight"`
}

// Spread is the percentiles and the mean of a simulated figure.
type Spread struct {
	// The 5th percentile.
	P5 float64 `json:"p5"`
	// The 25th percentile.
	P25 float64 `json:"p25"`
	// The median.
	P50 float64 `json:"p50"`
	// The 75th percentile.
	P75 float64 `json:"p75"`
	// The 95th percentile.
	P95 float64 `json:"p95"`
	// The mean.
	Mean float64 `json:"mean"`
}

// YearHistogram is the distribution of the fund and the weight at the start of a year. All strategies of
// a result share its edges. The last year has no weight.
type YearHistogram struct {
	// Years from today.
	Year int `json:"year"`
	// The distribution of the fund.
	Fund Histogram `json:"fund"`
	// The distribution of the weight, or null at the plan's end.
	Weight *Histogram `json:"weight"`
	// The distribution of the annuity that the fund buys. It is given only at the end of a plan that has one.
	Income *Histogram `json:"income,omitempty"`
}

// Histogram has the share of paths between each pair of edges. The end bins hold the tails too.
type Histogram struct {
	// The edges of the bins, in rising order.
	Edges []float64 `json:"edges"`
	// The share of paths in each bin.
	Shares []float64 `json:"shares"`
}

// Required is what would reach the goal with the required chance, each changed alone.
type Required struct {
	// The contribution a period, if the plan has a fixed one and some amount would do.
	Contribution *float64 `json:"contribution"`
	// The share of salary, if the plan pays one and no more than the whole salary would do.
	ContributionRate *float64 `json:"contribution_rate"`
	// The shortest plan that would do, searching outward from the plan's own length.
	Years *int `json:"years"`
	// The age at the end of that plan.
	RetirementAge *int `json:"retirement_age"`
	// The highest goal that would do, in the same form as the plan's own.
	Goal *Goal `json:"goal"`
}
