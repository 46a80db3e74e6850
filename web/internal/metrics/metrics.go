// Package metrics reports a server's requests and queues to Prometheus. docs/deployment.md lists the metrics.
package metrics

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Recorder counts and times requests. Each has its own registry, so several servers can share a process.
type Recorder struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// New returns a Recorder that also reports the Go runtime's standard metrics.
func New() *Recorder {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector())
	return &Recorder{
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

// Observe records one request. Labels hold only route patterns and known methods, so that clients cannot create new series.
func (r *Recorder) Observe(route, method string, status int, duration time.Duration) {
	known := []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete}
	if !slices.Contains(known, method) {
		method = "other"
	}
	route = cmp.Or(route, "none")
	r.requests.WithLabelValues(route, method, strconv.Itoa(status)).Inc()
	r.durations.WithLabelValues(route).Observe(duration.Seconds())
}

// Gauge is a value that is read at the moment when Prometheus asks.
type Gauge struct {
	Name, Help string
	Value      int
}

// Serve answers a request from Prometheus with the recorded metrics and these gauges.
func (r *Recorder) Serve(response http.ResponseWriter, request *http.Request, gauges []Gauge) {
	current := prometheus.NewRegistry()
	for _, gauge := range gauges {
		promauto.With(current).NewGauge(prometheus.GaugeOpts{Name: gauge.Name, Help: gauge.Help}).Set(float64(gauge.Value))
	}
	promhttp.HandlerFor(prometheus.Gatherers{r.registry, current}, promhttp.HandlerOpts{}).ServeHTTP(response, request)
}
