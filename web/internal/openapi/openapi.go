// Package openapi describes an API in OpenAPI 3.1, from its routes and the Go types on either side.
package openapi

import (
	"cmp"
	"net/http"
	"reflect"
	"strconv"
	"strings"
)

// Operation is one method at one path, in which :name is a parameter.
type Operation struct {
	ID, Method, Path, Summary string
	// Role is the lowest role that may use it.
	Role string
	// Status is the HTTP status of a success; 200 by default.
	Status int
	Query  []Query
	// Request and Result are nil where there is no body.
	Request, Result reflect.Type
	// TakesFile means that the body is a file, and not JSON.
	TakesFile bool
}

// Query is an optional parameter.
type Query struct{ Name, Type, Description string }

// Document is ready to be written as JSON.
type Document struct {
	OpenAPI string `json:"openapi"`
	Info    struct {
		Title       string `json:"title"`
		Version     string `json:"version"`
		Description string `json:"description"`
	} `json:"info"`
	Security   []map[string][]string           `json:"security"`
	Paths      map[string]map[string]operation `json:"paths"`
	Components struct {
		Schemas         map[string]*schema        `json:"schemas"`
		SecuritySchemes map[string]securityScheme `json:"securitySchemes"`
	} `json:"components"`
}

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

type operation struct {
	ID          string          `json:"operationId"`
	Summary     string          `json:"summary"`
	Description string          `json:"description"`
	Parameters  []parameter     `json:"parameters,omitempty"`
	RequestBody *body           `json:"requestBody,omitempty"`
	Responses   map[string]body `json:"responses"`
}

type parameter struct {
	Name        string  `json:"name"`
	In          string  `json:"in"`
	Description string  `json:"description,omitempty"`
	Required    bool    `json:"required,omitempty"`
	Schema      *schema `json:"schema"`
}

type body struct {
	Description string           `json:"description,omitempty"`
	Required    bool             `json:"required,omitempty"`
	Content     map[string]media `json:"content,omitempty"`
}

type media struct {
	Schema *schema `json:"schema"`
}

const introduction = "Rates and weights are decimals, an undefined figure is null, and an unknown field is refused. " +
	"A token is needed once the server has an account."

// Describe makes the document. Every error response has the type problem.
func Describe(operations []Operation, problem reflect.Type) *Document {
	builder := &schemaBuilder{components: map[string]*schema{}}
	for _, o := range operations {
		builder.content("application/json", o.Request)
	}
	builder.forResults = true

	d := &Document{OpenAPI: "3.1.0", Paths: map[string]map[string]operation{}, Security: []map[string][]string{{"token": {}}}}
	d.Info.Title, d.Info.Version, d.Info.Description = "Glidepath", "1", introduction
	d.Components.Schemas = builder.components
	d.Components.SecuritySchemes = map[string]securityScheme{"token": {Type: "http", Scheme: "bearer"}}
	for _, o := range operations {
		path, described := builder.describeOperation(o, problem)
		if d.Paths[path] == nil {
			d.Paths[path] = map[string]operation{}
		}
		d.Paths[path][strings.ToLower(o.Method)] = described
	}
	return d
}

// describeOperation also gives the operation's path in OpenAPI's form, with {name} for each parameter.
func (b *schemaBuilder) describeOperation(o Operation, problem reflect.Type) (path string, described operation) {
	status := cmp.Or(o.Status, http.StatusOK)
	described = operation{ID: o.ID, Summary: o.Summary, Description: "It needs the role " + o.Role + ", or a higher one."}
	described.Responses = map[string]body{
		strconv.Itoa(status): {Description: http.StatusText(status), Content: b.content("application/json", o.Result)},
		"default": {
			Description: "A refusal. 429 and 503 come with Retry-After.",
			Content:     b.content("application/problem+json", problem),
		},
	}
	if o.Request != nil {
		described.RequestBody = &body{Required: true, Content: b.content("application/json", o.Request)}
	}
	if o.TakesFile {
		file := media{Schema: &schema{Type: "string", Description: "The file, as it was exported."}}
		described.RequestBody = &body{Required: true, Content: map[string]media{"application/octet-stream": file}}
	}
	segments := strings.Split(o.Path, "/")
	for i, segment := range segments {
		if name, variable := strings.CutPrefix(segment, ":"); variable {
			segments[i] = "{" + name + "}"
			inPath := parameter{Name: name, In: "path", Required: true, Schema: &schema{Type: "string"}}
			described.Parameters = append(described.Parameters, inPath)
		}
	}
	for _, q := range o.Query {
		inQuery := parameter{Name: q.Name, In: "query", Description: q.Description, Schema: &schema{Type: q.Type}}
		described.Parameters = append(described.Parameters, inQuery)
	}
	return strings.Join(segments, "/"), described
}

// content describes a body of a type, or no body if the type is nil.
func (b *schemaBuilder) content(mediaType string, t reflect.Type) map[string]media {
	if t == nil {
		return nil
	}
	return map[string]media{mediaType: {Schema: b.of(t, "")}}
}
