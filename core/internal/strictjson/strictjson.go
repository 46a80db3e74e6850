// Package strictjson decodes JSON requests strictly, and names each mistake by the path of its field, such as
// parts[1].name.
//
// On its own, encoding/json reports an unknown field without its path, accepts names in any letter case, lets a
// repeated field overwrite the first, and reads a null in a list of numbers as zero. So this package first checks the
// text against the Go type, and only then passes it to encoding/json.
package strictjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// maxEntriesInList limits lists of anything but numbers. Without it, a short text that repeats "{}," would decode into
// gigabytes of empty structs.
const maxEntriesInList = 200_000

const maxNumbersInList = 1_000_000

// Union is implemented by a field that accepts several JSON shapes. Given the first byte of the value, Shape returns
// the type to check it against.
type Union interface {
	Shape(first byte) reflect.Type
}

// Decode checks data against the type that into points to, and then fills it.
func Decode(data []byte, into any) error {
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if len(bytes.TrimSpace(data)) == 0 {
		return invalid.Malformed("", "the request is empty; send a JSON object")
	}
	if !json.Valid(data) {
		return syntaxError(data)
	}
	if err := checkValue(data, reflect.TypeOf(into).Elem()); err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return invalid.Malformed("", "the request cannot be read: %v", err)
	}
	return nil
}

func syntaxError(data []byte) error {
	err := json.Unmarshal(data, new(json.RawMessage))
	line := 1
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line += bytes.Count(data[:syntax.Offset], []byte("\n"))
	}
	return invalid.Malformed("", "the request is not valid JSON: line %d: %v", line, err)
}

func checkValue(data []byte, want reflect.Type) error {
	return check(newDecoder(data), want, "", false)
}

func newDecoder(data []byte) *json.Decoder {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	return decoder
}

// isListOfNumbers reports whether valid JSON text is a list of finite numbers. For a long list it is far faster than
// reading tokens.
func isListOfNumbers(list []byte) bool {
	if list[0] != '[' {
		return false
	}
	for entry := range bytes.SplitSeq(list[1:len(list)-1], []byte(",")) {
		if _, err := strconv.ParseFloat(string(bytes.TrimSpace(entry)), 64); err != nil {
			return false
		}
	}
	return true
}

// check reads one value from the decoder, and refuses it unless it matches the type want. Null is accepted only if
// nullable is true.
func check(decoder *json.Decoder, want reflect.Type, path string, nullable bool) error {
	if want.Kind() == reflect.Pointer {
		return check(decoder, want.Elem(), path, true)
	}
	if want == reflect.TypeFor[json.RawMessage]() {
		return decoder.Decode(new(json.RawMessage))
	}
	if want.Implements(reflect.TypeFor[Union]()) {
		return checkUnion(decoder, want, path)
	}
	if want == reflect.TypeFor[[]float64]() {
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			return err
		}
		if bytes.Count(raw, []byte(",")) >= maxNumbersInList {
			return invalid.OutOfRange(path, "has over 1,000,000 entries; send at most that many")
		}
		if isListOfNumbers(raw) {
			return nil
		}
		decoder = newDecoder(raw)
	}
	token, err := decoder.Token()
	if err != nil {
		return err
	}
	kind := want.Kind()
	switch {
	case token == nil && nullable:
		return nil
	case token == json.Delim('{') && kind == reflect.Struct:
		return checkObject(decoder, want, path)
	case token == json.Delim('{') && kind == reflect.Map:
		return checkMap(decoder, want.Elem(), path)
	case token == json.Delim('[') && kind == reflect.Slice:
		return checkList(decoder, want.Elem(), path)
	case matchesType(token, want):
		return nil
	}
	return invalid.Malformed(path, "got %s; use %s", describeToken(token), describeType(want))
}

func checkUnion(decoder *json.Decoder, want reflect.Type, path string) error {
	var raw json.RawMessage
	if err := decoder.Decode(&raw); err != nil {
		return err
	}
	union, _ := reflect.TypeAssert[Union](reflect.Zero(want))
	return invalid.Under(path, checkValue(raw, union.Shape(raw[0])))
}

func checkObject(decoder *json.Decoder, want reflect.Type, path string) error {
	names, types := jsonFields(want)
	seen := make([]bool, len(names))
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string)
		fieldPath := strings.TrimPrefix(fmt.Sprintf("%s.%.60s", path, name), ".")
		index := slices.Index(names, name)
		if index < 0 {
			return invalid.Malformed(fieldPath, "is not a known field; use %s", strings.Join(names, ", "))
		}
		if seen[index] {
			return invalid.Malformed(fieldPath, "is given twice; keep one")
		}
		seen[index] = true
		if err := check(decoder, types[index], fieldPath, true); err != nil {
			return err
		}
	}
	return skipClosingDelimiter(decoder)
}

func checkMap(decoder *json.Decoder, element reflect.Type, path string) error {
	seen := map[string]bool{}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		fieldPath := fmt.Sprintf("%s.%.60s", path, key)
		if seen[key] {
			return invalid.Malformed(fieldPath, "is given twice; keep one")
		}
		seen[key] = true
		if err := check(decoder, element, fieldPath, false); err != nil {
			return err
		}
	}
	return skipClosingDelimiter(decoder)
}

func checkList(decoder *json.Decoder, element reflect.Type, path string) error {
	for i := 0; decoder.More(); i++ {
		if i == maxEntriesInList && element.Kind() != reflect.Float64 {
			return invalid.OutOfRange(path, "has over 200,000 entries; send at most that many")
		}
		if err := check(decoder, element, "", false); err != nil {
			return invalid.Under(fmt.Sprintf("%s[%d]", path, i), err)
		}
	}
	return skipClosingDelimiter(decoder)
}

func skipClosingDelimiter(decoder *json.Decoder) error {
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// jsonFields returns the JSON names and the types of a struct's fields, including embedded ones.
func jsonFields(of reflect.Type) (names []string, types []reflect.Type) {
	for _, field := range reflect.VisibleFields(of) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name != "" && name != "-" {
			names, types = append(names, name), append(types, field.Type)
		}
	}
	return names, types
}

func matchesType(token json.Token, want reflect.Type) bool {
	switch value := token.(type) {
	case bool:
		return want.Kind() == reflect.Bool
	case string:
		return want.Kind() == reflect.String || want == reflect.TypeFor[[]byte]()
	case json.Number:
		if want.Kind() == reflect.Float64 {
			_, err := value.Float64()
			return err == nil
		}
		_, err := value.Int64()
		return err == nil && reflect.Zero(want).CanInt()
	}
	return false
}

func describeToken(token json.Token) string {
	switch value := token.(type) {
	case nil:
		return "null"
	case string:
		return fmt.Sprintf("the text %.60q", value)
	case bool:
		return strconv.FormatBool(value)
	case json.Delim:
		if value == '[' {
			return "a list"
		}
		return "an object"
	}
	return fmt.Sprintf("%.60s", token)
}

func describeType(want reflect.Type) string {
	switch want.Kind() {
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Slice:
		return "a list"
	case reflect.String:
		return "text in quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Float64:
		return "a finite number"
	default:
		return "a whole number, written without a point or exponent"
	}
}
