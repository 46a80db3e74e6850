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
	"strings"
	"testing"
	"time"
)

var full = flag.Bool("full", false, "run the load test for a minute, and kill a worker that has the default timeout")

const asDashboard = "TEST_AS_DASHBOARD"

// TestMain lets the test binary stand in for the program, so that tests can start and kill real processes.
func TestMain(m *testing.M) {
	if os.Getenv(asDashboard) != "" {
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

// launch waits for a service's first line. A server gets a free port on loopback.
func launch(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(must(os.Executable()), args...)}
	var log bytes.Buffer
	p.Env, p.Stderr = []string{asDashboard + "=1", "GLIDEPATH_ADDR=127.0.0.1:0", "GLIDEPATH_LOG_LEVEL=warn", "GOMAXPROCS=2"}, &log
	out := must(p.StdoutPipe())
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			t.Logf("%s logged:\n%s", args[0], &log)
		}
	})
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("%s did not start: %v", args[0], err)
	}
	_, p.url, _ = strings.Cut(strings.TrimSpace(line), " at ")
	return p
}

// kill is kill -9.
func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

type answer struct {
	status int
	header http.Header
	body   []byte
}

func (p *process) try(method, path, body string) (answer, error) {
	request := must(http.NewRequest(method, p.url+path, strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+p.token)
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header, text}, err
}

func (p *process) call(t *testing.T, status int, method, path, body string) answer {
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

func (a answer) record() (r record) { return *must(&r, json.Unmarshal(a.body, &r)) }

// command runs in this process, and gives what was printed on either stream.
func command(t *testing.T, status int, input string, args ...string) string {
	t.Helper()
	var out bytes.Buffer
	if got := execute(t.Context(), args, console{strings.NewReader(input), &out, &out}); got != status {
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
