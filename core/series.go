package core

// Series names a run of numbers, and says how to turn it into observations.
type Series struct {
	// File, Dataset and Values are the three sources; give one. Values are used as they are.
	File    string    `json:"file,omitempty"`
	Dataset string    `json:"dataset,omitempty"`
	Values  []float64 `json:"values,omitempty"`

	Column    string `json:"column,omitempty"`
	Sheet     string `json:"sheet,omitempty"`
	DateOrder string `json:"date_order,omitempty"`
	Decimal   string `json:"decimal,omitempty"`

	// Kind is "price", "return" or "rate".
	Kind string `json:"kind,omitempty"`
	// Unit is "percent" or "decimal".
	Unit string `json:"unit,omitempty"`
	// Frequency is "daily", "weekly", "monthly", "quarterly" or "yearly".
	Frequency string `json:"frequency,omitempty"`
	// From and To are the dates of the observations kept, as YYYY-MM-DD.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// DividendYield is a yearly yield added to a price series.
	DividendYield float64 `json:"dividend_yield,omitempty"`
	// Log asks for log returns, which only a fit accepts.
	Log bool `json:"log,omitempty"`
}
