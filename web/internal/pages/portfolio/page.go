// Package portfolio is the Portfolio page, which chooses the weights of many assets and walks them through history.
package portfolio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

const (
	// SaveHistoryPath takes this page's inputs, and offers the HistoryDownload as a new data set.
	SaveHistoryPath = "/data/portfolio"
	// HistoryDownload is a CSV file of one strategy's walk, with a column of dates and one of returns as decimals.
	HistoryDownload = "history"

	assetsTab   = "assets"
	frontierTab = "frontier"
	holdingsTab = "holdings"
	monthsTab   = "months"
)

// Page declares the page's form, results and downloads.
func Page() page.Page {
	return &page.Spec[inputs]{
		Path:    "/portfolio",
		Title:   "Portfolio",
		Group:   page.Research,
		Manual:  "portfolio",
		Intro:   "How to divide a fund among many assets, and how each method would have done.",
		Form:    (*inputs).form,
		Summary: (*inputs).summary,
		Tabs: []page.Tab[inputs]{
			{Name: assetsTab, Label: "Assets", View: (*inputs).assetsTab},
			{Name: frontierTab, Label: "Frontier", View: (*inputs).frontierTab},
			{Name: "growth", Label: "Growth", View: afterWalk((*inputs).growthTab)},
			{Name: holdingsTab, Label: "Holdings", View: afterWalk((*inputs).holdingsTab)},
			{Name: "rolling", Label: "Rolling", View: afterWalk((*inputs).rollingTab)},
			{Name: monthsTab, Label: "Months and crises", View: afterWalk((*inputs).monthsTab)},
			{Name: "sheet", Label: "Tear sheet", View: afterWalk((*inputs).tearSheetTab)},
		},
		Downloads: map[string]page.Download[inputs]{
			"pdf":           {FileName: "glidepath-portfolio.pdf", ContentType: report.PDFType, Write: (*inputs).writeReport},
			"xlsx":          {FileName: "glidepath-portfolio.xlsx", ContentType: report.WorkbookType, Write: (*inputs).writeWorkbook},
			HistoryDownload: {FileName: "glidepath-portfolio.csv", ContentType: "text/csv; charset=utf-8", Write: (*inputs).writeHistory},
		},
		Study: func(in *inputs) (string, any) { return "portfolio", in.request() },
	}
}

// runStudy sets in.result. Only the Frontier tab and the two files show resampled frontiers.
func (in *inputs) runStudy(run *page.Run, resample bool) (err error) {
	request := in.request()
	if request.Details = true; resample {
		request.Resamples = in.resamples
	}
	in.result, err = core.Portfolio(run.Context, request, run.Env)
	return in.sources.AtField(err)
}

func (in *inputs) summary(run *page.Run) ([]view.Block, error) {
	if err := in.runStudy(run, run.Tab == frontierTab); err != nil {
		return nil, err
	}
	downloads := view.Links{run.Download("pdf", "Committee report (PDF)"), run.Download("xlsx", "Figures (xlsx)")}
	return append(in.headline(run), downloads), nil
}

// headline is the answer, the large figures and the notices, on the page and in the report.
func (in *inputs) headline(run *page.Run) []view.Block {
	blocks := in.inSampleHeadline(run.Format)
	if in.walks {
		blocks = in.walkHeadline(in.comparison(run))
	}
	blocks = append(blocks, in.sources.Caveats()...)
	return append(blocks, kit.Warnings(slices.Concat(in.result.Warnings, in.cautions(run.Format))...)...)
}

// cautions are the page's own warnings.
func (in *inputs) cautions(f format.Style) (texts []string) {
	if weights, sum := in.fixedWeights(); weights == nil && (in.benchmarkKey == "fixed" || slices.Contains(in.chosenKeys, "fixed")) {
		texts = append(texts, "The fixed weights on the Assets tab add to "+f.Percent(sum, 1)+
			". Equal weights take their place until they add to 100%.")
	}
	const fewYears = 3
	if walk := in.result.Walk; walk != nil && walk.Count < fewYears*in.result.PeriodsPerYear {
		texts = append(texts, "The walk is shorter than "+kit.YearsText(fewYears)+", so its yearly figures are mostly chance.")
	}
	return texts
}

func (in *inputs) walkHeadline(c tearsheet.Comparison) []view.Block {
	f, benchmark, fund := c.Format, c.Benchmark(), c.Funds[in.featured()]
	sharpe, isBest := f.Number(format.Value(fund.Sharpe), 2), in.featured() == in.highestSharpe()
	span := fmt.Sprintf("Walked forward from %s to %s", c.DateLabel(0), c.DateLabel(len(c.Dates)-1))
	answer := view.Answer{
		Text:   fmt.Sprintf("%s, “%s” had the highest Sharpe ratio, %s.", span, fund.Name, sharpe),
		Detail: "Each weight was chosen from earlier returns only. ",
	}
	if len(c.Funds) == 1 || fund.Sharpe == nil || !isBest {
		answer.Text = fmt.Sprintf("%s, “%s” returned %s a year.", span, fund.Name, f.Percent(fund.TimeWeightedReturn, 1))
	}
	switch d := fund.SharpeDifference; {
	case d == nil:
	case d.Low > 0:
		answer.Detail += "Its Sharpe ratio beats the benchmark's by more than the 95% range of chance, " +
			"though the best of several always looks good. "
	case d.High < 0:
		answer.Detail += "Its Sharpe ratio trails the benchmark's by more than the 95% range of chance. "
	default:
		answer.Detail += "The gap between its Sharpe ratio and the benchmark's could be chance. "
	}
	answer.Detail += "The benchmark is " + in.describeBenchmark(f) + "."
	against := func(value string) string { return "Benchmark: " + value }
	return []view.Block{answer, view.Figures{
		{Label: "Sharpe ratio", Value: sharpe, Note: against(f.Number(format.Value(benchmark.Sharpe), 2))},
		{Label: "Return a year", Value: f.Percent(fund.TimeWeightedReturn, 1), Note: against(f.Percent(benchmark.TimeWeightedReturn, 1))},
		{
			Label: "Volatility",
			Value: f.Percent(format.Value(fund.Volatility), 1),
			Note:  against(f.Percent(format.Value(benchmark.Volatility), 1)),
		},
		{Label: "Worst fall", Value: f.Percent(fund.MaxDrawdown, 1), Note: against(f.Percent(benchmark.MaxDrawdown, 1))},
	}}
}

// describeBenchmark gives the benchmark's name, and its weights if they are fixed and few.
func (in *inputs) describeBenchmark(f format.Style) string {
	benchmark := in.result.Strategies[len(in.result.Strategies)-1]
	var holdings []string
	for i, weight := range benchmark.Weights {
		if weight != 0 {
			holdings = append(holdings, f.Percent(weight, 0)+" "+in.result.Assets[i].Name)
		}
	}
	if benchmark.Type != "fixed" || len(holdings) > 4 {
		return "“" + benchmark.Name + "”"
	}
	return "“" + benchmark.Name + "”: " + strings.Join(holdings, ", ")
}

func (in *inputs) inSampleHeadline(f format.Style) []view.Block {
	r := in.result
	best := r.Strategies[in.highestSharpe()]
	return []view.Block{
		view.Answer{
			Text: fmt.Sprintf(
				"With hindsight of %s to %s, “%s” has the highest Sharpe ratio.",
				format.Month(r.Start),
				format.Month(r.End),
				best.Name,
			),
			Detail: "These weights are judged on the returns that they were chosen from, which flatters them. " +
				"Walk them forward for a fair test.",
		},
		view.Figures{
			{Label: "Sharpe ratio", Value: f.Number(format.Value(best.Sharpe), 2), Note: "In sample"},
			{Label: "Expected return", Value: f.Percent(best.ExpectedReturn, 1), Note: "A year"},
			{Label: "Volatility", Value: f.Percent(best.Volatility, 1), Note: "A year"},
			{Label: "CVaR", Value: f.Percent(format.Value(best.CVaR), 1), Note: "Mean loss in the worst 5% of periods"},
		},
	}
}
