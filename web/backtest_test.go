package web

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func TestBacktestPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/backtest")
	reviewTabs(b, "backtest",
		tab{label: "Through time", charts: 1},
		tab{label: "Tear sheet", charts: 0},
		tab{label: "Drawdowns", charts: 1},
		tab{label: "By year", charts: 1},
		tab{label: "Rolling", charts: 4},
		tab{label: "Refits", charts: 0},
		tab{label: "Value at risk", charts: 1},
		tab{label: "Every start year", charts: 2},
	)
	b.Press("Tear sheet")
	wantFiguresToChange(t, b, "fee", "0.5")
	wantFiguresToChange(t, b, "trading", "0.2%")

	book, err := excelize.OpenReader(bytes.NewReader(b.Download("Figures (xlsx)")))
	if err != nil {
		t.Fatal(err)
	}
	ledgers, style := book.GetSheetList()[2:], format.New("", "")
	if len(ledgers) != 6 {
		t.Fatalf("the ledgers are %q", ledgers)
	}
	for i, name := range ledgers {
		fund, sharpe := recompute(t, book, name)
		onPage := func(row int) string {
			return strings.TrimSpace(b.Text(fmt.Sprintf("#detail tbody tr:nth-child(%d) td:nth-of-type(%d)", row, i+1)))
		}
		if onPage(1) != style.Money(fund) || onPage(5) != style.Number(sharpe, 2) {
			t.Errorf("%s: the ledger gives %v with a Sharpe ratio of %v, and the page %s and %s",
				name, fund, sharpe, onPage(1), onPage(5))
		}
	}
}

// recompute checks a ledger sheet independently. It rebuilds the fund from the market, the weights and the test's costs.
func recompute(t *testing.T, book *excelize.File, sheet string) (fund, sharpe float64) {
	t.Helper()
	rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil || len(rows) != 81 || rows[1][0] != "36526" { // 1 January 2000
		t.Fatalf("%s has %d rows, %v", sheet, len(rows), err)
	}
	fund = 50000
	added, excess := fund, []float64(nil)
	for _, row := range rows[1:] {
		cell := func(heading string) float64 {
			value, err := strconv.ParseFloat(row[slices.Index(rows[0], heading)], 64)
			if err != nil {
				t.Fatal(err)
			}
			return value
		}
		cash, bonds := cell("Cash return"), cell("Bond return")
		growth := (1 - 0.002*cell("Traded")) * (1 + bonds + cell("Weight")*(cell("Equity return")-bonds)) * math.Pow(0.995, 0.25)
		fund, excess = fund*growth+1500, append(excess, growth-1-cash)
		added += cell("Growth") - cell("Trading cost") - cell("Fee") + cell("Payment")
		if math.Abs(fund-cell("Closing")) > 1e-6 || math.Abs(added-fund) > 1e-6 {
			t.Fatalf("%s closes at %v, but its returns give %v and its amounts %v", sheet, cell("Closing"), fund, added)
		}
	}
	return fund, 2 * stat.Mean(excess, nil) / stat.StdDev(excess, nil)
}

func TestALongBacktestShowsProgressAndCanBeCancelled(t *testing.T) {
	b := browse(t)
	b.Open("/backtest?tab=cohorts&strategies=mix&periods=12&refit=0.25&years=40&start=&window=10")
	before := b.Text(".figures")
	b.Click(`[name="strategies"][value="egarch"]`)
	b.WaitFor(`document.querySelector("#working:not([hidden]) progress[value]")`)
	b.Click("#working [data-cancel]")
	b.Settle()
	if problem := b.Text("#problem"); !strings.Contains(problem, "Cancelled") || b.Text(".figures") != before {
		t.Errorf("after cancelling, the page says %q and shows %q", problem, b.Text(".figures"))
	}
}
