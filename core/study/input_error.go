package study

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// The codes of an [InputError]. A program should branch on these and on the field, never on the message.
const (
	CodeMissing       = "missing"        // a field that is needed was left out
	CodeOutOfRange    = "out_of_range"   // a number, or the length of a list, is beyond its bounds
	CodeUnknownChoice = "unknown_choice" // a word is not one of those offered
	CodeConflict      = "conflict"       // a field cannot be used with the others that were given
	CodeMalformed     = "malformed"      // the JSON is broken, or has an unknown, repeated or mistyped field
	CodeInvalid       = "invalid"        // any other fault
)

// InputError is a refusal of a bad request.
type InputError struct {
	// The JSON path of the input at fault, such as "plan.fee" or "strategies[1].weight". It is empty when no
	// single field is to blame.
	Field string
	// What is wrong and what would do. It continues from the field's name, which it does not repeat.
	Message string
	// The kind of fault: one of the Code constants.
	Code string
	// The message for someone who types percentages into a form, if that differs from Message.
	FormMessage string
}

func (e *InputError) Error() string {
	if e.Field == "" {
		return e.Message
	}
	return e.Field + ": " + e.Message
}

// Sentence words the message so that it can stand alone beside a form's field.
func (e *InputError) Sentence() string {
	message := cmp.Or(e.FormMessage, e.Message)
	firstWord, _, _ := strings.Cut(message, " ")
	switch {
	case firstWord == "is":
		message = "This " + message
	case firstWord != "" && firstWord[0] < utf8.RuneSelf && !strings.ContainsAny(firstWord, "._["):
		// Greek letters and the names of fields keep their case.
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	return strings.TrimSuffix(message, ".") + "."
}
