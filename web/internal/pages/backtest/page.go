// Package backtest is the Backtest page, which runs strategies through history (Tawichsri 2016, section 5.3).
package backtest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const (
	cohortsTab = "cohorts"
	yearsTab   = "years"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/backtest",
		Title:   "Backtest",
		Group:   page.Research,
		Manual:  "backtest",
		Intro:   "What each strategy would have done, knowing only the past.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "history", Label: "Through time", View: (*inputs).historyTab},
			{Name: "sheet", Label: "Tear sheet", View: (*inputs).tearSheetTab},
			{Name: "drawdowns", Label: "Drawdowns", View: (*inputs).drawdownsTab},
			{Name: yearsTab, Label: "By year", View: (*inputs).yearsTab},
			{Name: "rolling", Label: "Rolling", View: (*inputs).rollingTab},
			{Name: "refits", Label: "Refits", View: (*inputs).refitsTab},
			{Name: "risk", Label: "Value at risk", View: (*inputs).valueAtRiskTab},
			{Name: cohortsTab, Label: "Every start year", View: (*inputs).cohortsTab},
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":  {FileName: "glidepath-backtest.pdf", ContentType: report.PDFType, Write: (*inputs).writeReport},
			"xlsx": {FileName: "glidepath-backtest.xlsx", ContentType: report.WorkbookType, Write: (*inputs).writeWorkbook},
		},
		Study: func(in *inputs) (string, any) { return "backtest", in.request() },
	}
}

type inputs struct {
	// base is the request without its strategies and its histories of cash and prices.
	base core.BacktestRequest
	// cashDataset and pricesDataset each name a data set, or are kit.NoDataset.
	cashDataset, pricesDataset string
	// cashKind replaces the kind of the cash data set, unless it is empty.
	cashKind string
	// until says what ends the plan: "years", "date" or "all".
	until string
	// featuredKey is the key of the choice whose months are listed, or empty for the first.
	featuredKey string
	site        page.Site
	// defensive is "cash" or "bonds", and bondsDataset names the history of the bonds.
	defensive, bondsDataset string
	// choices are the strategies that the form offers, and parameters holds their fields.
	choices    []choice
	parameters *kit.StrategyParameters
	// chosenKeys are the keys of the ticked choices, and benchmarkKey that of the one they are compared with.
	chosenKeys   []string
	benchmarkKey string
	// model is the volatility model of the strategies that need one and are not named after one.
	model, shocks string

	result *core.BacktestResult
}

// runBacktest sets in.result.
func (in *inputs) runBacktest(run *page.Run, request core.BacktestRequest) (err error) {
	in.result, err = core.Backtest(run.Context, request, run.Env)
	return in.atParameterField(err)
}

// requestWithoutStrategies has the plan and the market.
func (in *inputs) requestWithoutStrategies() core.BacktestRequest {
	request := in.base
	request.AllData = in.until == "all"
	if in.cashDataset != kit.NoDataset {
		request.RiskFree.History = &core.Series{Dataset: in.cashDataset, Kind: in.cashKind}
	}
	if in.pricesDataset != kit.NoDataset {
		request.Prices = &core.Series{Dataset: in.pricesDataset}
	}
	if in.holdsBonds() {
		request.Bonds = &core.Series{Dataset: in.bondsDataset}
	}
	return request
}

func (in *inputs) request() core.BacktestRequest {
	request := in.requestWithoutStrategies()
	for _, c := range in.chosen() {
		strategy := in.strategy(c)
		if in.holdsBonds() {
			strategy.Defensive = in.defensive
		}
		request.Strategies = append(request.Strategies, strategy)
	}
	return request
}

func (in *inputs) holdsBonds() bool { return in.defensive == "bonds" }

// strategyResult is one strategy's result, with its colour.
type strategyResult struct {
	core.BacktestStrategy
	color view.Color
}

func (r strategyResult) row(cells ...view.Cell) view.Row {
	return view.Row{Label: r.Name, Color: r.color, Cells: cells}
}

func (r strategyResult) series(style charts.Style, x, y []float64) charts.Series {
	return charts.Series{Name: r.Name, Color: r.color, Style: style, X: x, Y: y}
}

func (in *inputs) strategyResults() []strategyResult {
	var results []strategyResult
	for i, c := range in.chosen() {
		results = append(results, strategyResult{BacktestStrategy: in.result.Strategies[i], color: c.color})
	}
	return results
}

func (in *inputs) summary(run *page.Run) ([]view.Block, error) {
	request := in.request()
	request.Cohorts = run.Tab == cohortsTab
	if err := in.runBacktest(run, request); err != nil {
		return nil, err
	}
	downloads := view.Links{run.Download("pdf", "Committee report (PDF)"), run.Download("xlsx", "Figures (xlsx)")}
	return append(in.headline(run), downloads), nil
}

// worstFall is the maximum drawdown at the finest dates that the history has.
func (r strategyResult) worstFall() float64 { return *cmp.Or(r.FinestMaxDrawdown, &r.MaxDrawdown) }

// lengthText writes the plan's length in years, and any months beyond them.
func (in *inputs) lengthText() string {
	months := 12 * len(in.result.Periods) / in.result.PeriodsPerYear
	rest := fmt.Sprintf("%d %s", months%12, kit.Either(months%12 == 1, "month", "months"))
	switch {
	case months%12 == 0:
		return kit.YearsText(months / 12)
	case months < 12:
		return rest
	}
	return kit.YearsText(months/12) + " and " + rest
}

// headline is the answer, the large figures and the notices, on the page and in the report.
func (in *inputs) headline(run *page.Run) []view.Block {
	f, results := run.Format, in.strategyResults()
	benchmark := results[len(results)-1]
	highestFund := slices.MaxFunc(results, func(a, b strategyResult) int { return cmp.Compare(a.FinalFund, b.FinalFund) })
	smallestDrawdown := slices.MinFunc(results, func(a, b strategyResult) int {
		return cmp.Compare(a.worstFall(), b.worstFall())
	})
	measuredOn := ""
	if in.result.FinestFrequency != "" {
		measuredOn = ", on " + in.result.FinestFrequency + " values"
	}
	answer := view.Answer{
		Text: fmt.Sprintf("From %s to %s, “%s” ended highest, at %s.",
			format.Month(in.result.Start), format.Month(in.result.End), highestFund.Name, f.Money(highestFund.FinalFund)),
		Detail: fmt.Sprintf(
			"Its worst fall was %s%s. Amounts are in the money of their day. One history proves little: "+
				"see every start year too.",
			f.Percent(highestFund.worstFall(), 0), measuredOn,
		),
	}
	blocks := []view.Block{answer, view.Figures{
		{Label: "Paid in", Value: f.Money(in.result.PaidIn), Note: "Over " + in.lengthText()},
		{Label: "Highest final fund", Value: f.Money(highestFund.FinalFund), Note: highestFund.Name},
		{Label: "Benchmark's final fund", Value: f.Money(benchmark.FinalFund), Note: benchmark.Name},
		{Label: "Smallest worst fall", Value: f.Percent(smallestDrawdown.worstFall(), 1), Note: smallestDrawdown.Name},
	}}
	if in.isThesis(run) && kit.IsBuiltIn(in.base.Series.Dataset) {
		blocks = append(blocks, view.Notice{
			Level: view.Info,
			Links: view.Links{{Label: "Add data", Href: run.AddressOf("/data", nil)}},
			Text: "The thesis uses S&P 500 closes without dividends. Add a file of them that covers 1960 to 2015, " +
				"and choose it as the history.",
		})
	}
	return append(blocks, in.warnings(run)...)
}
