package datareview

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/forms"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// TextsFor returns the inputs that make the page read a file in the same way as a saved data set.
func TextsFor(d core.Dataset) forms.Texts {
	texts := forms.Texts{
		"holds": d.Holds, "sheet": d.Sheet, "column": d.Column, "date_order": d.DateOrder, "decimal": d.Decimal,
		"kind": d.Kind, "unit": d.Unit,
	}
	if d.Dividends != nil {
		texts["dividends"] = "no"
		if *d.Dividends {
			texts["dividends"] = "yes"
		}
	}
	return texts
}

func kindOptions() []forms.Option {
	return []forms.Option{
		kit.Option("price", "Prices or index levels"),
		kit.Option("return", "Returns over each period"),
		kit.Option("rate", "Yearly interest rates"),
	}
}

func unitOptions() []forms.Option {
	return []forms.Option{kit.Option("percent", "Percent: 4 means 4%"), kit.Option("decimal", "Decimal: 0.04 means 4%")}
}

func (r *Review) form(ctx context.Context, now time.Time) forms.Form {
	d := &r.Dataset
	*d, r.dividends = core.Dataset{Data: d.Data}, ""
	automatic := kit.Option("", "As the file shows")
	automaticOr := func(names []string) []forms.Option {
		options := []forms.Option{automatic}
		for _, name := range names {
			options = append(options, kit.Option(name, name))
		}
		return options
	}
	// The error is ignored here: the inspection still lists the sheets and columns, and the summary reports the error.
	inspectWith := func(options core.Dataset) *core.Inspection {
		options.Data, options.Holds = d.Data, d.Holds
		inspection, _ := r.inspect(ctx, options)
		return inspection
	}
	isSeries := func() bool { return d.Holds == core.HoldsSeries }
	kindIs := func(kinds ...string) func() bool {
		return func() bool {
			if !isSeries() {
				return false
			}
			options := core.Dataset{Sheet: d.Sheet, Column: d.Column, DateOrder: d.DateOrder, Decimal: d.Decimal}
			return slices.Contains(kinds, cmp.Or(d.Kind, inspectWith(options).Kind))
		}
	}
	return forms.Form{Groups: []forms.Group{
		{Title: "How to read it", Fields: []forms.Field{
			{Name: "holds", Label: "The file holds", Default: core.HoldsSeries, Wide: true, Value: forms.Choice(
				&d.Holds,
				kit.Option(core.HoldsSeries, "Prices, returns or rates"),
				kit.Option(core.HoldsLifeTable, "A life table"),
				kit.Option(core.HoldsMembers, "A list of members"),
			)},
			{
				Name:  "sheet",
				Label: "Sheet or table",
				Wide:  true,
				When:  func() bool { return len(inspectWith(core.Dataset{}).Sheets) > 0 },
				Value: forms.ChoiceOf(&d.Sheet, func() []forms.Option {
					return automaticOr(inspectWith(core.Dataset{}).Sheets)
				}),
			},
			{
				Name:  "decimal",
				Label: "Decimal mark",
				Wide:  true,
				Value: forms.Choice(
					&d.Decimal,
					automatic,
					kit.Option(".", "Point, as in 1,234.5"),
					kit.Option(",", "Comma, as in 1.234,5"),
				),
			},
			{
				Name:  "date_order",
				Label: "Dates",
				Wide:  true,
				When:  func() bool { return d.Holds != core.HoldsLifeTable },
				Value: forms.Choice(
					&d.DateOrder,
					automatic,
					kit.Option("dmy", "Day first (dmy), as in 31/01/2024"),
					kit.Option("mdy", "Month first (mdy), as in 01/31/2024"),
				),
			},
			{
				Name:  "column",
				Label: "Column",
				Hint:  anyColumnHint,
				Wide:  true,
				When:  isSeries,
				Value: forms.ChoiceOf(&d.Column, func() []forms.Option {
					return automaticOr(inspectWith(core.Dataset{Sheet: d.Sheet, Decimal: d.Decimal}).Columns)
				}),
			},
			{
				Name:  "kind",
				Label: "The numbers are",
				Wide:  true,
				When:  isSeries,
				Value: forms.Choice(&d.Kind, append([]forms.Option{automatic}, kindOptions()...)...),
			},
			{
				Name:  "unit",
				Label: "Unit",
				Wide:  true,
				When:  kindIs("return", "rate"),
				Value: forms.Choice(&d.Unit, append([]forms.Option{automatic}, unitOptions()...)...),
			},
			{
				Name:  "dividends",
				Label: "Dividends",
				Wide:  true,
				When:  kindIs("price", "return"),
				Hint: "Index levels and plain closes leave dividends out, which understates equity's return by some " +
					"2% to 4% a year. Adjusted closes and total returns include them.",
				Value: forms.Choice(
					&r.dividends,
					kit.Option("", "Not known"),
					kit.Option("yes", "Included"),
					kit.Option("no", "Left out"),
				),
			},
		}},
		r.columnsGroup(ctx, now),
		{Title: "Save as", Fields: []forms.Field{
			{
				Name:      "name",
				Label:     "Name",
				WhenEmpty: r.suggestedTitle(),
				Wide:      true,
				Private:   true,
				Value:     forms.Text(&d.Title, 60),
			},
			{Name: "origin", Label: "Source", WhenEmpty: r.Label, Wide: true, Private: true, Value: forms.Text(&d.Source, 300)},
			{
				Name:    "replace",
				Label:   "Replace a data set of this name",
				Default: "no",
				Wide:    true,
				Value:   forms.Switch(&r.Replace),
			},
		}},
	}}
}
