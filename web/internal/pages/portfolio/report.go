package portfolio

import (
	"io"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit/tearsheet"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (in *inputs) writeReport(run *page.Run, w io.Writer) error {
	if err := in.runStudy(run, true); err != nil {
		return err
	}
	f := run.Format
	document := tearsheet.Report{Title: "Portfolio review", Summary: in.headline(run), Datasets: in.datasets()}
	if in.walks {
		c := in.comparison(run)
		document.Comparison, document.Sheet, document.Featured = &c, tearSheetOf(c), c.Funds[in.featured()]
	}
	document.AddSections = func(pdf *report.PDF) {
		if in.walks {
			weights, risks := in.holdingCharts(*document.Comparison)
			pdf.Charts(weights)
			pdf.Charts(risks)
		}
		pdf.Add(view.Section{Title: "The assets and their frontier"}, in.assetTableOfEstimates(f))
		frontier := charts.Lines(in.frontierChart(nil))
		frontier.Y.FitToData = true
		pdf.Charts(frontier)
		pdf.Charts(in.frontierWeights())
		if len(in.assets) <= mostInCorrelationTable {
			pdf.Add(in.correlationTable(f))
		}
		if in.walks {
			pdf.Add(in.hindsightTable(f))
		}
		pdf.Add(in.weightTable(f))
		pdf.Add(in.notes()...)
	}
	return document.Write(run, w)
}

func (in *inputs) datasets() []string {
	names := []string{in.cashDataset}
	for _, asset := range in.assets {
		names = append(names, asset.Series.Dataset)
	}
	return names
}
