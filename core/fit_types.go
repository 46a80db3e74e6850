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
	N               int                  `json:"n"`
	Converged       bool                 `json:"converged"`
	LogLik          float64              `json:"loglik"`
	AIC             float64              `json:"aic"`
	BIC             float64              `json:"bic"`
	Warnings        []string             `json:"warnings"`
	Params          Parameters[float64]  `json:"params"`
	StdErrors       Parameters[*float64] `json:"std_errors"`
	RobustStdErrors Parameters[*float64] `json:"robust_std_errors"`
	// FirstDate and LastDate bound the observations, when they have dates.
	FirstDate string `json:"first_date,omitempty"`
	LastDate  string `json:"last_date,omitempty"`
	// NextVariance is the model's variance for the period after the last observation.
	NextVariance float64 `json:"next_variance"`
}
