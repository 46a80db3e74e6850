package view

// Manual is one chapter of the manual.
type Manual struct {
	// Chapters link to every chapter, and Sections to the headings of this one.
	Chapters, Sections Links
	// HTML is rendered from the project's own Markdown. It is not escaped, so it must never hold a user's text.
	HTML string
}
