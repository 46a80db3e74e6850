package core

import (
	"encoding/json"
	"reflect"
)

// BacktestRequest asks for strategies to be run through history, knowing only the past at each step.
type BacktestRequest struct {
	// Series is equity's prices or returns.
	Series Series `json:"series"`
	// Start is a date. The plan begins with the first period from then on, or as early as it can.
	Start    string   `json:"start,omitempty"`
	Plan     Plan     `json:"plan"`
	RiskFree CashRate `json:"risk_free"`
	// WindowYears is the history that a model is fitted on. Window is "rolling" (the default), or "growing"
	// to keep the first window's start.
	WindowYears float64 `json:"window_years,omitempty"`
	Window      string  `json:"window,omitempty"`
	// RefitYears is the time between refits; 5 by default.
	RefitYears *float64 `json:"refit_years,omitempty"`
	// TradingCost is a share of the equity bought or sold.
	TradingCost float64 `json:"trading_cost,omitempty"`
	// Prices is a consumer price index, for results after inflation.
	Prices *Series `json:"prices,omitempty"`
	// Strategies end with the benchmark. An Assumes that only names a model is fitted on each window.
	Strategies []Strategy `json:"strategies"`
	// Cohorts asks for the plan to be run from every possible start year too.
	Cohorts bool `json:"cohorts,omitempty"`
	// Seed is the bootstrap's; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
}

// CashRate is an effective yearly rate: a constant, or a history. In JSON it is a number or a series.
type CashRate struct {
	Constant float64
	History  *Series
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
	Start          string `json:"start"`
	End            string `json:"end"`
	PeriodsPerYear int    `json:"periods_per_year"`
	// PaidIn is the balance plus the payments.
	PaidIn float64 `json:"paid_in"`
	// Dividends says whether the series includes them. It is null if that is unknown.
	Dividends  *bool              `json:"dividends"`
	Periods    []BacktestPeriod   `json:"periods"`
	Strategies []BacktestStrategy `json:"strategies"`
	Warnings   []string           `json:"warnings"`
}

// BacktestPeriod is the market in one period.
type BacktestPeriod struct {
	Start  string  `json:"start"`
	End    string  `json:"end"`
	Equity float64 `json:"equity"`
	Cash   float64 `json:"cash"`
	// PriceIndex is the level of prices at the period's end, as a multiple of that at the plan's start.
	PriceIndex *float64 `json:"price_index"`
}

// BacktestStrategy is one strategy's record. A measure that is undefined is null.
type BacktestStrategy struct {
	Type                string   `json:"type"`
	Name                string   `json:"name,omitempty"`
	FinalFund           float64  `json:"final_fund"`
	MoneyWeightedReturn *float64 `json:"money_weighted_return"`
	TimeWeightedReturn  float64  `json:"time_weighted_return"`
	Volatility          *float64 `json:"volatility"`
	Sharpe              *float64 `json:"sharpe"`
	Sortino             *float64 `json:"sortino"`
	MaxDrawdown         float64  `json:"max_drawdown"`
	Calmar              *float64 `json:"calmar"`
	Turnover            float64  `json:"turnover"`
	// RealFinalFund is in the money of the plan's start, and RealReturn is money-weighted. Both need prices.
	RealFinalFund *float64 `json:"real_final_fund"`
	RealReturn    *float64 `json:"real_return"`
	// Target is the last that the strategy steered to, if it has one.
	Target  *float64    `json:"target"`
	Weights []float64   `json:"weights"`
	Ledger  []LedgerRow `json:"ledger"`
	// Drawdowns are the worst five, deepest first.
	Drawdowns []Drawdown   `json:"drawdowns"`
	ByYear    []YearReturn `json:"by_year"`
	Refits    []Refit      `json:"refits"`
	// ValueAtRisk tests the strategy's model, if it has one.
	ValueAtRisk *ValueAtRisk `json:"value_at_risk"`
	// SharpeDifference is from the benchmark's. It is null for the benchmark, or if it cannot be had.
	SharpeDifference *Interval      `json:"sharpe_difference"`
	Cohorts          *CohortSummary `json:"cohorts,omitempty"`
	Notes            []string       `json:"notes"`
}

// LedgerRow is one period of a fund: Closing = Opening − Cost + Growth − Fee + Pooling + Payment.
type LedgerRow struct {
	Opening float64 `json:"opening"`
	Weight  float64 `json:"weight"`
	// Traded is the equity bought or sold at the period's start, as a share of Opening.
	Traded  float64 `json:"traded"`
	Cost    float64 `json:"cost"`
	Growth  float64 `json:"growth"`
	Fee     float64 `json:"fee"`
	Pooling float64 `json:"pooling"`
	Payment float64 `json:"payment"`
	Closing float64 `json:"closing"`
	// Return is net of costs and fees, and free of cash flows. Drawdown is at the period's end.
	Return   float64 `json:"return"`
	Drawdown float64 `json:"drawdown"`
	// ForecastVolatility is equity's, a year, by the strategy's model at the period's start.
	ForecastVolatility *float64 `json:"forecast_volatility"`
	// ReturnAtRisk is the equity return that the model gave a 5% chance of falling below, and Breach says that it did.
	ReturnAtRisk *float64 `json:"return_at_risk"`
	Breach       bool     `json:"breach"`
	// Threshold is the fund at the period's start from which cash alone would reach the target.
	Threshold *float64 `json:"threshold"`
}

// Drawdown is a fall from a peak. Its times count period ends, and 0 is the plan's start.
type Drawdown struct {
	Depth  float64 `json:"depth"`
	Peak   int     `json:"peak"`
	Trough int     `json:"trough"`
	// Recovery is null while the drawdown is Open.
	Recovery *int `json:"recovery"`
	Open     bool `json:"open"`
}

// YearReturn is a fund's return in a calendar year, or in a year of the plan, from 1, if there are no dates.
type YearReturn struct {
	Year   int     `json:"year"`
	Return float64 `json:"return"`
	// Partial says that the plan covers only some of the year.
	Partial bool `json:"partial"`
}

// Refit is the model that a strategy took up at the start of a period.
type Refit struct {
	Period int    `json:"period"`
	Date   string `json:"date"`
	// Fit is null if it failed. Failure then says why, and the previous model was kept.
	Fit     *FitResult `json:"fit"`
	Failure string     `json:"failure,omitempty"`
}

// ValueAtRisk tests a model's 5% quantile of equity's return. A small p value speaks against the model.
type ValueAtRisk struct {
	Level    float64 `json:"level"`
	Breaches int     `json:"breaches"`
	Expected float64 `json:"expected"`
	// Kupiec tests the number of breaches, Independence (Christoffersen's test) their clustering, and Coverage both.
	Kupiec        float64 `json:"kupiec"`
	KupiecP       float64 `json:"kupiec_p"`
	Independence  float64 `json:"independence"`
	IndependenceP float64 `json:"independence_p"`
	Coverage      float64 `json:"coverage"`
	CoverageP     float64 `json:"coverage_p"`
}

// Interval is an estimate with a 95% block-bootstrap interval.
type Interval struct {
	Estimate float64 `json:"estimate"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
}

// CohortSummary is a strategy's record from every start year. Cohorts overlap, so they are not independent trials.
type CohortSummary struct {
	// Real says that Fund and Worst are after inflation, each cohort in the money of its own start.
	Real  bool   `json:"real"`
	Fund  Spread `json:"fund"`
	Worst Cohort `json:"worst"`
	// BeatsBenchmark is the share of cohorts that end with more than the benchmark. It is null for the benchmark.
	BeatsBenchmark *float64 `json:"beats_benchmark"`
	Cohorts        []Cohort `json:"cohorts"`
}

// Cohort is the plan run from one start. Period counts from the series' first.
type Cohort struct {
	Start               string   `json:"start"`
	Period              int      `json:"period"`
	FinalFund           float64  `json:"final_fund"`
	MoneyWeightedReturn *float64 `json:"money_weighted_return"`
	RealFinalFund       *float64 `json:"real_final_fund"`
	RealReturn          *float64 `json:"real_return"`
	MaxDrawdown         float64  `json:"max_drawdown"`
}
