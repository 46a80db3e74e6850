package web

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/progress"
	"github.com/glidepath-dc/glidepath/web/internal/queue"
)

const smallProjection = `{"plan": {"years": 2, "periods_per_year": 1, "balance": 100},
	"paths": 100, "strategies": [{"type": "mix", "weight": 0}],
	"market": {"risk_free": 0.1, "equity": {"model": "constant", "mu": 0.05, "omega": 0.02}}}`

// endlessSpaces is an endless body of unknown length.
type endlessSpaces struct{}

func (endlessSpaces) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{' '}, len(p))), nil
}

func TestRequestsAreAnsweredOrRefused(t *testing.T) {
	s := newServer(Config{Hosts: []string{"Pensions.example"}, Logger: slog.New(slog.DiscardHandler)})
	const project = "/api/v1/project"
	text := strings.NewReader
	for _, c := range []struct {
		name, method, target string
		body                 io.Reader
		headers              []string
		status               int
		want                 string
	}{
		{"health", "GET", "/healthz", nil, nil, 200, "ok"},
		{"loopback by number", "GET", "http://[::1]:8080/healthz", nil, nil, 200, "ok"},
		{"a name that was given", "GET", "http://pensions.example:443/healthz", nil, nil, 200, "ok"},
		{"another name", "GET", "http://other.example/healthz", nil, nil, 421, "--host"},
		{"a name that starts like localhost", "GET", "http://localhost.example/healthz", nil, nil, 421, "--host"},
		{"its own origin", "POST", project, text(smallProjection), []string{"Origin", "http://localhost"}, 200, `"strategies"`},
		{"another origin", "POST", project, text(smallProjection), []string{"Origin", "http://other.example"}, 403, "another site"},
		{"another site's form", "POST", "/strategy", nil, []string{"Sec-Fetch-Site", "cross-site"}, 403, "another site"},
		{"a large body", "POST", project, bytes.NewReader(make([]byte, maxBody+1)), nil, 413, "32 MB"},
		{"an endless body", "POST", project, endlessSpaces{}, nil, 413, "32 MB"},
		{"broken JSON", "POST", project, text(`{"plan":`), nil, 422, "JSON"},
		{"an unknown field", "POST", project, text(`{"plann": {}}`), nil, 422, "plann"},
		{"a path", "POST", "/api/v1/fit", text(`{"model": "gjr", "series": {"file": "prices.csv"}}`), nil, 422, `"field": "series.file"`},
		{"an unknown study", "POST", "/api/v1/nothing", nil, nil, 404, "nothing at this address"},
		{"the wrong method", "GET", project, nil, nil, 405, "Method Not Allowed"},
		{"an unknown page", "GET", "/nothing", nil, nil, 404, "<h1>Not Found</h1>"},
		{"a refused download", "GET", "/portfolio?walk=no&max=1&download=pdf", nil, nil, 422, "<h1>That cannot be done</h1>"},
		{"an unknown file", "GET", "/static/0/nothing.js", nil, nil, 404, "nothing at this address"},
		{"an unknown chart", "GET", "/strategy?csv=99", nil, nil, 404, "nothing at this address"},
		{"a malformed query", "GET", "/strategy?years=%zz", nil, nil, 400, "could not be read"},
		{"markup in a field", "GET", "/strategy?years=%3Cb%3Ex", nil, nil, 422, `value="&lt;b&gt;x"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			response := sendRequest(s, c.method, c.target, c.body, c.headers...)
			if response.Code != c.status || !strings.Contains(response.Body.String(), c.want) {
				t.Errorf("got %d %.300s, want %d with %q", response.Code, response.Body, c.status, c.want)
			}
			header := response.Header()
			if policy := header.Get("Content-Security-Policy"); !strings.Contains(policy, "default-src 'self'") ||
				strings.Contains(policy, "eval") {
				t.Errorf("the content security policy is %q", policy)
			}
			if strings.HasPrefix(c.target, "/api/") && c.status >= 400 && header.Get("Content-Type") != "application/problem+json" {
				t.Errorf("the error is sent as %q", header.Get("Content-Type"))
			}
		})
	}
}

func TestTheAPIGivesAStudysResult(t *testing.T) {
	response := sendRequest(quietServer(), http.MethodPost, "/api/v1/project", strings.NewReader(smallProjection))
	var result core.ProjectResult
	if err := json.Unmarshal(response.Body.Bytes(), &result); err != nil {
		t.Fatal(err)
	}
	if mean := result.Strategies[0].Simulated.Mean; mean < 120.999 || mean > 121.001 {
		t.Errorf("100 at 10%% for two years gave %v", mean)
	}
	if timing := response.Header().Get("Server-Timing"); !strings.Contains(timing, "study;dur=") {
		t.Errorf("Server-Timing is %q", timing)
	}
}

func TestAssetsAreCompressedAndCachedByContent(t *testing.T) {
	s := quietServer()
	addresses := regexp.MustCompile(`/static/[^"]+`).FindAllString(get(s, "/nothing").Body.String(), -1)
	if len(addresses) < 6 {
		t.Fatalf("a page names only %v", addresses)
	}
	for _, address := range addresses {
		plain, packed := get(s, address, "Accept-Encoding", "gzip;q=0"), get(s, address, "Accept-Encoding", "br, gzip")
		reader, err := gzip.NewReader(packed.Body)
		if err != nil {
			t.Fatal(address, err)
		}
		if unpacked, err := io.ReadAll(reader); err != nil || !bytes.Equal(unpacked, plain.Body.Bytes()) {
			t.Errorf("%s differs when compressed (%v)", address, err)
		}
		if !strings.Contains(plain.Header().Get("Cache-Control"), "immutable") {
			t.Errorf("%s is not cached", address)
		}
	}
	if stale := get(s, "/static/old/app.css"); stale.Code != http.StatusOK || stale.Header().Get("Cache-Control") != "no-store" {
		t.Errorf("an old address gets %d, %q", stale.Code, stale.Header().Get("Cache-Control"))
	}
}

func TestTheLogHoldsNoInputsAndAPanicReachesOnlyTheLog(t *testing.T) {
	var log bytes.Buffer
	s := newServer(Config{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	s.router.GET("/broken", func(echo.Context) error { panic("the cause") })
	get(s, "/strategy?balance=private")
	response := get(s, "/broken")
	if response.Code != http.StatusInternalServerError || strings.Contains(response.Body.String(), "the cause\n") {
		t.Errorf("a panic gave %d %s", response.Code, response.Body)
	}
	if text := log.String(); !strings.Contains(text, "route=/strategy") || !strings.Contains(text, "panic: the cause") ||
		strings.Contains(text, "private") {
		t.Errorf("the log is %s", text)
	}
}

func TestABusyServerRefusesPromptly(t *testing.T) {
	for status, waiting := range map[int]int{http.StatusTooManyRequests: 0, http.StatusServiceUnavailable: 1} {
		s := quietServer()
		s.queue = queue.New(1, waiting, time.Millisecond)
		started, release, finished := make(chan struct{}), make(chan struct{}), make(chan struct{})
		s.router.GET("/slow", func(c echo.Context) error {
			return s.queue.Run(c, nil, func(context.Context) error { close(started); <-release; return nil })
		})
		go func() { get(s, "/slow"); close(finished) }()
		<-started
		if response := get(s, "/strategy"); response.Code != status || response.Header().Get("Retry-After") == "" {
			t.Errorf("with room for %d to wait, got %d and %v", waiting, response.Code, response.Header())
		}
		if get(s, "/healthz").Code != http.StatusOK {
			t.Error("the health check waits for studies")
		}
		close(release)
		<-finished
		if response := sendRequest(s, http.MethodPost, "/api/v1/project",
			strings.NewReader(smallProjection)); response.Code != http.StatusOK {
			t.Errorf("once free, the server gave %d", response.Code)
		}
	}
}

// logLines sends each line of a log to a channel.
type logLines chan string

func (l logLines) Write(p []byte) (int, error) {
	l <- string(p)
	return len(p), nil
}

func TestALongStudyShowsProgressAndStopsWhenItsClientLeaves(t *testing.T) {
	log := make(logLines, 10)
	s := newServer(Config{Logger: slog.New(slog.NewTextHandler(log, nil))})
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, listen(t, s)+"/strategy?years=80&paths=2000000&tab=outcomes", nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set(progress.RunHeader, "mine")
	go func() {
		if response, err := http.DefaultClient.Do(request); err == nil {
			_ = response.Body.Close()
		}
	}()
	for strings.Contains(get(s, "/progress/mine").Body.String(), `"total":0`) && len(log) == 0 {
		time.Sleep(5 * time.Millisecond)
	}
	leave()
	if line := <-log; !strings.Contains(line, "status=499") || strings.Contains(line, "ERROR") {
		t.Errorf("the request ended as %s", line)
	}
	if running, waiting := s.queue.Load(); running+waiting != 0 ||
		!strings.Contains(get(s, "/progress/mine").Body.String(), `"total":0`) {
		t.Error("the request still holds its place or its progress")
	}
}

func TestShutdownLetsARequestFinish(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	served := make(chan error)
	go func() { served <- Serve(ctx, listener, Config{Logger: slog.New(slog.DiscardHandler)}) }()

	// The client sends the body only once the handler asks for it, so the request is under way at the stop.
	body, sender := io.Pipe()
	go func() {
		_, _ = io.WriteString(sender, " ")
		stop()
		_, _ = io.WriteString(sender, smallProjection)
		_ = sender.Close()
	}()
	request, err := http.NewRequest(http.MethodPost, "http://"+listener.Addr().String()+"/api/v1/project", body)
	if err != nil {
		t.Fatal(err)
	}
	request.ContentLength = int64(1 + len(smallProjection))
	request.Header.Set("Expect", "100-continue")
	response, err := (&http.Transport{ExpectContinueTimeout: time.Minute}).RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	if err := <-served; err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("the request got %d, and Serve returned %v", response.StatusCode, err)
	}
}

func TestPanelsAndAnswersDoNotWaitForEachOther(t *testing.T) {
	const answer, panel = "/strategy", "/volatility?panel=paper"
	for _, panelsAreFull := range []bool{true, false} {
		s, full := quietServer(), queue.New(0, 0, 0)
		want := map[string]bool{answer: !panelsAreFull, panel: panelsAreFull}
		if panelsAreFull {
			s.panels = full
		} else {
			s.queue = full
		}
		for address, refused := range want {
			if status := get(s, address).Code; (status == http.StatusTooManyRequests) != refused {
				t.Errorf("%s gave %d, when the panels' queue being full is %v", address, status, panelsAreFull)
			}
		}
	}
}
