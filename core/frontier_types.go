package core

// FrontierRequest asks for the best trade of mean against variance in a fund that survivors share. Its rates
// are continuously compounded.
type FrontierRequest struct {
	Age     int     `json:"age"`
	Years   int     `json:"years"`
	Balance float64 `json:"balance"`
	// Contribution is a year's.
	Contribution float64   `json:"contribution"`
	Mortality    Mortality `json:"mortality"`
	// RefundPremiums pays the estates of those who die their contributions back.
	RefundPremiums bool    `json:"refund_premiums"`
	RiskFree       float64 `json:"risk_free"`
	// Assets are the risky ones; 100 at most. Correlation has a row and a column for each.
	Assets      []Asset     `json:"assets"`
	Correlation [][]float64 `json:"correlation,omitempty"`
	// RiskAversion is per unit of money: the strategy maximises mean − RiskAversion/2 × variance.
	RiskAversion float64 `json:"risk_aversion"`
	// Paths (20,000) and Seed (1) are for the simulation beside the formulas.
	Paths *int   `json:"paths,omitempty"`
	Seed  *int64 `json:"seed,omitempty"`
}

// Asset is a risky asset. Premium is its expected return above cash.
type Asset struct {
	Name       string  `json:"name,omitempty"`
	Premium    float64 `json:"premium"`
	Volatility float64 `json:"volatility"`
}

// FrontierResult is the best strategy, and what comes of it for a survivor. Lists of amounts and weights
// follow the request's assets, and cash holds the rest.
type FrontierResult struct {
	// InitialWeights is null if the fund is empty.
	InitialWeights []float64 `json:"initial_weights"`
	InitialAmounts []float64 `json:"initial_amounts"`
	Mean           float64   `json:"mean"`
	Variance       float64   `json:"variance"`
	SD             float64   `json:"sd"`
	RisklessFund   float64   `json:"riskless_fund"`
	// Survival is the chance of living to the end.
	Survival float64 `json:"survival"`
	// RefundCost is what refunding premiums takes, or would take, from a survivor's final fund.
	RefundCost float64        `json:"refund_cost"`
	Years      []FrontierYear `json:"years"`
	// Frontier runs from no risk to twice the strategy's own.
	Frontier []FrontierPoint `json:"frontier"`
	// ByRiskAversion and ByRiskFree give the strategy at other values of one input, the request's own among them.
	ByRiskAversion []FrontierVariant `json:"by_risk_aversion"`
	ByRiskFree     []FrontierVariant `json:"by_risk_free"`
	// Simulated follows the pool month by month, as a check on Mean and SD.
	Simulated FrontierCheck `json:"simulated"`
	Warnings  []string      `json:"warnings"`
}

// FrontierYear is the plan at the start of a year.
type FrontierYear struct {
	Year    int       `json:"year"`
	Amounts []float64 `json:"amounts"`
	// WeightsAtBalance divides them by the starting fund, and Weights by ExpectedFund. Either is null where
	// its fund is not above zero.
	WeightsAtBalance []float64 `json:"weights_at_balance"`
	Weights          []float64 `json:"weights"`
	ExpectedFund     float64   `json:"expected_fund"`
	// SD is the standard deviation of the fund, which is normal.
	SD           float64 `json:"sd"`
	RisklessFund float64 `json:"riskless_fund"`
	RefundCost   float64 `json:"refund_cost"`
}

// FrontierPoint is an efficient final fund.
type FrontierPoint struct {
	SD       float64 `json:"sd"`
	Variance float64 `json:"variance"`
	Mean     float64 `json:"mean"`
}

// FrontierVariant is the plan with one input changed to Value.
type FrontierVariant struct {
	Value float64        `json:"value"`
	Years []FrontierYear `json:"years"`
}

// FrontierCheck is a simulation of the final fund.
type FrontierCheck struct {
	SimulatedMean
	SD   float64 `json:"sd"`
	SDSE float64 `json:"sd_se"`
}
