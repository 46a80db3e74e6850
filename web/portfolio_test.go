package web

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/glidepath-dc/glidepath/internal/browsertest"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

func TestPortfolioPageInABrowser(t *testing.T) {
	b := browse(t)
	b.Open("/portfolio")
	wantParts(t, b.Text("#summary"), "Walked forward from Jan 2002 to Dec 2019", "Hedge fund indices flatter")
	reviewTabs(b, "portfolio",
		tab{label: "Assets", charts: 0},
		tab{label: "Frontier", charts: 2},
		tab{label: "Growth", charts: 2},
		tab{label: "Holdings", charts: 2},
		tab{label: "Rolling", charts: 4},
		tab{label: "Months and crises", charts: 0},
		tab{label: "Tear sheet", charts: 0},
	)
	if address := b.Address(); strings.Contains(address, "source") {
		t.Errorf("the example's own inputs are in its address, %s", address)
	}
	wantWalksToRecompute(t, b.Download("Figures (xlsx)"))

	b.Press("Frontier")
	clickTheFrontier(t, b)
	wantParts(t, b.Text(".answer .lead"), "“Target volatility” returned")

	b.Press("Assets")
	wantFiguresToChange(t, b, "lo-"+kit.AssetKey("us-stocks", ""), "35")
	b.Set("lo-"+kit.AssetKey("us-10-year", ""), "70")
	wantParts(t, b.Text("#problem"), "35% in “US stocks”", "70% in “US 10-year bonds”")
	b.Set("lo-"+kit.AssetKey("us-10-year", ""), "")
	b.Set("source3-data", "us-bills")
	if rows := b.Count(".field-table tbody tr"); rows != 3 || b.Text("#problem") != "" {
		t.Errorf("the table has %d rows, and the problem is %q", rows, b.Text("#problem"))
	}
}

// clickTheFrontier clicks a point in the middle of the frontier with the mouse, and waits for the page that it leads to.
func clickTheFrontier(t *testing.T, b *browsertest.Browser) {
	t.Helper()
	at := browsertest.Eval[[]float64](b, `{
		const plot = document.querySelector("glide-chart .plot"), chart = echarts.getInstanceByDom(plot);
		plot.scrollIntoView();
		const point = chart.getOption().series.find((series) => series.name === "Frontier").data[35];
		const [x, y] = chart.convertToPixel("grid", point.value), box = plot.getBoundingClientRect();
		[box.x + x, box.y + y];
	}`)
	b.Updating(func() { must(chromedp.Run(b.Context, chromedp.MouseClickXY(at[0], at[1]))) })
}

// wantWalksToRecompute rebuilds each strategy's returns from the assets' and the weights, and its Sharpe ratio from those.
func wantWalksToRecompute(t *testing.T, file []byte) {
	t.Helper()
	book := must(excelize.OpenReader(bytes.NewReader(file)))
	numbers := func(sheet string) (rows [][]float64) {
		for _, cells := range must(book.GetRows(sheet, excelize.Options{RawCellValue: true}))[1:] {
			row := make([]float64, len(cells))
			for i, cell := range cells {
				row[i], _ = strconv.ParseFloat(cell, 64) // Labels are read as 0.
			}
			rows = append(rows, row)
		}
		return rows
	}
	const window, cost, sharpeRow = 60, 0.001, 2
	market, walks := numbers("Returns")[window:], book.GetSheetList()[6:]
	if len(walks) != 5 {
		t.Fatalf("the walks are %q", walks)
	}
	for i, name := range walks {
		var weights, excess []float64
		for k, row := range numbers(name) {
			traded, returns := 0.0, market[k][3:]
			if chosen := row[5:]; len(chosen) > 0 {
				if k > 0 {
					traded = floats.Distance(chosen, weights, 1)
				}
				weights = chosen
			}
			gross := floats.Dot(weights, returns)
			for j := range weights {
				weights[j] *= (1 + returns[j]) / (1 + gross)
			}
			excess = append(excess, (1-cost*traded)*(1+gross)-1-row[2])
		}
		got, want := numbers("Tear sheet")[sharpeRow][1+i], math.Sqrt(12)*stat.Mean(excess, nil)/stat.StdDev(excess, nil)
		if math.Abs(got-want) > 1e-9 {
			t.Errorf("%s has a Sharpe ratio of %v, but its sheet gives %v", name, got, want)
		}
	}
}

func TestFromAFileOfAssetsToTheCommitteesReport(t *testing.T) {
	t.Parallel()
	random, content := rand.New(rand.NewPCG(1, 1)), "Date,<b>Growth</b> fund,=Value fund"
	const moreAssets = 14
	for i := range moreAssets {
		content += fmt.Sprintf(",Sector %d", i+1)
	}
	for month := range 180 {
		content += fmt.Sprintf("\n%d-%02d-01", 2005+month/12, 1+month%12)
		common := random.NormFloat64()
		for i := range 2 + moreAssets {
			content += fmt.Sprintf(",%.2f%%", 0.7+(1+0.2*float64(i))*(common+random.NormFloat64()))
		}
	}
	file := filepath.Join(t.TempDir(), "funds.csv")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	b := browsertest.Start(t, listen(t, serverWithStore(t, nil)))
	b.AllowError("422") // The review asks for a column, whose kind and unit the others then share.
	b.Open("/data")
	b.Upload("input[type=file]", file)
	b.WaitFor(`document.querySelector("[name=column]")`)
	b.Settle()
	b.Set("column", "Sector 1")
	b.Press("Returns over each period")
	b.Press("Save")
	b.Press("Build a portfolio from its columns")
	if warning := b.Text("#summary"); strings.Contains(warning, "fixed weights") {
		t.Errorf("a new file opens with %s", warning)
	}
	wantParts(t, b.Text("#detail"), "1. <b>Growth</b> fund", "16. Sector 14")
	b.CheckCharts(1)
	b.Review("portfolio-many-assets")

	b.Press("Frontier")
	b.Press(strings.TrimSpace(b.Text("#detail tbody tr:nth-child(3) a")))
	wantParts(t, b.Text(".answer .lead"), "“Target volatility”")
	wantParts(t, b.Text("#detail"), "The worst falls: Target volatility")
	text, _ := pdfText(t, b.Download("Committee report (PDF)"))
	wantParts(t, text, "Portfolio review", oneLine(b.Text(".answer .lead")), "Information ratio", "The euro debt crisis",
		"Returns by month", "With hindsight, and walked forward", "=Value fund")

	b.Press("Holdings")
	b.Set("show", "equal")
	b.Press("Save as a data set")
	wantParts(t, b.Text(".answer"), "120 monthly returns from “Equal weights”")
	b.Press("Save")
	b.Open("/backtest?v=3&data=my-portfolio&start=&until=all&strategies=buy_and_hold")
	wantParts(t, b.Text(".answer"), "From Jan 2010 to Dec 2019")
	text, _ = pdfText(t, b.Download("Committee report (PDF)"))
	wantParts(t, text, "Backtest review", "Maximum drawdown, on monthly values", "Tracking error")
}
