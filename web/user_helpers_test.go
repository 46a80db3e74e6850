package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

const teamPassword = "a long password"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// storedServer returns a server with a new database, which runs its own jobs. It contacts no other site.
func storedServer(t testing.TB) *server {
	t.Helper()
	s := quietServer()
	s.config.Storage.Dir = t.TempDir()
	stop := must(s.openStorage(t.Context()))
	t.Cleanup(func() {
		if err := stop(); err != nil {
			t.Error(err)
		}
	})
	return s
}

// testUser sends requests to a server as NAME@example.com, or anonymously if it has no headers.
type testUser struct {
	t       testing.TB
	s       *server
	headers []string
}

func addTestUser(t testing.TB, s *server, name string, role store.Role) testUser {
	t.Helper()
	if err := s.accounts.Add(t.Context(), "", name+"@example.com", role, teamPassword, false); err != nil {
		t.Fatal(err)
	}
	return testUser{t: t, s: s}.login(name, teamPassword)
}

func (m testUser) login(name, password string) testUser {
	m.t.Helper()
	return m.with(m.submit(303, loginPath, "email", name+"@example.com", "password", password))
}

// with returns a user with the session that the response sets.
func (m testUser) with(response *httptest.ResponseRecorder) testUser {
	cookie, _, _ := strings.Cut(response.Header().Get("Set-Cookie"), ";")
	return testUser{t: m.t, s: m.s, headers: []string{"Cookie", cookie}}
}

func (m testUser) send(status int, method, target, body string, headers ...string) *httptest.ResponseRecorder {
	m.t.Helper()
	response := sendRequest(m.s, method, target, strings.NewReader(body), append(headers, m.headers...)...)
	if response.Code != status {
		_, shown, _ := strings.Cut(response.Body.String(), "<main")
		m.t.Fatalf("%s %s gave %d, want %d: %.200s %.1500s", method, target, response.Code, status, response.Body, shown)
	}
	return response
}

func (m testUser) read(status int, target string) string {
	m.t.Helper()
	return m.send(status, http.MethodGet, target, "").Body.String()
}

// submit posts a form. fields holds alternating names and values.
func (m testUser) submit(status int, target string, fields ...string) *httptest.ResponseRecorder {
	m.t.Helper()
	form := url.Values{}
	for i := 0; i < len(fields); i += 2 {
		form.Set(fields[i], fields[i+1])
	}
	return m.send(status, http.MethodPost, target, form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
}

// save keeps a page's address as a new study, and returns the study's path.
func (m testUser) save(address string, fields ...string) string {
	m.t.Helper()
	return strings.TrimSuffix(m.submit(303, newPath, append(fields, "address", address)...).Header().Get("Location"), "?done=saved")
}

func decoded[T any](response *httptest.ResponseRecorder) (value T) {
	return *must(&value, json.Unmarshal(response.Body.Bytes(), &value))
}

func secretIn(response *httptest.ResponseRecorder) string {
	return regexp.MustCompile(`id="secret" type="text" value="([^"]+)"`).FindStringSubmatch(response.Body.String())[1]
}

func keepDataset(t testing.TB, s *server, dataset core.Dataset) {
	dataset.Title = dataset.Name
	options := store.SaveOptions{Replace: true, Shared: new(true)}
	if _, _, err := s.store.SaveDataset(t.Context(), store.User{Role: store.Admin}, dataset, store.Extent{}, options); err != nil {
		t.Fatal(err)
	}
}
