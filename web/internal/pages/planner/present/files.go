package present

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// OpenPlanPath is the route to which the Planner posts a plan file to open it.
const OpenPlanPath = "/plan"

// FileLinks returns the buttons that download a plan's files and open one.
func FileLinks(run *page.Run) view.Links {
	return view.Links{
		run.Download("pdf", "Report (PDF)"),
		run.Download("xlsx", "Figures (xlsx)"),
		run.Download("plan", "Plan file (JSON)"),
		{Label: "Open a plan file", Href: OpenPlanPath, Upload: true},
	}
}

// StrategyLink opens the years of saving on the Strategy page, with a target fund in future money.
func StrategyLink(run *page.Run, in *household.Inputs, years int, target float64) view.Link {
	const quarters = 4 // that page's models of volatility need more returns than yearly periods give
	f, contribution := run.Format, 0.0
	for _, person := range in.People() {
		contribution += person.Contribution()
	}
	texts := forms.Texts{
		"years": strconv.Itoa(years), "contribution": f.Number(contribution/quarters, 0), "economy": "yes",
		"aim": "amount", "amount": f.Number(target, 0), kit.HoldingField: kit.Either(in.Holding == kit.Matched, kit.Linked, in.Holding),
	}
	typed := run.Form.Texts()
	for key := range strings.FieldsSeq("balance fee growth max return data dividends inflation") {
		texts[key] = typed[key]
	}
	texts["real"] = f.Short(100 * in.Economy.RealRate())
	if typed["premium"] != "" {
		texts["premium"] = typed["premium"]
	}
	return view.Link{Label: "Open in Strategy", Href: run.AddressOf("/strategy", texts)}
}

// FileName names a file for the client and the plan's date, in letters, digits and hyphens.
func FileName(in *household.Inputs, extension string) string {
	words := strings.FieldsFunc(in.Name, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) })
	name := append([]string{"retirement-plan"}, words...)
	return strings.Join(append(name, in.PlanDate), "-") + "." + extension
}

// StartReport starts a PDF with its heading. It refuses words that the font cannot print.
func StartReport(run *page.Run, in *household.Inputs) (*report.PDF, error) {
	dateLine := "As of " + in.Date().Format("2 January 2006")
	pdf, err := report.NewPDF(run.Format, in.Date(), "Retirement plan", dateLine+". An illustration, not advice or a promise.")
	if err != nil {
		return nil, err
	}
	for _, field := range [][2]string{{household.NameField, in.Name}, {household.FirmField, in.Firm}, {household.NotesField, in.Notes}} {
		if letter, found := pdf.Unprintable(strings.Join(strings.Fields(field[1]), " ")); found {
			return nil, household.FieldError(field[0],
				"the report cannot print “%c”; write this in Latin, Greek or Cyrillic letters", letter)
		}
	}
	if in.Firm != "" {
		dateLine += ". Prepared by " + in.Firm
	}
	pdf.Heading(kit.Either(in.Name == "", "Your retirement plan", "Retirement plan for "+in.Name), dateLine)
	return pdf, nil
}

// AdviserNotes returns the adviser's notes for the report, with a block for each paragraph.
func AdviserNotes(in *household.Inputs) (blocks []view.Block) {
	for line := range strings.Lines(in.Notes) {
		if text := strings.Join(strings.Fields(line), " "); text != "" {
			blocks = append(blocks, view.Section{Title: kit.Either(blocks == nil, "Your adviser's notes", ""), Text: text})
		}
	}
	return blocks
}

// Versions holds the tables that compare a plan with its kept version, or none.
type Versions []view.Table

// AddTo adds the comparison to a report.
func (v Versions) AddTo(pdf *report.PDF) {
	var blocks []view.Block
	for _, table := range v {
		blocks = append(blocks, table)
	}
	if blocks != nil {
		pdf.Add(slices.Insert(blocks, 0, view.Block(view.Section{Title: "Two versions"}))...)
	}
}

// Sheets returns the comparison for a workbook.
func (v Versions) Sheets() []report.Sheet {
	if v == nil {
		return nil
	}
	sheet := report.Sheet{Name: "Two versions", Headings: append([]string{"Item"}, v[0].Columns[1:]...)}
	for _, table := range v {
		for _, row := range table.Rows {
			sheet.Rows = append(sheet.Rows,
				[]report.Cell{report.Text(row.Label), report.Text(row.Cells[0].Text), report.Text(row.Cells[1].Text)})
		}
	}
	return []report.Sheet{sheet}
}
