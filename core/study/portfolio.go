package study

// PortfolioRequest asks for the efficient frontier of many assets, the weights that each method gives, and how each method would
// have done through history. Returns, volatilities and rates are yearly.
type PortfolioRequest struct {
	// A file or data set whose columns are assets.
	Table *AssetTable `json:"table,omitempty"`
	// More assets. An entry without a series that is named after a column of table sets that column's figures and limits.
	Assets []PortfolioAsset `json:"assets,omitempty" max:"500"`
	// The correlations of assets that have no history, as a whole matrix in their order.
	Correlation [][]float64 `json:"correlation,omitempty"`
	// The length of a period; by default, the coarsest of the histories'.
	Frequency string `json:"frequency,omitempty" enum:"daily,weekly,monthly,quarterly,yearly"`
	// The least weight of each asset that has no limit of its own; 0 by default. Below 0 it allows short sales.
	MinWeight float64 `json:"min_weight,omitempty" min:"-1000" max:"1000"`
	// The greatest weight of each asset that has no limit of its own; 1 by default.
	MaxWeight *float64 `json:"max_weight,omitempty" min:"-1000" max:"1000"`
	// Limits on sums of weights.
	Groups []AssetGroup `json:"groups,omitempty" max:"100"`
	// The yearly rate on cash: a number, or a series of rates or of returns.
	RiskFree CashRate `json:"risk_free"`
	// How the covariance is estimated: "sample" (the default), "ledoit_wolf" to shrink it toward a multiple of the identity, or
	// "garch" for each asset's GJR forecast of the next period.
	Covariance string `json:"covariance,omitempty" enum:"sample,ledoit_wolf,garch"`
	// The methods of choosing weights, of which the last is the benchmark.
	Strategies []PortfolioStrategy `json:"strategies" required:"true" min:"1" max:"12"`
	// The expected returns at which to report the frontier; by default 50, from the least variance to the highest return.
	FrontierAt []float64 `json:"frontier_at,omitempty" max:"1000"`
	// How many times to resample the history and find the frontier again.
	Resamples int `json:"resamples,omitempty" min:"0" max:"200"`
	// Also walks each strategy forward through the history.
	Walk *PortfolioWalk `json:"walk,omitempty"`
	// Also reports the correlations, each asset's returns, and the weights and risk shares through the walk.
	Details bool `json:"details,omitempty"`
	// The seed of the resamples, and of the bootstrap behind sharpe_difference; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
}

// AssetTable is a series with no column. Each of its columns of numbers is an asset, named by its heading.
type AssetTable struct {
	Series
	// The headings of the columns to use; all of them by default.
	Columns []string `json:"columns,omitempty" max:"500"`
}

// PortfolioAsset is something that a portfolio may hold. Either every asset has a history or none has.
type PortfolioAsset struct {
	// The name by which groups and fixed weights refer to it.
	Name string `json:"name" required:"true"`
	// Its prices, returns or rates.
	Series *Series `json:"series,omitempty"`
	// What a series of rates stands for: "bonds" for the yields of 10-year bonds bought at par, or "cash".
	RateAs string `json:"rate_as,omitempty" enum:"bonds,cash"`
	// The mean return in a year. It replaces the estimate from any history.
	ExpectedReturn *float64 `json:"expected_return,omitempty" min:"-0.5" max:"1"`
	// The standard deviation of a year's return. It replaces the estimate from any history, and keeps the correlations.
	Volatility *float64 `json:"volatility,omitempty" min:"0" max:"3"`
	// The least weight, in place of the request's.
	MinWeight *float64 `json:"min_weight,omitempty" min:"-1000" max:"1000"`
	// The greatest weight, in place of the request's.
	MaxWeight *float64 `json:"max_weight,omitempty" min:"-1000" max:"1000"`
}

// AssetGroup limits the sum of some assets' weights.
type AssetGroup struct {
	// What messages call the group.
	Name string `json:"name,omitempty"`
	// The names of its assets.
	Assets []string `json:"assets" required:"true" min:"1"`
	// The least sum.
	Min *float64 `json:"min,omitempty" min:"-1000" max:"1000"`
	// The greatest sum.
	Max *float64 `json:"max,omitempty" min:"-1000" max:"1000"`
}

// PortfolioStrategy is a method of choosing weights. A method that knows nothing of limits takes the nearest weights that meet them.
type PortfolioStrategy struct {
	// The method.
	Type string `json:"type" required:"true" enum:"fixed,equal,inverse_volatility,risk_parity,hrp,min_variance,max_sharpe,target_volatility,min_cvar"` //nolint:lll // A tag cannot be split.
	// A label for the strategy in the result.
	Name string `json:"name,omitempty"`
	// For "fixed": the weights by asset name. They add to 1, and an asset that is left out has none.
	Weights map[string]float64 `json:"weights,omitempty"`
	// For "target_volatility": the most volatility to accept.
	Volatility *float64 `json:"volatility,omitempty" above:"0" max:"3"`
	// For "fixed": hold the weights even if they break the limits, as a benchmark may.
	IgnoreLimits bool `json:"ignore_limits,omitempty"`
}

// PortfolioMethod describes a type of PortfolioStrategy.
type PortfolioMethod struct {
	// The strategy's type in a request.
	Name string
	// What pages call it.
	Label string
	// What it does, in a sentence.
	Summary string
	// Its colour on every page, from those that StrategyType lists.
	Color string
	// Whether it estimates anything from history, and so needs a window in a walk.
	Estimates bool
}

// PortfolioWalk says how strategies are taken through history. At each rebalancing they know only the periods before it.
type PortfolioWalk struct {
	// The years of history that each estimate sees. None is needed if no strategy estimates anything.
	WindowYears float64 `json:"window_years,omitempty" min:"0" max:"1000"`
	// "rolling" (the default), or "growing" to keep the first window's start.
	Window string `json:"window,omitempty" enum:"rolling,growing"`
	// How often the weights are chosen again, counted from the start; by default monthly, or each period if those are longer.
	Rebalance string `json:"rebalance,omitempty" enum:"monthly,quarterly,yearly,never"`
	// The cost of trading, as a share of purchases plus sales. The first purchase is free.
	TradingCost float64 `json:"trading_cost,omitempty" min:"0" max:"0.5"`
	// A date. The walk begins with the first whole period from then on; by default, once the window is full.
	Start string `json:"start,omitempty"`
	// A date. The walk ends with the last whole period up to then; by default, with the history.
	End string `json:"end,omitempty"`
}

// PortfolioResult is the frontier and each strategy's weights, from the whole span. Every list of weights is in the order of assets.
// Dates are YYYY-MM-DD, and empty if the history has none.
type PortfolioResult struct {
	// The first day of the span that every history covers.
	Start string `json:"start"`
	// The last day of that span.
	End string `json:"end"`
	// The length of a period, or empty with no history.
	Frequency string `json:"frequency"`
	// The number of periods in a year, which is 1 with no history.
	PeriodsPerYear int `json:"periods_per_year"`
	// The number of periods in the span.
	Observations int `json:"observations"`
	// The mean return on cash in a period, times the periods in a year. Sharpe ratios are measured against it.
	CashReturn float64 `json:"cash_return"`
	// How far "ledoit_wolf" moved the covariance toward its target, from 0 to 1, or null for other estimates.
	Shrinkage *float64 `json:"shrinkage"`
	// The table's columns, and then the other assets.
	Assets []AssetEstimate `json:"assets"`
	// The correlations that the weights were chosen with, if the request asked for details.
	Correlation [][]float64 `json:"correlation,omitempty"`
	// The portfolios of least variance for their expected returns.
	Frontier []EfficientPortfolio `json:"frontier"`
	// The frontier of each resampled history.
	Resampled []ResampledFrontier `json:"resampled,omitempty"`
	// Each strategy, in the request's order.
	Strategies []PortfolioStrategyResult `json:"strategies"`
	// Every period of the span, if the request has a walk or asked for details.
	Periods []PortfolioPeriod `json:"periods,omitempty"`
	// The periods that were walked, if the request has a walk.
	Walk *WalkSpan `json:"walk,omitempty"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
}

// AssetEstimate is what is assumed of an asset: the typed figure where there is one, and otherwise the estimate.
type AssetEstimate struct {
	// The asset's name.
	Name string `json:"name"`
	// The mean return in a year.
	ExpectedReturn float64 `json:"expected_return"`
	// The standard deviation of a year's return.
	Volatility float64 `json:"volatility"`
	// The expected return above cash, over the volatility.
	Sharpe *float64 `json:"sharpe"`
	// The history's own mean return in a year, or null with no history.
	HistoricalReturn *float64 `json:"historical_return"`
	// The standard error of historical_return.
	HistoricalReturnSE *float64 `json:"historical_return_se"`
	// The least weight allowed.
	MinWeight float64 `json:"min_weight"`
	// The greatest weight allowed.
	MaxWeight float64 `json:"max_weight"`
	// The return in each period, if the request asked for details.
	Returns []float64 `json:"returns,omitempty"`
}

// EfficientPortfolio is a point on the frontier.
type EfficientPortfolio struct {
	// The mean return in a year.
	ExpectedReturn float64 `json:"expected_return"`
	// The standard deviation of a year's return.
	Volatility float64 `json:"volatility"`
	// The weight of each asset.
	Weights []float64 `json:"weights"`
}

// ResampledFrontier is the frontier as it would have looked from a block bootstrap of the history.
type ResampledFrontier struct {
	// The expected return at each of 20 points, from the least variance to the highest return.
	ExpectedReturns []float64 `json:"expected_returns"`
	// The volatility at each of them.
	Volatilities []float64 `json:"volatilities"`
}

// PortfolioStrategyResult is the weights that a method gives from the whole span, and its record if it was walked forward.
type PortfolioStrategyResult struct {
	// The strategy's type, as in the request.
	Type string `json:"type"`
	// The strategy's name, as in the request.
	Name string `json:"name,omitempty"`
	// The mean return in a year.
	ExpectedReturn float64 `json:"expected_return"`
	// The standard deviation of a year's return.
	Volatility float64 `json:"volatility"`
	// The weight of each asset.
	Weights []float64 `json:"weights"`
	// The expected return above cash, over the volatility. It is null if there is no risk.
	Sharpe *float64 `json:"sharpe"`
	// The mean loss in the worst 5% of the span's periods, as a positive number. It is null with no history.
	CVaR *float64 `json:"cvar"`
	// Each asset's share of the variance. It is null if there is no risk.
	RiskShares []float64 `json:"risk_shares" nullable:"true"`
	// Sentences about limits that moved the weights, and windows in which the method had no answer.
	Notes []string `json:"notes"`
	// The record of the walk, if the request has one.
	Backtest *PortfolioBacktest `json:"backtest,omitempty"`
}

// PortfolioBacktest is a strategy's record when each of its weights is chosen from the periods before.
type PortfolioBacktest struct {
	TrackRecord
	// The record of the whole span's weights over the same periods, with the same rebalancing and costs. It has hindsight. It is
	// null if those weights would have lost the whole fund.
	InSample *InSampleRecord `json:"in_sample"`
	// Each choice of weights.
	Rebalancings []Rebalancing `json:"rebalancings"`
	// The weights as they drifted, at most once a month, if the request asked for details.
	Holdings []Holdings `json:"holdings,omitempty"`
}

// InSampleRecord measures weights over the history that they were chosen from.
type InSampleRecord struct {
	// The compound yearly return.
	TimeWeightedReturn float64 `json:"time_weighted_return"`
	// The yearly standard deviation.
	Volatility *float64 `json:"volatility"`
	// The Sharpe ratio.
	Sharpe *float64 `json:"sharpe"`
}

// Rebalancing is a choice of weights at the start of a period.
type Rebalancing struct {
	// The period, counted from the walk's first, which is 0.
	Period int `json:"period"`
	// The weight of each asset.
	Weights []float64 `json:"weights"`
	// The purchases plus the sales, as a share of the fund.
	Traded float64 `json:"traded"`
}

// Holdings is what a fund held at the start of a period.
type Holdings struct {
	// The period, counted from the walk's first, which is 0.
	Period int `json:"period"`
	// The weight of each asset.
	Weights []float64 `json:"weights"`
	// Each asset's share of the variance, by the last rebalancing's covariance, or the whole span's if the walk has no window. It is
	// null if there is no risk.
	RiskShares []float64 `json:"risk_shares" nullable:"true"`
}

// PortfolioPeriod is one period of the span.
type PortfolioPeriod struct {
	// The period's first day.
	Start string `json:"start"`
	// The period's last day.
	End string `json:"end"`
	// The return on cash.
	Cash float64 `json:"cash"`
}

// WalkSpan is the part of the span that was walked.
type WalkSpan struct {
	// The walk's first day.
	Start string `json:"start"`
	// The walk's last day.
	End string `json:"end"`
	// The index in periods of the walk's first.
	First int `json:"first"`
	// The number of periods walked.
	Count int `json:"count"`
}
