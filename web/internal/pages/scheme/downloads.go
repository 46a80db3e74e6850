package scheme

import (
	"io"
	"strconv"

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
	countCell := func(count int) report.Cell { return report.Number(float64(count)) }
	members := report.Sheet{
		Name: "Members",
		Headings: []string{
			"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal",
			"Middle fund, today's money", "Middle income from the fund, today's money", "Off track",
		},
	}
	for _, m := range in.result.Members {
		members.Rows = append(members.Rows, []report.Cell{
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
		})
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
	return report.WriteWorkbook(w, []report.Sheet{members, ages, rejected, inputs})
}

func (in *inputs) writeMembersCSV(run *page.Run, w io.Writer) error {
	if err := in.requireResult(run); err != nil {
		return err
	}
	records := [][]string{
		{"id", "age", "years", "balance", "salary", "weight", "goal_chance", "median_fund", "median_income", "off_track"},
	}
	for _, m := range in.result.Members {
		records = append(records, []string{
			m.ID,
			strconv.Itoa(m.Age),
			strconv.Itoa(m.Years),
			fullPrecision(&m.Balance),
			fullPrecision(&m.Salary),
			fullPrecision(&m.Weight),
			fullPrecision(m.GoalChance),
			fullPrecision(&m.MedianFund),
			fullPrecision(m.MedianIncome),
			yesOrNo(m.OffTrack),
		})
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

func yesOrNo(value bool) string {
	if value {
		return "yes"
	}
	return "no"
}
