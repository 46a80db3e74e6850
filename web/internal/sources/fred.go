package sources

import (
	"context"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

// Series is a FRED series whose meaning is known.
type Series struct{ ID, Title, Kind, Unit string }

// KnownSeries lists the series that can be saved without asking what they measure.
func KnownSeries() []Series {
	return []Series{
		{ID: "DGS10", Title: "US ten-year Treasury yield, daily", Kind: "rate", Unit: "percent"},
		{ID: "GS10", Title: "US ten-year Treasury yield, monthly", Kind: "rate", Unit: "percent"},
		{ID: "DTB3", Title: "US three-month bill rate, daily", Kind: "rate", Unit: "percent"},
		{ID: "TB3MS", Title: "US three-month bill rate, monthly", Kind: "rate", Unit: "percent"},
		{ID: "CPIAUCNS", Title: "US consumer price index, monthly", Kind: "price", Unit: ""},
		{ID: "SP500", Title: "S&P 500 closes, daily", Kind: "price", Unit: ""},
	}
}

// FRED downloads a series by its ID. Its Kind is empty unless it is one of the KnownSeries.
func (s Sites) FRED(ctx context.Context, id string) (core.Dataset, error) {
	id = strings.ToUpper(strings.TrimSpace(id))
	if id == "" || len(id) > 40 || strings.Trim(id, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != "" {
		return core.Dataset{}, failed("“%.40s” is not a FRED series ID. Use its letters and digits, such as DGS10.", id)
	}
	data, err := get(ctx, "FRED", s.FREDAddress+"/graph/fredgraph.csv?id="+id,
		"FRED has no series "+id+". Its ID follows the title on the series' page.")
	if err != nil {
		return core.Dataset{}, err
	}
	dataset := core.Dataset{
		Name: "fred-" + strings.ToLower(id), Holds: core.HoldsSeries, Data: data, Column: id,
		Source: id + ", from FRED, Federal Reserve Bank of St. Louis",
	}
	for _, known := range KnownSeries() {
		if known.ID == id {
			dataset.Title, dataset.Kind, dataset.Unit = known.Title+" ("+id+")", known.Kind, known.Unit
		}
	}
	if id == "SP500" {
		dataset.Dividends = new(false)
	}
	_, err = inspect(ctx, "FRED", dataset)
	return dataset, err
}
