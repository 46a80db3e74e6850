package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/testenv"
)

func TestEveryStudyHasAnExampleThatRuns(t *testing.T) {
	t.Chdir(testenv.Root(t))
	for _, study := range core.Studies() {
		examples, _ := filepath.Glob("examples/" + study.Kind + "*.json")
		if len(examples) == 0 {
			t.Errorf("%s has no example", study.Kind)
		}
		for _, example := range examples {
			var out, stderr strings.Builder
			if status := execute(t.Context(), []string{"run", study.Kind, example},
				console{in: nil, out: &out, err: &stderr}); status != 0 || !json.Valid([]byte(out.String())) {
				t.Errorf("%s: status %d: %s", example, status, &stderr)
			}
		}
	}
}

func TestRunRefusesBadInputWithStatusTwo(t *testing.T) {
	for _, c := range []struct{ args, input, cause string }{
		{"run forecast", "{}", "is not a kind of study"},
		{"run fit", "", "empty"},
		{"run fit", "{\n\"model\": }", "line 2"},
		{"run fit no-such-request.json", "", "no-such-request.json"},
		{"run fit", `{"model": "garch", "series": {"file": "no-such-data.csv"}}`, "series.file"},
		{"run fit", strings.Repeat(" ", maxRequest+1), "32 MB"},
		{"run fit --speed", "", "--speed"},
	} {
		var out, stderr strings.Builder
		status := execute(t.Context(), strings.Fields(c.args), console{in: strings.NewReader(c.input), out: &out, err: &stderr})
		if status != exitBadInput || out.Len() > 0 || !strings.Contains(stderr.String(), c.cause) {
			t.Errorf("%s: status %d, output %q, message %q", c.args, status, &out, &stderr)
		}
	}
}
