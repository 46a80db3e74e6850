package core

// VolatilityRequest asks for several models to be fitted to one series and ranked, and for one of
// them to be examined.
type VolatilityRequest struct {
	Series Series `json:"series"`
	// Difference is as in a [FitRequest].
	Difference *int `json:"difference,omitempty"`
	// Models are GARCH, GJR and EGARCH at order [1, 1] by default. Constant variance is always added.
	Models []VolatilityModel `json:"models,omitempty"`
	// RankBy is "bic" (the default) or "aic".
	RankBy string `json:"rank_by,omitempty"`
	// Examine is the model to examine; the best by default.
	Examine *VolatilityModel `json:"examine,omitempty"`
	// Horizon is the number of periods to forecast: a year of daily data, and more of coarser data, by default.
	Horizon *int `json:"horizon,omitempty"`
}

// VolatilityModel is the shape of a model. Its fields are as in a [FitRequest].
type VolatilityModel struct {
	Model  string `json:"model"`
	Order  []int  `json:"order,omitempty"`
	ARMA   []int  `json:"arma,omitempty"`
	Shocks string `json:"shocks,omitempty"`
}

// VolatilityResult ranks the models and examines one.
type VolatilityResult struct {
	N int `json:"n"`
	// Frequency, FirstDate and LastDate are empty, and PeriodsPerYear is 0, for numbers without dates.
	Frequency      string   `json:"frequency,omitempty"`
	PeriodsPerYear int      `json:"periods_per_year,omitempty"`
	FirstDate      string   `json:"first_date,omitempty"`
	LastDate       string   `json:"last_date,omitempty"`
	Warnings       []string `json:"warnings"`
	// Ranking has the best model first and the failures last.
	Ranking []RankedModel `json:"ranking"`
	// Clustering is the ARCH-LM test on the residuals of constant variance.
	Clustering ResidualTest `json:"clustering"`
	// Examined is the place in Ranking, from 0, of the model that Diagnostics describes.
	Examined    int         `json:"examined"`
	Diagnostics Diagnostics `json:"diagnostics"`
}

// RankedModel is one line of a ranking.
type RankedModel struct {
	VolatilityModel
	Parameters int `json:"parameters"`
	// Failure says why the model has no rank. Fit is null if not even a best point was found.
	Failure string     `json:"failure,omitempty"`
	Fit     *FitResult `json:"fit"`
	// AICRank and BICRank count from 1, and are null after a failure.
	AICRank *int `json:"aic_rank"`
	BICRank *int `json:"bic_rank"`
}

// Diagnostics show what a model made of a series, and what it left unexplained.
type Diagnostics struct {
	// Actual, Fitted (the conditional mean) and Volatility (√h, a period) have one value an observation.
	Dates      []string  `json:"dates,omitempty"`
	Actual     []float64 `json:"actual"`
	Fitted     []float64 `json:"fitted"`
	Volatility []float64 `json:"volatility"`
	// ACF and SquaredACF are those of the standardised residuals, from lag 1. Noise stays within
	// ±ACFBand at 19 lags in 20.
	ACF        []float64 `json:"acf"`
	SquaredACF []float64 `json:"squared_acf"`
	ACFBand    float64   `json:"acf_band"`
	// QQ sets the standardised residuals against the model's own shocks. A long series is thinned in the middle.
	QQ              []QuantilePair       `json:"qq"`
	LjungBox        ResidualTest         `json:"ljung_box"`
	SquaredLjungBox ResidualTest         `json:"squared_ljung_box"`
	ARCHLM          ResidualTest         `json:"arch_lm"`
	JarqueBera      ResidualTest         `json:"jarque_bera"`
	Forecast        []VolatilityForecast `json:"forecast"`
}

// ResidualTest is a χ² test. A small PValue is evidence of what it tests for.
type ResidualTest struct {
	Statistic float64 `json:"statistic"`
	Freedom   int     `json:"degrees_of_freedom"`
	PValue    float64 `json:"p_value"`
}

// QuantilePair is a point of a QQ plot.
type QuantilePair struct {
	Expected float64 `json:"expected"`
	Observed float64 `json:"observed"`
}

// VolatilityForecast is the volatility of one period, counted from 1 after the last observation.
type VolatilityForecast struct {
	Period int `json:"period"`
	// Expected is √E[h]. P5 and P95 are percentiles of √h.
	Expected float64 `json:"expected"`
	P5       float64 `json:"p5"`
	P95      float64 `json:"p95"`
}
