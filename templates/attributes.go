package templates

import (
	"math"
	"strconv"

	"github.com/a-h/templ"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// htmxConfig turns off what the content security policy forbids, and the history cache, which would
// bring back charts without their scripts' state and leave clients' figures in the browser's storage.
const htmxConfig = `{"allowEval":false,"includeIndicatorStyles":false,"historyCacheSize":0,"refreshOnHistoryMiss":true,` +
	`"disableInheritance":true,"attributesToSettle":[],"defaultSettleDelay":0}`

func colorClass(color view.Color) string { return "color-" + string(color) }

// shadeClass rounds a cell's shade to one of the stylesheet's five.
func shadeClass(shade float64) string {
	if !(shade > 0) {
		return ""
	}
	return "shade-" + strconv.Itoa(int(math.Ceil(5*min(shade, 1))))
}

func fieldID(field view.Field, part string) string { return part + "-" + field.Name }

func describedBy(field view.Field) string {
	if field.Hint == "" {
		return fieldID(field, "message")
	}
	return fieldID(field, "message") + " " + fieldID(field, "hint")
}

func current(link view.Link, kind string) string {
	if link.Current {
		return kind
	}
	return "false"
}

// swapped makes htmx replace the element of the same id, when it is part of an update.
func swapped(update bool) templ.Attributes {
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
		attributes["form"] = "private"
	}
	return attributes
}
