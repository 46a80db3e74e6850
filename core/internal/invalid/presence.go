package invalid

import "fmt"

// Optional checks a value if it was given.
func Optional[T any](value *T, check func(T) error) error {
	if value == nil {
		return nil
	}
	return check(*value)
}

// OptionalOneOf is OneOf for a word that may be left out.
func OptionalOneOf(field, value string, choices ...string) error {
	if value == "" {
		return nil
	}
	return OneOf(field, value, choices...)
}

// NumberCheck refuses a named number, or returns nil.
type NumberCheck = func(field string, value float64) error

// Required checks a number that has no default. If it was left out, the refusal says what it means.
func Required(field string, value *float64, meaning string, check NumberCheck) error {
	if value == nil {
		return Missing(field, "is missing; give %s", meaning)
	}
	return check(field, *value)
}

// Within is Range as a NumberCheck.
func Within(low, high float64) NumberCheck {
	return func(field string, value float64) error { return Range(field, value, low, high) }
}

// ShareWithin is Share as a NumberCheck.
func ShareWithin(low, high float64) NumberCheck {
	return func(field string, value float64) error { return Share(field, value, low, high) }
}

// Each checks a list's length, and then each entry under its own field.
func Each[T any](field string, list []T, most int, check func(i int, entry T) error) error {
	if len(list) > most {
		return OutOfRange(field, "has %d entries; use at most %d", len(list), most)
	}
	for i, entry := range list {
		if err := check(i, entry); err != nil {
			return Under(fmt.Sprintf("%s[%d]", field, i), err)
		}
	}
	return nil
}

// CountGiven counts the values that are not nil, for fields of which exactly one must be given.
func CountGiven(values ...*float64) (given int) {
	for _, value := range values {
		if value != nil {
			given++
		}
	}
	return given
}
