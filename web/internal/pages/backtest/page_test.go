package backtest

import (
	"context"
	"fmt"
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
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

func TestAnExcessReturnIsQuestionedAndTheSumOffered(t *testing.T) {
	factors := core.Dataset{Name: "factors", Holds: core.HoldsSeries, Column: "Mkt-RF", Kind: "return", Unit: "percent", Data: []byte(
		"date,Mkt-RF,RF\n2000-03-31,3,1\n2000-06-30,-1,1\n2000-09-30,9,1\n")}
	site := page.Site{Datasets: append(core.BuiltInDatasets(), factors), Env: core.Env{
		FindDataset: func(context.Context, string) (*core.Dataset, error) { return &factors, nil },
	}}
	summary := func(query url.Values) []view.Block {
		results, err := Page().Open(t.Context(), site, query).Results(true)
		if err != nil {
			t.Fatal(err)
		}
		return results.Summary
	}
	query, _ := url.ParseQuery("data=factors&until=all&strategies=buy_and_hold&contribution=0")
	remedy, _ := url.Parse(summary(query)[2].(view.Notice).Links[0].Href)
	pagetest.WantAll(t, fmt.Sprint(summary(remedy.Query())), "$57,200", "Over 9 months") // 50,000 × 1.04 × 1 × 1.1
}
