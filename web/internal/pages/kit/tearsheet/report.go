package tearsheet

import (
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// FeaturedField is the name of the field that chooses the fund that is shown in detail.
const FeaturedField = "show"

// Report is a PDF for an investment committee.
type Report struct {
	Title string
	// Summary opens the report with an answer, figures and notices.
	Summary []view.Block
	// Comparison is nil if nothing was run through history. Sheet is its tear sheet, and Featured the fund whose months are listed.
	Comparison *Comparison
	Sheet      view.Table
	Featured   Fund
	// AddSections draws the page's own sections, after the record.
	AddSections func(pdf *report.PDF)
	// Datasets names the data sets whose sources are credited.
	Datasets []string
}

// Write lays the report out and writes it.
func (r Report) Write(run *page.Run, w io.Writer) error {
	pdf, err := report.NewPDF(run.Format, run.Now, r.Title, "Simulated from history. Past returns are not a guide to future returns.")
	if err != nil {
		return err
	}
	pdf.Heading(r.Title, "For the investment committee · "+run.Now.Format("2 January 2006"))
	pdf.Add(r.Summary...)
	if c := r.Comparison; c != nil {
		pdf.Charts(c.Growth())
		pdf.Charts(c.Drawdowns())
		pdf.Add(slices.Concat([]view.Block{view.Section{Title: "The record"}, r.Sheet}, c.SharpeTables(), c.CrisisTables())...)
		for pair := range slices.Chunk(c.Rolling(), 2) {
			pdf.Charts(pair...)
		}
		if months := c.MonthTables(r.Featured); months != nil {
			pdf.Add(months...)
		} else {
			pdf.Add(c.YearTable())
		}
	}
	r.AddSections(pdf)
	kit.AddAssumptions(pdf, run, r.Datasets, FeaturedField) // The charts' titles name the featured strategy.
	return pdf.Write(w)
}
