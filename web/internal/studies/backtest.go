package studies

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const cohortsTab = "cohorts"

// Backtest is the page that walks strategies through history (Tawichsri 2016, section 5.3).
func Backtest() page.Page {
	type in = backtestInputs
	return &page.Spec[in]{
		Path: "/backtest", Title: "Backtest", Intro: "What each strategy would have done, knowing only the past.",
		Form: (*in).form, Summary: (*in).summary,
		Tabs: []page.Tab[in]{
			{Name: "history", Label: "Through time", View: (*in).throughTime},
			{Name: "sheet", Label: "Tear sheet", View: (*in).tearSheet},
			{Name: "drawdowns", Label: "Drawdowns", View: (*in).drawdowns},
			{Name: "years", Label: "By year", View: (*in).byYear},
			{Name: "refits", Label: "Refits", View: (*in).refits},
			{Name: "risk", Label: "Value at risk", View: (*in).valueAtRisk},
			{Name: cohortsTab, Label: "Every start year", View: (*in).cohorts},
		},
		Downloads: map[string]page.Download[in]{
			"xlsx": {FileName: "glidepath-backtest.xlsx", ContentType: report.WorkbookType, Write: (*in).workbook},
		},
		Study: func(in *in) (string, any) { return "backtest", in.request() },
	}
}

type backtestInputs struct {
	// base lacks the strategies, and the histories of cash and prices.
	base core.BacktestRequest
	// cash and prices name data sets, or are none.
	cash, prices string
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
func (in *backtestInputs) keys() []string {
	return append(slices.DeleteFunc(slices.Clone(in.chosen), func(key string) bool { return key == in.benchmark }), in.benchmark)
}

func (in *backtestInputs) strategy(key string) core.Strategy {
	switch key {
	case "buy_and_hold":
		return core.Strategy{Type: "mix", Name: "Buy and hold", Weight: new(1.0)}
	case "mix":
		return core.Strategy{Type: "mix", Name: fmt.Sprintf("%.4g%% equity, %.4g%% cash", 100*in.mix, 100-100*in.mix), Weight: &in.mix}
	case "glide":
		return targetDatePath()
	case "utility", "merton", "salary", "mean_variance":
		name := map[string]string{"utility": "Power utility", "merton": "Merton's rule", "salary": "Salary rule", "mean_variance": "Mean–variance"}[key]
		aversion := in.riskAversion
		if plan := in.base.Plan; key == "mean_variance" {
			// Its risk aversion is per unit of money, so it is scaled to the plan's size, roughly what is paid in.
			aversion /= max(plan.Balance+plan.Contribution*float64(plan.Years*plan.PeriodsPerYear), 1)
		}
		return core.Strategy{Type: key, Name: name, RiskAversion: &aversion, Assumes: &core.Equity{Model: in.utilityModel, Shocks: in.shocks}}
	}
	return core.Strategy{Type: "target", Name: modelLabel(key), TargetReturn: in.targetReturn, Assumes: &core.Equity{Model: key, Shocks: in.shocks}}
}

func (in *backtestInputs) request() core.BacktestRequest {
	request := in.base
	if in.cash != none {
		request.RiskFree.History = &core.Series{Dataset: in.cash}
	}
	if in.prices != none {
		request.Prices = &core.Series{Dataset: in.prices}
	}
	for _, key := range in.keys() {
		request.Strategies = append(request.Strategies, in.strategy(key))
	}
	return request
}

// record is a strategy's result, with the colour that it has everywhere.
type record struct {
	core.BacktestStrategy
	color view.Color
}

func (r record) row(cells ...view.Cell) view.Row {
	return view.Row{Label: r.Name, Color: r.color, Cells: cells}
}

func (r record) series(style charts.Style, x, y []float64) charts.Series {
	return charts.Series{Name: r.Name, Color: r.color, Style: style, X: x, Y: y}
}

func (in *backtestInputs) records() []record {
	var records []record
	for i, key := range in.keys() {
		records = append(records, record{in.result.Strategies[i], charts.ColorOf(key)})
	}
	return records
}

func (in *backtestInputs) summary(run *page.Run) (blocks []view.Block, err error) {
	request := in.request()
	request.Cohorts = run.Tab == cohortsTab
	if in.result, err = core.Backtest(run.Context, request, run.Env); err != nil {
		return nil, err
	}
	f, records := run.Format, in.records()
	benchmark := records[len(records)-1]
	richest := slices.MaxFunc(records, func(a, b record) int { return cmp.Compare(a.FinalFund, b.FinalFund) })
	calmest := slices.MinFunc(records, func(a, b record) int { return cmp.Compare(a.MaxDrawdown, b.MaxDrawdown) })
	answer := view.Answer{
		Text: fmt.Sprintf("From %s to %s, “%s” ended highest, at %s.", format.Month(in.result.Start), format.Month(in.result.End), richest.Name, f.Money(richest.FinalFund)),
		Detail: fmt.Sprintf("Its worst fall was %s. Amounts are in the money of their day. One history proves little: see every start year too.",
			f.Percent(richest.MaxDrawdown, 0)),
	}
	blocks = []view.Block{answer, view.Figures{
		{Label: "Paid in", Value: f.Money(in.result.PaidIn), Note: "Over " + yearsText(request.Plan.Years)},
		{Label: "Highest final fund", Value: f.Money(richest.FinalFund), Note: richest.Name},
		{Label: "Benchmark's final fund", Value: f.Money(benchmark.FinalFund), Note: benchmark.Name},
		{Label: "Mildest worst fall", Value: f.Percent(calmest.MaxDrawdown, 1), Note: calmest.Name},
	}}
	if in.isThesis(run) && isBuiltIn(request.Series.Dataset) {
		blocks = append(blocks, view.Notice{Level: view.Info, Links: view.Links{{Label: "Add data", Href: run.AddressOf("/data", nil)}},
			Text: "The thesis uses S&P 500 closes without dividends. Add a file of them that covers 1960 to 2015, and choose it as the history."})
	}
	return append(append(blocks, warnings(in.result.Warnings...)...), view.Links{run.Download("xlsx", "Figures (xlsx)")}), nil
}

func isBuiltIn(name string) bool {
	return slices.ContainsFunc(core.BuiltInDatasets(), func(d core.Dataset) bool { return d.Name == name })
}
