package view

// Frame is what surrounds every page.
type Frame struct {
	Title, Intro string
	Navigation   []NavigationGroup
	// Account leads to the user's own pages.
	Account Links
	// Save is nil unless the page is a study's.
	Save *SaveControl
	// Asset gives the address of a file in static/.
	Asset func(name string) string
}

// NavigationGroup is a heading in the navigation, with the pages under it.
type NavigationGroup struct {
	Label string
	Links Links
}

// Study is a page with inputs on the left and results on the right.
type Study struct {
	Path string
	Form Form
	// Problem says why there are no new results.
	Problem *Notice
	// Results is nil when there are none to show.
	Results *Results
	Tabs    Links
	// Tab is the name of the tab on show.
	Tab string
	// LastGood is the address that gave the results, so that a browser without JavaScript can keep them.
	LastGood string
}

// Results are the blocks above the tabs and those of the tab on show.
type Results struct {
	Summary, Detail []Block
	// Inputs lists what the results assume, for print.
	Inputs []Figure
}

// Form is a page's inputs. Controls are the groups that sit under the tabs.
type Form struct {
	// Version is the address version that the form sends with its fields.
	Version          int
	Presets          Links
	Groups, Controls []Group
}

// Group is a titled set of fields.
type Group struct {
	ID, Title, Note        string
	Folded, Hidden, Marked bool
	Presets                Links
	Fields                 []Field
}

// Control is the kind of element that a field uses.
type Control int

// The controls.
const (
	TextBox Control = iota
	NumberBox
	TextArea
	Select
	Checkboxes
	Switch
	Slider
)

// Field is one input, holding the text as it was typed.
type Field struct {
	Name, Label, Hint, Text, Placeholder string
	Control                              Control
	// Unit stands in the box, after the text.
	Unit                  string
	Options               []Option
	Min, Max              int
	Error, Warning        string
	Wide, Hidden, Private bool
}

// Option is one choice of a field.
type Option struct {
	Value, Label string
	Selected     bool
}
