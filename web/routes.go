package web

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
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
	}
}

// otherPages lists the navigation's links to pages that have handlers of their own.
func otherPages() view.Links {
	return view.Links{{Label: "Data", Href: dataPath}}
}

func (s *server) routes() {
	e := s.router
	e.HTTPErrorHandler = s.handleError
	e.Use(s.logRequests, recoverPanics, secureHeaders, s.checkHost, checkOrigin(), limitBody)
	read := []string{http.MethodGet, http.MethodHead}

	e.Match(read, "/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	e.Match(read, "/static/:hash/*", s.assets.serve)
	e.GET("/progress/:id", s.progress.serve)
	for _, study := range core.Studies() {
		e.POST("/api/v1/"+study.Kind, s.runStudy(study))
	}

	s.dataRoutes()

	e.POST(studies.OpenPlanPath, s.openPlan)
	for _, p := range s.pages {
		path, _, _ := p.About()
		e.Match(append(read, http.MethodPost), path, s.showPage(p))
	}
}

// frame is the layout around a page. Its links carry the user's currency and locale along.
func (s *server) frame(c echo.Context, title, intro string) view.Frame {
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
	return view.Frame{Title: title, Intro: intro, Navigation: links, Asset: s.assets.address}
}
