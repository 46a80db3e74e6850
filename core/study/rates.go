package study

// RatesRequest asks how to invest a fund, with no contributions, while the interest rate moves. Its rates
// are continuously compounded.
type RatesRequest struct {
	// The plan's length in years.
	Years int `json:"years" required:"true" min:"1" max:"80"`
	// The fund today.
	Balance float64 `json:"balance" required:"true" above:"0"`
	// Equity's expected yearly return.
	ExpectedReturn float64 `json:"expected_return" min:"-0.5" max:"1"`
	// Equity's yearly volatility.
	Volatility float64 `json:"volatility" required:"true" min:"0.0001" max:"3"`
	// The relative risk aversion of power utility.
	RiskAversion float64 `json:"risk_aversion" required:"true" above:"0" max:"50"`
	// The least weight. Without it the rule may sell short.
	MinWeight *float64 `json:"min_weight,omitempty" min:"-1000" max:"1000"`
	// The greatest weight. Without it the rule may borrow.
	MaxWeight *float64 `json:"max_weight,omitempty" min:"0" max:"1000"`
	// How the interest rate moves.
	Rate Rate `json:"rate" required:"true"`
	// Other investors to run on the same paths of the rate.
	Variants []Investor `json:"variants,omitempty" max:"27"`
	// The number of simulated paths; 20,000 by default.
	Paths *int `json:"paths,omitempty" min:"4" max:"2000000"`
	// The seed of the random paths; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
}

// Investor is a view of equity and an appetite for risk.
type Investor struct {
	// Equity's expected yearly return.
	ExpectedReturn float64 `json:"expected_return" min:"-0.5" max:"1"`
	// Equity's yearly volatility.
	Volatility float64 `json:"volatility" required:"true" min:"0.0001" max:"3"`
	// The relative risk aversion of power utility.
	RiskAversion float64 `json:"risk_aversion" required:"true" above:"0" max:"50"`
}

// RatesResult is the best weight under a moving rate, and what comes of it.
type RatesResult struct {
	RatesOutlook
	// The rate's model, as it was typed, estimated or fitted.
	Rate RateModel `json:"rate"`
	// The number of simulated paths.
	Paths int `json:"paths"`
	// A simulation that draws equity's shocks too, as a check on the main figures.
	Simulated RatesCheck `json:"simulated"`
	// The outlook of an investor who keeps today's weight for good.
	Frozen RatesOutlook `json:"frozen"`
	// The share of the certainty equivalent that this investor loses.
	IgnoringCost *float64 `json:"ignoring_cost"`
	// The outlook of each of the request's variants.
	Variants []RatesOutlook `json:"variants"`
	// The spread of the rate, the weight and the fund in each year.
	Fan []RatesYear `json:"fan"`
	// The weight over the rate (x) and the risk aversion (y).
	Surface Surface `json:"surface"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
}

// RatesOutlook is what comes of one investor.
type RatesOutlook struct {
	// The weight to hold today.
	InitialWeight float64 `json:"initial_weight"`
	// The mean final fund, or null if unlimited borrowing makes it infinite.
	ExpectedFund *float64 `json:"expected_fund"`
	// The sure final fund that is worth as much, or null if it is not finite.
	CertaintyEquivalent *float64 `json:"certainty_equivalent"`
	// Whether those two come from a closed form. Otherwise the rate is simulated, and they have standard errors.
	Exact bool `json:"exact"`
	// The standard error of expected_fund.
	ExpectedFundSE float64 `json:"expected_fund_se"`
	// The standard error of certainty_equivalent.
	CertaintyEquivalentSE float64 `json:"certainty_equivalent_se"`
	// The mean fund in each year, from 0 to the last.
	MeanFunds []float64 `json:"mean_funds"`
	// The mean weight in each year, from 0 to the last.
	MeanWeights []float64 `json:"mean_weights"`
}

// RatesCheck is a plain simulation of the fund.
type RatesCheck struct {
	// The mean final fund.
	ExpectedFund float64 `json:"expected_fund"`
	// The standard error of expected_fund.
	ExpectedFundSE float64 `json:"expected_fund_se"`
	// The sure final fund that is worth as much.
	CertaintyEquivalent float64 `json:"certainty_equivalent"`
	// The standard error of certainty_equivalent.
	CertaintyEquivalentSE float64 `json:"certainty_equivalent_se"`
}

// RateModel is a Rate as it was typed, estimated or fitted.
type RateModel struct {
	// The rate today.
	Start float64 `json:"start"`
	// The level that the rate returns to.
	LongRun float64 `json:"long_run"`
	// The years in which a gap from that level is expected to halve.
	HalfLife float64 `json:"half_life"`
	// The yearly volatility of Gaussian shocks, or null if the shocks come from fit.
	Volatility *float64 `json:"volatility"`
	// The fitted model of the rate's changes, if there is one.
	Fit *FitResult `json:"fit,omitempty"`
}

// RatesYear is the spread of the rate, the weight and the fund at the start of a year.
type RatesYear struct {
	// Years from today.
	Year int `json:"year"`
	// The spread of the rate.
	Rate Spread `json:"rate"`
	// The spread of the weight.
	Weight Spread `json:"weight"`
	// The spread of the fund.
	Fund Spread `json:"fund"`
}

// Surface is a figure over two others: Z[j][i] is its value at X[i] and Y[j].
type Surface struct {
	// The values of the first input.
	X []float64 `json:"x"`
	// The values of the second input.
	Y []float64 `json:"y"`
	// A row for each y, with the figure at each x.
	Z [][]float64 `json:"z"`
}
