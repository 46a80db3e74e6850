package page

// Group is the heading under which the navigation lists a page.
type Group string

// The groups divide the pages by who uses them.
const (
	// Advice is for planners and trustees, who need an answer for a client or a scheme.
	Advice Group = "Advice"
	// Research is for analysts, who compare strategies and models.
	Research Group = "Investment research"
	// Papers is for readers of the papers whose models the pages reproduce.
	Papers Group = "The papers' models"
	// Workspace is for the user's own data and saved work.
	Workspace Group = "Workspace"
)

// Groups lists the groups in the order of the navigation.
func Groups() []Group { return []Group{Advice, Research, Papers, Workspace} }
