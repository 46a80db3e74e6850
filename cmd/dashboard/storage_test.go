package main

import (
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func testMoveBetweenDatabases(t *testing.T, address string) {
	postgres, files := "--database="+address, t.TempDir()
	from := "--data=" + t.TempDir()
	server := launch(t, "serve", from)
	command(t, 0, "a long password\n", "user", "add", "editor@example.com", "--role", "editor", from)
	server.call(t, 401, "GET", "/api/v1/studies", "")
	server.token = strings.TrimSpace(command(t, 0, "", "token", "add", "editor@example.com", from))
	study := "/api/v1/studies/" + server.call(t, 201, "POST", "/api/v1/studies", studyNamed("Kept", "")).record().ID
	want := string(server.call(t, 200, "GET", study, "").body)
	scheme := ""
	for i, to := range [][]string{{postgres, "--no-jobs"}, {"--data=" + t.TempDir()}} {
		backup, token := filepath.Join(files, strings.Repeat("b", i+1)), server.token
		command(t, 0, "", "backup", backup, from)
		command(t, 0, "", "restore", backup, to[0])
		command(t, exitBadInput, "", "restore", backup, to[0])
		server, from = launch(t, append([]string{"serve"}, to...)...), to[0]
		server.token = token
		if got := string(server.call(t, 200, "GET", study, "").body); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		if i == 0 { // This server runs no jobs, so the scheme is still unfinished when it is backed up.
			scheme = "/api/v1/schemes/" + server.call(t, 202, "POST", "/api/v1/schemes", `{"project": `+projection(`"years": 5`, "100")+
				`, "members": {"list": [{"id": "a", "age": 40, "balance": 1, "salary": 1}, {"id": "b", "age": 50, `+
				`"balance": 2, "salary": 1}]}}`).record().ID
		}
	}
	for tries := 0; server.call(t, 200, "GET", scheme, "").record().State != "done"; tries++ {
		if time.Sleep(50 * time.Millisecond); tries == 1000 {
			t.Fatal("the restored scheme did not go on")
		}
	}
	command(t, 0, "another password", "user", "reset", "editor@example.com", from)
	server.call(t, 401, "GET", study, "")
}

func TestStorageCommandsNameWhatIsWrong(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("GLIDEPATH_DATA", dir)
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"backup", filepath.Join(dir, "b")}, "holds no database"},
		{[]string{"token", "add", "a@example.com"}, "holds no database"},
		{[]string{"user", "reset", "a@example.com"}, "holds no database"},
		{[]string{"user", "add", "a@example.com", "--role", "owner"}, "admin"},
		{[]string{"user", "add", "a@example.com", "--role", "admin"}, "password: has 5 characters"},
		{[]string{"token", "add", "a@example.com"}, "dashboard user add"},
		{[]string{"backup", dir}, "exists"},
		{[]string{"backup", filepath.Join(dir, "no", "b")}, "not a directory"},
		{[]string{"restore", filepath.Join(dir, "none")}, "cannot be read"},
		{[]string{"restore", "main.go"}, "not a Glidepath backup"},
		{[]string{"worker"}, "--database"},
		{[]string{"worker", "--database", "postgres://a:hidden@127.0.0.1:port/"}, "not a PostgreSQL address"},
		{[]string{"serve", "--no-jobs"}, "needs --database"},
	} {
		if got := command(t, exitBadInput, "short\n", c.args...); !strings.Contains(got, c.want) || strings.Contains(got, "hidden") {
			t.Errorf("%v: got %q, want %q", c.args, got, c.want)
		}
	}
}

func TestAnExportedDatabaseIsNotUsedInPlaceOfANamedDirectory(t *testing.T) {
	t.Setenv("GLIDEPATH_DATABASE", "postgres://a@127.0.0.1:port/")
	for _, args := range [][]string{{"restore", "main.go", "--replace"}, {"backup", "new.db"}, {"token", "add", "a@example.com"}} {
		if got := command(t, exitBadInput, "", append(args, "--data", t.TempDir())...); !strings.Contains(got,
			"GLIDEPATH_DATABASE is set") {
			t.Errorf("%v: got %q", args, got)
		}
	}
}
