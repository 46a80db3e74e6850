package glidepath

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/glidepath-dc/glidepath"

// layers run from the outside in. A package belongs to the longest entry that contains it, and may import
// packages of its own layer and of those after it.
var layers = []string{
	"cmd",
	"web",
	"web/internal/api",
	"web/internal/pages",
	"web/internal/pages/kit",
	"web/internal",
	"templates",
	"internal/view",
	"core",
	"core/internal/studies",
	"core/internal/strategies",
	"core/internal/plans",
	"core/internal/markets",
	"core/internal/fitting",
	"core/internal/data",
	"core/internal",
	"core/study",
	"core/internal/engine",
}

// Within these layers no package imports another, apart from the listed pairs.
var (
	independentLayers = []string{"web/internal/pages", "core/internal/studies"}
	allowedPairs      = []string{
		"core/internal/studies/scheme core/internal/studies/project",
		"core/internal/studies/salary core/internal/studies/project",
	}
)

// foreignToCore are the things that the studies must know nothing of.
var foreignToCore = []string{
	"net", "database/sql", "html/template", "log", "github.com/go-echarts", "github.com/labstack", "github.com/a-h/templ",
}

func within(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

// layerOf is a package's index in layers, or -1.
func layerOf(path string) int {
	found := -1
	for i, layer := range layers {
		if within(path, layer) && (found < 0 || len(layer) > len(layers[found])) {
			found = i
		}
	}
	return found
}

// listPackages gives each package's imports. The project's own paths are relative to its root.
func listPackages(t *testing.T) map[string][]string {
	t.Helper()
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	imports := map[string][]string{}
	for line := range strings.Lines(strings.NewReplacer(module+"/", "", module, ".").Replace(string(listing))) {
		paths := strings.Fields(line)
		imports[paths[0]] = paths[1:]
	}
	return imports
}

func TestImportsPointInward(t *testing.T) {
	packages := listPackages(t)
	for path, imports := range packages {
		own := layerOf(path)
		for _, imported := range imports {
			_, inProject := packages[imported]
			other := layerOf(imported)
			switch {
			case own < 0:
			case within(path, "core") && inProject && !within(imported, "core"),
				within(path, "core") && slices.ContainsFunc(foreignToCore, func(root string) bool { return within(imported, root) }):
				t.Errorf("%s imports %s, which core must not know of", path, imported)
			case inProject && other >= 0 && other < own:
				t.Errorf("%s imports %s, which lies further out", path, imported)
			case within(path, "web/internal/pages/planner") && within(imported, "web/internal/pages/planner"): // one page's parts
			case other == own && slices.Contains(independentLayers, layers[own]) && !slices.Contains(allowedPairs, path+" "+imported):
				t.Errorf("%s imports its sibling %s; move what they share further in", path, imported)
			}
		}
	}
}

func TestNoPackageOutgrowsItsReader(t *testing.T) {
	const mostLines = 4000
	for path := range listPackages(t) {
		files, _ := filepath.Glob(filepath.Join(path, "*.go"))
		lines := 0
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			if !strings.HasSuffix(file, "_test.go") && !strings.HasSuffix(file, "_templ.go") {
				lines += bytes.Count(text, []byte("\n"))
			}
		}
		if lines > mostLines {
			t.Errorf("%s has %d lines of source; split it to keep within %d", path, lines, mostLines)
		}
	}
}
