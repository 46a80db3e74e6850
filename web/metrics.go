package web

import (
	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/web/internal/metrics"
)

// serveMetrics adds the state of the queues to the recorded metrics. It leaves out schemes if the database does not answer.
func (s *server) serveMetrics(c echo.Context) error {
	var gauges []metrics.Gauge
	add := func(name, help string, value int) {
		gauges = append(gauges, metrics.Gauge{Name: name, Help: help, Value: value})
	}
	running, waiting := s.queue.Load()
	runningPanels, waitingPanels := s.panels.Load()
	running, waiting = running+runningPanels, waiting+waitingPanels
	add("glidepath_studies_running", "Studies being computed.", running)
	add("glidepath_studies_waiting", "Studies in the queue.", waiting)
	if s.store != nil {
		up := 0
		if schemes, members, err := s.store.Backlog(c.Request().Context()); err == nil {
			up = 1
			add("glidepath_schemes_active", "Schemes queued or running, on any worker.", schemes)
			add("glidepath_scheme_members_waiting", "Members that those schemes have left.", members)
		}
		add("glidepath_database_up", "Whether the database answered.", up)
	}
	s.metrics.Serve(c.Response(), c.Request(), gauges)
	return nil
}
