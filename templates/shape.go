package templates

import (
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// An element's shape says which inputs it holds. When an update changes it, app.js replaces the whole element.

func shapeOfRows(rows []view.FieldRow) string {
	var names []string
	for _, row := range rows {
		names = append(names, row.Fields[0].Name)
	}
	return strings.Join(names, " ")
}

func shapeOfOptions(options []view.Option) string {
	var values []string
	for _, option := range options {
		values = append(values, option.Value)
	}
	return strings.Join(values, " ")
}

// textWithoutBoxes keeps the text of a set of tick boxes while earlier fields leave it no boxes to tick.
func textWithoutBoxes(f view.Field) string {
	if len(f.Options) == 0 {
		return f.Text
	}
	return ""
}
