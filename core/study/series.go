package study

// Series names a run of numbers, and says how to turn it into observations.
type Series struct {
	// The path of a data file. Only the command line and Go programs can read files.
	File string `json:"file,omitempty" local:"true"`
	// The name of a built-in or saved data set.
	Dataset string `json:"dataset,omitempty"`
	// The numbers themselves, which are used as they are.
	Values []float64 `json:"values,omitempty" max:"1000000"`
	// The heading of the column to read, if the file has several.
	Column string `json:"column,omitempty"`
	// The sheet of a workbook to read.
	Sheet string `json:"sheet,omitempty"`
	// The order of day and month in dates, if the file leaves it in doubt.
	DateOrder string `json:"date_order,omitempty" enum:"dmy,mdy"`
	// The decimal mark, if the file leaves it in doubt.
	Decimal string `json:"decimal,omitempty"`
	// What the numbers are.
	Kind string `json:"kind,omitempty" enum:"price,return,rate"`
	// How returns and rates are written.
	Unit string `json:"unit,omitempty" enum:"percent,decimal"`
	// The frequency to convert the series to; its own by default.
	Frequency string `json:"frequency,omitempty" enum:"daily,weekly,monthly,quarterly,yearly"`
	// The date of the first observation to keep, as YYYY-MM-DD, YYYY-MM or YYYY.
	From string `json:"from,omitempty"`
	// The date of the last observation to keep.
	To string `json:"to,omitempty"`
	// A yearly yield to add to a series of prices.
	DividendYield float64 `json:"dividend_yield,omitempty" min:"-0.5" max:"1"`
	// Asks for log returns, which only a fit accepts.
	Log bool `json:"log,omitempty"`
	// The heading of a second column of returns to add to the first, such as RF to a factor file's Mkt-RF.
	AddColumn string `json:"add_column,omitempty"`
}
