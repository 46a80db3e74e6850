package web

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

// metrics counts requests for Prometheus. It writes the text format itself because linking the client library
// adds over a millisecond to the start of every command; a test reads it with Prometheus's parser.
type metrics struct {
	mutex sync.Mutex
	// Both are by their labels, which come from the routes and so are few.
	requests  map[string]int
	durations map[string]*histogram
}

var durationEdges = [...]float64{0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 10, 60}

type histogram struct {
	atMost [len(durationEdges)]int
	count  int
	sum    float64
}

func (m *metrics) observe(route, method string, status int, took time.Duration) {
	if !slices.Contains([]string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete}, method) {
		method = "other"
	}
	label := fmt.Sprintf("route=%q", cmp.Or(route, "none"))
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.requests == nil {
		m.requests, m.durations = map[string]int{}, map[string]*histogram{}
	}
	m.requests[fmt.Sprintf(`%s,method=%q,status="%d"`, label, method, status)]++
	if m.durations[label] == nil {
		m.durations[label] = new(histogram)
	}
	h := m.durations[label]
	h.count, h.sum = h.count+1, h.sum+took.Seconds()
	for i, edge := range durationEdges {
		if took.Seconds() <= edge {
			h.atMost[i]++
		}
	}
}

func family(out *bytes.Buffer, name, kind, help string) {
	fmt.Fprintf(out, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}

func (m *metrics) write(out *bytes.Buffer) {
	const requests, durations = "glidepath_http_requests_total", "glidepath_http_request_duration_seconds"
	m.mutex.Lock()
	defer m.mutex.Unlock()
	family(out, requests, "counter", "Requests answered.")
	for _, labels := range slices.Sorted(maps.Keys(m.requests)) {
		fmt.Fprintf(out, "%s{%s} %d\n", requests, labels, m.requests[labels])
	}
	family(out, durations, "histogram", "Time to answer a request.")
	for _, label := range slices.Sorted(maps.Keys(m.durations)) {
		h := m.durations[label]
		for i, edge := range durationEdges {
			fmt.Fprintf(out, "%s_bucket{%s,le=\"%g\"} %d\n", durations, label, edge, h.atMost[i])
		}
		fmt.Fprintf(out, "%[1]s_bucket{%[2]s,le=\"+Inf\"} %[3]d\n%[1]s_sum{%[2]s} %[4]g\n%[1]s_count{%[2]s} %[3]d\n", durations, label, h.count, h.sum)
	}
}

func (s *server) serveMetrics(c echo.Context) error {
	var out bytes.Buffer
	s.metrics.write(&out)
	gauge := func(name, help string, value int) {
		family(&out, name, "gauge", help)
		fmt.Fprintln(&out, name, value)
	}
	running := len(s.queue.slots)
	gauge("glidepath_studies_running", "Studies being computed.", running)
	gauge("glidepath_studies_waiting", "Studies in the queue.", max(len(s.queue.places)-running, 0))
	if s.store != nil {
		up := 0
		if schemes, members, err := s.store.Backlog(c.Request().Context()); err == nil {
			up = 1
			gauge("glidepath_schemes_active", "Schemes queued or running, on any worker.", schemes)
			gauge("glidepath_scheme_members_waiting", "Members that those schemes have left.", members)
		}
		gauge("glidepath_database_up", "Whether the database answered.", up)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	gauge("go_memstats_heap_alloc_bytes", "Heap in use.", int(memory.HeapAlloc))
	gauge("go_memstats_sys_bytes", "Memory taken from the system.", int(memory.Sys))
	gauge("go_goroutines", "Goroutines.", runtime.NumGoroutine())
	return send(c, http.StatusOK, "text/plain; version=0.0.4; charset=utf-8", out.Bytes())
}
