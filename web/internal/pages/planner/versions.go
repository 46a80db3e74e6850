package planner

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// versions compares the plan with one that its address keeps.
func (o *outlook) versions() ([]view.Block, error) {
	this := o.run.Form.Query(forms.Texts{keptField: ""}).Encode()
	keep := view.Link{Label: "Keep this version", Href: o.run.Address(forms.Texts{keptField: this})}
	alone := func(level view.Level, text string) ([]view.Block, error) {
		keep.Primary = true
		table := view.Table{Title: "The answer, in " + o.moneyName(), Columns: []string{"", "This version"}}
		for _, figure := range o.keyFigures() {
			table.Rows = append(table.Rows, view.Row{Label: figure.Label, Cells: view.Cells(figure.Value)})
		}
		return []view.Block{view.Notice{Level: level, Text: text, Links: view.Links{keep}}, table}, nil
	}
	if o.in.kept == "" {
		return alone(view.Info, "Keep this version, then change any input: the two will stand side by side here.")
	}
	kept, keptForm, err := o.keptVersion()
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		return alone(view.Warning, "The kept version cannot be used: "+strings.TrimSuffix(refusal.Message, ".")+".")
	}
	if err != nil {
		return nil, err
	}

	swapped := keptForm.Texts()
	swapped[keptField] = this
	notice := view.Notice{Level: view.Info, Text: "Change any input, and its differences from the kept version are marked.", Links: view.Links{
		keep, {Label: "Swap the two", Href: o.run.Address(swapped)}, {Label: "Drop the kept version", Href: o.run.Address(forms.Texts{keptField: ""})},
	}}
	inputs := sideBySide("What differs", kept.listed(keptForm), o.listed(o.run.Form))
	inputs.Rows = slices.DeleteFunc(inputs.Rows, func(row view.Row) bool { return !row.Cells[1].Marked })
	inputs.Note = kit.Either(len(inputs.Rows) == 0, "Nothing yet.", "Every other input is the same.")
	funds := charts.Lines{Title: "The fund in each version: the middle, and 9 futures in 10", X: ageAxis(), Y: o.fundFan().Y}
	for i, version := range []*outlook{kept, o} {
		ages, spreads, _ := version.byAge(version.lead())
		fan := charts.Fan([]view.Color{view.Grey, strategyColor(o.lead())}[i], ages, spreads)
		fan[0].Name, fan[2].Name = versionNames()[i]+", range", versionNames()[i]
		funds.Series = append(funds.Series, fan[2], fan[0])
	}
	return []view.Block{notice, view.Columns{sideBySide("The answers, in "+o.moneyName(), kept.keyFigures(), o.keyFigures()), inputs}, funds.Chart()}, nil
}

func versionNames() []string { return []string{"Kept version", "This version"} }

// keptVersion is projected in the same money as the plan on show.
func (o *outlook) keptVersion() (*outlook, *forms.Filled, error) {
	query, err := url.ParseQuery(o.in.kept)
	if err != nil || !query.Has(dateField) {
		return nil, nil, refuse(keptField, "its part of the address is damaged")
	}
	query.Set(moneyField, o.Money)
	in := new(inputs)
	form := forms.Read(in.form(o.run.Site), query, "")
	if mistake := form.Mistake(); mistake != "" {
		return nil, nil, refuse(keptField, "%s", mistake)
	}
	kept, err := in.outlook(o.run)
	return kept, form, err
}

func (o *outlook) keyFigures() []view.Figure {
	lead, unit := o.lead(), o.perYear()
	return []view.Figure{
		{Label: "Goal", Value: o.goalAmount() + unit},
		{Label: "Strategy", Value: lead.Name},
		{Label: "Equity today", Value: o.weightToday(lead)},
		{Label: "Chance of the goal", Value: o.chance(lead)},
		{Label: "Good outcome", Value: o.good(lead) + unit},
		{Label: "Middle outcome", Value: o.middle(lead) + unit},
		{Label: "Poor outcome", Value: o.poor(lead) + unit},
		{Label: "Worst 1%", Value: o.worst(lead) + unit},
		{Label: "Fund today and payments", Value: o.rounded(o.PaidIn, 0)},
	}
}

// listed writes a form's inputs in one style, however they were typed. Each one's Note is its group.
func (o *outlook) listed(form *forms.Filled) []view.Figure {
	f := o.f
	byAge := func(rows [][]float64, write func(float64) string) string {
		var parts []string
		for _, row := range rows {
			parts = append(parts, write(row[1])+" at "+f.Short(row[0]))
		}
		return cmp.Or(strings.Join(parts, ", "), "none")
	}
	var figures []view.Figure
	for _, input := range form.Inputs() {
		text := input.Text
		switch {
		case input.Label == clientLabel:
			continue
		case input.Label == lumpSumsLabel:
			input.Label, text = "Lump sums, today's money", byAge(o.in.lumpSums, f.Money)
		case input.Label == ownPathLabel:
			input.Label, text = "Own path in equity", byAge(o.in.ownPath, f.Rate)
		case input.Number != nil && input.Unit == "%":
			text = f.Rate(*input.Number)
		case input.Number != nil && input.Unit != "":
			text = f.Money(*input.Number)
		case input.Number != nil && *input.Number >= 10000:
			text = f.Short(*input.Number)
		}
		figures = append(figures, view.Figure{Label: input.Label, Value: text, Note: input.Group})
	}
	return figures
}

// sideBySide matches figures by their labels, and marks those that changed.
func sideBySide(title string, kept, current []view.Figure) view.Table {
	table := view.Table{Title: title, Columns: append([]string{""}, versionNames()...)}
	valueIn := func(figures []view.Figure, label string) (value string) {
		if at := slices.IndexFunc(figures, func(figure view.Figure) bool { return figure.Label == label }); at >= 0 {
			value = figures[at].Value
		}
		return cmp.Or(value, format.Undefined)
	}
	for _, figure := range slices.Concat(current, kept) {
		if !slices.ContainsFunc(table.Rows, func(row view.Row) bool { return row.Label == figure.Label }) {
			before, after := valueIn(kept, figure.Label), valueIn(current, figure.Label)
			table.Rows = append(table.Rows, view.Row{Label: figure.Label, Cells: []view.Cell{{Text: before}, {Text: after, Marked: after != before}}})
		}
	}
	return table
}
