package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const accountPath = "/account"

func (s *server) accountRoutes() {
	s.get(anyone, loginPath, withoutNotice(s.showLogin), parseSmallForm)
	s.post(anyone, loginPath, s.login, s.requireStore, parseSmallForm)
	s.post(store.Viewer, logoutPath, s.logout, requireAccount)
	s.get(store.Viewer, accountPath, withoutNotice(s.showAccount), requireAccount)
	s.post(store.Viewer, accountPath+"/password", s.changePassword, requireAccount, parseSmallForm)
	s.post(store.Viewer, accountPath+"/tokens", s.addToken, requireAccount, parseSmallForm)
	s.post(store.Viewer, accountPath+"/tokens/:hash/revoke", s.revokeToken, requireAccount)
}

func requireAccount(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if currentUser(c).Email == "" {
			return echo.NewHTTPError(http.StatusNotFound, "This server has no accounts, so nobody logs in.")
		}
		return next(c)
	}
}

func (s *server) showAccount(c echo.Context, result formResult) error {
	user := currentUser(c)
	password := actionBlock(view.Action{
		ID:    "password",
		Title: "Change your password",
		Note:  "This logs you out everywhere else.",
		Href:  accountPath + "/password",
		Entries: []view.Entry{
			{Name: "current", Label: "Current password", Type: "password", Autocomplete: "current-password", Required: true},
			{
				Name:         "new",
				Label:        "New password",
				Type:         "password",
				Autocomplete: "new-password",
				Required:     true,
				Hint:         "At least 8 characters. Several unrelated words make a good password.",
			},
			{Name: "again", Label: "New password again", Type: "password", Autocomplete: "new-password", Required: true},
		},
		Buttons: []view.Button{{Label: "Change password", Primary: true}},
	})
	logout, intro := view.Links{{Label: "Log out", Href: logoutPath, Post: true}}, user.Email+", "+string(user.Role)
	if user.MustChange {
		notice := view.Notice{Level: view.Info, Text: "An admin set your password. Choose your own to continue."}
		return s.renderAccountPage(c, "Account", intro, result, notice, password, logout)
	}
	if c.QueryParam("done") == "password" {
		result = successResult("Your password has been changed.", view.Link{Label: "Go to the first page", Href: "/"})
	}
	blocks := []view.Block{
		logout, view.Columns{
			password, actionBlock(view.Action{
				ID:      "token",
				Title:   "Make an API token",
				Href:    accountPath + "/tokens",
				Note:    "A program that sends the token has your rights, until you revoke it.",
				Entries: []view.Entry{{Name: "label", Label: "What it is for"}},
				Buttons: []view.Button{{Label: "Make a token"}},
			}),
		},
	}
	tokens, err := s.store.APITokens(c.Request().Context(), user.Email)
	if err != nil {
		return err
	}
	table := view.Table{Title: "Your API tokens", Prose: true, Columns: []string{"For", "Made", ""}}
	for _, token := range tokens {
		table.Rows = append(table.Rows, view.Row{
			Label: token.Label,
			Cells: []view.Cell{
				{Text: formatTime(token.CreatedAt)}, buttonCell("Revoke", accountPath+"/tokens/"+token.Hash+"/revoke")},
		})
	}
	if table.Rows != nil {
		blocks = append(blocks, table)
	}
	return s.renderAccountPage(c, "Account", intro, result, blocks...)
}

func (s *server) changePassword(c echo.Context) error {
	if err := s.replacePassword(c); err != nil {
		return showFormWithError(c, err, s.showAccount)
	}
	return respond.SeeOther(c, accountPath+"?done=password")
}

func (s *server) replacePassword(c echo.Context) error {
	ctx, email, password := c.Request().Context(), currentUser(c).Email, formValue(c, "new")
	switch {
	case password != formValue(c, "again"):
		return &core.InputError{Field: "new password", Message: "does not match its confirmation; type the same password twice"}
	case password == formValue(c, "current"):
		return &core.InputError{Field: "new password", Message: "is the same as the current one; choose another"}
	}
	if _, err := s.accounts.Check(ctx, clientAddress(c), email, formValue(c, "current")); errors.Is(err, auth.ErrWrongCredentials) {
		return &core.InputError{Field: "current password", Message: "is wrong"}
	} else if err != nil {
		return err
	}
	if err := s.accounts.SetPassword(ctx, email, email, password, false); err != nil {
		return err
	}
	return s.startSession(c, email, password)
}

func (s *server) addToken(c echo.Context) error {
	user, label := currentUser(c), fmt.Sprintf("%.100s", cmp.Or(strings.TrimSpace(formValue(c, "label")), "Unnamed"))
	token, err := s.store.AddToken(c.Request().Context(), user.Email, user, store.API, label, 0)
	if err != nil {
		return err
	}
	return s.showAccount(c, secretResult("Copy the token now. It is not shown again.", token))
}

func (s *server) revokeToken(c echo.Context) error {
	if err := s.store.RevokeToken(c.Request().Context(), currentUser(c).Email, c.Param("hash")); err != nil {
		return err
	}
	return respond.SeeOther(c, accountPath)
}
