package web

import (
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func roleEntry(role string) view.Entry {
	return view.Entry{Name: "role", Label: "Role", Value: role, Options: []view.Option{
		{Value: "editor", Label: "Editor: also saves studies and data"},
		{Value: "viewer", Label: "Viewer: runs and reads studies"},
		{Value: "admin", Label: "Admin: also manages accounts"},
	}}
}

func (s *server) showUsers(c echo.Context, result outcome) error {
	users, err := s.store.Users(c.Request().Context())
	if err != nil {
		return err
	}
	email := view.Entry{Name: "email", Label: "Email address", Type: "email", Required: true}
	if result.status != 0 {
		email.Value = posted(c, "email")
	}
	form := view.Action{ID: "add", Title: "Add an account", Href: adminPath + "/users", Note: "You get a password to hand over, which its owner must then change.",
		Entries: []view.Entry{email, roleEntry(posted(c, "role"))}, Buttons: []view.Button{{Label: "Add the account", Primary: true}}}
	if len(users) == 0 {
		form.Title, form.Note = "Add the first account", "On your own you need none. Once there is one, everyone must log in, and the server may be opened to a team. "+
			"This one is an admin, and takes over the studies saved so far."
		form.Entries = []view.Entry{email, {Name: "password", Label: "Password", Type: "password", Autocomplete: "new-password", Required: true, Hint: "At least 8 characters."}}
		return s.showAdmin(c, adminPath, result, action(form))
	}
	table := view.Table{Title: "Accounts", Prose: true, Columns: []string{"Email address", "Role", ""}}
	for _, user := range users {
		role, address := view.Cell{Text: string(user.Role)}, page.Join(userPath, url.Values{"email": {user.Email}})
		if user.Disabled {
			role.Note = "Disabled"
		} else if user.MustChange {
			role.Note = "Must choose a password"
		}
		table.Rows = append(table.Rows, view.Row{Label: user.Email, Href: address,
			Cells: []view.Cell{role, {Link: &view.Link{Label: "Change", Href: address}}}})
	}
	return s.showAdmin(c, adminPath, result, table, action(form))
}

func (s *server) addUser(c echo.Context) error {
	ctx, actor, email := c.Request().Context(), userOf(c).Email, posted(c, "email")
	if actor == "" {
		if err := s.accounts.Add(ctx, actor, email, store.Admin, posted(c, "password"), false); err != nil {
			return showAgain(c, err, s.showUsers)
		}
		if err := s.startSession(c, email, posted(c, "password")); err != nil {
			return err
		}
		return seeOther(c, adminPath)
	}
	password := auth.TemporaryPassword()
	if err := s.accounts.Add(ctx, actor, email, store.Role(posted(c, "role")), password, true); err != nil {
		return showAgain(c, err, s.showUsers)
	}
	return s.showUsers(c, handOver(email, password))
}

func handOver(email, password string) outcome {
	return revealed("Give this password to "+auth.Canonical(email)+". It is not shown again.", password)
}

func (s *server) showUser(c echo.Context, result outcome) error {
	user, err := s.store.User(c.Request().Context(), posted(c, "email"))
	if err != nil {
		return err
	}
	disabled := view.Entry{Name: "disabled", Label: "Disabled: no login, and its API tokens end", Type: "checkbox"}
	if user.Disabled {
		disabled.Value = "yes"
	}
	return s.showAdmin(c, adminPath, result, view.Section{Title: user.Email}, view.Columns{
		action(view.Action{ID: "access", Title: "Access", Href: userPath + "/access", Cancel: adminPath,
			Note:    "Disabling an account, or making it a viewer, also ends the links to its private studies.",
			Entries: []view.Entry{hidden("email", user.Email), roleEntry(string(user.Role)), disabled}, Buttons: []view.Button{{Label: "Save access", Primary: true}}}),
		action(view.Action{ID: "reset", Title: "Password", Href: userPath + "/reset", Note: "A reset ends the account's sessions and API tokens, and gives you a password to hand over.",
			Entries: []view.Entry{hidden("email", user.Email)}, Buttons: []view.Button{{Label: "Reset the password", Dangerous: true}}}),
	})
}

func (s *server) setAccess(c echo.Context) error {
	role := store.Role(posted(c, "role"))
	err := auth.CheckRole(role)
	if err == nil {
		err = s.store.SetAccess(c.Request().Context(), userOf(c).Email, posted(c, "email"), role, posted(c, "disabled") == "yes")
	}
	if err != nil {
		return showAgain(c, err, s.showUser)
	}
	return seeOther(c, adminPath)
}

func (s *server) resetPassword(c echo.Context) error {
	actor, email, password := userOf(c).Email, auth.Canonical(posted(c, "email")), auth.TemporaryPassword()
	if email == actor {
		return showAgain(c, &core.InputError{Field: "account", Message: "is your own; change its password on the Account page"}, s.showUser)
	}
	if err := s.accounts.SetPassword(c.Request().Context(), actor, email, password, true); err != nil {
		return err
	}
	return s.showUsers(c, handOver(email, password))
}
