package invalid

import "errors"

// Under puts a refusal's field below parent, so that a part of a request can be checked without knowing where
// it sits. Other errors, and nil, pass through, here and in the rest of this file.
func Under(parent string, err error) error {
	return changeField(err, func(field string) string {
		if field == "" || field[0] == '[' {
			return parent + field
		}
		return parent + "." + field
	})
}

// RenameField changes a refusal's field if it is the one named.
func RenameField(from, to string, err error) error {
	return changeField(err, func(field string) string {
		if field == from {
			return to
		}
		return field
	})
}

// DefaultField gives a field to a refusal that has none, such as a refusal of a file's contents.
func DefaultField(field string, err error) error { return RenameField("", field, err) }

func changeField(err error, change func(field string) string) error {
	refusal, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	changed := *refusal
	changed.Field = change(refusal.Field)
	return &changed
}
