package backtest

import (
	"net/url"
	"testing"

	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func TestTheThesisPresetFindsTheUsersPrices(t *testing.T) {
	prices := pagetest.SharedDataset(t, "sp500-daily", "price", "")
	text := pagetest.ResultsText(t, Page(), prices, 1, url.Values{"tab": {"sheet"}})
	pagetest.WantAll(t, text, "From Jan 1996 to Dec 2015", "leave out dividends", "Buy and hold | 5.28% | 3.86%")
}
