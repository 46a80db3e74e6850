package main

import (
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

var recordCommands = flag.String("record-commands", "", "write today's commands and flags to this file, to mark a release")

func TestReleasedCommandsAndFlagsAreKept(t *testing.T) {
	current := listCommand(newParser(console{}).Model.Node)
	if *recordCommands != "" {
		if err := os.WriteFile(*recordCommands, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, release := range releasedFiles(t, "commands.txt") {
		text, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); !slices.Contains(current, line) {
				t.Errorf("%s promises, but the program no longer has: %s", release, line)
			}
		}
	}
}

// listCommand gives a line for the command, for each of its flags and arguments, and likewise for its subcommands.
func listCommand(node *kong.Node) []string {
	name := node.FullPath()
	lines := []string{name}
	for _, option := range node.Flags {
		lines = append(lines, fmt.Sprintf("%s --%s %s default=%q env=%s required=%t",
			name, option.Name, option.Target.Type(), option.Default, option.Envs, option.Required))
	}
	for i, argument := range node.Positional {
		lines = append(lines, fmt.Sprintf("%s argument %d <%s> required=%t", name, i+1, argument.Name, argument.Required))
	}
	for _, child := range node.Children {
		lines = append(lines, listCommand(child)...)
	}
	return lines
}

// Each KIND*.json is a release's example, and KIND*.result.gz is what that release's binary printed for it.
func TestReleasedExamplesKeepTheirFieldsAndResults(t *testing.T) {
	examples := releasedFiles(t, "*.json")
	t.Chdir(testenv.Root(t))
	for _, example := range examples {
		name := strings.TrimSuffix(filepath.Base(example), ".json")
		t.Run(name, func(t *testing.T) {
			kind, _, _ := strings.Cut(name, "-")
			var out, complaints strings.Builder
			if status := execute(t.Context(), []string{"run", kind, example}, console{out: &out, err: &complaints}); status != 0 {
				t.Fatalf("status %d: %s", status, &complaints)
			}
			released := readCompressedJSON(t, strings.TrimSuffix(example, ".json")+".result.gz")
			differences := compareJSON(name, released, decodeJSON(t, strings.NewReader(out.String())), toleranceOf(kind))
			for _, difference := range differences[:min(len(differences), 10)] {
				t.Error(difference)
			}
		})
	}
}

// toleranceOf is the share by which a study's numbers may differ from a release's. A scheme's figures are approximations of each
// member's own projection (see docs/scheme.md), and the tests of core hold them to that projection.
func toleranceOf(kind string) float64 {
	if kind == "scheme" {
		return 0.01
	}
	return 1e-5
}

func releasedFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(testenv.Root(t), "cmd/dashboard/testdata/release-*", pattern))
	if len(files) == 0 {
		t.Fatalf("no release has recorded %s", pattern)
	}
	return files
}

func readCompressedJSON(t *testing.T, path string) any {
	t.Helper()
	compressed, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	reader, err := gzip.NewReader(strings.NewReader(string(compressed)))
	if err != nil {
		t.Fatal(err)
	}
	return decodeJSON(t, reader)
}

func decodeJSON(t *testing.T, reader io.Reader) (value any) {
	t.Helper()
	if err := json.NewDecoder(reader).Decode(&value); err != nil {
		t.Fatal(err)
	}
	return value
}

// compareJSON lists where a result departs from the released one. New fields are allowed, and so is
// rewording a sentence. Numbers are compared only on the kind of processor that recorded them, since
// others round differently and a search can then stop elsewhere.
func compareJSON(path string, released, current any, tolerance float64) (differences []string) {
	if reflect.TypeOf(released) != reflect.TypeOf(current) {
		return []string{fmt.Sprintf("%s was a %T and is now a %T", path, released, current)}
	}
	same := true
	switch released := released.(type) {
	case map[string]any:
		for key, value := range released {
			now, present := current.(map[string]any)[key]
			if !present {
				return []string{path + "." + key + " is gone"}
			}
			differences = append(differences, compareJSON(path+"."+key, value, now, tolerance)...)
		}
	case []any:
		now := current.([]any)
		if len(now) != len(released) {
			return []string{fmt.Sprintf("%s had %d entries and now has %d", path, len(released), len(now))}
		}
		for i, value := range released {
			differences = append(differences, compareJSON(fmt.Sprintf("%s[%d]", path, i), value, now[i], tolerance)...)
		}
	case float64:
		same = runtime.GOARCH != "amd64" || math.Abs(current.(float64)-released) <= 1e-9+tolerance*math.Abs(released)
	case string:
		same = strings.HasSuffix(released, ".") || released == current
	default:
		same = released == current
	}
	if !same {
		differences = append(differences, fmt.Sprintf("%s was %v and is now %v", path, released, current))
	}
	return differences
}
