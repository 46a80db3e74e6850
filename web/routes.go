package web

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/store"
	"github.com/glidepath-dc/glidepath/web/internal/studies"
)

// pages lists the study pages in the order of the navigation.
func pages() []page.Page {
	return []page.Page{
		studies.Planner(),
		studies.Strategy(),
		studies.Backtest(),
		studies.Rates(),
		studies.Salary(),
		studies.Frontier(),
		studies.Volatility(),
		studies.Scheme(),
	}
}

// otherPages lists the navigation's links to pages that have handlers of their own.
func otherPages() view.Links {
	return view.Links{{Label: "Data", Href: dataPath}, {Label: "Saved", Href: savedPath}}
}

func (s *server) routes() {
	e := s.router
	e.HTTPErrorHandler = s.handleError
	e.Use(s.logRequests, recoverPanics, secureHeaders, s.checkHost, checkOrigin(), s.authorize, limitBody)

	s.get(anyone, "/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	s.get(anyone, "/static/:hash/*", s.assets.serve)
	s.get(store.Viewer, "/metrics", s.serveMetrics)
	s.get(store.Viewer, "/progress/:id", s.progress.serve)
	s.apiRoutes()
	s.accountRoutes()
	s.adminRoutes()
	s.dataRoutes()
	s.savedRoutes()
	s.schemeRoutes()

	s.post(store.Viewer, studies.OpenPlanPath, s.openPlan, smallForm)
	for _, p := range s.pages {
		path, _, _ := p.About()
		show := func(c echo.Context) error { return s.showPage(c, placeOf(p)) }
		s.get(store.Viewer, path, show)
		s.post(store.Viewer, path, show)
	}
}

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
	links = append(links, otherPages()...)
	display := forms.Display(c.QueryParams())
	for i, link := range links {
		links[i].Current, links[i].Href = strings.HasPrefix(c.Request().URL.Path+"/", link.Href+"/"), page.Join(link.Href, display)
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
