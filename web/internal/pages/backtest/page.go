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

const cohortsTab = "cohorts"

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path: "/backtest", Title: "Backtest", Group: page.Research, Intro: "What each strategy would have done, knowing only the past.",
		Form: (*inputs).form, Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: "history", Label: "Through time", View: (*inputs).historyTab},
			{Name: "sheet", Label: "Tear sheet", View: (*inputs).tearSheetTab},
			{Name: "drawdowns", Label: "Drawdowns", View: (*inputs).drawdownsTab},
			{Name: "years", Label: "By year", View: (*inputs).yearsTab},
			{Name: "refits", Label: "Refits", View: (*inputs).refitsTab},
			{Name: "risk", Label: "Value at risk", View: (*inputs).valueAtRiskTab},
			{Name: cohortsTab, Label: "Every start year", View: (*inputs).cohortsTab},
		},
		Downloads: map[string]page.Download[inputs]{
			"xlsx": {FileName: "glidepath-backtest.xlsx", ContentType: report.WorkbookType, Write: (*inputs).writeWorkbook},
		},
		Study: func(in *inputs) (string, any) { return "backtest", in.request() },
	}
}

type inputs struct {
	// base is the request without its strategies and its histories of cash and prices.
	base core.BacktestRequest
	// cash and prices name data sets, or are none.
	cashDataset, pricesDataset string
	// chosen are the keys of the strategies, and benchmark the one that the others are set against.
	chosen       []string
	benchmark    string
	targetReturn *float64
	mix          float64
	riskAversion float64
	// utilityModel is the volatility model of the strategies that have a risk aversion.
	utilityModel, shocks string

	result *core.BacktestResult
}

// keys are the strategies in the order of the request, with the benchmark last.
func (in *inputs) keys() []string {
	return append(slices.DeleteFunc(slices.Clone(in.chosen), func(key string) bool { return key == in.benchmark }), in.benchmark)
}

func (in *inputs) strategy(key string) core.Strategy {
	switch key {
	case "buy_and_hold":
		return core.Strategy{Type: "mix", Name: "Buy and hold", Weight: new(1.0)}
	case "mix":
		return core.Strategy{Type: "mix", Name: fmt.Sprintf("%.4g%% equity, %.4g%% cash", 100*in.mix, 100-100*in.mix), Weight: &in.mix}
	case "glide":
		return kit.TargetDatePath()
	case "utility", "merton", "salary", "mean_variance":
		name := map[string]string{"utility": "Power utility", "merton": "Merton's rule", "salary": "Salary rule", "mean_variance": "Mean–variance"}[key]
		aversion := in.riskAversion
		if plan := in.base.Plan; key == "mean_variance" {
			// Its risk aversion is per unit of money, so it is scaled to the plan's size, roughly what is paid in.
			aversion /= max(plan.Balance+plan.Contribution*float64(plan.Years*plan.PeriodsPerYear), 1)
		}
		return core.Strategy{Type: key, Name: name, RiskAversion: &aversion, Assumes: &core.Equity{Model: in.utilityModel, Shocks: in.shocks}}
	}
	return core.Strategy{Type: "target", Name: kit.ModelLabel(key), TargetReturn: in.targetReturn, Assumes: &core.Equity{Model: key, Shocks: in.shocks}}
}

func (in *inputs) request() core.BacktestRequest {
	request := in.base
	if in.cashDataset != kit.NoDataset {
		request.RiskFree.History = &core.Series{Dataset: in.cashDataset}
	}
	if in.pricesDataset != kit.NoDataset {
		request.Prices = &core.Series{Dataset: in.pricesDataset}
	}
	for _, key := range in.keys() {
		request.Strategies = append(request.Strategies, in.strategy(key))
	}
	return request
}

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
	for i, key := range in.keys() {
		results = append(results, strategyResult{BacktestStrategy: in.result.Strategies[i], color: charts.ColorOf(key)})
	}
	return results
}

func (in *inputs) summary(run *page.Run) (blocks []view.Block, err error) {
	request := in.request()
	request.Cohorts = run.Tab == cohortsTab
	if in.result, err = core.Backtest(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	f, results := run.Format, in.strategyResults()
	benchmark := results[len(results)-1]
	highestFund := slices.MaxFunc(results, func(a, b strategyResult) int { return cmp.Compare(a.FinalFund, b.FinalFund) })
	smallestDrawdown := slices.MinFunc(results, func(a, b strategyResult) int { return cmp.Compare(a.MaxDrawdown, b.MaxDrawdown) })
	answer := view.Answer{
		Text: fmt.Sprintf("From %s to %s, “%s” ended highest, at %s.", format.Month(in.result.Start), format.Month(in.result.End), highestFund.Name, f.Money(highestFund.FinalFund)),
		Detail: fmt.Sprintf("Its worst fall was %s. Amounts are in the money of their day. One history proves little: see every start year too.",
			f.Percent(highestFund.MaxDrawdown, 0)),
	}
	blocks = []view.Block{answer, view.Figures{
		{Label: "Paid in", Value: f.Money(in.result.PaidIn), Note: "Over " + kit.YearsText(request.Plan.Years)},
		{Label: "Highest final fund", Value: f.Money(highestFund.FinalFund), Note: highestFund.Name},
		{Label: "Benchmark's final fund", Value: f.Money(benchmark.FinalFund), Note: benchmark.Name},
		{Label: "Mildest worst fall", Value: f.Percent(smallestDrawdown.MaxDrawdown, 1), Note: smallestDrawdown.Name},
	}}
	if in.isThesis(run) && kit.IsBuiltIn(request.Series.Dataset) {
		blocks = append(blocks, view.Notice{Level: view.Info, Links: view.Links{{Label: "Add data", Href: run.AddressOf("/data", nil)}},
			Text: "The thesis uses S&P 500 closes without dividends. Add a file of them that covers 1960 to 2015, and choose it as the history."})
	}
	return append(append(blocks, kit.Warnings(in.result.Warnings...)...), view.Links{run.Download("xlsx", "Figures (xlsx)")}), nil
}
