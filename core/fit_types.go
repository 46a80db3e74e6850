package core

// FitRequest asks for a maximum-likelihood fit of a volatility model.
type FitRequest struct {
	Series Series `json:"series"`
	// Model is "constant", "garch", "gjr" or "egarch".
	Model string `json:"model"`
	// Order is [shock lags, variance lags]; [1, 1] by default.
	Order []int `json:"order,omitempty"`
	// ARMA is the mean's [p, q]; [0, 0] by default.
	ARMA []int `json:"arma,omitempty"`
	// Shocks is "normal" (the default) or "t".
	Shocks string `json:"shocks,omitempty"`
	// Difference is how often the series is differenced: 1 for a rate and otherwise 0 by default.
	Difference *int `json:"difference,omitempty"`
}

// Parameters holds one figure for each parameter of a model: its estimate, or a statistic of it.
// Alpha always weighs a shock's size, Gamma its sign and Beta the past variance.
type Parameters[T any] struct {
	Mu    T        `json:"mu"`
	Omega T        `json:"omega"`
	Nu    *float64 `json:"nu"`
	AR    []T      `json:"ar"`
	MA    []T      `json:"ma"`
	Alpha []T      `json:"alpha"`
	Gamma []T      `json:"gamma"`
	Beta  []T      `json:"beta"`
}

// FitResult is a fitted model, in the units of the series.
type FitResult struct {
	Model           string               `json:"model"`
	Order           [2]int               `json:"order"`
	ARMA            [2]int               `json:"arma"`
	Shocks          string               `json:"shocks"`
	N               int                  `json:"n"`
	Converged       bool                 `json:"converged"`
	LogLik          float64              `json:"loglik"`
	AIC             float64              `json:"aic"`
	BIC             float64              `json:"bic"`
	Warnings        []string             `json:"warnings"`
	Params          Parameters[float64]  `json:"params"`
	StdErrors       Parameters[*float64] `json:"std_errors"`
	RobustStdErrors Parameters[*float64] `json:"robust_std_errors"`
	// TValues and PValues test each estimate against zero, by its Hessian or its robust standard error.
	TValues       Parameters[*float64] `json:"t_values"`
	PValues       Parameters[*float64] `json:"p_values"`
	RobustTValues Parameters[*float64] `json:"robust_t_values"`
	RobustPValues Parameters[*float64] `json:"robust_p_values"`
	// Persistence is the share of a departure from the long-run variance that lasts a period.
	Persistence float64 `json:"persistence"`
	// HalfLife is the periods in which such a departure halves; null for constant variance.
	HalfLife *float64 `json:"half_life"`
	// LongRunVariance is null if it is too large to hold.
	LongRunVariance *float64 `json:"long_run_variance"`
	// Frequency is that of the observations, when they have dates.
	Frequency string `json:"frequency,omitempty"`
	// FirstDate and LastDate bound the observations, when they have dates.
	FirstDate string `json:"first_date,omitempty"`
	LastDate  string `json:"last_date,omitempty"`
	// NextVariance is the model's variance for the period after the last observation.
	NextVariance float64 `json:"next_variance"`
}
