package web

import (
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/manual"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// frame returns the layout around a page. A visitor who is not logged in gets no links.
func (s *server) frame(c echo.Context, title, intro string) view.Frame {
	frame := view.Frame{Title: title, Intro: intro, Asset: s.assets.Address}
	if c.Get(openProxyKey) != nil {
		frame.Warning = &view.Notice{Level: view.Warning, Text: openProxyNotice}
		if s.store != nil {
			frame.Warning.Links = view.Links{{Label: "Add an account", Href: adminPath}}
		}
	}
	user := currentUser(c)
	if !user.Role.Covers(store.Viewer) {
		return frame
	}
	frame.Navigation, frame.Help = s.navigation(c), workspaceHelp(c.Path())
	accountLink := func(label, path string) view.Link {
		return view.Link{Label: label, Href: path, Current: strings.HasPrefix(c.Path(), path)}
	}
	if user.Role == store.Admin && s.store != nil {
		frame.Account = append(frame.Account, accountLink("Admin", adminPath))
	}
	if user.Email != "" {
		frame.Account = append(frame.Account, accountLink("Account", accountPath))
	}
	return frame
}

// navigation lists the pages under their groups. Its links keep the user's currency and number format.
func (s *server) navigation(c echo.Context) []view.NavigationGroup {
	display := forms.Display(c.QueryParams())
	links := map[page.Group]view.Links{}
	add := func(group page.Group, label, path string) {
		current := strings.HasPrefix(c.Request().URL.Path+"/", path+"/")
		links[group] = append(links[group], view.Link{Label: label, Href: page.LinkTo(path, display), Current: current})
	}
	for _, p := range s.pages {
		path, title, _ := p.About()
		add(p.NavigationGroup(), title, path)
	}
	add(page.Workspace, "Data", dataPath)
	add(page.Workspace, "Saved", savedPath)
	add(page.Workspace, "Manual", manual.Path)

	var groups []view.NavigationGroup
	for _, group := range page.Groups() {
		groups = append(groups, view.NavigationGroup{Label: string(group), Links: links[group]})
	}
	return groups
}
