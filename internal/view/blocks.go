// Package view holds what a page shows, as plain data with every number already written out.
// The web package fills it in and the templates render it.
package view

import "github.com/a-h/templ"

// Block is one piece of a page's results.
type Block interface{ block() }

// Answer is the result in one plain sentence, with supporting detail in smaller type.
type Answer struct{ Text, Detail string }

// Figures is a row of three or four large numbers.
type Figures []Figure

// Figure is one large number. Its Note gives the unit or explains the term.
type Figure struct {
	Label, Value, Note string
	// Link, if set, is shown as a button under the note.
	Link *Link
}

// Level is the severity of a notice.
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

// Links is a row of links that look like buttons.
type Links []Link

// Link leads to a page or a download.
type Link struct {
	Label, Href string
	// Primary marks the link that a user most likely wants. Current marks the link to where the user is.
	Primary, Current bool
	// Post makes the link a POST request with the form's private fields in its body, so that no address or log holds
	// them.
	Post bool
	// Upload makes the link ask for a file and post it to Href. A page can have only one such link.
	Upload bool
}

// Table has rows of a label followed by cells. Columns holds the headings, starting with that of the labels.
type Table struct {
	Title, Note string
	Columns     []string
	Rows        []Row
	// Prose aligns the cells to the left and lets them wrap, for sentences instead of numbers.
	Prose bool
	// KeyColumn, if above 0, is the index of the column that a narrow screen scrolls into view.
	KeyColumn int
}

// Row is a row of a table. Color puts a swatch before the label, Href makes the label a link, and Strong makes the row
// bold.
type Row struct {
	Label, Href string
	Color       Color
	Cells       []Cell
	Strong      bool
}

// Cell is a figure, with a smaller Note such as its standard error.
type Cell struct {
	Text, Note string
	// Marked highlights the cell, for example as the best in its row or as a changed value.
	Marked bool
	// Shade, from −1 to 1, tints the cell so that a table reads as a heat map: orange below 0, and blue above.
	Shade float64
	// Link, if set, is shown as a button after the text.
	Link *Link
}

// Cells returns a plain cell for each text.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Columns lays its blocks out in two columns where there is room.
type Columns []Block

// Panel is a placeholder for slow results that the browser loads afterwards. Name is one of the page's panels.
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
