package core

import (
	"context"

	"github.com/glidepath-dc/glidepath/core/internal/strategies"
	"github.com/glidepath-dc/glidepath/core/internal/studies/backtest"
	"github.com/glidepath-dc/glidepath/core/internal/studies/fit"
	"github.com/glidepath-dc/glidepath/core/internal/studies/frontier"
	"github.com/glidepath-dc/glidepath/core/internal/studies/lifetime"
	"github.com/glidepath-dc/glidepath/core/internal/studies/portfolio"
	"github.com/glidepath-dc/glidepath/core/internal/studies/project"
	"github.com/glidepath-dc/glidepath/core/internal/studies/rates"
	"github.com/glidepath-dc/glidepath/core/internal/studies/salary"
	"github.com/glidepath-dc/glidepath/core/internal/studies/scheme"
	"github.com/glidepath-dc/glidepath/core/internal/studies/volatility"
)

// Fit estimates a model of a series' mean and variance by maximum likelihood.
func Fit(ctx context.Context, request FitRequest, env Env) (*FitResult, error) {
	return fit.Run(ctx, request, env)
}

// Volatility fits several models to a series, ranks them, and examines one.
func Volatility(ctx context.Context, request VolatilityRequest, env Env) (*VolatilityResult, error) {
	return volatility.Run(ctx, request, env)
}

// Project solves each strategy and simulates all of them on the same random paths.
func Project(ctx context.Context, request ProjectRequest, env Env) (*ProjectResult, error) {
	return project.Run(ctx, request, env)
}

// Lifetime finds what a household can spend and how it should invest, from today until the last death and after tax.
func Lifetime(ctx context.Context, request LifetimeRequest, env Env) (*LifetimeResult, error) {
	return lifetime.Run(ctx, request, env)
}

// Backtest runs strategies through history, after Tawichsri (2016), section 5.3.
func Backtest(ctx context.Context, request BacktestRequest, env Env) (*BacktestResult, error) {
	return backtest.Run(ctx, request, env)
}

// Portfolio finds the efficient frontier of many assets and the weights that each method gives, and walks them through history.
func Portfolio(ctx context.Context, request PortfolioRequest, env Env) (*PortfolioResult, error) {
	return portfolio.Run(ctx, request, env)
}

// PortfolioMethods describes every type of a portfolio's strategies.
func PortfolioMethods() []PortfolioMethod { return portfolio.Methods() }

// Rates finds the best weight while the interest rate moves, after Goral and Talawar (2025).
func Rates(ctx context.Context, request RatesRequest, env Env) (*RatesResult, error) {
	return rates.Run(ctx, request, env)
}

// Salary finds the best weight when contributions move with equity, after Nkeki and Nwozo (2012).
func Salary(ctx context.Context, request SalaryRequest, env Env) (*SalaryResult, error) {
	return salary.Run(ctx, request, env)
}

// Frontier finds the mean-variance strategy of a pooled fund, after Akpanibah et al. (2019).
func Frontier(ctx context.Context, request FrontierRequest, env Env) (*FrontierResult, error) {
	return frontier.Run(ctx, request, env)
}

// Scheme gives each member of a scheme a weight, a chance and an income. Bad rows are listed, and the rest run.
func Scheme(ctx context.Context, request SchemeRequest, env Env) (*SchemeResult, error) {
	return scheme.Run(ctx, request, env)
}

// ReadMembers reads a member list, for a caller that runs a scheme in parts. It rejects the rows that cannot be
// read. [Scheme] later rejects those that make no valid plan.
func ReadMembers(ctx context.Context, source Members, env Env) (*MemberList, error) {
	return scheme.ReadMembers(ctx, source, env)
}

// MembersCSV writes a member list as a file that holds only what a scheme uses, and so no names or dates of birth. Reading it
// back gives the same members, row numbers and rejected rows.
func MembersCSV(list *MemberList) []byte { return scheme.MembersCSV(list) }

// MergeSchemes joins the results of a scheme that was run in parts, in the order of their rows, and summarises them.
func MergeSchemes(parts ...*SchemeResult) *SchemeResult { return scheme.Merge(parts...) }

// StrategyTypes describes every type of strategy.
func StrategyTypes() []StrategyType { return strategies.Describe() }

// TargetDatePath is the glide path of a typical target-date fund, against which advice is measured.
func TargetDatePath() Strategy { return strategies.TargetDatePath() }
