// Package forms turns a page's declared fields and an address's query into typed inputs, and keeps
// what was typed so that an error can be shown beside its field.
package forms

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// Form declares a page's inputs. Fields are read in order, so a field may depend on those before it.
type Form struct {
	// Presets are complete examples. Each resets the inputs that it does not mention to their defaults.
	Presets []Preset
	Groups  []Group
}

// Texts holds the text of each field, by the field's name.
type Texts map[string]string

// Preset fills in several fields at once.
type Preset struct {
	Label string
	Texts Texts
	// IsCurrent, if set, says whether the preset is in use. By default it is while the inputs equal its own.
	IsCurrent func() bool
}

// Group is a titled set of fields.
type Group struct {
	Title, Note string
	// Folded groups start closed, unless one of their fields has an error or a warning.
	Folded bool
	// Tabs, if set, puts the group under the tab bar and shows it only while one of these tabs is selected.
	Tabs []string
	// When, if set, shows the group only while it returns true.
	When func() bool
	// Presets set only the fields that they mention, and leave the other inputs as they are.
	Presets []Preset
	Fields  []Field
	// List, if set, adds rows that the user can add and remove, after the Fields.
	List *RowList
	// Table, if set, adds rows that follow from earlier fields, such as one for each asset. It is wide, so it belongs under Tabs.
	Table func() []TableRow
	// AlwaysRead makes a group with Tabs count on every tab, although it is shown only on those or while it has an error.
	AlwaysRead bool
	// KeptByPresets leaves the group as it is when one of the form's examples is opened.
	KeptByPresets bool
}

// Field declares one input.
type Field struct {
	// Name is the field's key in the address. Bookmarks depend on it, so it must never change.
	Name, Label string
	// Hint explains the field, behind a question mark beside its label.
	Hint string
	// Value says how the text is read, and into which variable.
	Value Value
	// Default is text, as a user would type it. To change it, see CurrentVersion.
	Default string
	// FormerDefaults holds the defaults that the field used to have, each under the last address version that had it.
	FormerDefaults map[int]string
	// WhenEmpty allows the field to be empty, and is shown in the empty box to say what that means. The variable is
	// then not set, so a pointer stays nil.
	WhenEmpty string
	// Unit is shown in the box, after the text. Percentages and money get theirs automatically.
	Unit string
	// RequestPaths are the JSON paths in core's request that come from this field. An error at one of them, or below
	// it, is shown beside the field. "[]" stands for any index.
	RequestPaths []string
	// When, if set, shows the field only while it returns true. A hidden field keeps its text but is not read.
	When func() bool
	// Usual is the range outside which a number gets a warning.
	Usual Range
	// Limits is the range outside which a number is refused. Use it where core does not check the typed number itself.
	Limits Range
	// Wide gives the field a whole row.
	Wide bool
	// Private keeps the field, such as a client's name, out of every address. Its value is sent only in POST requests.
	Private bool
	// AlwaysInAddress keeps a visible field in the address even at its default. It is for a default that may change
	// without a new address version, such as today's date.
	AlwaysInAddress bool
	// SetByLinks marks a field that only links set. It is read, but neither shown nor listed among the inputs.
	SetByLinks bool
	// OnlyIfSet hides the field while it is empty. It is for a field that only older addresses fill in.
	OnlyIfSet bool
	// Question, if set, returns a warning about a number that is probably a slip, or "".
	Question func(n float64, style format.Style) string
	// IsExample, if set, reports whether the field's text is still that of a worked example.
	IsExample func(text string) bool
	// IsAwaited, if set, reports whether the field is empty only because the user has not reached it yet. The page then asks
	// for it, instead of marking it as wrong.
	IsAwaited func() bool
}

// Range holds the lowest and the highest value of a number. The zero value allows any number.
type Range [2]float64

func (r Range) excludes(n float64) bool { return r != Range{} && (n < r[0] || n > r[1]) }

// Filled is a form after a request's texts have been read into it.
type Filled struct {
	// Style is the locale and currency that the user chose.
	Style      format.Style
	form       Form
	entries    []*filledField
	groupShown []bool        // by group
	rows       [][]filledRow // by group
	// versionError says why the address's version cannot be read. It is empty if it can.
	versionError string
}

// filledField is a field with the text that it was given, and what came of reading it.
type filledField struct {
	Field
	group                    int
	text, errorText, warning string
	shown                    bool
	number                   *float64
	// rowTitle is empty unless the field is in a list or a table.
	rowTitle string
}

// Read fills in a form from a query, given the selected tab. It adds the currency and number format to every form.
func Read(form Form, query url.Values, tab string) *Filled {
	form.Groups = append(slices.Clip(form.Groups), displayGroup())
	filled := &Filled{form: form, Style: format.New(query.Get(localeField), query.Get(currencyField))}
	var version int
	version, filled.versionError = versionOf(query)
	for g, group := range form.Groups {
		onTab := group.Tabs == nil || slices.Contains(group.Tabs, tab)
		shown := isMet(group.When) && (onTab || group.AlwaysRead)
		filled.groupShown = append(filled.groupShown, shown && onTab)
		add := func(field Field) *filledField {
			e := &filledField{Field: field, group: g, text: field.textIn(query, version), shown: shown && isMet(field.When)}
			if e.shown = e.shown && (!e.OnlyIfSet || e.text != ""); e.shown {
				e.read(filled.Style)
			}
			filled.entries = append(filled.entries, e)
			return e
		}
		for _, field := range group.Fields {
			add(field)
		}
		filled.rows = append(filled.rows, readRows(group, add))
	}
	return filled
}

// isMet reports whether an optional condition is absent or true.
func isMet(condition func() bool) bool { return condition == nil || condition() }

// textIn returns the field's text in a query, or else its default for the query's version. Of several values it takes
// the last, because a switch always sends "no", followed by "yes" if it is on.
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

const maxTextLength = 4000

func (e *filledField) read(style format.Style) {
	switch {
	case len(e.text) > maxTextLength:
		e.errorText = fmt.Sprintf("This is too long. Use %d characters at most.", maxTextLength)
	case e.text != "" || e.Value.control == view.Select:
		numbers, err := e.Value.read(e.text, style)
		if err != nil {
			e.errorText = err.Error()
			return
		}
		if e.Value.control == view.NumberBox {
			e.number = &numbers[0]
		}
		for _, n := range numbers {
			e.checkRanges(n, style)
		}
		if label := foreignCurrency(e.text, style); e.Value.kind == AsMoney && label != "" {
			e.warning = fmt.Sprintf("This is typed in %s, but amounts here are in %s and nothing is converted. Is the currency right?",
				label, style.Currency.Code)
		}
	case e.WhenEmpty != "": // the field may be empty
	case e.Value.control == view.Checkboxes:
		e.errorText = "Choose at least one."
	case e.Value.control == view.NumberBox:
		e.errorText = "Enter " + e.Value.kind.example() + "."
	default:
		e.errorText = "This cannot be left empty."
	}
}

func (e *filledField) checkRanges(n float64, style format.Style) {
	write := func(n float64) string { return e.Value.kind.format(n, style) }
	switch {
	case e.Limits.excludes(n):
		e.errorText = fmt.Sprintf("%s is out of range. Use %s to %s.", write(n), write(e.Limits[0]), write(e.Limits[1]))
	case e.looksLikeDecimal(n):
		e.warning = fmt.Sprintf("This is read as %s. For %s, type %s.", write(n), write(100*n), style.Short(10000*n))
	case e.Usual.excludes(n):
		e.warning = fmt.Sprintf("%s is unusual: most are from %s to %s.", write(n), write(e.Usual[0]), write(e.Usual[1]))
	case e.Question != nil:
		e.warning = e.Question(n, style)
	}
}

// looksLikeDecimal reports whether a percentage was probably typed as a decimal, such as 0.04 for 4%. That is so if a
// hundred times the value would be in the usual range.
func (e *filledField) looksLikeDecimal(n float64) bool {
	return e.Value.kind == AsPercent && !strings.Contains(e.text, "%") && n > 0 && 100*n <= e.Usual[1] && 100*n >= e.Usual[0]
}

// FirstError describes the first error in the form, with the label of its field. It returns "" if there is none.
func (f *Filled) FirstError() string {
	if f.versionError != "" {
		return f.versionError
	}
	othersAreWrong := f.Awaited() == nil
	for _, e := range f.entries {
		if e.errorText != "" && (!othersAreWrong || !e.awaited()) {
			name, _, _ := strings.Cut(e.fullLabel(), ":") // after a colon, a label describes the format of the field's lines
			return name + ": " + e.errorText
		}
	}
	return ""
}

func (e *filledField) awaited() bool {
	return e.errorText != "" && e.text == "" && e.IsAwaited != nil && e.IsAwaited()
}

// Awaited returns the labels of the fields that the user has yet to fill in. It is nil if the form has any other error.
func (f *Filled) Awaited() (labels []string) {
	for _, e := range f.entries {
		switch {
		case e.awaited():
			labels = append(labels, e.fullLabel())
		case e.errorText != "":
			return nil
		}
	}
	return labels
}

// Refuse puts an error message on the visible field whose RequestPaths match the path most closely, or else whose Name
// equals it. It reports whether there is such a field.
func (f *Filled) Refuse(path, message string) bool {
	var best *filledField
	longest := 0
	for _, e := range f.entries {
		if !e.shown {
			continue
		}
		for _, fieldPath := range e.RequestPaths {
			if len(fieldPath) > longest && (isAtOrBelow(path, fieldPath) || isAtOrBelow(withoutIndexes(path), fieldPath)) {
				best, longest = e, len(fieldPath)
			}
		}
		if best == nil && e.Name == path {
			best = e
		}
	}
	if best != nil {
		best.errorText = message
	}
	return best != nil
}

// isAtOrBelow reports whether a JSON path is the parent path itself or one below it.
func isAtOrBelow(path, parent string) bool {
	rest, found := strings.CutPrefix(path, parent)
	return found && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// withoutIndexes turns "strategies[2].weight" into "strategies[].weight".
func withoutIndexes(path string) string {
	parts := strings.Split(path, "[")
	for i := 1; i < len(parts); i++ {
		parts[i] = strings.TrimLeft(parts[i], "0123456789")
	}
	return strings.Join(parts, "[")
}

// Query returns the query of an address for the form, with the given changes. It holds the current version and the
// inputs that differ from their defaults.
func (f *Filled) Query(changes Texts) url.Values {
	query := url.Values{}
	SetVersion(query, CurrentVersion)
	for _, e := range f.entries {
		text, changed := changes[e.Name]
		if !changed {
			text = e.text
		}
		if (text != e.Default || e.AlwaysInAddress && e.shown) && !e.Private {
			query.Set(e.Name, text)
		}
	}
	f.addNewRows(query, changes)
	return query
}

// Texts returns the text of every field that is not private, including those at their defaults.
func (f *Filled) Texts() Texts {
	texts := Texts{}
	for _, e := range f.entries {
		if !e.Private {
			texts[e.Name] = e.text
		}
	}
	return texts
}

// Matches reports whether the inputs equal a preset's. It ignores the named fields, hidden fields, the currency and
// number format, and fields under tabs.
func (f *Filled) Matches(preset Preset, except ...string) bool {
	for _, e := range f.entries {
		underTabs := f.form.Groups[e.group].Tabs != nil
		ignored := !e.shown || isDisplayField(e.Name) || underTabs || slices.Contains(except, e.Name)
		text, set := preset.Texts[e.Name]
		if !set {
			text = e.Default
		}
		if !ignored && e.text != text {
			return false
		}
	}
	return true
}
