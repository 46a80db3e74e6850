package openapi

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strings"
	"unicode"
)

type schema struct {
	Ref        string             `json:"$ref,omitempty"`
	Type       string             `json:"type,omitempty"`
	Enum       []string           `json:"enum,omitempty"`
	ReadOnly   bool               `json:"readOnly,omitempty"`
	AnyOf      []*schema          `json:"anyOf,omitempty"`
	Items      *schema            `json:"items,omitempty"`
	Properties map[string]*schema `json:"properties,omitempty"`
	// Others is false for a struct, and the values' schema for a map.
	Others any `json:"additionalProperties,omitempty"`
}

// schemas holds each named struct once.
type schemas map[string]*schema

// union is a type such as core.CashRate, whose JSON is a number or an object.
type union interface{ Shape(first byte) reflect.Type }

func (all schemas) of(t reflect.Type) *schema {
	if t.Kind() == reflect.Pointer {
		return orNull(all.of(t.Elem()))
	}
	if either, ok := reflect.TypeAssert[union](reflect.Zero(t)); ok {
		return &schema{AnyOf: []*schema{all.of(either.Shape('0')), all.of(either.Shape('{'))}}
	}
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[json.RawMessage](), t.Kind() == reflect.Interface:
		return &schema{}
	case zero.CanInt(), zero.CanUint():
		return &schema{Type: "integer"}
	case zero.CanFloat():
		return &schema{Type: "number"}
	case t.Kind() == reflect.Bool:
		return &schema{Type: "boolean"}
	case t.Kind() == reflect.String:
		return &schema{Type: "string"}
	case t.Kind() == reflect.Slice, t.Kind() == reflect.Array:
		return orNull(&schema{Type: "array", Items: all.of(t.Elem())})
	case t.Kind() == reflect.Map:
		return orNull(&schema{Type: "object", Others: all.of(t.Elem())})
	}
	name := nameOf(t)
	if all[name] == nil {
		object := &schema{Type: "object", Properties: map[string]*schema{}, Others: false}
		if name == "" {
			return all.withFields(object, t)
		}
		all[name] = object // first, since a type may hold itself
		all.withFields(object, t)
	}
	return &schema{Ref: "#/components/schemas/" + name}
}

func orNull(s *schema) *schema { return &schema{AnyOf: []*schema{s, {Type: "null"}}} }

func (all schemas) withFields(object *schema, t reflect.Type) *schema {
	for _, field := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "-" || !field.IsExported() || field.Anonymous && name == "" {
			continue
		}
		property := all.of(field.Type)
		property.ReadOnly = field.Tag.Get("readonly") == "true"
		if values := field.Tag.Get("enum"); values != "" {
			property.Enum = strings.Split(values, ",")
		}
		object.Properties[cmp.Or(name, field.Name)] = property
	}
	return object
}

// nameOf turns Parameters[*float64] into ParametersOptionalFloat64.
func nameOf(t reflect.Type) string {
	name := ""
	for _, word := range strings.FieldsFunc(strings.ReplaceAll(t.Name(), "*", " optional "), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit) }) {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}
