package kit

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// YearsText writes "1 year" or "20 years".
func YearsText(years int) string {
	if years == 1 {
		return "1 year"
	}
	return strconv.Itoa(years) + " years"
}

// RestOfFund says what a share in equity, rounded to whole points, leaves in cash.
func RestOfFund(weight float64) string {
	switch points := math.Round(100 * weight); {
	case points > 100:
		return "Partly with borrowed money"
	case points == 100:
		return "Nothing is in cash"
	case points == 0:
		return "All is in cash"
	case points < 0:
		return "Sold short, for more cash"
	}
	return "The rest is in cash"
}

// Either returns ifTrue or ifFalse, to choose between two wordings.
func Either(condition bool, ifTrue, ifFalse string) string {
	if condition {
		return ifTrue
	}
	return ifFalse
}

// Warnings returns a warning notice for each distinct text.
func Warnings(texts ...string) []view.Block {
	var blocks []view.Block
	for i, text := range texts {
		if !slices.Contains(texts[:i], text) {
			blocks = append(blocks, view.Notice{Level: view.Warning, Text: text})
		}
	}
	return blocks
}

// SeriousWarnings leaves out the warning of a parameter on its bound, which is usual and which tables of parameters explain.
func SeriousWarnings(texts []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return strings.HasPrefix(text, "A bound was reached") })
}
