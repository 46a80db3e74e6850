package forms

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// Value reads a field's text into one of the page's variables, much as the flag package does.
type Value struct {
	control view.Control
	kind    Kind
	// read stores the value, and returns the numbers in it so that they can be checked against the field's ranges.
	read func(text string, style format.Style) ([]float64, error)
	// options lists the choices. It is called after the earlier fields have been read, so it may depend on them.
	options func() []Option
	// sliderMin and sliderMax are the ends of a slider. Like options, sliderMax may depend on earlier fields.
	sliderMin int
	sliderMax func() int
}

// Option is one choice of a field.
type Option struct{ Value, Label string }

// Percent reads 4, 4% or 4,5 as a decimal.
func Percent[T float64 | *float64](into *T) Value { return numberValue(AsPercent, into) }

// Money reads 50,000, $50 000, 50k or 1.2m.
func Money[T float64 | *float64](into *T) Value { return numberValue(AsMoney, into) }

// Number reads a plain number.
func Number[T float64 | *float64](into *T) Value { return numberValue(AsNumber, into) }

// Whole reads a whole number.
func Whole[T int | *int | *int64](into *T) Value { return numberValue(AsWhole, into) }

func numberValue(kind Kind, into any) Value {
	value := Value{control: view.NumberBox, kind: kind}
	var store func(float64)
	switch into := into.(type) {
	case *float64:
		store = func(n float64) { *into = n }
	case *int:
		store = func(n float64) { *into = int(n) }
	case **float64:
		store = func(n float64) { *into = &n }
	case **int:
		store = func(n float64) { *into = new(int(n)) }
	case **int64:
		store = func(n float64) { *into = new(int64(n)) }
	}
	value.read = func(text string, style format.Style) ([]float64, error) {
		n, err := parseNumber(text, kind, style)
		if err == nil {
			store(n)
		}
		return []float64{n}, err
	}
	return value
}

// List reads up to maxCount numbers, separated by semicolons or by a comma and a space.
func List(into *[]float64, kind Kind, maxCount int) Value {
	return Value{control: view.TextBox, kind: kind, read: func(text string, style format.Style) ([]float64, error) {
		items := splitList(text)
		if len(items) == 0 || len(items) > maxCount {
			return nil, messageErrorf("There are %d values here. Give 1 to %d.", len(items), maxCount)
		}
		numbers, err := parseEach(items, slices.Repeat([]Kind{kind}, len(items)), style)
		*into = numbers
		return numbers, err
	}}
}

// Rows reads up to maxLines lines. Each is a list with one number for each of the columns.
func Rows(into *[][]float64, maxLines int, columns ...Kind) Value {
	return multilineValue(into, maxLines, func(line string, style format.Style) ([]float64, error) {
		return parseRow(splitList(line), columns, style)
	})
}

// RaggedRows is like Rows, but a line may have any count of numbers.
func RaggedRows(into *[][]float64, maxLines int, kind Kind) Value {
	return multilineValue(into, maxLines, func(line string, style format.Style) ([]float64, error) {
		items := splitList(line)
		return parseEach(items, slices.Repeat([]Kind{kind}, len(items)), style)
	})
}

// NamedRows is like Rows, but each line starts with a unique name.
func NamedRows(names *[]string, into *[][]float64, maxLines int, columns ...Kind) Value {
	return multilineValue(into, maxLines, func(line string, style format.Style) ([]float64, error) {
		items := splitList(line)
		switch {
		case len(items) != len(columns)+1:
			return nil, messageErrorf("Give a name and %d values, with semicolons between them.", len(columns))
		case slices.Contains(*names, items[0]):
			return nil, messageErrorf("“%.40s” is there twice. Give each line its own name.", items[0])
		}
		*names = append(*names, items[0])
		return parseEach(items[1:], columns, style)
	})
}

func multilineValue(into *[][]float64, maxLines int, read func(line string, style format.Style) ([]float64, error)) Value {
	return Value{control: view.TextArea, read: func(text string, style format.Style) ([]float64, error) {
		for i, line := range strings.Split(text, "\n") {
			switch {
			case len(splitList(line)) == 0:
				continue
			case len(*into) == maxLines:
				return nil, messageErrorf("There are too many lines. Give %d at most.", maxLines)
			}
			row, err := read(line, style)
			if err != nil {
				return nil, messageErrorf("Line %d: %s", i+1, err)
			}
			*into = append(*into, row)
		}
		if len(*into) == 0 {
			return nil, messageError("Give at least one line of values.")
		}
		return nil, nil
	}}
}

func parseRow(items []string, columns []Kind, style format.Style) ([]float64, error) {
	if len(items) != len(columns) {
		return nil, messageErrorf("Give %d values, with semicolons between them.", len(columns))
	}
	return parseEach(items, columns, style)
}

func splitList(text string) []string {
	items := strings.Split(strings.NewReplacer(", ", ";", "\t", ";").Replace(text), ";")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

func parseEach(items []string, kinds []Kind, style format.Style) ([]float64, error) {
	numbers := make([]float64, len(items))
	for i, item := range items {
		var err error
		if numbers[i], err = parseNumber(item, kinds[i], style); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

func textValue(control view.Control, read func(text string) error) Value {
	return Value{control: control, read: func(text string, _ format.Style) ([]float64, error) { return nil, read(text) }}
}

// Text reads one line of up to maxLength characters.
func Text(into *string, maxLength int) Value {
	return textValue(view.TextBox, func(text string) error {
		if utf8.RuneCountInString(text) > maxLength {
			return messageErrorf("This is too long. Use %d characters at most.", maxLength)
		}
		*into = text
		return nil
	})
}

// Paragraphs is like Text, in a box of several lines.
func Paragraphs(into *string, maxLength int) Value {
	value := Text(into, maxLength)
	value.control = view.TextArea
	return value
}

// FirstDay reads 1996, 1996-03 or 1996-03-15 as the first day that the text covers, as YYYY-MM-DD.
func FirstDay(into *string) Value { return dateValue(into, false) }

// LastDay is like FirstDay, but reads the last day that the text covers: 1995 is 1995-12-31.
func LastDay(into *string) Value { return dateValue(into, true) }

func dateValue(into *string, last bool) Value {
	return textValue(view.TextBox, func(text string) error {
		for _, span := range []struct {
			layout              string
			years, months, days int
		}{
			{layout: "2006", years: 1, months: 0, days: 0},
			{layout: "2006-1", years: 0, months: 1, days: 0},
			{layout: "2006-1-2", years: 0, months: 0, days: 1},
		} {
			day, err := time.Parse(span.layout, strings.ReplaceAll(text, "/", "-"))
			if err != nil {
				continue
			}
			if last {
				day = day.AddDate(span.years, span.months, span.days-1)
			}
			*into = day.Format(time.DateOnly)
			return nil
		}
		return messageErrorf("“%.40s” is not a date with the year first, such as 1996, 1996-03 or 1996-03-15.", text)
	})
}

// Choice reads one of the options. An int variable takes options whose values are whole numbers.
func Choice[T string | int](into *T, options ...Option) Value {
	return ChoiceOf(into, func() []Option { return options })
}

// ChoiceOf is like Choice, for options that depend on earlier fields.
func ChoiceOf[T string | int](into *T, options func() []Option) Value {
	value := textValue(view.Select, func(text string) (err error) {
		if err := checkOffered(text, options()); err != nil {
			return err
		}
		switch into := any(into).(type) {
		case *string:
			*into = text
		case *int:
			*into, err = strconv.Atoi(text)
		}
		return err
	})
	value.options = options
	return value
}

// NumberChoice offers a few numbers by name, and also reads any other number that an address holds.
func NumberChoice(into *float64, options ...Option) Value {
	value := Number(into)
	value.control, value.options = view.Select, func() []Option { return options }
	return value
}

// OrUnset makes a choice leave its variable unset, instead of being an error, when earlier fields remove its option.
func (v Value) OrUnset() Value {
	read := v.read
	v.read = func(text string, style format.Style) ([]float64, error) {
		if !slices.ContainsFunc(v.options(), func(option Option) bool { return option.Value == text }) {
			return nil, nil
		}
		return read(text, style)
	}
	return v
}

// Choices reads any number of the options, in the order in which they are offered. Its text is their values, separated
// by commas.
func Choices(into *[]string, options ...Option) Value {
	value := textValue(view.Checkboxes, func(text string) error {
		chosen := strings.Split(text, ",")
		for _, choice := range chosen {
			if err := checkOffered(choice, options); err != nil {
				return err
			}
		}
		for _, option := range options {
			if slices.Contains(chosen, option.Value) {
				*into = append(*into, option.Value)
			}
		}
		return nil
	})
	value.options = func() []Option { return options }
	return value
}

func checkOffered(text string, options []Option) error {
	if !slices.ContainsFunc(options, func(option Option) bool { return option.Value == text }) {
		return messageErrorf("“%.40s” is not one of the choices. Choose from the list.", text)
	}
	return nil
}

// Switch reads "yes" or "no".
func Switch(into *bool) Value {
	return textValue(view.Switch, func(text string) error {
		*into = text == "yes"
		return checkOffered(text, []Option{{Value: "yes"}, {Value: "no"}})
	})
}

// Slider reads a whole number and clamps it to the slider's ends. The upper end may depend on earlier fields.
func Slider(into *int, low int, high func() int) Value {
	return Value{
		control:   view.Slider,
		kind:      AsWhole,
		sliderMin: low,
		sliderMax: high,
		read: func(text string, style format.Style) ([]float64, error) {
			n, err := parseNumber(text, AsWhole, style)
			*into = max(low, min(int(n), high()))
			return nil, err
		},
	}
}
