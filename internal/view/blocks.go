// Package view holds what a page shows, as plain data with every number already written out.
// The web package fills it in and the templates render it.
package view

import "github.com/a-h/templ"

// Block is one piece of a page's results.
type Block interface{ block() }

// Answer is the result in a plain sentence, with a quieter one after it.
type Answer struct{ Text, Detail string }

// Figures is a row of three or four large numbers.
type Figures []Figure

// Figure is one large number. Its Note gives the unit or explains the term.
type Figure struct {
	Label, Value, Note string
	// Link shows a button under the note.
	Link *Link
}

// Level is how much a notice matters.
type Level string

// The levels of a notice.
const (
	Info    Level = "info"
	Success Level = "success"
	Warning Level = "warning"
	Failure Level = "failure"
)

// Notice is a message set apart from the results.
type Notice struct {
	Level Level
	Text  string
	Links Links
}

// Section starts a part of the results, with a heading, a paragraph or both.
type Section struct{ Title, Text string }

// Links is a row of buttons that lead somewhere.
type Links []Link

// Link leads to a page or a download.
type Link struct {
	Label, Href string
	// Primary marks the one thing that a user most likely wants. Current marks where the user is.
	Primary, Current bool
	// Post sends the form's private fields along in the body, where no address or log will hold them.
	Post bool
	// Upload asks for a file, and posts it to Href. A page has one such link at most.
	Upload bool
}

// Table has a label and then figures in each row. Columns names the label's column too.
type Table struct {
	Title, Note string
	Columns     []string
	Rows        []Row
	// Prose aligns the cells as text and lets them wrap.
	Prose bool
}

// Row is a line of a table. A Color puts a strategy's swatch before the label, and Href links it.
type Row struct {
	Label, Href string
	Color       Color
	Cells       []Cell
	Strong      bool
}

// Cell is a figure, with a smaller Note such as its standard error.
type Cell struct {
	Text, Note string
	// Marked picks the cell out, as the best of its kind or as changed.
	Marked bool
	// Shade, from 0 to 1, tints the cell so that a table reads as a heat map.
	Shade float64
	// Link shows a button after the text.
	Link *Link
}

// Cells makes plain cells.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Columns lays its blocks out two abreast where there is room.
type Columns []Block

// Panel stands for slower results that fill in afterwards. Name is one of the page's panels.
type Panel struct {
	Name, Title string
	// Href fetches the panel, and Fallback shows it without JavaScript. The server sets both.
	Href, Fallback string
}

// Custom is markup that no other block covers.
type Custom struct{ templ.Component }

func (Answer) block()  {}
func (Figures) block() {}
func (Notice) block()  {}
func (Section) block() {}
func (Links) block()   {}
func (Table) block()   {}
func (Columns) block() {}
func (Panel) block()   {}
func (Custom) block()  {}
func (Chart) block()   {}
