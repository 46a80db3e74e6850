// Package forms turns a page's declared fields and an address's query into typed inputs, and keeps
// what was typed so that a mistake can be marked where it stands.
package forms

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// Form declares a page's inputs. Fields are read in order, so a field may depend on those before it.
type Form struct {
	// Presets each replace every input: what they leave out goes back to its default.
	Presets []Preset
	Groups  []Group
}

// Texts gives fields' texts by their names.
type Texts map[string]string

// Preset fills in several fields at once.
type Preset struct {
	Label string
	Texts Texts
}

// Group is a titled set of fields.
type Group struct {
	Title, Note string
	// Folded groups stay closed until they are opened or hold a mistake.
	Folded bool
	// Tabs moves the group under these tabs, and hides it on the others.
	Tabs []string
	// When hides the group unless it holds.
	When func() bool
	// Presets change their own fields and keep the rest.
	Presets []Preset
	Fields  []Field
}

// Field declares one input.
type Field struct {
	// Name is the field's key in the address.
	Name, Label string
	// Hint explains the term.
	Hint  string
	Value Value
	// Default is text, as a user would type it.
	Default string
	// FormerDefaults holds the defaults that the field used to have, each under the last address version that had it.
	FormerDefaults map[int]string
	// Blank lets the field be left empty, and says in the box what that means. Its variable is then left
	// alone, so a pointer stays nil.
	Blank string
	// Unit stands in the box. Percentages and money have their own.
	Unit string
	// Paths are the JSON paths in core's request whose refusals this field shows, along with those
	// of anything below them. "[]" stands for any index.
	Paths []string
	// When hides the field unless it holds. A hidden field keeps its text but is not read.
	When func() bool
	// Usual is the range outside which a number gets a warning.
	Usual Range
	// Limits is the range outside which a number is refused, for inputs that core never sees.
	Limits Range
	// Wide gives the field a whole row.
	Wide bool
	// Private keeps the field, such as a client's name, out of every address. Only downloads get its value.
	Private bool
	// Pinned keeps the field in the address even at its default, for a default that changes, such as today's date.
	Pinned bool
	// Unseen fields are set by links. They are read, but neither shown nor listed among the inputs.
	Unseen bool
}

// Range is the least and the most of a number. The zero value allows any.
type Range [2]float64

func (r Range) excludes(n float64) bool { return r != Range{} && (n < r[0] || n > r[1]) }

// Filled is a form with a request's texts read into it.
type Filled struct {
	// Style is the locale and currency that the user chose.
	Style   format.Style
	form    Form
	entries []*entry
	shown   []bool // by group
	// versionError says why the address's version cannot be read. It is empty if it can.
	versionError string
}

type entry struct {
	Field
	group                  int
	text, refusal, warning string
	shown                  bool
	number                 *float64
}

// Read fills the form from a query, with the named tab on show. Every form ends with the display's fields.
func Read(form Form, query url.Values, tab string) *Filled {
	form.Groups = append(slices.Clip(form.Groups), displayGroup())
	filled := &Filled{form: form, Style: format.New(query.Get(localeField), query.Get(currencyField))}
	var version int
	version, filled.versionError = versionOf(query)
	for g, group := range form.Groups {
		shown := holds(group.When) && (group.Tabs == nil || slices.Contains(group.Tabs, tab))
		filled.shown = append(filled.shown, shown)
		for _, field := range group.Fields {
			e := &entry{Field: field, group: g, text: field.textIn(query, version), shown: shown && holds(field.When)}
			if e.shown {
				e.read(filled.Style)
			}
			filled.entries = append(filled.entries, e)
		}
	}
	return filled
}

func holds(condition func() bool) bool { return condition == nil || condition() }

// textIn takes the last of several values, since a switch sends "no" and then, if it is on, "yes".
func (f Field) textIn(query url.Values, version int) string {
	texts := query[f.Name]
	if len(texts) == 0 {
		return f.defaultIn(version)
	}
	text := texts[len(texts)-1]
	if f.Value.control == view.Checkboxes {
		text = strings.Trim(strings.Join(texts, ","), ",")
	}
	return strings.TrimSpace(strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\r", ""))
}

const longestText = 4000

func (e *entry) read(style format.Style) {
	switch {
	case len(e.text) > longestText:
		e.refusal = fmt.Sprintf("This is too long. Use %d characters at most.", longestText)
	case e.text != "" || e.Value.control == view.Select:
		numbers, err := e.Value.read(e.text, style)
		if err != nil {
			e.refusal = err.Error()
			return
		}
		if e.Value.control == view.NumberBox {
			e.number = &numbers[0]
		}
		for _, n := range numbers {
			e.checkRanges(n, style)
		}
	case e.Blank != "":
	case e.Value.control == view.Checkboxes:
		e.refusal = "Choose at least one."
	case e.Value.control == view.NumberBox:
		e.refusal = "Enter " + e.Value.kind.example() + "."
	default:
		e.refusal = "This cannot be left empty."
	}
}

func (e *entry) checkRanges(n float64, style format.Style) {
	write := func(n float64) string { return e.Value.kind.write(n, style) }
	switch {
	case e.Limits.excludes(n):
		e.refusal = fmt.Sprintf("%s is out of range. Use %s to %s.", write(n), write(e.Limits[0]), write(e.Limits[1]))
	case e.looksLikeDecimal(n):
		e.warning = fmt.Sprintf("This is read as %s. For %s, type %s.", write(n), write(100*n), style.Short(10000*n))
	case e.Usual.excludes(n):
		e.warning = fmt.Sprintf("%s is unusual: most are from %s to %s.", write(n), write(e.Usual[0]), write(e.Usual[1]))
	}
}

// looksLikeDecimal catches 0.04 typed for 4%: a sliver of the usual range that would fit it a hundred times larger.
func (e *entry) looksLikeDecimal(n float64) bool {
	return e.Value.kind == AsPercent && !strings.Contains(e.text, "%") && n > 0 && 100*n <= e.Usual[1] && 100*n >= e.Usual[0]
}

// Mistake names the first field that was refused and says why. It is "" if all were read.
func (f *Filled) Mistake() string {
	if f.versionError != "" {
		return f.versionError
	}
	for _, e := range f.entries {
		if e.refusal != "" {
			name, _, _ := strings.Cut(e.Label, ":") // what follows a colon is the layout of the field's lines
			return name + ": " + e.refusal
		}
	}
	return ""
}

// Refuse marks the visible field that has this name, or that comes closest to this JSON path.
// It reports whether there is one.
func (f *Filled) Refuse(path, message string) bool {
	var best *entry
	longest := 0
	for _, e := range f.entries {
		if !e.shown {
			continue
		}
		for _, own := range e.Paths {
			if len(own) > longest && (within(path, own) || within(anyIndex(path), own)) {
				best, longest = e, len(own)
			}
		}
		if best == nil && e.Name == path {
			best = e
		}
	}
	if best != nil {
		best.refusal = message
	}
	return best != nil
}

func within(path, parent string) bool {
	rest, found := strings.CutPrefix(path, parent)
	return found && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

func anyIndex(path string) string {
	parts := strings.Split(path, "[")
	for i := 1; i < len(parts); i++ {
		parts[i] = strings.TrimLeft(parts[i], "0123456789")
	}
	return strings.Join(parts, "[")
}

// Query holds the inputs that differ from their defaults, after the changes.
func (f *Filled) Query(changes Texts) url.Values {
	query := url.Values{}
	SetVersion(query, CurrentVersion)
	for _, e := range f.entries {
		text, changed := changes[e.Name]
		if !changed {
			text = e.text
		}
		if (text != e.Default || e.Pinned && e.shown) && !e.Private {
			query.Set(e.Name, text)
		}
	}
	return query
}

// Texts holds every input that may stand in an address, defaults included.
func (f *Filled) Texts() Texts {
	texts := Texts{}
	for _, e := range f.entries {
		if !e.Private {
			texts[e.Name] = e.text
		}
	}
	return texts
}

// Matches says whether the inputs are a preset's, apart from the named fields, the display's and those under tabs.
func (f *Filled) Matches(preset Preset, except ...string) bool {
	for _, e := range f.entries {
		free := !e.shown || e.Name == localeField || e.Name == currencyField || f.form.Groups[e.group].Tabs != nil || slices.Contains(except, e.Name)
		text, set := preset.Texts[e.Name]
		if !set {
			text = e.Default
		}
		if !free && e.text != text {
			return false
		}
	}
	return true
}

// Input is a field that was read, for listing what a result assumes.
type Input struct {
	Group, Label, Text string
	// Number is the value of a field that holds one number, in its Unit. A percentage is a decimal.
	Number *float64
	Unit   string
	// Private is the field's.
	Private bool
}

// Inputs lists the visible fields as a reader would want them: choices by their labels, numbers with their units.
func (f *Filled) Inputs() []Input {
	var inputs []Input
	for _, e := range f.entries {
		if !e.shown || e.Unseen || e.Name == localeField || e.Name == currencyField {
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
		inputs = append(inputs, Input{Group: f.form.Groups[e.group].Title, Label: e.Label, Text: cmp.Or(text, e.Blank), Number: e.number, Unit: field.Unit, Private: e.Private})
	}
	return inputs
}
