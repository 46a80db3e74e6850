package scheme

import (
	"io"
	"slices"
	"strconv"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

func (in *inputs) writeWorkbook(run *page.Run, w io.Writer) error {
	if err := in.requireResult(run); err != nil {
		return err
	}
	var sheets []report.Sheet
	for i, o := range in.outlooks() {
		sheets = append(sheets, memberSheet(kit.Either(i == 0, "Members", o.label), o.Members))
	}
	ages := report.Sheet{
		Name: "By age",
		Headings: []string{
			"Age", "Members", "Off track", "Funds", "Equity share", "Middle chance",
			"Middle income from the fund, today's money",
		},
	}
	for _, g := range in.result.Summary.ByAge {
		ages.Rows = append(ages.Rows, []report.Cell{
			countCell(g.Age),
			countCell(g.Count),
			countCell(g.OffTrack),
			report.Money(g.Balance),
			report.Percent(format.Value(g.EquityShare)),
			report.Percent(format.Value(medianOf(g.GoalChance))),
			report.Money(format.Value(medianOf(g.MedianIncome))),
		})
	}
	rejected := report.Sheet{Name: "Rows left out", Headings: []string{"Row in the file", "Member", "Why"}}
	for _, row := range in.result.Rejected {
		rejected.Rows = append(rejected.Rows, []report.Cell{countCell(row.Row), report.Text(row.ID), report.Text(row.Reason)})
	}
	inputs := report.Sheet{Name: "Inputs", Headings: []string{"Input", "Value", "Unit"}, Rows: kit.InputRows(run)}
	for _, warning := range in.result.Warnings {
		inputs.Rows = append(inputs.Rows, []report.Cell{report.Text("Warning"), report.Text(warning)})
	}
	return report.WriteWorkbook(w, slices.Concat(sheets[:1], []report.Sheet{ages, rejected, inputs}, sheets[1:]))
}

func countCell(count int) report.Cell { return report.Number(float64(count)) }

func memberSheet(name string, members []core.MemberResult) report.Sheet {
	sheet := report.Sheet{
		Name: name,
		Headings: []string{
			"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal",
			"Middle fund, today's money", "Middle income from the fund, today's money", "Off track",
			"Poor income from the fund, today's money", "Pays in", "Needs to pay in", "Extra a year",
		},
	}
	for _, m := range members {
		sheet.Rows = append(sheet.Rows, []report.Cell{
			report.Text(m.ID),
			countCell(m.Age),
			countCell(m.Years),
			report.Money(m.Balance),
			report.Money(m.Salary),
			report.Percent(m.Weight),
			report.Percent(format.Value(m.GoalChance)),
			report.Money(m.MedianFund),
			report.Money(format.Value(m.MedianIncome)),
			report.Text(yesOrNo(m.OffTrack)),
			report.Money(format.Value(m.PoorIncome)),
			report.Percent(format.Value(m.ContributionRate)),
			report.Percent(format.Value(m.RequiredRate)),
			report.Money(extraRate(m) * m.Salary),
		})
	}
	return sheet
}

func (in *inputs) writeMembersCSV(run *page.Run, w io.Writer) error {
	if err := in.requireResult(run); err != nil {
		return err
	}
	all := in.outlooks()
	headings := []string{"id", "age", "years", "balance", "salary"}
	for i := range all {
		for _, heading := range []string{
			"weight", "goal_chance", "median_fund", "median_income", "off_track", "poor_income", "contribution_rate", "required_rate",
		} {
			headings = append(headings, strategyPrefix(i)+heading)
		}
	}
	records := [][]string{headings}
	for row, m := range in.result.Members {
		record := []string{m.ID, strconv.Itoa(m.Age), strconv.Itoa(m.Years), fullPrecision(&m.Balance), fullPrecision(&m.Salary)}
		for _, o := range all {
			m := o.Members[row]
			record = append(record,
				fullPrecision(&m.Weight), fullPrecision(m.GoalChance), fullPrecision(&m.MedianFund), fullPrecision(m.MedianIncome),
				yesOrNo(m.OffTrack), fullPrecision(m.PoorIncome), fullPrecision(m.ContributionRate), fullPrecision(m.RequiredRate))
		}
		records = append(records, record)
	}
	return charts.WriteCSV(w, records)
}

func (*inputs) writeExampleCSV(_ *page.Run, w io.Writer) error {
	records := [][]string{{"id", "age", "balance", "salary", "contribution_rate", "retirement_age"}}
	for _, m := range exampleMembers() {
		records = append(records, []string{
			m.ID,
			strconv.Itoa(m.Age),
			fullPrecision(&m.Balance),
			fullPrecision(&m.Salary),
			"",
			"",
		})
	}
	return charts.WriteCSV(w, records)
}

// fullPrecision writes a figure without rounding, and a missing one as nothing.
func fullPrecision(figure *float64) string {
	if figure == nil {
		return ""
	}
	return strconv.FormatFloat(*figure, 'f', -1, 64)
}

func yesOrNo(value bool) string { return kit.Either(value, "yes", "no") }
