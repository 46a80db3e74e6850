package web

import (
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
)

func (s *server) showErase(c echo.Context, result formResult) error {
	return s.showAdmin(c, erasePath, result, actionBlock(view.Action{
		ID:    "erase",
		Title: "Erase a client's records",
		Href:  erasePath,
		Note: "This finds every study saved under the client's name, whoever owns it, deleted or not. " +
			"You are asked again before anything is erased. " +
			"The client's own data sets are purged under Data sets, and backups keep their copies.",
		Entries: []view.Entry{{Name: "client", Label: "Client", Required: true}},
		Buttons: []view.Button{{Label: "Find the records"}},
	}))
}

func (s *server) eraseClient(c echo.Context) error {
	ctx, client := c.Request().Context(), strings.TrimSpace(formValue(c, "client"))
	ids, err := s.store.ClientStudies(ctx, client)
	if err != nil {
		return err
	}
	studies := countOf(len(ids), "study", "studies")
	switch {
	case len(ids) == 0:
		return s.showErase(c, formResult{
			block: view.Notice{Level: view.Info, Text: "No study is saved under the client “" + client + "”."},
		})
	case formValue(c, "confirm") != "yes":
		return s.showAdmin(c, erasePath, formResult{}, actionBlock(view.Action{
			ID:      "erase",
			Title:   "Erase " + studies + " of “" + client + "”?",
			Href:    erasePath,
			Cancel:  erasePath,
			Note:    "Every version and link is erased too. This cannot be undone.",
			Entries: []view.Entry{hiddenField("client", client)},
			Buttons: []view.Button{{Label: "Erase permanently", Name: "confirm", Dangerous: true}},
		}))
	}
	if err := s.store.Erase(ctx, currentUser(c).Email, ids...); err != nil {
		return err
	}
	return s.showErase(c, successResult("Erased "+studies+"."))
}
