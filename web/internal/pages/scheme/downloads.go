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

func (in *inputs) workbook(run *page.Run, w io.Writer) error {
	if err := in.finished(run); err != nil {
		return err
	}
	whole := func(count int) report.Cell { return report.Number(float64(count)) }
	members := report.Sheet{Name: "Members", Headings: []string{"Member", "Age", "Years to go", "Fund", "Salary", "Equity today", "Chance of the goal",
		"Middle fund, today's money", "Middle income from the fund, today's money", "Off track"}}
	for _, m := range in.result.Members {
		members.Rows = append(members.Rows, []report.Cell{report.Text(m.ID), whole(m.Age), whole(m.Years), report.Money(m.Balance), report.Money(m.Salary),
			report.Percent(m.Weight), report.Percent(format.Value(m.GoalChance)), report.Money(m.MedianFund), report.Money(format.Value(m.MedianIncome)), report.Text(yesOrNo(m.OffTrack))})
	}
	ages := report.Sheet{Name: "By age", Headings: []string{"Age", "Members", "Off track", "Funds", "Equity share", "Middle chance", "Middle income from the fund, today's money"}}
	for _, g := range in.result.Summary.ByAge {
		ages.Rows = append(ages.Rows, []report.Cell{whole(g.Age), whole(g.Count), whole(g.OffTrack), report.Money(g.Balance), report.Percent(format.Value(g.EquityShare)),
			report.Percent(format.Value(middleOf(g.GoalChance))), report.Money(format.Value(middleOf(g.MedianIncome)))})
	}
	rejected := report.Sheet{Name: "Rows left out", Headings: []string{"Row in the file", "Member", "Why"}}
	for _, row := range in.result.Rejected {
		rejected.Rows = append(rejected.Rows, []report.Cell{whole(row.Row), report.Text(row.ID), report.Text(row.Reason)})
	}
	inputs := report.Sheet{Name: "Inputs", Headings: []string{"Input", "Value", "Unit"}, Rows: kit.InputRows(run)}
	for _, warning := range in.result.Warnings {
		inputs.Rows = append(inputs.Rows, []report.Cell{report.Text("Warning"), report.Text(warning)})
	}
	return report.WriteWorkbook(w, []report.Sheet{members, ages, rejected, inputs})
}

func (in *inputs) membersCSV(run *page.Run, w io.Writer) error {
	if err := in.finished(run); err != nil {
		return err
	}
	records := [][]string{{"id", "age", "years", "balance", "salary", "weight", "goal_chance", "median_fund", "median_income", "off_track"}}
	for _, m := range in.result.Members {
		records = append(records, []string{m.ID, strconv.Itoa(m.Age), strconv.Itoa(m.Years), everyDigit(&m.Balance), everyDigit(&m.Salary),
			everyDigit(&m.Weight), everyDigit(m.GoalChance), everyDigit(&m.MedianFund), everyDigit(m.MedianIncome), yesOrNo(m.OffTrack)})
	}
	return charts.WriteCSV(w, records)
}

func (*inputs) exampleCSV(_ *page.Run, w io.Writer) error {
	records := [][]string{{"id", "age", "balance", "salary", "contribution_rate", "retirement_age"}}
	for _, m := range exampleMembers() {
		records = append(records, []string{m.ID, strconv.Itoa(m.Age), everyDigit(&m.Balance), everyDigit(&m.Salary), "", ""})
	}
	return charts.WriteCSV(w, records)
}

func everyDigit(figure *float64) string {
	if figure == nil {
		return ""
	}
	return strconv.FormatFloat(*figure, 'f', -1, 64)
}

func yesOrNo(holds bool) string {
	if holds {
		return "yes"
	}
	return "no"
}
