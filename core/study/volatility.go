package study

// VolatilityRequest asks for several models to be fitted to one series and ranked, and for one of
// them to be examined.
type VolatilityRequest struct {
	// The series to fit.
	Series Series `json:"series" required:"true"`
	// How many times the series is differenced; by default 1 for a rate and otherwise 0.
	Difference *int `json:"difference,omitempty" min:"0" max:"2"`
	// The models to rank; by default GARCH, GJR and EGARCH at order [1, 1]. Constant variance is always added.
	Models []VolatilityModel `json:"models,omitempty" max:"200"`
	// The criterion to rank by; "bic" by default.
	RankBy string `json:"rank_by,omitempty" enum:"bic,aic"`
	// The model to examine; the best by default.
	Examine *VolatilityModel `json:"examine,omitempty"`
	// The number of periods to forecast; by default a year, but at least 20 periods, and 36 if monthly.
	Horizon *int `json:"horizon,omitempty" min:"1" max:"1000"`
}

// VolatilityModel is the shape of a model. Its fields are as in a [FitRequest].
type VolatilityModel struct {
	// The variance equation.
	Model string `json:"model" required:"true" enum:"constant,garch,gjr,egarch"`
	// The numbers of shock lags and variance lags, up to 5 each; [1, 1] by default.
	Order []int `json:"order,omitempty" min:"2" max:"2"`
	// The orders [p, q] of the mean, up to 5 each; [0, 0] by default.
	ARMA []int `json:"arma,omitempty" min:"2" max:"2"`
	// The distribution of shocks; "normal" by default.
	Shocks string `json:"shocks,omitempty" enum:"normal,t"`
}

// VolatilityResult ranks the models and examines one.
type VolatilityResult struct {
	// The number of observations fitted.
	N int `json:"n"`
	// The frequency of the observations, if they have dates.
	Frequency string `json:"frequency,omitempty"`
	// The number of observations in a year, if they have dates.
	PeriodsPerYear int `json:"periods_per_year,omitempty"`
	// The date of the first observation, if they have dates.
	FirstDate string `json:"first_date,omitempty"`
	// The date of the last observation, if they have dates.
	LastDate string `json:"last_date,omitempty"`
	// Sentences about anything doubtful in the series.
	Warnings []string `json:"warnings"`
	// The models, best first and failures last.
	Ranking []RankedModel `json:"ranking"`
	// The ARCH-LM test for clustering in the residuals of constant variance.
	Clustering ResidualTest `json:"clustering"`
	// The index in ranking of the model that diagnostics describes.
	Examined int `json:"examined"`
	// What the examined model explains, and what it leaves.
	Diagnostics Diagnostics `json:"diagnostics"`
}

// RankedModel is one line of a ranking.
type RankedModel struct {
	VolatilityModel
	// The number of parameters estimated.
	Parameters int `json:"parameters"`
	// Why the model has no rank.
	Failure string `json:"failure,omitempty"`
	// The estimates, or null if the search found no usable point.
	Fit *FitResult `json:"fit"`
	// The rank by AIC, from 1, or null after a failure.
	AICRank *int `json:"aic_rank"`
	// The rank by BIC, from 1, or null after a failure.
	BICRank *int `json:"bic_rank"`
}

// Diagnostics show what a model made of a series, and what it left unexplained.
type Diagnostics struct {
	// The date of each observation, if they have dates.
	Dates []string `json:"dates,omitempty"`
	// The observations.
	Actual []float64 `json:"actual"`
	// The model's mean for each observation.
	Fitted []float64 `json:"fitted"`
	// The model's standard deviation for each observation.
	Volatility []float64 `json:"volatility"`
	// The autocorrelations of the standardised residuals, from lag 1.
	ACF []float64 `json:"acf"`
	// The autocorrelations of their squares, from lag 1.
	SquaredACF []float64 `json:"squared_acf"`
	// The distance from zero within which the autocorrelations of noise stay at 19 lags in 20.
	ACFBand float64 `json:"acf_band"`
	// The standardised residuals against the model's own shocks. A long series is thinned in the middle.
	QQ []QuantilePair `json:"qq"`
	// The Ljung–Box test for autocorrelation in the standardised residuals.
	LjungBox ResidualTest `json:"ljung_box"`
	// The Ljung–Box test on their squares.
	SquaredLjungBox ResidualTest `json:"squared_ljung_box"`
	// The ARCH-LM test for clustering that the model has left.
	ARCHLM ResidualTest `json:"arch_lm"`
	// The Jarque–Bera test for residuals that are not normal.
	JarqueBera ResidualTest `json:"jarque_bera"`
	// The volatility of each period after the last observation.
	Forecast []VolatilityForecast `json:"forecast"`
}

// ResidualTest is a χ² test. A small PValue is evidence of what it tests for.
type ResidualTest struct {
	// The test statistic.
	Statistic float64 `json:"statistic"`
	// Its degrees of freedom.
	Freedom int `json:"degrees_of_freedom"`
	// The chance of so large a statistic if the effect tested for is absent.
	PValue float64 `json:"p_value"`
}

// QuantilePair is a point of a QQ plot.
type QuantilePair struct {
	// The quantile of the model's shocks.
	Expected float64 `json:"expected"`
	// The same quantile of the standardised residuals.
	Observed float64 `json:"observed"`
}

// VolatilityForecast is the volatility of one period, counted from 1 after the last observation.
type VolatilityForecast struct {
	// Periods after the last observation, from 1.
	Period int `json:"period"`
	// The square root of the expected variance.
	Expected float64 `json:"expected"`
	// The 5th percentile of the volatility.
	P5 float64 `json:"p5"`
	// The 95th percentile of the volatility.
	P95 float64 `json:"p95"`
}
