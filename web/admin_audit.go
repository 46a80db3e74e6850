package web

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
)

func (s *server) showAudit(c echo.Context) error {
	words := c.QueryParam("q")
	events, err := s.store.Events(c.Request().Context(), words, rowsToSkip(c), rowsPerPage+1)
	if err != nil {
		return err
	}
	events, pageLinks := paginate(c, auditPath, url.Values{"q": {words}}, events)
	table := view.Table{
		Title:   "Audit log",
		Prose:   true,
		Columns: []string{"When", "What"},
		Note: "Studies, data sets and schemes appear by their IDs, so the log holds no client's name. " +
			"A study's page shows its ID, the Data sets tab shows each version's, and the Scheme page shows its run's.",
	}
	for _, event := range events {
		what := view.Cell{Text: authorName(event.Actor) + " " + event.Action}
		if event.Subject != event.Actor {
			what.Note = event.Subject
		}
		table.Rows = append(table.Rows, view.Row{Label: formatTime(event.At.Unix()), Cells: []view.Cell{what}})
	}
	var found view.Block = table
	if len(events) == 0 && words != "" {
		found = view.Notice{Level: view.Info, Text: "No entry has “" + words + "”."}
	}
	search := customBlock(templates.Search(auditPath, "Email address, ID or action", words, false))
	return s.showAdmin(c, auditPath, formResult{}, search, found, pageLinks)
}
