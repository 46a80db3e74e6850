package study

// Market is the world in which a plan is simulated.
type Market struct {
	// The effective yearly rate on cash.
	RiskFree float64 `json:"risk_free" min:"-0.5" max:"1"`
	// The model of equity's returns.
	Equity Equity `json:"equity" required:"true"`
	// Makes the simulated cash rate move. Solvers still assume risk_free.
	Rate *Rate `json:"rate,omitempty"`
	// Makes real interest rates and inflation move. It replaces risk_free, rate, plan.inflation and plan.annuity.rate.
	Economy *Economy `json:"economy,omitempty"`
	// Takes the simulated paths from the past. It needs an economy.
	History *History `json:"history,omitempty"`
	// The standard error of equity's expected yearly return. Each path draws its own error once.
	ReturnUncertainty float64 `json:"return_uncertainty,omitempty" min:"0" max:"0.1"`
}

// Equity is a model of equity's return over one period of the plan: typed parameters, or a Fit to a series.
type Equity struct {
	// The variance equation, or "history" for a stationary bootstrap of the series in fit.
	Model string `json:"model" required:"true" enum:"constant,garch,gjr,egarch,history"`
	// The mean return of one period.
	Mu float64 `json:"mu,omitempty"`
	// The constant in the variance equation.
	Omega float64 `json:"omega,omitempty"`
	// The weight of the last shock's size.
	Alpha float64 `json:"alpha,omitempty"`
	// The weight of the last shock's sign.
	Gamma float64 `json:"gamma,omitempty"`
	// The weight of the last variance.
	Beta float64 `json:"beta,omitempty"`
	// A series to fit the model to, in place of typed parameters.
	Fit *Series `json:"fit,omitempty"`
	// The mean length of the bootstrap's blocks; 5 by default.
	BlockYears *float64 `json:"block_years,omitempty" above:"0" max:"80"`
	// The distribution of shocks; "normal" by default.
	Shocks string `json:"shocks,omitempty" enum:"normal,t"`
	// The degrees of freedom of t shocks, above 2.
	Nu float64 `json:"nu,omitempty" max:"1000000"`
	// The arithmetic mean return in a year. It replaces the typed or fitted mean.
	ExpectedReturn *float64 `json:"expected_return,omitempty" min:"-0.5" max:"1"`
	// The variance of the first period's return; the long-run variance by default.
	Variance *float64 `json:"variance,omitempty" above:"0" max:"100"`
}

// Rate is a continuously compounded interest rate that reverts to a long-run level.
type Rate struct {
	// The rate today.
	Start *float64 `json:"start,omitempty" min:"-0.5" max:"1"`
	// The level that the rate returns to.
	LongRun *float64 `json:"long_run,omitempty" min:"-0.5" max:"1"`
	// The years in which a gap from the long-run level is expected to halve.
	HalfLife *float64 `json:"half_life,omitempty" min:"0.001" max:"1000000"`
	// The yearly volatility of Gaussian shocks (Vasicek's model).
	Volatility *float64 `json:"volatility,omitempty" min:"0" max:"0.5"`
	// A model to fit to a rate's changes, in place of volatility.
	Shocks *FitRequest `json:"shocks,omitempty"`
	// A rate series that supplies whichever of start, long_run, half_life and volatility are left out.
	EstimateFrom *Series `json:"estimate_from,omitempty"`
}
