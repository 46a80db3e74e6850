package portfolio

import (
	"fmt"
	"io"
	"net/url"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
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

func TestOwnFilesReplaceTheExamplesAssets(t *testing.T) {
	file := func(heading string, cells func(month int) string) []byte {
		for month := range 96 {
			heading += fmt.Sprintf("\n%d-%02d-01,%s", 2005+month/12, 1+month%12, cells(month))
		}
		return []byte(heading)
	}
	quotes := core.Dataset{Name: "own", Title: "Own", Holds: core.HoldsSeries, Kind: "price", Column: "Price"}
	quotes.Data = file("Date,Price,Open,Change %", func(month int) string { return fmt.Sprintf("%d,100,-1", 100+month+month*month%7) })
	text := pagetest.ResultsText(t, Page(), quotes, pagetest.NoPreset, url.Values{"v": {"3"}, "source1-data": {"own"}})
	pagetest.WantAll(t, text, "1. Own", "2. US 10-year bonds", "add to 40.0%. Equal weights take their place")

	factors := core.Dataset{Name: "own", Title: "Own", Holds: core.HoldsSeries, Kind: "return", Unit: "percent", Column: "Mkt-RF"}
	factors.Data = file("Date,Mkt-RF,RF", func(month int) string { return fmt.Sprintf("%d,0.25", 2*(month%2)) })
	query := url.Values{"v": {"3"}, "source": {"1"}, "source1-data": {"own"}, "strategies": {"equal"}}
	pagetest.WantAll(t, pagetest.ResultsText(t, Page(), factors, pagetest.NoPreset, query), "in excess of cash", "12.0%")
	query.Set("source1-add", "yes")
	text = pagetest.ResultsText(t, Page(), factors, pagetest.NoPreset, query)
	if strings.Contains(text, "in excess") || !strings.Contains(text, "15.0%") {
		t.Errorf("with RF added: %s", text)
	}
}

func TestAnIndexCanBeTheBenchmarkWithoutBeingHeld(t *testing.T) {
	stocks := kit.AssetKey("us-stocks", "")
	query := url.Values{"v": {"3"}, "benchmark": {stocks}, "hi-" + stocks: {"0"}}
	text := pagetest.ResultsText(t, Page(), core.Dataset{}, pagetest.NoPreset, query)
	pagetest.WantAll(t, text, "“Only US stocks”: 100% US stocks")
}
