package core

import "github.com/glidepath-dc/glidepath/core/study"

// This file repeats the names that package study declares and documents.

// The types of study/backtest.go.
type (
	BacktestRequest  = study.BacktestRequest
	CashRate         = study.CashRate
	BacktestResult   = study.BacktestResult
	Remedy           = study.Remedy
	BacktestPeriod   = study.BacktestPeriod
	BacktestStrategy = study.BacktestStrategy
	LedgerRow        = study.LedgerRow
	Drawdown         = study.Drawdown
	YearReturn       = study.YearReturn
	Refit            = study.Refit
	ValueAtRisk      = study.ValueAtRisk
	Interval         = study.Interval
	CohortSummary    = study.CohortSummary
	Cohort           = study.Cohort
)

// The types of study/dataset.go.
type (
	Dataset    = study.Dataset
	Inspection = study.Inspection
)

// The constants of study/dataset.go.
const (
	HoldsSeries    = study.HoldsSeries
	HoldsLifeTable = study.HoldsLifeTable
	HoldsMembers   = study.HoldsMembers
)

// The types of study/economy.go.
type (
	Economy      = study.Economy
	EconomyRate  = study.EconomyRate
	Inflation    = study.Inflation
	History      = study.History
	Jump         = study.Jump
	EconomyYear  = study.EconomyYear
	HistoryUsed  = study.HistoryUsed
	HistoryStart = study.HistoryStart
)

// The types of study/env.go.
type (
	Env = study.Env
)

// The types of study/fit.go.
type (
	FitRequest        = study.FitRequest
	Parameters[T any] = study.Parameters[T]
	FitResult         = study.FitResult
)

// The constants of study/fit.go.
const (
	WarningOnBound = study.WarningOnBound
	WarningCaution = study.WarningCaution
)

// The types of study/frontier.go.
type (
	FrontierRequest = study.FrontierRequest
	Asset           = study.Asset
	FrontierResult  = study.FrontierResult
	FrontierYear    = study.FrontierYear
	FrontierPoint   = study.FrontierPoint
	FrontierVariant = study.FrontierVariant
	FrontierCheck   = study.FrontierCheck
)

// The types of study/input_error.go.
type (
	InputError = study.InputError
)

// The constants of study/input_error.go.
const (
	CodeMissing       = study.CodeMissing
	CodeOutOfRange    = study.CodeOutOfRange
	CodeUnknownChoice = study.CodeUnknownChoice
	CodeConflict      = study.CodeConflict
	CodeMalformed     = study.CodeMalformed
	CodeInvalid       = study.CodeInvalid
)

// The types of study/lifetime.go.
type (
	LifetimeRequest  = study.LifetimeRequest
	Household        = study.Household
	Person           = study.Person
	Expense          = study.Expense
	Income           = study.Income
	Tax              = study.Tax
	LifetimeAnnuity  = study.LifetimeAnnuity
	LifetimeStrategy = study.LifetimeStrategy
	SpendingRule     = study.SpendingRule
	Preferences      = study.Preferences
	LifetimeProbe    = study.LifetimeProbe
	LifetimeStress   = study.LifetimeStress
)

// The types of study/lifetime_result.go.
type (
	LifetimeResult         = study.LifetimeResult
	LifetimeStrategyResult = study.LifetimeStrategyResult
	LifetimeToday          = study.LifetimeToday
	LifetimeSolved         = study.LifetimeSolved
	LifetimeSimulated      = study.LifetimeSimulated
	Estate                 = study.Estate
	LifetimeYear           = study.LifetimeYear
	CashFlow               = study.CashFlow
	LifetimeStart          = study.LifetimeStart
	LifetimeRequired       = study.LifetimeRequired
)

// The types of study/market.go.
type (
	Market = study.Market
	Equity = study.Equity
	Rate   = study.Rate
)

// The types of study/plan.go.
type (
	Plan      = study.Plan
	LumpSum   = study.LumpSum
	Goal      = study.Goal
	Annuity   = study.Annuity
	Pooling   = study.Pooling
	Mortality = study.Mortality
)

// The types of study/portfolio.go.
type (
	PortfolioRequest        = study.PortfolioRequest
	AssetTable              = study.AssetTable
	PortfolioAsset          = study.PortfolioAsset
	AssetGroup              = study.AssetGroup
	PortfolioStrategy       = study.PortfolioStrategy
	PortfolioMethod         = study.PortfolioMethod
	PortfolioWalk           = study.PortfolioWalk
	PortfolioResult         = study.PortfolioResult
	AssetEstimate           = study.AssetEstimate
	EfficientPortfolio      = study.EfficientPortfolio
	ResampledFrontier       = study.ResampledFrontier
	PortfolioStrategyResult = study.PortfolioStrategyResult
	PortfolioBacktest       = study.PortfolioBacktest
	InSampleRecord          = study.InSampleRecord
	Rebalancing             = study.Rebalancing
	Holdings                = study.Holdings
	PortfolioPeriod         = study.PortfolioPeriod
	WalkSpan                = study.WalkSpan
)

// The types of study/project.go.
type (
	ProjectRequest = study.ProjectRequest
	Probe          = study.Probe
	Stress         = study.Stress
	Crash          = study.Crash
)

// The types of study/project_result.go.
type (
	ProjectResult  = study.ProjectResult
	EquityModel    = study.EquityModel
	NewsImpact     = study.NewsImpact
	StrategyResult = study.StrategyResult
	Solved         = study.Solved
	Simulated      = study.Simulated
	Percentiles    = study.Percentiles
	FanYear        = study.FanYear
	Spread         = study.Spread
	YearHistogram  = study.YearHistogram
	Histogram      = study.Histogram
	Required       = study.Required
)

// The types of study/rates.go.
type (
	RatesRequest = study.RatesRequest
	Investor     = study.Investor
	RatesResult  = study.RatesResult
	RatesOutlook = study.RatesOutlook
	RatesCheck   = study.RatesCheck
	RateModel    = study.RateModel
	RatesYear    = study.RatesYear
	Surface      = study.Surface
)

// The types of study/salary.go.
type (
	SalaryRequest = study.SalaryRequest
	SalaryResult  = study.SalaryResult
	SalaryYear    = study.SalaryYear
	SimulatedMean = study.SimulatedMean
)

// The types of study/scheme.go.
type (
	SchemeRequest     = study.SchemeRequest
	Members           = study.Members
	Member            = study.Member
	MemberList        = study.MemberList
	RejectedRow       = study.RejectedRow
	SchemeResult      = study.SchemeResult
	MemberResult      = study.MemberResult
	SchemeAlternative = study.SchemeAlternative
	SchemeSummary     = study.SchemeSummary
	AgeGroup          = study.AgeGroup
	MemberGroup       = study.MemberGroup
)

// The types of study/series.go.
type (
	Series = study.Series
)

// The types of study/strategy.go.
type (
	Strategy          = study.Strategy
	StrategyType      = study.StrategyType
	StrategyParameter = study.StrategyParameter
)

// The constants of study/strategy.go.
const (
	UnitNumber  = study.UnitNumber
	UnitPercent = study.UnitPercent
	UnitMoney   = study.UnitMoney
	UnitPoints  = study.UnitPoints
)

// The types of study/track_record.go.
type (
	TrackRecord     = study.TrackRecord
	RecordDetail    = study.RecordDetail
	RollingMeasures = study.RollingMeasures
	MonthReturn     = study.MonthReturn
	CrisisReturn    = study.CrisisReturn
)

// The types of study/volatility.go.
type (
	VolatilityRequest  = study.VolatilityRequest
	VolatilityModel    = study.VolatilityModel
	VolatilityResult   = study.VolatilityResult
	RankedModel        = study.RankedModel
	Diagnostics        = study.Diagnostics
	ResidualTest       = study.ResidualTest
	QuantilePair       = study.QuantilePair
	VolatilityForecast = study.VolatilityForecast
)
