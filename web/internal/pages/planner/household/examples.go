package household

import (
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/report"
)

// The address names the example that a plan started from, so that the page can mark the figures which are still that example's.
const (
	exampleKey = "example"
	// noExample stands for a plan whose figures are all the client's own.
	noExample = "none"
)

// Examples lists a blank client, and then the worked examples.
func Examples() []forms.Preset {
	blank := forms.Texts{exampleKey: noExample}
	for key := range strings.FieldsSeq("age retire salary own employer other balance spending income share fund") {
		blank[key] = ""
	}
	return []forms.Preset{
		{Label: "New client", Texts: blank},
		{Label: "Midlife"},
		{Label: "Young", Texts: forms.Texts{
			exampleKey: "young", "age": "30", RetirementField: "65", "salary": "48,000", "balance": "15,000", "spending": "27,000",
			"aim": "share", "share": "50",
		}},
		{Label: "Behind", Texts: forms.Texts{exampleKey: "behind", "age": "55", "balance": "90,000"}},
		{Label: "Safe", Texts: forms.Texts{exampleKey: "safe", "age": "60", "balance": "560,000", "spending": "34,000"}},
		{Label: "Couple", Texts: forms.Texts{
			exampleKey: "couple", PayField: Draw, "people": "2", "age": "58", RetirementField: "65", "salary": "90,000", "other": "28,000",
			"partner_age": "55", "partner_retire": "64", "partner_salary": "50,000", "partner_own": "6", "partner_employer": "4",
			"partner_other": "17,000", "balance": "620,000", "spending": "66,000",
		}},
		{Label: "Retired", Texts: forms.Texts{
			exampleKey: "retired", PayField: Draw, "age": "68", "work": retired, "other": "24,000",
			"balance": "550,000", "spending": "44,000",
		}},
	}
}

func (in *Inputs) exampleField() forms.Field {
	return forms.Field{Name: exampleKey, Label: "Example", Default: "midlife", SetByLinks: true, Value: forms.Text(&in.example, 20)}
}

// HasOwnFigures reports whether the plan started blank, or has had its figures confirmed as the client's own.
func (in *Inputs) HasOwnFigures() bool { return in.example == noExample }

// FromExample gives a field that describes the client its default, and marks the field while it holds the example's figure.
func (in *Inputs) FromExample(field forms.Field, defaultText string) forms.Field {
	field.Default, field.IsAwaited = defaultText, in.HasOwnFigures
	field.IsExample = in.isExample(field.Name, defaultText)
	return field
}

func (in *Inputs) isExample(key, defaultText string) func(text string) bool {
	return func(text string) bool {
		for _, example := range Examples() {
			if own, found := example.Texts[key]; found && example.Texts[exampleKey] == in.example {
				return text == own
			}
		}
		return !in.HasOwnFigures() && text == defaultText
	}
}

// InputLabel tells the partner's fields from the client's.
func InputLabel(input forms.Input) string {
	if strings.HasPrefix(input.Name, "partner_") && !strings.HasPrefix(input.Label, "Partner") {
		return "Partner, " + strings.ToLower(input.Label)
	}
	return input.Label
}

// InputRows is kit.InputRows with the labels of InputLabel, and a mark on each figure that is still an example's.
func InputRows(run *page.Run) [][]report.Cell {
	rows := kit.InputRows(run)
	for i, input := range run.Form.Inputs() {
		rows[i][0] = report.Text(InputLabel(input) + kit.Either(input.Example, " (example)", ""))
	}
	return rows
}

// InputNotices lists the figures that are still an example's, and repeats the form's questions, so that neither reaches a
// report unseen.
func (in *Inputs) InputNotices(run *page.Run) (notices []view.Block) {
	var examples []string
	for _, input := range run.Form.Inputs() {
		label, _, _ := strings.Cut(InputLabel(input), ":")
		if input.Example {
			examples = append(examples, strings.ToLower(label))
		}
		if input.Warning != "" {
			notices = append(notices, view.Notice{Level: view.Warning, Text: "Check “" + label + "”. " + input.Warning})
		}
	}
	if examples == nil {
		return notices
	}
	const mostNamed = 4
	if more := len(examples) - mostNamed; more > 1 {
		examples = append(examples[:mostNamed], "and "+strconv.Itoa(more)+" more, which are marked")
	}
	return append(notices, view.Notice{
		Level: view.Info, Text: "Still an example's figures, not the client's: " + strings.Join(examples, "; ") + ".",
		Links: view.Links{
			{Label: "Start a new client", Href: run.View().Form.Presets[0].Href},
			{Label: "They are the client's own", Href: run.Address(forms.Texts{exampleKey: noExample})},
		},
	})
}

// LeftOutNotices says what an annuity's plan leaves out of a household that was described for drawing on the fund.
func (in *Inputs) LeftOutNotices(run *page.Run) []view.Block {
	var parts []string
	if run.Form.Texts()["people"] == "2" {
		parts = append(parts, "the partner")
	}
	if len(in.incomes) > 0 {
		parts = append(parts, "the other incomes")
	}
	if len(in.expenses) > 0 {
		parts = append(parts, "the extra expenses")
	}
	if parts == nil {
		return nil
	}
	return []view.Block{view.Notice{
		Level: view.Warning,
		Text:  "This answer is for the client alone, before tax, and leaves out " + strings.Join(parts, " and ") + ".",
		Links: view.Links{{
			Label: "Size an annuity for the household", Href: run.Address(forms.Texts{PayField: Draw, page.TabKey: Annuity}),
		}},
	}}
}

// LifeTableNote says that the built-in life table is American, or is empty for another table.
func (in *Inputs) LifeTableNote() string {
	if !in.LifeTable.IsBuiltIn() {
		return ""
	}
	return " Lifespans come from an American life table."
}
