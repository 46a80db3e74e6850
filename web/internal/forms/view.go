package forms

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// View returns the form ready to render. The address function turns a preset's query into a link.
func (f *Filled) View(address func(url.Values) string) view.Form {
	defaults := Texts{}
	for _, e := range f.entries {
		if group := f.form.Groups[e.group]; !isDisplayField(e.Name) && !group.KeptByPresets && (group.Tabs == nil || group.AlwaysRead) {
			defaults[e.Name] = e.Default
		}
	}
	form := view.Form{Version: CurrentVersion, Presets: f.presetLinks(f.form.Presets, defaults, address)}
	for g, declared := range f.form.Groups {
		group := view.Group{
			ID:      "group-" + strconv.Itoa(g),
			Title:   declared.Title,
			Note:    declared.Note,
			Folded:  declared.Folded,
			Hidden:  !f.groupShown[g],
			Presets: f.presetLinks(declared.Presets, nil, address),
		}
		for _, e := range f.entries {
			if e.group == g {
				field := e.view(f.Style)
				if at, err := strconv.Atoi(e.text); err == nil && f.FirstError() != "" {
					// A slider's maximum may depend on the invalid field. If it fell, the browser would change the slider's value.
					field.Max = max(field.Max, at)
				}
				if e.rowTitle == "" {
					group.Fields = append(group.Fields, field)
				}
				group.Hidden = group.Hidden && e.errorText == ""
				group.Marked = group.Marked || e.errorText != "" || e.warning != ""
			}
		}
		f.viewRows(&group, g, address)
		if declared.Tabs == nil {
			form.Groups = append(form.Groups, group)
		} else {
			form.Controls = append(form.Controls, group)
		}
	}
	return form
}

// presetLinks returns a link for each preset. It applies base first, and then the preset's own texts.
func (f *Filled) presetLinks(presets []Preset, base Texts, address func(url.Values) string) view.Links {
	var links view.Links
	for _, preset := range presets {
		changes := Texts{}
		maps.Copy(changes, base)
		maps.Copy(changes, preset.Texts)
		href := address(f.Query(changes))
		link := view.Link{Label: preset.Label, Href: href, Current: href == address(f.Query(nil))}
		if preset.IsCurrent != nil {
			link.Current = preset.IsCurrent()
		}
		links = append(links, link)
	}
	return links
}

func (e *filledField) view(style format.Style) view.Field {
	field := view.Field{
		Name:        e.Name,
		Label:       e.Label,
		Hint:        e.Hint,
		Text:        e.text,
		Placeholder: e.WhenEmpty,
		Control:     e.Value.control,
		Unit:        e.Unit,
		Error:       e.errorText,
		Hidden:      !e.shown || e.SetByLinks,
		Private:     e.Private,
		Example:     e.IsExample != nil && e.text != "" && e.IsExample(e.text),
		Awaited:     e.awaited(),
		Wide:        e.Wide || slices.Contains([]view.Control{view.TextArea, view.Checkboxes, view.Switch}, e.Value.control),
	}
	if e.errorText == "" {
		field.Warning = e.warning
	}
	if field.Awaited {
		field.Error, field.Placeholder = "", "needed"
	}
	switch e.Value.kind {
	case AsPercent:
		field.Unit = cmp.Or(e.Unit, "%")
	case AsMoney:
		field.Unit = cmp.Or(e.Unit, style.Currency.Symbol)
	}
	if e.Value.sliderMax != nil {
		field.Min, field.Max = e.Value.sliderMin, max(e.Value.sliderMin, e.Value.sliderMax())
	}
	if e.Value.options != nil {
		field.Options = e.options()
	}
	return field
}

// options lists the field's choices. It includes a chosen value that is no longer offered, such as a deleted data set,
// so that the browser does not silently select another.
func (e *filledField) options() []view.Option {
	chosen := []string{e.text}
	if e.Value.control == view.Checkboxes {
		chosen = strings.Split(e.text, ",")
	}
	var options []view.Option
	for _, option := range e.Value.options() {
		options = append(options, view.Option{
			Value:    option.Value,
			Label:    option.Label,
			Selected: slices.Contains(chosen, option.Value),
		})
	}
	if e.Value.control == view.Select && checkOffered(e.text, e.Value.options()) != nil {
		options = append(options, view.Option{Value: e.text, Label: cmp.Or(e.text, "Choose…"), Selected: true})
	}
	return options
}
