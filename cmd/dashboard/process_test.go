package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

var full = flag.Bool("full", false, "run the load test for a minute, and kill a worker that has the default job timeout")

const runAsDashboardVariable = "TEST_AS_DASHBOARD"

// TestMain lets the test binary stand in for the program, so that tests can start and kill real processes.
func TestMain(m *testing.M) {
	if os.Getenv(runAsDashboardVariable) != "" {
		main()
	}
	_ = os.Unsetenv("GLIDEPATH_DATABASE") // it would send the tests to a developer's own database
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type process struct {
	*exec.Cmd
	// url and token reach a server.
	url, token string
}

// launch starts the program as a new process, and waits for its first line of output. A server gets a free port on
// loopback.
func launch(t *testing.T, args ...string) *process {
	t.Helper()
	return launchWith(t, nil, args...)()
}

// launchWith starts the program with more environment variables, and returns a function that waits for its first line.
func launchWith(t *testing.T, environment []string, args ...string) (wait func() *process) {
	t.Helper()
	p := &process{Cmd: exec.Command(must(os.Executable()), args...)}
	var log bytes.Buffer
	p.Env, p.Stderr = slices.Concat(environment, []string{
		runAsDashboardVariable + "=1", "GLIDEPATH_ADDR=127.0.0.1:0", "GLIDEPATH_LOG_LEVEL=warn", "GOMAXPROCS=2",
	}), &log
	out := must(p.StdoutPipe())
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			t.Logf("%s logged:\n%s", args[0], &log)
		}
	})
	return func() *process {
		t.Helper()
		line, err := bufio.NewReader(out).ReadString('\n')
		if err != nil {
			t.Fatalf("%s did not start: %v", args[0], err)
		}
		_, p.url, _ = strings.Cut(strings.TrimSpace(line), " at ")
		return p
	}
}

// kill ends the process with SIGKILL, so that it cannot clean up.
func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

func (p *process) try(method, path, body string) (reply, error) {
	request := must(http.NewRequest(method, p.url+path, strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+p.token)
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	if err != nil {
		return reply{}, err
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	return reply{status: response.StatusCode, header: response.Header, body: text}, err
}

func (p *process) call(t *testing.T, status int, method, path, body string) reply {
	t.Helper()
	got, err := p.try(method, path, body)
	if err != nil || got.status != status {
		t.Fatalf("%s %s gave %d %.300s, %v", method, path, got.status, got.body, err)
	}
	return got
}

// record has the fields of a saved study and of a scheme's status that the tests read.
type record struct {
	ID, Name, State      string
	Version, Done, Total int
}

func (a reply) record() (r record) { return *must(&r, json.Unmarshal(a.body, &r)) }

// command runs a command in this process, checks its exit status, and returns what it printed on both streams.
func command(t *testing.T, status int, input string, args ...string) string {
	t.Helper()
	var out bytes.Buffer
	if got := execute(t.Context(), args, console{in: strings.NewReader(input), out: &out, err: &out}); got != status {
		t.Fatalf("%v ended with %d, want %d: %s", args, got, status, &out)
	}
	return out.String()
}

func projection(plan string, paths string) string {
	return `{"plan": {` + plan + `}, "paths": ` + paths + `, "strategies": [{"type": "mix", "weight": 0.6}],
		"market": {"risk_free": 0.02, "equity": {"model": "garch", "mu": 0.015, "omega": 0.002, "alpha": 0.1, "beta": 0.6}}}`
}

func studyNamed(name, more string) string {
	return `{"name": "` + name + `", "kind": "project", "request": ` + projection(`"years": 5, "balance": 100`, "100") + more + `}`
}
