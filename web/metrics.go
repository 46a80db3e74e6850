package web

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metrics counts and times requests for Prometheus. Each server has its own registry, so several can share a process.
type metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

func newMetrics() *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector())
	return &metrics{
		registry: registry,
		requests: promauto.With(registry).NewCounterVec(prometheus.CounterOpts{
			Name: "glidepath_http_requests_total",
			Help: "Requests answered.",
		}, []string{"route", "method", "status"}),
		durations: promauto.With(registry).NewHistogramVec(prometheus.HistogramOpts{
			Name:    "glidepath_http_request_duration_seconds",
			Help:    "Time to answer a request.",
			Buckets: []float64{0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 10, 60},
		}, []string{"route"}),
	}
}

// observe records one request. Labels take only known routes and methods, so that clients cannot create new series.
func (m *metrics) observe(route, method string, status int, duration time.Duration) {
	known := []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete}
	if !slices.Contains(known, method) {
		method = "other"
	}
	route = cmp.Or(route, "none")
	m.requests.WithLabelValues(route, method, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(route).Observe(duration.Seconds())
}

func (s *server) serveMetrics(c echo.Context) error {
	sources := prometheus.Gatherers{s.metrics.registry, s.currentGauges(c.Request().Context())}
	promhttp.HandlerFor(sources, promhttp.HandlerOpts{}).ServeHTTP(c.Response(), c.Request())
	return nil
}

// currentGauges reads the queues as they are now. The scheme gauges are left out if the database does not answer.
func (s *server) currentGauges(ctx context.Context) prometheus.Gatherer {
	registry := prometheus.NewRegistry()
	gauge := func(name, help string, value int) {
		promauto.With(registry).NewGauge(prometheus.GaugeOpts{Name: name, Help: help}).Set(float64(value))
	}
	running := len(s.queue.running)
	gauge("glidepath_studies_running", "Studies being computed.", running)
	gauge("glidepath_studies_waiting", "Studies in the queue.", max(len(s.queue.admitted)-running, 0))
	if s.store != nil {
		up := 0
		if schemes, members, err := s.store.Backlog(ctx); err == nil {
			up = 1
			gauge("glidepath_schemes_active", "Schemes queued or running, on any worker.", schemes)
			gauge("glidepath_scheme_members_waiting", "Members that those schemes have left.", members)
		}
		gauge("glidepath_database_up", "Whether the database answered.", up)
	}
	return registry
}
