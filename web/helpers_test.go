package web

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
)

func quietServer() *server { return newServer(Config{Logger: slog.New(slog.DiscardHandler)}) }

// listen serves on loopback until the test ends, and returns the address.
func listen(t testing.TB, s *server) string {
	t.Helper()
	listening := httptest.NewServer(s.router)
	t.Cleanup(listening.Close)
	return listening.URL
}

// browse opens Chromium on a new server. Browser tests spend much of their time waiting, so it also marks the test as
// parallel.
func browse(t *testing.T) *browsertest.Browser {
	t.Helper()
	t.Parallel()
	return browsertest.Start(t, listen(t, quietServer()))
}

// sendRequest sends a request through the real router. headers holds alternating names and values.
func sendRequest(s *server, method, target string, body io.Reader, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, target, body)
	if strings.HasPrefix(target, "/") {
		request.Host = "localhost"
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := httptest.NewRecorder()
	s.router.ServeHTTP(response, request)
	return response
}

func get(s *server, target string, headers ...string) *httptest.ResponseRecorder {
	return sendRequest(s, http.MethodGet, target, nil, headers...)
}
