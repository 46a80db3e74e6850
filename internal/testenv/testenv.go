// Package testenv finds the programs and files that some tests need besides Go. If one is absent the test is skipped
// with a notice, or fails if CI=true.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// InCI reports whether CI=true is set. Tests that have a short and a long form then run the long one.
func InCI() bool { return os.Getenv("CI") == "true" }

// Missing skips the test because something that it needs is absent, or fails it under CI.
func Missing(tb testing.TB, what string) {
	tb.Helper()
	if InCI() {
		tb.Fatalf("%s is needed when CI=true", what)
	}
	tb.Skipf("skipped: %s is absent", what)
}

// Root is the directory that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	tb.Fatal("no go.mod above the test's directory")
	return ""
}

// Shared is the path of a reference file in the shared folder beside the checkout.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(tb), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		Missing(tb, "../shared/"+name)
	}
	return path
}
