package web

import (
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/templates"
	"github.com/glidepath-dc/glidepath/web/internal/auth"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const (
	adminPath = "/admin"
	userPath  = adminPath + "/user"
	erasePath = adminPath + "/erase"
	auditPath = adminPath + "/audit"
)

func (s *server) adminRoutes() {
	s.get(store.Admin, adminPath, plainly(s.showUsers), s.needStore, smallForm)
	s.post(store.Admin, adminPath+"/users", s.addUser, s.needStore, smallForm)
	s.get(store.Admin, userPath, plainly(s.showUser), s.needStore, smallForm)
	s.post(store.Admin, userPath+"/access", s.setAccess, s.needStore, smallForm)
	s.post(store.Admin, userPath+"/reset", s.resetPassword, s.needStore, smallForm)
	s.get(store.Admin, erasePath, plainly(s.showErase), s.needStore, smallForm)
	s.post(store.Admin, erasePath, s.eraseClient, s.needStore, smallForm)
	s.get(store.Admin, auditPath, s.showAudit, s.needStore)
}

func (s *server) showAdmin(c echo.Context, tab string, result outcome, blocks ...view.Block) error {
	tabs := view.Links{{Label: "Accounts", Href: adminPath}, {Label: "Erase a client", Href: erasePath}, {Label: "Audit log", Href: auditPath}}
	for i := range tabs {
		tabs[i].Current = tabs[i].Href == tab
	}
	return s.showDesk(c, "Admin", "Who may use this server, and what they have done.", result, append([]view.Block{custom(templates.Tabs("Admin", tabs))}, blocks...)...)
}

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
	table := view.Table{Title: "Accounts", Prose: true, Columns: []string{"Email address", "Role", "Added", ""}}
	for _, user := range users {
		role, address := view.Cell{Text: string(user.Role)}, page.Join(userPath, url.Values{"email": {user.Email}})
		if user.Disabled {
			role.Note = "Disabled"
		} else if user.MustChange {
			role.Note = "Password handed over"
		}
		table.Rows = append(table.Rows, view.Row{Label: user.Email, Href: address,
			Cells: []view.Cell{role, {Text: when(user.CreatedAt)}, {Link: &view.Link{Label: "Change", Href: address}}}})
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

func (s *server) showErase(c echo.Context, result outcome) error {
	return s.showAdmin(c, erasePath, result, action(view.Action{ID: "erase", Title: "Erase a client's records", Href: erasePath,
		Note: "This finds every study saved under the client's name, whoever owns it, deleted or not. You are asked again before anything goes. " +
			"The client's own data sets are deleted on the Data page, and backups keep their copies.",
		Entries: []view.Entry{{Name: "client", Label: "Client", Required: true}}, Buttons: []view.Button{{Label: "Find the records"}}}))
}

func (s *server) eraseClient(c echo.Context) error {
	ctx, client := c.Request().Context(), strings.TrimSpace(posted(c, "client"))
	ids, err := s.store.ClientStudies(ctx, client)
	if err != nil {
		return err
	}
	studies := counted(len(ids), "study", "studies")
	switch {
	case len(ids) == 0:
		return s.showErase(c, outcome{block: view.Notice{Level: view.Info, Text: "No study is saved under the client “" + client + "”."}})
	case posted(c, "confirm") != "yes":
		return s.showAdmin(c, erasePath, outcome{}, action(view.Action{ID: "erase", Title: "Erase " + studies + " of “" + client + "”?", Href: erasePath, Cancel: erasePath,
			Note: "Every version and link goes too. This cannot be undone.", Entries: []view.Entry{hidden("client", client)},
			Buttons: []view.Button{{Label: "Erase for good", Name: "confirm", Dangerous: true}}}))
	}
	if err := s.store.Erase(ctx, userOf(c).Email, ids...); err != nil {
		return err
	}
	return s.showErase(c, succeeded("Erased "+studies+"."))
}

func (s *server) showAudit(c echo.Context) error {
	events, err := s.store.Events(c.Request().Context(), skipped(c), rowsAPage+1)
	if err != nil {
		return err
	}
	events, turns := onePage(c, auditPath, url.Values{}, events)
	table := view.Table{Title: "Audit log", Prose: true, Columns: []string{"When", "Who", "What", "To"},
		Note: "Studies and data sets appear by their IDs, so the log holds no client's name. A study's ID is in its address, after /saved/."}
	for _, event := range events {
		if event.Subject == event.Actor {
			event.Subject = ""
		}
		table.Rows = append(table.Rows, view.Row{Label: when(event.At.Unix()), Cells: view.Cells(who(event.Actor), event.Action, event.Subject)})
	}
	return s.showAdmin(c, auditPath, outcome{}, table, turns)
}
