package forms

import (
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

// PercentOr reads a percentage, or else the given word, which sets isWord instead.
func PercentOr(into **float64, word string, isWord *bool) Value {
	return Value{control: view.TextBox, read: func(text string, style format.Style) ([]float64, error) {
		if *isWord = strings.EqualFold(text, word); *isWord {
			return nil, nil
		}
		n, err := parseNumber(text, AsPercent, style)
		if err == nil {
			*into = &n
		}
		return nil, err
	}}
}
