package study

// FrontierRequest asks for the best trade of mean against variance in a fund that survivors share. Its rates
// are continuously compounded.
type FrontierRequest struct {
	// The member's age today.
	Age int `json:"age" min:"0" max:"130"`
	// The plan's length in years.
	Years int `json:"years" required:"true" min:"1" max:"80"`
	// The fund today.
	Balance float64 `json:"balance" min:"0"`
	// The amount paid in each year.
	Contribution float64 `json:"contribution" min:"0"`
	// The death rates of the members.
	Mortality Mortality `json:"mortality" required:"true"`
	// Gives the estate of a member who dies their contributions back.
	RefundPremiums bool `json:"refund_premiums"`
	// The yearly rate on cash.
	RiskFree float64 `json:"risk_free" min:"-0.5" max:"1"`
	// The risky assets.
	Assets []Asset `json:"assets" required:"true" min:"1" max:"100"`
	// A row and a column for each asset. Without it the assets are independent.
	Correlation [][]float64 `json:"correlation,omitempty"`
	// The aversion to variance, per unit of money: the strategy maximises mean − risk_aversion / 2 × variance.
	RiskAversion float64 `json:"risk_aversion" required:"true" above:"0" max:"1000000"`
	// The number of paths in the simulation that checks the formulas; 20,000 by default.
	Paths *int `json:"paths,omitempty" min:"4" max:"2000000"`
	// The seed of the random paths; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
}

// Asset is a risky asset. Premium is its expected return above cash.
type Asset struct {
	// A label for the asset.
	Name string `json:"name,omitempty"`
	// Its expected yearly return above cash.
	Premium float64 `json:"premium" min:"-0.5" max:"1"`
	// Its yearly volatility.
	Volatility float64 `json:"volatility" required:"true" min:"0.0001" max:"3"`
}

// FrontierResult is the best strategy, and what comes of it for a survivor. Lists of amounts and weights
// follow the request's assets, and cash holds the rest.
type FrontierResult struct {
	// The share of the fund to hold in each asset today, or null if the fund is empty.
	InitialWeights []float64 `json:"initial_weights"`
	// The amount to hold in each asset today.
	InitialAmounts []float64 `json:"initial_amounts"`
	// The mean final fund.
	Mean float64 `json:"mean"`
	// The variance of the final fund.
	Variance float64 `json:"variance"`
	// The standard deviation of the final fund.
	SD float64 `json:"sd"`
	// The final fund if everything stayed in cash.
	RisklessFund float64 `json:"riskless_fund"`
	// The chance of living to the plan's end.
	Survival float64 `json:"survival"`
	// What refunding premiums takes, or would take, from a survivor's final fund.
	RefundCost float64 `json:"refund_cost"`
	// The plan in each year.
	Years []FrontierYear `json:"years"`
	// Efficient final funds, from no risk to twice the strategy's own.
	Frontier []FrontierPoint `json:"frontier"`
	// The strategy at half, once and twice the request's risk aversion.
	ByRiskAversion []FrontierVariant `json:"by_risk_aversion"`
	// The strategy at the request's cash rate, and one point either side.
	ByRiskFree []FrontierVariant `json:"by_risk_free"`
	// A simulation that follows the pool month by month, as a check on mean and sd.
	Simulated FrontierCheck `json:"simulated"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
}

// FrontierYear is the plan at the start of a year.
type FrontierYear struct {
	// Years from today.
	Year int `json:"year"`
	// The amount to hold in each asset.
	Amounts []float64 `json:"amounts"`
	// The amounts as shares of today's fund, or null if that is empty.
	WeightsAtBalance []float64 `json:"weights_at_balance"`
	// The amounts as shares of the expected fund, or null if that is not above zero.
	Weights []float64 `json:"weights"`
	// The mean fund.
	ExpectedFund float64 `json:"expected_fund"`
	// The standard deviation of the fund, which is normally distributed.
	SD float64 `json:"sd"`
	// The fund if everything stayed in cash.
	RisklessFund float64 `json:"riskless_fund"`
	// What refunding premiums has taken, or would have taken, by this year.
	RefundCost float64 `json:"refund_cost"`
}

// FrontierPoint is an efficient final fund.
type FrontierPoint struct {
	// The standard deviation of the final fund.
	SD float64 `json:"sd"`
	// The variance of the final fund.
	Variance float64 `json:"variance"`
	// The highest mean final fund at that risk.
	Mean float64 `json:"mean"`
}

// FrontierVariant is the plan with one input changed to Value.
type FrontierVariant struct {
	// The value of the input that was changed.
	Value float64 `json:"value"`
	// The plan in each year.
	Years []FrontierYear `json:"years"`
}

// FrontierCheck is a simulation of the final fund.
type FrontierCheck struct {
	SimulatedMean
	// The standard deviation of the final fund.
	SD float64 `json:"sd"`
	// The standard error of sd.
	SDSE float64 `json:"sd_se"`
}
