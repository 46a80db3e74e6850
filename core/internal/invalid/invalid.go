// Package invalid holds the one error that means "the request is at fault".
package invalid

import (
	"errors"
	"fmt"
)

// Error is a refusal of bad input. Its text names the field, the value and what would do.
type Error struct {
	// Field is the JSON path of the input at fault, such as "plan.fee" or "strategies[1].weight".
	// It is empty when no single field is to blame.
	Field string
	// Message gives the value and what would do. It does not repeat the field.
	Message string
}

func (e *Error) Error() string {
	if e.Field == "" {
		return e.Message
	}
	return e.Field + ": " + e.Message
}

// Field refuses the named field.
func Field(field, format string, args ...any) error {
	return &Error{Field: field, Message: fmt.Sprintf(format, args...)}
}

// Under puts a refusal's field below parent, so that a part of a request can be checked without
// knowing where it sits. Other errors, and nil, pass through.
func Under(parent string, err error) error {
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	if refusal.Field == "" || refusal.Field[0] == '[' {
		return &Error{Field: parent + refusal.Field, Message: refusal.Message}
	}
	return &Error{Field: parent + "." + refusal.Field, Message: refusal.Message}
}
