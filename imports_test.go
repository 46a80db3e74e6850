package glidepath

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/glidepath-dc/glidepath"

// layers run from the outside in. A package may import its own layer and those after it.
var layers = []string{"/cmd", "/web", "/templates", "/internal/view", "/core"}

// foreignToCore are the things that the studies must know nothing of.
var foreignToCore = []string{"net", "database/sql", "html/template", "log", "github.com/go-echarts", "github.com/labstack", "github.com/a-h/templ"}

func within(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return within(path, module+layer) })
}

func TestImportsPointInward(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	seen := map[int]bool{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		own := layerOf(paths[0])
		if own < 0 {
			continue
		}
		seen[own] = true
		for _, imported := range paths[1:] {
			outward := within(imported, module) && layerOf(imported) < own && (layerOf(imported) >= 0 || layers[own] == "/core")
			foreign := layers[own] == "/core" && slices.ContainsFunc(foreignToCore, func(root string) bool { return within(imported, root) })
			if outward || foreign {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
	if len(seen) != len(layers) {
		t.Errorf("found %d of the %d layers", len(seen), len(layers))
	}
}
