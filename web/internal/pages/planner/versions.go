package planner

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/household"
	"github.com/glidepath-dc/glidepath/web/internal/pages/planner/present"
)

// version computes whichever answer the inputs choose, for a comparison.
func (in *inputs) version(run *page.Run) (present.Version, error) {
	if in.Draws() {
		plan, err := in.draw.Solve(run)
		if err != nil {
			return present.Version{}, err
		}
		return plan.Version(), nil
	}
	p, err := in.project(run)
	if err != nil {
		return present.Version{}, err
	}
	ages, funds, _ := p.fanByAge(p.recommended())
	return present.Version{Figures: p.keyFigures(), Ages: ages, Funds: funds, Color: strategyColor(p.recommended())}, nil
}

func (in *inputs) moneyName() string {
	return kit.Either(in.base.Money == "nominal", "future money", "today's money")
}

// comparison holds the kept version, whose inputs are in the address, beside the current one.
type comparison struct {
	kept                 present.Version
	keptForm             *forms.Filled
	answers, differences view.Table
}

func (in *inputs) compare(run *page.Run, current present.Version) (c comparison, err error) {
	keptInputs, keptForm, err := in.readKeptVersion(run.Site)
	if err == nil {
		c.kept, err = keptInputs.version(run)
	}
	if err != nil {
		return c, err
	}
	c.keptForm, c.kept.Color = keptForm, view.Grey
	c.answers = sideBySide("The answers, in "+in.moneyName(), c.kept.Figures, current.Figures)
	c.differences = sideBySide("What differs", keptInputs.listInputs(keptForm), in.listInputs(run.Form))
	c.differences.Rows = slices.DeleteFunc(c.differences.Rows, func(row view.Row) bool { return !row.Cells[1].Marked })
	c.differences.Note = kit.Either(len(c.differences.Rows) == 0, "Nothing yet.", "Every other input is the same.")
	return c, nil
}

// versionsForFiles returns the comparison's tables. It has none unless a kept version can be used, and differs.
func (in *inputs) versionsForFiles(run *page.Run) (present.Versions, error) {
	if in.keptQuery == "" {
		return nil, nil
	}
	current, err := in.version(run)
	if err != nil {
		return nil, err
	}
	c, err := in.compare(run, current)
	if _, refused := errors.AsType[*core.InputError](err); refused || err == nil && len(c.differences.Rows) == 0 {
		return nil, nil
	}
	return present.Versions{c.differences, c.answers}, err
}

func (in *inputs) versionsTab(run *page.Run) ([]view.Block, error) {
	current, err := in.version(run)
	if err != nil {
		return nil, err
	}
	thisQuery := run.Form.Query(forms.Texts{keptField: ""}).Encode()
	keep := view.Link{Label: "Keep this version", Href: run.Address(forms.Texts{keptField: thisQuery})}
	showThisVersionOnly := func(level view.Level, text string) ([]view.Block, error) {
		keep.Primary = true
		table := view.Table{Title: "The answer, in " + in.moneyName(), Columns: []string{"", "This version"}}
		for _, figure := range current.Figures {
			table.Rows = append(table.Rows, view.Row{Label: figure.Label, Cells: view.Cells(figure.Value)})
		}
		return []view.Block{view.Notice{Level: level, Text: text, Links: view.Links{keep}}, table}, nil
	}
	if in.keptQuery == "" {
		return showThisVersionOnly(view.Info, "Keep this version, then change any input: the two will stand side by side here.")
	}
	c, err := in.compare(run, current)
	if refusal, refused := errors.AsType[*core.InputError](err); refused {
		return showThisVersionOnly(view.Warning, "The kept version cannot be used. "+refusal.Sentence())
	}
	if err != nil {
		return nil, err
	}

	swapped := c.keptForm.Query(forms.Texts{keptField: thisQuery, household.PlanKeyField: run.Form.Texts()[household.PlanKeyField]})
	swapped.Set(page.TabKey, run.Tab)
	path, _, _ := strings.Cut(keep.Href, "?")
	notice := view.Notice{
		Level: view.Info,
		Text:  "Change any input, and its differences from the kept version are marked.",
		Links: view.Links{
			keep,
			{Label: "Swap the two", Href: page.Join(path, swapped)},
			{Label: "Drop the kept version", Href: run.Address(forms.Texts{keptField: ""})},
		},
	}
	return []view.Block{notice, view.Columns{c.answers, c.differences}, fundsChart(in.moneyName(), c.kept, current)}, nil
}

func fundsChart(moneyName string, versions ...present.Version) view.Chart {
	funds := charts.Lines{
		Title: "The fund in each version: the middle, and 9 futures in 10",
		X:     present.AgeAxis(), Y: charts.Axis{Label: "Fund, " + moneyName, Unit: charts.Money},
	}
	for i, version := range versions {
		fan := charts.Fan(version.Color, version.Ages, version.Funds)
		fan[0].Name, fan[2].Name = versionNames()[i]+", range", versionNames()[i]
		funds.Series = append(funds.Series, fan[2], fan[0])
	}
	return funds.Chart()
}

func versionNames() []string { return []string{"Kept version", "This version"} }

// readKeptVersion reads the kept version's inputs, in the same money as the current one.
func (in *inputs) readKeptVersion(site page.Site) (*inputs, *forms.Filled, error) {
	query, err := url.ParseQuery(in.keptQuery)
	if err != nil || !query.Has(dateField) {
		return nil, nil, household.FieldError(keptField, "its part of the address is damaged")
	}
	query.Set(moneyField, cmp.Or(in.base.Money, "today"))
	kept := new(inputs)
	form := forms.Read(kept.form(site), query, "")
	if message := form.FirstError(); message != "" {
		return nil, nil, household.FieldError(keptField, "%s", message)
	}
	if kept.Draws() && in.base.Money == "nominal" {
		return nil, nil, household.FieldError(keptField, "it draws on the fund, so show this version in today's money too")
	}
	return kept, form, nil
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
func (in *inputs) listInputs(form *forms.Filled) []view.Figure {
	f := form.Style
	byAge := func(rows [][]float64, write func(float64) string) string {
		var parts []string
		for _, row := range rows {
			parts = append(parts, write(row[1])+" at "+f.Short(row[0]))
		}
		return cmp.Or(strings.Join(parts, ", "), "none")
	}
	var figures []view.Figure
	for _, input := range form.Inputs() {
		label, text := household.InputLabel(input), input.Text
		switch {
		case input.Private:
			continue
		case input.Name == household.LumpLinesField:
			label, text = "Lump sums, today's money", byAge(in.LumpLines, f.Money)
		case input.Name == ownPathField:
			label, text = "Own path in equity", byAge(in.ownPath, f.Rate)
		case input.Number == nil && strings.HasSuffix(input.Name, household.PensionAgeField):
			text = strconv.Itoa(in.People()[strings.Count(input.Name, "partner_")].PensionAge)
		case input.Number != nil && input.Unit == "%":
			text = f.Rate(*input.Number)
		case input.Number != nil && input.Unit == f.Currency.Symbol:
			text = f.Money(*input.Number)
		case input.Number != nil && *input.Number >= 10000:
			text = f.Short(*input.Number)
		}
		if input.Example {
			text += " (example)"
		}
		figures = append(figures, view.Figure{Label: label, Value: text, Note: input.Group})
	}
	return figures
}

// sideBySide makes a table of two versions' figures. It matches them by label, and highlights those that differ.
func sideBySide(title string, kept, current []view.Figure) view.Table {
	// The cells wrap, so that a phone shows both versions.
	table := view.Table{Title: title, Columns: append([]string{""}, versionNames()...), Prose: true}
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
