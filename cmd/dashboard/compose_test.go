package main

import (
	"cmp"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v4"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

type composeService struct {
	Build       string
	Command     []string
	Environment map[string]string
	Deploy      struct{ Replicas int }
}

// startComposeServices runs each of compose.yaml's own services as a process, all at once, and returns the server. Only the
// addresses of the server and the database differ from the file's.
func startComposeServices(t *testing.T, database string, settings map[string]string) (server *process, workers int) {
	t.Helper()
	var file struct{ Services map[string]composeService }
	if err := yaml.Unmarshal(must(os.ReadFile(filepath.Join(testenv.Root(t), "compose.yaml"))), &file); err != nil {
		t.Fatal(err)
	}
	setting := func(reference string) string {
		name, fallback, _ := strings.Cut(reference, ":")
		return cmp.Or(settings[name], strings.TrimPrefix(fallback, "-"))
	}
	var waits []func() *process
	for _, service := range file.Services {
		if service.Build == "" {
			continue
		}
		var environment []string
		for name, value := range service.Environment {
			if name == "GLIDEPATH_DATABASE" {
				value = database
			}
			environment = append(environment, name+"="+os.Expand(value, setting))
		}
		for range max(service.Deploy.Replicas, 1) {
			waits = append(waits, launchWith(t, environment, service.Command...))
		}
	}
	for _, wait := range waits {
		if p := wait(); p.url != "" {
			server = p
		}
	}
	return server, len(waits) - 1
}

func testComposeServices(t *testing.T, address string) {
	const email, password = "first@example.com", "a long first password"
	server, workers := startComposeServices(t, address, map[string]string{
		"DATABASE_PASSWORD": "unused", "ADMIN_EMAIL": email, "ADMIN_PASSWORD": password,
	})
	if workers != 2 {
		t.Errorf("there are %d workers", workers)
	}
	server.call(t, 401, "GET", "/api/v1/studies", "")
	browser := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	login, err := browser.PostForm(server.url+"/login", url.Values{"email": {email}, "password": {password}})
	if err != nil {
		t.Fatal(err)
	}
	if _ = login.Body.Close(); len(login.Cookies()) != 1 {
		t.Errorf("logging in gave %s", login.Status)
	}

	server.token = strings.TrimSpace(command(t, 0, "", "token", "add", email, "--database", address))
	request := `{"members": {"list": [{"id": "a", "age": 55, "balance": 50000, "salary": 50000}]}, "project": ` +
		projection(`"retirement_age": 65, "contribution_rate": 0.1, "goal": {"fund": 100000}`, "200") + `}`
	path := "/api/v1/schemes/" + server.call(t, 202, "POST", "/api/v1/schemes", request).record().ID
	for deadline := time.Now().Add(time.Minute); server.call(t, 200, "GET", path, "").record().State != "done"; {
		if time.Sleep(50 * time.Millisecond); time.Now().After(deadline) {
			t.Fatal("no worker ran the scheme")
		}
	}

	// A later start needs no password, and adds nobody.
	startComposeServices(t, address, map[string]string{"DATABASE_PASSWORD": "unused", "ADMIN_EMAIL": "second@example.com"})
	command(t, exitBadInput, "", "token", "add", "second@example.com", "--database", address)
}

func TestTheFirstAdminNeedsAPassword(t *testing.T) {
	t.Setenv(firstPasswordVariable, "")
	said := command(t, exitBadInput, "", "serve", "--addr", "127.0.0.1:0", "--data", t.TempDir(), "--first-admin", "first@example.com")
	if !strings.Contains(said, firstPasswordVariable) {
		t.Errorf("the refusal is %q", said)
	}
}
