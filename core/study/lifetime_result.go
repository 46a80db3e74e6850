package study

// LifetimeResult is what came of each strategy. Every amount is in today's money.
type LifetimeResult struct {
	// The number of years in which anyone can be alive.
	Years int `json:"years"`
	// The first year of spending, counted from 0.
	SpendingStarts int `json:"spending_starts"`
	// The number of simulated lives, or 0 if nothing was simulated.
	Paths int `json:"paths"`
	// The market's model, as it was typed or fitted.
	Equity EquityModel `json:"equity"`
	// The price of the whole annuity if everyone lives to buy it and rates follow their medians, or null without one.
	AnnuityPrice *float64 `json:"annuity_price"`
	// The result of each strategy, in the request's order.
	Strategies []LifetimeStrategyResult `json:"strategies"`
	// The history that supplied the paths, if the market has one.
	History *HistoryUsed `json:"history,omitempty"`
	// Sentences about anything that makes the result doubtful.
	Warnings []string `json:"warnings"`
}

// LifetimeStrategyResult is one strategy, solved and simulated.
type LifetimeStrategyResult struct {
	// The strategy's type, as in the request.
	Type string `json:"type"`
	// The strategy's name, as in the request.
	Name string `json:"name,omitempty"`
	// Its rule for spending.
	Rule string `json:"rule"`
	// What holds the rest of the fund.
	Defensive string `json:"defensive"`
	// What to do this year.
	Today LifetimeToday `json:"today"`
	// What is known before simulating.
	Solved LifetimeSolved `json:"solved"`
	// The simulated lives, or null if nothing was simulated.
	Simulated *LifetimeSimulated `json:"simulated"`
	// Each year from 0, until nobody is left alive on any path.
	Fan []LifetimeYear `json:"fan"`
	// Each year of a life in which everyone lives as long as they can, and every return and rate is at its median.
	CashFlows []CashFlow `json:"cash_flows"`
	// Each start, if the market is a history that was not resampled.
	Starts []LifetimeStart `json:"starts,omitempty"`
	// What would give the request's required_chance.
	Required *LifetimeRequired `json:"required,omitempty"`
	// Sentences about risks that the strategy was not solved for.
	Notes []string `json:"notes"`
}

// LifetimeToday is a strategy's decision for this year.
type LifetimeToday struct {
	// The share in equity of what is left after the withdrawal.
	Weight float64 `json:"weight"`
	// What to take from the fund. A negative amount is income saved.
	Withdrawal float64 `json:"withdrawal"`
	// What to spend after tax, or 0 before spending starts.
	Spending float64 `json:"spending"`
	// This year's tax.
	Tax float64 `json:"tax"`
	// The mean years to maturity of the bonds to hold, or 0 for cash.
	Duration float64 `json:"duration"`
}

// LifetimeSolved is what is known of a strategy before it is simulated.
type LifetimeSolved struct {
	// The solver's own figure for the simulation's steady_spending. It is null for a rule.
	SteadySpending *float64 `json:"steady_spending"`
	// The weight at each probe, of what is left after the withdrawal.
	Weights []float64 `json:"weights"`
	// The spending at each probe.
	Spending []float64 `json:"spending"`
	// The withdrawal at each probe.
	Withdrawals []float64 `json:"withdrawals"`
}

// LifetimeSimulated describes the simulated lives. Standard errors are null on history, whose starts overlap.
type LifetimeSimulated struct {
	// Of the lives that reach spending, the share that never spend less than 98.5% of the goal.
	GoalChance *float64 `json:"goal_chance"`
	// The standard error of goal_chance.
	GoalChanceSE *float64 `json:"goal_chance_se"`
	// Of those lives, the share that spend less than 80% of the goal in some year.
	CutChance *float64 `json:"cut_chance"`
	// The standard error of cut_chance.
	CutChanceSE *float64 `json:"cut_chance_se"`
	// Of those lives, the share that fall to 10% of the goal, the least that is scored. Above 1% of lives, that floor
	// sets the level of steady_spending, and only its rank means anything.
	FloorChance *float64 `json:"floor_chance"`
	// The standard error of floor_chance.
	FloorChanceSE *float64 `json:"floor_chance_se"`
	// The mean score of a life.
	Score float64 `json:"score"`
	// The standard error of score.
	ScoreSE *float64 `json:"score_se"`
	// The constant spending that, with no estate, has the same mean score. It is null if none scores as much.
	SteadySpending *float64 `json:"steady_spending"`
	// The standard error of steady_spending.
	SteadySpendingSE *float64 `json:"steady_spending_se"`
	// The mean tax paid over a life.
	TaxPaid float64 `json:"tax_paid"`
	// The standard error of tax_paid.
	TaxPaidSE *float64 `json:"tax_paid_se"`
	// The mean amount spent on the annuity.
	AnnuityCost float64 `json:"annuity_cost"`
	// The standard error of annuity_cost.
	AnnuityCostSE *float64 `json:"annuity_cost_se"`
	// The fund after the last death.
	Estate Estate `json:"estate"`
	// Spending as a share of the goal in each life's worst year, or null if no life reaches spending.
	LowestShare *Spread `json:"lowest_share"`
}

// Estate is the spread of the fund after the last death.
type Estate struct {
	Spread
	// The standard error of mean.
	MeanSE *float64 `json:"mean_se"`
}

// LifetimeYear describes the start of one year, over the paths on which someone is alive.
type LifetimeYear struct {
	// Years from today.
	Year int `json:"year"`
	// The chance that anyone is alive.
	Alive float64 `json:"alive"`
	// The spread of the fund.
	Fund Spread `json:"fund"`
	// The spread of the year's spending.
	Spending Spread `json:"spending"`
	// The spread of the weight.
	Weight Spread `json:"weight"`
}

// CashFlow is one year of one life. Spending is the incomes, the annuity and the withdrawal, less the tax. Closing is the
// fund, less the annuity's cost and the withdrawal, plus the growth, the contributions and the lump sums.
type CashFlow struct {
	// Years from today.
	Year int `json:"year"`
	// Whether each person is alive.
	Alive []bool `json:"alive"`
	// The fund at the year's start.
	Fund float64 `json:"fund"`
	// The spending goal, expenses included.
	Goal float64 `json:"goal"`
	// Each of the plan's incomes, before tax.
	Incomes []float64 `json:"incomes"`
	// The annuity's payment, before tax.
	Annuity float64 `json:"annuity"`
	// What was paid for the annuity in this year.
	AnnuityCost float64 `json:"annuity_cost"`
	// What was taken from the fund. A negative amount is income saved.
	Withdrawal float64 `json:"withdrawal"`
	// The tax.
	Tax float64 `json:"tax"`
	// The spending after tax.
	Spending float64 `json:"spending"`
	// The share in equity of what stayed invested.
	Weight float64 `json:"weight"`
	// The gain on the investments, after inflation and the fee.
	Growth float64 `json:"growth"`
	// The contributions paid at the year's end.
	Contributions float64 `json:"contributions"`
	// The lump sums paid at the year's end. One that is taken out stops at an empty fund.
	LumpSums float64 `json:"lump_sums"`
	// The fund at the year's end.
	Closing float64 `json:"closing"`
}

// LifetimeStart is how a strategy fared from one start in history.
type LifetimeStart struct {
	// The first day of the plan, or empty if the series have no dates.
	Start string `json:"start"`
	// The plan's first year, counted from the first of the span.
	Period int `json:"period"`
	// The share of lives from this start that met the goal, or null if none reached spending.
	GoalChance *float64 `json:"goal_chance"`
	// The fund at each year's start, if everyone lives as long as they can.
	Funds []float64 `json:"funds"`
	// Each year's spending in that life.
	Spending []float64 `json:"spending"`
	// Each year's goal in that life.
	Goals []float64 `json:"goals"`
}

// LifetimeRequired is what would give the required chance, each changed alone. A figure is null if nothing would do.
type LifetimeRequired struct {
	// The highest spending goal. Expenses stay as they are.
	Spending *float64 `json:"spending"`
	// The household's whole contribution in the first year.
	Contribution *float64 `json:"contribution"`
	// Each person's part of it. They keep their proportions, or are equal if nobody contributes now.
	Contributions []float64 `json:"contributions"`
	// The earliest retirement age, of the first person who still works.
	RetirementAge *int `json:"retirement_age"`
	// Each person's retirement age. Those who still work move by the same number of years.
	RetirementAges []*int `json:"retirement_ages"`
}
