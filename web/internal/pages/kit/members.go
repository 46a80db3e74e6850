package kit

import (
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
)

// CountOf writes a count with its noun, which must form its plural with an s.
func CountOf(f format.Style, count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return f.Count(count) + " " + noun
}

// MemberFields lists the fields of a member list by their names in a request, with their labels.
func MemberFields() []forms.Option {
	return []forms.Option{
		Option("id", "Member's ID"),
		Option("age", "Age"),
		Option("date_of_birth", "Date of birth"),
		Option("sex", "Sex"),
		Option("balance", "Fund"),
		Option("salary", "Yearly salary"),
		Option("contribution_rate", "Total rate"),
		Option("employee_rate", "Employee's rate"),
		Option("employer_rate", "Employer's rate"),
		Option("retirement_age", "Retirement age"),
		Option("currency", "Currency"),
	}
}

// RejectedTable lists the rows of a member list that cannot be used, each with the reason.
func RejectedTable(title string, rows []core.RejectedRow) view.Table {
	table := view.Table{Title: title, Prose: true, Columns: []string{"Row", "Member", "Why"}}
	for _, row := range rows {
		table.Rows = append(table.Rows, view.Row{Label: strconv.Itoa(row.Row), Cells: view.Cells(row.ID, labelledReason(row.Reason))})
	}
	return table
}

// labelledReason turns "date_of_birth: is empty" into "Date of birth is empty.".
func labelledReason(reason string) string {
	name, message, _ := strings.Cut(reason, ": ")
	for _, field := range MemberFields() {
		if field.Value == name {
			return field.Label + " " + strings.TrimSuffix(message, ".") + "."
		}
	}
	return (&core.InputError{Message: reason}).Sentence()
}
