package view

// Action is a short form that does one thing when it is sent, such as logging in.
type Action struct {
	// ID prefixes the IDs of the form's fields, so that they differ from those of other forms on the page.
	ID, Title, Note string
	Href            string
	Entries         []Entry
	Buttons         []Button
	// Cancel, if set, is the address of a Cancel link.
	Cancel string
}

// Entry is a field of an Action. Type is the type of an HTML input. With Options, the field is a menu.
type Entry struct {
	Name, Label, Type, Value string
	Hint, Autocomplete       string
	Options                  []Option
	Required, Focus          bool
}

// Button submits an Action. If it has a Name, it sends that name with the value "yes".
type Button struct {
	Label, Name        string
	Primary, Dangerous bool
}

// SaveControl is the group of buttons for saving, beside a study page's title.
type SaveControl struct {
	// Href is where the page's form is posted to save it. It is empty if the user may not save.
	Href string
	// Study is the saved study that the page was opened from, if any.
	Study *Link
	// Newer is the address of the same study with the current versions of its data sets. It is empty if none has
	// changed.
	Newer string
}

// SchemeProgress is the progress of a scheme that is being run.
type SchemeProgress struct {
	Text        string
	Done, Total int
	// Href returns the latest progress. Cancel stops the run, and is empty if the user may not.
	Href, Cancel string
}
