// Package invalid makes refusals of bad input. Each is a [study.InputError] with a code, the field at fault, and a
// message that gives the value and what would do.
package invalid

import (
	"errors"
	"fmt"

	"github.com/glidepath-dc/glidepath/core/study"
)

// Error is a refusal of bad input.
type Error = study.InputError

// Field refuses the named field, for a fault that has no code of its own.
func Field(field, format string, args ...any) error {
	return refuse(study.CodeInvalid, field, format, args...)
}

// Missing refuses a request that leaves out the named field.
func Missing(field, format string, args ...any) error {
	return refuse(study.CodeMissing, field, format, args...)
}

// OutOfRange refuses a number, or the length of a list, that is beyond its bounds.
func OutOfRange(field, format string, args ...any) error {
	return refuse(study.CodeOutOfRange, field, format, args...)
}

// Conflict refuses a field that cannot be used with the others that were given.
func Conflict(field, format string, args ...any) error {
	return refuse(study.CodeConflict, field, format, args...)
}

// Malformed refuses JSON that does not have the shape of the request.
func Malformed(field, format string, args ...any) error {
	return refuse(study.CodeMalformed, field, format, args...)
}

// UnknownChoice refuses a word that is not one of those offered.
func UnknownChoice(field, format string, args ...any) error {
	return refuse(study.CodeUnknownChoice, field, format, args...)
}

func refuse(code, field, format string, args ...any) *Error {
	return &Error{Code: code, Field: field, Message: fmt.Sprintf(format, args...)}
}

// IsRefusal reports whether an error is the request's fault.
func IsRefusal(err error) bool {
	_, refused := errors.AsType[*Error](err)
	return refused
}
