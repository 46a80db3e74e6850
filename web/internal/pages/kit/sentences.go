package kit

import (
	"strconv"
)

// YearsText writes "1 year" or "20 years".
func YearsText(years int) string {
	if years == 1 {
		return "1 year"
	}
	return strconv.Itoa(years) + " years"
}

// Either returns ifTrue or ifFalse, to choose between two wordings.
func Either(condition bool, ifTrue, ifFalse string) string {
	if condition {
		return ifTrue
	}
	return ifFalse
}
