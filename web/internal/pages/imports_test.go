package pages

import (
	"os/exec"
	"strings"
	"testing"
)

func TestNoPageImportsAnother(t *testing.T) {
	const prefix = "github.com/glidepath-dc/glidepath/web/internal/pages/"
	const packageAndImports = `{{.ImportPath}} {{join .Imports " "}}`
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", packageAndImports, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(listing), prefix+"planner ") {
		t.Fatalf("the pages were not listed: %s", listing)
	}
	// A page may have packages of its own in its folder.
	pageOf := func(path string) string { return strings.Split(strings.TrimPrefix(path, prefix), "/")[0] }
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if other := pageOf(imported); strings.HasPrefix(imported, prefix) && other != "kit" && other != pageOf(paths[0]) {
				t.Errorf("%s imports %s; move what they share to kit", paths[0], imported)
			}
		}
	}
}
