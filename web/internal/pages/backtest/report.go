package backtest

import (
	"io"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (in *inputs) writeReport(run *page.Run, w io.Writer) error {
	if err := in.runBacktest(run, in.request()); err != nil {
		return err
	}
	c := in.comparison(run.Format)
	axis, times := c.Timeline()
	funds := charts.Lines{
		Title: "The fund, with its payments",
		X:     axis,
		Y:     charts.Axis{Label: "Fund, in the money of the day", Unit: charts.Money},
	}
	weights := charts.Lines{Title: "The share in equity", X: axis, Y: kit.WeightAxis()}
	for _, r := range in.strategyResults() {
		funds.Series = append(funds.Series, r.series(charts.Line, times, r.fundLevels()))
		weights.Series = append(weights.Series, r.series(charts.Line, times[:len(times)-1], r.Weights))
	}
	return tearsheet.Report{
		Title:      "Backtest review",
		Summary:    in.headline(run),
		Comparison: &c,
		Sheet:      in.tearSheet(c),
		Featured:   c.Funds[in.featured()],
		Datasets:   []string{in.base.Series.Dataset, in.cashDataset, in.bondsDataset, in.pricesDataset},
		AddSections: func(pdf *report.PDF) {
			pdf.KeepWithChart(view.Section{Title: "The plan"})
			pdf.Charts(funds)
			pdf.Charts(weights)
		},
	}.Write(run, w)
}
