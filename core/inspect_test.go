package core

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/glidepath-dc/glidepath/internal/testenv"
)

func TestInspectVendorExports(t *testing.T) {
	for _, c := range []struct{ file, column, want string }{
		{"yfinance-3row-header.csv", "", "Close 397 daily 2010-01-04 2011-07-29"},
		{"investing-es-10y-yield.csv", "", "Último 399 daily 2024-06-17 2026-01-01"},
		{"wsj-2digit-year.csv", "", "Close 8126 daily 1990-01-03 2022-04-01"},
		{"ken-french-factors.csv", "Mkt-RF", "Mkt-RF 1182 monthly 1926-07-01 2024-12-01"},
		{"bundesbank-semicolon.csv", "", "BBEX3.D.USD.EUR.BB.AC.000 277 daily 1999-01-04 2000-01-26"},
		{"bloomberg-bdh.xlsx", "", "PX_LAST 3543 daily 2000-10-02 2014-10-31"},
		{"shiller-ie_data.xls", "P", "P 1767 monthly 1871-01-01 2018-03-01"},
	} {
		data, err := os.ReadFile(testenv.Shared(t, "exports/"+c.file))
		if err != nil {
			t.Fatal(err)
		}
		seen, err := Inspect(t.Context(), Dataset{Data: data, Column: c.column})
		if err != nil {
			t.Errorf("%s: %v", c.file, err)
		} else if got := fmt.Sprintf(
			"%s %d %s %s %s", seen.Column, seen.Count, *seen.Frequency, *seen.FirstDate, *seen.LastDate,
		); got != c.want {
			t.Errorf("%s: got %s, want %s", c.file, got, c.want)
		}
	}
}

func TestBuiltInDatasetsReadCleanly(t *testing.T) {
	for _, dataset := range BuiltInDatasets() {
		if seen, err := Inspect(t.Context(), dataset); err != nil || len(seen.Warnings) > 0 {
			t.Errorf("%s: %v %q", dataset.Name, err, seen.Warnings)
		}
	}
}

func TestInspectNamesTheRowAtFault(t *testing.T) {
	for _, c := range []struct {
		name, kind string
		// change rewrites the price of a month; "" drops its row.
		change func(month int, price float64) any
		says   string
	}{
		{"a split", "", func(m int, p float64) any { return p / float64(1+m/12) },
			"row 14 (2021-01-01) goes from 111 to 56 and may be a split"},
		{"a typo", "", func(m int, p float64) any { return p * map[bool]float64{true: 10, false: 1}[m == 5] },
			"row 7 (2020-06-01) goes from 104 to 1050 and then returns at once"},
		{"a zero", "", func(m int, p float64) any { return p * min(float64((m-5)*(m-5)), 1) }, "above zero, but row 7"},
		{"a zero price", "price", func(m int, p float64) any { return p * min(float64((m-5)*(m-5)), 1) }, "kind: row 7"},
		{
			"a gap",
			"",
			func(m int, p float64) any { return map[bool]any{true: "", false: p}[m == 5] },
			"between row 6 (2020-05-01) and row 8",
		},
		{"prices as returns", "return", func(_ int, p float64) any { return p }, "look like prices"},
	} {
		text := "date,value\n"
		for month := range 24 {
			text += fmt.Sprintf("%d-%02d-01,%v\n", 2020+month/12, 1+month%12, c.change(month, float64(100+month)))
		}
		seen, err := Inspect(t.Context(), Dataset{Data: []byte(text), Kind: c.kind, Unit: "decimal"})
		if said := fmt.Sprint(err, seen.Warnings); !strings.Contains(said, c.says) || (err != nil) != (c.kind != "") {
			t.Errorf("%s: got %s, want %q", c.name, said, c.says)
		}
	}
}
