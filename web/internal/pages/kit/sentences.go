package kit

import (
	"math"
	"strconv"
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
