package openapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/testenv"
)

func describeStudies() *Document {
	var operations []Operation
	for _, s := range core.Studies() {
		operations = append(operations, Operation{Method: http.MethodPost, Path: "/" + s.Kind, Request: s.Request, Result: s.Result})
	}
	return Describe(operations, reflect.TypeFor[any]())
}

func parse(t *testing.T, text []byte) any {
	t.Helper()
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func encode(t *testing.T, value any) []byte {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// compileRequest gives an independent validator for a study's request.
func compileRequest(t *testing.T, document *Document, s core.Study) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("api.json", parse(t, encode(t, document))); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("api.json#/components/schemas/" + s.Request.Name())
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func TestEveryFieldIsDescribedAndNoneNamesAFile(t *testing.T) {
	for name, component := range describeStudies().Components.Schemas {
		if component.Description == "" {
			t.Errorf("%s has no description; add a comment and run go generate ./...", name)
		}
		for field, property := range component.Properties {
			if property.Description == "" || field == "file" {
				t.Errorf("%s.%s has no description, or is one that a server refuses", name, field)
			}
		}
	}
}

// The bounds in the tags repeat those in core's checks. This test changes each value of each example in turn, and
// fails if the document forbids a request that core accepts.
func TestWhatTheDocumentForbidsIsRefused(t *testing.T) {
	document := describeStudies()
	for _, s := range core.Studies() {
		validator := compileRequest(t, document, s)
		if validator.Validate(parse(t, []byte("{}"))) == nil {
			t.Errorf("an empty %s request is valid", s.Kind)
		}
		examples, _ := filepath.Glob(filepath.Join(testenv.Root(t), "examples", s.Kind+"*.json"))
		for _, example := range examples {
			text, err := os.ReadFile(example)
			if err != nil {
				t.Fatal(err)
			}
			member := `"list": [{"id": "a", "age": 60, "balance": 1000, "salary": 1000}]`
			request := parse(t, []byte(strings.Replace(string(text), `"file": "examples/members.csv"`, member, 1)))
			if err := validator.Validate(request); err != nil {
				t.Fatalf("%s: %v", example, err)
			}
			forbidden := 0
			changeEachField(request, func(change string) {
				if validator.Validate(request) == nil {
					return
				}
				forbidden++
				_, err := s.Run(t.Context(), encode(t, request), core.Env{})
				if _, refused := errors.AsType[*core.InputError](err); !refused {
					t.Errorf("%s with %s is forbidden, but core gives %v", filepath.Base(example), change, err)
				}
			})
			if forbidden < 3 {
				t.Errorf("only %d changes to %s are forbidden", forbidden, example)
			}
		}
	}
}

// changeEachField calls visit with each field of a JSON value in turn removed, or set to an unusual value.
func changeEachField(value any, visit func(change string)) {
	if list, ok := value.([]any); ok {
		for _, entry := range list {
			changeEachField(entry, visit)
		}
	}
	object, _ := value.(map[string]any)
	var keys []string
	for key := range object {
		keys = append(keys, key)
	}
	for _, key := range keys {
		original := object[key]
		delete(object, key)
		visit("no " + key)
		for _, unusual := range []string{"-1001", "-0.6", "-0.01", "0.6", "1.01", "3", "51", "81", "131", "2000001"} {
			object[key] = json.Number(unusual)
			visit(fmt.Sprint(key, " = ", unusual))
		}
		object[key] = "other"
		visit(key + " = other")
		object[key] = original
		changeEachField(original, visit)
	}
}

func TestAParameterWithoutAFieldOfItsOwnIsDescribed(t *testing.T) {
	alternative := &schema{Properties: map[string]*schema{}}
	addParameter(alternative, core.StrategyType{}, core.StrategyParameter{Name: "multiplier", Min: 1, Max: 5})
	want := `{"properties":{"parameters":{"type":"object","properties":{"multiplier":{"minimum":1,"maximum":5}},` +
		`"required":["multiplier"]}},"required":["parameters"]}`
	if got := string(encode(t, alternative)); got != want {
		t.Errorf("got %s", got)
	}
}
