package templates

import (
	"math"
	"strconv"

	"github.com/a-h/templ"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// htmxConfig turns off the features that the content security policy forbids. It also turns off the history cache, which
// would restore charts without their scripts' state, and would leave clients' figures in the browser's storage.
const htmxConfig = `{"allowEval":false,"includeIndicatorStyles":false,"historyCacheSize":0,"refreshOnHistoryMiss":true,` +
	`"disableInheritance":true,"attributesToSettle":[],"defaultSettleDelay":0}`

func colorClass(color view.Color) string { return "color-" + string(color) }

// shadeClass rounds a cell's shade up to one of the five levels in the stylesheet.
func shadeClass(shade float64) string {
	if shade < 0 {
		return "negative " + shadeClass(-shade)
	}
	if !(shade > 0) {
		return ""
	}
	return "shade-" + strconv.Itoa(int(math.Ceil(5*min(shade, 1))))
}

func fieldID(field view.Field, part string) string { return part + "-" + field.Name }

// describedBy lists the IDs of the elements that describe a field to a screen reader.
func describedBy(field view.Field) string {
	if field.Hint == "" {
		return fieldID(field, "message")
	}
	return fieldID(field, "message") + " " + fieldID(field, "hint")
}

// ariaCurrent returns a link's aria-current attribute: kind for the current link, and otherwise "false".
func ariaCurrent(link view.Link, kind string) string {
	if link.Current {
		return kind
	}
	return "false"
}

// swapInPlace makes htmx replace the page's element that has the same ID, if this element is part of an update.
func swapInPlace(update bool) templ.Attributes {
	if !update {
		return nil
	}
	return templ.Attributes{"hx-swap-oob": "true"}
}

func controlAttributes(field view.Field) templ.Attributes {
	attributes := templ.Attributes{
		"id": fieldID(field, "input"), "name": field.Name,
		"aria-describedby": describedBy(field), "aria-invalid": strconv.FormatBool(field.Error != ""),
	}
	if field.Control == view.NumberBox {
		attributes["aria-labelledby"] = fieldID(field, "label") + " " + fieldID(field, "unit")
	}
	if field.Private {
		// The field belongs to a separate form that is only ever posted, so that it stays out of the address.
		attributes["form"] = "private"
	}
	return attributes
}
