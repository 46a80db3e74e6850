package datareview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// A menu of columns has these values beside the automatic one. The prefix keeps a heading such as "none" apart.
const (
	noColumn      = "none"
	headingPrefix = "="
)

// readMembers may return a list beside a refusal. It then has only the headings and the columns that were recognised.
func (r *Review) readMembers(ctx context.Context, columns map[string]string, valuationDate string) (*core.MemberList, error) {
	d := r.Dataset
	file := &core.Dataset{Data: d.Data, Holds: core.HoldsMembers}
	env := core.Env{FindDataset: func(context.Context, string) (*core.Dataset, error) { return file, nil }}
	source := core.Members{
		Dataset: "upload", Sheet: d.Sheet, Decimal: d.Decimal, DateOrder: d.DateOrder, Columns: columns, ValuationDate: valuationDate,
	}
	list, err := core.ReadMembers(ctx, source, env)
	if refusal, ok := errors.AsType[*core.InputError](err); ok {
		// The path is that of a scheme's request, which has nothing to do with an upload.
		field := strings.TrimPrefix(strings.TrimPrefix(refusal.Field, "members"), ".")
		if field == "" || field == "dataset" {
			field = "file"
		}
		err = &core.InputError{Field: field, Code: refusal.Code, Message: refusal.Message}
	}
	return cmp.Or(list, &core.MemberList{}), err
}

// resolvedMembers returns a data set that holds only the columns that a scheme uses.
func (r *Review) resolvedMembers(ctx context.Context) (Resolved, error) {
	columns := map[string]string{}
	maps.Copy(columns, r.Columns)
	for field, heading := range r.chosenColumns {
		if *heading != "" {
			columns[field] = strings.TrimPrefix(*heading, headingPrefix)
		}
		if *heading == noColumn {
			columns[field] = ""
		}
	}
	list, err := r.readMembers(ctx, columns, r.ValuationDate)
	resolved := Resolved{Members: list, Warnings: list.Warnings}
	if err != nil {
		return resolved, err
	}
	if len(list.Members) == 0 {
		first := list.Rejected[0]
		return resolved, &core.InputError{
			Field:   "file",
			Message: fmt.Sprintf("has no row that can be read as a member; in row %d, %s", first.Row, first.Reason),
		}
	}
	resolved.Dataset = core.Dataset{Holds: core.HoldsMembers, Data: core.MembersCSV(list), Decimal: "."}
	resolved.Inspection, err = core.Inspect(ctx, resolved.Dataset)
	return resolved, err
}

// columnsGroup lets the user choose the column of each field.
func (r *Review) columnsGroup(ctx context.Context, now time.Time) forms.Group {
	// The menus are read after the sheet, so the file is not read until the first of them needs it.
	var recognised *core.MemberList
	asRecognised := func() *core.MemberList {
		if recognised == nil {
			recognised, _ = r.readMembers(ctx, nil, "") // The summary reports the error.
		}
		return recognised
	}
	r.chosenColumns = map[string]*string{}
	var fields []forms.Field
	for _, field := range kit.MemberFields() {
		r.chosenColumns[field.Value] = new(string)
		fields = append(fields, forms.Field{
			Name:         "column_" + field.Value,
			Label:        field.Label,
			RequestPaths: []string{"columns." + field.Value},
			Value: forms.ChoiceOf(r.chosenColumns[field.Value], func() []forms.Option {
				options := []forms.Option{
					kit.Option("", cmp.Or(asRecognised().Columns[field.Value], "Not found")), kit.Option(noColumn, "Not used"),
				}
				for _, heading := range asRecognised().Headings {
					options = append(options, kit.Option(headingPrefix+heading, heading))
				}
				return options
			}),
		})
	}
	hasBirthDates := func() bool {
		chosen := *r.chosenColumns["date_of_birth"]
		return chosen != noColumn && (chosen != "" || asRecognised().Columns["date_of_birth"] != "" || *r.chosenColumns["age"] == noColumn)
	}
	return forms.Group{
		Title: "Columns",
		Note:  "An age is used before a date of birth, and a total contribution rate before its two parts.",
		When:  func() bool { return r.Dataset.Holds == core.HoldsMembers },
		Fields: append(fields, forms.Field{
			Name: "valuation_date", Label: "Valuation date", Default: now.Format(time.DateOnly), AlwaysInAddress: true,
			When: hasBirthDates, Value: forms.LastDay(&r.ValuationDate),
			Hint: "The date of the fund values. Ages are worked out at this date, and the dates of birth are not kept.",
		}),
	}
}

// membersSummary shows the members as they will be saved, and the rows that cannot be read.
func (r *Review) membersSummary(run *page.Run, resolved Resolved, err error) ([]view.Block, error) {
	list, f := resolved.Members, run.Format
	refusal, refused := errors.AsType[*core.InputError](err)
	if err != nil && (!refused || list.Headings == nil) {
		return nil, err
	}
	if refused {
		blocks := []view.Block{
			view.Answer{Text: "This list cannot be saved yet.", Detail: r.Label},
			view.Notice{Level: view.Warning, Text: askForMemberField(refusal, list), Links: view.Links{r.cancelLink()}},
			r.rawPreview(run.Context),
		}
		return append(blocks, rejectedRows(f, list.Rejected)...), nil
	}
	if f = format.New(f.Locale.Tag, cmp.Or(list.Currency, f.Currency.Code)); list.Currency != "" && f.Currency.Code != list.Currency {
		f.Currency = format.Currency{Code: list.Currency, Symbol: list.Currency}
	}
	answer := view.Answer{Text: "Read " + kit.CountOf(f, len(list.Members), "member") + ".", Detail: r.Label}
	if count := len(list.Rejected); count > 0 {
		answer.Text += " " + kit.CountOf(f, count, "row") + " could not be read."
	}
	if list.Columns["date_of_birth"] != "" {
		day, _ := time.Parse(time.DateOnly, r.ValuationDate) // The form has already checked it.
		answer.Detail += ". Ages are as of " + day.Format(dayLayout) + "."
	}
	nextStep := r.saveNotice(run)
	nextStep.Text = "If this is right, save it. Only the columns that are used will be kept, and a new list is private until you share it."
	return slices.Concat([]view.Block{answer, nextStep}, kit.Warnings(list.Warnings...), rejectedRows(f, list.Rejected),
		[]view.Block{memberPreview(f, list.Members)}), nil
}

// askForMemberField says which of the page's fields would mend a refusal.
func askForMemberField(refusal *core.InputError, list *core.MemberList) string {
	var missing []string
	for _, field := range kit.MemberFields() {
		needed := slices.Contains([]string{"id", "balance", "salary"}, field.Value) ||
			field.Value == "age" && list.Columns["date_of_birth"] == ""
		if needed && list.Columns[field.Value] == "" {
			missing = append(missing, "“"+field.Label+"”")
		}
	}
	switch {
	case missing != nil:
		return "Under “Columns”, choose the column for " + strings.Join(missing, " and for ") + "."
	case refusal.Field == "date_order":
		return "Set “Dates”. " + refusal.Sentence()
	}
	return "The " + strings.ReplaceAll(refusal.Field, "_", " ") + " " + refusal.Message + "."
}

func rejectedRows(f format.Style, rows []core.RejectedRow) []view.Block {
	const shown = 50
	if len(rows) == 0 {
		return nil
	}
	table := kit.RejectedTable("Rows that cannot be read", rows[:min(len(rows), shown)])
	table.Note = "Mend them in the file and add it again, or save the list without them."
	if len(rows) > shown {
		table.Note = fmt.Sprintf("These are the first %d of %s. %s", shown, f.Count(len(rows)), table.Note)
	}
	return []view.Block{table}
}

func memberPreview(f format.Style, members []core.Member) view.Table {
	columns := []string{"Member", "Age", "Sex", "Fund", "Salary", "Paid in", "Retires at"}
	table := previewTable(len(members), columns, func(i int) (int, []string) {
		m := members[i]
		rate, retirement := format.Undefined, format.Undefined
		if m.ContributionRate != nil {
			rate = f.Rate(*m.ContributionRate)
		}
		if m.RetirementAge != nil {
			retirement = strconv.Itoa(*m.RetirementAge)
		}
		sex := cmp.Or(m.Sex, format.Undefined)
		return m.Row, []string{m.ID, strconv.Itoa(m.Age), sex, f.Money(m.Balance), f.Money(m.Salary), rate, retirement}
	})
	table.Title = "The first and last members, as they will be saved"
	return table
}
