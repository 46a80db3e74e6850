package study

import "time"

// What a [Dataset] may hold.
const (
	HoldsSeries    = "series"
	HoldsLifeTable = "life_table"
	HoldsMembers   = "members"
)

// Dataset is a named data file, with the options that settle how it is read.
type Dataset struct {
	// The name by which a request refers to it.
	Name string
	// What it is, in a few words.
	Title string
	// Where it came from, with any credit that is due.
	Source string
	// HoldsSeries, HoldsLifeTable or HoldsMembers.
	Holds string
	// The file as it was given. It must not be changed.
	Data []byte
	// Defaults for the same fields of a [Series] that names this data set.
	Column, Sheet, DateOrder, Decimal, Kind, Unit string
	// Whether prices or returns include dividends. It is nil if that is unknown or has no meaning.
	Dividends *bool
}

// Inspection is what the reader makes of a data file: every row as it stands, oldest first, in the
// file's own unit.
type Inspection struct {
	// The column that was read.
	Column string `json:"column"`
	// The columns that could be read.
	Columns []string `json:"columns"`
	// The sheet that was read.
	Sheet string `json:"sheet,omitempty"`
	// The sheets that could be read.
	Sheets []string `json:"sheets,omitempty"`
	// The number of observations or rows.
	Count int `json:"count"`
	// The frequency, which may be "irregular", or null for numbers without dates.
	Frequency *string `json:"frequency"`
	// The date of the first observation, or null for numbers without dates.
	FirstDate *string `json:"first_date"`
	// The first observation.
	FirstValue float64 `json:"first_value"`
	// The date of the last observation, or null for numbers without dates.
	LastDate *string `json:"last_date"`
	// The last observation.
	LastValue float64 `json:"last_value"`
	// The kind that was given, or else the one that the file suggests, if any.
	Kind string `json:"kind,omitempty"`
	// The unit that was given, or "percent" if the file says so.
	Unit string `json:"unit,omitempty"`
	// Sentences about anything doubtful in the file.
	Warnings []string `json:"warnings"`
	// The date of each observation.
	Dates []time.Time `json:"-"`
	// The observations.
	Values []float64 `json:"-"`
	// The row number in the file of each observation or record.
	Rows []int `json:"-"`
	// The cells of a life table or a member list, under Columns.
	Records [][]string `json:"-"`
	// What the headings suggest that the file holds: "series", "life_table" or "members".
	LooksLike string `json:"looks_like"`
}
