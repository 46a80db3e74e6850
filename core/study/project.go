package study

// ProjectRequest asks for strategies to be solved, and simulated on the same random paths.
type ProjectRequest struct {
	// What the member has, pays in and hopes for.
	Plan Plan `json:"plan" required:"true"`
	// The market in which the plan is simulated.
	Market Market `json:"market" required:"true"`
	// The strategies to solve and compare.
	Strategies []Strategy `json:"strategies" required:"true" min:"1" max:"12"`
	// The number of simulated paths; 20,000 by default.
	Paths *int `json:"paths,omitempty" min:"4" max:"2000000"`
	// The seed of the random paths; 1 by default.
	Seed *int64 `json:"seed,omitempty"`
	// States at which each strategy reports its weight.
	Probes []Probe `json:"probes,omitempty" max:"20000"`
	// Rising edges of money-weighted return. The result counts the paths between each pair.
	Bands []float64 `json:"bands,omitempty" max:"100"`
	// "nominal" (the default), or "today" to take inflation off every amount in the result.
	Money string `json:"money,omitempty" enum:"nominal,today"`
	// Asks what change to the plan would reach its goal with this chance.
	RequiredChance *float64 `json:"required_chance,omitempty" min:"0.001" max:"1"`
	// What may change to reach required_chance; only the contribution by default.
	RequiredLevers []string `json:"required_levers,omitempty" enum:"contribution,retirement_age,goal" max:"3"`
	// The years at which to report histograms of the fund and the weight.
	HistogramYears []int `json:"histogram_years,omitempty" max:"81"`
	// Leaves out the simulation, and with it each strategy's simulated and fan.
	SolveOnly bool `json:"solve_only,omitempty"`
	// Leaves out the fans and the economy, which saves time. In an economy, goal_fund, annuity_factor and cash_fund are then those
	// of the central path. It cannot go with histogram_years.
	NoFans bool `json:"no_fans,omitempty"`
	// A change to the simulated market. Every strategy stays as it was solved.
	Stress *Stress `json:"stress,omitempty"`
}

// Probe is a state at the start of a period. Fund and Salary are nominal. Variance is that of the coming
// period, and the long run by default; Salary is the expected one by default.
type Probe struct {
	// The period, counted from 0.
	Period int `json:"period" min:"0"`
	// The fund, in nominal money. In an economy, prices are taken to have risen at their long-run rate.
	Fund float64 `json:"fund" min:"0"`
	// The variance of the coming period's return; the long-run variance by default.
	Variance *float64 `json:"variance,omitempty" above:"0" max:"100"`
	// The yearly salary, in nominal money; the expected salary by default.
	Salary *float64 `json:"salary,omitempty" above:"0"`
}

// Stress is a change to the simulated market that no strategy foresaw.
type Stress struct {
	// A model that replaces the market's.
	Equity *Equity `json:"equity,omitempty"`
	// An amount added to equity's expected yearly return.
	ReturnShift float64 `json:"return_shift,omitempty"`
	// A fall in equity that every path suffers.
	Crash *Crash `json:"crash,omitempty"`
	// A jump in the real interest rate. It needs an economy.
	RealRate *Jump `json:"real_rate,omitempty"`
	// A jump in expected inflation. It needs an economy.
	Inflation *Jump `json:"inflation,omitempty"`
}

// Crash makes equity lose the share Fall of its value in one period, on every path.
type Crash struct {
	// The period of the crash, counted from 0.
	Period int `json:"period" min:"0"`
	// The share of its value that equity loses.
	Fall float64 `json:"fall" min:"0" max:"1"`
}
