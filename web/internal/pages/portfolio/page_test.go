package portfolio

import (
	"io"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

func TestUnusualInputsFillEveryTabAndFile(t *testing.T) {
	site := page.Site{Datasets: core.BuiltInDatasets()}
	for _, address := range []string{
		"walk=no",
		"source=1&strategies=",
		"source3-columns=&min=-20&covariance=ledoit_wolf&strategies=hrp,min_cvar,target_volatility&rebalance=yearly",
		"strategies=&start=2019-12&resamples=0",
		"frequency=yearly&rebalance=never&window=10",
	} {
		query, _ := url.ParseQuery("v=3&" + address)
		if query.Get("source") == "1" {
			query.Set("benchmark", "equal")
		}
		for _, tab := range Page().(*page.Spec[inputs]).Tabs {
			query.Set(page.TabKey, tab.Name)
			if results, err := Page().Open(t.Context(), site, query).Results(true); err != nil || len(results.Detail) == 0 {
				t.Errorf("%s, %s: %v", address, tab.Name, err)
			}
		}
		for _, name := range []string{"pdf", "xlsx"} {
			file, _ := Page().Open(t.Context(), site, query).File(name)
			if err := file.Write(io.Discard); err != nil {
				t.Errorf("%s, %s: %v", address, name, err)
			}
		}
	}
}

func TestEveryPresetRuns(t *testing.T) {
	site := page.Site{Datasets: core.BuiltInDatasets()}
	for _, preset := range Page().Open(t.Context(), site, nil).View().Form.Presets {
		address, _ := url.Parse(preset.Href)
		if _, err := Page().Open(t.Context(), site, address.Query()).Results(true); err != nil {
			t.Errorf("%s: %v", preset.Label, err)
		}
	}
}
