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

// versionsTab compares the plan with the kept version, whose inputs are held in the address.
func (p *projection) versionsTab() ([]view.Block, error) {
	thisQuery := p.run.Form.Query(forms.Texts{keptField: ""}).Encode()
	keep := view.Link{Label: "Keep this version", Href: p.run.Address(forms.Texts{keptField: thisQuery})}
	showThisVersionOnly := func(level view.Level, text string) ([]view.Block, error) {
		keep.Primary = true
		table := view.Table{Title: "The answer, in " + p.moneyName(), Columns: []string{"", "This version"}}
		for _, figure := range p.keyFigures() {
			table.Rows = append(table.Rows, view.Row{Label: figure.Label, Cells: view.Cells(figure.Value)})
		}
		return []view.Block{view.Notice{Level: level, Text: text, Links: view.Links{keep}}, table}, nil
	}
	if p.in.keptQuery == "" {
		return showThisVersionOnly(view.Info, "Keep this version, then change any input: the two will stand side by side here.")
	}
	kept, keptForm, err := p.keptVersion()
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		return showThisVersionOnly(view.Warning, "The kept version cannot be used. "+refusal.Sentence())
	}
	if err != nil {
		return nil, err
	}

	swapped := keptForm.Texts()
	swapped[keptField] = thisQuery
	notice := view.Notice{
		Level: view.Info,
		Text:  "Change any input, and its differences from the kept version are marked.",
		Links: view.Links{
			keep,
			{Label: "Swap the two", Href: p.run.Address(swapped)},
			{Label: "Drop the kept version", Href: p.run.Address(forms.Texts{keptField: ""})},
		},
	}
	differences := sideBySide("What differs", kept.listInputs(keptForm), p.listInputs(p.run.Form))
	differences.Rows = slices.DeleteFunc(differences.Rows, func(row view.Row) bool { return !row.Cells[1].Marked })
	differences.Note = kit.Either(len(differences.Rows) == 0, "Nothing yet.", "Every other input is the same.")
	funds := charts.Lines{Title: "The fund in each version: the middle, and 9 futures in 10", X: ageAxis(), Y: p.fundFan().Y}
	funds.Y.Max = nil // the kept version may reach higher
	for i, version := range []*projection{kept, p} {
		ages, spreads, _ := version.fanByAge(version.recommended())
		fan := charts.Fan([]view.Color{view.Grey, strategyColor(p.recommended())}[i], ages, spreads)
		fan[0].Name, fan[2].Name = versionNames()[i]+", range", versionNames()[i]
		funds.Series = append(funds.Series, fan[2], fan[0])
	}
	return []view.Block{
		notice,
		view.Columns{sideBySide("The answers, in "+p.moneyName(), kept.keyFigures(), p.keyFigures()), differences},
		funds.Chart(),
	}, nil
}

func versionNames() []string { return []string{"Kept version", "This version"} }

// keptVersion projects the kept version, in the same money as the current one.
func (p *projection) keptVersion() (*projection, *forms.Filled, error) {
	query, err := url.ParseQuery(p.in.keptQuery)
	if err != nil || !query.Has(dateField) {
		return nil, nil, fieldError(keptField, "its part of the address is damaged")
	}
	query.Set(moneyField, p.Money)
	in := new(inputs)
	form := forms.Read(in.form(p.run.Site), query, "")
	if message := form.FirstError(); message != "" {
		return nil, nil, fieldError(keptField, "%s", message)
	}
	kept, err := in.project(p.run)
	return kept, form, err
}

func (p *projection) keyFigures() []view.Figure {
	recommended, unit := p.recommended(), p.perYear()
	return []view.Figure{
		{Label: "Goal", Value: p.goalAmount() + unit},
		{Label: "Strategy", Value: p.label(recommended)},
		{Label: "The rest is in", Value: kit.HoldingName(recommended.Defensive)},
		{Label: "Equity today", Value: p.weightTodayText(recommended)},
		{Label: "Chance of the goal", Value: p.chanceText(recommended)},
		{Label: "Good outcome", Value: p.goodText(recommended) + unit},
		{Label: "Middle outcome", Value: p.middleText(recommended) + unit},
		{Label: "Poor outcome", Value: p.poorText(recommended) + unit},
		{Label: "Worst 1%", Value: p.worstText(recommended) + unit},
		{Label: "Fund today and payments", Value: p.roundedMoney(p.PaidIn, 0)},
	}
}

// listInputs writes a form's inputs in a uniform style, however they were typed. Each figure's Note is its group.
func (p *projection) listInputs(form *forms.Filled) []view.Figure {
	f := p.format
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
		case input.Name == clientField:
			continue
		case input.Name == lumpSumsField:
			input.Label, text = "Lump sums, today's money", byAge(p.in.lumpSums, f.Money)
		case input.Name == ownPathField:
			input.Label, text = "Own path in equity", byAge(p.in.ownPath, f.Rate)
		case input.Number != nil && input.Unit == "%":
			text = f.Rate(*input.Number)
		case input.Number != nil && input.Unit == f.Currency.Symbol:
			text = f.Money(*input.Number)
		case input.Number != nil && *input.Number >= 10000:
			text = f.Short(*input.Number)
		}
		figures = append(figures, view.Figure{Label: input.Label, Value: text, Note: input.Group})
	}
	return figures
}

// sideBySide makes a table of two versions' figures. It matches them by label, and highlights those that differ.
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
			table.Rows = append(table.Rows, view.Row{
				Label: figure.Label,
				Cells: []view.Cell{{Text: before}, {Text: after, Marked: after != before}},
			})
		}
	}
	return table
}
