package core

import (
	"fmt"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// optional checks a value if it was given.
func optional[T any](value *T, check func(T) error) error {
	if value == nil {
		return nil
	}
	return check(*value)
}

// numberCheck refuses a named number.
type numberCheck = func(field string, value float64) error

// required checks a number that has no default, and says what it is if it was left out.
func required(field string, value *float64, meaning string, check numberCheck) error {
	if value == nil {
		return invalid.Field(field, "is missing; give %s", meaning)
	}
	return check(field, *value)
}

func within(low, high float64) numberCheck {
	return func(field string, value float64) error { return invalid.Range(field, value, low, high) }
}

func shareWithin(low, high float64) numberCheck {
	return func(field string, value float64) error { return invalid.Share(field, value, low, high) }
}

// checkEach checks a list's length, and then each entry under its own field.
func checkEach[T any](field string, list []T, most int, check func(i int, entry T) error) error {
	if len(list) > most {
		return invalid.Field(field, "has %d entries; use at most %d", len(list), most)
	}
	for i, entry := range list {
		if err := check(i, entry); err != nil {
			return invalid.Under(fmt.Sprintf("%s[%d]", field, i), err)
		}
	}
	return nil
}
