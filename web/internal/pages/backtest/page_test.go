package backtest

import (
	"context"
	"fmt"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func TestTheThesisPresetFindsTheUsersPrices(t *testing.T) {
	prices := pagetest.SharedDataset(t, "sp500-daily", "price", "")
	text := pagetest.ResultsText(t, Page(), prices, 1, url.Values{"tab": {"sheet"}})
	pagetest.WantAll(t, text, "From Jan 1996 to Dec 2015", "leave out dividends", "Buy and hold | 5.28% | 3.86%")
}

func TestNewAddressesHoldBondsAndOldOnesCash(t *testing.T) {
	for version, want := range map[string]string{"1": "cash", "2": "cash", "3": "bonds"} {
		query := url.Values{"v": {version}, "strategies": {"mix"}}
		results, err := Page().Open(t.Context(), page.Site{Datasets: core.BuiltInDatasets()}, query).Results(true)
		if err != nil {
			t.Fatal(err)
		}
		pagetest.WantAll(t, fmt.Sprint(results.Summary[0]), "60% equity, 40% "+want)
	}
}

func TestCashMayBeASeriesOfReturns(t *testing.T) {
	deposits := core.Dataset{Name: "deposits", Holds: core.HoldsSeries, Kind: "return", Unit: "percent", Data: []byte(
		"date,deposit\n2000-03-31,1\n2000-06-30,2\n2000-09-30,1\n2000-12-31,2\n")}
	site := page.Site{Datasets: append(core.BuiltInDatasets(), deposits), Env: core.Env{
		FindDataset: func(context.Context, string) (*core.Dataset, error) { return &deposits, nil },
	}}
	query := url.Values{"rates": {"deposits"}, "strategies": {"mix"}, "mix": {"0"}, "years": {"1"}, "contribution": {"0"}}
	results, err := Page().Open(t.Context(), site, query).Results(true)
	if err != nil {
		t.Fatal(err)
	}
	pagetest.WantAll(t, fmt.Sprint(results.Summary[0]), "$53,066") // 50,000 × 1.01² × 1.02²
}
