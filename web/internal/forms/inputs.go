package forms

import (
	"cmp"
	"strings"
)

// Input is a field that was read, for listing the inputs of a result.
type Input struct {
	Name, Group, Label, Text string
	// Number is the value of a field that holds one number, in its Unit. A percentage is a decimal.
	Number *float64
	Unit   string
	// Private is copied from the Field.
	Private bool
	// Example is true if the text is still that of a worked example.
	Example bool
	// Warning questions the text, or is empty.
	Warning string
}

// Inputs lists the visible fields for a reader, with choices written as their labels and numbers with their units.
func (f *Filled) Inputs() []Input {
	var inputs []Input
	for _, e := range f.entries {
		isEmptyCell := e.text == "" && f.form.Groups[e.group].Table != nil
		if !e.shown || e.SetByLinks || isDisplayField(e.Name) || isEmptyCell {
			continue
		}
		field := e.view(f.Style)
		text := field.Text
		switch {
		case text == "" || strings.Contains(text, field.Unit):
		case field.Unit == "%":
			text += "%"
		case field.Unit == f.Style.Currency.Symbol:
			text = strings.Replace(f.Style.MoneyPattern(), "#", text, 1)
		default:
			text += " " + field.Unit
		}
		if field.Options != nil {
			var labels []string
			for _, option := range field.Options {
				if option.Selected {
					labels = append(labels, option.Label)
				}
			}
			text = strings.Join(labels, ", ")
		}
		inputs = append(inputs, Input{
			Name:    e.Name,
			Group:   f.form.Groups[e.group].Title,
			Label:   e.fullLabel(),
			Text:    cmp.Or(text, e.WhenEmpty),
			Number:  e.number,
			Unit:    field.Unit,
			Private: e.Private,
			Example: field.Example,
			Warning: field.Warning,
		})
	}
	return inputs
}
