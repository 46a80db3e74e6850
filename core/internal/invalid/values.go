package invalid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core/study"
)

// MaxMoney keeps squared amounts, compounded for 80 years, well inside a float64.
const MaxMoney = 1e15

// First returns the first error that is not nil.
func First(errs ...error) error { return cmp.Or(errs...) }

// Number writes a value as a person would type it: no exponent unless it is extreme.
func Number(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e16) {
		return strconv.FormatFloat(value, 'g', 8, 64)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // it parses what it wrote
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Range refuses a value outside [low, high], and NaN.
func Range[T int | float64](field string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return OutOfRange(field, "%s is out of range; use %s to %s",
		Number(float64(value)), Number(float64(low)), Number(float64(high)))
}

// Share is Range for a decimal that pages show as a percentage. The message gives both forms, so
// the same words serve a page and a program.
func Share(field string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	inPercent := fmt.Sprintf("%s%% is out of range; use %s%% to %s%%", Number(100*value), Number(100*low), Number(100*high))
	refusal := refuse(study.CodeOutOfRange, field, "%s (as decimals: got %s, use %s to %s)",
		inPercent, Number(value), Number(low), Number(high))
	refusal.FormMessage = inPercent
	return refusal
}

// YearlyRate refuses a yearly rate outside −50% to 100%.
func YearlyRate(field string, value float64) error { return Share(field, value, -0.5, 1) }

// Money refuses an amount that is negative or absurdly large.
func Money(field string, value float64) error {
	if value >= 0 && value <= MaxMoney {
		return nil
	}
	return OutOfRange(field, "%s is out of range; use an amount from 0 to 10^15", Number(value))
}

// Positive refuses a value that is not both above zero and at most high.
func Positive(field string, value, high float64) error {
	if value > 0 && value <= high {
		return nil
	}
	return OutOfRange(field, "%s is out of range; use a number above 0 and up to %s", Number(value), Number(high))
}

// OneOf refuses a word that is not among the choices.
func OneOf(field, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	if value == "" {
		return Missing(field, "is missing; use one of %s", strings.Join(choices, ", "))
	}
	return UnknownChoice(field, "%.60q is not known; use one of %s", value, strings.Join(choices, ", "))
}
