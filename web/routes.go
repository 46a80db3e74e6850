package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/backtest"
	"github.com/glidepath-dc/glidepath/web/internal/pages/frontier"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner"
	"github.com/glidepath-dc/glidepath/web/internal/pages/portfolio"
	"github.com/glidepath-dc/glidepath/web/internal/pages/rates"
	"github.com/glidepath-dc/glidepath/web/internal/pages/salary"
	"github.com/glidepath-dc/glidepath/web/internal/pages/scheme"
	"github.com/glidepath-dc/glidepath/web/internal/pages/strategy"
	"github.com/glidepath-dc/glidepath/web/internal/pages/volatility"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// pages lists the study pages. Within each group, the navigation shows them in this order.
func pages() []page.Page {
	return []page.Page{
		planner.Page(),
		scheme.Page(),
		strategy.Page(),
		backtest.Page(),
		portfolio.Page(),
		volatility.Page(),
		rates.Page(),
		salary.Page(),
		frontier.Page(),
	}
}

func (s *server) routes() {
	e := s.router
	e.HTTPErrorHandler = s.handleError
	e.Use(s.logRequests, recoverPanics, secureHeaders, s.checkHost, checkOrigin(), s.noteOpenProxy, s.authorize, limitBody)

	s.get(anyone, "/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	s.get(anyone, "/static/:hash/*", s.assets.Serve)
	s.get(store.Viewer, "/metrics", s.serveMetrics)
	s.get(store.Viewer, "/progress/:id", s.progress.Serve)
	s.apiRoutes()
	s.accountRoutes()
	s.adminRoutes()
	s.dataRoutes()
	s.savedRoutes()
	s.schemeRoutes()
	s.manualRoutes()

	s.post(store.Viewer, planner.OpenPlanPath, s.openPlan, parseSmallForm)
	for _, p := range s.pages {
		path, _, _ := p.About()
		show := func(c echo.Context) error { return s.showPage(c, locationOf(p)) }
		s.get(store.Viewer, path, show)
		s.post(store.Viewer, path, show)
	}
}
