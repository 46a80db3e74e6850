package web

import (
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// frame is the layout around a page. Its links carry the user's currency and locale along.
func (s *server) frame(c echo.Context, title, intro string) view.Frame {
	frame := view.Frame{Title: title, Intro: intro, Asset: s.assets.address}
	user := userOf(c)
	if !user.Role.Covers(store.Viewer) {
		return frame
	}
	var links view.Links
	for _, p := range s.pages {
		path, label, _ := p.About()
		links = append(links, view.Link{Label: label, Href: path})
	}
	links = append(links, view.Link{Label: "Data", Href: dataPath}, view.Link{Label: "Saved", Href: savedPath})
	display := forms.Display(c.QueryParams())
	for i, link := range links {
		links[i].Current, links[i].Href = strings.HasPrefix(c.Request().URL.Path+"/", link.Href+"/"), page.LinkTo(link.Href, display)
	}
	frame.Navigation = links
	if user.Role == store.Admin && s.store != nil {
		frame.Account = view.Links{{Label: "Admin", Href: adminPath, Current: strings.HasPrefix(c.Path(), adminPath)}}
	}
	if user.Email != "" {
		frame.Account = append(frame.Account, view.Link{Label: "Account", Href: accountPath, Current: strings.HasPrefix(c.Path(), accountPath)})
	}
	return frame
}
