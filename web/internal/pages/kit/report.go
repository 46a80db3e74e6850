package kit

import (
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// AddAssumptions ends a report with the page's inputs, other than the named fields, and credits the data sets' sources.
func AddAssumptions(pdf *report.PDF, run *page.Run, datasets []string, omitted ...string) {
	pdf.Add(view.Section{Title: "Assumptions"})
	var facts []view.Figure
	for _, input := range run.Form.Inputs() {
		if !slices.Contains(omitted, input.Name) {
			facts = append(facts, view.Figure{Label: input.Label, Value: input.Text, Note: input.Group})
		}
	}
	pdf.Facts(facts)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(datasets))) {
		if dataset := run.Dataset(name); dataset.Source != "" {
			pdf.Footnote(dataset.Title + ". Source: " + dataset.Source + ".")
		}
	}
}
