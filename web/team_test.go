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

// storedServer has a new database and runs its own jobs. It reaches no other site.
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

// member uses a server as NAME@example.com, or as nobody if it has no headers.
type member struct {
	t       testing.TB
	s       *server
	headers []string
}

func join(t testing.TB, s *server, name string, role store.Role) member {
	t.Helper()
	if err := s.accounts.Add(t.Context(), "", name+"@example.com", role, teamPassword, false); err != nil {
		t.Fatal(err)
	}
	return member{t: t, s: s}.login(name, teamPassword)
}

func (m member) login(name, password string) member {
	m.t.Helper()
	return m.with(m.submit(303, loginPath, "email", name+"@example.com", "password", password))
}

// with takes up the session that a response sets.
func (m member) with(response *httptest.ResponseRecorder) member {
	cookie, _, _ := strings.Cut(response.Header().Get("Set-Cookie"), ";")
	return member{m.t, m.s, []string{"Cookie", cookie}}
}

func (m member) send(status int, method, target, body string, headers ...string) *httptest.ResponseRecorder {
	m.t.Helper()
	response := ask(m.s, method, target, strings.NewReader(body), append(headers, m.headers...)...)
	if response.Code != status {
		_, shown, _ := strings.Cut(response.Body.String(), "<main")
		m.t.Fatalf("%s %s gave %d, want %d: %.200s %.1500s", method, target, response.Code, status, response.Body, shown)
	}
	return response
}

func (m member) read(status int, target string) string {
	m.t.Helper()
	return m.send(status, http.MethodGet, target, "").Body.String()
}

// submit posts a form, whose fields are names and values in turn.
func (m member) submit(status int, target string, fields ...string) *httptest.ResponseRecorder {
	m.t.Helper()
	form := url.Values{}
	for i := 0; i < len(fields); i += 2 {
		form.Set(fields[i], fields[i+1])
	}
	return m.send(status, http.MethodPost, target, form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
}

// save keeps a page's address as a new study, and returns the study's path.
func (m member) save(address string, fields ...string) string {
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
	must(s.store.SaveDataset(t.Context(), "", dataset, store.Extent{}, true))
}
