package view

// Frame is the layout around every page: the title, the navigation and the account's links.
type Frame struct {
	Title, Intro string
	Navigation   []NavigationGroup
	// Account holds the links to the user's account and, for an admin, to the admin pages.
	Account Links
	// Help is the address of the manual's part for this page, or empty.
	Help string
	// Save is nil unless the page shows a study that can be saved.
	Save *SaveControl
	// Warning is a notice about the whole server, or nil.
	Warning *Notice
	// Asset returns the address of a file in static/.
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
	// Tab is the name of the selected tab.
	Tab string
	// LastGood is the address of the results that are shown. A browser without JavaScript sends it with the form, so
	// that the server can show those results again if the new inputs are invalid.
	LastGood string
}

// Results holds the blocks above the tabs, and those of the selected tab.
type Results struct {
	Summary, Detail []Block
	// Inputs lists the inputs, which are shown in place of the form when the page is printed.
	Inputs []Figure
}

// Form is a page's inputs. Groups are beside the results, and Controls are under the tabs.
type Form struct {
	// Version is the address version that the form sends with its fields.
	Version          int
	Presets          Links
	Groups, Controls []Group
}

// Group is a titled set of fields. It is Marked if one of them has an error or a warning.
type Group struct {
	ID, Title, Note        string
	Folded, Hidden, Marked bool
	Presets                Links
	Fields                 []Field
	// Rows come after the Fields. They are a table if IsTable, and otherwise a list, to which Add leads unless it is full.
	Rows    []FieldRow
	IsTable bool
	Add     *Link
}

// FieldRow is a row of a list or of a table of fields. Remove is nil if the row has to stay.
type FieldRow struct {
	Title  string
	Fields []Field
	Remove *Link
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
	// Unit is shown in the box, after the text.
	Unit                  string
	Options               []Option
	Min, Max              int
	Error, Warning        string
	Wide, Hidden, Private bool
	// Example marks a text that is still a worked example's, and Awaited a field that has yet to be filled in.
	Example, Awaited bool
}

// Option is one choice of a field.
type Option struct {
	Value, Label string
	Selected     bool
}
