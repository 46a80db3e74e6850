package study

// Economy gives a market real interest rates and inflation that move, and prices bonds and annuities from them.
type Economy struct {
	// The short interest rate after inflation.
	RealRate EconomyRate `json:"real_rate" required:"true"`
	// Expected inflation, and the surprises around it.
	Inflation Inflation `json:"inflation" required:"true"`
	// What a very long bond yields above the short rate.
	TermPremium float64 `json:"term_premium,omitempty" min:"-0.05" max:"0.1"`
	// The years to maturity at which "bonds" and "linked" are kept; 8 by default. It must be at least one period.
	Duration *float64 `json:"duration,omitempty" above:"0" max:"100"`
}

// EconomyRate is a rate that reverts to its long run.
type EconomyRate struct {
	// The effective yearly rate that it returns to.
	LongRun *float64 `json:"long_run" required:"true" min:"-0.5" max:"1"`
	// The effective yearly rate today; the long run by default.
	Start *float64 `json:"start,omitempty" min:"-0.5" max:"1"`
	// The years in which a gap from the long run is expected to halve; 5 by default.
	HalfLife *float64 `json:"half_life,omitempty" above:"0" max:"1000"`
	// The yearly volatility of its shocks.
	Volatility float64 `json:"volatility,omitempty" min:"0" max:"0.1"`
}

// Inflation is expected inflation, and how far actual inflation strays from it.
type Inflation struct {
	EconomyRate
	// The yearly volatility of inflation around what was expected.
	Surprise float64 `json:"surprise,omitempty" min:"0" max:"0.2"`
}

// History supplies a market's paths from the past. Solvers still assume the market's equity and economy.
type History struct {
	// Equity's total returns.
	Equity Series `json:"equity" required:"true"`
	// A price index, or each period's inflation as a series of kind "return".
	Prices Series `json:"prices" required:"true"`
	// The returns or the yearly rates on cash. It is needed if a strategy holds cash.
	Cash *Series `json:"cash,omitempty"`
	// The returns on bonds, or 10-year par yields. It is needed if a strategy holds bonds.
	Bonds *Series `json:"bonds,omitempty"`
	// The first date to use; by default, the first whole period that every series covers.
	From string `json:"from,omitempty"`
	// The last date to use; by default, the last whole period that every series covers.
	To string `json:"to,omitempty"`
	// Makes every period a start, by repeating the history. By default there is one path for each start from which the
	// whole plan fits.
	Wrap bool `json:"wrap,omitempty"`
	// Resamples all the series together in blocks of this mean length, in place of one path for each start.
	BlockYears *float64 `json:"block_years,omitempty" above:"0" max:"80"`
	// Shifts each real log return, and inflation, so that its mean is the model's.
	Centre bool `json:"centre,omitempty"`
}

// Jump changes a rate on every path at the end of one period. The rate then reverts as usual.
type Jump struct {
	// The period, counted from 0.
	Period int `json:"period" min:"0"`
	// The amount added to the yearly rate.
	Change float64 `json:"change" min:"-0.2" max:"0.2"`
}

// EconomyYear is the spread of the economy over the simulated paths, at the start of a year.
type EconomyYear struct {
	// Years from today.
	Year int `json:"year"`
	// The short real rate.
	RealRate Spread `json:"real_rate"`
	// The rise in prices over the year before. For year 0 it is the inflation expected today.
	Inflation Spread `json:"inflation"`
}

// HistoryUsed describes the history that supplied the paths.
type HistoryUsed struct {
	// The first day of the span, or empty if the series have no dates.
	From string `json:"from"`
	// The last day of the span, or empty if the series have no dates.
	To string `json:"to"`
	// The number of starts, each of which is one path, or null if the history was resampled.
	Starts *int `json:"starts"`
}

// HistoryStart is how a plan ended from one start in history.
type HistoryStart struct {
	// The first day of the plan, or empty if the series have no dates.
	Start string `json:"start"`
	// The plan's first period, counted from the first of the span.
	Period int `json:"period"`
	// The final fund.
	Fund float64 `json:"fund"`
	// The yearly annuity that the fund buys, if the plan has one.
	Income *float64 `json:"income"`
	// The final fund over what the goal costs, if the plan has a goal that costs anything.
	GoalShare *float64 `json:"goal_share"`
	// Whether the plan has a goal and reached it.
	Reached bool `json:"reached"`
}
