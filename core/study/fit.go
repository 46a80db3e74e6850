package study

// FitRequest asks for a maximum-likelihood fit of a volatility model.
type FitRequest struct {
	// The series to fit.
	Series Series `json:"series" required:"true"`
	// The variance equation.
	Model string `json:"model" required:"true" enum:"constant,garch,gjr,egarch"`
	// The numbers of shock lags and variance lags, up to 5 each; [1, 1] by default.
	Order []int `json:"order,omitempty" min:"2" max:"2"`
	// The orders [p, q] of the mean, up to 5 each; [0, 0] by default.
	ARMA []int `json:"arma,omitempty" min:"2" max:"2"`
	// The distribution of shocks; "normal" by default.
	Shocks string `json:"shocks,omitempty" enum:"normal,t"`
	// How many times the series is differenced; by default 1 for a rate and otherwise 0.
	Difference *int `json:"difference,omitempty" min:"0" max:"2"`
}

// Parameters holds one figure for each parameter of a model: its estimate, or a statistic of it.
// Alpha always weighs a shock's size, Gamma its sign and Beta the past variance.
type Parameters[T any] struct {
	// The constant in the mean.
	Mu T `json:"mu"`
	// The constant in the variance equation.
	Omega T `json:"omega"`
	// The degrees of freedom of t shocks, or null for normal shocks.
	Nu *float64 `json:"nu"`
	// The autoregressive terms of the mean, by lag.
	AR []T `json:"ar"`
	// The moving-average terms of the mean, by lag.
	MA []T `json:"ma"`
	// The weights of past shocks' sizes, by lag.
	Alpha []T `json:"alpha"`
	// The weights of past shocks' signs, by lag.
	Gamma []T `json:"gamma"`
	// The weights of past variances, by lag.
	Beta []T `json:"beta"`
}

// FitResult is a fitted model, in the units of the series.
type FitResult struct {
	// The variance equation.
	Model string `json:"model"`
	// The numbers of shock lags and variance lags.
	Order [2]int `json:"order"`
	// The orders [p, q] of the mean.
	ARMA [2]int `json:"arma"`
	// "normal" or "t".
	Shocks string `json:"shocks"`
	// The number of observations fitted.
	N int `json:"n"`
	// Whether the search found a maximum.
	Converged bool `json:"converged"`
	// The log-likelihood at the estimates.
	LogLik float64 `json:"loglik"`
	// Akaike's information criterion. Lower is better.
	AIC float64 `json:"aic"`
	// The Bayesian information criterion. Lower is better.
	BIC float64 `json:"bic"`
	// Sentences about anything that makes the estimates doubtful.
	Warnings []string `json:"warnings"`
	// A code for each of the warnings, in the same order: "on_bound" for an estimate on its bound, which is usual and rarely
	// matters, and otherwise "caution".
	WarningCodes []string `json:"warning_codes"`
	// The estimates.
	Params Parameters[float64] `json:"params"`
	// Standard errors from the Hessian. An estimate on its bound has none.
	StdErrors Parameters[*float64] `json:"std_errors"`
	// Standard errors that still hold if the shocks have another distribution.
	RobustStdErrors Parameters[*float64] `json:"robust_std_errors"`
	// Each estimate over its standard error.
	TValues Parameters[*float64] `json:"t_values"`
	// The p values of t_values, for a true value of zero.
	PValues Parameters[*float64] `json:"p_values"`
	// Each estimate over its robust standard error.
	RobustTValues Parameters[*float64] `json:"robust_t_values"`
	// The p values of robust_t_values.
	RobustPValues Parameters[*float64] `json:"robust_p_values"`
	// The share of a departure from the long-run variance that is left a period later.
	Persistence float64 `json:"persistence"`
	// The periods in which such a departure halves, or null for constant variance.
	HalfLife *float64 `json:"half_life"`
	// The variance in the long run, or null if it is not finite.
	LongRunVariance *float64 `json:"long_run_variance"`
	// The frequency of the observations, if they have dates.
	Frequency string `json:"frequency,omitempty"`
	// The date of the first observation, if they have dates.
	FirstDate string `json:"first_date,omitempty"`
	// The date of the last observation, if they have dates.
	LastDate string `json:"last_date,omitempty"`
	// The model's variance for the period after the last observation.
	NextVariance float64 `json:"next_variance"`
}

// The codes of a fit's warnings.
const (
	WarningOnBound = "on_bound"
	WarningCaution = "caution"
)
