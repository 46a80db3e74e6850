package core

// RatesRequest asks how to invest a fund, with no contributions, while the interest rate moves. Its rates
// are continuously compounded.
type RatesRequest struct {
	Years   int     `json:"years"`
	Balance float64 `json:"balance"`
	// ExpectedReturn and Volatility are equity's.
	ExpectedReturn float64 `json:"expected_return"`
	Volatility     float64 `json:"volatility"`
	RiskAversion   float64 `json:"risk_aversion"`
	// MinWeight and MaxWeight are optional: without them the rule may borrow and sell short.
	MinWeight *float64 `json:"min_weight,omitempty"`
	MaxWeight *float64 `json:"max_weight,omitempty"`
	Rate      Rate     `json:"rate"`
	// Variants are other investors to run on the same rates; 27 at most.
	Variants []Investor `json:"variants,omitempty"`
	// Paths is 20,000 and Seed 1 by default.
	Paths *int   `json:"paths,omitempty"`
	Seed  *int64 `json:"seed,omitempty"`
}

// Investor is a view of equity and an appetite for risk.
type Investor struct {
	ExpectedReturn float64 `json:"expected_return"`
	Volatility     float64 `json:"volatility"`
	RiskAversion   float64 `json:"risk_aversion"`
}

// RatesResult is the best weight under a moving rate, and what comes of it.
type RatesResult struct {
	RatesOutlook
	Rate  RateModel `json:"rate"`
	Paths int       `json:"paths"`
	// Simulated draws equity's shocks too, as a check on the figures above.
	Simulated RatesCheck `json:"simulated"`
	// Frozen holds today's weight for good. IgnoringCost is the share of the certainty equivalent that it loses.
	Frozen       RatesOutlook   `json:"frozen"`
	IgnoringCost *float64       `json:"ignoring_cost"`
	Variants     []RatesOutlook `json:"variants"`
	Fan          []RatesYear    `json:"fan"`
	// Surface is the weight over the rate (x) and risk aversion (y).
	Surface  Surface  `json:"surface"`
	Warnings []string `json:"warnings"`
}

// RatesOutlook is what comes of one investor.
type RatesOutlook struct {
	InitialWeight float64 `json:"initial_weight"`
	// ExpectedFund and CertaintyEquivalent are null where unlimited borrowing leaves them no finite value.
	ExpectedFund        *float64 `json:"expected_fund"`
	CertaintyEquivalent *float64 `json:"certainty_equivalent"`
	// Exact says that they come from a closed form. Otherwise the rate is simulated, and they have standard errors.
	Exact                 bool    `json:"exact"`
	ExpectedFundSE        float64 `json:"expected_fund_se"`
	CertaintyEquivalentSE float64 `json:"certainty_equivalent_se"`
	// MeanFunds and MeanWeights are for each year from 0 to the last.
	MeanFunds   []float64 `json:"mean_funds"`
	MeanWeights []float64 `json:"mean_weights"`
}

// RatesCheck is a plain simulation of the fund.
type RatesCheck struct {
	ExpectedFund          float64 `json:"expected_fund"`
	ExpectedFundSE        float64 `json:"expected_fund_se"`
	CertaintyEquivalent   float64 `json:"certainty_equivalent"`
	CertaintyEquivalentSE float64 `json:"certainty_equivalent_se"`
}

// RateModel is a Rate as it was typed, estimated or fitted.
type RateModel struct {
	Start    float64 `json:"start"`
	LongRun  float64 `json:"long_run"`
	HalfLife float64 `json:"half_life"`
	// Volatility is null when the shocks come from Fit.
	Volatility *float64   `json:"volatility"`
	Fit        *FitResult `json:"fit,omitempty"`
}

// RatesYear is the spread of the rate, the weight and the fund at the start of a year.
type RatesYear struct {
	Year   int    `json:"year"`
	Rate   Spread `json:"rate"`
	Weight Spread `json:"weight"`
	Fund   Spread `json:"fund"`
}

// Surface is a figure over two others: Z[j][i] is its value at X[i] and Y[j].
type Surface struct {
	X []float64   `json:"x"`
	Y []float64   `json:"y"`
	Z [][]float64 `json:"z"`
}
