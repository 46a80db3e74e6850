package volatility

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func TestTabsShareAFittedGridUntilTheDataChange(t *testing.T) {
	saved, fitted := core.BuiltInDatasets()[0], false
	saved.Name = "saved"
	site := page.Site{Datasets: []core.Dataset{saved}, Env: core.Env{
		FindDataset: func(context.Context, string) (*core.Dataset, error) { return &saved, nil },
		Progress:    func(int, int) { fitted = true },
	}}
	show := func(p page.Page, tab string) string {
		fitted = false
		results, err := p.Open(t.Context(), site, url.Values{"data": {"saved"}, "tab": {tab}}).Results(false)
		if err != nil {
			t.Fatal(err)
		}
		var shown []any
		for _, block := range append(results.Summary, results.Detail...) {
			switch block.(type) {
			case view.Answer, view.Figures, view.Table:
				shown = append(shown, block)
			}
		}
		text, err := json.Marshal(shown)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	shared := Page()
	before := show(shared, "ranking")
	for _, tab := range []string{"model", "checks", "forecast", "ranking"} {
		if uncached := show(Page(), tab); show(shared, tab) != uncached || fitted {
			t.Errorf("the %s tab differs from a fresh one, or fitted again (%t)", tab, fitted)
		}
	}
	saved.Data, _, _ = bytes.Cut(saved.Data, []byte("\n2000-"))
	if show(shared, "ranking") == before || !fitted {
		t.Error("a replaced data set shows the old results")
	}
}
