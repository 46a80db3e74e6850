package openapi

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	"github.com/glidepath-dc/glidepath/core"
)

// schema is a JSON Schema.
type schema struct {
	Ref              string             `json:"$ref,omitempty"`
	Title            string             `json:"title,omitempty"`
	Description      string             `json:"description,omitempty"`
	Type             string             `json:"type,omitempty"`
	Enum             []json.RawMessage  `json:"enum,omitempty"`
	Minimum          *float64           `json:"minimum,omitempty"`
	ExclusiveMinimum *float64           `json:"exclusiveMinimum,omitempty"`
	Maximum          *float64           `json:"maximum,omitempty"`
	MinItems         *float64           `json:"minItems,omitempty"`
	MaxItems         *float64           `json:"maxItems,omitempty"`
	ReadOnly         bool               `json:"readOnly,omitempty"`
	AnyOf            []*schema          `json:"anyOf,omitempty"`
	Items            *schema            `json:"items,omitempty"`
	Properties       map[string]*schema `json:"properties,omitempty"`
	Required         []string           `json:"required,omitempty"`
	// AdditionalProperties is false for a struct, and the schema of the values for a map.
	AdditionalProperties any `json:"additionalProperties,omitempty"`
}

// schemaBuilder derives schemas from Go types. Package core/study lists the tags that it reads.
type schemaBuilder struct {
	// components holds each named struct once.
	components map[string]*schema
	// forResults is set once every request has been described. A struct first met after that is only ever sent
	// by the server, so each of its fields is required unless the encoder may leave it out.
	forResults bool
}

// union is a type such as core.CashRate, whose JSON is a number or an object.
type union interface{ Shape(first byte) reflect.Type }

// of describes a type, with the limits that a field's tag puts on it.
func (b *schemaBuilder) of(t reflect.Type, tag reflect.StructTag) *schema {
	if t.Kind() == reflect.Pointer {
		return orNull(b.of(t.Elem(), tag))
	}
	if either, ok := reflect.TypeAssert[union](reflect.Zero(t)); ok {
		return &schema{AnyOf: []*schema{b.of(either.Shape('0'), tag), b.of(either.Shape('{'), "")}}
	}
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[json.RawMessage](), t.Kind() == reflect.Interface:
		return &schema{}
	case zero.CanInt(), zero.CanUint():
		return numberSchema("integer", tag)
	case zero.CanFloat():
		return numberSchema("number", tag)
	case t.Kind() == reflect.Bool:
		return &schema{Type: "boolean"}
	case t.Kind() == reflect.String:
		return &schema{Type: "string", Enum: enumOf(tag, `"`)}
	case t.Kind() == reflect.Slice, t.Kind() == reflect.Array:
		items := b.of(t.Elem(), "")
		items.Enum = enumOf(tag, `"`)
		list := &schema{Type: "array", Items: items, MinItems: numberIn(tag, "min"), MaxItems: numberIn(tag, "max")}
		if tag.Get("required") == "true" {
			return list
		}
		return orNull(list)
	case t.Kind() == reflect.Map:
		return orNull(&schema{Type: "object", AdditionalProperties: b.of(t.Elem(), "")})
	}
	return b.ofStruct(t)
}

func (b *schemaBuilder) ofStruct(t reflect.Type) *schema {
	name := componentName(t)
	reference := &schema{Ref: "#/components/schemas/" + name}
	if b.components[name] != nil {
		return reference
	}
	object := &schema{
		Type: "object", Description: descriptions()[descriptionKey(t)], Properties: map[string]*schema{}, AdditionalProperties: false,
	}
	if name == "" {
		reference = object
	} else {
		b.components[name] = object // before the fields, since a type may contain itself
	}
	b.addFields(object, t)
	if t == reflect.TypeFor[core.Strategy]() {
		addStrategyTypes(object)
	}
	return reference
}

func (b *schemaBuilder) addFields(object *schema, t reflect.Type) {
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			b.addFields(object, field.Type)
			continue
		}
		if name == "-" || !field.IsExported() || field.Tag.Get("local") == "true" {
			continue
		}
		name = cmp.Or(name, field.Name)
		property := b.of(field.Type, field.Tag)
		if field.Tag.Get("nullable") == "true" {
			property = orNull(property)
		}
		property.Description = descriptions()[descriptionKey(t)+"."+field.Name]
		property.ReadOnly = field.Tag.Get("readonly") == "true"
		object.Properties[name] = property
		if field.Tag.Get("required") == "true" || b.forResults && options == "" {
			object.Required = append(object.Required, name)
		}
	}
}

func orNull(s *schema) *schema { return &schema{AnyOf: []*schema{s, {Type: "null"}}} }

func numberSchema(jsonType string, tag reflect.StructTag) *schema {
	return &schema{
		Type:             jsonType,
		Enum:             enumOf(tag, ""),
		Minimum:          numberIn(tag, "min"),
		ExclusiveMinimum: numberIn(tag, "above"),
		Maximum:          numberIn(tag, "max"),
	}
}

func numberIn(tag reflect.StructTag, key string) *float64 {
	number, err := strconv.ParseFloat(tag.Get(key), 64)
	if err != nil {
		return nil
	}
	return &number
}

func enumOf(tag reflect.StructTag, quote string) (values []json.RawMessage) {
	for value := range strings.FieldsFuncSeq(tag.Get("enum"), func(r rune) bool { return r == ',' }) {
		values = append(values, json.RawMessage(quote+value+quote))
	}
	return values
}

// componentName turns Parameters[*float64] into ParametersOptionalFloat64.
func componentName(t reflect.Type) string {
	separates := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit) }
	var name strings.Builder
	for word := range strings.FieldsFuncSeq(strings.ReplaceAll(t.Name(), "*", " optional "), separates) {
		name.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return name.String()
}
