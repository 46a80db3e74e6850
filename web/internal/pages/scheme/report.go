package scheme

import (
	"fmt"
	"io"
	"slices"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// writeReport writes the trustees' PDF. It names no member, because such a report is passed around.
func (in *inputs) writeReport(run *page.Run, w io.Writer) error {
	if err := in.requireResult(run); err != nil {
		return err
	}
	if len(in.result.Members) == 0 {
		return &page.Refusal{Text: "No row of the list could be run, so there is nothing to report."}
	}
	overview, err := in.overview(run)
	if err != nil {
		return err
	}
	const title = "The scheme's outlook"
	f, listTitle := run.Format, "An example of made-up members"
	if in.members != exampleList {
		listTitle = run.Dataset(in.members).Title
	}
	pdf, err := report.NewPDF(f, run.Now, title, "These are projections from a model, not guarantees.")
	if err != nil {
		return err
	}
	pdf.Heading(title, "For the trustees · "+listTitle+" · "+run.Now.Format("2 January 2006"))
	pdf.Add(overview...)
	if len(in.result.Alternatives) > 0 {
		pdf.Add(in.comparisonTable(f))
	}
	for pair := range slices.Chunk(in.comparisonCharts(), 2) {
		pair[0].Note = "Each point is the middle member of an age, or of a band of ages."
		pdf.Charts(pair...)
	}
	gaps := view.Section{Text: "No member who was run is off track."}
	if in.result.Summary.OffTrack > 0 {
		gaps = in.gapSection(f)
	}
	gaps.Title = "Who is off track"
	pdf.Add(gaps)
	if in.findContributions && in.result.Summary.OffTrack > 0 {
		pdf.Add(in.gapTable(f))
	}
	groups, labels := ageBands(in.outlooks()[0].SchemeAlternative)
	pdf.Add(in.ageTable(f, groups, labels))
	pdf.Add(in.strategySections(f)...)
	pdf.Add(view.Section{
		Title: "What this leaves out",
		Text: "Each member is taken to keep paying in until retirement, and then to buy an annuity with the whole fund. " +
			"Tax, other savings and other pensions are not counted. All members meet the same markets, so a poor outcome " +
			"would come to most of them at once.",
	})
	pdf.Add(in.listSection(f))
	// A glide path is given in words above, which read better than its field's text.
	kit.AddAssumptions(pdf, run, []string{in.history.Dataset, in.mortality.Dataset}, findField, "points", "second_points", "third_points")
	return pdf.Write(w)
}

// listSection gives the retirement ages and contributions that were run. The assumptions alone would suggest that every
// member has the page's.
func (in *inputs) listSection(f format.Style) view.Section {
	var ages []int
	var paidIn, salaries float64
	for _, m := range in.result.Members {
		ages = append(ages, m.Age+m.Years)
		if m.ContributionRate != nil {
			paidIn, salaries = paidIn+*m.ContributionRate*m.Salary, salaries+m.Salary
		}
	}
	first, last := slices.Min(ages), slices.Max(ages)
	text := "The members retire at " + kit.Either(first == last, fmt.Sprint(first), fmt.Sprintf("ages from %d to %d", first, last))
	if salaries > 0 {
		text += fmt.Sprintf(", and %s of their salaries of %s a year is paid in", f.Percent(paidIn/salaries, 1), f.Money(salaries))
	}
	return view.Section{Title: "The members", Text: text + ". " + ownFiguresNote}
}
