package testenv

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Cluster is a temporary PostgreSQL server on loopback. Tests can share one, each with its own Database.
type Cluster struct{ bin, port string }

// Postgres starts a cluster, and removes it when the test ends.
func Postgres(tb testing.TB) Cluster {
	tb.Helper()
	initdb, err := exec.LookPath("initdb")
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(debian) > 0 {
		initdb = debian[len(debian)-1]
	} else if err != nil {
		Missing(tb, "PostgreSQL")
	}
	// The directory is not tb.TempDir(), which the postgres user could not enter.
	dir, err := os.MkdirTemp("", "glidepath-postgres-")
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = os.RemoveAll(dir) })
	c := Cluster{bin: filepath.Dir(initdb), port: freePort(tb)}
	var asOwner []string
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root.
		asOwner = []string{"runuser", "-u", "postgres", "--"}
		run(tb, dir, "chown", "postgres", dir)
	}
	tool := func(name string, args ...string) {
		tb.Helper()
		run(tb, dir, append(append(asOwner, filepath.Join(c.bin, name), "-D", filepath.Join(dir, "data")), args...)...)
	}
	tool("initdb", "--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C")
	tool("pg_ctl", "start", "--wait", "--log", filepath.Join(dir, "log"), "-o", "-h 127.0.0.1 -k '' -c fsync=off -p "+c.port)
	tb.Cleanup(func() { tool("pg_ctl", "stop", "--mode=immediate") })
	return c
}

// Database makes an empty database and returns its address.
func (c Cluster) Database(tb testing.TB) string {
	tb.Helper()
	name := "test_" + strings.ToLower(rand.Text())
	run(tb, "", filepath.Join(c.bin, "createdb"), "-h", "127.0.0.1", "-p", c.port, "-U", "postgres", name)
	return fmt.Sprintf("postgres://postgres@127.0.0.1:%s/%s?sslmode=disable", c.port, name)
}

func run(tb testing.TB, dir string, words ...string) {
	tb.Helper()
	command := exec.Command(words[0], words[1:]...)
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		tb.Fatalf("%v: %v\n%s", words, err, output)
	}
}

func freePort(tb testing.TB) string {
	tb.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		tb.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
