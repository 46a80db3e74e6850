package web

import (
	"net/url"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/respond"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

func roleEntry(role string) view.Entry {
	return view.Entry{
		Name:  "role",
		Label: "Role",
		Value: role,
		Options: []view.Option{
			{Value: "editor", Label: "Editor: also saves studies and data"},
			{Value: "viewer", Label: "Viewer: runs and reads studies"},
			{Value: "admin", Label: "Admin: also manages accounts"},
		},
	}
}

func (s *server) showUsers(c echo.Context, result formResult) error {
	users, err := s.store.Users(c.Request().Context())
	if err != nil {
		return err
	}
	email := view.Entry{Name: "email", Label: "Email address", Type: "email", Required: true}
	if result.status != 0 {
		email.Value = formValue(c, "email")
	}
	form := view.Action{
		ID:      "add",
		Title:   "Add an account",
		Href:    adminPath + "/users",
		Note:    "You will get a temporary password to give to the new user, who must then change it.",
		Entries: []view.Entry{email, roleEntry(formValue(c, "role"))},
		Buttons: []view.Button{{Label: "Add the account", Primary: true}},
	}
	if len(users) == 0 {
		form.Title, form.Note = "Add the first account",
			"You need no account to work alone. Once there is one, everyone must log in, and a team can use the server. "+
				"The first account is an admin, and becomes the owner of the studies saved so far."
		form.Entries = []view.Entry{
			email,
			{
				Name:         "password",
				Label:        "Password",
				Type:         "password",
				Autocomplete: "new-password",
				Required:     true,
				Hint:         "At least 8 characters.",
			},
		}
		return s.showAdmin(c, adminPath, result, actionBlock(form))
	}
	table := view.Table{Title: "Accounts", Prose: true, Columns: []string{"Email address", "Role", ""}}
	for _, user := range users {
		role, address := view.Cell{Text: string(user.Role)}, page.Join(userPath, url.Values{"email": {user.Email}})
		if user.Disabled {
			role.Note = "Disabled"
		} else if user.MustChange {
			role.Note = "Must choose a password"
		}
		table.Rows = append(table.Rows, view.Row{
			Label: user.Email,
			Href:  address,
			Cells: []view.Cell{role, {Link: &view.Link{Label: "Change", Href: address}}},
		})
	}
	return s.showAdmin(c, adminPath, result, table, actionBlock(form))
}

func (s *server) addUser(c echo.Context) error {
	ctx, actor, email := c.Request().Context(), currentUser(c).Email, formValue(c, "email")
	if actor == "" {
		if err := s.accounts.Add(ctx, actor, email, store.Admin, formValue(c, "password"), false); err != nil {
			return showFormWithError(c, err, s.showUsers)
		}
		if err := s.startSession(c, email, formValue(c, "password")); err != nil {
			return err
		}
		return respond.SeeOther(c, adminPath)
	}
	password := auth.TemporaryPassword()
	if err := s.accounts.Add(ctx, actor, email, store.Role(formValue(c, "role")), password, true); err != nil {
		return showFormWithError(c, err, s.showUsers)
	}
	return s.showUsers(c, temporaryPasswordResult(email, password))
}

func temporaryPasswordResult(email, password string) formResult {
	return secretResult("Give this password to "+auth.NormalizeEmail(email)+". It is not shown again.", password)
}

func (s *server) showUser(c echo.Context, result formResult) error {
	user, err := s.store.User(c.Request().Context(), formValue(c, "email"))
	if err != nil {
		return err
	}
	disabled := view.Entry{Name: "disabled", Label: "Disabled: cannot log in, and its API tokens are revoked", Type: "checkbox"}
	if user.Disabled {
		disabled.Value = "yes"
	}
	links, err := s.linksOfAccount(c, user)
	if err != nil {
		return err
	}
	transfer, err := s.transferForm(c, user)
	if err != nil {
		return err
	}
	blocks := []view.Block{view.Section{Title: user.Email}, view.Columns{
		actionBlock(view.Action{
			ID:      "access",
			Title:   "Access",
			Href:    userPath + "/access",
			Cancel:  adminPath,
			Note:    "A disabled account's links stop working. Disabling it, or making it a viewer, revokes those to its private studies.",
			Entries: []view.Entry{hiddenField("email", user.Email), roleEntry(string(user.Role)), disabled},
			Buttons: []view.Button{{Label: "Save access", Primary: true}},
		}),
		actionBlock(view.Action{
			ID:      "reset",
			Title:   "Password",
			Href:    userPath + "/reset",
			Note:    "A reset ends the account's sessions and API tokens, and shows you a temporary password to give to its user.",
			Entries: []view.Entry{hiddenField("email", user.Email)},
			Buttons: []view.Button{{Label: "Reset the password", Dangerous: true}},
		}),
	}}
	return s.showAdmin(c, adminPath, result, slices.Concat(blocks, transfer, links)...)
}

func (s *server) setAccess(c echo.Context) error {
	role := store.Role(formValue(c, "role"))
	err := auth.CheckRole(role)
	if err == nil {
		err = s.store.SetAccess(c.Request().Context(), currentUser(c).Email, formValue(c, "email"), role, formValue(c, "disabled") == "yes")
	}
	if err != nil {
		return showFormWithError(c, err, s.showUser)
	}
	return respond.SeeOther(c, adminPath)
}

func (s *server) resetPassword(c echo.Context) error {
	actor, email, password := currentUser(c).Email, auth.NormalizeEmail(formValue(c, "email")), auth.TemporaryPassword()
	if email == actor {
		return showFormWithError(c, &core.InputError{
			Field: "account", Message: "is your own; change its password on the Account page",
		}, s.showUser)
	}
	if err := s.accounts.SetPassword(c.Request().Context(), actor, email, password, true); err != nil {
		return err
	}
	return s.showUsers(c, temporaryPasswordResult(email, password))
}
