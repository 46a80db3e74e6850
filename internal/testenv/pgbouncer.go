package testenv

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Pooler is a PgBouncer in transaction mode, on loopback, in front of a Cluster.
type Pooler struct {
	cluster Cluster
	port    string
}

// PgBouncer starts a pooler, and stops it when the test ends.
func PgBouncer(tb testing.TB, cluster Cluster) Pooler {
	tb.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			Missing(tb, "PgBouncer")
		}
	}
	p := Pooler{cluster: cluster, port: freePort(tb)}
	// Taking the server's connections in turn shows at once if a client relies on keeping one.
	settings := fmt.Sprintf("[databases]\n* = host=127.0.0.1 port=%s user=postgres\n"+
		"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %s\nunix_socket_dir =\nauth_type = any\n"+
		"pool_mode = transaction\nserver_round_robin = 1\nserver_idle_timeout = 1\n", cluster.port, p.port)
	path := filepath.Join(tb.TempDir(), "pgbouncer.ini")
	if err := os.WriteFile(path, []byte(settings), 0o600); err != nil {
		tb.Fatal(err)
	}
	args := []string{path}
	if os.Geteuid() == 0 { // PgBouncer refuses to run as root.
		args = []string{"--user", "postgres", path}
	}
	command := exec.Command(program, args...)
	if err := command.Start(); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _, _ = command.Process.Kill(), command.Wait() })
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		connection, err := (&net.Dialer{}).DialContext(tb.Context(), "tcp", "127.0.0.1:"+p.port)
		if err == nil {
			_ = connection.Close()
			return p
		}
		if time.Now().After(deadline) {
			tb.Fatalf("PgBouncer did not start: %v", err)
		}
	}
}

// Database makes an empty database and returns its address through the pooler.
func (p Pooler) Database(tb testing.TB) string {
	tb.Helper()
	return strings.Replace(p.cluster.Database(tb), ":"+p.cluster.port+"/", ":"+p.port+"/", 1)
}
