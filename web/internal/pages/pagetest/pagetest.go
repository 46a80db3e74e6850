// Package pagetest helps to test a study page without a server or a browser.
package pagetest

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/testenv"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// NoPreset makes ResultsText take every input from the query.
const NoPreset = -1

// ResultsText opens a page on one of its presets, by index, and returns the text of its answers, notices and tables.
// The saved data set is offered beside the built-in ones, and the query may select a tab.
func ResultsText(t *testing.T, p page.Page, saved core.Dataset, preset int, query url.Values) string {
	t.Helper()
	site := page.Site{Datasets: append(core.BuiltInDatasets(), saved), Env: core.Env{
		FindDataset: func(_ context.Context, name string) (found *core.Dataset, _ error) {
			if name == saved.Name {
				found = &saved
			}
			return found, nil
		},
	}}
	if preset != NoPreset {
		address, err := url.Parse(p.Open(t.Context(), site, query).View().Form.Presets[preset].Href)
		if err != nil {
			t.Fatal(err)
		}
		query = address.Query()
	}
	results, err := p.Open(t.Context(), site, query).Results(true)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, block := range append(results.Summary, results.Detail...) {
		switch block := block.(type) {
		case view.Answer, view.Notice:
			fmt.Fprintln(&text, block)
		case view.Table:
			for _, row := range block.Rows {
				fmt.Fprint(&text, "\n", row.Label)
				for _, cell := range row.Cells {
					fmt.Fprint(&text, " | ", cell.Text)
				}
			}
		}
	}
	return text.String()
}

// SharedDataset loads a series from the reference data, and skips the test if they are absent.
func SharedDataset(t *testing.T, file, kind, unit string) core.Dataset {
	t.Helper()
	data, err := os.ReadFile(testenv.Shared(t, "data/"+file+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	return core.Dataset{Name: file, Holds: core.HoldsSeries, Kind: kind, Unit: unit, Data: data}
}

// WantAll fails the test unless the text contains each of the parts.
func WantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}
