package portfolio

import (
	"io"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
)

// afterWalk makes a tab that needs the walk, and offers to turn it on if it is off.
func afterWalk(show func(*inputs, *page.Run, tearsheet.Comparison) []view.Block) page.View[inputs] {
	return func(in *inputs, run *page.Run) ([]view.Block, error) {
		if in.walks {
			return show(in, run, in.comparison(run)), nil
		}
		turnOn := view.Links{{Label: "Walk forward", Href: run.Address(forms.Texts{"walk": "yes"})}}
		return []view.Block{
			view.Notice{Level: view.Info, Text: "This tab shows the walk through history, which is turned off.", Links: turnOn},
		}, nil
	}
}

func (in *inputs) walkedPeriods() []core.PortfolioPeriod {
	walk := in.result.Walk
	return in.result.Periods[walk.First : walk.First+walk.Count]
}

func (in *inputs) comparison(run *page.Run) tearsheet.Comparison {
	c := tearsheet.Comparison{Dates: []string{in.result.Walk.Start}, PerYear: in.result.PeriodsPerYear, Format: run.Format}
	for _, period := range in.walkedPeriods() {
		c.Dates = append(c.Dates, period.End)
	}
	for i, chosen := range in.chosen() {
		record := in.result.Strategies[i].Backtest.TrackRecord
		c.Funds = append(c.Funds, tearsheet.Fund{Name: chosen.Name, Color: chosen.color, TrackRecord: record})
	}
	return c
}

func (in *inputs) growthTab(_ *page.Run, c tearsheet.Comparison) []view.Block {
	return slices.Concat([]view.Block{c.Growth().Chart(), c.Drawdowns().Chart(), c.DrawdownTables()}, in.notes())
}

func (in *inputs) holdingsTab(run *page.Run, c tearsheet.Comparison) []view.Block {
	weights, risks := in.holdingCharts(c)
	return []view.Block{weights.Chart(), risks.Chart(), view.Notice{
		Level: view.Info,
		Text: "Save the walk of “" + c.Funds[in.featured()].Name + "” as a data set, and it can be the risky asset of a plan, " +
			"a volatility fit or a backtest.",
		Links: view.Links{
			{Label: "Save as a data set", Href: page.Join(SaveHistoryPath, run.Form.Query(nil)), Post: true},
			run.Download(HistoryDownload, "Returns (CSV)"),
		},
	}}
}

// holdingCharts shows the featured strategy's weights and risk shares through time.
func (in *inputs) holdingCharts(c tearsheet.Comparison) (weights, risks charts.Lines) {
	s := in.result.Strategies[in.featured()]
	axis, times := c.Timeline()
	var x []float64
	var held, shares [][]float64
	for _, h := range s.Backtest.Holdings {
		x, held, shares = append(x, times[h.Period]), append(held, h.Weights), append(shares, h.RiskShares)
	}
	weights = charts.Lines{Title: "The weights through time: " + s.Name, X: axis, Series: in.stackByAsset(x, held, held)}
	risks = charts.Lines{
		Title: "The shares of risk through time: " + s.Name, X: axis, Series: in.stackByAsset(x, shares, held),
		Note: "By the covariance estimated at the last rebalancing. An asset below zero offsets the others' risk.",
	}
	if in.walk.WindowYears == 0 {
		risks.Note = "By the covariance of the whole span. An asset below zero offsets the others' risk."
	}
	weights.Y, risks.Y = shareAxis("Share of the fund", weights.Series), shareAxis("Share of the variance", risks.Series)
	return weights, risks
}

func (in *inputs) rollingTab(_ *page.Run, c tearsheet.Comparison) []view.Block {
	return c.RollingBlocks()
}

func (in *inputs) monthsTab(_ *page.Run, c tearsheet.Comparison) []view.Block {
	return slices.Concat(c.CrisisTables(), c.MonthTables(c.Funds[in.featured()]), []view.Block{c.YearTable()})
}

func measuresOf(c tearsheet.Comparison) []tearsheet.Measure {
	return slices.Concat(c.OwnMeasures(), c.BenchmarkMeasures())
}

func tearSheetOf(c tearsheet.Comparison) view.Table {
	return c.Sheet(measuresOf(c), "Turnover is purchases plus sales, as a share of the fund.")
}

func (in *inputs) tearSheetTab(_ *page.Run, c tearsheet.Comparison) []view.Block {
	return slices.Concat([]view.Block{tearSheetOf(c)}, c.SharpeTables(), in.notes())
}

// writeHistory writes the featured strategy's walk. The heading names the strategy.
func (in *inputs) writeHistory(run *page.Run, w io.Writer) error {
	if !in.walks {
		return &core.InputError{Field: "walk", Code: core.CodeMissing, Message: "a portfolio has a history only if it is walked forward"}
	}
	if err := in.runStudy(run, false); err != nil {
		return err
	}
	s := in.result.Strategies[in.featured()]
	records := [][]string{{"Date", s.Name}}
	for k, period := range in.walkedPeriods() {
		records = append(records, []string{period.End, strconv.FormatFloat(s.Backtest.Returns[k], 'f', 15, 64)})
	}
	return charts.WriteCSV(w, records)
}
