package view

// Action is a short form that does one thing when it is sent, such as logging in.
type Action struct {
	// ID keeps its fields' IDs apart from those of other forms on the page.
	ID, Title, Note string
	Href            string
	Entries         []Entry
	Buttons         []Button
	// Cancel is where to go instead, if anywhere.
	Cancel string
}

// Entry is a field of an Action. Type is that of an HTML input, and Options make it a menu.
type Entry struct {
	Name, Label, Type, Value string
	Hint, Autocomplete       string
	Options                  []Option
	Required, Focus          bool
}

// Button sends an Action, with its Name set to "yes" if it has one.
type Button struct {
	Label, Name        string
	Primary, Dangerous bool
}

// SaveControl stands beside a study page's title.
type SaveControl struct {
	// Href takes the page's form. It is empty if the user may not save.
	Href string
	// Study is the saved study that the page was opened from, if any.
	Study *Link
	// Newer leads to the same inputs with data sets as they are now, if any has changed.
	Newer string
}

// SchemeProgress is a scheme's run that is under way.
type SchemeProgress struct {
	Text        string
	Done, Total int
	// Href gives the progress again, and Cancel stops the run if the user may.
	Href, Cancel string
}
