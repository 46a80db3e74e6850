package web

import (
	"fmt"
	"net/url"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// linksOfAccount lists the links that an account has made, with buttons to revoke them.
func (s *server) linksOfAccount(c echo.Context, user store.User) ([]view.Block, error) {
	links, err := s.store.LinksMadeBy(c.Request().Context(), user.Email)
	if err != nil || len(links) == 0 {
		return nil, err
	}
	revoke := func(hash string) string {
		return page.Join(userPath+"/revoke", url.Values{"email": {user.Email}, "link": {hash}})
	}
	table := view.Table{Title: "Links that it has made", Prose: true, Columns: []string{"Study's ID", "Version", "Expires", ""}}
	if user.Disabled {
		table.Note = "They do not work while the account is disabled. Unless they are revoked, enabling it brings them back."
	}
	for _, link := range links {
		table.Rows = append(table.Rows, view.Row{Label: link.Study, Cells: []view.Cell{
			{Text: strconv.Itoa(link.Version)},
			{Text: expiryOf(link), Note: "Made on " + formatTime(link.CreatedAt)},
			buttonCell("Revoke", revoke(link.Hash)),
		}})
	}
	return []view.Block{table, view.Links{{Label: "Revoke them all", Href: revoke(""), Post: true}}}, nil
}

// transferForm offers a disabled account's work to another account.
func (s *server) transferForm(c echo.Context, user store.User) ([]view.Block, error) {
	ctx := c.Request().Context()
	work, err := s.store.WorkOf(ctx, user.Email)
	if err != nil || work == (store.Work{}) {
		return nil, err
	}
	owns := fmt.Sprintf("It owns %s and %s.", countOf(work.Studies, "study", "studies"), countOf(work.Datasets, "data set", "data sets"))
	if !user.Disabled {
		return []view.Block{view.Notice{Level: view.Info, Text: owns + " Once it is disabled, another account can take them over."}}, nil
	}
	users, err := s.store.Users(ctx)
	if err != nil {
		return nil, err
	}
	successor := view.Entry{Name: "to", Label: "New owner", Value: currentUser(c).Email}
	for _, u := range users {
		if !u.Disabled && u.Role.Covers(store.Editor) {
			successor.Options = append(successor.Options, view.Option{Value: u.Email, Label: u.Email})
		}
	}
	return []view.Block{actionBlock(view.Action{
		ID:      "transfer",
		Title:   "Take over its work",
		Note:    owns + " The new owner can read them all, and what is private stays closed to everyone else.",
		Href:    userPath + "/transfer",
		Entries: []view.Entry{hiddenField("email", user.Email), successor},
		Buttons: []view.Button{{Label: "Transfer the work", Primary: true}},
	})}, nil
}

func countOf(count int, singular, plural string) string {
	if count == 1 {
		return "1 " + singular
	}
	return strconv.Itoa(count) + " " + plural
}

func (s *server) revokeLinksOfAccount(c echo.Context) error {
	err := s.store.RevokeLinksMadeBy(c.Request().Context(), currentUser(c).Email, formValue(c, "email"), formValue(c, "link"))
	if err != nil {
		return err
	}
	return s.showUser(c, successResult("Revoked."))
}

func (s *server) transferWork(c echo.Context) error {
	to := formValue(c, "to")
	if err := s.store.TransferWork(c.Request().Context(), currentUser(c).Email, formValue(c, "email"), to); err != nil {
		return showFormWithError(c, err, s.showUser)
	}
	return s.showUser(c, successResult("The work now belongs to "+to+"."))
}
