package study

import (
	"encoding/json"
	"reflect"
)

// BacktestRequest asks for strategies to be run through history, knowing only the past at each step.
type BacktestRequest struct {
	// Equity's prices or returns.
	Series Series `json:"series" required:"true"`
	// A date. The plan begins with the first whole period from then on; by default, as early as it can.
	Start string `json:"start,omitempty"`
	// What the member has and pays in.
	Plan Plan `json:"plan" required:"true"`
	// The yearly rate on cash: a number, or a series of rates or of returns.
	RiskFree CashRate `json:"risk_free"`
	// The years of history that each fit sees.
	WindowYears float64 `json:"window_years,omitempty" min:"0" max:"1000"`
	// "rolling" (the default), or "growing" to keep the first window's start.
	Window string `json:"window,omitempty" enum:"rolling,growing"`
	// The years between fits; 5 by default.
	RefitYears *float64 `json:"refit_years,omitempty" above:"0" max:"1000"`
	// The cost of trading, as a share of the equity bought or sold.
	TradingCost float64 `json:"trading_cost,omitempty" min:"0" max:"0.5"`
	// A consumer price index, for results after inflation.
	Prices *Series `json:"prices,omitempty"`
	// The strategies, of which the last is the benchmark. A model that is only named is fitted on each window.
	Strategies []Strategy `json:"strategies" required:"true" min:"1" max:"12"`
	// Also runs the plan from every possible start year.
	Cohorts bool `json:"cohorts,omitempty"`
	// The seed of the bootstrap behind sharpe_difference; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
	// The returns on bonds, or 10-year par yields, for strategies whose defensive holding is "bonds".
	Bonds *Series `json:"bonds,omitempty"`
	// A date, in place of the plan's years. The plan ends with the last whole period up to then.
	End string `json:"end,omitempty"`
	// Runs the plan until the history ends, in place of the plan's years.
	AllData bool `json:"all_data,omitempty"`
}

// CashRate is an effective yearly rate: a constant, or a history. In JSON it is a number or a series.
type CashRate struct {
	// The rate, if there is no History.
	Constant float64
	// A series of rates or of returns.
	History *Series
}

// Shape is the type that JSON starting with the given byte must fit.
func (CashRate) Shape(first byte) reflect.Type {
	if first == '{' {
		return reflect.TypeFor[Series]()
	}
	return reflect.TypeFor[*float64]()
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *CashRate) UnmarshalJSON(data []byte) error {
	*r = CashRate{}
	if len(data) > 0 && data[0] == '{' {
		return json.Unmarshal(data, &r.History)
	}
	return json.Unmarshal(data, &r.Constant)
}

// MarshalJSON implements [json.Marshaler].
func (r CashRate) MarshalJSON() ([]byte, error) {
	if r.History != nil {
		return json.Marshal(r.History)
	}
	return json.Marshal(r.Constant)
}

// BacktestResult is what came of each strategy. Amounts are nominal unless their name says real. Dates are
// YYYY-MM-DD, and empty if the series has none.
type BacktestResult struct {
	// The first day of the plan.
	Start string `json:"start"`
	// The last day of the plan.
	End string `json:"end"`
	// The number of periods in a year.
	PeriodsPerYear int `json:"periods_per_year"`
	// The balance plus the payments.
	PaidIn float64 `json:"paid_in"`
	// Whether the series includes dividends, or null if that is unknown.
	Dividends *bool `json:"dividends"`
	// The market in each period.
	Periods []BacktestPeriod `json:"periods"`
	// The record of each strategy, in the request's order.
	Strategies []BacktestStrategy `json:"strategies"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
	// Changes to the request that would answer some of the warnings.
	Remedies []Remedy `json:"remedies,omitempty"`
	// The frequency of equity's file, if it is finer than the plan's periods.
	FinestFrequency string `json:"finest_frequency,omitempty"`
}

// Remedy is a change to a request that would answer a warning.
type Remedy struct {
	// The warning, word for word.
	Warning string `json:"warning"`
	// The JSON path of the field to set, such as "series.add_column".
	Field string `json:"field"`
	// The value to give it.
	Value string `json:"value"`
}

// BacktestPeriod is the market in one period.
type BacktestPeriod struct {
	// The period's first day.
	Start string `json:"start"`
	// The period's last day.
	End string `json:"end"`
	// The return on equity.
	Equity float64 `json:"equity"`
	// The return on cash.
	Cash float64 `json:"cash"`
	// The level of prices at the period's end, as a multiple of that at the plan's start.
	PriceIndex *float64 `json:"price_index"`
	// The return on bonds, if the request has them.
	Bonds *float64 `json:"bonds"`
}

// BacktestStrategy is one strategy's record. A measure that is undefined is null.
type BacktestStrategy struct {
	// The strategy's type, as in the request.
	Type string `json:"type"`
	// The strategy's name, as in the request.
	Name string `json:"name,omitempty"`
	// The fund at the plan's end.
	FinalFund float64 `json:"final_fund"`
	// The yearly rate at which the balance and the payments grow to the final fund.
	MoneyWeightedReturn *float64 `json:"money_weighted_return"`
	// The compound yearly return, net of costs and fees and free of cash flows.
	TimeWeightedReturn float64 `json:"time_weighted_return"`
	// The yearly standard deviation of the fund's returns.
	Volatility *float64 `json:"volatility"`
	// The mean return above cash, over its standard deviation, for a year.
	Sharpe *float64 `json:"sharpe"`
	// The mean return above cash, over its downside deviation, for a year.
	Sortino *float64 `json:"sortino"`
	// The deepest fall from a peak, measured at the ends of periods.
	MaxDrawdown float64 `json:"max_drawdown"`
	// The time-weighted return over the maximum drawdown.
	Calmar *float64 `json:"calmar"`
	// The equity bought and sold in a year, as a share of the fund.
	Turnover float64 `json:"turnover"`
	// The final fund in the money of the plan's start, if the request has prices.
	RealFinalFund *float64 `json:"real_final_fund"`
	// The money-weighted return after inflation, if the request has prices.
	RealReturn *float64 `json:"real_return"`
	// The last target that the strategy steered to, if it has one.
	Target *float64 `json:"target"`
	// The weight held in each period.
	Weights []float64 `json:"weights"`
	// The fund's accounts for each period.
	Ledger []LedgerRow `json:"ledger"`
	// The five worst falls, deepest first.
	Drawdowns []Drawdown `json:"drawdowns"`
	// The return in each year.
	ByYear []YearReturn `json:"by_year"`
	// Each model that the strategy took up.
	Refits []Refit `json:"refits"`
	// A test of the strategy's model, if it has one.
	ValueAtRisk *ValueAtRisk `json:"value_at_risk"`
	// The Sharpe ratio less the benchmark's. It is null for the benchmark, or if either is undefined.
	SharpeDifference *Interval `json:"sharpe_difference"`
	// The record from every start year, if the request asked for it.
	Cohorts *CohortSummary `json:"cohorts,omitempty"`
	// Sentences about risks that the strategy was not solved for, and withdrawals that emptied the fund.
	Notes []string `json:"notes"`
	// What holds the rest of the fund.
	Defensive string `json:"defensive"`
	// The deepest fall from a peak, measured at every date of equity's file. It is null unless the result has a finest_frequency.
	FinestMaxDrawdown *float64 `json:"finest_max_drawdown"`
	RecordDetail
}

// LedgerRow is one period of a fund: Closing = Opening − Cost + Growth − Fee + Pooling + Payment.
type LedgerRow struct {
	// The fund at the period's start.
	Opening float64 `json:"opening"`
	// The share held in equity.
	Weight float64 `json:"weight"`
	// The equity bought or sold at the period's start, as a share of the opening fund.
	Traded float64 `json:"traded"`
	// The cost of that trade.
	Cost float64 `json:"cost"`
	// The gain or loss on the investments.
	Growth float64 `json:"growth"`
	// The fee taken.
	Fee float64 `json:"fee"`
	// The gain from the funds of members who died.
	Pooling float64 `json:"pooling"`
	// The contribution and any lump sum, paid at the period's end.
	Payment float64 `json:"payment"`
	// The fund at the period's end.
	Closing float64 `json:"closing"`
	// The fund's return, net of costs and fees and free of cash flows.
	Return float64 `json:"return"`
	// The fall from the last peak, at the period's end.
	Drawdown float64 `json:"drawdown"`
	// Equity's yearly volatility, as the strategy's model forecast it at the period's start.
	ForecastVolatility *float64 `json:"forecast_volatility"`
	// The equity return that the model gave a 5% chance of falling below.
	ReturnAtRisk *float64 `json:"return_at_risk"`
	// Whether equity's return fell below return_at_risk.
	Breach bool `json:"breach"`
	// The fund at the period's start from which the defensive holding alone would reach the target.
	Threshold *float64 `json:"threshold"`
}

// Drawdown is a fall from a peak. Its times count period ends, and 0 is the plan's start.
type Drawdown struct {
	// The fall, as a share of the peak.
	Depth float64 `json:"depth"`
	// When the fall began.
	Peak int `json:"peak"`
	// When it was deepest.
	Trough int `json:"trough"`
	// When the peak was regained, or null if it never was.
	Recovery *int `json:"recovery"`
	// Whether the fund was still below the peak at the plan's end.
	Open bool `json:"open"`
}

// YearReturn is a fund's return in a calendar year, or in a year of the plan, from 1, if there are no dates.
type YearReturn struct {
	// The calendar year, or the year of the plan.
	Year int `json:"year"`
	// The fund's return.
	Return float64 `json:"return"`
	// Whether the plan covers only part of the year.
	Partial bool `json:"partial"`
}

// Refit is the model that a strategy took up at the start of a period.
type Refit struct {
	// The period, counted from 0.
	Period int `json:"period"`
	// The period's first day.
	Date string `json:"date"`
	// The fitted model, or null if the fit failed and the previous model was kept.
	Fit *FitResult `json:"fit"`
	// Why the fit failed.
	Failure string `json:"failure,omitempty"`
}

// ValueAtRisk tests a model's 5% quantile of equity's return. A small p value speaks against the model.
type ValueAtRisk struct {
	// The chance of a breach that the model states.
	Level float64 `json:"level"`
	// The number of periods in which equity fell below the model's quantile.
	Breaches int `json:"breaches"`
	// The number of breaches to expect if the model is right.
	Expected float64 `json:"expected"`
	// Kupiec's statistic, which tests the number of breaches.
	Kupiec float64 `json:"kupiec"`
	// The p value of kupiec.
	KupiecP float64 `json:"kupiec_p"`
	// Christoffersen's statistic, which tests whether breaches cluster.
	Independence float64 `json:"independence"`
	// The p value of independence.
	IndependenceP float64 `json:"independence_p"`
	// The sum of the two statistics, which tests both together.
	Coverage float64 `json:"coverage"`
	// The p value of coverage.
	CoverageP float64 `json:"coverage_p"`
}

// Interval is an estimate with a 95% block-bootstrap interval.
type Interval struct {
	// The estimate.
	Estimate float64 `json:"estimate"`
	// The lower end of the interval.
	Low float64 `json:"low"`
	// The upper end of the interval.
	High float64 `json:"high"`
}

// CohortSummary is a strategy's record from every start year. Cohorts overlap, so they are not independent trials.
type CohortSummary struct {
	// Whether fund and worst are after inflation, each cohort in the money of its own start.
	Real bool `json:"real"`
	// The spread of the final fund over the cohorts.
	Fund Spread `json:"fund"`
	// The cohort with the smallest final fund.
	Worst Cohort `json:"worst"`
	// The share of cohorts that end with more than the benchmark, or null for the benchmark.
	BeatsBenchmark *float64 `json:"beats_benchmark"`
	// Every cohort, earliest first.
	Cohorts []Cohort `json:"cohorts"`
}

// Cohort is the plan run from one start. Period counts from the series' first.
type Cohort struct {
	// The first day of the plan.
	Start string `json:"start"`
	// The plan's first period, counted from the first of the series.
	Period int `json:"period"`
	// The fund at the plan's end.
	FinalFund float64 `json:"final_fund"`
	// The yearly rate at which the balance and the payments grow to the final fund.
	MoneyWeightedReturn *float64 `json:"money_weighted_return"`
	// The final fund in the money of the cohort's start, if the request has prices.
	RealFinalFund *float64 `json:"real_final_fund"`
	// The money-weighted return after inflation, if the request has prices.
	RealReturn *float64 `json:"real_return"`
	// The deepest fall from a peak.
	MaxDrawdown float64 `json:"max_drawdown"`
}
